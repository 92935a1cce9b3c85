//! The position, counted from 1, of the first greatest of some variables. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Signed, Solver, Store, UNBOUNDED, Variable};

struct GreatestPosition {
    items: Vec<Signed>,
    position: Variable,
}

pub fn post(solver: &mut Solver, items: Vec<Signed>, position: Variable) -> Fallible {
    solver.set_bounds(position, 1, items.len() as i64)?;
    let bounds = items.iter().map(|item| (item.variable, Event::Bounds));
    let watches: Vec<_> = bounds.chain([(position, Event::Domain)]).collect();
    solver.add(GreatestPosition { items, position }, Priority::Linear, watches);
    Ok(())
}

/// For each number, the greatest of those before it and of those after it.
fn greatest_around(numbers: &[i64]) -> Vec<(i64, i64)> {
    let running = |greatest: &mut i64, number: &i64| Some(std::mem::replace(greatest, *number.max(greatest)));
    let after: Vec<i64> = numbers.iter().rev().scan(-UNBOUNDED, running).collect();
    numbers.iter().scan(-UNBOUNDED, running).zip(after.into_iter().rev()).collect()
}

impl Propagator for GreatestPosition {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let GreatestPosition { items, position } = self;
        let mins: Vec<i64> = items.iter().map(|item| item.min(store)).collect();
        let needed_to_win: Vec<i64> =
            greatest_around(&mins).into_iter().map(|(before, after)| after.max(before + 1)).collect();
        let can_win = |store: &Store, index: usize| items[index].max(store) >= needed_to_win[index];
        store.retain(*position, |store, place| can_win(store, place as usize - 1))?;
        let is_candidate: Vec<bool> =
            (1..=items.len()).map(|place| store.contains(*position, place as i64)).collect();
        let best =
            |(item, is_candidate): (&Signed, &bool)| if *is_candidate { item.max(store) } else { -UNBOUNDED };
        let rivals = greatest_around(&items.iter().zip(&is_candidate).map(best).collect::<Vec<_>>());
        for (index, (before, after)) in rivals.into_iter().enumerate() {
            let most_to_lose = before.max(after - 1);
            if !is_candidate[index] {
                items[index].set_max(store, most_to_lose)?;
            } else if most_to_lose == -UNBOUNDED {
                items[index].set_min(store, needed_to_win[index])?;
            } else {
                items[index].remove_range(store, most_to_lose + 1, needed_to_win[index] - 1)?;
            }
        }
        Ok(Status::Unsettled)
    }
}
