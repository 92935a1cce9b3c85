//! The start of a linked program, which is this binary with a state at its end.

use trilogue_engine::{Machine, Options, Profile, Scope, Stop, Term};
use trilogue_store::state::START;
use trilogue_store::{Fault, Stored, Terms};
use trilogue_stream::bytes::text_of_os;
use trilogue_syntax::decode::TextModel;

use crate::dialects::{self, Family};
use crate::{ERROR, FAILED, install, report, session};

/// Restores the state, and runs its goal or else the top level. The whole command line is the program's.
pub fn run(state: Result<Stored, Fault>) -> ! {
    let words: Vec<String> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let program = words.first().cloned().unwrap_or_default();
    let opened =
        state.and_then(|state| Ok((dialects::named(&state.dialect).or(Err(Fault::Damaged))?, state.terms)));
    let (profile, terms) = opened.unwrap_or_else(|fault| {
        eprintln!("{}", fault.about(program.as_ref()));
        std::process::exit(ERROR)
    });
    // The name of a packaged ALS program is the first of its arguments.
    let arguments = words.into_iter().skip(usize::from(Family::of(profile) != Family::Als)).collect();
    let has_goal = terms.names.first().is_some_and(|name| name == START);
    session(Options { batch: has_goal, program, arguments, ..Options::default() }, |machine| {
        let scope = install(machine, profile)?;
        match resume(machine, scope, terms, has_goal) {
            Ok(true) => Ok(()),
            Ok(false) => Err(FAILED),
            Err(stop @ Stop::Halt(_)) => Err(report(machine, stop, scope)),
            Err(stop) if Family::of(profile) == Family::Sicstus => {
                Err(report(machine, stop, scope).min(FAILED))
            }
            Err(stop) => Err(report(machine, stop, scope)),
        }
    })
}

fn resume(machine: &mut Machine, scope: Scope, terms: Terms, has_goal: bool) -> Result<bool, Stop> {
    let profile = machine.profile_of(scope);
    let start = if has_goal { terms.decoder().next(machine)? } else { None };
    (Family::of(profile).keeper().restore)(machine, scope, terms)?;
    let Some([goal, arguments]) = start.and_then(|start| start.unpack(trilogue_engine::Atom::new(START)))
    else {
        return (profile.hooks.top_level)(machine, scope).map(|()| true);
    };
    let words = machine.list_of(&command_line(profile));
    machine.unify_terms(arguments, words);
    match Family::of(profile) {
        Family::Nu => trilogue_nu::compiler::run_entry(machine, scope, goal),
        _ => machine.solve(goal, scope),
    }
}

fn command_line(profile: &Profile) -> Vec<Term> {
    let words = std::env::args_os().map(|word| match profile.text_model {
        TextModel::Bytes => Term::atom(&text_of_os(word)),
        TextModel::Utf8OrLatin1 => Term::atom(&word.to_string_lossy()),
    });
    words.collect()
}
