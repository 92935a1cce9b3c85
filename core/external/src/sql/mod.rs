//! Tables as relations, and statements in SQL. A goal on a table has its name, and an argument for each column.

mod answers;
mod comparison;
mod cursor;
mod erasure;
#[cfg(feature = "postgresql")]
mod postgres;
mod query;
mod server;
#[cfg(feature = "sqlite")]
mod sqlite;
mod table;
mod value;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::bytes::text_of_bytes;

use crate::connections::{Connection, Erasures, changing, erasing, reading};
use crate::fault::Fault;
use answers::Answers;
use cursor::{Cursor, Source};
use query::Query;
use server::Server;
use table::Table;
use value::{Value, bytes_in};

impl Connection {
    fn server(&self) -> &dyn Server {
        match self {
            #[cfg(feature = "sqlite")]
            Connection::Sqlite(file) => &file.connection,
            #[cfg(not(feature = "sqlite"))]
            Connection::Sqlite(file) => match *file {},
            #[cfg(feature = "postgresql")]
            Connection::Postgres(session) => &**session,
            #[cfg(not(feature = "postgresql"))]
            Connection::Postgres(session) => match **session {},
        }
    }

    fn ready_server(&self) -> Result<&dyn Server, Fault> {
        self.server().make_ready()?;
        Ok(self.server())
    }
}

/// The tables of a database.
#[derive(Default)]
pub struct Listing {
    /// The name and width of each that can be read.
    pub tables: Vec<(String, usize)>,
    /// A sentence about each that cannot, such as a view whose table has gone.
    pub omissions: Vec<String>,
}

fn listing(connection: &Connection) -> Result<Listing, Fault> {
    let server = connection.ready_server()?;
    let mut listing = Listing::default();
    for name in server.table_names()? {
        match server.describe(&name) {
            Ok(Some(table)) => listing.tables.push((name, table.columns.len())),
            Ok(None) => {}
            #[cfg(feature = "sqlite")]
            Err(fault @ Fault::Sqlite(_)) => listing.omissions.push(format!("{name} is left out: {fault}")),
            Err(fault) => return Err(fault),
        }
    }
    Ok(listing)
}

/// Lists the tables of a database. A file is made if there is none.
pub fn create_and_list(database: &Path) -> Result<Listing, String> {
    Connection::open(database, true)
        .and_then(|connection| listing(&connection))
        .map_err(|fault| fault.to_string())
}

/// The name and width of each table of a file that must exist.
pub fn list(file: &Path) -> Result<Vec<(String, usize)>, String> {
    let listing = Connection::open(file, false).and_then(|connection| listing(&connection));
    listing.map(|listing| listing.tables).map_err(|fault| fault.to_string())
}

#[derive(Default)]
struct State {
    /// By the names of the database and the table. Any statement of the program's may outdate them.
    tables: HashMap<(String, String), Rc<Table>>,
    cursors: HashMap<usize, Cursor>,
    cursors_made: usize,
}

/// A string or an atom as Unicode. Bytes are taken as UTF-8 if they can be.
fn text_in(call: &Call, term: Term) -> Result<String, Stop> {
    let bytes = bytes_in(call, term).ok_or_else(|| Problem::expected("string", term))?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| text_of_bytes(error.as_bytes())))
}

/// The statement in the second argument, without what ends it: a semicolon, or the slash of older systems.
fn statement(call: &Call) -> Result<String, Stop> {
    let text = text_in(call, call.term(1))?;
    let text = text.trim_end_matches([';', ' ', '\n']);
    let text = if text.ends_with("*/") { text } else { text.trim_end_matches([';', '/', ' ', '\n']) };
    Ok(format!("{text}\n"))
}

fn table_of(call: &mut Call, server: &dyn Server, goal: Term) -> Result<Rc<Table>, Stop> {
    let functor = goal.functor().ok_or_else(|| Problem::expected("callable", goal))?;
    let key = (call.name(0)?.to_owned(), functor.name_text().to_owned());
    if let Some(table) =
        call.state::<State>().tables.get(&key).filter(|table| table.columns.len() == functor.arity())
    {
        return Ok(Rc::clone(table));
    }
    let table = server.describe(&text_in(call, functor.name().into())?)?;
    let Some(table) = table.filter(|table| table.columns.len() == functor.arity()).map(Rc::new) else {
        return Err(Problem::Existence("table", call.indicator(functor)).into());
    };
    call.state::<State>().tables.insert(key, Rc::clone(&table));
    Ok(table)
}

