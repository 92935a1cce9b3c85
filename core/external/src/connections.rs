//! The open connections, which are made on first use, and transactions across them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use rusqlite::OpenFlags;
use trilogue_engine::{Call, Machine, Outcome, Stop, builtins};
use trilogue_stream::bytes::{bytes_of, text_of_bytes};
use trilogue_syntax::decode::TextModel;

use crate::fault::Fault;

/// How long a change waits for another process to finish its own.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) enum Connection {
    Sqlite(rusqlite::Connection),
    Postgres(Box<RefCell<postgres::Client>>),
}

/// Whether the name is that of a server, rather than of a file.
pub fn is_url(name: &str) -> bool {
    name.starts_with("postgresql://") || name.starts_with("postgres://")
}

pub(crate) fn open_file(path: &Path, creates: bool) -> Result<rusqlite::Connection, Fault> {
    let creation = if creates { OpenFlags::SQLITE_OPEN_CREATE } else { OpenFlags::empty() };
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX | creation;
    let connection = rusqlite::Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(128);
    // With a write-ahead log, as our own files have, a commit then survives the death of the process.
    if connection.pragma_query_value(None, "journal_mode", |row| row.get::<_, String>(0))? == "wal" {
        connection.pragma_update(None, "synchronous", "normal")?;
    }
    Ok(connection)
}

/// The password may come from `PGPASSWORD`, which keeps it out of programs and of their error messages.
fn connect(url: &str) -> Result<postgres::Client, Fault> {
    let mut settings: postgres::Config = url.parse()?;
    if let (None, Ok(password)) = (settings.get_password(), std::env::var("PGPASSWORD")) {
        settings.password(password);
    }
    Ok(settings.connect(postgres::NoTls)?)
}

impl Connection {
    pub(crate) fn open(name: &str, creates: bool) -> Result<Connection, Fault> {
        Ok(match is_url(name) {
            true => Connection::Postgres(Box::new(connect(name)?.into())),
            false => Connection::Sqlite(open_file(Path::new(name), creates)?),
        })
    }

    pub(crate) fn run(&self, commands: &str) -> Result<(), Fault> {
        match self {
            Connection::Sqlite(connection) => connection.execute_batch(commands)?,
            Connection::Postgres(client) => client.borrow_mut().batch_execute(commands)?,
        }
        Ok(())
    }

    pub(crate) fn sqlite(&self) -> Result<&rusqlite::Connection, Fault> {
        if let Connection::Sqlite(connection) = self { Ok(connection) } else { Err(Fault::NeedsFile) }
    }
}

#[derive(Default)]
struct Connections {
    open: HashMap<String, Rc<Connection>>,
    /// The process that made them. A child of `fork` must not use or close its parent's.
    process: u32,
    /// The connections that the transaction has changed, while there is one.
    changed: Option<Vec<Rc<Connection>>>,
}

fn connections(machine: &mut Machine) -> &mut Connections {
    let (connections, process) = (machine.state::<Connections>(), std::process::id());
    if connections.process != process {
        std::mem::forget(std::mem::replace(connections, Connections { process, ..Connections::default() }));
    }
    connections
}

/// The caller's text as Unicode. Where text is bytes, they are taken as UTF-8 if they can be.
pub(crate) fn outward(call: &Call, text: &str) -> String {
    match call.profile().text_model {
        TextModel::Bytes => String::from_utf8(bytes_of(text)).unwrap_or_else(|_| text.to_owned()),
        TextModel::Utf8OrLatin1 => text.to_owned(),
    }
}

pub(crate) fn inward(call: &Call, text: String) -> String {
    if call.profile().text_model == TextModel::Bytes { text_of_bytes(text.as_bytes()) } else { text }
}

/// The connection to the database that the first argument names.
pub(crate) fn to_read(call: &mut Call) -> Result<Rc<Connection>, Stop> {
    let name = outward(call, call.name(0)?);
    let open = &mut connections(call).open;
    if let Some(connection) = open.get(&name) {
        return Ok(Rc::clone(connection));
    }
    let connection = Rc::new(Connection::open(&name, false)?);
    open.insert(name, Rc::clone(&connection));
    Ok(connection)
}

/// The same, which joins the transaction if there is one.
pub(crate) fn to_change(call: &mut Call) -> Result<Rc<Connection>, Stop> {
    let connection = to_read(call)?;
    if let Some(changed) = &mut connections(call).changed
        && !changed.iter().any(|other| Rc::ptr_eq(other, &connection))
    {
        connection.run(if connection.sqlite().is_ok() { "BEGIN IMMEDIATE" } else { "BEGIN" })?;
        changed.push(Rc::clone(&connection));
    }
    Ok(connection)
}

builtins!(
    /// `'$disconnect'(+Database)`: Closes the connection, if there is one.
    pub(crate) fn disconnect(call: &mut Call) -> Outcome {
        let name = outward(call, call.name(0)?);
        connections(call).open.remove(&name);
        Ok(true)
    }

    /// `'$atomically'(0Goal)`: Runs Goal once. Unless it succeeds, no database keeps any change of its making.
    fn atomically(call: &mut Call) -> Outcome {
        let (goal, scope) = (call.term(0), call.scope());
        if connections(call).changed.is_some() {
            return call.solve(goal, scope);
        }
        connections(call).changed = Some(Vec::new());
        let mut outcome = call.solve(goal, scope);
        for connection in connections(call).changed.take().unwrap_or_default() {
            if let Ok(true) = outcome {
                outcome = connection.run("COMMIT").map(|()| true).map_err(Stop::from);
            }
            if !matches!(outcome, Ok(true)) {
                // This fails only if the fault has ended the transaction already.
                let _ = connection.run("ROLLBACK");
            }
        }
        outcome
    }
);
