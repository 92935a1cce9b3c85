//! The blocks of a source file, which are what `revise` compiles one by one.

use std::io;

use trilogue_syntax::{Lexer, TextSource, TokenKind};

use crate::PROFILE;

/// The text of each block. Together they are the whole file, and there is always a first.
pub(super) struct Blocks(pub Vec<String>);

/// How a text ends.
#[derive(PartialEq)]
enum Ending {
    NoCode,
    AfterSentence,
    /// In a clause, a quotation or a comment.
    Within,
}

fn ending(text: &str) -> Ending {
    let mut source = TextSource::new(text);
    let mut buffer = String::new();
    let mut ending = Ending::NoCode;
    let mut lexer = Lexer::new(&mut source, &PROFILE.source.syntax, &mut buffer);
    loop {
        ending = match lexer.next_token().kind {
            TokenKind::EndOfFile => return ending,
            TokenKind::End => Ending::AfterSentence,
            _ => Ending::Within,
        };
    }
}

/// The word after `%` at the start of a line.
fn comment_word(line: &str) -> Option<&str> {
    line.strip_prefix('%')?.split(char::is_whitespace).next()
}

impl Blocks {
    /// A delimiter ends a block only after a whole sentence, so no clause or comment is ever cut in two.
    pub(super) fn of(bytes: &[u8]) -> io::Result<Blocks> {
        let text = PROFILE.source.decode(bytes.to_vec(), None)?;
        let declaration = text.lines().next().filter(|line| comment_word(line) == Some("tag"));
        let tag = declaration.and_then(|line| line.split_whitespace().nth(1));
        let is_delimiter =
            |line: &str| if tag.is_some() { comment_word(line) == tag } else { line.trim().is_empty() };
        let mut blocks = Vec::new();
        let mut block = String::new();
        for line in text.split_inclusive('\n') {
            if is_delimiter(line) && ending(&block) == Ending::AfterSentence {
                blocks.push(std::mem::take(&mut block));
            }
            block.push_str(line);
        }
        blocks.push(block);
        Ok(Blocks(blocks))
    }

    pub(super) fn checksum(&self) -> u32 {
        trilogue_store::assembly::checksum(&self.0.concat())
    }
}
