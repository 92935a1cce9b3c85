//! `man/1`, which shows the declarations of the builtins and the comments of the libraries.

use trilogue_engine::load::{Entry, ModeLine};
use trilogue_engine::{Atom, Call, Outcome, Problem, ProcedureId, Term, builtins};

use crate::database::reflection::is_logical;
use crate::library::LIBRARIES;

/// The most characters of help on a line.
const WIDTH: usize = 72;

fn entry(usage: &str, help: &str) -> String {
    let mut lines = vec![String::new()];
    for word in help.replace('`', "").split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    format!("{usage}\n    {}\n\n", lines.join("\n    "))
}

fn usage<'a>(name: &str, arguments: impl Iterator<Item = &'a str>) -> String {
    match arguments.collect::<Vec<_>>().join(", ") {
        arguments if arguments.is_empty() => name.to_owned(),
        arguments => format!("{name}({arguments})"),
    }
}

fn prolog_usage(described: &Entry) -> String {
    let names = |head: &ModeLine| usage(&head.name, head.arguments.iter().map(|(_, name)| name.as_str()));
    described.heads.iter().map(names).collect::<Vec<_>>().join(", ")
}

fn builtin_entry(call: &mut Call, id: ProcedureId) -> Option<String> {
    let functor = call.procedure(id).functor;
    let (name, arity) = functor.parts();
    let (usage, help) = match call.procedure(id).builtin {
        Some(builtin) => {
            let signatures = builtin.signatures().filter(|signature| signature.name == name);
            let lines = signatures.map(|signature| usage(name, signature.parameters().map(|it| it.name)));
            (lines.collect::<Vec<_>>().join("\n"), builtin.help().to_owned())
        }
        None => {
            let entries = call.profile_of(call.scope()).prelude_entries();
            let described = entries.into_iter().find(|entry| entry.head(name, arity).is_some())?;
            (prolog_usage(&described), described.help)
        }
    };
    Some(entry(&usage, &format!("{help} {}", if is_logical(call, id) { "" } else { "(Not logical.)" })))
}

fn library_entries(name: &str) -> Vec<String> {
    let mut entries = Vec::new();
    for library in LIBRARIES {
        for described in library.entries() {
            if described.heads.iter().any(|head| head.name == name) {
                let help = format!("{} (In the library {}.)", described.help, library.name);
                entries.push(entry(&prolog_usage(&described), &help));
            }
        }
    }
    entries
}

fn page(call: &mut Call, name: Atom) -> String {
    let system = call.dialect(call.scope()).system;
    let exports = call.module(system).exports().iter().filter(|functor| functor.name() == name);
    let procedures: Vec<ProcedureId> =
        exports.filter_map(|functor| call.local_procedure(system, *functor)).collect();
    let mut entries: Vec<String> = procedures.into_iter().filter_map(|id| builtin_entry(call, id)).collect();
    entries.dedup();
    entries.extend(library_entries(name.name()));
    if entries.is_empty() { format!("No manual entry for {}.\n", name.name()) } else { entries.concat() }
}

builtins!(
    /// `man(+Functors)`: Describes the system and library predicates that have this name, or each name of a
    /// list.
    fn man(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(None)?;
        for topic in call.term(0).as_list().unwrap_or_else(|| vec![call.term(0)]) {
            let name = topic.unpack(Atom::SLASH).map_or(topic, |[name, _]: [Term; 2]| name);
            let text = page(call, name.as_atom().ok_or_else(|| Problem::expected("atom", name).at(0))?);
            call.put_text(chosen, &text)?;
        }
        Ok(true)
    }
);
