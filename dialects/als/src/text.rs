//! Turning atoms, numbers and terms into lists of characters, and back.

use trilogue_engine::builtins::atoms::{self, Spelling};
use trilogue_engine::text::ReadTerm;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_syntax::{ErrorKind, Position, Source, SyntaxError, TextSource, WriteOptions};

use crate::io::write::Layout;
use crate::messages;
use crate::system::clock;

/// The first character of every name that `gensym/2` makes.
const GENERATED: char = '\u{fe}';

#[derive(Default)]
pub struct GeneratedSymbols(pub usize);

/// The text of an atom or of a list of codes. `[]` is the empty list.
pub fn text_of(term: Term) -> Option<String> {
    let codes = term.as_code_list().filter(|text| text.chars().all(|character| character <= '\u{ff}'));
    codes.or_else(|| term.as_name().map(str::to_owned))
}

/// Refuses a list in the second argument that holds anything but characters and variables. The culprit is the
/// list from that element on.
fn check_spelling(call: &Call, spelling: Spelling) -> Result<(), Stop> {
    let mut elements = call.term(1).elements();
    loop {
        let rest = elements.rest();
        let Some(element) = elements.next() else { return Ok(()) };
        if !element.is_variable() && call.character_of(element, spelling).is_err() {
            let domain = if spelling == Spelling::Codes { "character_code_list" } else { "character_list" };
            return Err(Problem::Domain(domain, rest).at(1));
        }
    }
}

/// Runs a shared conversion, and words its complaint about the list as ALS Prolog does.
fn converted(call: &mut Call, spelling: Spelling, convert: fn(&mut Call) -> Outcome) -> Outcome {
    convert(call).or_else(|stop| check_spelling(call, spelling).and(Err(stop)))
}

/// The term that a text holds, with or without a full stop.
fn parsed(call: &mut Call, text: &str) -> Result<ReadTerm, SyntaxError> {
    let scope = call.scope();
    call.parse_term(text, scope)?.ok_or_else(|| SyntaxError::at(ErrorKind::UnexpectedEnd, Position::START))
}

fn unify_parsed(call: &mut Call, index: usize, text: &str) -> Outcome {
    let read = parsed(call, text).map_err(|error| Problem::Syntax(Box::new(error), None))?;
    call.unify(index, read.term)
}

fn term_spelled(call: &mut Call, spelling: Spelling) -> Outcome {
    check_spelling(call, spelling)?;
    match call.spelled(1, spelling) {
        Ok(text) => unify_parsed(call, 0, &text),
        Err(_) => {
            let options = WriteOptions { wrapping: None, ..Layout::UNLIMITED.canonical() };
            let text = call.text_of_term(call.term(0), &options)?;
            call.unify_spelled(1, &text, spelling)
        }
    }
}

/// Reads the first term of a text. What follows a complete term is left over, even with no full stop between.
fn first_term<'a>(call: &mut Call, text: &'a str) -> Result<(ReadTerm, bool, &'a str), SyntaxError> {
    let mut source = TextSource::new(text);
    let scope = call.scope();
    match call.read_from(&mut source, scope, false) {
        Ok(Some(read)) => Ok((read, true, &text[source.position().offset as usize..])),
        Err(error) if error.kind == ErrorKind::OperatorExpected => {
            let (used, rest) = text.split_at(error.position.offset as usize);
            Ok((parsed(call, used)?, false, rest))
        }
        _ => Ok((parsed(call, text)?, false, "")),
    }
}

fn names_of(machine: &mut Machine, read: &ReadTerm) -> Term {
    machine.list_onto(read.named_variables().map(|variable| variable.name.into()), Term::NIL)
}

fn unify_written(call: &mut Call, options: WriteOptions) -> Outcome {
    let options = WriteOptions { wrapping: None, ..options };
    let text = call.text_of_term(call.term(1), &options)?;
    call.unify_codes(0, &text)
}

