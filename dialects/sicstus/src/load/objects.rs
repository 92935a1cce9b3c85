//! Loading an object file. Each source in it is loaded as its text would be, but for reading and expansion.

use trilogue_engine::{Atom, Functor, Machine, Scope, Stop};
use trilogue_store::state::Entry;
use trilogue_store::{Decoder, Fault, Kind};
use trilogue_stream::names;

use super::definitions::{self, Mention};
use super::{Mode, Sessions, begin_session, journal, run_initializations, sentences};
use crate::database::Head;
use crate::{errors, hooks, saving};

const SOURCE: (&str, usize) = ("source", 1);

pub(super) fn load(
    machine: &mut Machine,
    scope: Scope,
    file: Atom,
    imports: Option<Vec<Functor>>,
) -> Result<(), Stop> {
    let terms = saving::read(machine, scope, file, Kind::Object)?;
    let terms = saving::with_fresh_loops(machine, terms);
    let mut decoder = terms.decoder();
    while let Some(entry) = decoder.next(machine)?.map(Entry) {
        let source = (entry.kind() == SOURCE).then(|| entry.atom(0).ok()).flatten();
        let source = source.ok_or_else(|| Fault::Damaged.at(&names::path(file.name())))?;
        let fact = machine.structure("object_source", &[file.into(), source.into()]);
        hooks::call_prelude(machine, scope, "retractall", &[fact])?;
        hooks::call_prelude(machine, scope, "assertz", &[fact])?;
        begin_session(machine, source, Mode::Compile, (scope.module, imports.clone()));
        let result =
            machine.load_without_text(source, scope, |machine| load_source(machine, scope, &mut decoder));
        machine.state::<Sessions>().0.pop();
        result?;
    }
    Ok(())
}

fn load_source(machine: &mut Machine, scope: Scope, decoder: &mut Decoder) -> Result<(), Stop> {
    decoder.take_while(
        machine,
        |decoder| decoder.peek() != Some(SOURCE),
        |machine, entry| {
            obey(machine, scope, Entry(entry))
                .or_else(|stop| hooks::report(machine, scope, stop, errors::NONE))
        },
    )?;
    run_initializations(machine, scope)
}

fn obey(machine: &mut Machine, scope: Scope, entry: Entry) -> Result<(), Stop> {
    match entry.kind() {
        ("directive", 2) => {
            let scope = entry.scope(0, machine, scope)?;
            journal::note_directive(machine, entry.term(1), scope);
            sentences::run_directive(machine, entry.term(1), scope)
        }
        ("clause", 6) => {
            let scope = entry.scope(0, machine, scope)?;
            let head = Head::of(machine, entry.term(1), scope)?;
            if head.term != entry.term(1) {
                return Err(Fault::Damaged.into());
            }
            definitions::for_clause(machine, head)?.map_or(Ok(()), |id| entry.add_clause(machine, id))
        }
        ("procedure" | "property", 3) => {
            let scope = entry.scope(0, machine, scope)?;
            let id = definitions::mention(machine, scope, entry.functor(1)?, Mention::Clause)?;
            id.map_or(Ok(()), |_| saving::obey(machine, scope, entry))
        }
        _ => saving::obey(machine, scope, entry),
    }
}
