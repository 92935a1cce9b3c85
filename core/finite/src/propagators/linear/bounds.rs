//! Bounds reasoning for a linear comparison of any length, plain or reified.

use super::{Relation, Sum, wide};
use crate::solver::{Propagator, Status};
use crate::store::{Cell, Priority};
use crate::{Conflict, Event, Fallible, Literal, Solver, Store};

/// In the cell for the number of open terms, while the sum might not fit in a machine word.
const WIDE: i64 = -1;

struct Linear {
    /// The terms that were not fixed at the last run come first.
    sum: Sum,
    relation: Relation,
    literal: Option<Literal>,
    open_count: Cell,
    /// The constant plus the other terms.
    settled_part: Cell,
}

/// What the bounds say of a sum.
struct Extent {
    low: i64,
    high: i64,
    /// The most that one term can vary.
    widest: i64,
    open_count: usize,
}

pub(super) fn post(solver: &mut Solver, sum: Sum, relation: Relation, literal: Option<Literal>) {
    let event = |coefficient: i64| match (relation, literal) {
        (Relation::Zero, _) | (_, Some(_)) => Event::Bounds,
        (Relation::NotZero, _) => Event::Fixed,
        _ if (coefficient > 0) == (relation == Relation::NotPositive) => Event::Min,
        _ => Event::Max,
    };
    let mut watches: Vec<_> = sum.terms.iter().map(|term| (term.1, event(term.0))).collect();
    watches.extend(literal.map(|literal| (literal.variable, Event::Fixed)));
    let priority = if sum.terms.len() <= 3 { Priority::Constant } else { Priority::Linear };
    let open_count = solver.new_cells([WIDE, 0]);
    solver.add(
        Linear { sum, relation, literal, open_count, settled_part: open_count.offset(1) },
        priority,
        watches,
    );
}

impl Linear {
    /// Measures the sum, and sets aside the terms that have become fixed.
    #[inline]
    fn extent(&mut self, store: &mut Store) -> Extent {
        let mut open = &mut self.sum.terms[..store.cell(self.open_count) as usize];
        let mut settled = store.cell(self.settled_part);
        let mut low = 0;
        let mut high = 0;
        let mut widest = 0;
        let mut index = 0;
        while let Some(&(coefficient, variable)) = open.get(index) {
            let (min, max) = store.bounds(variable);
            let at_min = coefficient * min;
            let at_max = coefficient * max;
            if min == max {
                settled += at_min;
                let last = open.len() - 1;
                open.swap(index, last);
                open = &mut open[..last];
            } else {
                low += at_min.min(at_max);
                high += at_min.max(at_max);
                widest = widest.max((at_max - at_min).abs());
                index += 1;
            }
        }
        store.set_cell(self.open_count, index as i64);
        store.set_cell(self.settled_part, settled);
        Extent { low: low + settled, high: high + settled, widest, open_count: index }
    }

    /// Keeps each term within `rise` of its least value and within `fall` of its greatest.
    #[inline]
    fn tighten(&self, store: &mut Store, open_count: usize, rise: i64, fall: i64) -> Fallible {
        for &(coefficient, variable) in &self.sum.terms[..open_count] {
            let (min, max) = store.bounds(variable);
            let step = coefficient.abs();
            let (up, down) = if coefficient > 0 { (rise, fall) } else { (fall, rise) };
            let steps = |room: i64| if step == 1 { room } else { room / step };
            if (max - min) * step > up {
                store.set_max(variable, min + steps(up))?;
            }
            if (max - min) * step > down {
                store.set_min(variable, max - steps(down))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn enforce(&self, store: &mut Store, relation: Relation, extent: &Extent) -> Fallible<Status> {
        let (rise, fall) = match relation {
            Relation::Zero => (-extent.low, extent.high),
            Relation::NotPositive => (-extent.low, i64::MAX),
            Relation::Positive => (i64::MAX, extent.high - 1),
            Relation::NotZero if extent.open_count == 1 => {
                return wide::exclude_root(store, self.sum.terms[0], store.cell(self.settled_part).into());
            }
            Relation::NotZero => return Ok(Status::Settled),
        };
        if extent.widest <= rise.min(fall) {
            return Ok(Status::Settled);
        }
        self.tighten(store, extent.open_count, rise, fall)?;
        Ok(if relation == Relation::Zero { Status::Unsettled } else { Status::Settled })
    }

    /// The relation that must hold, or else the status after the literal has had its chance to be set.
    #[inline]
    fn demand(&self, store: &mut Store, low: i64, high: i64) -> Fallible<Result<Relation, Status>> {
        let wanted = self.literal.map_or(Some(true), |literal| literal.truth(store));
        match (self.relation.truth(low, high), wanted, self.literal) {
            (Some(truth), _, Some(literal)) => literal.set(store, truth).map(|()| Err(Status::Entailed)),
            (Some(true), _, None) => Ok(Err(Status::Entailed)),
            (Some(false), _, None) => Err(Conflict),
            (None, None, _) => Ok(Err(Status::Settled)),
            (None, Some(truth), _) => Ok(Ok(if truth { self.relation } else { self.relation.opposite() })),
        }
    }

    #[cold]
    fn propagate_wide(&self, store: &mut Store) -> Fallible<Status> {
        let (low, high) = wide::range(store, &self.sum);
        self.demand(store, low, high)?.map_or_else(Ok, |relation| wide::enforce(store, &self.sum, relation))
    }
}

impl Propagator for Linear {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        if store.cell(self.open_count) == WIDE {
            if !wide::fits_in_a_word(store, &self.sum) {
                return self.propagate_wide(store);
            }
            store.set_cell(self.open_count, self.sum.terms.len() as i64);
            store.set_cell(self.settled_part, self.sum.constant as i64);
        }
        let extent = self.extent(store);
        self.demand(store, extent.low, extent.high)?
            .map_or_else(Ok, |relation| self.enforce(store, relation, &extent))
    }
}
