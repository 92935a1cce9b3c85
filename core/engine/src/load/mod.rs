//! Loading source text. The engine reads it term by term; what each term means is up to the dialect.

mod system;

use std::io;
use std::path::Path;
use std::rc::Rc;

use trilogue_stream::{Stream, StreamId};
use trilogue_syntax::decode::decode_source;
use trilogue_syntax::{Position, SyntaxError, diagnostic};

use crate::database::Origin;
use crate::text::ReadTerm;
use crate::{Atom, Machine, Problem, Scope, Stop};

/// Source text, decoded.
#[derive(Clone)]
pub struct SourceText {
    /// The file's name, as diagnostics and the origins of clauses give it.
    pub name: Atom,
    pub text: Rc<str>,
}

/// A load that is under way.
#[derive(Clone)]
pub struct Load {
    pub name: Atom,
    /// The whole text, unless the load is reading a stream such as the terminal.
    pub text: Option<Rc<str>>,
    pub stream: StreamId,
    /// Where clauses go. A module declaration changes it.
    pub scope: Scope,
    /// Where the term last read begins.
    pub position: Position,
    /// Whether to stop before the next term.
    pub is_finished: bool,
}

/// What the loader found next.
pub enum Item {
    Term(ReadTerm),
    /// The reader has skipped to the end of the clause.
    SyntaxError(Box<SyntaxError>),
    /// The text is over, and the load is still the current one.
    End,
}

/// How deeply loads may nest, which is also what ends a ring of includes.
const MAX_DEPTH: usize = 100;

impl Machine {
    /// Reads and decodes a source file by the rules of the scope's dialect.
    pub fn read_source(&self, path: &Path, scope: Scope) -> io::Result<SourceText> {
        let model = self.profile_of(scope).text_model;
        let text = decode_source(std::fs::read(path)?, model, self.options.encoding.as_deref());
        let text = text.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error.to_string()))?;
        Ok(SourceText { name: Atom::new(&trilogue_stream::names::text_in(model, path)), text: text.into() })
    }

    /// Reads the source to its end, and gives each item to `handle`, with the load's scope at that point.
    /// The terms of an item last only while it is handled.
    pub fn load(
        &mut self,
        source: SourceText,
        scope: Scope,
        handle: impl FnMut(&mut Machine, Scope, Item) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let stream = self.streams.insert(Stream::from_text(source.text.to_string()));
        let result = self.run_load(Load::new(source.name, Some(source.text), stream, scope), handle);
        // The program may have closed it already.
        let _ = self.streams.close(stream);
        result
    }

    /// The same as [`Machine::load`], from a stream that stays open.
    pub fn load_stream(
        &mut self,
        (name, stream): (Atom, StreamId),
        scope: Scope,
        handle: impl FnMut(&mut Machine, Scope, Item) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.run_load(Load::new(name, None, stream, scope), handle)
    }

    fn run_load(
        &mut self,
        load: Load,
        mut handle: impl FnMut(&mut Machine, Scope, Item) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let depth = self.loads.len();
        if depth == MAX_DEPTH {
            return Err(Problem::Resource("nested_loads").into());
        }
        self.loads.push(load);
        let result = loop {
            let more = self.undoing(|machine| {
                let item = machine.next_item(depth)?;
                let more = !matches!(item, Item::End);
                handle(machine, machine.loads[depth].scope, item).map(|()| more)
            });
            if !matches!(more, Ok(true)) {
                break more.map(drop);
            }
        };
        self.loads.truncate(depth);
        result
    }

    fn next_item(&mut self, depth: usize) -> Result<Item, Stop> {
        let Load { stream, scope, is_finished, .. } = self.loads[depth];
        if is_finished || self.streams.get(stream).is_none() {
            return Ok(Item::End);
        }
        match self.read_term(stream, scope) {
            Ok(Some(read)) if read.term.as_atom() != Some(Atom::END_OF_FILE) => {
                self.loads[depth].position = read.start;
                Ok(Item::Term(read))
            }
            Ok(_) => Ok(Item::End),
            Err(Stop::Error(error)) => match error.problem {
                Problem::Syntax(error, _) => {
                    self.loads[depth].position = error.position;
                    Ok(Item::SyntaxError(error))
                }
                problem => Err(problem.into()),
            },
            Err(stop) => Err(stop),
        }
    }

    /// The loads that are under way, the innermost last.
    pub fn loads(&self) -> &[Load] {
        &self.loads
    }

    pub fn current_load(&mut self) -> Option<&mut Load> {
        self.loads.last_mut()
    }
}

impl Load {
    fn new(name: Atom, text: Option<Rc<str>>, stream: StreamId, scope: Scope) -> Load {
        let position = Position { offset: 0, line: 1, column: 1 };
        Load { name: name.keep(), text, stream, scope, position, is_finished: false }
    }

    /// Where the term last read came from.
    pub fn origin(&self) -> Origin {
        Origin { file: self.name, line: self.position.line }
    }

    /// `file:line:column` of the term last read, or of the last syntax error. A load that is not of text
    /// sets the line to 0, and has only a file.
    pub fn place(&self) -> String {
        match self.position {
            Position { line: 0, .. } => self.name.name().to_owned(),
            Position { line, column, .. } => format!("{}:{line}:{column}", self.name.name()),
        }
    }

    /// The message after that place, with the source line and a caret.
    pub fn diagnostic(&self, message: &str) -> String {
        match &self.text {
            Some(text) => diagnostic::render(self.name.name(), text, self.position, message),
            None => format!("{}: {message}\n", self.place()),
        }
    }
}
