//! The flags of `prologFlag/2,3`.

use trilogue_engine::{Call, Flag, Functor, Outcome, Term, builtins};

use crate::debugger::{self, Mode};
use crate::syntax::CHARACTER_ESCAPES;

pub static FILE_ERRORS: Flag = Flag::off("fileErrors").saved();
pub static REDEFINITION_WARNING: Flag = Flag::on("redefinitionWarning").saved();
/// Whether `$VAR(N)` is written as a variable.
pub static VARS: Flag = Flag::on("vars").saved();
/// The depth at which the debugger takes over: none if this is 0.
static MAX_DEPTH: Flag = Flag::terms("maxDepth", is_count, |_| Term::small(0)).saved();

pub static FLAGS: &[&Flag] = &[
    &Flag::of_reader(&CHARACTER_ESCAPES).saved(),
    &Flag::delegated(
        "debugging",
        |machine, _| Some(Term::atom(debugger::mode(machine).name())),
        set_debugging,
    ),
    &FILE_ERRORS,
    // A directory of libraries to search before those that are built in.
    &Flag::terms("libdirectory", Term::is_atom, |_| Term::atom("/usr/local/lib/nuprolog")).saved(),
    &Flag::off("optimizeQuery").saved(),
    &REDEFINITION_WARNING,
    &VARS,
    // How deeply the debugger shows a goal: all of it if this is 0.
    &Flag::terms("printDepth", is_count, |_| Term::small(10)).saved(),
    &MAX_DEPTH,
    &Flag::fixed("maxArity", |_, _| Some(Term::count(Functor::MAX_ARITY))),
    &Flag::fixed("machine", |_, _| Some(Term::atom(std::env::consts::ARCH))),
    &Flag::fixed("version", |_, _| Some(Term::small(VERSION))),
];

/// The release whose behaviour this follows: 1.6.9.
const VERSION: i64 = 10609;

fn is_count(term: Term) -> bool {
    term.as_integer().is_some_and(|count| count >= 0)
}

fn set_debugging(call: &mut Call, index: usize) -> Outcome {
    let Some(mode) = call.term(index).as_name().and_then(Mode::named) else { return Ok(false) };
    let scope = call.scope();
    debugger::set_mode(call, scope, mode).map(|()| true)
}

builtins!(
    /// `prologFlag(?Flag, ?Value)`: The flag has this value.
    fn flag(call: &mut Call) -> Outcome {
        call.unify_each_flag()
    }

    /// `prologFlag(+Flag, ?Old, +New)`: Changes the flag from Old to New.
    fn change_flag(call: &mut Call) -> Outcome {
        let scope = call.scope();
        let Some(flag) = call.flag_named(scope, call.name(0)?) else { return Ok(false) };
        let Some(old) = flag.value(call, scope) else { return Ok(false) };
        // Programs set a flag with an unbound Old, whatever its value is; that is no request for no change.
        let is_no_change = call.term(1).is_identical(call.term(2));
        Ok(!is_no_change && call.unify(1, old)? && flag.try_set(call, 2)?)
    }

    /// `fileErrors`, `noFileErrors`: Whether a file that cannot be opened aborts the goal, or just fails.
    fn file_errors(call: &mut Call) -> Outcome {
        let word = if call.functor().name_text() == "fileErrors" { "on" } else { "off" };
        let scope = call.scope();
        FILE_ERRORS.choose(call, scope, word);
        Ok(true)
    }

    /// `maxDepth(+Depth)`: While tracing, the debugger stops at any call deeper than this. 0 is no limit.
    fn max_depth(call: &mut Call) -> Outcome {
        call.count(0)?;
        MAX_DEPTH.try_set(call, 0)
    }
);
