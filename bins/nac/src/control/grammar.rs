//! Expanding grammar rules, by the translator that would load them.

use trilogue_analysis::spelling::Speller;
use trilogue_analysis::{Edit, Program};
use trilogue_engine::{Machine, Options};
use trilogue_syntax::VariableNames;

use crate::output::locate;

/// Edits that put a clause in the place of each rule of a file, and leave the other lines where they are.
pub fn expansions(program: &Program, file: usize) -> Result<Vec<Edit>, String> {
    let rules: Vec<_> =
        program.clauses.iter().filter(|clause| clause.file == file && clause.is_grammar_rule).collect();
    if rules.is_empty() {
        return Ok(Vec::new());
    }
    let system = program.system;
    let mut machine = Machine::new(Options::default()).map_err(|error| error.to_string())?;
    let scope =
        machine.install(system.profile).map_err(|stop| format!("cannot expand grammar rules: {stop:?}"))?;
    let mut speller = Speller::exact(system, &system.operators);
    speller.options.ignore_ops = true;
    speller.options.variables = VariableNames::Letters;
    let expand = |rule: &trilogue_analysis::Clause| {
        let root = rule.sentence.root();
        let goal =
            machine.parse_term(&format!("expandTerm({}, _)", speller.term(root, 999)), scope).ok().flatten();
        let mut clause = None;
        if let Some(goal) = goal.map(|goal| goal.term) {
            let solved = machine.solve_each(goal, scope, |machine, _| {
                clause = Some(machine.term_text(goal.argument(1), &speller.options, scope)?);
                Ok(false)
            });
            clause = clause.filter(|_| solved.is_ok());
        }
        let clause = clause
            .ok_or_else(|| format!("{}: this is no grammar rule", locate(program, &rule.place(root))))?;
        let lines = program.files[file].text[root.span()].matches('\n').count();
        Ok(Edit { span: root.span(), text: clause + &"\n".repeat(lines) })
    };
    rules.into_iter().map(expand).collect()
}
