//! A tuple of variables matches some row of a table. Domain consistent, by the compact-table method: a bit
//! set holds the rows that are still possible, and each value has the set of rows that allow it.

use std::rc::Rc;

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::{Cell, Priority};
use crate::{Event, Fallible, Set, Solver, Store, Variable, require};

/// Values that are alike in every row of a column.
struct Segment {
    low: i64,
    high: i64,
    /// The words of its set of rows that are not zero, each with its position.
    rows: Vec<(usize, i64)>,
}

struct Column {
    values: Set,
    segments: Vec<Segment>,
}

/// Rows of sets, which any number of tuples can share.
pub struct Table {
    columns: Vec<Column>,
    row_count: usize,
}

impl Column {
    fn new<'a>(entries: impl Iterator<Item = &'a Set> + Clone) -> Column {
        let ranges = entries.clone().flat_map(|entry| entry.ranges().iter().copied());
        let mut cuts: Vec<i64> = ranges.clone().flat_map(|(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let segment = |pair: &[i64]| Segment { low: pair[0], high: pair[1] - 1, rows: Vec::new() };
        let mut segments: Vec<Segment> = cuts.windows(2).map(segment).collect();
        for (row, entry) in entries.enumerate() {
            for &(low, high) in entry.ranges() {
                let first = cuts.partition_point(|&cut| cut < low);
                for segment in segments[first..].iter_mut().take_while(|segment| segment.high <= high) {
                    match segment.rows.last_mut() {
                        Some((word, bits)) if *word == row / 64 => *bits |= 1 << (row % 64),
                        _ => segment.rows.push((row / 64, 1 << (row % 64))),
                    }
                }
            }
        }
        segments.retain(|segment| !segment.rows.is_empty());
        Column { values: Set::from_ranges(ranges), segments }
    }

    /// The segments between the bounds of a variable.
    fn within(&self, (min, max): (i64, i64)) -> impl Iterator<Item = &Segment> {
        let first = self.segments.partition_point(|segment| segment.high < min);
        self.segments[first..].iter().take_while(move |segment| segment.low <= max)
    }
}

impl Table {
    /// Every row must have `width` entries.
    pub fn new(rows: &[Vec<Set>], width: usize) -> Rc<Table> {
        let columns =
            (0..width).map(|column| Column::new(rows.iter().map(move |row| &row[column]))).collect();
        Rc::new(Table { columns, row_count: rows.len() })
    }
}

struct Tuple {
    variables: Vec<Variable>,
    table: Rc<Table>,
    possible_rows: Cell,
    /// The size that each domain had when the rows were last checked against it.
    sizes: Cell,
    allowed: Vec<i64>,
}

pub fn post(solver: &mut Solver, variables: Vec<Variable>, table: &Rc<Table>) -> Fallible {
    require(table.row_count > 0)?;
    for (&variable, column) in variables.iter().zip(&table.columns) {
        solver.restrict(variable, &column.values)?;
    }
    let allowed = vec![0; table.row_count.div_ceil(64)];
    let watches = watching(&variables, Event::Domain);
    let possible_rows = solver.new_cells(allowed.iter().map(|_| -1));
    let sizes = solver.new_cells(variables.iter().map(|_| 0));
    solver.add(
        Tuple { variables, table: Rc::clone(table), possible_rows, sizes, allowed },
        Priority::Linear,
        watches,
    );
    Ok(())
}

impl Tuple {
    /// Drops the rows that the domain of a column's variable rules out, and says whether there were any.
    fn drop_rows(&mut self, store: &mut Store, column: usize) -> bool {
        let variable = self.variables[column];
        let size = store.size(variable) as i64;
        if store.is_bounded(variable) && size == store.cell(self.sizes.offset(column)) {
            return false;
        }
        store.set_cell(self.sizes.offset(column), size);
        self.allowed.fill(0);
        for segment in self.table.columns[column].within(store.bounds(variable)) {
            if store.meets_range(variable, segment.low, segment.high) {
                for &(word, bits) in segment.rows.iter() {
                    self.allowed[word] |= bits;
                }
            }
        }
        let mut has_dropped = false;
        for (word, allowed) in self.allowed.iter().enumerate() {
            let cell = self.possible_rows.offset(word);
            has_dropped |= store.cell(cell) & !allowed != 0;
            store.set_cell(cell, store.cell(cell) & allowed);
        }
        has_dropped
    }
}

impl Propagator for Tuple {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        if (0..self.variables.len()).filter(|&column| self.drop_rows(store, column)).count() == 0 {
            return Ok(Status::Settled);
        }
        for (&variable, column) in self.variables.iter().zip(&self.table.columns) {
            for segment in column.within(store.bounds(variable)) {
                let is_possible =
                    |&(word, bits): &(usize, i64)| store.cell(self.possible_rows.offset(word)) & bits != 0;
                if store.meets_range(variable, segment.low, segment.high)
                    && !segment.rows.iter().any(is_possible)
                {
                    store.remove_range(variable, segment.low, segment.high)?;
                }
            }
        }
        Ok(Status::Settled)
    }
}
