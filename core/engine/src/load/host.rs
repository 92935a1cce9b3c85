//! A running machine as the host of a walk over source text.

use std::rc::Rc;

use trilogue_source::{self as source, Fault, Host, ReaderState, Reading, Step, TreeNode, Truth, Walk};
use trilogue_syntax::{Position, Reader, Tree};

use super::{Item, Load, Loader};
use crate::text::ReadTerm;
use crate::{Machine, Outcome, Stop, Term};

pub(super) struct LoadHost<'a> {
    pub machine: &'a mut Machine,
    pub loader: &'a mut dyn Loader,
    /// Which of the machine's loads this is.
    pub depth: usize,
}

impl LoadHost<'_> {
    fn load(&mut self) -> &mut Load {
        &mut self.machine.loads[self.depth]
    }

    fn build(&mut self, tree: &Tree) -> ReadTerm {
        let quotes = self.reader_state().double_quotes;
        self.machine.build(tree, quotes)
    }

    /// Gives the loader the next item, and says whether there may be more.
    pub fn step(&mut self, walk: &mut Walk) -> Outcome {
        if self.load().is_finished {
            walk.finish();
        }
        let Step { item, position, .. } = walk.next(self)?;
        let item = match item {
            source::Item::Clause(tree) | source::Item::Directive(TreeNode { tree, .. }) => {
                Item::Term(self.build(tree))
            }
            source::Item::SyntaxError(error) => Item::SyntaxError(error),
            source::Item::Mark(_) => Item::Mark,
            source::Item::Skipped => return Ok(true),
            source::Item::Include(name) => Item::Include(name),
            source::Item::Fault(Fault::Unmatched(goal)) => {
                Item::UnmatchedMark(goal.map(|goal| self.term_of(goal)))
            }
            source::Item::Fault(Fault::Unclosed) => Item::UnclosedSection,
            source::Item::Fault(Fault::MissingCondition) => Item::MissingCondition,
            source::Item::Fault(Fault::TooManyIncludes) => Item::TooManyIncludes,
            source::Item::End => Item::End(position),
        };
        let has_more = !matches!(item, Item::End(_));
        if has_more {
            self.load().position = position;
        }
        if let Some(watcher) = self.machine.load_watcher {
            watcher(self.load(), &item);
        }
        let scope = self.load().scope;
        self.loader.take(self.machine, scope, item).map(|()| has_more)
    }

    /// The term for a node that is reached from the root of its tree by first arguments.
    fn term_of(&mut self, node: TreeNode) -> Term {
        let mut term = self.build(node.tree).term;
        let mut outer = TreeNode::root(node.tree);
        while outer.id != node.id {
            outer = source::Subterm::argument(outer, 0);
            term = term.argument(0);
        }
        term
    }
}

impl Host for LoadHost<'_> {
    type Stop = Stop;

    fn reader_state(&self) -> &ReaderState {
        &self.machine.dialect(self.machine.loads[self.depth].scope).reader
    }

    fn holds(&mut self, condition: TreeNode, position: Position) -> Result<Truth, Stop> {
        self.load().position = position;
        let condition = self.term_of(condition);
        let scope = self.load().scope;
        self.loader.holds(self.machine, scope, condition).map(Truth::of)
    }

    fn read_stream(&mut self, reader: &mut Reader) -> Result<Reading, Stop> {
        let Load { stream, scope, .. } = *self.load();
        // A directive may have closed it.
        match stream.filter(|stream| self.machine.streams.get(*stream).is_some()) {
            Some(stream) => self.machine.read_tree(reader, stream, scope, false),
            None => Ok(Ok(false)),
        }
    }

    fn included_text(&mut self, name: &str, position: Position) -> Result<Option<Rc<str>>, Stop> {
        self.load().position = position;
        self.loader.included_text(self.machine, name)
    }
}
