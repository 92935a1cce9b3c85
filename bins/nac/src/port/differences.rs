//! What the porting tables say would differ on a target, for a tool that changes nothing.

use trilogue_analysis::{Place, Program, Target as Callee};
use trilogue_dialect::Dialects;

use super::table::{Kind, Table};
use super::{Target, port, route};

/// The warnings of a port to the target, and the calls of builtins that it lacks. Each is a sentence.
pub fn differences(
    program: &Program,
    target: Target,
    dialects: Dialects,
) -> Result<Vec<(Place, String)>, String> {
    let name = target.name();
    let own: Vec<usize> = (0..program.files.len()).filter(|file| !program.files[*file].is_library).collect();
    let warnings = port(program, &own, target, true, dialects)?.warnings.into_iter();
    let mut found: Vec<(Place, String)> =
        warnings.map(|(place, warning)| (place, format!("For {name}: {warning}."))).collect();

    let files = target.route(dialects.named(program.system.profile.name)?);
    let table = Table::read(&files, &dialects.named(route::TABLE_DIALECT)?.system()?)?;
    for clause in program.certain_clauses() {
        for call in clause.references.iter().filter(|call| call.is_call() && call.target == Callee::Builtin) {
            let indicator = call.key.1;
            let rules = table.rules(Kind::Goal, indicator);
            let is_replaced = !rules.is_empty() && rules.iter().all(|rule| rule.result.is_some());
            if is_replaced && !table.reserved.contains(&indicator) {
                let message =
                    format!("{indicator} is missing from {name} or differs there. nac translates it.");
                found.push((clause.place(clause.sentence.term(call.term)), message));
            }
        }
    }
    Ok(found)
}
