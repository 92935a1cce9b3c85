//! Atoms, numbers and strings as text, and the classes of characters. A string is a list of codes.

use trilogue_engine::{Atom, Call, Number, Outcome, Problem, Stop, Term, builtins};

/// The text of a string or an atom. `[]` is the empty string.
pub fn text_of(term: Term) -> Option<String> {
    term.as_code_list().or_else(|| term.as_name().map(str::to_owned))
}

/// An argument that must be a string or an atom.
pub fn text(call: &Call, index: usize) -> Result<String, Stop> {
    text_of(call.ground(index)?).ok_or_else(|| Problem::Type("atom_or_string", call.term(index)).at(index))
}

/// An argument that must be a string.
pub fn string(call: &Call, index: usize) -> Result<String, Stop> {
    let term = call.term(index);
    match term.as_code_list() {
        Some(text) => Ok(text),
        None => Err(Problem::Type("string", call.ground(index)?).at(index)),
    }
}

/// The second argument of a conversion whose first is unbound. Until it is ground, either will do.
fn source_of_conversion(call: &Call) -> Result<Term, Stop> {
    match call.term(1).first_variable() {
        Some(unbound) => Err(Problem::Instantiation(vec![call.term(0), unbound]).into()),
        None => Ok(call.term(1)),
    }
}

fn decimal(call: &Call) -> Result<String, Stop> {
    call.typed(0, "integer", |term| Some(term.as_number()?.to_big()?.to_string()))
}

fn unify_decimal(call: &mut Call, text: Option<&str>) -> Outcome {
    let is_plain = |text: &&str| !text.contains('_');
    let value = text.filter(is_plain).and_then(|text| text.parse::<num_bigint::BigInt>().ok());
    value.map_or(Ok(false), |value| call.unify_number(0, &Number::from(value)))
}

fn is_printable(character: &char) -> bool {
    matches!(character, '\t' | '\n' | '\x0c' | '\r' | ' '..='~')
}

fn is_ascii(character: &char) -> bool {
    matches!(character, '\x01'..='\x7f')
}

fn in_class(call: &Call, class: fn(&char) -> bool) -> Outcome {
    Ok(call.bound(0)?.as_code().as_ref().is_some_and(class))
}

fn all_in_class(call: &Call, class: fn(&char) -> bool) -> Outcome {
    Ok(string(call, 0)?.chars().all(|character| class(&character)))
}

builtins!(
    /// `name(?Atom:atom, ?String:list)`, `atomToString(?Atom:atom, ?String:list)`: String spells Atom, which is never
    /// a number. Waits until Atom is bound or String is ground.
    #[logical]
    fn name(call: &mut Call) -> Outcome {
        if let Some(name) = call.optional(0, Call::name)? {
            return call.unify_codes(1, name);
        }
        let text = call.term(1).as_code_list();
        match text {
            Some(text) => call.unify(0, Atom::transient(&text)),
            None => source_of_conversion(call).map(|_| false),
        }
    }

    /// `intToString(?Integer:integer, ?String:list)`: String is Integer in decimal. Waits until one of them is known.
    #[logical]
    fn integer_to_string(call: &mut Call) -> Outcome {
        if !call.term(0).is_variable() {
            return call.unify_codes(1, &decimal(call)?);
        }
        let text = source_of_conversion(call)?.as_code_list();
        unify_decimal(call, text.as_deref())
    }

    /// `intToAtom(?Integer, ?Atom)`: The name of Atom is Integer in decimal. Waits until one of them is
    /// known.
    #[logical]
    fn integer_to_atom(call: &mut Call) -> Outcome {
        if !call.term(0).is_variable() {
            return call.unify_name(1, &decimal(call)?);
        }
        unify_decimal(call, source_of_conversion(call)?.as_name())
    }

    /// `isAlnum(+Char)`: Char is the code of a letter or a digit. Waits until it is bound.
    #[logical]
    fn is_alphanumeric(call: &mut Call) -> Outcome {
        in_class(call, char::is_ascii_alphanumeric)
    }

    /// `isAlpha(+Char)`: Char is the code of a letter. Waits until it is bound.
    #[logical]
    fn is_letter(call: &mut Call) -> Outcome {
        in_class(call, char::is_ascii_alphabetic)
    }

    /// `isAscii(+Char)`: Char is from 1 to 127. Waits until it is bound.
    #[logical]
    fn is_ascii_code(call: &mut Call) -> Outcome {
        in_class(call, is_ascii)
    }

    /// `isCntrl(+Char)`: Char is from 1 to 32. Waits until it is bound.
    #[logical]
    fn is_control(call: &mut Call) -> Outcome {
        in_class(call, |character| matches!(character, '\x01'..=' '))
    }

    /// `isDigit(+Char)`: Char is the code of a decimal digit. Waits until it is bound.
    #[logical]
    fn is_digit(call: &mut Call) -> Outcome {
        in_class(call, char::is_ascii_digit)
    }

    /// `isLower(+Char)`: Char is the code of a small letter. Waits until it is bound.
    #[logical]
    fn is_lower(call: &mut Call) -> Outcome {
        in_class(call, char::is_ascii_lowercase)
    }

    /// `isUpper(+Char)`: Char is the code of a capital letter. Waits until it is bound.
    #[logical]
    fn is_upper(call: &mut Call) -> Outcome {
        in_class(call, char::is_ascii_uppercase)
    }

    /// `isPrint(+Char)`: Char is the code of a visible character or of layout. Waits until it is bound.
    #[logical]
    fn is_print(call: &mut Call) -> Outcome {
        in_class(call, is_printable)
    }

    /// `isAlphaL(+String)`: `isAlpha/1` holds for every code. Waits until String is ground.
    #[logical]
    fn are_letters(call: &mut Call) -> Outcome {
        all_in_class(call, char::is_ascii_alphabetic)
    }

    /// `isAsciiL(+String)`: `isAscii/1` holds for every code. Waits until String is ground.
    #[logical]
    fn are_ascii(call: &mut Call) -> Outcome {
        all_in_class(call, is_ascii)
    }

    /// `isPrintL(+String)`: `isPrint/1` holds for every code. Waits until String is ground.
    #[logical]
    fn are_printable(call: &mut Call) -> Outcome {
        all_in_class(call, is_printable)
    }
);
