//! A dialect as a value: everything that the engine needs to know about one.

use std::path::Path;

use trilogue_source::SourceRules;
use trilogue_stream::{Direction, StreamId};
use trilogue_syntax::WriteStyle;

use crate::arithmetic::Arithmetic;
use crate::term::NumberOrder;
use crate::{Atom, Builtin, Flag, Machine, Report, Response, Scope, Stop, Term};

/// One dialect. A variant is its parent with a few fields changed.
#[derive(Clone, Copy)]
pub struct Profile {
    /// As `--dialect` spells it.
    pub name: &'static str,
    /// File suffixes that imply the dialect, in lower case and without the dot.
    pub suffixes: &'static [&'static str],

    pub source: SourceRules,
    pub write_style: WriteStyle,

    pub semantics: Semantics,
    pub arithmetic: Arithmetic,
    /// In groups, which a variant can choose among.
    pub flags: &'static [&'static [&'static Flag]],

    /// The module that holds the builtins. No two profiles in one process may share it.
    pub system_module: &'static str,
    /// Builtins written in Rust, beyond [`crate::builtins::KERNEL`]. A later one replaces an earlier one.
    pub builtins: &'static [&'static [Builtin]],
    /// Builtins written in Prolog, in the form that [`Machine::load_system`] takes. They replace earlier
    /// definitions too.
    pub prelude: &'static [Library],
    /// Shared builtins that this dialect lacks. Only its system module sees them.
    pub hidden: &'static [(&'static str, usize)],
    /// Libraries that are loaded when a program asks for them.
    pub libraries: &'static [Library],

    pub hooks: Hooks,
}

/// Prolog text embedded in the binary.
#[derive(Clone, Copy)]
pub struct Library {
    pub name: &'static str,
    pub text: &'static str,
}

/// The choices that change what a program means.
#[derive(Clone, Copy)]
pub struct Semantics {
    /// Whether a logical builtin waits for its arguments where it would otherwise report an error.
    pub builtins_delay: bool,
    pub update_view: UpdateView,
    /// Whether a cut in `call/1`, a variable goal or the condition of `->` cuts the clause around it.
    pub transparent_cut: bool,
    /// Whether `(C -> T)` succeeds when C fails.
    pub missing_else_succeeds: bool,
    /// Whether `call/1` and `assert/1` check every goal of a body before any of it runs.
    pub checks_bodies: bool,
    /// Whether calling a variable or a number fails, rather than being an error.
    pub uncallable_fails: bool,
    /// Whether any list evaluates to its first element, and not only a list of one.
    pub lists_evaluate_to_head: bool,
    /// Whether `bagof/3` heeds a `^` inside a conjunction, a disjunction or a condition, and not only in front.
    pub inner_quantifiers: bool,
    pub wake_order: WakeOrder,
    pub number_order: NumberOrder,
    /// Whether `Module:Goal` gives a goal its module. If not, `:` is the program's to use.
    pub has_module_prefixes: bool,
    /// The largest arity of a term.
    pub max_arity: usize,
}

impl Semantics {
    pub const ISO: Semantics = Semantics {
        builtins_delay: false,
        update_view: UpdateView::Logical,
        transparent_cut: false,
        missing_else_succeeds: false,
        checks_bodies: true,
        uncallable_fails: false,
        lists_evaluate_to_head: false,
        inner_quantifiers: false,
        wake_order: WakeOrder::ByBinding,
        number_order: NumberOrder::FloatsFirst,
        has_module_prefixes: true,
        max_arity: 255,
    };

    /// The name of the binary term that gives a goal its module.
    #[inline]
    pub fn qualifier(&self) -> Atom {
        if self.has_module_prefixes { Atom::COLON } else { Atom::IN_MODULE }
    }
}

/// Which changes to a predicate a call sees once it has begun.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum UpdateView {
    /// None.
    Logical,
    /// Erasures, but not additions.
    Erasures,
    /// Both, unless it has already taken the last clause.
    Immediate,
}

/// The order of goals that are woken together.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum WakeOrder {
    /// In the order of the bindings, and oldest first for each.
    ByBinding,
    OldestFirst,
    NewestFirst,
}

/// Where the engine and the tools hand over to the dialect. A scope given to a hook is the dialect's own.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Runs once, after the prelude is loaded, in the module `user`.
    pub start: fn(&mut Machine, Scope) -> Result<(), Stop>,
    /// Decides what an error does.
    pub present: fn(&mut Machine, Report) -> Response,
    /// The term by which a program knows a stream.
    pub stream_term: fn(&mut Machine, StreamId) -> Term,
    /// The stream, open or not, that a term stands for when it is wanted for this direction. An atom that
    /// this does not know is taken as an alias.
    pub stream_of: fn(&mut Machine, Term, Option<Direction>) -> Option<StreamId>,
    /// Loads a file named on the command line, as compiled code.
    pub load_file: fn(&mut Machine, Scope, &Path) -> Result<(), Stop>,
    /// The same for text that is in no file.
    pub load_text: fn(&mut Machine, Scope, crate::load::SourceText) -> Result<(), Stop>,
    /// The goal that a query stands for, after whatever the top level does to one.
    pub goal_of_query: fn(&mut Machine, Scope, &crate::text::ReadTerm) -> Result<Term, Stop>,
    /// Runs the goal of `-g` once, as the top level would, given the term and its named variables.
    pub run_goal: fn(&mut Machine, Scope, &crate::text::ReadTerm) -> crate::Outcome,
    /// Says on standard error that nothing caught this ball.
    pub report_uncaught: fn(&mut Machine, Scope, Term),
    /// Talks to the user until the input ends or the program halts.
    pub top_level: fn(&mut Machine, Scope) -> Result<(), Stop>,
    /// Every predicate of the libraries, as library, name and arity.
    pub library_predicates: fn(&mut Machine, Scope) -> Vec<(String, crate::Functor)>,
}

impl std::fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}
