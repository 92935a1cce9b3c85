//! How NU-Prolog reads and writes terms.

use trilogue_source::{
    Conditionals, Marks, Notation, OperatorPolicy, OperatorTable, Place, ReaderFlag, Search, SourceRules,
};
use trilogue_syntax::OperatorKind::{Fx, Fxy, Fy, Xf, Xfx, Xfy, Yfx};
use trilogue_syntax::decode::TextModel;
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::{Backquote, BareExponent, Escapes, OperatorAtoms, Signs, Spacing, WideCharacters};
use trilogue_syntax::{Syntax, WriteStyle};

pub const SOURCE: SourceRules = SourceRules {
    text_model: TextModel::Bytes,
    search: Search {
        suffixes: &[".nl", "", ".pl"],
        // A file may also name its neighbours, wherever the program was started.
        loaded: &[Place::WorkingDirectory, Place::BesideFile],
        ..Search::PLAIN
    },
    syntax: SYNTAX,
    operators: OPERATORS,
    operator_policy: OperatorPolicy::OnePriority,
    flags: &[&CHARACTER_ESCAPES],
    flag_setters: &[("prologFlag", 3)],
    conditionals: Some(Conditionals {
        notation: Notation::Directives(&["?-", ":-"]),
        marks: Marks { r#if: "useIf", else_if: None, r#else: "useElse", end: "useEnd" },
        else_is_last: false,
        truths: &[("nuprolog", true), ("muprolog", false), ("otherwise", true)],
        negations: &["not"],
        option_test: Some("option"),
    }),
    ..SourceRules::PLAIN
};

pub static CHARACTER_ESCAPES: ReaderFlag = ReaderFlag {
    name: "characterEscapes",
    words: &["on", "off"],
    apply: |reader, word| reader.syntax.escapes = if word == "on" { SYNTAX.escapes } else { Escapes::Off },
};

pub const SYNTAX: Syntax = Syntax {
    wide_characters: WideCharacters::None,
    dollar_is_letter: true,
    backquote: Backquote::Symbol,
    escapes: Escapes::Control,
    tabs_in_quotes: true,
    newlines_in_quotes: true,
    lone_quote_code: true,
    radix_quotes: true,
    bare_exponent: BareExponent::Float,
    signs: Signs::Touching,
    argument_priority: 1200,
    loose_prefix_operators: true,
    ..Syntax::ISO
};

pub const WRITE_STYLE: WriteStyle = WriteStyle {
    spacing: Spacing::Wide,
    operator_atoms: OperatorAtoms::BracketedByPriority,
    doubles_quotes: true,
    always_quoted: &[";", "{}"],
    bare_list_functor: true,
    string_layout: "\t\n\x0c\r",
    floats: FloatFormat::Marked(15),
    capital_exponent: false,
    alphabetic_variables: true,
};

pub const OPERATORS: OperatorTable = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1180, Fx, &["useIf", "type", "pred"]),
    (1175, Xfx, &[":", "where"]),
    (1175, Fx, &[":"]),
    (1175, Fy, &["insert", "delete", "update"]),
    (1172, Xfx, &["in"]),
    (1171, Xfx, &["sorted"]),
    (1171, Xf, &["sorted"]),
    (1170, Xfy, &["else"]),
    (1160, Fx, &["if"]),
    (1150, Xfx, &["then"]),
    (1150, Fy, &["dynamic", "pure"]),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->"]),
    (1000, Xfy, &[","]),
    (980, Xfx, &["to"]),
    (950, Fxy, &["all", "some", "gAll", "gSome"]),
    (920, Xfy, &["=>", "<=", "<=>"]),
    (900, Xfx, &["when"]),
    (900, Fy, &["\\+", "not", "once", "~", "lib", "listing", "man", "spy", "nospy", "wait"]),
    (740, Xfy, &["or"]),
    (720, Xfy, &["and"]),
    (
        700,
        Xfx,
        &[
            "=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=:=", "=\\=", "<", ">", "=<",
            ">=", "~=",
        ],
    ),
    (600, Xfy, &["."]),
    (500, Yfx, &["+", "-", "/\\", "\\/"]),
    (500, Fx, &["+", "-", "\\"]),
    (400, Yfx, &["*", "/", "//", "<<", ">>"]),
    (300, Xfx, &["mod"]),
    (300, Xfy, &["**"]),
    (200, Xfy, &["^"]),
];
