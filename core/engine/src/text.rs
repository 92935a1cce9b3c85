//! Reading terms through the parser.

use trilogue_source::Reading;
use trilogue_stream::{StreamError, StreamId};
use trilogue_syntax::{
    DoubleQuotes, Node, Position, ReadOptions, Reader, Source, SyntaxError, TextSource, Tree,
};

use crate::{Atom, Machine, Problem, Scope, Stop, Term};

/// A term as it was read.
#[derive(Clone, Debug)]
pub struct ReadTerm {
    pub term: Term,
    /// In order of first occurrence. Each `_` is one of its own.
    pub variables: Vec<ReadVariable>,
    pub start: Position,
}

#[derive(Clone, Copy, Debug)]
pub struct ReadVariable {
    pub name: Atom,
    pub term: Term,
    pub occurrences: u32,
}

impl ReadTerm {
    /// The variables other than `_`.
    pub fn named_variables(&self) -> impl DoubleEndedIterator<Item = &ReadVariable> {
        self.variables.iter().filter(|variable| variable.name.name() != "_")
    }
}

impl Machine {
    /// Reads the next clause from a stream that is open for text input: `None` at its end.
    /// A builtin calls the stream's `begin_read` first.
    pub fn read_term(&mut self, id: StreamId, scope: Scope) -> Result<Option<ReadTerm>, Stop> {
        self.read_term_seeing(id, scope, |_, _| {})
    }

    /// The same as [`Machine::read_term`], which also shows the term's syntax tree to `see`.
    pub fn read_term_seeing(
        &mut self,
        id: StreamId,
        scope: Scope,
        see: impl FnOnce(&mut Machine, &Tree),
    ) -> Result<Option<ReadTerm>, Stop> {
        self.read_stream(id, scope, false, see)
    }

    /// The same as [`Machine::read_term`]. If `end_optional`, the end of the stream will do for a full stop.
    pub fn read_term_ending(
        &mut self,
        id: StreamId,
        scope: Scope,
        end_optional: bool,
    ) -> Result<Option<ReadTerm>, Stop> {
        self.read_stream(id, scope, end_optional, |_, _| {})
    }

    fn read_stream(
        &mut self,
        id: StreamId,
        scope: Scope,
        end_optional: bool,
        see: impl FnOnce(&mut Machine, &Tree),
    ) -> Result<Option<ReadTerm>, Stop> {
        let mut reader = std::mem::take(&mut self.reader);
        let read = self.read_tree(&mut reader, id, scope, end_optional).and_then(|reading| match reading {
            Ok(true) => {
                see(self, reader.tree());
                Ok(Some(self.build(reader.tree(), self.dialect(scope).reader.double_quotes)))
            }
            Ok(false) => Ok(None),
            Err(error) => Err(Problem::Syntax(Box::new(error), Some(id)).into()),
        });
        self.reader = reader;
        read
    }

    /// Has `reader` read the next clause of a stream.
    pub(crate) fn read_tree(
        &mut self,
        reader: &mut Reader,
        id: StreamId,
        scope: Scope,
        end_optional: bool,
    ) -> Result<Reading, Stop> {
        if id == StreamId::INPUT {
            self.offer_completions(scope);
        }
        loop {
            let options = self.dialects[scope.dialect.0 as usize].reader.options();
            let Some(stream) = self.streams.get_mut(id) else {
                return Err(Problem::Existence("stream", Term::small(id.number() as i64)).into());
            };
            let outcome = stream.attempt(|stream| {
                let reading =
                    reader.read(stream, &ReadOptions { end_optional, ..options }).map(|tree| tree.is_some());
                stream.take_error().map_or(Ok(reading), Err)
            });
            match outcome {
                Err(error) if error.is_interruption() => self.handle_signals(scope)?,
                Err(error) => {
                    if !matches!(error, StreamError::BadEncoding { .. }) {
                        stream.pass_end();
                    }
                    return Err(Problem::System(error.to_string()).into());
                }
                Ok(reading) => {
                    if let Ok(false) = reading {
                        stream.pass_end();
                    }
                    return Ok(reading);
                }
            }
        }
    }

    /// Reads the first term of a text, which needs no full stop: `None` if there is none.
    pub fn parse_term(&mut self, text: &str, scope: Scope) -> Result<Option<ReadTerm>, SyntaxError> {
        self.read_from(&mut TextSource::new(text), scope, true)
    }

    /// Reads the next term from any source of characters.
    pub fn read_from(
        &mut self,
        source: &mut impl Source,
        scope: Scope,
        end_optional: bool,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        let mut reader = std::mem::take(&mut self.reader);
        let dialect = self.dialect(scope);
        let quotes = dialect.reader.double_quotes;
        let tree = reader.read(source, &ReadOptions { end_optional, ..dialect.reader.options() });
        let read = tree.map(|tree| tree.map(|tree| self.build(tree, quotes)));
        self.reader = reader;
        read
    }

    /// Makes a syntax tree into a term.
    pub fn build(&mut self, tree: &Tree, quotes: DoubleQuotes) -> ReadTerm {
        let variables: Vec<ReadVariable> = (tree.variables().iter().enumerate())
            .map(|(index, variable)| ReadVariable {
                name: Atom::transient(tree.variable_name(index)),
                term: self.variable(),
                occurrences: variable.occurrences,
            })
            .collect();
        let mut built = std::mem::take(&mut self.block);
        built.clear();
        built.resize(tree.node_count(), Term::NIL);
        for id in tree.ids() {
            built[id.index()] = match tree.node(id) {
                Node::Variable(index) => variables[index].term,
                Node::Atom(name) => Atom::transient(name).into(),
                Node::Integer(value) => self.integer_term(value),
                Node::BigInteger(value) => self.number_term(&value.clone().into()),
                Node::Float(value) => self.float_term(value),
                Node::DoubleQuoted(text) => match quotes {
                    DoubleQuotes::Codes => self.code_list(text),
                    DoubleQuotes::Chars => self.char_list(text),
                    DoubleQuotes::Atom => Atom::transient(text).into(),
                },
                Node::BackQuoted(text) => self.code_list(text),
                Node::Compound(name, arguments) => {
                    for argument in arguments {
                        built.push(built[argument.index()]);
                    }
                    let term = self.compound(Atom::transient(name), &built[tree.node_count()..]);
                    built.truncate(tree.node_count());
                    term
                }
                Node::List(elements, tail) => {
                    let tail = tail.map_or(Term::NIL, |tail| built[tail.index()]);
                    self.list_onto(elements.iter().map(|element| built[element.index()]), tail)
                }
            };
        }
        let term = built[tree.root().index()];
        self.block = built;
        ReadTerm { term, variables, start: tree.span(tree.root()).start }
    }
}
