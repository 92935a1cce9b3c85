//! The standard order of terms.

use std::cmp::Ordering;

use super::cell::{ATOM, BOXED, INTEGER, LIST, STRUCTURE};
use super::{Atom, CycleGuard, Functor, SMALL_WALK, Term};

/// Where floats stand among integers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum NumberOrder {
    /// Every float comes before every integer.
    FloatsFirst,
    /// By value, and an integer before the float that equals it.
    ByValue,
}

impl Term {
    /// Compares in the standard order: variables, numbers, atoms, compound terms.
    #[inline]
    pub fn compare(self, other: Term, numbers: NumberOrder) -> Ordering {
        let left = self.dereference();
        let right = other.dereference();
        if left == right {
            Ordering::Equal
        } else if left.tag() == INTEGER && right.tag() == INTEGER {
            (left.0 as i64).cmp(&(right.0 as i64))
        } else {
            compare_different(left, right, numbers)
        }
    }

    /// Whether the two are the same term, as `==`/2 asks.
    #[inline]
    pub fn is_identical(self, other: Term) -> bool {
        let left = self.dereference();
        let right = other.dereference();
        if left == right {
            return true;
        }
        left.tag() == right.tag()
            && matches!(left.tag(), LIST | STRUCTURE | BOXED)
            && match identical_small(left, right, SMALL_WALK) {
                0.. => true,
                DIFFERENT => false,
                _ => compare_large(left, right, NumberOrder::FloatsFirst).is_eq(),
            }
    }
}

const DIFFERENT: i32 = -1;
const OUT_OF_FUEL: i32 = -2;

/// Takes two different pointers of one tag, and gives the fuel that is left if their terms are identical.
fn identical_small(mut left: Term, mut right: Term, mut fuel: i32) -> i32 {
    'terms: loop {
        match left.tag() {
            LIST => {}
            STRUCTURE if left.cell(0) == right.cell(0) && left.cell(0).0 != Functor::MUTABLE.0 => {}
            BOXED if left.box_cells() == right.box_cells() => return fuel,
            _ => return DIFFERENT,
        }
        if fuel == 0 {
            return OUT_OF_FUEL;
        }
        fuel -= 1;
        let mut pairs = left.argument_cells().iter().zip(right.argument_cells());
        while let Some((own, other)) = pairs.next() {
            left = own.dereference();
            right = other.dereference();
            if left == right {
                continue;
            }
            if left.tag() != right.tag() || !left.is_pointer() {
                return DIFFERENT;
            }
            if pairs.len() == 0 {
                continue 'terms;
            }
            fuel = identical_small(left, right, fuel);
            if fuel < 0 {
                return fuel;
            }
        }
        return fuel;
    }
}

fn rank(term: Term) -> u8 {
    match term.tag() {
        INTEGER | BOXED => 1,
        ATOM => 2,
        LIST | STRUCTURE => 3,
        _ => 0,
    }
}

/// Compares two different dereferenced terms.
fn compare_different(left: Term, right: Term, numbers: NumberOrder) -> Ordering {
    if left.tag() == ATOM && right.tag() == ATOM {
        return compare_names(left.atom_value(), right.atom_value());
    }
    match compare_small(left, right, numbers, SMALL_WALK) {
        (_, OUT_OF_FUEL) => compare_large(left, right, numbers),
        (order, _) => order,
    }
}

