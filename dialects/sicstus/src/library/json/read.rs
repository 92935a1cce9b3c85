//! From JSON text on a stream to a term.

use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::{Atom, Call, Number, Stop, Term};

use super::{Format, LITERALS};
use crate::errors;

/// An array or an object whose end is still to come.
struct Container {
    items: Vec<Term>,
    /// In an object, the name of the member whose value is being read.
    name: Option<Term>,
}

struct Reader<'a, 'b> {
    call: &'a mut Call<'b>,
    stream: Chosen,
    format: &'a Format,
}

pub fn value(call: &mut Call, stream: Chosen, format: &Format, is_whole: bool) -> Result<Term, Stop> {
    let mut reader = Reader { call, stream, format };
    if let (None, Some(end)) = (reader.peek_past_layout()?, format.end_of_file) {
        return Ok(end);
    }
    let value = reader.value()?;
    if is_whole && reader.peek_past_layout()?.is_some() {
        return Err(reader.expected("the end of the text"));
    }
    Ok(value)
}

impl Reader<'_, '_> {
    fn value(&mut self) -> Result<Term, Stop> {
        let mut open: Vec<Container> = Vec::new();
        loop {
            let mut value = match self.peek_past_layout()? {
                Some(bracket @ ('[' | '{')) => {
                    self.next()?;
                    let is_object = bracket == '{';
                    if !self.takes_token(closer(is_object))? {
                        let name = if is_object { Some(self.member_name()?) } else { None };
                        open.push(Container { items: Vec::new(), name });
                        continue;
                    }
                    self.container(&[], is_object)?
                }
                Some('"') => self.string()?,
                Some('-' | '0'..='9') => self.number()?,
                _ => self.literal()?,
            };
            loop {
                let Some(Container { items, name }) = open.last_mut() else { return Ok(value) };
                items.push(name.map_or(value, |name| self.call.structure("=", &[name, value])));
                if self.takes_token(',')? {
                    *name = name.map(|_| self.member_name()).transpose()?;
                    break;
                }
                if !self.takes_token(closer(name.is_some()))? {
                    return Err(self.expected(&format!("`,` or `{}`", closer(name.is_some()))));
                }
                value = self.container(items, name.is_some())?;
                open.pop();
            }
        }
    }

    fn container(&mut self, items: &[Term], is_object: bool) -> Result<Term, Stop> {
        self.call.reserve(2 * items.len() + 2)?;
        let list = self.call.list_of(items);
        let tag = if is_object { Some(self.format.object_tag) } else { self.format.array_tag };
        Ok(tag.map_or(list, |tag| self.call.compound(tag, &[list])))
    }

    fn member_name(&mut self) -> Result<Term, Stop> {
        self.peek_past_layout()?;
        let name = self.string()?;
        if self.takes_token(':')? { Ok(name) } else { Err(self.expected("`:`")) }
    }

    fn literal(&mut self) -> Result<Term, Stop> {
        let first = self.peek()?;
        let index = LITERALS.iter().position(|literal| literal.chars().next() == first);
        let index = index.ok_or_else(|| self.expected("a value"))?;
        for letter in LITERALS[index].chars() {
            if !self.takes(letter)? {
                return Err(self.expected(&format!("`{}`", LITERALS[index])));
            }
        }
        Ok(self.format.literals[index])
    }

    fn number(&mut self) -> Result<Term, Stop> {
        let mut text = String::new();
        self.gathers("-", &mut text)?;
        if !self.gathers("0", &mut text)? {
            self.digits(&mut text)?;
        }
        let integer_length = text.len();
        if self.gathers(".", &mut text)? {
            self.digits(&mut text)?;
        }
        if self.gathers("eE", &mut text)? {
            self.gathers("+-", &mut text)?;
            self.digits(&mut text)?;
        }
        let number = if text.len() > integer_length {
            text.parse().ok().filter(|value: &f64| value.is_finite()).map(Number::Float)
        } else {
            text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::BigInteger)).ok()
        };
        let number = number.ok_or_else(|| self.expected("a number that is not too large"))?;
        Ok(self.call.number_term(&number))
    }

    fn digits(&mut self, text: &mut String) -> Result<(), Stop> {
        let before = text.len();
        while self.gathers("0123456789", text)? {}
        if text.len() > before { Ok(()) } else { Err(self.expected("a digit")) }
    }

    fn string(&mut self) -> Result<Term, Stop> {
        if !self.takes('"')? {
            return Err(self.expected("a string"));
        }
        let mut text = String::new();
        loop {
            match self.next()? {
                Some('"') => return Ok(Atom::transient(&text).into()),
                Some('\\') => text.push(self.escape()?),
                Some(character) if character >= ' ' => text.push(character),
                _ => return Err(self.expected("the closing `\"`")),
            }
        }
    }

    fn escape(&mut self) -> Result<char, Stop> {
        Ok(match self.next()? {
            Some(character @ ('"' | '\\' | '/')) => character,
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') => {
                let mut units = vec![self.code_unit()?];
                if (0xd800..0xdc00).contains(&units[0]) && self.takes('\\')? && self.takes('u')? {
                    units.push(self.code_unit()?);
                }
                let character = char::decode_utf16(units).next().and_then(Result::ok);
                character.ok_or_else(|| self.expected("both halves of a surrogate pair"))?
            }
            _ => return Err(self.expected("an escape sequence")),
        })
    }

    fn code_unit(&mut self) -> Result<u16, Stop> {
        (0..4).try_fold(0, |unit, _| {
            let digit = self.next()?.and_then(|digit| digit.to_digit(16));
            Ok(unit << 4 | digit.ok_or_else(|| self.expected("a hexadecimal digit"))? as u16)
        })
    }

    fn peek(&mut self) -> Result<Option<char>, Stop> {
        self.call.on_stream(self.stream, |stream| stream.peek_char())
    }

    fn next(&mut self) -> Result<Option<char>, Stop> {
        self.call.on_stream(self.stream, |stream| stream.get_char())
    }

    fn peek_past_layout(&mut self) -> Result<Option<char>, Stop> {
        loop {
            match self.peek()? {
                Some(' ' | '\t' | '\n' | '\r') => self.next()?,
                other => return Ok(other),
            };
        }
    }

    fn takes(&mut self, wanted: char) -> Result<bool, Stop> {
        Ok(self.peek()? == Some(wanted) && self.next()?.is_some())
    }

    fn takes_token(&mut self, wanted: char) -> Result<bool, Stop> {
        Ok(self.peek_past_layout()? == Some(wanted) && self.next()?.is_some())
    }

    /// Moves the next character to `text`, if it is one of these.
    fn gathers(&mut self, wanted: &str, text: &mut String) -> Result<bool, Stop> {
        let is_wanted = self.peek()?.is_some_and(|next| wanted.contains(next));
        if is_wanted {
            text.extend(self.next()?);
        }
        Ok(is_wanted)
    }

    fn expected(&mut self, what: &str) -> Stop {
        let lines = self.call.streams.get(self.stream.id).map_or(0, |stream| stream.counts().lines);
        let line = Term::count(lines as usize + 1);
        let goal = self.call.goal();
        let place = self.call.structure("between", &[line, line]);
        let message = Atom::transient(&format!("{what} expected in JSON")).into();
        errors::raise(self.call, "syntax_error", &[goal, place, message, Term::NIL, Term::NIL])
    }
}

fn closer(is_object: bool) -> char {
    if is_object { '}' } else { ']' }
}
