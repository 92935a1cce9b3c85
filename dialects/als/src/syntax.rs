//! How ALS Prolog reads and writes terms.

use trilogue_source::{
    Conditionals, DOUBLE_QUOTES, Marks, Notation, OperatorTable, Place, Search, SourceRules,
};
use trilogue_syntax::OperatorKind::{Fx, Fy, Xfx, Xfy, Yfx};
use trilogue_syntax::decode::TextModel;
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::{Backquote, BareExponent, Escapes, OperatorAtoms, Spacing, WideCharacters};
use trilogue_syntax::{Syntax, WriteStyle};

use crate::arithmetic::MAX_INTEGER;

pub const SOURCE: SourceRules = SourceRules {
    text_model: TextModel::Bytes,
    search: Search {
        suffixes: &["", ".pro", ".pl"],
        prefers_own_suffix: false,
        loaded: &[Place::WorkingDirectory, Place::SearchPath],
        included: &[Place::BesideFile, Place::WorkingDirectory, Place::SearchPath],
        path_variable: Some("ALSPATH"),
        own_names: &["user", "comp_d10", "sio_d10"],
    },
    syntax: SYNTAX,
    operators: OPERATORS,
    flags: &[&DOUBLE_QUOTES],
    flag_setters: &[("set_prolog_flag", 2)],
    bare_directives: &[("module", 1), ("endmod", 0), ("export", 1), ("use", 1)],
    conditionals: Some(Conditionals {
        notation: Notation::Lines,
        marks: Marks::USUAL,
        else_is_last: false,
        truths: &[("otherwise", true)],
        negations: &["not"],
        option_test: Some("option"),
    }),
    ..SourceRules::PLAIN
};

pub const CLASSIC_SOURCE: SourceRules =
    SourceRules { syntax: CLASSIC_SYNTAX, operators: CLASSIC_OPERATORS, ..SOURCE };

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

pub const OPERATORS: OperatorTable = CLASSIC_OPERATORS.split_at(CLASSIC_OPERATORS.len() - CLASSIC_ROWS).0;

/// How many rows at the end of the table are for the manual's operators, which replace earlier ones.
const CLASSIC_ROWS: usize = 4;

pub const CLASSIC_OPERATORS: OperatorTable = &[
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
