//! A quick reading of one text, which tells whether it is in a dialect at all.

use std::convert::Infallible;

use crate::{Facts, Host, Item, ReaderState, SourceRules, Step, TreeNode, Truth, Walk};

struct Surveyor<'a> {
    reader: ReaderState,
    facts: Facts<'a>,
}

impl Host for Surveyor<'_> {
    type Stop = Infallible;

    fn reader_state(&self) -> &ReaderState {
        &self.reader
    }

    fn holds(&mut self, condition: TreeNode, _: trilogue_syntax::Position) -> Result<Truth, Infallible> {
        Ok(self.facts.decide(condition))
    }
}

/// Whether a text has no syntax error in the dialect, if every goal in it that changes the reader's state is obeyed.
/// The files that it loads are not read.
pub fn reads_cleanly(text: &str, dialect: &str, rules: &'static SourceRules) -> bool {
    let mut host = Surveyor {
        reader: ReaderState::new(rules),
        facts: Facts { dialect, options: &[], conditionals: rules.conditionals },
    };
    let mut walk = Walk::over_text(rules, text);
    loop {
        let Ok(Step { item, .. }) = walk.next(&mut host);
        match item {
            Item::Clause(tree) | Item::Directive(TreeNode { tree, .. }) => {
                for goal in tree.ids().map(|id| TreeNode { tree, id }) {
                    // What the dialect refuses has no effect, and is no syntax error.
                    _ = host.reader.declare_operators(goal);
                    _ = host.reader.change_setting(goal);
                }
            }
            Item::SyntaxError(_) => return false,
            Item::End => return true,
            Item::Mark(_) | Item::Skipped | Item::Include(_) | Item::Fault(_) => {}
        }
    }
}
