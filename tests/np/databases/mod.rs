//! External databases. The tests with `postgresql` in their names need the server that `make test-postgres` starts.

mod postgresql;
mod random;
mod sql;
mod stores;

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Run, shell};

/// An empty database on the test server, which one test has at a time.
struct Server {
    _turn: MutexGuard<'static, ()>,
}

/// Leaves only the test server's port and password in the environment. `$URL` names the database, and `$FILES` the
/// server's folder.
const ENVIRONMENT: &str = r#"
    for name in $(env | sed -n 's/^\(PG[A-Z_]*\)=.*/\1/p'); do
        case $name in PGPORT|PGPASSWORD) ;; *) unset $name ;; esac
    done
    export HOME=$PWD FILES=$TRILOGUE_TEST_POSTGRES URL=postgresql://trilogue@127.0.0.1:$PGPORT/test
"#;

impl Server {
    fn take() -> Server {
        static TURN: Mutex<()> = Mutex::new(());
        std::env::var("TRILOGUE_TEST_POSTGRES")
            .expect("the folder of the server that tests/with-postgres.sh starts");
        let server = Server { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) };
        let script = r#"for command in 'drop database if exists test with (force)' 'create database test'; do
            $NP -g "sqlModify('${URL%test}postgres', \"$command\")" || exit; done"#;
        server.shell(&[], script).prints("");
        server
    }

    fn shell(&self, files: &[(&str, &str)], command: &str) -> Run {
        shell(files, &format!("{ENVIRONMENT}{command}"))
    }
}

/// What SQL tests share. `db/1` names the database.
const PRELUDE: &str = "
    sql(Text) :- db(Db), sqlModify(Db, Text).
    tables(Text) :- sql(Text), db(Db), dbCons(Db).
    show(Template, Goal) :- findall(Template, Goal, Found), sorted(Found, All), print(All), nl.
    sorted(Terms, Sorted) :- findall(T - x, member(T, Terms), Pairs), keySort(Pairs, Order), mapList(arg(1), Order, Sorted).
    try(Goal) :- (call(Goal) -> writeln(yes) ; writeln(no)).
";

/// Runs `t` on a new SQLite file.
fn on_sqlite(program: &str) -> Run {
    shell(&[("t.nl", &format!("db(file).{PRELUDE}{program}\n"))], "touch file; $NP t.nl -g t")
}

/// Runs `t` on a new PostgreSQL database.
fn on_postgresql(program: &str) -> Run {
    let files = [("t.nl", &*format!("{PRELUDE}{program}\n"))];
    Server::take().shell(&files, r#"echo "db('$URL')." >> t.nl; $NP t.nl -g t"#)
}
