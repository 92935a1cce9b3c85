//! The open connections, which are made on first use, and transactions across them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use trilogue_engine::{Call, Machine, Outcome, Stop, builtins};
use trilogue_stream::names;

use crate::fault::Fault;
use crate::postgresql::Session;
use crate::sqlite;
use crate::urls::is_url;

pub(crate) enum Connection {
    Sqlite(sqlite::File),
    Postgres(Box<Session>),
}

impl Connection {
    pub(crate) fn open(name: &Path, creates: bool) -> Result<Connection, Fault> {
        let text = name.to_string_lossy();
        Ok(match is_url(&text) {
            true => Connection::Postgres(Box::new(Session::open(&text)?)),
            false => Connection::Sqlite(sqlite::File::open(name, creates)?),
        })
    }

    /// Runs SQL text, which may begin or end a transaction.
    pub(crate) fn run(&self, commands: &str) -> Result<(), Fault> {
        match self {
            Connection::Sqlite(file) => file.run(commands),
            Connection::Postgres(session) => session.run(commands),
        }
    }

    /// Gives false if a transaction of the program's own is open already.
    fn begin(&self) -> Result<bool, Fault> {
        let (is_idle, command) = match self {
            Connection::Sqlite(file) => (file.is_idle(), "BEGIN IMMEDIATE"),
            Connection::Postgres(session) => (session.is_idle(), "BEGIN"),
        };
        self.run(if is_idle { command } else { "SAVEPOINT atomically" })?;
        Ok(is_idle)
    }

    pub(crate) fn file(&self) -> Result<&sqlite::File, Fault> {
        match self {
            Connection::Sqlite(file) => Ok(file),
            Connection::Postgres(_) => Err(Fault::NeedsFile),
        }
    }

    #[cfg(feature = "sqlite")]
    pub(crate) fn sqlite(&self) -> Result<&rusqlite::Connection, Fault> {
        Ok(&self.file()?.connection)
    }
}

/// A connection that a transaction has changed.
struct Member {
    connection: Rc<Connection>,
    is_outermost: bool,
}

impl Member {
    fn commit(&self) -> Result<(), Fault> {
        self.connection.run(if self.is_outermost { "COMMIT" } else { "RELEASE atomically" })
    }

    fn roll_back(&self) {
        let undo = if self.is_outermost { "ROLLBACK" } else { "ROLLBACK TO atomically; RELEASE atomically" };
        // This fails only if a fault has ended the transaction already.
        let _ = self.connection.run(undo);
    }
}

#[derive(Default)]
struct Transaction {
    members: Vec<Member>,
    /// Whether a fault came. Where an error is just a failure, the goal may succeed all the same.
    is_spoiled: bool,
}

#[derive(Default)]
struct Connections {
    open: HashMap<PathBuf, Rc<Connection>>,
    /// The process that made them, or 0 before the first.
    process: u32,
    /// The files that were in a transaction when this process was forked.
    barred: Vec<PathBuf>,
    transaction: Option<Transaction>,
}

impl Connections {
    /// In a child of `fork`, lets go of the parent's connections, and leaves them as they are for the parent.
    fn claim(&mut self) {
        let process = std::process::id();
        if std::mem::replace(&mut self.process, process) == process {
            return;
        }
        self.transaction = None;
        for (name, connection) in self.open.drain() {
            match connection.file().map(sqlite::File::disown) {
                Ok(true) => continue,
                Ok(false) => self.barred.push(name),
                Err(_) => {}
            }
            std::mem::forget(connection);
        }
    }

    fn get(&mut self, name: PathBuf) -> Result<Rc<Connection>, Fault> {
        let is_current = |connection: &&Rc<Connection>| !connection.file().is_ok_and(sqlite::File::is_stale);
        if let Some(connection) = self.open.get(&name).filter(is_current) {
            return Ok(Rc::clone(connection));
        }
        if self.barred.contains(&name) {
            return Err(Fault::refused("this process was forked during a transaction on the database"));
        }
        let connection = Rc::new(Connection::open(&name, false)?);
        self.open.insert(name, Rc::clone(&connection));
        Ok(connection)
    }

