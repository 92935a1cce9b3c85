//! How nc builds a NU-Prolog program, and how that starts.

use trilogue_dialect::ToolChain;
use trilogue_dialect::tool_chain::{Compiler, EntryPoint, Objects};
use trilogue_engine::{Machine, Outcome, Scope, Term};

use crate::compiler::{self, state};

pub static TOOL_CHAIN: ToolChain = ToolChain {
    keeper: state::KEEPER,
    objects: Objects::Compiled(Compiler {
        object_suffix: "no",
        compile: compiler::build,
        expand_grammar: compiler::expand_grammar,
    }),
    load_library,
    entry: EntryPoint { arities: &[1], run: state::run_entry, ..EntryPoint::MAIN },
    command: None,
};

fn load_library(machine: &mut Machine, scope: Scope, name: &str) -> Outcome {
    let library = machine.structure("library", &[Term::atom(name)]);
    let goal = machine.structure("ensureLoaded", &[library]);
    machine.solve(goal, scope)
}
