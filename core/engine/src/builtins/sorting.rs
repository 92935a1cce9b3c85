//! Sorting lists in the standard order.

use crate::term::NumberOrder;
use crate::{Atom, Call, Outcome, Problem, Stop, Term, builtins};

/// Sorts stably by a key. Keys that are all small integers, the usual case, are compared as they are.
pub fn sort_by_key<T>(items: &mut [T], numbers: NumberOrder, key: impl Fn(&T) -> Term) {
    if items.iter().all(|item| key(item).as_integer().is_some()) {
        items.sort_by_key(|item| key(item).0 as i64);
    } else {
        items.sort_by(|left, right| key(left).compare(key(right), numbers));
    }
}

fn sorted(call: &Call) -> Result<Vec<Term>, Stop> {
    let mut elements = call.list(0)?;
    call.partial_list(1)?;
    sort_by_key(&mut elements, call.profile().semantics.number_order, |element| *element);
    Ok(elements)
}

builtins!(
    /// `sort(+List:list, ?Sorted:list)`: Sorted is List in the standard order, without duplicates.
    pub fn sort(call: &mut Call) -> Outcome {
        let mut elements = sorted(call)?;
        elements.dedup_by(|left, right| left.is_identical(*right));
        call.unify_list(1, &elements)
    }

    /// `'$msort'(+List, ?Sorted)`: Sorted is List in the standard order, with its duplicates.
    pub fn msort(call: &mut Call) -> Outcome {
        call.unify_list(1, &sorted(call)?)
    }

    /// `keysort(+Pairs:list, ?Sorted:list)`: Sorted is the `Key-Value` pairs ordered by key. Equal keys keep their
    /// order.
    pub fn keysort(call: &mut Call) -> Outcome {
        let keyed = |pair: Term| {
            pair.unpack(Atom::MINUS)
                .map(|[key, _]| (key, pair))
                .ok_or_else(|| Problem::expected("pair", pair))
        };
        let pairs: Result<Vec<(Term, Term)>, Problem> = call.list(0)?.into_iter().map(keyed).collect();
        let mut pairs = pairs.map_err(|problem| problem.at(0))?;
        for given in call.partial_list(1)?.elements().filter(|given| !given.is_variable()) {
            keyed(given).map_err(|problem| problem.at(1))?;
        }
        sort_by_key(&mut pairs, call.profile().semantics.number_order, |(key, _)| *key);
        call.reserve(2 * pairs.len())?;
        let sorted = call.list_onto(pairs.into_iter().map(|(_, pair)| pair), Term::NIL);
        call.unify(1, sorted)
    }
);
