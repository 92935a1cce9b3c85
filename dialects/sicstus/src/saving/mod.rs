//! Saved states and object files. `docs/formats.md` lists their entries.

mod moving;
mod objects;
mod states;

use std::path::Path;

use rustc_hash::FxHashSet;
use trilogue_engine::database::{ClauseRef, End};
use trilogue_engine::{Atom, Call, Functor, Machine, Outcome, ProcedureId, Scope, Stop, Term, builtins};
use trilogue_store::state::Entry;
use trilogue_store::{Encoder, Fault, Kind, Stored, Terms};
use trilogue_stream::names;

use crate::database::properties;
use crate::load::bodies::{self, LOOP_PREFIX};
use crate::load::declarations;
use crate::load::journal::Journal;
pub use states::{KEEPER, restore_file, restore_terms};

/// What makes a saved state a command. It names no path, so that the state can go to another machine.
const SCRIPT: &str = r#"#!/bin/sh
for prolog in np-sicstus sicstus-4.8.0 sicstus; do command -v $prolog >/dev/null && break; done
exec $prolog -r "$0" -- "$@"
"#;

/// Adds the entries that both kinds of file have.
struct Saver<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    encoder: &'a mut Encoder,
    /// The predicates for loops that have been saved.
    loops: FxHashSet<Functor>,
}

impl<'a> Saver<'a> {
    fn new(machine: &'a mut Machine, scope: Scope, encoder: &'a mut Encoder) -> Saver<'a> {
        Saver { machine, scope, encoder, loops: FxHashSet::default() }
    }

    fn entry(&mut self, name: &str, arguments: &[Term]) {
        self.encoder.entry(self.machine, name, arguments);
    }

    fn definition(&mut self, id: ProcedureId) -> Result<(), Stop> {
        self.encoder.procedure(self.machine, id);
        let module = self.machine.procedure(id).scope.module;
        let functor = self.machine.procedure(id).functor;
        for property in properties::declared(self.machine, id) {
            let arguments =
                [self.machine.module(module).name.into(), self.machine.indicator(functor), property];
            self.entry("property", &arguments);
        }
        self.clauses(id, self.machine.clauses(id))
    }

    /// Adds clauses, unless their procedure is volatile, and the loops that they call.
    fn clauses(&mut self, id: ProcedureId, mut clauses: Vec<ClauseRef>) -> Result<(), Stop> {
        if properties::declared(self.machine, id).contains(&Term::atom("volatile")) {
            return Ok(());
        }
        self.encoder.clauses(self.machine, &clauses)?;
        clauses.retain(|clause| clause.is_rule());
        while let Some(clause) = clauses.pop() {
            for functor in self.machine.undoing(|machine| Ok(loops_in(machine.clause_terms(clause).1)))? {
                let id =
                    self.machine.system_procedure(self.scope, functor).filter(|_| self.loops.insert(functor));
                for clause in id.map(|id| self.machine.clauses(id)).unwrap_or_default() {
                    let (head, body) = self.machine.clause_terms(clause);
                    self.entry("loop", &[head, self.machine.module(clause.scope().module).name.into(), body]);
                    clauses.push(clause);
                }
            }
        }
        Ok(())
    }

    /// Has a library loaded, which a later release may have written otherwise.
    fn library(&mut self, file: Atom) {
        let options = [("if", Term::atom("changed")), ("imports", Term::NIL)];
        let options = options.map(|(name, value)| self.machine.structure(name, &[value]));
        let arguments = [file.into(), self.machine.list_of(&options)];
        self.encoder.goal(self.machine, self.scope, "load_files", &arguments);
    }
}

fn loops_in(body: Term) -> Vec<Functor> {
    let functors = body.subterms().filter_map(Term::functor);
    functors.filter(|functor| functor.name_text().starts_with(LOOP_PREFIX)).collect()
}

/// The entries of a file.
pub fn read(machine: &Machine, scope: Scope, file: Atom, kind: Kind) -> Result<Terms, Stop> {
    let path = &names::path(file.name());
    let dialect = machine.profile_of(scope).name;
    Stored::read(path).and_then(|stored| stored.open(kind, dialect)).map_err(|fault| fault.at(path))
}

