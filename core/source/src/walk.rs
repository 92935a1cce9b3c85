//! Reading one text item by item. A file that it loads or includes is a walk of its own.

use std::ops::Range;
use std::rc::Rc;

use trilogue_syntax::{
    ErrorKind, Operators, Position, ReadOptions, Reader, Source, SyntaxError, TextSource, Tree,
};

use crate::preprocessor::{Keyword, Line, Text};
use crate::sections::{Mark, Sections};
use crate::{Conditionals, Notation, ReaderState, SourceRules, Subterm, TreeNode, Truth};

/// How deeply files may load and include one another, which is also what ends a ring of them.
pub const MAX_DEPTH: usize = 100;

/// Whether a sentence was read, which the reader then holds. If not, the text is over.
pub type Reading = Result<bool, SyntaxError>;

/// Answers what a walk cannot know.
pub trait Host {
    /// What ends a walk early.
    type Stop;

    /// The state as the directives so far have left it.
    fn reader_state(&self) -> &ReaderState;

    /// Whether the condition of the mark at this position holds.
    fn holds(&mut self, condition: TreeNode, position: Position) -> Result<Truth, Self::Stop>;

    /// Reads the next sentence for [`Walk::over_stream`].
    fn read_stream(&mut self, _reader: &mut Reader) -> Result<Reading, Self::Stop> {
        Ok(Ok(false))
    }

    /// The text of a file that a line inside a clause includes. Without one, the clause is read without the line.
    fn included_text(&mut self, _name: &str, _position: Position) -> Result<Option<Rc<str>>, Self::Stop> {
        Ok(None)
    }

    /// Operators with which to try a sentence again, for a host that cannot be sure which are in force.
    fn possible_operators(&self) -> Option<&Operators> {
        None
    }
}

