//! All that backtracking restores: domains, the propagators' own numbers, and who watches what.

mod agenda;
mod domains;
mod narrowing;
mod wide;

pub(crate) use agenda::{Agenda, Priority};
pub use agenda::{Event, PropagatorId};
use domains::{Domain, Holes};
use wide::WideSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Variable(pub u32);

impl Variable {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state that the store can go back to: the length that its log had.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Mark(pub usize);

/// A word of a propagator's state, which backtracking restores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell(u32);

impl Cell {
    /// One of the cells that were made together with this one.
    #[inline]
    pub(crate) fn offset(self, offset: usize) -> Cell {
        Cell(self.0 + offset as u32)
    }
}

/// A change, with what it takes to undo it.
#[derive(Clone, Copy)]
enum Change {
    Bounds(Variable, i64, i64),
    Holes(Variable, Holes),
    /// A wide set, and the end and the start of a run that it had.
    Run(u32, i64, i64),
    /// A wide set, and the end of a run that it lacked.
    NewRun(u32, i64),
    Cell(Cell, i64),
    NewCells(Cell),
    NewVariable,
    NewPropagator,
    Watch(Variable, Event),
    Retired(PropagatorId),
    Revived(PropagatorId),
    Parked,
    Unparked(usize),
    Checkpoint,
}

/// Counts of the work done. Backtracking leaves them alone.
#[derive(Clone, Copy, Default, Debug)]
pub struct Statistics {
    pub resumptions: u64,
    pub entailments: u64,
    pub prunings: u64,
    pub conflicts: u64,
    pub propagators: u64,
}

#[derive(Default)]
pub struct Store {
    domains: Vec<Domain>,
    cells: Vec<i64>,
    /// The domains that have holes and are too wide for a bit set.
    sets: Vec<WideSet>,
    log: Vec<Change>,
    /// Goes up at every mark. The bounds of a variable are logged once in each epoch.
    epoch: u64,
    has_overflowed: bool,
    failures: Vec<i64>,
    pub(crate) agenda: Agenda,
    pub statistics: Statistics,
}

impl Store {
    /// A new variable. The range must not be empty.
    pub fn variable(&mut self, min: i64, max: i64) -> Variable {
        self.domains.push(Domain { min, max, logged_in: u64::MAX, holes: Holes::None });
        self.failures.push(0);
        self.agenda.make_room_for(self.domains.len());
        self.log.push(Change::NewVariable);
        Variable(self.domains.len() as u32 - 1)
    }

    pub fn constant(&mut self, value: i64) -> Variable {
        self.variable(value, value)
    }

    pub fn unbounded_variable(&mut self) -> Variable {
        self.variable(-crate::UNBOUNDED, crate::UNBOUNDED)
    }

    pub fn variable_count(&self) -> usize {
        self.domains.len()
    }

    /// The first of some new cells.
    pub(crate) fn new_cells(&mut self, values: impl IntoIterator<Item = i64>) -> Cell {
        let first = Cell(self.cells.len() as u32);
        self.cells.extend(values);
        self.log.push(Change::NewCells(first));
        first
    }

    #[inline]
    pub(crate) fn cell(&self, cell: Cell) -> i64 {
        self.cells[cell.0 as usize]
    }

    #[inline]
    pub(crate) fn set_cell(&mut self, cell: Cell, value: i64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        if old != value {
            self.log.push(Change::Cell(cell, old));
        }
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.epoch += 1;
        Mark(self.log.len())
    }

    /// A mark that is later than all earlier ones, even if nothing has changed.
    pub fn checkpoint(&mut self) -> Mark {
        self.log.push(Change::Checkpoint);
        self.mark()
    }

    pub(crate) fn undo(&mut self, mark: Mark) {
        self.epoch += 1;
        self.agenda.clear();
        while self.log.len() > mark.0
            && let Some(change) = self.log.pop()
        {
            match change {
                Change::Bounds(variable, min, max) => {
                    let domain = &mut self.domains[variable.index()];
                    domain.min = min;
                    domain.max = max;
                }
                Change::Holes(variable, holes) => {
                    if let Holes::Set(_) = std::mem::replace(&mut self.domains[variable.index()].holes, holes)
                    {
                        self.sets.pop();
                    }
                }
                Change::Run(set, high, low) => _ = self.sets[set as usize].set_run(high, Some(low)),
                Change::NewRun(set, high) => _ = self.sets[set as usize].set_run(high, None),
                Change::Cell(cell, value) => self.cells[cell.0 as usize] = value,
                Change::NewCells(first) => self.cells.truncate(first.0 as usize),
                Change::NewVariable => {
                    self.domains.pop();
                    self.failures.pop();
                }
                Change::NewPropagator => self.agenda.forget_newest(),
                Change::Watch(variable, event) => self.agenda.unwatch(variable, event),
                Change::Retired(propagator) => self.agenda.release(propagator),
                Change::Revived(propagator) => self.agenda.retire(propagator),
                Change::Parked => _ = self.agenda.parked.pop(),
                Change::Unparked(count) => self.agenda.unparked = count,
                Change::Checkpoint => {}
            }
        }
    }

    /// The variables that have become fixed since the mark. One may come more than once, and so may others that are
    /// fixed.
    pub fn fixed_since(&self, mark: Mark) -> impl Iterator<Item = Variable> {
        // A search that tries many values leaves a log far longer than the list of variables.
        let is_log_long = self.log.len() - mark.0 > 8 * self.domains.len() + 256;
        let (changes, all) =
            if is_log_long { (&[][..], self.domains.len()) } else { (&self.log[mark.0..], 0) };
        let changed = changes.iter().filter_map(|change| match *change {
            Change::Bounds(variable, ..) => Some(variable),
            _ => None,
        });
        changed.chain((0..all as u32).map(Variable)).filter(|variable| self.is_fixed(*variable))
    }

    /// Whether the last conflict came from a value outside `LEAST..=GREATEST`.
    pub fn take_overflow(&mut self) -> bool {
        std::mem::take(&mut self.has_overflowed)
    }

    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    /// The conflict for a value that is too large.
    #[cold]
    pub fn overflow(&mut self) -> crate::Conflict {
        self.has_overflowed = true;
        crate::Conflict
    }

    /// How often a propagator of this variable has failed. Backtracking leaves the count alone.
    pub fn failures(&self, variable: Variable) -> i64 {
        self.failures[variable.index()]
    }

    pub fn set_failures(&mut self, variable: Variable, count: i64) {
        self.failures[variable.index()] = count;
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        const BYTES_PER_CHANGE: usize = 64;
        self.log.len() * BYTES_PER_CHANGE + self.cells.len() * size_of::<i64>()
    }
}
