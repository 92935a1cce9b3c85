//! Conditional compilation, decided as far as it can be without running anything.

use crate::Term;
use crate::rules::Directive;

/// Deeper conditions are left undecided.
const MAX_DEPTH: usize = 64;

/// Ordered so that the least of two is their conjunction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Maybe,
    Yes,
}

impl Truth {
    fn of(holds: bool) -> Truth {
        if holds { Truth::Yes } else { Truth::No }
    }

    fn negated(self) -> Truth {
        if self == Truth::Maybe { self } else { Truth::of(self == Truth::No) }
    }
}

/// What conditions can ask about.
pub struct Facts<'a> {
    pub dialect: &'a str,
    pub options: &'a [String],
    pub truths: &'a [(&'a str, bool)],
}

impl Facts<'_> {
    fn decide(&self, goal: Term, depth: usize) -> Truth {
        let part = |index| self.decide(goal.argument(index), depth + 1);
        let atom = |index| goal.argument(index).atom();
        let known = match goal.parts().filter(|_| depth < MAX_DEPTH) {
            Some(("true" | "otherwise", 0)) => Some(true),
            Some(("fail" | "false", 0)) => Some(false),
            Some(("\\+" | "not", 1)) => return part(0).negated(),
            Some((",", 2)) => return part(0).min(part(1)),
            Some((";", 2)) => return part(0).max(part(1)),
            Some(("option", 1)) => atom(0).map(|name| self.options.iter().any(|option| option == name)),
            Some(("current_prolog_flag", 2)) if atom(0) == Some("dialect") => {
                atom(1).map(|name| self.dialect.starts_with(name))
            }
            Some((name, 0)) => self.truths.iter().find(|known| known.0 == name).map(|known| known.1),
            _ => None,
        };
        known.map_or(Truth::Maybe, Truth::of)
    }
}

/// The conditional sections that are open in a file.
#[derive(Default)]
pub struct Sections(Vec<Section>);

struct Section {
    /// Whether an earlier branch was taken.
    earlier: Truth,
    /// Whether the condition of this branch holds.
    current: Truth,
}

impl Sections {
    /// Whether the text at this point is loaded.
    pub fn truth(&self) -> Truth {
        self.0
            .iter()
            .map(|section| section.current.min(section.earlier.negated()))
            .min()
            .unwrap_or(Truth::Yes)
    }

    /// Obeys a directive if it is conditional, and says whether it was.
    pub fn obey(&mut self, directive: Directive, goal: Term, facts: &Facts) -> bool {
        let current = || goal.arguments().next().map_or(Truth::Yes, |condition| facts.decide(condition, 0));
        match directive {
            Directive::If => self.0.push(Section { earlier: Truth::No, current: current() }),
            Directive::ElseIf | Directive::Else => {
                if let Some(section) = self.0.last_mut() {
                    *section = Section { earlier: section.earlier.max(section.current), current: current() };
                }
            }
            Directive::EndIf => drop(self.0.pop()),
            _ => return false,
        }
        true
    }
}

/// The text with its preprocessor lines blanked, and every branch of an `#if` but the first. `None` if it has none.
pub fn first_branches(text: &str) -> Option<String> {
    let (mut skipping, mut kept) = (Vec::new(), String::with_capacity(text.len()));
    for line in text.split_inclusive('\n') {
        let keyword = line
            .strip_prefix('#')
            .and_then(|rest| rest.trim_start().split(|c: char| !c.is_alphabetic()).next());
        match keyword {
            Some("if") => skipping.push(false),
            Some("elif" | "else") => {
                skipping.last_mut().into_iter().for_each(|is_skipping| *is_skipping = true)
            }
            Some("endif") => drop(skipping.pop()),
            Some("include") => {}
            _ if skipping.contains(&true) => {}
            _ => {
                kept.push_str(line);
                continue;
            }
        }
        kept.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    (kept != text).then_some(kept)
}
