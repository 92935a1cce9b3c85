//! How SICStus Prolog reads and writes terms.

use trilogue_engine::machine::Dialect;
use trilogue_syntax::OperatorKind::{self, Fx, Fy, Xfx, Xfy, Yfx};
use trilogue_syntax::{Backquote, Escapes, Signs, Syntax, WideCharacters, WriteStyle};

type Operators = &'static [(u16, OperatorKind, &'static [&'static str])];

pub const SYNTAX: Syntax = Syntax { max_arity: 255, ..Syntax::ISO };

/// Release 3, in its own language mode, kept much of Edinburgh syntax.
pub const RELEASE_3_SYNTAX: Syntax = Syntax {
    wide_characters: WideCharacters::All,
    backquote: Backquote::Symbol,
    escapes: Escapes::Control,
    tabs_in_quotes: true,
    newlines_in_quotes: true,
    lone_quote_code: true,
    radix_quotes: true,
    signs: Signs::Touching,
    loose_prefix_operators: true,
    infix_with_postfix: true,
    ..SYNTAX
};

pub const WRITE_STYLE: WriteStyle = WriteStyle::ISO;

const DECLARATIONS: &[&str] = &[
    "mode",
    "public",
    "dynamic",
    "volatile",
    "discontiguous",
    "multifile",
    "block",
    "meta_predicate",
    "initialization",
];

const RELATIONS: &[&str] =
    &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=:=", "=\\=", "<", ">", "=<", ">="];

pub const OPERATORS: Operators = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, DECLARATIONS),
    (1100, Xfy, &[";", "do"]),
    (1050, Xfy, &["->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+", "spy", "nospy"]),
    (700, Xfx, RELATIONS),
    (550, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "\\", "/\\", "\\/"]),
    (400, Yfx, &["*", "/", "//", "div", "mod", "rem", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["+", "-", "\\"]),
];

pub const RELEASE_3_OPERATORS: Operators = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, DECLARATIONS),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+", "spy", "nospy"]),
    (700, Xfx, RELATIONS),
    (550, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "#", "/\\", "\\/"]),
    (500, Fx, &["+", "-"]),
    (400, Yfx, &["*", "/", "//", "rem", "<<", ">>"]),
    (300, Xfx, &["mod"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["\\"]),
];

/// Obeys the flag `legacy_char_classification`.
pub fn allow_wide_letters(syntax: &mut Syntax, allowed: bool) {
    syntax.wide_characters = if allowed { WideCharacters::All } else { WideCharacters::Latin1 };
}

/// Obeys the flag `character_escapes` of release 3.
pub fn allow_escapes(syntax: &mut Syntax, allowed: bool) {
    syntax.escapes = if allowed { RELEASE_3_SYNTAX.escapes } else { Escapes::Off };
}

/// Obeys the flag `language` of release 3: the tokens, and the operators on which the two modes differ.
pub fn choose_language(dialect: &mut Dialect, is_iso: bool) {
    dialect.syntax = if is_iso { SYNTAX } else { RELEASE_3_SYNTAX };
    for (priority, kind, names) in if is_iso { OPERATORS } else { RELEASE_3_OPERATORS } {
        for name in names.iter().filter(|name| ["+", "-", "mod"].contains(name)) {
            dialect.operators.define(*priority, *kind, name);
        }
    }
}
