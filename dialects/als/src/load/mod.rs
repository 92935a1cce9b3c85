//! Consulting: finding a file, and loading it in the place of what it defined before.

mod loader;
pub mod replacement;
pub mod search;

use std::path::Path;

use trilogue_engine::load::SourceText;
use trilogue_engine::{Atom, Call, Machine, ModuleId, Outcome, Problem, Scope, Stop, Term, builtins};
use trilogue_source::Purpose;
use trilogue_stream::StreamId;

use crate::modules::{self, Modules};
use crate::system::{path_of, text_of_os};
use crate::text::text_of;
use loader::Loader;

#[derive(Default)]
pub struct Settings {
    /// Whether the banner and the messages about loading are left out.
    pub is_quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Consult,
    /// The same, but for its messages.
    Reconsult,
    /// Keeps the clauses that the file gave before.
    Add,
    /// Does nothing if the file has been loaded.
    Once,
}

#[derive(Clone, Copy)]
struct Request {
    mode: Mode,
    /// Where clauses go outside any `module` declaration.
    target: ModuleId,
    is_quiet: bool,
}

impl Request {
    const fn new(mode: Mode) -> Request {
        Request { mode, target: ModuleId::USER, is_quiet: false }
    }
}

pub fn load_file(machine: &mut Machine, scope: Scope, path: &Path) -> Result<(), Stop> {
    let name = Atom::transient(&text_of_os(path)).into();
    let goal = machine.structure("consult", &[name]);
    machine.solve(goal, machine.system_scope(scope)).map(drop)
}

pub fn load_text(machine: &mut Machine, scope: Scope, text: SourceText) -> Result<(), Stop> {
    within_module(machine, scope.module, scope, |machine| {
        Loader::new(machine, text.name, true, scope).run(machine, Some(text))
    })
}

/// Runs a load with a module open, and closes whatever the load leaves open.
fn within_module(
    machine: &mut Machine,
    module: ModuleId,
    scope: Scope,
    load: impl FnOnce(&mut Machine) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let outer = machine.state::<Modules>().open.len();
    modules::open(machine, machine.module(module).name, scope);
    let result = load(machine);
    machine.state::<Modules>().open.truncate(outer);
    result
}

/// Loads each file of the argument, which is one name or a list of them.
fn consult_each(call: &mut Call, files: Term, request: Request) -> Outcome {
    let scope = call.scope();
    let is_one = files.as_cons().is_none_or(|(first, _)| first.is_integer()) && !files.is_nil();
    let files = if is_one { vec![files] } else { files.as_list().ok_or(Problem::Type("list", files))? };
    for file in files {
        let (file, mode) = match (file.unpack(Atom::MINUS), file.unpack(Atom::PLUS)) {
            (Some([file]), _) => (file, Mode::Reconsult),
            (_, Some([file])) => (file, Mode::Add),
            _ => (file, request.mode),
        };
        let (file, target) = call.strip_module(file, scope.in_module(request.target));
        consult(call, file, Request { mode, target: target.module, ..request }, scope)?;
    }
    Ok(true)
}

fn consult(machine: &mut Machine, file: Term, request: Request, scope: Scope) -> Result<(), Stop> {
    let name = text_of(file).ok_or_else(|| Problem::expected("atom", file))?;
    let path = match search::find(machine, &path_of(&name), Purpose::Load, scope) {
        _ if name == "user" => None,
        // The DEC-10 predicates for input and output are always there.
        None if name == "sio_d10" => return Ok(()),
        None if name == "comp_d10" => return crate::library::load_dec10(machine, scope),
        found => Some(found.ok_or(Problem::Existence("file", file))?),
    };
    let whole_name = path.as_ref().map(|path| text_of_os(path.canonicalize().as_ref().unwrap_or(path)));
    let tag = Atom::new(whole_name.as_ref().unwrap_or(&name));
    if request.mode == Mode::Once && replacement::is_loaded(machine, tag) {
        return Ok(());
    }
    let source = path.map(|path| loader::read_source(machine, &path, scope)).transpose()?;
    let is_quiet = request.is_quiet || machine.options.batch || machine.state::<Settings>().is_quiet;
    let (doing, done) = if request.mode == Mode::Reconsult {
        ("Reconsulting", "reconsulted")
    } else {
        ("Consulting", "consulted")
    };
    if !is_quiet {
        machine.print(StreamId::OUTPUT, &format!("{doing} {name} ...\n"));
    }
    // What is typed in adds to what was typed before, unless it is reconsulted.
    let replaces = request.mode != Mode::Add && (source.is_some() || request.mode == Mode::Reconsult);
    let result = within_module(machine, request.target, scope, |machine| {
        Loader::new(machine, tag, replaces, scope).run(machine, source)
    });
    if result.is_ok() && !is_quiet {
        machine.print(StreamId::OUTPUT, &format!("{} {done}\n", tag.name()));
    }
    result
}

fn consult_to(call: &mut Call, is_quiet: bool) -> Outcome {
    let name = call.atom(0)?;
    let target = call.module_named(name);
    consult_each(call, call.term(1), Request { mode: Mode::Consult, target, is_quiet })
}

builtins!(
    /// `consult(+Files)`: Loads a file, or each of a list, in the place of the clauses that it gave before. With
    /// `+File` those stay, and `user` is the terminal.
    fn consult_files(call: &mut Call) -> Outcome {
        consult_each(call, call.term(0), Request::new(Mode::Consult))
    }

    /// `reconsult(+Files)`: The same as `consult/1`.
    fn reconsult(call: &mut Call) -> Outcome {
        consult_each(call, call.term(0), Request::new(Mode::Reconsult))
    }

    /// `consultq(+Files)`: The same as `consult/1`, without messages.
    fn consult_quietly(call: &mut Call) -> Outcome {
        consult_each(call, call.term(0), Request { is_quiet: true, ..Request::new(Mode::Consult) })
    }

    /// `ensure_loaded(+Files)`: Consults the files that have not been loaded.
    fn ensure_loaded(call: &mut Call) -> Outcome {
        consult_each(call, call.term(0), Request::new(Mode::Once))
    }

    /// `'.'(+File, +Files)`: Consults the files of the list.
    fn consult_list(call: &mut Call) -> Outcome {
        let list = call.goal();
        consult_each(call, list, Request::new(Mode::Consult))
    }

    /// `consult_to(+Module, +Files)`: Consults the files into Module.
    fn consult_into(call: &mut Call) -> Outcome {
        consult_to(call, false)
    }

    /// `consultq_to(+Module, +Files)`: Consults the files into Module, without messages.
    fn consult_quietly_into(call: &mut Call) -> Outcome {
        consult_to(call, true)
    }

    /// `consultmessage(+Switch)`: Turns the messages about loading `on` or `off`.
    fn consult_messages(call: &mut Call) -> Outcome {
        call.state::<Settings>().is_quiet = match call.name(0)? {
            "on" => false,
            "off" => true,
            _ => return Err(Problem::Domain("on_or_off", call.term(0)).at(0)),
        };
        Ok(true)
    }
);
