//! From a term to JSON text.

use std::fmt::Write;

use trilogue_engine::{Atom, Call, Number, Problem, Term};
use trilogue_syntax::WriteOptions;

use super::{Format, LITERALS};

/// Deeper values are indented no further, or the text would grow with the square of the depth.
const DEEPEST_INDENTATION: usize = 40;

/// An array or an object whose end is still to be written.
struct Container {
    items: std::vec::IntoIter<Term>,
    is_object: bool,
    has_begun: bool,
}

struct Writer<'a> {
    text: String,
    open: Vec<Container>,
    format: &'a Format,
}

pub fn text(call: &Call, term: Term, format: &Format) -> Result<String, Problem> {
    if term.is_cyclic() {
        return Err(Problem::Type("json_term", term));
    }
    let mut writer = Writer { text: String::new(), open: Vec::new(), format };
    let mut next = Some(term);
    while let Some(value) = next {
        writer.begin(call, value)?;
        next = writer.advance()?;
    }
    Ok(writer.text)
}

impl Writer<'_> {
    /// Writes a simple value, or the opening bracket of another.
    fn begin(&mut self, call: &Call, value: Term) -> Result<(), Problem> {
        let Format { literals, array_tag, object_tag, .. } = *self.format;
        let members = value.unpack(object_tag).map(|[members]| members);
        let elements = match array_tag {
            Some(tag) => value.unpack(tag).map(|[elements]| elements),
            None => Some(value).filter(|list| list.is_nil() || list.as_cons().is_some()),
        };
        if let Some(index) = literals.iter().position(|literal| literal.is_identical(value)) {
            self.text.push_str(LITERALS[index]);
        } else if let Some(list) = members.or(elements) {
            let items = list.as_list().ok_or_else(|| match list.skip_list() {
                (_, rest) if rest.is_variable() => Problem::unbound(rest),
                _ => Problem::Type("list", list),
            })?;
            self.text.push(if members.is_some() { '{' } else { '[' });
            self.open.push(Container {
                items: items.into_iter(),
                is_object: members.is_some(),
                has_begun: false,
            });
        } else if let Some(name) = value.as_name() {
            self.string(name);
        } else {
            self.text += &match value.as_number() {
                Some(Number::Integer(integer)) => integer.to_string(),
                Some(Number::BigInteger(integer)) => integer.to_string(),
                Some(Number::Float(float)) if float.is_finite() => {
                    call.message_text(value, &WriteOptions::default(), call.scope())
                }
                _ => return Err(Problem::expected("json_term", value)),
            };
        }
        Ok(())
    }

    /// Writes the punctuation up to the next value, and gives that value.
    fn advance(&mut self) -> Result<Option<Term>, Problem> {
        while let Some(container) = self.open.last_mut() {
            let is_object = container.is_object;
            let has_begun = std::mem::replace(&mut container.has_begun, true);
            let Some(item) = container.items.next() else {
                self.open.pop();
                if has_begun {
                    self.break_line();
                }
                self.text.push(if is_object { '}' } else { ']' });
                continue;
            };
            if has_begun {
                self.text.push(',');
            }
            self.break_line();
            if !is_object {
                return Ok(Some(item));
            }
            let [name, value] =
                item.unpack(Atom::new("=")).ok_or_else(|| Problem::expected("json_member", item))?;
            self.string(name.as_name().ok_or_else(|| Problem::expected("atom", name))?);
            self.text.push_str(if self.format.is_compact { ":" } else { ": " });
            return Ok(Some(value));
        }
        Ok(None)
    }

    fn break_line(&mut self) {
        if !self.format.is_compact {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n("  ", self.open.len().min(DEEPEST_INDENTATION)));
        }
    }

    fn string(&mut self, string: &str) {
        self.text.push('"');
        for character in string.chars() {
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                '\u{8}' => self.text.push_str("\\b"),
                '\u{c}' => self.text.push_str("\\f"),
                '\n' => self.text.push_str("\\n"),
                '\r' => self.text.push_str("\\r"),
                '\t' => self.text.push_str("\\t"),
                _ if character < ' ' || self.format.is_ascii && !character.is_ascii() => {
                    for unit in character.encode_utf16(&mut [0; 2]) {
                        _ = write!(self.text, "\\u{unit:04X}");
                    }
                }
                _ => self.text.push(character),
            }
        }
        self.text.push('"');
    }
}
