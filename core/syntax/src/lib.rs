//! Prolog text: decoding, the lexer, operator tables, the parser and the writer.

mod source;

pub use source::{Position, Source, Span};
