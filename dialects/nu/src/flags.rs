//! The flags of `prologFlag/2,3`.

use trilogue_engine::{Atom, Call, Machine, Outcome, Stop, Term, builtins};
use trilogue_syntax::Escapes;

use crate::debugger;

pub struct Flags {
    pub file_errors: bool,
    optimizes_queries: bool,
    pub warns_of_redefinition: bool,
    /// Whether `$VAR(N)` is written as a variable.
    pub names_variables: bool,
    /// A directory of libraries to search before those that are built in.
    pub library_directory: Atom,
    /// How deeply the debugger shows a goal: all of it if this is 0.
    pub print_depth: usize,
    /// The depth at which the debugger takes over: none if this is 0.
    pub max_depth: usize,
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            file_errors: false,
            optimizes_queries: false,
            warns_of_redefinition: true,
            names_variables: true,
            library_directory: Atom::new("/usr/local/lib/nuprolog"),
            print_depth: 10,
            max_depth: 0,
        }
    }
}

const NAMES: [&str; 12] = [
    "characterEscapes",
    "debugging",
    "fileErrors",
    "libdirectory",
    "optimizeQuery",
    "redefinitionWarning",
    "vars",
    "printDepth",
    "maxDepth",
    "maxArity",
    "machine",
    "version",
];

/// The release whose behaviour this follows: 1.6.9.
const VERSION: i64 = 10609;

impl Flags {
    pub fn of(machine: &mut Machine) -> &mut Flags {
        machine.state()
    }

    fn switch(&mut self, name: &str) -> Option<&mut bool> {
        match name {
            "fileErrors" => Some(&mut self.file_errors),
            "optimizeQuery" => Some(&mut self.optimizes_queries),
            "redefinitionWarning" => Some(&mut self.warns_of_redefinition),
            "vars" => Some(&mut self.names_variables),
            _ => None,
        }
    }

    fn limit(&mut self, name: &str) -> Option<&mut usize> {
        match name {
            "printDepth" => Some(&mut self.print_depth),
            "maxDepth" => Some(&mut self.max_depth),
            _ => None,
        }
    }
}

fn value(call: &mut Call, name: &str) -> Option<Term> {
    let on_or_off = |is_on: bool| Term::atom(if is_on { "on" } else { "off" });
    Some(match name {
        "characterEscapes" => on_or_off(call.dialect(call.scope()).reader.syntax.escapes != Escapes::Off),
        "debugging" => Term::atom(debugger::mode(call).name()),
        "libdirectory" => Flags::of(call).library_directory.into(),
        "maxArity" => Term::count(trilogue_engine::Functor::MAX_ARITY),
        "machine" => Term::atom(std::env::consts::ARCH),
        "version" => Term::small(VERSION),
        _ => match Flags::of(call).limit(name) {
            Some(limit) => Term::count(*limit),
            None => on_or_off(*Flags::of(call).switch(name)?),
        },
    })
}

/// Whether the flag can have this value, and now has.
fn set(call: &mut Call, name: &str, new: Term) -> Result<bool, Stop> {
    let scope = call.scope();
    let is_on = new.as_name().filter(|word| ["on", "off"].contains(word)).map(|word| word == "on");
    let count = new.as_integer().and_then(|count| usize::try_from(count).ok());
    match (name, is_on) {
        ("characterEscapes", Some(is_on)) => {
            call.dialect_mut(scope).reader.syntax.escapes =
                if is_on { Escapes::Control } else { Escapes::Off };
        }
        ("debugging", _) if let Some(mode) = new.as_name().and_then(debugger::Mode::named) => {
            debugger::set_mode(call, scope, mode)?;
        }
        ("libdirectory", _) if let Some(directory) = new.as_atom() => {
            Flags::of(call).library_directory = directory.keep();
        }
        (_, Some(is_on)) if let Some(switch) = Flags::of(call).switch(name) => *switch = is_on,
        _ if let (Some(limit), Some(count)) = (Flags::of(call).limit(name), count) => *limit = count,
        _ => return Ok(false),
    }
    Ok(true)
}

builtins!(
    /// `prologFlag(?Flag, ?Value)`: The flag has this value.
    fn flag(call: &mut Call) -> Outcome {
        let rows: Vec<[Term; 2]> =
            NAMES.iter().filter_map(|name| Some([Term::atom(name), value(call, name)?])).collect();
        call.unify_each(0, &rows)
    }

    /// `prologFlag(+Flag, ?Old, +New)`: Changes the flag from Old to New.
    fn change_flag(call: &mut Call) -> Outcome {
        let name = call.name(0)?;
        let Some(old) = value(call, name) else { return Ok(false) };
        // Programs set a flag with an unbound Old, whatever its value is; that is no request for no change.
        let is_no_change = call.term(1).is_identical(call.term(2));
        Ok(!is_no_change && call.unify(1, old)? && set(call, name, call.bound(2)?)?)
    }

    /// `fileErrors`, `noFileErrors`: Whether a file that cannot be opened aborts the goal, or just fails.
    fn file_errors(call: &mut Call) -> Outcome {
        Flags::of(call).file_errors = call.functor().name().name() == "fileErrors";
        Ok(true)
    }

    /// `maxDepth(+Depth)`: While tracing, the debugger stops at any call deeper than this. 0 is no limit.
    fn max_depth(call: &mut Call) -> Outcome {
        Flags::of(call).max_depth = call.count(0)?;
        Ok(true)
    }
);
