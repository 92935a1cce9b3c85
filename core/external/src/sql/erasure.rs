//! Finding again, and erasing, the very row that a query gave. Such a row ends with its identity.

use super::query::Query;
use super::server::{Selection, Server};
use super::table::{Place, Table};
use super::value::Value;
use crate::fault::Fault;

fn by_identity(server: &dyn Server, table: &Table, row: &[Value]) -> Selection {
    let mut selection = Selection::of(table);
    for (column, value) in table.identity.iter().zip(&row[table.columns.len()..]) {
        let condition = server.identification(&column.at(0), value, &mut selection);
        selection.conditions.push(condition);
    }
    selection
}

/// The values are compared too, because an identity may have passed to another row.
pub(super) fn is_there(server: &dyn Server, table: &Table, row: &[Value]) -> Result<bool, Fault> {
    let columns: Vec<Place> = table.columns.iter().map(|column| column.at(0)).collect();
    let mut is_there = false;
    server.select(&columns, &by_identity(server, table, row), &[], &mut |found| {
        is_there = found.iter().zip(row).all(|(now, then)| now.is_same_term(then));
        Ok(())
    })?;
    Ok(is_there)
}

/// Gives whether the row was there. A row with no identity can be erased only with all that equal it.
pub(super) fn erase(
    server: &dyn Server,
    table: &Table,
    row: &[Value],
    may_take_equals: bool,
) -> Result<bool, Fault> {
    server.exclusively(&mut || {
        if !table.identity.is_empty() {
            return Ok(is_there(server, table, row)? && server.delete(&by_identity(server, table, row))? > 0);
        }
        let query = Query::for_row(server, table, row)?;
        let mut count = 0;
        let is_exact = query.run(&mut |_| {
            count += 1;
            Ok(())
        })?;
        if count == 0 {
            return Ok(false);
        }
        if !is_exact || (count > 1 && !may_take_equals) {
            return Err(Fault::Refused(format!("{} has no way to tell this row from another", table.name)));
        }
        server.delete(&query.selection).map(|_| true)
    })
}

/// Erases the rows of a query by one statement. Gives false, and erases none, if that would take others too.
pub(super) fn erase_all(server: &dyn Server, query: &Query) -> Result<bool, Fault> {
    server.exclusively(&mut || {
        let is_exact = query.takes_every_row() || query.run(&mut |_| Ok(()))?;
        if is_exact {
            server.delete(&query.selection)?;
        }
        Ok(is_exact)
    })
}
