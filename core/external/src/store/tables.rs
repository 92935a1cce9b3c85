//! Tables of terms in an SQLite file, as `docs/formats.md` describes them.

use std::path::Path;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, OptionalExtension, params, params_from_iter, types::Value};
use trilogue_engine::database::End;
use trilogue_stream::replace::{self, Access};

use crate::fault::Fault;
use crate::keys::OPEN;
use crate::sqlite::{File, as_one};

/// `Tril`, in the header of the file.
const APPLICATION: i32 = 0x5472_696c;
const VERSION: i32 = 1;
/// How many rows are looked at in each index, to choose among them.
const PROBE: i64 = 64;

pub(super) fn create(connection: &Connection) -> Result<(), Fault> {
    Ok(connection.execute_batch(&format!(
        "PRAGMA journal_mode = wal;
         BEGIN;
         PRAGMA application_id = {APPLICATION};
         PRAGMA user_version = {VERSION};
         CREATE TABLE trilogue_tables (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE NOT NULL,
             description BLOB NOT NULL, first INTEGER NOT NULL, next INTEGER NOT NULL);
         COMMIT;"
    ))?)
}

pub(super) fn check_format(connection: &Connection) -> Result<(), Fault> {
    let header = |name: &str| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    match (header("application_id")?, header("user_version")?) {
        (APPLICATION, ..=VERSION) => Ok(()),
        (APPLICATION, later) => Err(Fault::Newer(later)),
        _ => Err(Fault::Foreign),
    }
}

/// Adds a table with this many indexes, unless it has one of that name.
pub(super) fn define(
    connection: &Connection,
    name: &str,
    indexes: usize,
    description: &[u8],
) -> Result<bool, Fault> {
    as_one(connection, || {
        let entry =
            "INSERT OR IGNORE INTO trilogue_tables (name, description, first, next) VALUES (?, ?, 0, 0)";
        if connection.execute(entry, params![name, description])? == 0 {
            return Ok(false);
        }
        let rows = format!("trilogue_rows_{}", connection.last_insert_rowid());
        let keys: String = (0..indexes).map(|index| format!(", key_{index} INTEGER NOT NULL")).collect();
        connection.execute(
            &format!("CREATE TABLE {rows} (position INTEGER PRIMARY KEY, term BLOB NOT NULL{keys})"),
            [],
        )?;
        for index in 0..indexes {
            connection.execute(&format!("CREATE INDEX {rows}_{index} ON {rows} (key_{index})"), [])?;
        }
        Ok(true)
    })
}

/// The name and description of each table, oldest first.
pub(super) fn all(connection: &Connection) -> Result<Vec<(String, Vec<u8>)>, Fault> {
    let mut query = connection.prepare_cached("SELECT name, description FROM trilogue_tables ORDER BY id")?;
    Ok(query.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?)
}

/// A position, and the term there.
pub(super) type Row = (i64, Vec<u8>);

/// Where a search stands.
#[derive(Clone, Copy)]
pub(super) struct Search {
    /// The index that it follows, if any helps.
    pub(super) index: Option<usize>,
    pub(super) from: i64,
    /// The position of the first row that was added after the search began.
    pub(super) until: i64,
}

pub(super) struct Table<'a> {
    connection: &'a Connection,
    id: i64,
    /// Every row has a position within this. None is ever used twice.
    positions: std::ops::Range<i64>,
}