pub enum Item<'a> {
    /// A clause or a grammar rule.
    Clause(&'a Tree),
    /// The goal of a directive, in the tree of its sentence.
    Directive(TreeNode<'a>),
    /// The reader has passed over the sentence.
    SyntaxError(Box<SyntaxError>),
    /// The goal of a directive that opens, divides or closes a conditional section. It has been obeyed.
    Mark(TreeNode<'a>),
    /// A sentence that is not loaded: one that a condition leaves out, or the `end_of_file` that ends the text.
    Skipped,
    /// A line between clauses asks for the text of the file of this name.
    Include(String),
    Fault(Fault<'a>),
    End,
}

/// What is wrong with the conditional sections or the preprocessor lines of a text.
#[derive(Clone, Copy)]
pub enum Fault<'a> {
    /// A mark belongs to no open section. If it is a directive, this is its goal.
    Unmatched(Option<TreeNode<'a>>),
    /// A section is open at the end of the text.
    Unclosed,
    MissingCondition,
    /// More than [`MAX_DEPTH`] files have been included inside clauses.
    TooManyIncludes,
}

/// One item, and where it is.
pub struct Step<'a> {
    pub item: Item<'a>,
    /// Where it starts. For an error that is the place of the fault, and for an unclosed section its first mark.
    pub position: Position,
    /// Whether it is loaded just so. This is `Maybe` only if the host has left something undecided.
    pub truth: Truth,
}

/// An item without the tree that the reader holds.
enum Found {
    Sentence,
    Mark,
    UnmatchedMark,
    Other(Item<'static>),
}

pub struct Walk {
    rules: &'static SourceRules,
    conditionals: Option<Conditionals>,
    /// There is none if the host reads a stream.
    text: Option<Text>,
    reader: Reader,
    sections: Sections,
    /// Where the last item starts.
    position: Position,
    is_finished: bool,
    /// Whether the sentence that is being read rests on a guess.
    is_guess: bool,
    /// Whether the last preprocessor line that the reader met stands inside a clause.
    is_in_clause: bool,
    splices: usize,
    blanked: Vec<Range<usize>>,
}

impl Walk {
    pub fn over_text(rules: &'static SourceRules, text: &str) -> Walk {
        let marks =
            rules.conditionals.as_ref().filter(|it| it.notation == Notation::Lines).map(|it| &it.marks);
        Walk { text: Some(Text::new(text, marks)), ..Walk::over_stream(rules) }
    }

    /// The host reads the sentences, so its directives can read on from the same stream. There are no preprocessor lines.
    pub fn over_stream(rules: &'static SourceRules) -> Walk {
        Walk {
            rules,
            conditionals: rules.conditionals,
            text: None,
            reader: Reader::default(),
            sections: Sections::default(),
            position: Position::START,
            is_finished: false,
            is_guess: false,
            is_in_clause: false,
            splices: 0,
            blanked: Vec::new(),
        }
    }

    /// Has the directives that mark conditional sections given like any others.
    pub fn ignore_marks(&mut self) {
        self.conditionals = None;
    }

    /// Takes the text as over.
    pub fn finish(&mut self) {
        self.is_finished = true;
    }

    /// How far a text has been read.
    pub fn reached(&self) -> Position {
        self.text.as_ref().map_or(self.position, Text::position)
    }

    /// The bytes of the text that are marks for the preprocessor, or that those have left out, in order.
    pub fn blanked(&self) -> &[Range<usize>] {
        &self.blanked
    }

    /// The next item. The last is [`Item::End`].
    pub fn next<H: Host>(&mut self, host: &mut H) -> Result<Step<'_>, H::Stop> {
        let found = loop {
            if let Some(found) = self.advance(host)? {
                break found;
            }
        };
        let is_guess = std::mem::take(&mut self.is_guess);
        let truth = self.sections.truth().min(if is_guess { Truth::Maybe } else { Truth::Yes });
        let tree = self.reader.tree();
        let goal = || TreeNode::root(tree).argument(0);
        let item = match found {
            Found::Sentence => {
                self.rules.directive(TreeNode::root(tree)).map_or(Item::Clause(tree), Item::Directive)
            }
            Found::Mark => Item::Mark(goal()),
            Found::UnmatchedMark => Item::Fault(Fault::Unmatched(Some(goal()))),
            Found::Other(item) => item,
        };
        Ok(Step { item, position: self.position, truth })
    }

    /// Gets past a sentence or a preprocessor line.
    fn advance<H: Host>(&mut self, host: &mut H) -> Result<Option<Found>, H::Stop> {
        if self.is_finished {
            let unclosed = self.sections.close_all();
            self.position = unclosed.unwrap_or(self.reached());
            return Ok(Some(Found::Other(unclosed.map_or(Item::End, |_| Item::Fault(Fault::Unclosed)))));
        }
        let Some(text) = &mut self.text else {
            let reading = host.read_stream(&mut self.reader)?;
            return self.take_sentence(reading, host);
        };
        let start = text.position();
        // Text that a line leaves out need not be Prolog, so the reader never sees it.
        if let Some(last) = self.blanked.last_mut().filter(|_| self.sections.truth() == Truth::No) {
            let skipped = last.end..text.next_line_start();
            last.end = skipped.end;
            text.blank(skipped);
            if let Some(line) = text.take_line() {
                return self.take_line(&line, start, host);
            }
        }
        let options = host.reader_state().options();
        let mut reading = self.reader.read(text, &options).map(|tree| tree.is_some());
        if text.has_met_line()
            && let Some(line) = text.take_line()
        {
            if matches!(&reading, Err(error) if error.kind == ErrorKind::UnclosedComment) {
                text.rewind(start);
                return Ok(None);
            }
            self.is_in_clause = reading != Ok(false);
            return self.take_line(&line, start, host);
        }
        if let (Err(error), Some(operators)) = (&reading, host.possible_operators()) {
            text.rewind(start);
            match self.reader.read(text, &ReadOptions { operators, ..options }) {
                Ok(tree) => reading = Ok(tree.is_some()),
                Err(again) => self.is_guess |= again.position != error.position,
            }
        }
        self.take_sentence(reading, host)
    }

    fn take_sentence<H: Host>(&mut self, reading: Reading, host: &mut H) -> Result<Option<Found>, H::Stop> {
        let is_skipping = self.sections.truth() == Truth::No;
        match reading {
            Ok(true) => {}
            Ok(false) => {
                self.finish();
                return Ok(None);
            }
            Err(error) => {
                self.position = error.position;
                let item = if is_skipping { Item::Skipped } else { Item::SyntaxError(Box::new(error)) };
                return Ok(Some(Found::Other(item)));
            }
        }
        let sentence = TreeNode::root(self.reader.tree());
        self.position = sentence.tree.span(sentence.id).start;
        if let Some(conditionals) = &self.conditionals
            && let Some(mark) = mark_of(sentence, conditionals)
        {
            if self.sections.pass(mark, self.position, false, conditionals).is_err() {
                return Ok(Some(Found::UnmatchedMark));
            }
            if mark.has_condition() && self.sections.needs_condition() {
                self.sections.decide(host.holds(sentence.argument(0).argument(0), self.position)?);
            }
            return Ok(Some(Found::Mark));
        }
        self.is_finished = sentence.atom() == Some("end_of_file");
        Ok(Some(if is_skipping || self.is_finished { Found::Other(Item::Skipped) } else { Found::Sentence }))
    }

    /// Obeys and blanks a preprocessor line, and goes back to `start`, where the sentence that met it begins.
    fn take_line<H: Host>(
        &mut self,
        line: &Line,
        start: Position,
        host: &mut H,
    ) -> Result<Option<Found>, H::Stop> {
        self.position = line.position;
        if let Some(text) = &mut self.text {
            text.blank(line.range.clone());
        }
        let is_skipping = self.sections.truth() == Truth::No;
        if is_skipping || matches!(line.keyword, Keyword::Mark(_)) {
            self.blanked.push(line.range.clone());
        }
        self.is_guess |= self.is_in_clause && self.sections.truth() == Truth::Maybe;
        let item = match line.keyword {
            Keyword::Include if is_skipping => None,
            Keyword::Include => self.include(line, host)?,
            Keyword::Mark(mark) => self.take_mark_line(mark, line, host)?,
        };
        if let Some(text) = &mut self.text {
            text.rewind(start);
        }
        Ok(item.map(Found::Other))
    }

    fn include<H: Host>(&mut self, line: &Line, host: &mut H) -> Result<Option<Item<'static>>, H::Stop> {
        let name = line.argument.split(['"', '\'']).nth(1).unwrap_or(&line.argument);
        if !self.is_in_clause {
            return Ok(Some(Item::Include(name.to_owned())));
        }
        if self.splices == MAX_DEPTH {
            return Ok(Some(Item::Fault(Fault::TooManyIncludes)));
        }
        self.splices += 1;
        match (host.included_text(name, line.position)?, &mut self.text, &self.conditionals) {
            (Some(included), Some(text), Some(conditionals)) => {
                text.splice(line, &included, &conditionals.marks)
            }
            _ => self.is_guess = true,
        }
        Ok(None)
    }

    /// A condition that cannot be read does not hold.
    fn take_mark_line<H: Host>(
        &mut self,
        mark: Mark,
        line: &Line,
        host: &mut H,
    ) -> Result<Option<Item<'static>>, H::Stop> {
        let Some(conditionals) = &self.conditionals else { return Ok(None) };
        if self.sections.pass(mark, line.position, self.is_in_clause, conditionals).is_err() {
            return Ok(Some(Item::Fault(Fault::Unmatched(None))));
        }
        if !mark.has_condition() || !self.sections.needs_condition() {
            return Ok(None);
        }
        let options = ReadOptions { end_optional: true, ..host.reader_state().options() };
        match self.reader.read(&mut TextSource::new(&line.argument), &options) {
            Ok(Some(tree)) => {
                self.sections.decide(host.holds(TreeNode::root(tree), line.position)?);
                Ok(None)
            }
            Ok(None) => Ok(Some(Item::Fault(Fault::MissingCondition))),
            Err(error) => {
                Ok(Some(Item::SyntaxError(Box::new(SyntaxError { position: line.position, ..error }))))
            }
        }
    }
}

/// The mark that a sentence is.
fn mark_of(sentence: TreeNode, conditionals: &Conditionals) -> Option<Mark> {
    let (Notation::Directives(prefixes), (prefix, 1)) = (conditionals.notation, sentence.parts()?) else {
        return None;
    };
    let (name, arity) = sentence.argument(0).parts().filter(|_| prefixes.contains(&prefix))?;
    conditionals.marks.named(name).filter(|mark| arity == usize::from(mark.has_condition()))
}