fn is_test(goal: Term) -> bool {
    comparison::operator(goal).is_some() || goal.functor().is_some_and(|functor| functor.parts() == ("~=", 2))
}

fn unify_cursor(call: &mut Call, index: usize, cursor: Cursor) -> Outcome {
    let state = call.state::<State>();
    state.cursors_made += 1;
    let number = state.cursors_made;
    state.cursors.insert(number, cursor);
    call.unify_count(index, number)
}

/// The cursor that the second argument names.
fn cursor<'a>(call: &'a mut Call) -> Result<&'a mut Cursor, Stop> {
    let number = call.count(1)?;
    Ok(call.state::<State>().cursors.get_mut(&number).ok_or_else(|| Fault::refused("the query is over"))?)
}

/// Whether this process has erased a row of the cursor's since the query ran.
fn has_erased(call: &mut Call, row: &[Value]) -> Outcome {
    let erasures = call.state::<Erasures>().0;
    let source = cursor(call)?.source.as_ref();
    let Some(source) =
        source.filter(|source| source.erasures != erasures && !source.table.identity.is_empty())
    else {
        return Ok(false);
    };
    let table = Rc::clone(&source.table);
    Ok(source.has_replaced(row)
        || !reading(call, |_, database| Ok(erasure::is_there(database.ready_server()?, &table, row)?))?)
}

/// Runs the query for as many of the goals as it can take. Gives its cursor, the variables that a row has values
/// for, and how many goals it took.
fn run_query(
    call: &mut Call,
    server: &dyn Server,
    goals: &[Term],
) -> Result<(Cursor, Vec<Term>, usize), Stop> {
    let relations = goals.iter().enumerate().filter(|(_, goal)| !is_test(**goal));
    let mut tables = Vec::new();
    for (position, goal) in relations.clone().take(query::MOST_TABLES) {
        tables.push((position, table_of(call, server, *goal)?));
    }
    let mut query = Query::new(server);
    let mut taken = relations.map(|(position, _)| position).nth(tables.len()).unwrap_or(goals.len());
    for (position, table) in &tables {
        if !query.add_goal(call, table, goals[*position])? {
            taken = *position;
            break;
        }
    }
    for test in goals[..taken].iter().filter(|goal| is_test(**goal)) {
        query.add_test(call, *test);
    }
    let mut answers = Answers::default();
    match tables.is_empty() {
        true => answers.push(Vec::new())?,
        false => _ = query.run(&mut |row| answers.push(row))?,
    }
    let mut source = None;
    if query.selection.tables.len() == 1 {
        let database = call.name(0)?.to_owned();
        let erasures = call.state::<Erasures>().0;
        source =
            Some(Source { database, table: Rc::clone(&tables[0].1), erasures, reused: Default::default() });
    }
    let (variables, shown) = query.variables.iter().copied().unzip();
    Ok((Cursor { answers, shown: Some(shown), source, current: Vec::new() }, variables, taken))
}

