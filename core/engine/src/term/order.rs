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
        let (left, right) = (self.resolve(), other.resolve());
        if left == right {
            Ordering::Equal
        } else if left.tag() == INTEGER && right.tag() == INTEGER {
            (left.0 as i64).cmp(&(right.0 as i64))
        } else {
            compare_small(left, right, numbers, SMALL_WALK)
        }
    }

    /// Whether the two are the same term, as `==`/2 asks.
    #[inline]
    pub fn is_identical(self, other: Term) -> bool {
        let (left, right) = (self.resolve(), other.resolve());
        left == right
            || (left.tag() == right.tag()
                && matches!(left.tag(), LIST | STRUCTURE | BOXED)
                && left.key() == right.key()
                && compare_small(left, right, NumberOrder::FloatsFirst, SMALL_WALK).is_eq())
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

/// Compares two different resolved terms, with a little recursion for as long as they are small.
fn compare_small(mut left: Term, mut right: Term, numbers: NumberOrder, mut fuel: u32) -> Ordering {
    'terms: loop {
        let has_same_functor =
            left.tag() == STRUCTURE && right.tag() == STRUCTURE && left.cell(0) == right.cell(0);
        if !has_same_functor || left.cell(0).0 == Functor::MUTABLE.0 {
            let order = compare_tops(left, right, numbers);
            if order.is_ne() {
                return order;
            }
        }
        if fuel == 0 {
            return compare_large(left, right, numbers);
        }
        fuel -= 1;
        let (lefts, rights) = (left.argument_cells(), right.argument_cells());
        for (index, (own, other)) in lefts.iter().zip(rights).enumerate() {
            (left, right) = (own.resolve(), other.resolve());
            if left == right {
                continue;
            }
            if left.tag() == INTEGER && right.tag() == INTEGER {
                return (left.0 as i64).cmp(&(right.0 as i64));
            }
            if index + 1 == lefts.len() {
                continue 'terms;
            }
            let order = compare_small(left, right, numbers, fuel / 4);
            if order.is_ne() {
                return order;
            }
        }
        return Ordering::Equal;
    }
}

#[inline(never)]
fn compare_large(left: Term, right: Term, numbers: NumberOrder) -> Ordering {
    let mut postponed: Vec<(&[Term], &[Term])> = Vec::new();
    let mut guard = CycleGuard::default();
    let (mut lefts, mut rights) = (&[left][..], &[right][..]);
    loop {
        let ([left, left_rest @ ..], [right, right_rest @ ..]) = (lefts, rights) else {
            let Some(next) = postponed.pop() else { return Ordering::Equal };
            (lefts, rights) = next;
            continue;
        };
        (lefts, rights) = (left_rest, right_rest);
        let (left, right) = (left.resolve(), right.resolve());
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
            (lefts, rights) = (left.argument_cells(), right.argument_cells());
        }
    }
}

/// Compares two resolved terms, short of their arguments.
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

/// Names are short, and for those a loop is quicker than a call of `memcmp`.
#[inline]
fn compare_names(left: Atom, right: Atom) -> Ordering {
    let (mut left, mut right) = (left.name().as_bytes(), right.name().as_bytes());
    while let (Some((own, own_rest)), Some((other, other_rest))) =
        (left.split_first_chunk(), right.split_first_chunk())
    {
        if own != other {
            return u64::from_be_bytes(*own).cmp(&u64::from_be_bytes(*other));
        }
        (left, right) = (own_rest, other_rest);
    }
    left.iter().cmp(right)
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
