//! A session with a PostgreSQL server, which outlasts its connection.
//!
//! The connection is tested before work is sent, and made again if it has dropped. Work that was sent is never
//! sent again, and a transaction that was lost stays an error until the program ends it.

mod connect;
mod password_file;
mod settings;
mod tls;

use std::cell::{Cell, RefCell};

use postgres::error::{Severity, SqlState};
use postgres::types::Type;
use postgres::{Client, SimpleQueryMessage};

use crate::fault::Fault;
use settings::Settings;

#[derive(Clone, Copy, PartialEq)]
enum Transaction {
    None,
    Open,
    /// A statement of it was refused, so the server will roll it back.
    Failed,
    /// It ended with its connection, and the program has not yet ended it.
    Lost,
}

pub(crate) struct Session {
    settings: Settings,
    client: RefCell<Client>,
    transaction: Cell<Transaction>,
    /// The `search_path` and the `role`, which settle what a name means, once the program may have set them.
    naming: RefCell<Option<[String; 2]>>,
}

/// The keyword with which a statement starts, in lower case.
pub(crate) fn first_word(statement: &str) -> String {
    let mut rest = statement.trim_start();
    while let Some((_, end)) =
        [("--", "\n"), ("/*", "*/"), ("(", "(")].iter().find(|it| rest.starts_with(it.0))
    {
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    rest.chars().take_while(char::is_ascii_alphabetic).collect::<String>().to_ascii_lowercase()
}

fn lost_transaction() -> Fault {
    Fault::refused("the connection dropped and its transaction was lost; end that with ROLLBACK")
}

fn ends_connection(error: &postgres::Error) -> bool {
    match error.as_db_error() {
        Some(refusal) => matches!(refusal.parsed_severity(), Some(Severity::Fatal | Severity::Panic)),
        None => {
            error.is_closed() || std::error::Error::source(error).is_some_and(|it| it.is::<std::io::Error>())
        }
    }
}

impl Session {
    pub(crate) fn open(url: &str) -> Result<Session, Fault> {
        let settings = Settings::of(url)?;
        let client = RefCell::new(connect::connect(&settings)?);
        Ok(Session {
            settings,
            client,
            transaction: Cell::new(Transaction::None),
            naming: RefCell::default(),
        })
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.transaction.get() == Transaction::None
    }

    /// Makes sure of a connection on which the program's work can go on.
    pub(crate) fn revive(&self) -> Result<(), Fault> {
        if self.transaction.get() != Transaction::Lost && self.client.borrow_mut().check_connection().is_ok()
        {
            return Ok(());
        }
        if !self.is_idle() {
            self.transaction.set(Transaction::Lost);
            return Err(lost_transaction());
        }
        let mut client = connect::connect(&self.settings)?;
        if let Some([path, role]) = &*self.naming.borrow() {
            let restore = "SELECT set_config('search_path', $1, false), set_config('role', $2, false)";
            client.query_typed(restore, &[(path, Type::TEXT), (role, Type::TEXT)])?;
        }
        self.client.replace(client);
        Ok(())
    }

    /// Does work on the connection as it is, and notes what a fault means for the transaction.
    pub(crate) fn with_client<T>(
        &self,
        work: impl FnOnce(&mut Client) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let result = work(&mut self.client.borrow_mut());
        match &result {
            Err(Fault::Postgres(error)) if ends_connection(error) && self.is_idle() => Err(Fault::refused(
                "the connection dropped during the statement, which may or may not have taken effect",
            )),
            Err(Fault::Postgres(error)) if ends_connection(error) => {
                self.transaction.set(Transaction::Lost);
                Err(lost_transaction())
            }
            Err(Fault::Postgres(_)) if !self.is_idle() => {
                self.transaction.set(Transaction::Failed);
                result
            }
            _ => result,
        }
    }

    /// Does work that the server may refuse as bad data, which then gives `None` and harms no transaction.
    pub(crate) fn attempt<T>(
        &self,
        work: impl FnOnce(&mut Client) -> Result<T, postgres::Error>,
    ) -> Result<Option<T>, Fault> {
        self.with_client(|client| {
            if !self.is_idle() {
                client.batch_execute("SAVEPOINT attempt")?;
            }
            let answer = match work(client) {
                Err(error) if error.code().is_some_and(|state| state.code().starts_with("22")) => None,
                answer => Some(answer?),
            };
            if !self.is_idle() {
                client.batch_execute("ROLLBACK TO attempt; RELEASE attempt")?;
            }
            Ok(answer)
        })
    }

    /// Runs SQL text, which may begin or end a transaction.
    pub(crate) fn run(&self, commands: &str) -> Result<(), Fault> {
        self.run_with(commands, |client| Ok(client.batch_execute(commands)?))
    }

    /// The same, where `send` sends the text.
    pub(crate) fn run_with(
        &self,
        commands: &str,
        send: impl FnOnce(&mut Client) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let word = first_word(commands);
        let commits = matches!(&*word, "commit" | "end");
        let to_savepoint = commands.split_whitespace().any(|word| word.eq_ignore_ascii_case("to"));
        let rolls_back = matches!(&*word, "rollback" | "abort") && !to_savepoint;
        let revived = self.revive();
        let before = self.transaction.get();
        if before == Transaction::Lost && (commits || rolls_back) {
            self.transaction.set(Transaction::None);
            if commits {
                return Err(Fault::refused(
                    "nothing was committed: the transaction was lost with its connection",
                ));
            }
            self.revive()?;
        } else {
            revived?;
        }
        if commits {
            // However a commit ends, no transaction is left to go on with.
            self.transaction.set(Transaction::None);
        }
        let result = self.with_client(send);
        if self.transaction.get() != Transaction::Lost {
            self.observe(matches!(&*word, "begin" | "start"));
        }
        if commits && before == Transaction::Failed {
            return Err(Fault::refused("nothing was committed: a statement of the transaction had failed"));
        }
        result
    }

    /// Asks the server how the session stands. The two times are equal only for the first statement of a transaction.
    fn observe(&self, began: bool) {
        let question =
            "SELECT now() <> statement_timestamp(), current_setting('search_path'), current_setting('role')";
        let answer = self.client.borrow_mut().simple_query(question);
        let row = answer.iter().flatten().find_map(|message| match message {
            SimpleQueryMessage::Row(row) => Some(row),
            _ => None,
        });
        self.transaction.set(match (row, &answer) {
            (Some(row), _) if row.get(0) == Some("t") => Transaction::Open,
            (Some(row), _) => {
                self.naming
                    .replace(Some([1, 2].map(|column| row.get(column).unwrap_or_default().to_owned())));
                Transaction::None
            }
            (_, Err(error)) if error.code() == Some(&SqlState::IN_FAILED_SQL_TRANSACTION) => {
                Transaction::Failed
            }
            _ if began || !self.is_idle() => Transaction::Lost,
            _ => Transaction::None,
        });
    }
}
