//! Prolog flags.

use trilogue_engine::{Atom, Call, Functor, Machine, Outcome, Problem, Scope, Term, builtins};
use trilogue_syntax::DoubleQuotes;

use crate::arithmetic::{MAX_INTEGER, MIN_INTEGER};
use crate::edition::Edition;

/// What calling an undefined procedure does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
    Break,
}

/// What `read/1` does with text that does not parse.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SyntaxErrors {
    #[default]
    Error,
    /// Reports it and fails.
    Fail,
    /// Only fails.
    Quiet,
    /// Reports it and reads the next term.
    Dec10,
}

impl SyntaxErrors {
    pub const NAMES: &[&str] = &["error", "fail", "quiet", "dec10"];
    pub const ALL: [SyntaxErrors; 4] = [Self::Error, Self::Fail, Self::Quiet, Self::Dec10];
}

/// A flag that a program may set, with its values. The first is the default.
struct Choice {
    name: &'static str,
    values: &'static [&'static str],
}

const CHOICES: [Choice; 8] = [
    Choice { name: "unknown", values: &["error", "fail", "warning", "break"] },
    Choice { name: "syntax_errors", values: SyntaxErrors::NAMES },
    Choice { name: "double_quotes", values: &["codes", "chars", "atom"] },
    Choice { name: "debug", values: &["off", "on"] },
    Choice { name: "char_conversion", values: &["off", "on"] },
    Choice { name: "anonymous_solutions", values: &["false", "true"] },
    Choice { name: "show_delay", values: &["true", "false"] },
    Choice { name: "obp_location", values: &["giac", "gias", "gic", "gis", "no_obp"] },
];

/// The manual's name for `unknown`.
const UNDEFINED_PREDICATE: &str = "undefined_predicate";

#[derive(Default)]
pub struct Flags {
    pub unknown: Unknown,
    pub syntax_errors: SyntaxErrors,
    /// For each of `CHOICES`, the place of its value.
    chosen: [usize; CHOICES.len()],
}

pub fn start(machine: &mut Machine, scope: Scope) {
    let syntax_errors = Edition::of(machine.profile_of(scope)).syntax_errors;
    if let Some(flag) = choice_named("syntax_errors") {
        choose(machine, scope, flag, syntax_errors as usize);
    }
}

/// The flags that a program may set.
pub fn settable() -> impl Iterator<Item = &'static str> {
    CHOICES.iter().map(|choice| choice.name)
}

fn choice_named(name: &str) -> Option<usize> {
    let name = if name == UNDEFINED_PREDICATE { "unknown" } else { name };
    CHOICES.iter().position(|choice| choice.name == name)
}

fn choose(machine: &mut Machine, scope: Scope, flag: usize, value: usize) {
    let flags = machine.state::<Flags>();
    flags.chosen[flag] = value;
    match CHOICES[flag].name {
        "unknown" => flags.unknown = [Unknown::Error, Unknown::Fail, Unknown::Warning, Unknown::Break][value],
        "syntax_errors" => flags.syntax_errors = SyntaxErrors::ALL[value],
        "double_quotes" => {
            machine.dialect_mut(scope).reader.double_quotes =
                [DoubleQuotes::Codes, DoubleQuotes::Chars, DoubleQuotes::Atom][value];
        }
        _ => {}
    }
}

/// Every flag with its value.
fn settings(machine: &mut Machine) -> Vec<[Term; 2]> {
    let chosen = machine.state::<Flags>().chosen;
    let names = CHOICES.iter().map(|choice| choice.name).chain([UNDEFINED_PREDICATE]);
    let choices = names.filter_map(|name| {
        choice_named(name).map(|flag| (name, Term::atom(CHOICES[flag].values[chosen[flag]])))
    });
    let fixed = [
        ("max_integer", Term::small(MAX_INTEGER)),
        ("min_integer", Term::small(MIN_INTEGER)),
        ("max_arity", Term::count(Functor::MAX_ARITY)),
        ("integer_rounding_function", Term::atom("toward_zero")),
        ("windows_system", Term::atom("nowins")),
        ("freeze", Term::TRUE),
        ("address_bits", Term::small(usize::BITS.into())),
        ("heap_word_bytes", Term::count(size_of::<Term>())),
    ];
    choices.chain(fixed).map(|(name, value)| [Term::atom(name), value]).collect()
}

builtins!(
    /// `current_prolog_flag(?Flag, ?Value)`: Flag has this value.
    fn current_prolog_flag(call: &mut Call) -> Outcome {
        call.optional(0, Call::atom)?;
        let settings = settings(call);
        call.unify_each(0, &settings)
    }

    /// `set_prolog_flag(+Flag, +Value)`: Gives Flag this value.
    fn set_prolog_flag(call: &mut Call) -> Outcome {
        let (name, value, scope) = (call.atom(0)?, call.bound(1)?, call.scope());
        let Some(flag) = choice_named(name.name()) else {
            let is_fixed = settings(call).iter().any(|[known, _]| known.as_atom() == Some(name));
            let name = name.into();
            let problem = if is_fixed {
                Problem::Permission("modify", "flag", name)
            } else {
                Problem::Domain("prolog_flag", name)
            };
            return Err(problem.at(0));
        };
        let Some(place) = CHOICES[flag].values.iter().position(|known| value.as_name() == Some(known)) else {
            let culprit = call.compound(Atom::PLUS, &[name.into(), value]);
            return Err(Problem::Domain("flag_value", culprit).at(1));
        };
        choose(call, scope, flag, place);
        Ok(true)
    }
);
