//! Prolog text: decoding, tokens, operators, parsing and writing.