builtins!(
    /// `'$sql_tables'(+Database, -Tables, -Omissions)`: Tables has `Name/Arity` for each table, and Omissions a
    /// sentence about each that cannot be read.
    fn tables(call: &mut Call) -> Outcome {
        call.state::<State>().tables.clear();
        let Listing { tables, omissions } = reading(call, |_, database| Ok(listing(database)?))?;
        let mut indicators = Vec::new();
        for (name, width) in tables {
            let name = Value::text(&name).to_term(call);
            indicators.push(call.compound(Atom::SLASH, &[name, Term::count(width)]));
        }
        let omissions: Vec<Term> = omissions.iter().map(|it| Value::text(it).to_term(call)).collect();
        Ok(call.unify_list(1, &indicators)? && call.unify_list(2, &omissions)?)
    }

    /// `'$sql_modify'(+Database, +Text)`: Runs statements.
    fn modify(call: &mut Call) -> Outcome {
        call.state::<State>().tables.clear();
        erasing(call, |call, database| Ok(database.run(&statement(call)?).map(|()| true)?))
    }

    /// `'$sql_access'(+Database, +Text, -Cursor)`: Runs a statement, whose rows the cursor has.
    fn access(call: &mut Call) -> Outcome {
        let text = statement(call)?;
        let mut answers = Answers::default();
        if reading(call, |_, database| {
            Ok(database.server().query_text(&text, &mut |row| answers.push(row))?)
        })? {
            call.state::<Erasures>().0 += 1;
            call.state::<State>().tables.clear();
        }
        unify_cursor(call, 2, Cursor { answers, shown: None, source: None, current: Vec::new() })
    }

    /// `'$sql_query'(+Database, +Goals, -Variables, -Tests, -Later, -Cursor)`: Runs a query for the goals before
    /// Later, which are on tables or are tests. Each row has values for Variables, and must still pass the Tests.
    fn query(call: &mut Call) -> Outcome {
        let goals = call.list(1)?;
        let (cursor, variables, taken) =
            reading(call, |call, database| run_query(call, database.ready_server()?, &goals))?;
        let tests: Vec<Term> = goals[..taken].iter().copied().filter(|goal| is_test(*goal)).collect();
        Ok(call.unify_list(2, &variables)?
            && call.unify_list(3, &tests)?
            && call.unify_list(4, &goals[taken..])?
            && unify_cursor(call, 5, cursor)?)
    }

    /// `'$sql_next'(+Database, +Cursor, -Row, -Place)`: Moves to the next row, whose Place is `last` or `earlier`.
    fn next(call: &mut Call) -> Outcome {
        while let Some(row) = cursor(call)?.answers.pop()? {
            if has_erased(call, &row)? {
                continue;
            }
            let shown = cursor(call)?.shown.clone().unwrap_or_else(|| (0..row.len()).collect());
            call.reserve(4 * shown.len())?;
            let values: Vec<Term> = shown.iter().map(|column| row[*column].to_term(call)).collect();
            let cursor = cursor(call)?;
            cursor.current = row;
            let place = if cursor.answers.is_empty() { "last" } else { "earlier" };
            return Ok(call.unify_list(2, &values)? && call.unify_name(3, place)?);
        }
        Ok(false)
    }

    /// `'$sql_close'(+Cursor)`: Frees a cursor.
    fn close(call: &mut Call) -> Outcome {
        let number = call.count(0)?;
        call.state::<State>().cursors.remove(&number);
        Ok(true)
    }

    /// `'$sql_insert'(+Database, +Fact)`: Adds a row, unless the table would change one of its values.
    fn insert(call: &mut Call) -> Outcome {
        let fact = call.term(1);
        changing(call, |call, database| {
            let server = database.ready_server()?;
            let table = table_of(call, server, fact)?;
            let mut row = Vec::new();
            for (argument, column) in fact.arguments().zip(&table.columns) {
                let value = Value::of(call, argument).ok_or_else(|| Problem::expected("atomic", argument))?;
                row.push(column.kind.converted(&value));
            }
            let Some(identity) = server.insert(&table, &row)? else { return Ok(true) };
            let name = call.name(0)?;
            let erasures = call.state::<Erasures>().0;
            for source in
                call.state::<State>().cursors.values_mut().filter_map(|cursor| cursor.source.as_mut())
            {
                if source.erasures != erasures && source.database == name && source.table.name == table.name {
                    source.note_new_row(&identity);
                }
            }
            Ok(true)
        })
    }

    /// `'$sql_erase'(+Database, +Cursor, +Extent)`: Erases the cursor's row, or fails if that has gone. If Extent is
    /// `all`, the rows that cannot be told from it may go too.
    fn erase(call: &mut Call) -> Outcome {
        let Cursor { source, current, .. } = cursor(call)?;
        let Some(source) = source.as_ref().filter(|source| !source.has_replaced(current)) else {
            return Ok(false);
        };
        let table = Rc::clone(&source.table);
        let row = current.clone();
        erasing(call, |call, database| {
            Ok(erasure::erase(database.ready_server()?, &table, &row, call.name(2)? == "all")?)
        })
    }

    /// `'$sql_erase_all'(+Database, +Head, -Done)`: Done is `true` if one statement has erased the rows that match
    /// Head. It is `false` if they must be matched one by one: a goal waits on Head, or SQL cannot say which they are.
    fn erase_all(call: &mut Call) -> Outcome {
        let head = call.term(1);
        let is_watched =
            |argument: Term| !argument.suspensions().is_empty() || !argument.attributes().is_nil();
        let is_done = !head.arguments().any(is_watched)
            && erasing(call, |call, database| {
                let server = database.ready_server()?;
                let table = table_of(call, server, head)?;
                let mut query = Query::new(server);
                query.add_goal(call, &table, head)?;
                Ok(erasure::erase_all(server, &query)?)
            })?;
        call.unify_name(2, if is_done { "true" } else { "false" })
    }
);
