//! The text between the clauses of a file: comments, lines for a preprocessor, and whatever else stands there.

use std::ops::Range;

use trilogue_analysis::Place;

use super::Porter;
use crate::rewrite::{Rewrite, extent};

/// The length of the block comment at the start of a text.
fn comment_length(text: &str, nests: bool) -> usize {
    let mut depth = 1;
    let mut index = 2;
    while depth > 0 && index < text.len() {
        match &text.as_bytes()[index..] {
            [b'*', b'/', ..] => {
                depth -= 1;
                index += 2;
            }
            [b'/', b'*', ..] if nests => {
                depth += 1;
                index += 2;
            }
            _ => index += 1,
        }
    }
    index
}

impl Porter<'_> {
    /// Ports what stands between the clauses of a file.
    pub fn interludes(&self, index: usize, rewrite: &mut Rewrite) {
        let program = self.program;
        let file = &self.program.files[index];
        let clauses =
            program.clauses.iter().chain(&program.conditionals).filter(|clause| clause.file == index);
        let mut spans: Vec<_> = clauses.map(|clause| extent(file, clause)).collect();
        spans.sort_by_key(|span| span.start);
        // What the preprocessor leaves out between clauses becomes comments.
        let is_between = |left_out: &&Range<usize>| {
            let next = spans.partition_point(|span| span.start < left_out.end);
            spans[..next].last().is_none_or(|span| span.end <= left_out.start)
        };
        let left_out: Vec<Range<usize>> = file.left_out.iter().filter(is_between).cloned().collect();
        for span in &left_out {
            let lines = file.text[span.clone()].split_inclusive('\n');
            rewrite.replace(index, span.clone(), lines.flat_map(|line| ["% ", line]).collect());
        }
        spans.extend(left_out);
        spans.sort_by_key(|span| span.start);
        let end = super::assembly::end_of_clauses(file);
        // What a condition leaves out is meant for another system.
        let is_conditional = program.conditionals.iter().any(|clause| clause.file == index);
        let mut start = 0;
        for span in spans.into_iter().chain(std::iter::once(end..end)) {
            if let Some(stray) = self.interlude(index, start..span.start, rewrite).filter(|_| !is_conditional)
            {
                warn(index, stray, stray, "this text is no clause that nac can port", rewrite);
            }
            let directs = |(offset, _): &(usize, &str)| {
                file.text[span.start + offset + 2..].trim_start().starts_with("if")
            };
            let inner = file.text[span.clone()].match_indices("\n#").find(directs);
            let is_clause = !file.text[span.clone()].starts_with('#');
            if let Some((offset, _)) = inner.filter(|_| is_clause && program.system.has_preprocessor()) {
                warn(index, span.start, span.start + offset + 1, "the target has no preprocessor", rewrite);
            }
            start = start.max(span.end);
        }
    }

    /// Breaks up the marks within block comments, which nest on only some systems. Gives the offset of the first
    /// text that is no comment, if there is any.
    fn interlude(&self, index: usize, span: Range<usize>, rewrite: &mut Rewrite) -> Option<usize> {
        let text = &self.program.files[index].text;
        let mut offset = span.start;
        let nests = self.program.system.profile.source.syntax.nested_comments;
        let differs = nests
            != (self.setting.target.profile.source.syntax.nested_comments
                || self.setting.table.setting("nests_comments").is_some());
        loop {
            let rest = text.get(offset..span.end)?.trim_start_matches(|character| character <= ' ');
            offset = span.end - rest.len();
            if rest.starts_with("/*") {
                let length = comment_length(rest, nests);
                let inside = rest.get(2..length - 2).unwrap_or_default();
                if differs && inside.contains("/*") {
                    rewrite.replace(
                        index,
                        offset + 2..offset + 2 + inside.len(),
                        inside.replace("/*", "/ *").replace("*/", "* /"),
                    );
                }
                offset += length;
            } else if rest.starts_with('%') {
                offset += rest.find('\n')?;
            } else {
                return (!rest.is_empty()).then_some(offset);
            }
        }
    }
}

fn warn(file: usize, comment_at: usize, offset: usize, message: &str, rewrite: &mut Rewrite) {
    rewrite.insert(file, comment_at, format!("% PORT: {message}\n"));
    rewrite.warnings.push((Place { file, span: offset..offset }, message.to_owned()));
}