/// Renames the predicates for loops, which were numbered by the process that saved them.
pub fn with_fresh_loops(machine: &mut Machine, mut terms: Terms) -> Terms {
    for name in terms.names.iter_mut().filter(|name| name.starts_with(LOOP_PREFIX)) {
        *name = bodies::fresh_loop_name(machine);
    }
    terms
}

/// Does what an entry says that both kinds of file may have.
pub fn obey(machine: &mut Machine, scope: Scope, entry: Entry) -> Result<(), Stop> {
    match entry.kind() {
        ("property", 3) => {
            let scope = entry.scope(0, machine, scope)?;
            let functor = entry.functor(1)?;
            let property = entry.term(2);
            let id = machine.declare(scope, functor);
            let head = property.unpack(Atom::new("block")).map(|[head]| head);
            if head.is_some_and(|head| head.functor() != Some(functor)) {
                return Err(Fault::Damaged.into());
            }
            properties::add(machine, id, property);
            if head.is_some() {
                declarations::obey_blocks(machine, id);
            }
            Ok(())
        }
        ("loop", 3) => {
            let id =
                machine.define(machine.system_scope(scope), entry.term(0).functor().ok_or(Fault::Damaged)?);
            let scope = entry.scope(1, machine, scope)?;
            machine.add_clause(id, (entry.term(0), entry.term(2)), scope, End::Back, None).map(drop)
        }
        _ => entry.obey(machine, scope),
    }
}

fn write(machine: &Machine, scope: Scope, kind: Kind, encoder: Encoder, file: &str) -> Outcome {
    let stored = Stored { kind, dialect: machine.profile_of(scope).name.to_owned(), terms: encoder.finish() };
    let path = names::path(file);
    let written = match kind {
        Kind::State => stored.write_behind_script(SCRIPT, &path),
        Kind::Object => stored.write(&path),
    };
    written.map_err(|fault| fault.at(&path))?;
    Ok(true)
}

builtins!(
    /// `'$save_program'(+File, +Goal)`: Writes a saved state. Goal has a module prefix.
    fn save_program(call: &mut Call) -> Outcome {
        let file = call.name(0)?;
        let goal = call.term(1);
        let scope = call.scope();
        let mut encoder = Encoder::default();
        moving::note_directory(call, &mut encoder, file);
        (KEEPER.save)(call, scope, &mut encoder)?;
        encoder.entry(call, "startup", &[goal]);
        write(call, scope, Kind::State, encoder, file)
    }

    /// `'$restore'(+File)`: Replaces the program by a saved state, and runs its goals.
    fn restore(call: &mut Call) -> Outcome {
        let file = call.atom(0)?;
        let scope = call.scope();
        restore_file(call, scope, file)
    }

    /// `'$save_object'(+Kind, +Parts, +File)`: Writes an object file of some `files`, `modules` or `predicates`.
    fn save_object(call: &mut Call) -> Outcome {
        let kind = call.name(0)?;
        let parts = call.list(1)?;
        let file = call.atom(2)?;
        let scope = call.scope();
        let mut encoder = Encoder::default();
        objects::save(&mut Saver::new(call, scope, &mut encoder), kind, &parts, file)?;
        write(call, scope, Kind::Object, encoder, file.name())
    }

    /// `'$is_journaled'(+File)`: The source file has been loaded, and can be saved.
    fn is_journaled(call: &mut Call) -> Outcome {
        let file = call.atom(0)?;
        Ok(call.state::<Journal>().files.contains_key(&file))
    }

    /// `'$supersedes'(+Object, +Source)`: The object file is one of ours, and is no older than the source.
    fn supersedes(call: &mut Call) -> Outcome {
        let [object, source] = &[call.name(0)?, call.name(1)?].map(names::path);
        let time = |path: &Path| path.metadata().and_then(|facts| facts.modified()).ok();
        Ok(trilogue_store::is_stored(object) && time(object) >= time(source))
    }
);
