//! What the system says about errors and warnings. All of it goes to `error_stream`.

use trilogue_engine::{Atom, Machine, Scope, Term};
use trilogue_stream::StreamId;
use trilogue_syntax::{ErrorKind, SyntaxError, Wrapping, WriteOptions};

use crate::io::write::Layout;

/// The column at which the terms of an error message begin.
const MARGIN: usize = 17;
const LINE_LENGTH: usize = 78;
const GOAL_DEPTH: usize = 20;
const PATTERN_DEPTH: usize = 4;
const LIMIT_HINT: &str = "Use --memory-limit to allow more.";

pub fn print(machine: &mut Machine, text: &str) {
    let stream = machine.streams.by_alias("error_stream").unwrap_or(StreamId::ERROR);
    machine.print(stream, text);
}

pub fn warn(machine: &mut Machine, text: &str) {
    print(machine, &format!("Warning: {text}\n"));
}

pub fn report_uncaught(machine: &mut Machine, scope: Scope, ball: Term) {
    let text = uncaught(machine, scope, ball);
    print(machine, &text);
}

fn shown(machine: &Machine, term: Term, depth: usize, scope: Scope) -> String {
    let layout = Layout { line_length: LINE_LENGTH, max_depth: depth, is_flat: true };
    let wrapping = Some(Wrapping { width: LINE_LENGTH + MARGIN, indent: MARGIN });
    machine.message_text(term, &WriteOptions { wrapping, ..layout.quoted() }, scope)
}

/// The whole message for a ball that nothing caught.
pub fn uncaught(machine: &Machine, scope: Scope, ball: Term) -> String {
    let line = |label: &str, term: Term, depth: usize| {
        format!("{:MARGIN$}{}\n", format!("- {label}: "), shown(machine, term, depth, scope))
    };
    let (headline, context) = match ball.parts() {
        Some(("abort", 0)) => return "Error: Execution aborted.\n".to_owned(),
        Some(("error", 2)) => (headline(machine, scope, ball.argument(0)), ball.argument(1)),
        Some(("stack_overflow", 1)) => (format!("Stack overflow. {LIMIT_HINT}"), Term::NIL),
        _ => ("Uncaught throw...".to_owned(), Term::NIL),
    };
    let details = context.elements().map(|detail| match detail.unpack::<2>(Atom::COLON) {
        Some(_) => line("Goal", detail, GOAL_DEPTH),
        None => line("Error Attribute", detail, GOAL_DEPTH),
    });
    format!(
        "Error: {headline}\n{}{}",
        details.collect::<String>(),
        line("Throw pattern", ball, PATTERN_DEPTH)
    )
}

fn headline(machine: &Machine, scope: Scope, formal: Term) -> String {
    let part = |index: usize| shown(machine, formal.argument(index), GOAL_DEPTH, scope);
    match formal.parts().unwrap_or_default() {
        ("instantiation_error", 0) => "Instantiation error.".to_owned(),
        ("syntax_error", 0) => "Syntax error.".to_owned(),
        ("system_error", 0) => "System error.".to_owned(),
        ("type_error", 2) => format!("Argument of type {} expected instead of {}.", part(0), part(1)),
        ("domain_error", 2) => format!("Argument of domain {} expected instead of {}.", part(0), part(1)),
        ("existence_error", 2) if part(0) == "file" => format!("File does not exist: {}.", part(1)),
        ("existence_error", 2) => {
            format!("Operation attempted on object of type {} which does not exist.", part(0))
        }
        ("permission_error", 3) => {
            format!("The {} operation is not permitted on the {} object {}.", part(0), part(1), part(2))
        }
        ("representation_error", 1) => format!("The limit on {} has been breached.", part(0)),
        ("evaluation_error", 1) => format!("Arithmetic evaluation error: {}.", part(0)),
        ("resource_error", 1) if part(0) == "memory" => format!("Out of memory. {LIMIT_HINT}"),
        ("resource_error", 1) => format!("Insufficient resources: {}.", part(0)),
        _ => "Uncaught throw...".to_owned(),
    }
}

/// The original's words for a syntax error, where it has some.
pub fn syntax_wording(kind: &ErrorKind) -> String {
    match kind {
        ErrorKind::OperatorExpected | ErrorKind::Unmatched(_) | ErrorKind::UnexpectedEndOfFile => {
            "Fullstop (period) expected".to_owned()
        }
        ErrorKind::TermExpected(_) | ErrorKind::UnexpectedEnd => "Non-empty term expected".to_owned(),
        ErrorKind::UnclosedArguments | ErrorKind::Unclosed(')') => {
            "Comma or right paren expected in argument list".to_owned()
        }
        other => other.to_string(),
    }
}

/// The faulty clause on one line, and a caret under the fault on the next.
pub fn marked_tokens(error: &SyntaxError) -> String {
    const MOST_TOKENS: usize = 30;
    let before = error.before[error.before.len().saturating_sub(MOST_TOKENS)..].join(" ");
    let after = error.after[..error.after.len().min(MOST_TOKENS)].join(" ");
    let before = if before.is_empty() { before } else { before + " " };
    format!("{before}{after}\n{}^", " ".repeat(before.chars().count()))
}

/// The line that names a syntax error in the source of this name.
pub fn syntax_summary(source: &str, error: &SyntaxError) -> String {
    format!("Syntax error: '{source}', line {}: {}", error.position.line, syntax_wording(&error.kind))
}

/// Reports a syntax error in a stream, whose text is not at hand.
pub fn report_syntax_error(machine: &mut Machine, source: &str, error: &SyntaxError) {
    let line = error.position.line;
    let column = error.position.column;
    let text =
        format!("{}\n{source}:{line}:{column}: {}\n", marked_tokens(error), syntax_summary(source, error));
    print(machine, &text);
}
