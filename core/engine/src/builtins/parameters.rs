//! What the declaration of a builtin says of each argument: its mode, and its type.

use std::fmt;

use crate::{Form, Machine, ProcedureId, Term};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Parameter {
    pub mode: Mode,
    /// It is empty if the declaration gives none.
    pub name: &'static str,
    pub kind: Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mode {
    /// `+`
    Bound,
    /// `-`
    Result,
    /// `?`
    Either,
    /// `@`: it is only looked at.
    Unchanged,
    /// `:`: it depends on the module.
    InModule,
    /// A digit: a goal that lacks so many arguments.
    Goal(usize),
    /// `^`: a goal that may have quantified variables in front.
    QuantifiedGoal,
}

/// What an argument must be if it is bound, or else what the builtin does with it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Any,
    Atom,
    Integer,
    Number,
    Atomic,
    Compound,
    List,
    Callable,
    /// A goal whose success chooses a branch.
    Condition,
    /// A goal that must fail.
    Negated,
    /// A goal of which all solutions are taken.
    AllSolutions,
    GrammarBody,
    /// A clause that is added.
    Added,
    /// A head whose clauses are all removed.
    Removed,
    /// A clause or a head that is looked up.
    Matched,
    /// Variables that are local to the goal.
    Quantified,
}

impl Type {
    /// The type that a declaration spells so.
    pub fn named(name: &str) -> Option<Type> {
        Some(match name {
            "atom" => Type::Atom,
            "integer" => Type::Integer,
            "number" => Type::Number,
            "atomic" => Type::Atomic,
            "compound" => Type::Compound,
            "list" => Type::List,
            "callable" => Type::Callable,
            "condition" => Type::Condition,
            "negated" => Type::Negated,
            "all_solutions" => Type::AllSolutions,
            "grammar_body" => Type::GrammarBody,
            "added" => Type::Added,
            "removed" => Type::Removed,
            "matched" => Type::Matched,
            "quantified" => Type::Quantified,
            _ => return None,
        })
    }
}

impl Mode {
    const SIGNS: [(&str, Mode); 6] = [
        ("+", Mode::Bound),
        ("-", Mode::Result),
        ("?", Mode::Either),
        ("@", Mode::Unchanged),
        (":", Mode::InModule),
        ("^", Mode::QuantifiedGoal),
    ];

    fn spelled(text: &str) -> Option<Mode> {
        let sign = Mode::SIGNS.iter().find(|(sign, _)| *sign == text);
        sign.map(|(_, mode)| *mode).or_else(|| text.parse().ok().map(Mode::Goal))
    }

    /// How many arguments the argument lacks, if it is a goal.
    pub fn missing_arguments(self) -> Option<usize> {
        match self {
            Mode::Goal(missing) => Some(missing),
            Mode::QuantifiedGoal => Some(0),
            _ => None,
        }
    }

    /// Whether the argument is taken in its caller's module.
    pub fn is_meta(self) -> bool {
        matches!(self, Mode::InModule | Mode::Goal(_) | Mode::QuantifiedGoal)
    }

    /// As it stands in a `meta_predicate` declaration.
    pub fn term(self) -> Term {
        if let Mode::Goal(missing) = self { Term::count(missing) } else { Term::atom(&self.to_string()) }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match Mode::SIGNS.iter().find(|(_, mode)| mode == self) {
            Some((sign, _)) => out.write_str(sign),
            None => write!(out, "{}", self.missing_arguments().unwrap_or_default()),
        }
    }
}

impl Parameter {
    /// One of which nothing is known.
    pub const ANY: Parameter = Parameter { mode: Mode::Either, name: "", kind: Type::Any };

    /// A goal that lacks so many arguments.
    pub const fn goal(missing: usize) -> Parameter {
        Parameter { mode: Mode::Goal(missing), ..Parameter::ANY }
    }

    /// Reads one in the form that Rust declares it: `+Name`, or `+Name:type`.
    pub(super) fn parse(text: &'static str) -> Option<Parameter> {
        let (mode, rest) = text.split_at_checked(1)?;
        let (name, kind) = match rest.split_once(':') {
            Some((name, kind)) => (name, Type::named(kind)?),
            None => (rest, Type::Any),
        };
        Some(Parameter { mode: Mode::spelled(mode)?, name, kind })
    }

    /// Reads one in the form that Prolog declares it: `+`, or `type(+)`.
    pub(crate) fn of_term(term: Term) -> Option<Parameter> {
        let (kind, mode) = match term.parts() {
            Some((name, 1)) => (Type::named(name)?, term.argument(0)),
            _ => (Type::Any, term),
        };
        let mode = match mode.as_integer() {
            Some(missing) => Mode::Goal(missing.try_into().ok()?),
            None => Mode::spelled(mode.as_name()?)?,
        };
        Some(Parameter { mode, name: "", kind })
    }
}

impl fmt::Display for Parameter {
    /// The mode and the name.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.mode, self.name)
    }
}

impl Machine {
    /// The parameters of a builtin, whether it is written in Rust or in Prolog. Any other procedure has none.
    pub fn parameters(&mut self, id: ProcedureId) -> Option<Vec<Parameter>> {
        let procedure = self.procedure(id);
        let (name, arity) = procedure.functor.parts();
        let Some(builtin) = procedure.builtin else {
            let declaration = procedure.declaration.clone()?;
            return self.recall(&declaration).arguments().map(Parameter::of_term).collect();
        };
        if let Some(own) =
            builtin.signatures().find(|signature| (signature.name, signature.arity()) == (name, arity))
        {
            return Some(own.parameters().collect());
        }
        // `call/N` has more arities than its declaration lists.
        (builtin.form == Some(Form::Call)).then(|| {
            let mut parameters = vec![Parameter::ANY; arity];
            parameters[0] = Parameter::goal(arity - 1);
            parameters
        })
    }
}
