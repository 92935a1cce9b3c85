//! What each loaded file did, in order, so that it can be saved.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Machine, ModuleId, ProcedureId, Record, Scope, Term};

use super::{libraries, session};

#[derive(Clone)]
pub enum Event {
    Directive(ModuleId, Record),
    /// The procedure was given clauses by this file, which may be an included one.
    Clauses(ProcedureId, Atom),
}

#[derive(Default)]
pub struct Journal {
    pub files: FxHashMap<Atom, Vec<Event>>,
    /// Each with its file, oldest first. The goals have module prefixes.
    pub initializations: Vec<(Atom, Record)>,
}

/// Forgets any earlier load of the file.
pub(super) fn begin(machine: &mut Machine, source: Atom) {
    let journal = machine.state::<Journal>();
    journal.files.insert(source, Vec::new());
    journal.initializations.retain(|(file, _)| *file != source);
}

fn note(machine: &mut Machine, event: Event) {
    let source = session(machine).source;
    machine.state::<Journal>().files.entry(source).or_default().push(event);
}

pub(super) fn note_directive(machine: &mut Machine, goal: Term, scope: Scope) {
    // An included file's own sentences are noted instead.
    if goal.unpack::<1>(Atom::new("include")).is_none() {
        let goal = without_compile_time_loads(machine, goal, scope);
        let goal = machine.record(goal);
        note(machine, Event::Directive(scope.module, goal));
    }
}

/// The directive as an object file runs it, with `true` for each load that has the option `when(compile_time)`.
fn without_compile_time_loads(machine: &mut Machine, directive: Term, scope: Scope) -> Term {
    let is_compile_time = |option: Term| {
        option.unpack(Atom::new("when")).is_some_and(|[time]| time.as_name() == Some("compile_time"))
    };
    let mut conjuncts = Vec::new();
    let mut rest = directive;
    while let Some([first, others]) = rest.unpack(Atom::COMMA) {
        conjuncts.push(first);
        rest = others;
    }
    conjuncts.push(rest);
    for conjunct in &mut conjuncts {
        let load = machine.strip_module(*conjunct, scope).0.unpack(Atom::new("load_files"));
        if load.is_some_and(|[_, options]| options.elements().any(is_compile_time)) {
            *conjunct = Term::TRUE;
        }
    }
    let last = conjuncts.pop().unwrap_or(Term::TRUE);
    conjuncts.into_iter().rfold(last, |others, first| machine.compound(Atom::COMMA, &[first, others]))
}

pub(super) fn note_clauses(machine: &mut Machine, id: ProcedureId) {
    if let Some(file) = machine.loads().last().map(|load| load.name) {
        note(machine, Event::Clauses(id, file));
    }
}

/// A library is loaded again, not saved, and so runs its own.
pub fn note_initialization(machine: &mut Machine, source: Atom, goal: Term) {
    if !libraries::is_embedded(source) {
        let goal = machine.record(goal);
        machine.state::<Journal>().initializations.push((source, goal));
    }
}