/// The same by recursion, for as long as the terms are small. Also gives the fuel that is left.
fn compare_small(mut left: Term, mut right: Term, numbers: NumberOrder, mut fuel: i32) -> (Ordering, i32) {
    'terms: loop {
        let has_same_functor =
            left.tag() == STRUCTURE && right.tag() == STRUCTURE && left.cell(0) == right.cell(0);
        if !has_same_functor || left.cell(0).0 == Functor::MUTABLE.0 {
            let order = compare_tops(left, right, numbers);
            if order.is_ne() {
                return (order, fuel);
            }
        }
        if fuel == 0 {
            return (Ordering::Equal, OUT_OF_FUEL);
        }
        fuel -= 1;
        let mut pairs = left.argument_cells().iter().zip(right.argument_cells());
        while let Some((own, other)) = pairs.next() {
            left = own.dereference();
            right = other.dereference();
            if left == right {
                continue;
            }
            if left.tag() == INTEGER && right.tag() == INTEGER {
                return ((left.0 as i64).cmp(&(right.0 as i64)), fuel);
            }
            if left.tag() == ATOM && right.tag() == ATOM {
                return (compare_names(left.atom_value(), right.atom_value()), fuel);
            }
            if pairs.len() == 0 {
                continue 'terms;
            }
            match compare_small(left, right, numbers, fuel) {
                (Ordering::Equal, rest @ 0..) => fuel = rest,
                decided => return decided,
            }
        }
        return (Ordering::Equal, fuel);
    }
}

#[inline(never)]
fn compare_large(left: Term, right: Term, numbers: NumberOrder) -> Ordering {
    let mut postponed: Vec<(&[Term], &[Term])> = Vec::new();
    let mut guard = CycleGuard::default();
    let mut lefts = &[left][..];
    let mut rights = &[right][..];
    loop {
        let ([left, left_rest @ ..], [right, right_rest @ ..]) = (lefts, rights) else {
            let Some(next) = postponed.pop() else { return Ordering::Equal };
            (lefts, rights) = next;
            continue;
        };
        lefts = left_rest;
        rights = right_rest;
        let left = left.dereference();
        let right = right.dereference();
        if left == right {
            continue;
        }
        let order = compare_tops(left, right, numbers);
        if order.is_ne() {
            return order;
        }
        if rank(left) == 3 && !guard.repeats((left, right)) {
            if !lefts.is_empty() {
                postponed.push((lefts, rights));
            }
            lefts = left.argument_cells();
            rights = right.argument_cells();
        }
    }
}

/// Compares two dereferenced terms, short of their arguments.
#[inline(always)]
fn compare_tops(left: Term, right: Term, numbers: NumberOrder) -> Ordering {
    match (left.tag(), right.tag()) {
        (INTEGER, INTEGER) => (left.0 as i64).cmp(&(right.0 as i64)),
        (ATOM, ATOM) => compare_names(left.atom_value(), right.atom_value()),
        (LIST, LIST) => Ordering::Equal,
        (LIST | STRUCTURE, LIST | STRUCTURE) => match (left.functor(), right.functor()) {
            (Some(left), Some(right)) if left != right => compare_functors(left, right),
            // A mutable keeps its place in the order, whatever it holds: that of its age.
            (Some(Functor::MUTABLE), _) => left.address().cmp(&right.address()),
            _ => Ordering::Equal,
        },
        (INTEGER | BOXED, INTEGER | BOXED) => compare_numbers(left, right, numbers),
        _ => rank(left).cmp(&rank(right)).then(left.address().cmp(&right.address())),
    }
}

fn compare_functors(left: Functor, right: Functor) -> Ordering {
    left.arity().cmp(&right.arity()).then_with(|| compare_names(left.name(), right.name()))
}

#[inline(always)]
fn compare_names(left: Atom, right: Atom) -> Ordering {
    #[inline(never)]
    fn compare_texts(left: Atom, right: Atom) -> Ordering {
        left.name().cmp(right.name())
    }
    left.sort_prefix().cmp(&right.sort_prefix()).then_with(|| compare_texts(left, right))
}

#[inline(never)]
fn compare_numbers(left: Term, right: Term, numbers: NumberOrder) -> Ordering {
    let (Some(left), Some(right)) = (left.as_number(), right.as_number()) else { return Ordering::Equal };
    let by_bits = || left.to_float().total_cmp(&right.to_float());
    match (left.is_float(), right.is_float(), numbers) {
        (true, true, _) => by_bits(),
        (true, false, NumberOrder::FloatsFirst) => Ordering::Less,
        (false, true, NumberOrder::FloatsFirst) => Ordering::Greater,
        _ => left.compare(&right).unwrap_or_else(by_bits).then(left.is_float().cmp(&right.is_float())),
    }
}
