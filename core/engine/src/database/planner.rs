//! Choosing the key of a new index, for a call that has had to pass over many clauses.
//!
//! Every bound place in the call is a candidate. The planner keeps adding the one that rules out most of the
//! clauses that the call still meets in vain, as judged by a sample, for as long as that pays.

use std::collections::VecDeque;

use super::ClauseRef;
use super::index::{Component, key_of};
use super::stored::{Arguments, may_match};
use crate::Term;

/// How many places inside the arguments are considered, the shallowest first.
const MOST_INNER_PLACES: usize = 48;
const MOST_COMPONENTS: usize = 8;
const SAMPLE_SIZE: usize = 48;
/// The extents that are tried for a subterm, until one covers it with room to spare.
const EXTENTS: [u32; 4] = [16, 256, 4096, 65536];

/// The components that a call has keys for, the cheapest to work out first.
fn possible_components(arguments: &[Term]) -> Vec<Component> {
    let mut places: VecDeque<(usize, Vec<u32>, Term)> =
        arguments.iter().enumerate().map(|(argument, term)| (argument, Vec::new(), *term)).collect();
    let mut room = MOST_INNER_PLACES;
    let mut priced = Vec::new();
    while let Some((argument, path, term)) = places.pop_front() {
        if term.is_variable() {
            continue;
        }
        let component = |extent: u32| Component { argument, path: path.as_slice().into(), extent };
        priced.push((path.len(), component(1)));
        if term.is_compound() {
            // Long stretches are worth hashing only from near the top.
            let extents = if path.len() <= 1 { &EXTENTS[..] } else { &EXTENTS[..2] };
            for &extent in extents {
                let size = term.subterms().take(extent as usize).count();
                priced.push((path.len() + size, component(extent)));
                if 2 * size <= extent as usize {
                    break;
                }
            }
        }
        for (position, part) in (0..).zip(term.arguments()).take(room) {
            places.push_back((argument, [&path[..], &[position]].concat(), part));
            room -= 1;
        }
    }
    priced.sort_by_key(|(price, _)| *price);
    let has_key = |component: &Component| {
        key_of(std::slice::from_ref(component), Arguments::of_call(arguments)).is_some()
    };
    priced.into_iter().map(|(_, component)| component).filter(has_key).collect()
}

fn sample(clauses: &[ClauseRef]) -> Vec<ClauseRef> {
    // An odd stride does not fall into step with tables that alternate.
    clauses.iter().copied().step_by(clauses.len().div_ceil(SAMPLE_SIZE) | 1).collect()
}

/// About how many of `count` clauses, of which these are a sample, have a key that passes a test.
fn estimate(
    component: &Component,
    sample: &[ClauseRef],
    count: usize,
    test: impl Fn(Option<u64>) -> bool,
) -> usize {
    let key = |clause: &ClauseRef| key_of(std::slice::from_ref(component), Arguments::of_clause(*clause));
    sample.iter().filter(|clause| test(key(clause))).count() * count / sample.len()
}

/// The components of an index that suits the call, or none if no index would help. The arguments are dereferenced.
pub(super) fn plan(arguments: &[Term], clauses: &[ClauseRef]) -> Vec<Component> {
    let call = Arguments::of_call(arguments);
    let unwanted: Vec<ClauseRef> =
        clauses.iter().copied().filter(|clause| !may_match(arguments, *clause)).collect();
    let mut possible = possible_components(arguments);
    let mut chosen: Vec<Component> = Vec::new();
    // The clauses that the index so far would still offer to the call in vain.
    let mut rivals = unwanted.clone();
    let of_all = sample(clauses);
    while rivals.len() > 1 && chosen.len() < MOST_COMPONENTS {
        let of_rivals = sample(&rivals);
        let cost = |component: &Component| {
            let wanted = key_of(std::slice::from_ref(component), call);
            // A clause that has no key is offered to every call.
            estimate(component, &of_rivals, rivals.len(), |key| key == wanted)
                + estimate(component, &of_all, clauses.len(), |key| key.is_none())
        };
        let Some(best) = (0..possible.len()).min_by_key(|&index| cost(&possible[index])) else { break };
        chosen.push(possible.remove(best));
        let wanted = key_of(&chosen, call);
        let is_offered = |clause: &ClauseRef| {
            key_of(&chosen, Arguments::of_clause(*clause)).is_none_or(|key| Some(key) == wanted)
        };
        let fewer: Vec<ClauseRef> = unwanted.iter().copied().filter(is_offered).collect();
        if 4 * fewer.len() > 3 * rivals.len() {
            chosen.pop();
            break;
        }
        rivals = fewer;
    }
    chosen
}
