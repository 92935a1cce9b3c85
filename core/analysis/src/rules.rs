//! What a dialect tells the analysis, beyond its profile.

use crate::{Indicator, Term};

/// How a dialect loads a program.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The suffixes that are tried, in order, after the name of a source file.
    pub suffixes: &'static [&'static str],
    pub modules: Modules,
    /// The goals that mean something while a file is read, by name and arity.
    pub directives: &'static [(&'static str, usize, Directive)],
    /// The directives that need no `:-` before them.
    pub bare_directives: &'static [(&'static str, usize)],
    /// Whether lines such as `#if` and `#endif` choose text.
    pub has_preprocessor: bool,
    /// Builtins whose declarations say too little of their arguments, each with a mode for every argument:
    /// a digit for a goal that lacks so many arguments, `n` for a negated goal, `c` for a condition, `a` for a
    /// goal of which all solutions are taken, `g` for a grammar body, `+` for a clause that is added, `-` for one
    /// that is removed, `r` for a head that is read, `q` for quantified variables, and `?` for anything else.
    pub modes: &'static [(&'static str, &'static str)],
    /// The goals that need no braces in a grammar rule, by arity and names.
    pub grammar_tests: &'static [(usize, &'static [&'static str])],
    /// The names of the predicates that the system calls if a program defines them.
    pub hooks: &'static [&'static str],
    /// The names of the hooks that rewrite a program as it is read.
    pub expanders: &'static [&'static str],
    /// The predicates that a goal defines and exports when it runs.
    pub generated: fn(Term) -> Vec<Indicator>,
    /// The name of the embedded library that a program means by a name, where the two differ.
    pub library_named: fn(&str) -> String,
    /// Whether a library is loaded by the first call of one of its predicates.
    pub loads_libraries_itself: bool,
    /// Whether a program is refused clauses for this builtin.
    pub protects: fn(Indicator) -> bool,
    /// Whether `assert/1` is meant only for predicates that are declared dynamic.
    pub demands_dynamic: bool,
    /// Where a program starts, if the dialect has such a convention.
    pub entry: Option<Indicator>,
    /// The names of the builtins that have no logical reading.
    pub non_logical: &'static [&'static str],
    /// The builtins whose last two arguments are a format with `~` directives and its arguments.
    pub formatters: &'static [(&'static str, usize)],
    /// The checks that are on for this dialect, besides those that are on for all.
    pub checks: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modules {
    None,
    /// A declaration makes its file a module, and loading that imports from it.
    Files,
    /// Modules are opened and closed within a file, and see what the modules that they use export.
    Sections,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Directive {
    /// Names the file's module and its exports.
    Module,
    OpenModule,
    CloseModule,
    Export,
    Use,
    /// Loads files, and imports what a second argument lists or else everything.
    Load,
    Include,
    Library,
    Operator,
    Dynamic,
    /// Lets clauses stand apart.
    Scattered,
    /// Says that clauses or callers may be elsewhere.
    Shared,
    MetaPredicate,
    Pure,
    /// Brings in predicates that the analysis cannot see.
    Opaque,
    /// A declaration that calls nothing.
    Inert,
    If,
    ElseIf,
    Else,
    EndIf,
}

impl Rules {
    /// The directive that a goal is.
    pub fn directive(&self, goal: Term) -> Option<Directive> {
        let parts = goal.parts()?;
        self.directives.iter().find(|known| (known.0, known.1) == parts).map(|known| known.2)
    }
}

/// The modes of [`Rules::modes`] that hold wherever the builtin exists.
pub(crate) const STANDARD_MODES: &[(&str, &str)] = &[
    (",", "00"),
    (";", "00"),
    ("|", "00"),
    ("->", "c0"),
    ("\\+", "n"),
    ("not", "n"),
    ("once", "0"),
    ("^", "?0"),
    ("findall", "?a?"),
    ("bagof", "?a?"),
    ("setof", "?a?"),
    ("phrase", "g?"),
    ("phrase", "g??"),
    ("assert", "+"),
    ("asserta", "+"),
    ("assertz", "+"),
    ("assert", "+?"),
    ("asserta", "+?"),
    ("assertz", "+?"),
    ("retract", "r"),
    ("retractall", "-"),
    ("clause", "r?"),
    ("clause", "r??"),
];
