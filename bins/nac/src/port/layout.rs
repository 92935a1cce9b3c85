//! How a term is written: its notation, its brackets, and the text between its arguments.

use std::ops::Range;

use trilogue_analysis::{Term, Value};
use trilogue_syntax::{Operator, Operators};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Leaf,
    List,
    Braces,
    Functional,
    Prefix,
    Infix,
    Postfix,
}

/// A place for a term.
#[derive(Clone, Copy)]
pub struct Slot {
    pub priority: u16,
    pub is_operand: bool,
}

impl Slot {
    pub const ARGUMENT: Slot = Slot { priority: 999, is_operand: false };
    pub const ANY: Slot = Slot { priority: 1200, is_operand: false };
}

/// The text before each argument, and that after the last.
pub fn gaps(term: Term<'_>) -> impl Iterator<Item = Range<usize>> {
    let starts =
        std::iter::once(term.span().start).chain(term.arguments().map(|argument| argument.span().end));
    let ends = term.arguments().map(|argument| argument.span().start).chain([term.span().end]);
    starts.zip(ends).map(|(start, end)| start..end)
}

/// The text of a gap without its comments, and those.
pub fn split_comments(mut gap: &str) -> (String, Vec<&str>) {
    let mut code = String::new();
    let mut comments = Vec::new();
    while let Some(first) = gap.chars().next() {
        let is_comment = first == '%' || gap.starts_with("/*");
        let length = match first {
            '%' => gap.find('\n'),
            '/' if is_comment => gap[2..].find("*/").map(|end| end + 4),
            '\'' => gap[1..].find('\'').map(|end| end + 2),
            _ => Some(first.len_utf8()),
        };
        let item;
        (item, gap) = gap.split_at(length.unwrap_or(gap.len()));
        if is_comment { comments.push(item) } else { code.push_str(item) }
    }
    (code, comments)
}

/// The tokens of a gap, without the brackets that stand round the whole term.
pub fn tokens(gap: &str) -> String {
    let code = split_comments(gap).0;
    let is_outer = |bracket| move |character: char| character == bracket || character.is_whitespace();
    code.trim_start_matches(is_outer('(')).trim_end_matches(is_outer(')')).to_owned()
}

pub fn is_bracketed(term: Term, text: &str) -> bool {
    text[term.span()].starts_with('(')
        && term.arguments().next().is_none_or(|first| first.span().start > term.span().start)
}

pub fn form(term: Term, text: &str) -> Form {
    let Some(first) = term.arguments().next() else { return Form::Leaf };
    let opening = tokens(&text[term.span().start..first.span().start]);
    match (term.value(), opening.chars().next_back()) {
        (Value::List { .. }, _) => Form::List,
        (_, Some('(')) => Form::Functional,
        (_, Some('{')) => Form::Braces,
        (_, Some(_)) => Form::Prefix,
        _ if term.arguments().len() == 2 => Form::Infix,
        _ => Form::Postfix,
    }
}

/// The operator by which a table would read a term of this form.
pub fn operator(term: Term, form: Form, operators: &Operators) -> Option<Operator> {
    let (name, arity) = term.parts()?;
    match form {
        Form::Prefix => {
            operators.prefix(name).filter(|operator| operator.kind.is_binary_prefix() == (arity == 2))
        }
        Form::Infix => operators.infix(name),
        Form::Postfix => operators.postfix(name),
        _ => None,
    }
}

/// The place of an argument in a term that has this form and operator.
pub fn slot(form: Form, operator: Option<Operator>, index: usize) -> Slot {
    match operator {
        Some(operator) => {
            Slot { priority: if index == 0 { operator.first() } else { operator.last() }, is_operand: true }
        }
        None if form == Form::Braces => Slot::ANY,
        None => Slot::ARGUMENT,
    }
}
