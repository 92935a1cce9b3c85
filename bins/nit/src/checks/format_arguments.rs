//! Formats at odds with their arguments.

use trilogue_analysis::{Indicator, Program, Term, Type, Value};
use trilogue_syntax::conversion::Conversion;

use super::{Check, Context, wrong_type};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "format-arguments",
    is_universal: true,
    explanation: "A format of `format` or `printf` asks for more or fewer arguments than its list holds, or a `~` \
        directive is given an argument that it cannot print.",
    options: "--dialect sicstus",
    faulty: "p(X) :- format(\"~w and ~w~n\", [X]).",
    sound: "p(X) :- format(\"~w~n\", [X]).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    for (clause, goal) in context.builtin_goals() {
        let called = goal.parts().map(|(name, arity)| Indicator(name, arity));
        if let Some(formatter) = program.system.rules.formatters.iter().find(|it| Some(it.builtin) == called)
            && let Some(format) = goal.argument(formatter.position).text()
            && let Some(wanted) = if formatter.mark == '~' { directives(format) } else { conversions(format) }
            && let Some(given) = goal.argument(formatter.position + 1).elements()
        {
            let mut report =
                |term: Term, message: String| findings.push(Finding::new(clause.place(term), message));
            if wanted.len() != given.len() {
                report(
                    goal,
                    format!("The format takes {} argument(s), and is given {}.", wanted.len(), given.len()),
                );
                continue;
            }
            for (letter, argument) in wanted.into_iter().zip(given).filter(|_| formatter.mark == '~') {
                if let Some(kind) = lacked(program, letter, argument) {
                    report(argument, format!("The directive ~{letter} takes {kind}."));
                }
            }
        }
    }
}

/// What a directive takes, if this argument is not that.
fn lacked(program: &Program, letter: char, argument: Term) -> Option<&'static str> {
    match letter {
        _ if matches!(argument.value(), Value::Text(_)) && !super::strings_are_lists(program) => None,
        'a' => wrong_type::lacked(argument, Type::Atomic).map(|_| "an atom"),
        's' if argument.atom().is_none() => wrong_type::lacked(argument, Type::List),
        'c' | 'd' | 'D' | 'e' | 'E' | 'f' | 'g' | 'G' | 'r' | 'R' | '*' => {
            let function = argument.parts().filter(|parts| *parts != (".", 2))?;
            (!program.system.evaluates(function)).then_some("a number")
        }
        _ => None,
    }
}

/// The letter for each argument that a format takes. `None` if it has a directive that is not known here.
fn directives(format: &str) -> Option<Vec<char>> {
    let mut characters = format.chars();
    let mut letters = Vec::new();
    while characters.any(|character| character == '~') {
        let mut directive = characters.find(|character| !character.is_ascii_digit())?;
        match directive {
            '*' => letters.push(std::mem::replace(&mut directive, characters.next()?)),
            '`' | '\'' => directive = characters.nth(1)?,
            _ => {}
        }
        match directive {
            _ if "acdDeEfFgGhHikpqrRsw@".contains(directive) => letters.push(directive),
            _ if "~nNt|+".contains(directive) => {}
            _ => return None,
        }
    }
    Some(letters)
}

/// The same for a format in the manner of C.
fn conversions(mut format: &str) -> Option<Vec<char>> {
    let mut letters = Vec::new();
    while let Some((_, after)) = format.split_once('%') {
        let conversion;
        (conversion, format) = Conversion::parse(after)?;
        match conversion.letter {
            letter if "tpscdiuoxXeEfgG".contains(letter) => letters.push(letter),
            '%' => {}
            _ => return None,
        }
    }
    Some(letters)
}
