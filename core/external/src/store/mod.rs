//! Terms kept on disk, in named tables. Each has a position, and a key for each of its table's indexes.
//!
//! A search is given a list of terms, one for each index, and finds at least the rows whose own terms there
//! would unify with them.

mod creation;
mod tables;

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use trilogue_engine::database::End;
use trilogue_engine::{Atom, Call, Outcome, Stop, Term, builtins};
use trilogue_store::Terms;

use crate::connections::{Erasures, changing, disconnect, erasing, name_at, reading, to_read};
use crate::fault::Fault;
use crate::keys::key;
use crate::sqlite::File;
use tables::{Search, Table};

/// How many rows a search fetches at a time.
const BATCH: usize = 32;

/// The name and the encoded description of each table of a file.
pub fn list(file: &Path) -> Result<Vec<(String, Vec<u8>)>, String> {
    let read =
        |File { connection, .. }| tables::check_format(&connection).and_then(|()| tables::all(&connection));
    File::open(file, false).and_then(read).map_err(|fault| fault.to_string())
}

fn keys(call: &Call, index: usize) -> Result<Vec<i64>, Stop> {
    Ok(call.list(index)?.into_iter().map(key).collect())
}

fn decoded(call: &mut Call, bytes: &[u8]) -> Result<Term, Stop> {
    Terms::decode_one(call, bytes)?.ok_or_else(|| Fault::Damaged.into())
}

fn search_term(call: &mut Call, Search { index, from, until }: Search) -> Term {
    call.structure("search", &[index.map_or(Term::NIL, Term::count), Term::small(from), Term::small(until)])
}

fn search_of(term: Term) -> Option<Search> {
    let [index, from, until] = term.unpack(Atom::new("search"))?;
    let index = index.as_integer().map(|index| index as usize);
    Some(Search { index, from: from.as_integer()?, until: until.as_integer()? })
}

/// The next rows of the search in the fourth argument, as `Position-Term`, and the search after them.
fn batch(call: &mut Call, most: usize) -> Result<(Vec<Term>, Term), Stop> {
    let connection = to_read(call)?;
    let keys = keys(call, 2)?;
    let table = Table::named(connection.sqlite()?, call.name(1)?)?;
    let search = search_of(call.term(3)).map_or_else(|| table.search(&keys), Ok)?;
    let mut pairs = Vec::new();
    let mut from = search.until;
    for (position, bytes) in table.rows(&keys, search, most)? {
        let term = decoded(call, &bytes)?;
        pairs.push(call.compound(Atom::MINUS, &[Term::small(position), term]));
        from = position + 1;
    }
    Ok((pairs, search_term(call, Search { from, ..search })))
}

