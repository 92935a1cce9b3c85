//! What an object file holds: loaded files, modules or predicates.

use rustc_hash::FxHashSet;
use trilogue_engine::{Atom, ModuleId, Problem, Stop, Term};

use super::Saver;
use crate::load::journal::{Event, Journal};
use crate::load::{libraries, modules};

pub(super) fn save(saver: &mut Saver, kind: &str, parts: &[Term], object: Atom) -> Result<(), Stop> {
    let mut names = parts.iter().filter_map(|part| part.as_atom());
    match kind {
        "files" => names.try_for_each(|file| save_file(saver, file)),
        "modules" => names.try_for_each(|name| save_module(saver, name, object)),
        _ => {
            saver.entry("source", &[object.into()]);
            parts.iter().try_for_each(|head| save_predicate(saver, *head))
        }
    }
}

fn save_file(saver: &mut Saver, source: Atom) -> Result<(), Stop> {
    saver.entry("source", &[source.into()]);
    let mut saved = FxHashSet::default();
    for event in saver.machine.state::<Journal>().files.get(&source).cloned().unwrap_or_default() {
        match event {
            Event::Directive(module, goal) => {
                let arguments = [saver.machine.module(module).name.into(), saver.machine.recall(&goal)];
                saver.entry("directive", &arguments);
            }
            Event::Clauses(id, file) if saved.insert((id, file)) => {
                let mut clauses = saver.machine.clauses(id);
                clauses.retain(|clause| clause.origin().is_some_and(|origin| origin.file == file));
                saver.clauses(id, clauses)?;
            }
            Event::Clauses(..) => {}
        }
    }
    Ok(())
}

fn save_module(saver: &mut Saver, name: Atom, object: Atom) -> Result<(), Stop> {
    let module = saver.machine.module_named(name);
    let source = modules::file_of(saver.machine, module).unwrap_or(object);
    saver.entry("source", &[source.into()]);
    if module != ModuleId::USER {
        let exports = saver.machine.module(module).exports().to_vec();
        let exports: Vec<Term> =
            exports.into_iter().map(|functor| saver.machine.indicator(functor)).collect();
        let arguments = [name.into(), saver.machine.list_of(&exports)];
        let declaration = saver.machine.structure("module", &arguments);
        saver.entry("directive", &[Atom::USER.into(), declaration]);
    }
    let exporters: FxHashSet<_> =
        saver.machine.module(module).imports().map(|(_, exporter)| exporter).collect();
    for exporter in exporters {
        if let Some(file) =
            modules::file_of(saver.machine, exporter).filter(|file| libraries::is_embedded(*file))
        {
            saver.library(file);
        }
    }
    saver.encoder.interface(saver.machine, module);
    for id in saver.machine.procedures_of(module) {
        if !saver.machine.is_system(id) {
            saver.definition(id)?;
        }
    }
    for (_, goal) in saver.machine.state::<Journal>().initializations.clone() {
        let goal = saver.machine.recall(&goal);
        if saver.machine.strip_module(goal, saver.scope).1.module == module {
            let directive = saver.machine.structure("initialization", &[goal]);
            saver.entry("directive", &[name.into(), directive]);
        }
    }
    Ok(())
}

fn save_predicate(saver: &mut Saver, qualified: Term) -> Result<(), Stop> {
    let (head, scope) = saver.machine.strip_module(qualified, saver.scope);
    let id = head.functor().and_then(|functor| saver.machine.lookup(scope, functor));
    saver.definition(
        id.filter(|id| !saver.machine.is_system(*id)).ok_or(Problem::Existence("procedure", qualified))?,
    )
}
