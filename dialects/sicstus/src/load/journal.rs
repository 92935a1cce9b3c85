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
        let goal = machine.record(goal);
        note(machine, Event::Directive(scope.module, goal));
    }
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
