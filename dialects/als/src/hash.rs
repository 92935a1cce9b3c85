//! Hash tables on the heap, which hold their keys and values uncopied and keep them through backtracking.
//!
//! A table is `hashtable(Count, buckets(List, ...))`, and each list holds `Key-Value` pairs.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use trilogue_engine::{Atom, Call, Machine, Outcome, Shape, Stop, Term, builtins};

const COUNT: usize = 0;
const BUCKETS: usize = 1;
const FIRST_SIZE: usize = 8;
/// How many subterms of a key go into its hash, which also ends the walk of a cyclic one.
const MOST_SUBTERMS: usize = 1000;

fn hash(key: Term) -> usize {
    let mut hasher = FxHasher::default();
    let mut next = Some(key);
    let mut pending = Vec::new();
    for _ in 0..MOST_SUBTERMS {
        let Some(term) = next.take().or_else(|| pending.pop()) else { break };
        match term.shape() {
            Shape::Atom(atom) => atom.name().hash(&mut hasher),
            Shape::Integer(value) => value.hash(&mut hasher),
            Shape::Compound(functor) => {
                functor.parts().hash(&mut hasher);
                pending.extend(term.arguments().take(MOST_SUBTERMS).rev());
            }
            _ => term.as_number().map(|number| number.to_float().to_bits()).hash(&mut hasher),
        }
    }
    hasher.finish() as usize
}

#[derive(Clone, Copy)]
struct Table(Term);

/// Where a key belongs, and its pair if the table has one.
struct Place {
    bucket: usize,
    pair: Option<Term>,
}

fn is_pair(term: &Term) -> bool {
    term.arity() == 2
}

impl Table {
    fn at(call: &Call, index: usize) -> Result<Table, Stop> {
        call.typed(index, "hash_table", |term| {
            let is_table = term.parts()? == ("hashtable", 2) && term.argument(BUCKETS).is_compound();
            is_table.then_some(Table(term))
        })
    }

    fn buckets(self) -> Term {
        self.0.argument(BUCKETS)
    }

    fn pairs(self) -> impl Iterator<Item = Term> {
        self.buckets().arguments().flat_map(Term::elements).filter(is_pair)
    }

    /// `None` if the key is not ground.
    fn place(self, key: Term) -> Option<Place> {
        if !key.is_ground() {
            return None;
        }
        let bucket = hash(key) % self.buckets().arity();
        let mut pairs = self.buckets().argument(bucket).elements().filter(is_pair);
        Some(Place { bucket, pair: pairs.find(|pair| pair.argument(0).is_identical(key)) })
    }

    fn change_count(self, machine: &mut Machine, change: i64) -> usize {
        let count = self.0.argument(COUNT).as_integer().unwrap_or(0) + change;
        machine.set_argument_lastingly(self.0, COUNT, Term::small(count));
        count.max(0) as usize
    }

    fn grow(self, machine: &mut Machine) -> Result<(), Stop> {
        let pairs: Vec<Term> = self.pairs().collect();
        let mut lists = vec![Term::NIL; 4 * self.buckets().arity()];
        machine.reserve(lists.len() + 2 * pairs.len() + 1)?;
        for pair in pairs {
            let bucket = hash(pair.argument(0)) % lists.len();
            lists[bucket] = machine.cons(pair, lists[bucket]);
        }
        let buckets = machine.structure("buckets", &lists);
        machine.set_argument_lastingly(self.0, BUCKETS, buckets);
        Ok(())
    }
}

builtins!(
    /// `hash_create(-Table)`: Table is a new, empty hash table.
    fn create(call: &mut Call) -> Outcome {
        let buckets = call.structure("buckets", &[Term::NIL; FIRST_SIZE]);
        let table = call.structure("hashtable", &[Term::small(0), buckets]);
        call.unify(0, table)
    }

    /// `hash_insert(+Key, ?Value, +Table)`: Makes Value the value of Key. Fails unless Key is ground.
    fn insert(call: &mut Call) -> Outcome {
        let key = call.term(0);
        let value = call.term(1);
        let table = Table::at(call, 2)?;
        let Some(place) = table.place(key) else { return Ok(false) };
        let new_pair = call.compound(Atom::MINUS, &[key, value]);
        let mut list = table.buckets().argument(place.bucket);
        if let Some(old) = place.pair {
            list = call.list_onto(list.elements().filter(|pair| *pair != old), Term::NIL);
        }
        let list = call.cons(new_pair, list);
        call.set_argument_lastingly(table.buckets(), place.bucket, list);
        if place.pair.is_none() && table.change_count(call, 1) > table.buckets().arity() {
            table.grow(call)?;
        }
        Ok(true)
    }

    /// `hash_lookup(+Key, ?Value, +Table)`: Value is the value of Key.
    fn lookup(call: &mut Call) -> Outcome {
        let pair = Table::at(call, 2)?.place(call.term(0)).and_then(|place| place.pair);
        pair.map_or(Ok(false), |pair| call.unify(1, pair.argument(1)))
    }

    /// `hash_delete(+Key, ?Value, +Table)`: Removes Key, if its value unifies with Value.
    fn delete(call: &mut Call) -> Outcome {
        let table = Table::at(call, 2)?;
        let Some(Place { bucket, pair: Some(old) }) = table.place(call.term(0)) else { return Ok(false) };
        if !call.unify(1, old.argument(1))? {
            return Ok(false);
        }
        if call.has_woken_goals() {
            let again = call.goal();
            return call.then(again);
        }
        let others = table.buckets().argument(bucket).elements().filter(|pair| *pair != old);
        let list = call.list_onto(others, Term::NIL);
        call.set_argument_lastingly(table.buckets(), bucket, list);
        table.change_count(call, -1);
        Ok(true)
    }

    /// `'$hash_pairs'(+Table, -Pairs)`: Pairs are the table's `Key-Value` pairs, as it is now.
    fn pairs(call: &mut Call) -> Outcome {
        let mut pairs: Vec<Term> = Table::at(call, 0)?.pairs().collect();
        pairs.reverse();
        call.unify_list(1, &pairs)
    }
);
