//! Laying a clause out with a goal on each line, as a listing does.

use crate::rules::Control;
use crate::spelling::Speller;
use crate::{Rules, Term};

/// Something that is yet to be written.
enum Piece<'a> {
    Text(&'static str),
    /// A new line with so many tabs.
    Line(usize),
    Term(Term<'a>, u16),
    /// A goal that starts where the text stands. Its other lines have so many tabs.
    Goal(Term<'a>, usize),
}

/// Deeper goals are indented no further, so that a listing grows linearly.
const MAX_INDENT: usize = 16;

impl Speller<'_> {
    /// A clause without its full stop.
    pub fn clause(&self, clause: Term) -> String {
        match clause.parts() {
            Some((neck @ (":-" | "-->"), 2)) => {
                self.rule(clause.argument(0), neck, &clause.argument(1).operands(","))
            }
            Some((neck @ (":-" | "?-"), 1)) => format!("{neck} {}", self.term(clause.argument(0), 1199)),
            _ => self.term(clause, 1200),
        }
    }

    /// A rule without its full stop.
    pub fn rule(&self, head: Term, neck: &str, goals: &[Term]) -> String {
        let mut text = format!("{} {neck}", self.term(head, 1199));
        let mut pending: Vec<Piece> = block(goals, Piece::Line(1), 1).into_iter().rev().collect();
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(words) => text.push_str(words),
                Piece::Line(indent) => text.extend(["\n", &"\t".repeat(indent.min(MAX_INDENT))]),
                Piece::Term(term, priority) => text.push_str(&self.term(term, priority)),
                Piece::Goal(goal, indent) => {
                    pending.extend(pieces(self.system.rules, goal, indent).into_iter().rev())
                }
            }
        }
        text
    }

    /// A sentence with its full stop, which a space keeps apart from a symbol character.
    pub fn stopped(&self, sentence: String) -> String {
        let is_open = sentence.ends_with(|last| self.system.profile.source.syntax.is_symbol(last));
        sentence + if is_open { " ." } else { "." }
    }
}

fn block<'a>(goals: &[Term<'a>], start: Piece<'a>, indent: usize) -> Vec<Piece<'a>> {
    let lines =
        goals.iter().flat_map(|goal| [Piece::Text(","), Piece::Line(indent), Piece::Goal(*goal, indent)]);
    std::iter::once(start).chain(lines.skip(2)).collect()
}

fn indented(body: Term<'_>, indent: usize) -> Vec<Piece<'_>> {
    block(&body.operands(","), Piece::Line(indent + 1), indent + 1)
}

fn pieces<'a>(rules: &Rules, goal: Term<'a>, indent: usize) -> Vec<Piece<'a>> {
    let inside = match goal.parts() {
        Some(("," | ";" | "->", 2)) => alternatives(goal, indent),
        _ if conditional_parts(rules, goal).is_some() => conditional(rules, goal, indent),
        _ => return vec![Piece::Term(goal, 999)],
    };
    std::iter::once(Piece::Text("(")).chain(inside).chain([Piece::Line(indent), Piece::Text(")")]).collect()
}

fn alternatives(goal: Term<'_>, indent: usize) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut next = Some(goal);
    while let Some(goal) = next {
        let (first, rest) = goal.unpack(";").map_or((goal, None), |[first, rest]| (first, Some(rest)));
        if let Some([condition, then]) = first.unpack("->") {
            pieces.extend([Piece::Text(" "), Piece::Term(condition, 1049), Piece::Text(" ->")]);
            pieces.extend(indented(then, indent));
        } else {
            pieces.extend(block(&first.operands(","), Piece::Text("\t"), indent + 1));
        }
        pieces.extend(rest.into_iter().flat_map(|_| [Piece::Line(indent), Piece::Text(";")]));
        next = rest;
    }
    pieces
}

/// The parts of `if Condition then Goal else Other`.
fn conditional_parts<'a>(rules: &Rules, goal: Term<'a>) -> Option<([Term<'a>; 2], Option<Term<'a>>)> {
    let is = |term: Term, control: Control| rules.control_of(term) == Some(control);
    let (first, other) =
        if is(goal, Control::Else) { (goal.argument(0), Some(goal.argument(1))) } else { (goal, None) };
    if !is(first, Control::If) || !is(first.argument(0), Control::Then) {
        return None;
    }
    let parts = first.argument(0);
    Some(([parts.argument(0), parts.argument(1)], other))
}

fn conditional<'a>(rules: &Rules, goal: Term<'a>, indent: usize) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    let mut next = conditional_parts(rules, goal);
    while let Some(([condition, then], other)) = next {
        pieces.extend([Piece::Text("if "), Piece::Term(condition, 1149), Piece::Text(" then")]);
        pieces.extend(indented(then, indent));
        next = other.and_then(|other| conditional_parts(rules, other));
        if let Some(other) = other {
            pieces.extend([Piece::Line(indent), Piece::Text("else")]);
            pieces.extend(if next.is_some() { vec![Piece::Text(" ")] } else { indented(other, indent) });
        }
    }
    pieces
}
