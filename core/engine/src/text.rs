//! Terms as text: reading them through the parser, and writing them through the writer.

use trilogue_stream::StreamId;
use trilogue_syntax::{
    DoubleQuotes, Node, Position, ReadOptions, Source, SyntaxError, TermView, TextSource, Tree, View,
    WriteOptions,
};

use crate::{Atom, Machine, Number, Problem, Scope, Shape, Stop, Term};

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
        if id == StreamId::INPUT {
            self.offer_completions(scope);
        }
        let mut reader = std::mem::take(&mut self.reader);
        let dialect = &self.dialects[scope.dialect.0 as usize];
        let quotes = dialect.double_quotes;
        let Some(stream) = self.streams.get_mut(id) else {
            return Err(Problem::Existence("stream", Term::small(id.number() as i64)).into());
        };
        let tree = reader.read(stream, &ReadOptions { end_optional, ..dialect.read_options() });
        if let Ok(None) = tree {
            stream.pass_end();
        }
        let read = match (stream.take_error(), tree) {
            (Some(error), _) => Err(Problem::System(error.to_string()).into()),
            (None, Ok(tree)) => Ok(tree.inspect(|tree| see(self, tree)).map(|tree| self.build(tree, quotes))),
            (None, Err(error)) => Err(Problem::Syntax(Box::new(error), Some(id)).into()),
        };
        self.reader = reader;
        read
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
        let quotes = dialect.double_quotes;
        let tree = reader.read(source, &ReadOptions { end_optional, ..dialect.read_options() });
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

    /// The term as the scope's dialect writes it.
    pub fn term_text(&self, term: Term, options: &WriteOptions, scope: Scope) -> String {
        let mut text = String::new();
        self.write_text(term, options, &[], scope, &mut text);
        text
    }

    /// Appends the term to `text`. Each of `names` is a variable and the name to write for it.
    pub fn write_text(
        &self,
        term: Term,
        options: &WriteOptions,
        names: &[(Term, Atom)],
        scope: Scope,
        text: &mut String,
    ) {
        let dialect = self.dialect(scope);
        let mut view = HeapView { origin: self.memory.heap.start() as u64, names, portray: None };
        let style = &dialect.profile.write_style;
        trilogue_syntax::write_term(
            &mut view,
            term,
            options,
            style,
            &dialect.syntax,
            &dialect.operators,
            text,
        );
    }

    /// The same as [`Machine::write_text`], offering each subterm to `portray` if the options ask for that.
    /// It is given the text so far, which it must send to the stream and clear before it prints anything.
    pub fn write_portrayed(
        &mut self,
        (term, options, names): (Term, &WriteOptions, &[(Term, Atom)]),
        scope: Scope,
        text: &mut String,
        mut portray: impl FnMut(&mut Machine, Term, &mut String) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let dialect = self.dialect(scope);
        let (style, syntax, operators) =
            (dialect.profile.write_style, dialect.syntax, dialect.operators.clone());
        let origin = self.memory.heap.start() as u64;
        let mut stopped = None;
        let mut hook = |term: Term, pending: &mut String| {
            stopped.is_some()
                || portray(self, term, pending).map_err(|stop| stopped = Some(stop)).unwrap_or(true)
        };
        let mut view = HeapView { origin, names, portray: Some(&mut hook) };
        trilogue_syntax::write_term(&mut view, term, options, &style, &syntax, &operators, text);
        stopped.map_or(Ok(()), Err)
    }
}

type Portray<'a> = &'a mut dyn FnMut(Term, &mut String) -> bool;

/// The heap as the writer sees it.
struct HeapView<'a> {
    origin: u64,
    names: &'a [(Term, Atom)],
    portray: Option<Portray<'a>>,
}

impl TermView for HeapView<'_> {
    type Term = Term;

    fn view(&self, term: Term) -> View<'_> {
        match term.shape() {
            Shape::Variable => View::Variable((term.identity() - self.origin) / size_of::<Term>() as u64),
            Shape::Atom(atom) => View::Atom(atom.name()),
            Shape::Integer(value) => View::Integer(value),
            Shape::Float(value) => View::Float(value),
            Shape::BigInteger => {
                View::BigInteger(term.as_number().as_ref().and_then(Number::to_big).unwrap_or_default())
            }
            Shape::Compound(functor) => View::Compound(functor.name().name(), functor.arity()),
        }
    }

    fn argument(&self, term: Term, index: usize) -> Term {
        term.argument(index)
    }

    fn identity(&self, term: Term) -> u64 {
        term.identity()
    }

    fn variable_name(&self, term: Term) -> Option<&str> {
        self.names
            .iter()
            .find(|(variable, _)| variable.resolve() == term.resolve())
            .map(|(_, name)| name.name())
    }

    fn portray(&mut self, term: Term, pending: &mut String) -> bool {
        self.portray.as_mut().is_some_and(|portray| portray(term.resolve(), pending))
    }
}
