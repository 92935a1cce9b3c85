//! `spdet`: the determinacy checker for SICStus programs.

#![forbid(unsafe_code)]

mod sources;

use clap::Parser;
use trilogue_nit::determinacy::{self, Cause};
use trilogue_tool::VERSION;
use trilogue_tool::command_line::write_manuals_if_asked;

use sources::{Sources, Subject};

/// Reports the clauses of a SICStus program that leave choices behind, and runs none of its code
#[derive(Parser)]
#[command(name = "spdet", version = VERSION)]
struct Arguments {
    /// Also check the files that these load
    #[arg(short = 'r')]
    is_recursive: bool,

    /// Print the nondet declarations that are missing
    #[arg(short = 'd')]
    prints_missing: bool,

    /// Print all the nondet declarations that are needed
    #[arg(short = 'D')]
    prints_needed: bool,

    #[command(flatten)]
    sources: Sources,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let arguments = Arguments::parse();
    arguments.sources.examine("spdet", |subject| arguments.report(subject))
}

impl Arguments {
    fn report(&self, subject: &Subject) -> Result<(), String> {
        let program = subject.program;
        let is_chosen = subject.chosen_files(self.is_recursive);
        for choice in determinacy::unexpected(program).iter().filter(|choice| is_chosen[choice.clause.file]) {
            eprintln!("* Non-determinate: {} (clause {})", subject.predicate(choice.key), choice.number);
            eprintln!("*     {}", explanation(subject, &choice.cause));
            eprintln!("*     at {}", subject.place(&choice.clause.place(choice.clause.sentence.root())));
        }
        if !self.prints_missing && !self.prints_needed {
            return Ok(());
        }
        for (key, is_declared) in determinacy::needed_declarations(program) {
            let first = &program.clauses[program.predicates[&key].clauses[0]];
            if is_chosen[first.file] && (self.prints_needed || !is_declared) {
                sources::print(&format!(":- {} is nondet.\n", subject.predicate(key)))?;
            }
        }
        Ok(())
    }
}

fn explanation(subject: &Subject, cause: &Cause) -> String {
    let calls = |key| format!("This clause calls {}, which may be nondeterminate.", subject.predicate(key));
    match *cause {
        Cause::Rival(number) => format!("Indexing cannot distinguish this from clause {number}."),
        Cause::Call(key) => calls(key),
        Cause::Builtin(indicator) => calls(("prolog", indicator)),
        Cause::Disjunction => "This clause has a disjunction that no cut makes determinate.".to_owned(),
        Cause::Multifile => "This clause of a multifile predicate has no cut.".to_owned(),
    }
}
