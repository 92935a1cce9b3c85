//! `--dump-code`: finding the predicate that the command line names.

use trilogue_engine::{Atom, Functor, Machine, ProcedureId, Scope};
use trilogue_stream::StreamId;
use trilogue_tool::{Exit, complain};

use crate::program_text;

/// `NAME/ARITY` or `MODULE:NAME/ARITY`. The names are taken as they stand, and need no quotes.
#[derive(Clone)]
pub struct Indicator {
    /// All that comes before the arity.
    name: String,
    arity: u8,
}

impl Indicator {
    pub fn parse(text: &str) -> Result<Indicator, &'static str> {
        let (name, arity) = text.rsplit_once('/').ok_or("give a name and an arity, such as append/3")?;
        let arity = arity.parse().map_err(|_| "the arity must be a whole number from 0 to 255")?;
        Ok(Indicator { name: name.to_owned(), arity })
    }

    /// A colon ends the name of a module if there is such a module, and is otherwise part of the predicate's name.
    fn find(&self, machine: &Machine, scope: Scope) -> Option<ProcedureId> {
        let text = program_text(machine, &self.name, scope);
        let qualified = text.split_once(':').and_then(|(module, name)| {
            Some((scope.in_module(machine.find_module(Atom::new(module))?), name))
        });
        let (scope, name) = qualified.unwrap_or((scope, &text));
        machine.lookup(scope, Functor::named(name, self.arity.into()))
    }
}

pub fn print_code(machine: &mut Machine, indicator: &Indicator, scope: Scope) -> Result<(), Exit> {
    let problem = match indicator.find(machine, scope) {
        None => "is not defined",
        Some(id) if machine.is_system(id) || machine.procedure(id).builtin.is_some() => {
            "is a builtin, and only a program's own predicates have code to show"
        }
        Some(id) => {
            let code = machine.dump_code(id);
            machine.print(StreamId::OUTPUT, &code);
            return Ok(());
        }
    };
    Err(complain(machine, &format!("--dump-code: {}/{} {problem}", indicator.name, indicator.arity)))
}
