//! Conditional sections: how a dialect spells them, and which are open.

use trilogue_syntax::Position;

use crate::Truth;

/// A dialect's conditional compilation.
#[derive(Clone, Copy)]
pub struct Conditionals {
    pub notation: Notation,
    pub marks: Marks,
    /// Whether a branch after an `else` is an error. Otherwise it is only never taken.
    pub else_is_last: bool,
    /// The atoms that are true or false as conditions, besides the standard ones.
    pub truths: &'static [(&'static str, bool)],
    /// The names of the conditions of one argument that negate it, besides `\+`.
    pub negations: &'static [&'static str],
    /// The condition of one argument that holds if the command line gives that option.
    pub option_test: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// A mark is a directive, after one of these prefix operators. It stands between clauses.
    Directives(&'static [&'static str]),
    /// A mark is a line that starts with `#`, and may stand inside a clause. So may `#include`.
    Lines,
}

/// The names of the marks.
#[derive(Clone, Copy)]
pub struct Marks {
    pub r#if: &'static str,
    pub else_if: Option<&'static str>,
    pub r#else: &'static str,
    pub end: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    If,
    ElseIf,
    Else,
    End,
}

impl Mark {
    pub fn has_condition(self) -> bool {
        matches!(self, Mark::If | Mark::ElseIf)
    }
}

impl Marks {
    /// As the C preprocessor spells them.
    pub const USUAL: Marks = Marks { r#if: "if", else_if: Some("elif"), r#else: "else", end: "endif" };

    pub(crate) fn named(&self, name: &str) -> Option<Mark> {
        match name {
            _ if name == self.r#if => Some(Mark::If),
            _ if Some(name) == self.else_if => Some(Mark::ElseIf),
            _ if name == self.r#else => Some(Mark::Else),
            _ if name == self.end => Some(Mark::End),
            _ => None,
        }
    }
}

/// The sections that are open in one text, the innermost last.
#[derive(Default)]
pub(crate) struct Sections(Vec<Section>);

struct Section {
    opening: Position,
    /// Whether the text around the section is loaded.
    outer: Truth,
    /// Whether an earlier branch was taken.
    earlier: Truth,
    /// Whether the condition of this branch holds.
    current: Truth,
    has_else: bool,
    /// Whether a mark stands inside a clause. Of such a section only one branch can be read.
    splits_clause: bool,
}

impl Section {
    /// Whether the present branch is loaded if its condition holds.
    fn is_reached(&self) -> Truth {
        self.outer.min(self.earlier.negated())
    }
}

/// A mark that belongs to no open section.
pub(crate) struct Unmatched;

impl Sections {
    /// Whether the text at this point is loaded.
    pub fn truth(&self) -> Truth {
        self.0.last().map_or(Truth::Yes, |section| section.is_reached().min(section.current))
    }

    /// Obeys a mark. A branch that has a condition is not taken until [`Sections::decide`] says so.
    pub fn pass(
        &mut self,
        mark: Mark,
        position: Position,
        is_in_clause: bool,
        rules: &Conditionals,
    ) -> Result<(), Unmatched> {
        match mark {
            Mark::If => self.0.push(Section {
                opening: position,
                outer: self.truth(),
                earlier: Truth::No,
                current: Truth::No,
                has_else: false,
                splits_clause: is_in_clause,
            }),
            Mark::ElseIf | Mark::Else => {
                let section = self.0.last_mut().filter(|open| !(open.has_else && rules.else_is_last));
                let section = section.ok_or(Unmatched)?;
                section.splits_clause |= is_in_clause;
                section.earlier = section.earlier.max(section.current);
                if section.splits_clause && section.earlier == Truth::Maybe {
                    section.earlier = Truth::Yes;
                }
                section.has_else = mark == Mark::Else;
                section.current = Truth::of(section.has_else);
            }
            Mark::End => _ = self.0.pop().ok_or(Unmatched)?,
        }
        Ok(())
    }

    /// Whether the condition of the branch that has just begun makes any difference.
    pub fn needs_condition(&self) -> bool {
        self.0.last().is_some_and(|section| section.is_reached() != Truth::No)
    }

    /// Says whether the condition of the branch that has just begun holds.
    pub fn decide(&mut self, truth: Truth) {
        if let Some(section) = self.0.last_mut() {
            section.current = truth;
        }
    }

    /// Closes every section, and gives where the innermost began.
    pub fn close_all(&mut self) -> Option<Position> {
        std::mem::take(&mut self.0).pop().map(|section| section.opening)
    }
}
