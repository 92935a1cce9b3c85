//! The call graph, in the language of Graphviz.

use std::collections::BTreeSet;

use trilogue_analysis::{Key, Program, Target};

fn node((module, indicator): Key) -> String {
    let name = if module == "user" { indicator.to_string() } else { format!("{module}:{indicator}") };
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Builtins are left out.
pub fn graph(program: &Program) -> String {
    let mut lines = BTreeSet::new();
    for (caller, clause) in program.clauses.iter().filter_map(|clause| clause.key.zip(Some(clause))) {
        lines.insert(format!("  {};\n", node(caller)));
        for call in clause
            .references
            .iter()
            .filter(|reference| reference.is_call() && reference.target != Target::Builtin)
        {
            let callee = if let Target::Defined(key) = call.target { key } else { call.key };
            lines.insert(format!("  {} -> {};\n", node(caller), node(callee)));
        }
    }
    format!("digraph calls {{\n{}}}\n", String::from_iter(lines))
}
