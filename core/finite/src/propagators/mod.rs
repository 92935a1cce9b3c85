//! The constraints. Each file has one propagator, and the functions that post it.
//!
//! Posting may narrow domains or find a conflict, but leaves propagation to [`Solver::propagate`](crate::Solver).

pub mod absolute;
pub mod all_different;
pub mod all_distinct;
pub mod among;
pub mod cardinality;
pub mod cardinality_cost;
pub mod circuit;
pub mod clause;
mod components;
pub mod disjunctive;
pub mod distinct_total;
pub mod element;
pub mod energy;
pub mod equal;
mod flow;
pub mod greatest;
pub mod greatest_position;
pub mod hall_intervals;
pub mod has_value;
pub mod indexical;
pub mod inverse;
pub mod lexicographic;
pub mod lexicographic_chain;
pub mod linear;
pub mod lookup;
pub mod membership;
pub mod order_statistics;
pub mod parity;
pub mod power;
pub mod product;
pub mod quotient;
pub mod remainder;
pub mod separation;
pub mod table;
pub mod timetable;
pub mod value_count;

use crate::solver::Status;
use crate::{Event, Store, Variable};

/// The same event for each of the variables.
fn watching(variables: &[Variable], event: Event) -> Vec<(Variable, Event)> {
    variables.iter().map(|&variable| (variable, event)).collect()
}

/// The status for a run that begins now, of a propagator that is exact once these variables are fixed.
fn entailed_if_fixed(store: &Store, variables: &[Variable]) -> Status {
    if variables.iter().all(|&variable| store.is_fixed(variable)) {
        Status::Entailed
    } else {
        Status::Unsettled
    }
}
