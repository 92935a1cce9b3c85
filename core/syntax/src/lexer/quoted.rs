//! Quoted atoms and strings, and their escape sequences.

use super::{Lexer, Text};
use crate::switches::Class;
use crate::{ErrorKind, Escapes, Source, WideCharacters};

impl<S: Source + ?Sized> Lexer<'_, S> {
    /// Whether the character may stand as itself between quotes.
    #[inline]
    pub(super) fn is_quotable(&self, character: char) -> bool {
        match character {
            ' '..='~' => true,
            '\n' => self.syntax.newlines_in_quotes,
            _ => {
                self.syntax.tabs_in_quotes
                    || self.syntax.class(character) != Class::Layout
                    || character == '\u{a0}'
            }
        }
    }

    /// Reads up to the closing quote, even after a fault, so that the rest of the clause is read rightly.
    pub(super) fn quoted(&mut self, quote: char) -> Result<Text, ErrorKind> {
        let start = self.buffer.len();
        let mut fault = None;
        self.source.advance();
        loop {
            self.take_run(|byte| matches!(byte, b' '..=b'~') && byte != b'\\' && char::from(byte) != quote);
            let next = self.source.peek(0).filter(|next| *next != '\n' || self.syntax.newlines_in_quotes);
            let character = next.ok_or(ErrorKind::UnclosedQuote(quote))?;
            if character == '\\' && self.syntax.escapes != Escapes::Off {
                match self.escape() {
                    Ok(character) => self.buffer.extend(character),
                    Err(kind) => fault = fault.or(Some(kind)),
                }
                continue;
            }
            self.source.advance();
            if character == quote {
                if self.source.peek(0) != Some(quote) {
                    return fault.map_or(Ok(Text { start, end: self.buffer.len() }), Err);
                }
                self.source.advance();
            } else if !self.is_quotable(character) {
                fault = fault.or(Some(ErrorKind::CharacterInQuotes(character)));
            }
            self.buffer.push(character);
        }
    }

    fn take(&mut self) -> Result<char, ErrorKind> {
        let character = self.source.peek(0).ok_or(ErrorKind::UnexpectedEndOfFile)?;
        self.source.advance();
        Ok(character)
    }

    /// Reads an escape sequence from its backslash on. Some stand for nothing.
    pub(super) fn escape(&mut self) -> Result<Option<char>, ErrorKind> {
        use Escapes::{Control, Open, Strict};
        self.source.advance();
        if self.source.peek(0).is_some_and(|next| next.is_digit(8)) {
            return self.numeric_escape(8).map(Some);
        }
        let letter = self.take()?;
        Ok(Some(match (letter, self.syntax.escapes) {
            ('\n', _) => return Ok(None),
            ('b', _) => '\x08',
            ('f', _) => '\x0c',
            ('n', _) => '\n',
            ('r', _) => '\r',
            ('t', _) => '\t',
            ('v', _) => '\x0b',
            ('a', Strict | Open) => '\x07',
            ('d', Strict | Control) => '\x7f',
            ('e', Strict | Control) => '\x1b',
            ('x', Strict | Open) if self.source.peek(0).is_some_and(|next| next.is_ascii_hexdigit()) => {
                self.numeric_escape(16)?
            }
            ('s', Control) => ' ',
            ('^', Control) => char::from((self.take()? as u32 % 32) as u8),
            ('c', Control) => {
                while self.source.peek(0).is_some_and(|next| self.syntax.class(next) == Class::Layout) {
                    self.source.advance();
                }
                return Ok(None);
            }
            (_, Control) if letter.is_ascii_control() && letter != '\t' => return Ok(None),
            ('\\' | '\'' | '"' | '`', _) | (_, Open | Control) => letter,
            _ => return Err(ErrorKind::BadEscape(letter)),
        }))
    }

    fn numeric_escape(&mut self, radix: u32) -> Result<char, ErrorKind> {
        let escapes = self.syntax.escapes;
        let mut code = 0u32;
        let mut digits = 0;
        let first = self.source.peek(0);
        while let Some(digit) = self.source.peek(0).and_then(|next| next.to_digit(radix))
            && (escapes != Escapes::Control || digits < 3)
        {
            code = code.saturating_mul(radix).saturating_add(digit);
            digits += 1;
            self.source.advance();
        }
        let is_closed = self.source.peek(0) == Some('\\')
            && match escapes {
                Escapes::Strict => true,
                // Otherwise the backslash opens the next escape, as in "\101\102" and "\33\n", or continues the line.
                Escapes::Open => {
                    !self.source.peek(1).is_some_and(|next| next.is_digit(8) || "abfnrtvx\n".contains(next))
                }
                _ => false,
            };
        if is_closed {
            self.source.advance();
        } else if escapes == Escapes::Strict {
            return Err(ErrorKind::BadEscape(if radix == 16 { 'x' } else { first.unwrap_or('0') }));
        }
        let fits = code < 256 || self.syntax.wide_characters != WideCharacters::None;
        char::from_u32(code).filter(|_| fits).ok_or(ErrorKind::CodeOutOfRange)
    }
}
