//! The one structured error that builtins report, and the other ways in which a goal can stop.

use trilogue_syntax::SyntaxError;

use crate::{Atom, Machine, Scope, Term};

/// How a builtin or a goal ended: success, failure, or something else.
pub type Outcome = Result<bool, Stop>;

/// An end that is neither success nor failure.
#[derive(Debug)]
pub enum Stop {
    /// A fault that the profile has yet to present.
    Error(Box<Error>),
    /// An exception on its way to `catch/3`.
    Throw(Term),
    /// Back to the top level, past every `catch/3`.
    Abort,
    /// The end of the process, with its status.
    Halt(i32),
}

/// What is wrong, and with which argument of the goal.
#[derive(Debug)]
pub struct Error {
    pub problem: Problem,
    /// Counted from 0.
    pub argument: Option<usize>,
}

/// The kinds of fault. The words in them are those of the ISO error terms.
#[derive(Debug)]
pub enum Problem {
    /// Too little is known. Binding any of these variables may help, so a logical builtin can wait for them.
    Instantiation(Vec<Term>),
    /// A variable was expected.
    Uninstantiation(Term),
    /// The expected type, and the culprit.
    Type(&'static str, Term),
    /// The expected domain, and the culprit.
    Domain(&'static str, Term),
    /// The kind of object, and the culprit.
    Existence(&'static str, Term),
    /// The action, the kind of object, and the culprit.
    Permission(&'static str, &'static str, Term),
    /// The limit that was passed.
    Representation(&'static str),
    /// `zero_divisor`, `undefined` or `float_overflow`, and the operation.
    Evaluation(&'static str, Term),
    /// What ran out: `memory`, for one.
    Resource(&'static str),
    /// Text that does not read, and the stream that it came from, if any.
    Syntax(Box<SyntaxError>, Option<trilogue_stream::StreamId>),
    /// What the operating system said.
    System(String),
    /// The goal of the report has no definition.
    UnknownProcedure,
    /// The handler of a signal has failed, so the builtin that it interrupted fails. No profile is given this.
    Abandoned,
}

impl From<Problem> for Stop {
    #[cold]
    fn from(problem: Problem) -> Stop {
        Stop::Error(Box::new(Error { problem, argument: None }))
    }
}

impl Problem {
    /// The instantiation error for one unbound variable.
    pub fn unbound(variable: Term) -> Problem {
        Problem::Instantiation(vec![variable])
    }

    /// An instantiation error if the culprit is unbound, and otherwise a type error.
    #[cold]
    pub fn expected(kind: &'static str, culprit: Term) -> Problem {
        if culprit.is_variable() {
            Problem::unbound(culprit)
        } else {
            Problem::Type(kind, culprit.dereference())
        }
    }

    /// Blames the argument at this index, counted from 0.
    #[cold]
    pub fn at(self, argument: usize) -> Stop {
        Stop::Error(Box::new(Error { problem: self, argument: Some(argument) }))
    }

    /// Reads an ISO formal term such as `type_error(atom, 1)`.
    pub fn from_formal(formal: Term) -> Option<Problem> {
        let word = |index: usize| formal.argument(index).as_atom().map(|atom| atom.lasting_name());
        Some(match formal.parts()? {
            ("instantiation_error", 0) => Problem::Instantiation(Vec::new()),
            ("uninstantiation_error", 1) => Problem::Uninstantiation(formal.argument(0)),
            ("type_error", 2) => Problem::Type(word(0)?, formal.argument(1)),
            ("domain_error", 2) => Problem::Domain(word(0)?, formal.argument(1)),
            ("existence_error", 2) => Problem::Existence(word(0)?, formal.argument(1)),
            ("permission_error", 3) => Problem::Permission(word(0)?, word(1)?, formal.argument(2)),
            ("representation_error", 1) => Problem::Representation(word(0)?),
            ("evaluation_error", 1) => Problem::Evaluation(word(0)?, Term::NIL),
            ("resource_error", 1) => Problem::Resource(word(0)?),
            ("system_error", 1) => Problem::System(word(0)?.to_owned()),
            _ => return None,
        })
    }
}

impl Stop {
    /// Blames this argument for an error that blames none yet.
    #[must_use]
    pub fn at(mut self, argument: usize) -> Stop {
        if let Stop::Error(error) = &mut self {
            error.argument.get_or_insert(argument);
        }
        self
    }
}

/// An error with the goal that met it, as the profile is given it.
#[derive(Debug)]
pub struct Report {
    pub problem: Problem,
    /// Counted from 0.
    pub argument: Option<usize>,
    pub goal: Term,
    /// Where the goal was called.
    pub scope: Scope,
}

impl Report {
    /// The ISO formal term, such as `type_error(atom, 1)`.
    pub fn formal(&self, machine: &mut Machine) -> Term {
        let word = Term::atom;
        let (name, arguments): (&str, Vec<Term>) = match &self.problem {
            Problem::Instantiation(_) => ("instantiation_error", vec![]),
            Problem::Uninstantiation(culprit) => ("uninstantiation_error", vec![*culprit]),
            Problem::Type(kind, culprit) => ("type_error", vec![word(kind), *culprit]),
            Problem::Domain(kind, culprit) => ("domain_error", vec![word(kind), *culprit]),
            Problem::Existence(kind, culprit) => ("existence_error", vec![word(kind), *culprit]),
            Problem::Permission(action, kind, culprit) => {
                ("permission_error", vec![word(action), word(kind), *culprit])
            }
            Problem::Representation(limit) => ("representation_error", vec![word(limit)]),
            Problem::Evaluation(kind, _) => ("evaluation_error", vec![word(kind)]),
            Problem::Resource(resource) => ("resource_error", vec![word(resource)]),
            Problem::Syntax(error, _) => {
                ("syntax_error", vec![Atom::transient(&error.kind.to_string()).into()])
            }
            Problem::System(_) | Problem::Abandoned => ("system_error", vec![]),
            Problem::UnknownProcedure => {
                let culprit = self.goal.functor().map_or(self.goal, |functor| machine.indicator(functor));
                ("existence_error", vec![word("procedure"), culprit])
            }
        };
        machine.structure(name, &arguments)
    }
}

/// What a profile makes of an error.
#[derive(Debug)]
pub enum Response {
    /// Throw a ball, abort or halt.
    Stop(Stop),
    Fail,
    /// Run this in place of the faulty goal: `true`, a handler, or the goal again once it is defined.
    Run(Term, Scope),
}