    fn enlist(&mut self, connection: &Rc<Connection>) -> Result<(), Fault> {
        if let Some(Transaction { members, .. }) = &mut self.transaction
            && !members.iter().any(|member| Rc::ptr_eq(&member.connection, connection))
        {
            members.push(Member { is_outermost: connection.begin()?, connection: Rc::clone(connection) });
        }
        Ok(())
    }
}

impl Drop for Connections {
    fn drop(&mut self) {
        self.claim();
        for file in self.open.values().filter_map(|connection| connection.file().ok()) {
            file.fold_log();
        }
    }
}

fn connections(machine: &mut Machine) -> &mut Connections {
    if machine.state::<Connections>().process == 0 {
        machine.at_exit(close_all);
    }
    let connections = machine.state::<Connections>();
    connections.claim();
    connections
}

/// Closes every database, which folds its log into its file.
fn close_all(machine: &mut Machine) {
    drop(std::mem::take(machine.state::<Connections>()));
}

/// How often this process has done what may erase rows. While that stands still, a row that was read is still there.
#[derive(Default)]
pub(crate) struct Erasures(pub(crate) usize);

/// The name of a file or a server, from an argument.
pub(crate) fn name_at(call: &Call, index: usize) -> Result<PathBuf, Stop> {
    Ok(names::path_in(call.profile().source.text_model, call.name(index)?))
}

/// The connection to the database that the first argument names.
pub(crate) fn to_read(call: &mut Call) -> Result<Rc<Connection>, Stop> {
    let name = name_at(call, 0)?;
    Ok(connections(call).get(name)?)
}

/// Does work on that database. A fault spoils the transaction, if there is one.
pub(crate) fn reading<T>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &Rc<Connection>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let result = to_read(call).and_then(|connection| work(call, &connection));
    if result.is_err()
        && let Some(transaction) = &mut connections(call).transaction
    {
        transaction.is_spoiled = true;
    }
    result
}

/// The same for work that changes the database, which joins the transaction.
pub(crate) fn changing<T>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &Connection) -> Result<T, Stop>,
) -> Result<T, Stop> {
    reading(call, |call, connection| {
        connections(call).enlist(connection)?;
        work(call, connection)
    })
}

/// The same for work that may erase rows.
pub(crate) fn erasing<T>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &Connection) -> Result<T, Stop>,
) -> Result<T, Stop> {
    call.state::<Erasures>().0 += 1;
    changing(call, work)
}

builtins!(
    /// `'$disconnect'(+Database)`: Closes the connection, if there is one.
    pub(crate) fn disconnect(call: &mut Call) -> Outcome {
        let name = name_at(call, 0)?;
        connections(call).open.remove(&name);
        Ok(true)
    }

    /// `'$atomically'(0Goal)`: Runs Goal once. Unless it succeeds with no fault in a database, none keeps any
    /// change of its making.
    fn atomically(call: &mut Call) -> Outcome {
        let goal = call.term(0);
        let scope = call.scope();
        if connections(call).transaction.is_some() {
            return call.solve(goal, scope);
        }
        connections(call).transaction = Some(Transaction::default());
        let mut outcome = call.solve(goal, scope);
        let transaction = connections(call).transaction.take().unwrap_or_default();
        if transaction.is_spoiled {
            outcome = outcome.map(|_| false);
        }
        for member in transaction.members {
            if let Ok(true) = outcome {
                outcome = member.commit().map(|()| true).map_err(Stop::from);
            }
            if !matches!(outcome, Ok(true)) {
                member.roll_back();
                call.state::<Erasures>().0 += 1;
            }
        }
        outcome
    }
);
