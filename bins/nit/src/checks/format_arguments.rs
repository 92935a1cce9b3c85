//! Formats at odds with their arguments.

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "format-arguments",
    is_universal: true,
    explanation: "A format asks for more or fewer arguments than its list holds.",
    options: "--dialect sicstus",
    faulty: "p(X) :- format(\"~w and ~w~n\", [X]).",
    sound: "p(X) :- format(\"~w~n\", [X]).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let formatters = context.program.system.rules.formatters;
    for (clause, goal) in context.builtin_goals() {
        if let Some((_, arity)) = goal.parts().filter(|parts| formatters.contains(parts))
            && let Some(wanted) = goal.argument(arity - 2).text().and_then(arguments_taken)
            && let Some(given) = goal.argument(arity - 1).elements().map(|elements| elements.len())
            && wanted != given
        {
            findings.push(Finding::new(
                clause.place(goal),
                format!("The format takes {wanted} argument(s), and is given {given}."),
            ));
        }
    }
}

/// `None` if the format has a directive that is not known here.
fn arguments_taken(format: &str) -> Option<usize> {
    let (mut characters, mut count) = (format.chars(), 0);
    while characters.any(|character| character == '~') {
        let mut directive = characters.find(|character| !character.is_ascii_digit())?;
        match directive {
            '*' => (count, directive) = (count + 1, characters.next()?),
            '`' => directive = characters.nth(1)?,
            _ => {}
        }
        match directive {
            _ if "acdDeEfgGikpqrRsw@".contains(directive) => count += 1,
            _ if "~nNt|+".contains(directive) => {}
            _ => return None,
        }
    }
    Some(count)
}
