//! `man/1`, which shows the declarations of the builtins and the comments of the libraries.

use trilogue_engine::builtins::Signature;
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

fn usage(signature: Signature) -> String {
    let names = signature.parameters().map(|parameter| parameter.name);
    match names.collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => signature.name.to_owned(),
        names => format!("{}({names})", signature.name),
    }
}

/// Help in Prolog text may open with the heads that it is about, as in `sorted(List): ...`.
fn split_heads<'a>(name: &str, text: &'a str) -> Option<(&'a str, &'a str)> {
    let is_about = |heads: &str| heads.split(", ").any(|head| head.split('(').next() == Some(name));
    text.split_once(": ").filter(|(heads, _)| is_about(heads))
}

fn builtin_entry(call: &mut Call, id: ProcedureId) -> Option<String> {
    let functor = call.procedure(id).functor;
    let (name, arity) = functor.parts();
    let (usage, help) = match call.procedure(id).builtin {
        Some(builtin) => {
            let signatures = builtin.signatures().filter(|signature| signature.name == name);
            (signatures.map(usage).collect::<Vec<_>>().join("\n"), builtin.help())
        }
        None => {
            let declaration = call.procedure(id).declaration.clone()?;
            let text = call.recall(&declaration).argument(1).as_atom()?.lasting_name();
            split_heads(name, text)
                .map_or((format!("{name}/{arity}"), text), |(heads, help)| (heads.to_owned(), help))
        }
    };
    Some(entry(&usage, &format!("{help} {}", if is_logical(call, id) { "" } else { "(Not logical.)" })))
}

pub fn library_entries(name: &str) -> Vec<String> {
    let mut entries = Vec::new();
    for library in LIBRARIES {
        let lines: Vec<&str> = library.text.lines().collect();
        for comment in lines.chunk_by(|first, second| first.starts_with('%') && second.starts_with('%')) {
            let text =
                comment.iter().filter_map(|line| line.strip_prefix("% ")).collect::<Vec<_>>().join(" ");
            let note = format!("(In the library {}.)", library.name);
            entries.extend(
                split_heads(name, &text).map(|(heads, help)| entry(heads, &format!("{help} {note}"))),
            );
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