builtins!(
    /// `'$store_create'(+Store, +Tables, ?Permissions, -Made)`: Makes the store's directory and file, whole or not at all,
    /// with each `table(Name, Indexes, Description)`. Made is `false` if the directory's name is taken.
    fn create(call: &mut Call) -> Outcome {
        disconnect(call)?;
        let definition = |table: Term| {
            let [name, indexes, description] = table.unpack(Atom::new("table"))?;
            Some((
                name.as_name()?.to_owned(),
                usize::try_from(indexes.as_integer()?).ok()?,
                Terms::encode_one(description),
            ))
        };
        let definitions: Vec<_> =
            call.typed(1, "tables", |list| list.as_list()?.into_iter().map(definition).collect())?;
        let permissions = call.optional(2, Call::count)?;
        let fill = |draft: &Path| {
            let connection = File::open(draft, true)?.connection;
            tables::create(&connection)?;
            for (name, indexes, description) in &definitions {
                tables::define(&connection, name, *indexes, description)?;
            }
            if let Some(bits) = permissions {
                std::fs::set_permissions(draft, Permissions::from_mode(bits as u32))?;
            }
            Ok(())
        };
        let is_made = creation::create(&name_at(call, 0)?, fill)?;
        call.unify_name(3, &is_made.to_string())
    }

    /// `'$store_tables'(+Store, -Tables)`: Checks the file's format, and gives each table as `Name-Description`.
    fn list_tables(call: &mut Call) -> Outcome {
        let connection = to_read(call)?;
        let mut pairs = Vec::new();
        tables::check_format(connection.sqlite()?)?;
        for (name, description) in tables::all(connection.sqlite()?)? {
            let description = decoded(call, &description)?;
            pairs.push(call.compound(Atom::MINUS, &[Atom::transient(&name).into(), description]));
        }
        call.unify_list(1, &pairs)
    }

    /// `'$store_define'(+Store, +Table, +Indexes, @Description)`: Adds a table with so many indexes. Fails if
    /// there is one of that name.
    fn define(call: &mut Call) -> Outcome {
        let description = Terms::encode_one(call.term(3));
        changing(call, |call, store| {
            Ok(tables::define(store.sqlite()?, call.name(1)?, call.count(2)?, &description)?)
        })
    }

    /// `'$store_undefine'(+Store, +Table)`: Removes a table and its rows.
    fn undefine(call: &mut Call) -> Outcome {
        erasing(call, |call, store| Ok(Table::named(store.sqlite()?, call.name(1)?)?.undefine()?))?;
        Ok(true)
    }

    /// `'$store_add'(+Store, +Table, +Keys, @Term, +End, -Position)`: Adds a row at the `front` or the `back`.
    fn add(call: &mut Call) -> Outcome {
        let end = if call.name(4)? == "front" { End::Front } else { End::Back };
        let position = changing(call, |call, store| {
            let table = Table::named(store.sqlite()?, call.name(1)?)?;
            Ok(table.add(end, &keys(call, 2)?, Terms::encode_one(call.term(3)))?)
        })?;
        call.unify(5, Term::small(position))
    }

    /// `'$store_erase'(+Store, +Table, +Position)`: Removes a row. Fails if it is not there.
    fn erase(call: &mut Call) -> Outcome {
        erasing(
            call,
            |call, store| Ok(Table::named(store.sqlite()?, call.name(1)?)?.erase(call.integer(2)?)?),
        )
    }

    /// `'$store_erasures'(?Count)`: Count is different once this process may have erased a row of any database.
    fn erasures(call: &mut Call) -> Outcome {
        let count = call.state::<Erasures>().0;
        call.unify_count(0, count)
    }

    /// `'$store_get'(+Store, +Table, +Position, ?Term)`: The row at Position has Term.
    fn get(call: &mut Call) -> Outcome {
        let row = Table::named(to_read(call)?.sqlite()?, call.name(1)?)?.get(call.integer(2)?)?;
        let Some(term) = row.map(|bytes| decoded(call, &bytes)).transpose()? else { return Ok(false) };
        call.unify(3, term)
    }

    /// `'$store_row'(+Store, +Table, +Keys, +Search, ?Row)`: Row is `Position-Term`, for each row in turn that
    /// was there when the search began. Search is `start` for a new one.
    fn row(call: &mut Call) -> Outcome {
        let (pairs, search) = reading(call, |call, _| batch(call, BATCH))?;
        let [store, table, keys, _, row] = std::array::from_fn(|it| call.term(it));
        let list = call.list_of(&pairs);
        let mut goal = call.structure("$member", &[row, list]);
        if pairs.len() == BATCH {
            let later = call.structure("$store_row", &[store, table, keys, search, row]);
            goal = call.compound(Atom::SEMICOLON, &[goal, later]);
        }
        call.then_in(goal, call.system_scope(call.scope()))
    }

    /// `'$store_next'(+Store, +Table, +Keys, +Search, -Row, -Later)`: The same for one row, with the search that
    /// goes on after it.
    fn next(call: &mut Call) -> Outcome {
        let (pairs, search) = batch(call, 1)?;
        Ok(!pairs.is_empty() && call.unify(4, pairs[0])? && call.unify(5, search)?)
    }

    /// `'$store_estimate'(+Store, +Table, +Keys, -Count)`: About so many rows would be found.
    fn estimate(call: &mut Call) -> Outcome {
        let count = Table::named(to_read(call)?.sqlite()?, call.name(1)?)?.estimate(&keys(call, 2)?)?;
        call.unify(3, Term::small(count))
    }

    /// `'$store_sync'(+Store)`: Makes the changes so far safe from a loss of power too.
    fn sync(call: &mut Call) -> Outcome {
        to_read(call)?.file()?.sync()?;
        Ok(true)
    }

    /// `'$store_backup'(+Store, +File)`: Makes File a copy of the store.
    fn backup(call: &mut Call) -> Outcome {
        tables::copy(to_read(call)?.file()?, &name_at(call, 1)?)?;
        Ok(true)
    }

    /// `'$store_restore'(+Store, +File, -Made)`: Makes the store hold what the copy File does. If there is none, it is
    /// made as by `'$store_create'/4`.
    fn restore(call: &mut Call) -> Outcome {
        disconnect(call)?;
        call.state::<Erasures>().0 += 1;
        let store = name_at(call, 0)?;
        let copy = name_at(call, 1)?;
        let is_made = match store.exists() {
            true => tables::restore(&store, &copy).map(|()| true)?,
            false => creation::create(&store, |draft| tables::restore(draft, &copy))?,
        };
        call.unify_name(2, &is_made.to_string())
    }
);
