//! How ALS Prolog reads and writes terms.

use trilogue_syntax::OperatorKind::{self, Fx, Fy, Xfx, Xfy, Yfx};
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::{Backquote, BareExponent, Escapes, OperatorAtoms, Spacing, WideCharacters};
use trilogue_syntax::{Syntax, WriteStyle};

use crate::arithmetic::MAX_INTEGER;

pub const SYNTAX: Syntax = Syntax {
    wide_characters: WideCharacters::None,
    dollar_starts_names: true,
    backquote: Backquote::Run,
    nested_comments: true,
    escapes: Escapes::Open,
    tabs_in_quotes: true,
    lone_quote_code: true,
    bare_exponent: BareExponent::Integer,
    special_floats: true,
    spaced_arguments: true,
    ..Syntax::ISO
};

pub const WRITE_STYLE: WriteStyle = WriteStyle {
    spacing: Spacing::Structured,
    operator_atoms: OperatorAtoms::Bare,
    always_quoted: &[";", "{}", "..."],
    floats: FloatFormat::Marked(10),
    capital_exponent: false,
    ..WriteStyle::ISO
};

pub const CLASSIC_SYNTAX: Syntax =
    Syntax { tilde_codes: true, whole_floats_up_to: Some(MAX_INTEGER), ..SYNTAX };

pub const CLASSIC_WRITE_STYLE: WriteStyle = WriteStyle { bare_list_functor: true, ..WRITE_STYLE };

pub const OPERATORS: &[(u16, OperatorKind, &[&str])] =
    CLASSIC_OPERATORS.split_at(CLASSIC_OPERATORS.len() - CLASSIC_ROWS).0;

/// How many rows at the end of the table are for the manual's operators, which replace earlier ones.
const CLASSIC_ROWS: usize = 4;

pub const CLASSIC_OPERATORS: &[(u16, OperatorKind, &[&str])] = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Xfy, &["==>"]),
    (1200, Fx, &[":-", "?-", "module", "export", "use", "declare"]),
    (1190, Xfx, &["when"]),
    (1180, Xfx, &["where"]),
    (1170, Xfx, &["with"]),
    (1160, Xfx, &["if"]),
    (1150, Fx, &["dynamic", "discontiguous", "multifile"]),
    (1125, Fx, &["cd", "dir", "edit", "ls", "vi"]),
    (1100, Xfy, &[";", "|"]),
    (1050, Xfy, &["->"]),
    (1000, Xfy, &[","]),
    (950, Xfy, &[":"]),
    (930, Fx, &["`"]),
    (925, Fx, &["``"]),
    (900, Fy, &["\\+", "not"]),
    (800, Xfy, &["."]),
    (800, Fx, &["spy", "nospy", "trace"]),
    (
        700,
        Xfx,
        &[
            "=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=:=", "=\\=", "<", ">", "=<",
            ">=", "::", ":=", "<>", "@=",
        ],
    ),
    (600, Xfx, &["=>", "sub", "=i", "i="]),
    (500, Yfx, &["+", "-", "/\\", "\\/", "and", "or", "xor"]),
    (400, Yfx, &["*", "/", "//", "<<", ">>", "div", "mod", "rem"]),
    (300, Fy, &["~"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["+", "-", "\\"]),
    (1050, Yfx, &["->"]),
    (950, Yfx, &[":"]),
    (300, Yfx, &["mod"]),
    (200, Yfx, &["^"]),
];