builtins!(
    /// `atom_codes(?Atom:atom, ?Codes:list)`: Codes are the character codes of Atom.
    #[logical]
    fn atom_codes(call: &mut Call) -> Outcome {
        converted(call, Spelling::Codes, atoms::atom_codes)
    }

    /// `atom_chars(?Atom:atom, ?Chars:list)`: Chars are the characters of Atom, each as an atom.
    #[logical]
    fn atom_chars(call: &mut Call) -> Outcome {
        converted(call, Spelling::Chars, atoms::atom_chars)
    }

    /// `number_codes(?Number:number, ?Codes:list)`: Codes spell Number.
    #[logical]
    fn number_codes(call: &mut Call) -> Outcome {
        converted(call, Spelling::Codes, atoms::number_codes)
    }

    /// `number_chars(?Number:number, ?Chars:list)`: Chars, each an atom, spell Number.
    #[logical]
    fn number_chars(call: &mut Call) -> Outcome {
        converted(call, Spelling::Chars, atoms::number_chars)
    }

    /// `term_codes(?Term, ?Codes)`: Codes read as Term, or else are what `write_canonical/1` prints for it.
    fn term_codes(call: &mut Call) -> Outcome {
        term_spelled(call, Spelling::Codes)
    }

    /// `term_chars(?Term, ?Chars)`: The same as `term_codes/2`, with each character as an atom.
    fn term_chars(call: &mut Call) -> Outcome {
        term_spelled(call, Spelling::Chars)
    }

    /// `sub_atom(+Atom, ?Start, ?Length, ?Part)`: Part is Length characters of Atom from Start, counted from 1.
    fn sub_atom(call: &mut Call) -> Outcome {
        let whole = call.atom(0)?.into();
        let start = call.optional(1, Call::integer)?;
        let length = call.optional(2, Call::integer)?;
        call.optional(3, Call::atom)?;
        if start.is_some_and(|start| !(1..=Term::MAX_SMALL).contains(&start))
            || length.is_some_and(i64::is_negative)
        {
            return Ok(false);
        }
        let before = start.map_or_else(|| call.variable(), |start| Term::small(start - 1));
        let arguments = [whole, before, call.term(2), call.variable(), call.term(3)];
        let start = call.term(1);
        let next = call.compound(Atom::PLUS, &[before, Term::small(1)]);
        let goals = [call.structure("sub_atom", &arguments), call.structure("is", &[start, next])];
        let both = call.compound(Atom::COMMA, &goals);
        call.then_in(both, call.system_scope(call.scope()))
    }

    /// `atomread(+Atom, ?Term)`: The name of Atom reads as Term.
    fn atomread(call: &mut Call) -> Outcome {
        unify_parsed(call, 1, call.name(0)?)
    }

    /// `bufread(+Codes, ?Term)`: Codes read as Term.
    fn bufread(call: &mut Call) -> Outcome {
        unify_parsed(call, 1, &call.spelled(0, Spelling::Codes)?)
    }

    /// `old_bufread(+Codes, -Result)`, `bufread(+Codes, -Result, -FullStop, -Rest)`: Result is the first term of
    /// Codes in front of the names of its variables, or else `[Message|Column]`. FullStop is 1 if the term had
    /// one and otherwise 0, and Rest are the codes after it.
    pub fn bufread_with_names(call: &mut Call) -> Outcome {
        let text = call.spelled(0, Spelling::Codes)?;
        let (head, tail, has_stop, rest) = match first_term(call, &text) {
            Ok((read, has_stop, rest)) => (read.term, names_of(call, &read), has_stop, rest),
            Err(error) => {
                let kind = if error.kind == ErrorKind::UnexpectedEndOfFile {
                    ErrorKind::UnexpectedEnd
                } else {
                    error.kind
                };
                let message = call.code_list(&(messages::syntax_wording(&kind) + "."));
                (message, Term::small(i64::from(error.position.column) - 1), false, "")
            }
        };
        let result = call.cons(head, tail);
        Ok(call.unify(1, result)?
            && (call.arity() == 2 || (call.unify_count(2, has_stop.into())? && call.unify_codes(3, rest)?)))
    }

    /// `bufwrite(?Codes, @Term)`: Codes are what `write/1` prints for Term.
    fn bufwrite(call: &mut Call) -> Outcome {
        unify_written(call, Layout::UNLIMITED.plain())
    }

    /// `bufwriteq(?Codes, @Term)`: Codes are what `writeq/1` prints for Term.
    fn bufwriteq(call: &mut Call) -> Outcome {
        unify_written(call, Layout::UNLIMITED.quoted())
    }

    /// `gensym(+Prefix, -Symbol)`: Symbol is a new atom, made of Prefix, the time of start-up and a count.
    fn gensym(call: &mut Call) -> Outcome {
        let prefix = call.name(0)?;
        let GeneratedSymbols(count) = call.state();
        let name = format!("{GENERATED}{prefix}_{}_{count}", clock::start_time());
        *count += 1;
        call.unify(1, Atom::transient(&name))
    }

    /// `'$strlen'(+Atom, ?Length)`: Atom has Length characters.
    fn string_length(call: &mut Call) -> Outcome {
        call.term(0).as_atom().map_or(Ok(false), |atom| call.unify_count(1, atom.char_count()))
    }
);
