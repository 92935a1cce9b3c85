//! How nc builds a SICStus program, and how that starts.

use std::path::Path;

use trilogue_dialect::ToolChain;
use trilogue_dialect::tool_chain::{EntryPoint, FAILED, Objects, VendorCommand};
use trilogue_engine::{Machine, Outcome, Scope, Term};

use crate::{command_line, saving};

pub static TOOL_CHAIN: ToolChain = ToolChain {
    keeper: saving::KEEPER,
    objects: Objects::Saved { suffix: "po", save: save_object },
    load_library,
    entry: EntryPoint {
        name: "runtime_entry",
        argument: Some("start"),
        is_required: true,
        error_status: FAILED,
        ..EntryPoint::MAIN
    },
    command: Some(VendorCommand { name: "sicstus", parse: command_line::parse }),
};

fn save_object(machine: &mut Machine, scope: Scope, source: &Path, object: &Path) -> Outcome {
    let names = [source, object].map(|path| Term::atom(&trilogue_stream::names::text(path)));
    let goal = machine.structure("save_files", &names);
    machine.solve(goal, scope)
}

fn load_library(machine: &mut Machine, scope: Scope, name: &str) -> Outcome {
    let library = machine.structure("library", &[Term::atom(name)]);
    let goal = machine.structure("ensure_loaded", &[library]);
    machine.solve(goal, scope)
}
