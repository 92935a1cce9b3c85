//! How SICStus Prolog reads and writes terms.

use trilogue_syntax::OperatorKind::{self, Fx, Fy, Xfx, Xfy, Yfx};
use trilogue_syntax::{Syntax, WriteStyle};

pub const SYNTAX: Syntax = Syntax { max_arity: 255, ..Syntax::ISO };

pub const WRITE_STYLE: WriteStyle = WriteStyle::ISO;

pub const OPERATORS: &[(u16, OperatorKind, &[&str])] = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (
        1150,
        Fx,
        &[
            "mode",
            "public",
            "dynamic",
            "volatile",
            "discontiguous",
            "multifile",
            "block",
            "meta_predicate",
            "initialization",
        ],
    ),
    (1100, Xfy, &[";", "do"]),
    (1050, Xfy, &["->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+", "spy", "nospy"]),
    (
        700,
        Xfx,
        &[
            "=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=:=", "=\\=", "<", ">", "=<",
            ">=",
        ],
    ),
    (550, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "\\", "/\\", "\\/"]),
    (400, Yfx, &["*", "/", "//", "div", "mod", "rem", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["+", "-", "\\"]),
];