impl<'a> Table<'a> {
    pub(super) fn named(connection: &'a Connection, name: &str) -> Result<Table<'a>, Fault> {
        let mut query =
            connection.prepare_cached("SELECT id, first, next FROM trilogue_tables WHERE name = ?")?;
        let entry: Option<(i64, i64, i64)> = query.query_row([name], |row| row.try_into()).optional()?;
        let (id, first, next) = entry.ok_or_else(|| Fault::NoTable(name.to_owned()))?;
        Ok(Table { connection, id, positions: first..next })
    }

    pub(super) fn undefine(&self) -> Result<(), Fault> {
        let id = self.id;
        let commands = format!("DROP TABLE trilogue_rows_{id}; DELETE FROM trilogue_tables WHERE id = {id}");
        as_one(self.connection, || Ok(self.connection.execute_batch(&commands)?))
    }

    /// Gives the position of the new row.
    pub(super) fn add(&self, end: End, keys: &[i64], term: Vec<u8>) -> Result<i64, Fault> {
        let claim = match end {
            End::Front => "UPDATE trilogue_tables SET first = first - 1 WHERE id = ? RETURNING first",
            End::Back => "UPDATE trilogue_tables SET next = next + 1 WHERE id = ? RETURNING next - 1",
        };
        let insert =
            format!("INSERT INTO trilogue_rows_{} VALUES (?, ?{})", self.id, ", ?".repeat(keys.len()));
        as_one(self.connection, || {
            let position: i64 =
                self.connection.prepare_cached(claim)?.query_row([self.id], |row| row.get(0))?;
            let values =
                [position.into(), term.into()].into_iter().chain(keys.iter().copied().map(Value::from));
            self.connection.prepare_cached(&insert)?.execute(params_from_iter(values))?;
            Ok(position)
        })
    }

    /// Gives whether the row was there.
    pub(super) fn erase(&self, position: i64) -> Result<bool, Fault> {
        let delete = format!("DELETE FROM trilogue_rows_{} WHERE position = ?", self.id);
        Ok(self.connection.prepare_cached(&delete)?.execute([position])? > 0)
    }

    pub(super) fn get(&self, position: i64) -> Result<Option<Vec<u8>>, Fault> {
        let query = format!("SELECT term FROM trilogue_rows_{} WHERE position = ?", self.id);
        Ok(self.connection.prepare_cached(&query)?.query_row([position], |row| row.get(0)).optional()?)
    }

    /// How many rows an index has for a key, up to a limit.
    fn probe(&self, index: usize, key: i64, limit: i64) -> Result<i64, Fault> {
        let rows =
            format!("SELECT 1 FROM trilogue_rows_{} WHERE key_{index} IN (?, {OPEN}) LIMIT ?", self.id);
        let query = format!("SELECT count(*) FROM ({rows})");
        Ok(self.connection.prepare_cached(&query)?.query_row([key, limit], |row| row.get(0))?)
    }

    /// The index with the fewest rows for these keys, and their number up to the limit. Earlier ones win a tie.
    fn narrowest(&self, keys: &[i64], limit: i64) -> Result<Option<(i64, usize)>, Fault> {
        let bound = keys.iter().enumerate().filter(|(_, key)| **key != OPEN);
        let counts = bound.map(|(index, key)| Ok((self.probe(index, *key, limit)?, index)));
        Ok(counts.collect::<Result<Vec<_>, Fault>>()?.into_iter().min())
    }

    /// About how many rows have these keys.
    pub(super) fn estimate(&self, keys: &[i64]) -> Result<i64, Fault> {
        let all = self.positions.end - self.positions.start;
        Ok(self.narrowest(keys, PROBE * PROBE)?.map_or(all, |(count, _)| count))
    }

    pub(super) fn search(&self, keys: &[i64]) -> Result<Search, Fault> {
        let index = match keys.iter().filter(|key| **key != OPEN).count() {
            0 | 1 => keys.iter().position(|key| *key != OPEN),
            _ => self.narrowest(keys, PROBE)?.map(|(_, index)| index),
        };
        Ok(Search { index, from: self.positions.start, until: self.positions.end })
    }

    /// The next rows of a search, in order. Nothing stays open between two calls, so no search holds a lock.
    pub(super) fn rows(&self, keys: &[i64], search: Search, most: usize) -> Result<Vec<Row>, Fault> {
        let mut rows = format!(
            "SELECT position, term FROM trilogue_rows_{} WHERE position >= ?1 AND position < ?2",
            self.id
        );
        let mut values = vec![search.from, search.until, most as i64];
        let mut followed = None;
        for (index, &key) in keys.iter().enumerate().filter(|(_, key)| **key != OPEN) {
            values.push(key);
            match search.index == Some(index) {
                true => followed = Some((index, values.len())),
                // The plus keeps the planner from choosing this index.
                false => rows += &format!(" AND +key_{index} IN (?{}, {OPEN})", values.len()),
            }
        }
        if let Some((index, value)) = followed {
            rows = format!("{rows} AND key_{index} = ?{value} UNION ALL {rows} AND key_{index} = {OPEN}");
        }
        let mut query = self.connection.prepare_cached(&format!("{rows} ORDER BY position LIMIT ?3"))?;
        Ok(query.query_map(params_from_iter(values), |row| row.try_into())?.collect::<Result<_, _>>()?)
    }
}

/// Writes a copy of a store as it stands at one moment. The file is replaced whole, or not at all.
pub(super) fn copy(store: &File, target: &Path) -> Result<(), Fault> {
    let connection = &store.connection;
    check_format(connection)?;
    replace::file_by_name(target, Access::Like(&store.path), |draft| {
        connection.execute("VACUUM INTO CAST(? AS TEXT)", [draft.as_os_str().as_encoded_bytes()])?;
        Ok(())
    })
}

/// Makes a store hold just what a copy does, in one transaction.
pub(super) fn restore(path: &Path, copy: &Path) -> Result<(), Fault> {
    let source = File::open(copy, false)?.connection;
    check_format(&source)?;
    if source.pragma_query_value(None, "quick_check", |row| row.get::<_, String>(0))? != "ok" {
        return Err(Fault::Damaged);
    }
    let mut store = File::open(path, true)?.connection;
    if Backup::new(&source, &mut store)?.step(-1)? != StepResult::Done {
        return Err(Fault::refused("the database is locked"));
    }
    Ok(store.execute_batch("PRAGMA journal_mode = wal")?)
}
