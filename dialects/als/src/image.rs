//! Images: stand-alone programs that start with the clauses, modules, flags and global variables of this one.

use trilogue_engine::{Call, Machine, ModuleId, Outcome, Problem, Record, Scope, Stop, Term, builtins};
use trilogue_store::state::{self, Entry, Keeper, START};
use trilogue_store::{Encoder, Terms, executable};

use crate::load::replacement::Files;
use crate::modules::Modules;
use crate::system::path_of;
use crate::text::GeneratedSymbols;
use crate::{globals, library, text};

pub const KEEPER: Keeper = Keeper { save, restore };

/// The goals that this image started with, which one made from it keeps.
#[derive(Default, Clone)]
struct Goals {
    start: Option<Record>,
    initializations: Vec<Record>,
}

fn save(machine: &mut Machine, scope: Scope, encoder: &mut Encoder) -> Result<(), Stop> {
    for name in library::loaded(machine, scope) {
        encoder.entry(machine, "library", &[Term::atom(name)]);
    }
    encoder.operators(machine, scope);
    encoder.flags(machine, scope);
    let system = machine.dialect(scope).system;
    for module in machine.modules().filter(|module| *module != system) {
        encoder.interface(machine, module);
        if machine.state::<Modules>().declared.contains(&module) {
            encoder.entry(machine, "declared", &[machine.module(module).name.into()]);
        }
    }
    for id in state::program(machine, scope)? {
        encoder.definition(machine, id)?;
    }
    // A program may also add to the system's module, and the libraries keep their facts there.
    for id in machine.procedures_of(system) {
        let functor = machine.procedure(id).functor;
        if machine.procedure(id).is_dynamic
            || machine.clauses(id).iter().any(|clause| clause.origin().is_some())
        {
            encoder.definition(machine, id)?;
            if machine.module(system).is_exported(functor) {
                let arguments = [machine.module(system).name.into(), machine.indicator(functor)];
                encoder.entry(machine, "export", &arguments);
            }
        }
    }
    for file in machine.state::<Files>().0.keys().copied().collect::<Vec<_>>() {
        encoder.entry(machine, "file", &[file.into()]);
    }
    let symbols = Term::count(machine.state::<GeneratedSymbols>().0);
    encoder.entry(machine, "symbols", &[symbols]);
    for value in globals::values(machine) {
        encoder.entry(machine, "global", value.as_slice());
    }
    for goal in machine.state::<Goals>().initializations.clone() {
        let goal = machine.recall(&goal);
        encoder.entry(machine, "initialization", &[goal]);
    }
    Ok(())
}

fn restore(machine: &mut Machine, scope: Scope, terms: Terms) -> Result<(), Stop> {
    terms.for_each(machine, |machine, term| {
        let entry = Entry(term);
        match entry.kind() {
            (START, 2) => machine.state::<Goals>().start = Some(machine.record(term)),
            ("library", 1) => library::load_named(machine, entry.atom(0)?.name(), scope)?,
            ("declared", 1) => {
                let module = entry.scope(0, machine, scope)?.module;
                machine.state::<Modules>().declared.insert(module);
            }
            ("file", 1) => _ = machine.state::<Files>().0.entry(entry.atom(0)?).or_default(),
            ("symbols", 1) => machine.state::<GeneratedSymbols>().0 = entry.count(0, usize::MAX)?,
            ("global", 0 | 1) => globals::add_numbered(machine, term.arguments().next()),
            ("initialization", 1) => {
                let goal = machine.record(entry.term(0));
                machine.state::<Goals>().initializations.push(goal);
                machine.solve(entry.term(0), scope)?;
            }
            _ => entry.obey(machine, scope)?,
        }
        Ok(())
    })?;
    note_files(machine);
    Ok(())
}

/// Works out again which procedures each file gave clauses to, so that consulting it replaces them.
fn note_files(machine: &mut Machine) {
    for id in machine.modules().flat_map(|module| machine.procedures_of(module)).collect::<Vec<_>>() {
        for origin in machine.clauses(id).into_iter().filter_map(|clause| clause.origin()) {
            let procedures = machine.state::<Files>().0.entry(origin.file).or_default();
            if procedures.last() != Some(&id) {
                procedures.push(id);
            }
        }
    }
}

builtins!(
    /// `save_image(+File, +Options)`: Writes a stand-alone program that starts as this one is now. It runs the goals
    /// of `init_goals(Goals)`, and then that of `start_goal(Goal)` in the place of the top level.
    fn save_image(call: &mut Call) -> Outcome {
        let path = path_of(&call.typed(0, "atom", text::text_of)?);
        let scope = call.scope().in_module(ModuleId::USER);
        let own = call.state::<Goals>().clone();
        let mut goals = own.clone();
        for option in call.list(1)? {
            match Entry(option).kind() {
                ("start_goal", 1) => {
                    let arguments = [option.argument(0), call.variable()];
                    let start = call.structure(START, &arguments);
                    goals.start = Some(call.record(start));
                }
                ("init_goals", 1) => goals.initializations.push(call.record(option.argument(0))),
                // Every image has the whole library.
                ("libload" | "select_lib", 1) => {}
                _ if option.is_variable() => return Err(Problem::unbound(option).at(1)),
                _ => return Err(Problem::Domain("save_image_option", option).at(1)),
            }
        }
        let start = goals.start.as_ref().map(|start| call.recall(start));
        *call.state() = goals;
        let state = KEEPER.state(call, scope, start.map(|start| [start.argument(0), start.argument(1)]));
        *call.state() = own;
        executable::write(&path, &state?).map_err(|fault| fault.at(&path))?;
        Ok(true)
    }
);
