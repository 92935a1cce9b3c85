//! What `splfr` needs in order to build a foreign resource.

use std::path::Path;

use trilogue_engine::{Machine, Outcome, Scope, Term};
use trilogue_foreign::linker::Header;

/// What the C code of a foreign resource includes.
pub const HEADERS: &[Header] = &[("sicstus/sicstus.h", include_str!("../include/sicstus/sicstus.h"))];

/// Writes the header that declares the functions of a resource. It fails if the source's declarations are not well
/// formed.
pub fn write_glue(
    machine: &mut Machine,
    scope: Scope,
    source: &Path,
    resource: &str,
    header: &Path,
) -> Outcome {
    let text = "use_module(library(support/foreign_glue)), foreign_glue:write_glue(_, _, _)";
    let goal = machine.parse_term(text, scope).ok().flatten().expect("the goal is well formed").term;
    let names = [&*trilogue_stream::names::text(source), resource, &trilogue_stream::names::text(header)]
        .map(Term::atom);
    for (variable, name) in goal.variables().into_iter().zip(names) {
        machine.unify_terms(variable, name);
    }
    machine.solve(goal, scope)
}
