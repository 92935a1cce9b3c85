//! How nc builds an ALS program, and how that starts.

use trilogue_dialect::ToolChain;
use trilogue_dialect::tool_chain::{EntryPoint, Objects, VendorCommand};
use trilogue_engine::{Machine, Outcome, Scope, Term};

use crate::{command_line, image};

pub static TOOL_CHAIN: ToolChain = ToolChain {
    keeper: image::KEEPER,
    objects: Objects::None,
    load_library,
    entry: EntryPoint { name_is_argument: true, ..EntryPoint::MAIN },
    command: Some(VendorCommand { name: "alspro", parse: command_line::parse }),
};

fn load_library(machine: &mut Machine, scope: Scope, name: &str) -> Outcome {
    let goal = machine.structure("ensure_loaded", &[Term::atom(name)]);
    machine.solve(goal, scope)
}
