//! The start of a linked program, which is a copy of the binary that linked it, with a state at its end.

use trilogue_dialect::{Dialect, Dialects};
use trilogue_engine::{Atom, Machine, Options, Outcome, Profile, Scope, Stop, Term};
use trilogue_store::state::START;
use trilogue_store::{Fault, Stored, Terms, executable};
use trilogue_stream::names;

use crate::{ERROR, FAILED, install, report, session};

/// If this process is a linked program, runs it to its end. A program that can link others calls this first, since
/// they are copies of it.
pub fn run_if_linked(dialects: Dialects) {
    if let Some(state) = executable::own_state() {
        run(state, dialects);
    }
}

/// Restores the state, and runs its goal or else the top level. The whole command line is the program's.
fn run(state: Result<Stored, Fault>, dialects: Dialects) -> ! {
    let words: Vec<String> = std::env::args_os().map(names::text).collect();
    let program = words.first().cloned().unwrap_or_default();
    let opened =
        state.and_then(|state| Ok((dialects.find(&state.dialect).ok_or(Fault::Damaged)?, state.terms)));
    let (dialect, terms) = opened.unwrap_or_else(|fault| {
        eprintln!("{}", fault.about(program.as_ref()));
        std::process::exit(ERROR)
    });
    let entry = dialect.tool_chain.entry;
    let first_argument = if entry.name_is_argument { 0 } else { 1 };
    let arguments = words.into_iter().skip(first_argument).collect();
    let has_goal = terms.names.first().is_some_and(|name| name == START);
    session("np", Options { batch: has_goal, program, arguments, ..Options::default() }, |machine| {
        let scope = install(machine, dialect.profile)?;
        match resume(machine, scope, dialect, terms, has_goal) {
            Ok(true) => Ok(()),
            Ok(false) => Err(FAILED),
            Err(stop @ Stop::Halt(_)) => Err(report(machine, stop, scope)),
            Err(stop) => Err(report(machine, stop, scope).min(entry.error_status)),
        }
    })
}

fn resume(machine: &mut Machine, scope: Scope, dialect: &Dialect, terms: Terms, has_goal: bool) -> Outcome {
    let start = if has_goal { terms.decoder().next(machine)? } else { None };
    (dialect.tool_chain.keeper.restore)(machine, scope, terms)?;
    let Some([goal, arguments]) = start.and_then(|start| start.unpack(Atom::new(START))) else {
        return (dialect.profile.hooks.top_level)(machine, scope).map(|()| true);
    };
    let words = machine.list_of(&command_line(dialect.profile));
    machine.unify_terms(arguments, words);
    (dialect.tool_chain.entry.run)(machine, scope, goal)
}

fn command_line(profile: &Profile) -> Vec<Term> {
    let words = std::env::args_os().map(|word| Term::atom(&names::text_in(profile.source.text_model, word)));
    words.collect()
}
