//! Findings as text for people.

use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{Level, Renderer, Snippet};
use rustc_hash::FxHashMap;
use trilogue_analysis::spelling::Speller;
use trilogue_analysis::{File, Place, Program};

use super::Located;
use crate::finding::{Finding, Scale};

pub fn line(Located { file, finding, .. }: Located) -> String {
    let (line, column) = file.position(finding.place.span.start);
    format!("{}:{line}:{column}: {} [{}]\n", file.path.display(), finding.full_message(), finding.check)
}

/// The first line of a place, ready to be shown.
struct Excerpt {
    path: String,
    number: usize,
    source: String,
    marked: Range<usize>,
}

impl Excerpt {
    fn new(file: &File, Place { span, .. }: &Place) -> Excerpt {
        let line = file.line_at(span.start);
        // A tab counts as one column, as it does in the position.
        let source =
            file.text[line.clone()].replace(|character: char| character.is_ascii_control(), " ") + " ";
        let start = span.start - line.start;
        let end = source.ceil_char_boundary((span.end.min(line.end) - line.start).max(start + 1));
        let path = file.path.to_string_lossy().into_owned();
        Excerpt { path, number: file.position(span.start).0, source, marked: start..end }
    }

    fn snippet(&self) -> Snippet<'_> {
        Snippet::source(&self.source).origin(&self.path).line_start(self.number)
    }
}

/// The message, the first line of its place with carets under it, and the same for its reason.
pub fn excerpt(Located { files, file, finding }: Located) -> String {
    let own = Excerpt::new(file, &finding.place);
    let reason =
        finding.reason.as_ref().map(|(place, label)| (Excerpt::new(&files[place.file], place), label));
    let reasons = reason
        .iter()
        .map(|(it, label)| it.snippet().annotation(Level::Note.span(it.marked.clone()).label(label)));
    let message = (Level::Warning.title(&finding.message).id(finding.check))
        .snippet(own.snippet().annotation(Level::Warning.span(own.marked.clone())))
        .snippets(reasons)
        .footers(finding.help.iter().map(|help| Level::Help.title(help)));
    let has_colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    format!("{}\n\n", renderer.term_width(usize::MAX / 4).render(message))
}

/// Gives the first finding of each clause the listing of that clause. The findings are in order.
pub fn add_listings(program: &Program, findings: &mut [Finding]) {
    let mut operators = program.initial_operators();
    let mut listed = FxHashMap::default();
    for (index, Finding { place, .. }) in findings.iter().enumerate().rev() {
        listed.insert((place.file, program.files[place.file].sentence_at(place.span.start).start), index);
    }
    for clause in &program.clauses {
        let root = clause.sentence.root();
        let start = program.files[clause.file].sentence_at(root.span().start).start;
        if let Some(index) = listed.get(&(clause.file, start)) {
            let mut speller = Speller::exact(program.system, &operators);
            speller.keeps_names = true;
            findings[*index].listing = Some(speller.stopped(speller.clause(root)));
        }
        clause.define_operators(&mut operators);
    }
}

/// What concerns the whole program; then for each file its predicates, and each faulty clause with its messages.
pub fn classic(findings: &[Located]) -> String {
    let messages = |findings: &[Located], scale| -> String {
        let chosen = findings.iter().filter(|located| located.finding.scale == scale);
        chosen.map(|located| format!("{}\n", located.finding.message)).collect()
    };
    let mut text = format!("---- general ----\n{}", messages(findings, Scale::Program));
    for of_file in findings.chunk_by(|one, other| std::ptr::eq(one.file, other.file)) {
        let file = of_file[0].file;
        text += &format!("---- {} ----\n{}", file.path.display(), messages(of_file, Scale::Predicate));
        let sentence = |located: &Located| file.sentence_at(located.finding.place.span.start);
        for of_clause in of_file.chunk_by(|one, other| sentence(one) == sentence(other)) {
            let messages = messages(of_clause, Scale::Clause);
            if !messages.is_empty() {
                let written = || file.text[sentence(&of_clause[0])].trim();
                let clause = of_clause[0].finding.listing.as_deref().unwrap_or_else(written);
                text += &format!("{clause}\n{messages}\n");
            }
        }
    }
    text
}
