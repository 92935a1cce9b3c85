//! The total cost of an assignment of variables to counted values. A choice goes if even the cheapest
//! assignment that makes it costs too much, or the dearest too little (Régin's method).

use super::cardinality::Cardinality;
use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Signed, Solver, Store, Variable, saturated};

const UNREACHABLE: i128 = i128::MAX / 4;

/// Keeps the total above the cost of the cheapest assignment.
struct Cheapest {
    assignment: Cardinality,
    /// A row for each variable, with a cost for each value.
    costs: Vec<Vec<i64>>,
    total: Signed,
}

/// A change of the assignment from one value towards another: what it costs, and the variable that moves.
type Move = Option<(i128, Option<usize>)>;

/// A row of `costs` has the cost of each value of `counts` for one variable. The same variables and counts
/// must have been posted with [`cardinality::post`](super::cardinality::post).
pub fn post(
    solver: &mut Solver,
    variables: &[Variable],
    counts: &[(i64, Variable)],
    costs: &[Vec<i64>],
    total: Variable,
) {
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_unstable_by_key(|&index| counts[index].0);
    for (sign, view) in [(1, Signed::plain(total)), (-1, Signed::negated(total))] {
        let costs = costs.iter().map(|row| order.iter().map(|&index| sign * row[index]).collect()).collect();
        let assignment = Cardinality::new(variables, order.iter().map(|&index| counts[index]).collect());
        let mut watches = watching(variables, Event::Domain);
        watches.extend(
            counts.iter().map(|count| count.1).chain([total]).map(|variable| (variable, Event::Bounds)),
        );
        solver.add(Cheapest { assignment, costs, total: view }, Priority::Costly, watches);
    }
}

/// The nodes of a cycle of negative cost, each with the node before it (Bellman and Ford).
fn negative_cycle(moves: &[Vec<Move>]) -> Option<Vec<(usize, usize)>> {
    let mut distances = vec![0; moves.len()];
    let mut before = vec![0; moves.len()];
    let mut changed = 0;
    for _ in 0..moves.len() {
        let mut latest = None;
        for (from, row) in moves.iter().enumerate() {
            for (to, cost) in row.iter().enumerate().filter_map(|(to, step)| Some((to, (*step)?.0))) {
                if distances[from] + cost < distances[to] {
                    distances[to] = distances[from] + cost;
                    before[to] = from;
                    latest = Some(to);
                }
            }
        }
        changed = latest?;
    }
    let start = (0..moves.len()).fold(changed, |node, _| before[node]);
    let nodes = std::iter::successors(Some(start), |&node| Some(before[node]).filter(|&next| next != start));
    Some(nodes.map(|node| (node, before[node])).collect())
}

/// The cheapest way from each node to each other (Floyd and Warshall).
fn distances(moves: &[Vec<Move>]) -> Vec<Vec<i128>> {
    let row = |row: &Vec<Move>| row.iter().map(|step| step.map_or(UNREACHABLE, |step| step.0)).collect();
    let mut distances: Vec<Vec<i128>> = moves.iter().map(row).collect();
    for via in 0..moves.len() {
        let onward = distances[via].clone();
        for row in distances.iter_mut().filter(|row| row[via] < UNREACHABLE / 2) {
            let first = row[via];
            row.iter_mut()
                .zip(&onward)
                .for_each(|(distance, rest)| *distance = (first + rest).min(*distance));
        }
    }
    distances
}

impl Cheapest {
    fn extra_cost(&self, variable: usize, to: usize) -> i128 {
        let costs = &self.costs[variable];
        i128::from(costs[to]) - i128::from(costs[self.assignment.variables[variable].1])
    }

    /// The cheapest move between each two values. The last node stands for spare room.
    fn moves(&self, store: &Store) -> Vec<Vec<Move>> {
        let Cardinality { variables, counts, .. } = &self.assignment;
        let spare = counts.len();
        let mut loads = vec![0; counts.len()];
        let mut moves: Vec<Vec<Move>> = vec![vec![None; spare + 1]; spare + 1];
        for (index, &(variable, from)) in variables.iter().enumerate() {
            loads[from] += 1;
            for to in (0..spare).filter(|&to| store.contains(variable, counts[to].0)) {
                let step = (self.extra_cost(index, to), Some(index));
                moves[from][to] = Some(moves[from][to].map_or(step, |known| known.min(step)));
            }
        }
        for (value, (&(_, count), load)) in counts.iter().zip(loads).enumerate() {
            moves[value][spare] = (load < store.max(count)).then_some((0, None));
            moves[spare][value] = (load > store.min(count)).then_some((0, None));
        }
        moves
    }
}

impl Propagator for Cheapest {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        self.assignment.assign(store)?;
        let mut moves = self.moves(store);
        while let Some(cycle) = negative_cycle(&moves) {
            for (to, from) in cycle {
                if let Some((_, Some(variable))) = moves[from][to] {
                    self.assignment.variables[variable].1 = to;
                }
            }
            moves = self.moves(store);
        }
        let Cardinality { variables, counts, .. } = &self.assignment;
        let least: i128 =
            variables.iter().zip(&self.costs).map(|(variable, costs)| i128::from(costs[variable.1])).sum();
        self.total.set_min(store, saturated(least))?;
        let room = i128::from(self.total.max(store)) - least;
        let distances = distances(&moves);
        for (index, &(variable, from)) in variables.iter().enumerate() {
            for to in (0..counts.len()).filter(|&to| self.extra_cost(index, to) + distances[to][from] > room)
            {
                store.remove(variable, counts[to].0)?;
            }
        }
        Ok(Status::Settled)
    }
}
