//! The numbered goals of a session, and the commands that list, repeat, edit, save and restore them.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::{fs, io};

use trilogue_engine::{Machine, Problem, Scope, Stop};
use trilogue_stream::bytes::{bytes_of, text_of_bytes};
use trilogue_syntax::TextSource;

use super::{next_sentence, say};
use crate::load::{expanded, path_text};
use crate::syntax::SYNTAX;

/// How many goals are kept.
const LENGTH: usize = 20;

#[derive(Default)]
pub(super) struct History {
    /// The text of each, with its full stop, oldest first.
    goals: VecDeque<String>,
    forgotten: usize,
}

pub(super) enum Command {
    /// A negative number counts back from the prompt's.
    Repeat(i64),
    Edit(i64),
    List,
    Restore(PathBuf),
    Save(PathBuf),
}

impl History {
    pub(super) fn next_number(&self) -> usize {
        self.forgotten + self.goals.len() + 1
    }

    pub(super) fn add(&mut self, goal: String) {
        self.goals.push_back(goal);
        if self.goals.len() > LENGTH {
            self.goals.pop_front();
            self.forgotten += 1;
        }
    }

    fn goal(&self, number: i64) -> io::Result<String> {
        let absolute = if number < 0 { self.next_number() as i64 + number } else { number };
        let index = usize::try_from(absolute - 1 - self.forgotten as i64).ok();
        let goal = index.and_then(|index| self.goals.get(index)).cloned();
        goal.ok_or_else(|| io::Error::other(format!("goal {absolute} is not in the history")))
    }
}

impl Command {
    /// The command that a sentence is, if it is one. The letters are prefix operators only here.
    pub(super) fn of(machine: &mut Machine, scope: Scope, sentence: &str) -> Option<Command> {
        let (letter, rest) = match sentence.split_once(char::is_whitespace) {
            Some((letter @ ("e" | "r" | "s"), rest)) if rest.trim() != "." => (letter, rest),
            _ => ("", sentence),
        };
        let term = machine.parse_term(rest, scope).ok()??.term;
        let file = || path_text(term).as_deref().map(expanded);
        match (letter, term.as_name()) {
            ("", None) => term.as_integer().map(Command::Repeat),
            ("", Some("e")) => Some(Command::Edit(-1)),
            ("", Some("h")) => Some(Command::List),
            ("e", _) => term.as_integer().map(Command::Edit),
            ("r", _) => file().map(Command::Restore),
            ("s", _) => file().map(Command::Save),
            _ => None,
        }
    }

    /// Gives the text of a goal, if the command is one that runs a goal.
    pub(super) fn obey(self, machine: &mut Machine) -> Result<Option<String>, Stop> {
        self.attempt(machine).map_err(|error| Problem::System(error.to_string()).into())
    }

    fn attempt(self, machine: &mut Machine) -> io::Result<Option<String>> {
        let history = machine.state::<History>();
        match self {
            Command::Repeat(number) => return history.goal(number).map(Some),
            Command::Edit(number) => {
                let goal = history.goal(number)?;
                return edited(machine, &goal).map(Some);
            }
            Command::List => {
                let numbered = history.goals.iter().zip(history.forgotten + 1..);
                let text: String = numbered.map(|(goal, number)| format!("{number}\t{goal}\n")).collect();
                say(machine, &text);
            }
            Command::Restore(file) => {
                let text = text_of_bytes(&fs::read(file)?);
                let mut source = TextSource::new(&text);
                for goal in std::iter::from_fn(|| next_sentence(&mut source, &SYNTAX)) {
                    history.add(goal);
                }
            }
            Command::Save(file) => {
                let text: String = history.goals.iter().map(|goal| format!("{goal}\n")).collect();
                trilogue_stream::replace::file(file.as_ref(), &bytes_of(&text))?;
            }
        }
        Ok(None)
    }
}

fn edited(machine: &mut Machine, goal: &str) -> io::Result<String> {
    let file = tempfile::Builder::new().prefix("goal").suffix(".nl").tempfile()?;
    fs::write(&file, bytes_of(&format!("{goal}\n")))?;
    if !crate::system::process::edit(machine, file.path()) {
        return Err(io::Error::other("the editor failed"));
    }
    Ok(text_of_bytes(&fs::read(&file)?).trim().to_owned())
}
