//! Reading and writing, on syntax trees alone.

use proptest::prelude::*;
use trilogue_syntax::OperatorKind::{Fx, Fxy, Fy, Xf, Xfx, Xfy, Yfx};
use trilogue_syntax::decode::{DecodeError, TextModel, decode_source};
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::*;

fn operators() -> Operators {
    Operators::from_table(&[
        (1200, Xfx, &[":-"]),
        (1200, Fx, &[":-"]),
        (1100, Xfy, &[";"]),
        (1000, Xfy, &[","]),
        (950, Fxy, &["all"]),
        (900, Fy, &["\\+", "not"]),
        (700, Xfx, &["=", "is"]),
        (500, Yfx, &["+", "-"]),
        (400, Yfx, &["*", "mod"]),
        (200, Xfy, &["^"]),
        (200, Fy, &["-"]),
        (100, Xf, &["squared"]),
    ])
}

/// A node, or for a list the element at which the rest of it begins.
struct Nodes<'a>(&'a Tree);

impl TermView for Nodes<'_> {
    type Term = (NodeId, usize);

    fn view(&self, (id, skipped): Self::Term) -> View<'_> {
        match self.0.node(id) {
            Node::Variable(index) => View::Variable(index as u64),
            Node::Atom(name) | Node::DoubleQuoted(name) | Node::BackQuoted(name) => View::Atom(name),
            Node::Integer(value) => View::Integer(value),
            Node::BigInteger(value) => View::BigInteger(value.clone()),
            Node::Float(value) => View::Float(value),
            Node::Compound(name, arguments) => View::Compound(name, arguments.len()),
            Node::List(elements, _) if skipped < elements.len() => View::Compound(".", 2),
            Node::List(..) => View::Atom("[]"),
        }
    }

    fn argument(&self, (id, skipped): Self::Term, index: usize) -> Self::Term {
        match self.0.node(id) {
            Node::Compound(_, arguments) => (arguments[index], 0),
            Node::List(elements, _) if index == 0 => (elements[skipped], 0),
            Node::List(elements, Some(tail)) if skipped + 1 == elements.len() => (tail, 0),
            _ => (id, skipped + 1),
        }
    }

    fn identity(&self, (id, skipped): Self::Term) -> u64 {
        (id.index() as u64) << 32 | skipped as u64
    }
}

fn rewrite(
    text: &str,
    syntax: &Syntax,
    style: &WriteStyle,
    options: &WriteOptions,
) -> Result<String, ErrorKind> {
    let operators = operators();
    let mut reader = Reader::default();
    let mut out = String::new();
    let reading = ReadOptions { end_optional: true, ..ReadOptions::new(syntax, &operators) };
    let tree = reader.read(&mut TextSource::new(text), &reading).map_err(|error| error.kind)?.unwrap();
    write_term(&mut Nodes(tree), (tree.root(), 0), options, style, syntax, &operators, &mut out);
    Ok(out)
}

fn canonical(text: &str, syntax: &Syntax) -> Result<String, ErrorKind> {
    rewrite(
        text,
        syntax,
        &WriteStyle::ISO,
        &WriteOptions { lists: ListNotation::Brackets, ..WriteOptions::CANONICAL },
    )
}

#[test]
fn operators_group_by_priority_and_kind() {
    let read = |text| canonical(text, &Syntax::ISO);
    assert_eq!(read("a - b - c ^ d ^ e").unwrap(), "-(-(a,b),^(c,^(d,e)))");
    assert_eq!(read("all x not y squared, z").unwrap(), "','(all(x,not(squared(y))),z)");
    assert_eq!(read("- = [-, - - 1|-]").unwrap(), "=(-,[-,-(-1)|-])");
    assert_eq!(read("a = b = c"), Err(ErrorKind::PriorityClash("=".into())));
}

#[test]
fn switches_change_what_a_text_means() {
    let loose = Syntax {
        radix_quotes: true,
        argument_priority: 1200,
        loose_prefix_operators: true,
        nested_comments: true,
        signs: Signs::Touching,
        ..Syntax::ISO
    };
    for (text, meaning) in [
        ("16'ff", "255"),
        ("f(a :- b, c)", "f(:-(a,b),c)"),
        ("a = not b", "=(a,not(b))"),
        ("/* /* */ */ x", "x"),
        ("+1", "1"),
    ] {
        assert_eq!(canonical(text, &loose).unwrap(), meaning);
        assert!(canonical(text, &Syntax::ISO).is_err(), "{text}");
    }
}

#[test]
fn an_error_has_its_place_and_reading_goes_on_after_it() {
    let text = "a.\nb :- f(x y).\nc.";
    let operators = operators();
    let mut reader = Reader::default();
    let mut source = TextSource::new(text);
    let options = ReadOptions::new(&Syntax::ISO, &operators);
    reader.read(&mut source, &options).unwrap();
    let error = reader.read(&mut source, &options).err().unwrap();
    assert_eq!(
        diagnostic::render("f.pl", text, error.position, &error.kind.to_string()),
        "f.pl:2:10: ) or operator expected\n  2 | b :- f(x y).\n    |          ^\n"
    );
    assert_eq!(*error.after, ["y", ")"]);
    let tree = reader.read(&mut source, &options).unwrap().unwrap();
    assert_eq!(tree.node(tree.root()), Node::Atom("c"));
}

#[test]
fn spans_and_comments_are_kept() {
    let text = "% first\np((a, b), /* second */ X).";
    let operators = operators();
    let mut reader = Reader::default();
    let options = ReadOptions { keep_comments: true, ..ReadOptions::new(&Syntax::ISO, &operators) };
    let tree = reader.read(&mut TextSource::new(text), &options).unwrap().unwrap();
    let Node::Compound("p", &[first, _]) = tree.node(tree.root()) else { panic!("not p/2") };
    let span = tree.span(first);
    assert_eq!(&text[span.start.offset as usize..span.end.offset as usize], "(a, b)");
    assert_eq!(
        tree.comments().iter().map(|comment| &comment.text).collect::<Vec<_>>(),
        ["% first", "/* second */"]
    );
}

#[test]
fn a_typographic_quote_is_named_even_where_text_is_bytes() {
    let text = decode_source("p(\u{2018}a)".into(), TextModel::Bytes, None).unwrap();
    let bytes = Syntax { wide_characters: WideCharacters::None, ..Syntax::ISO };
    assert!(canonical(&text, &bytes).unwrap_err().to_string().contains("U+2018"));
}

#[test]
fn depth_takes_none_of_the_stack() {
    for (open, close) in [("f(", ")"), ("[", "]"), ("a^", ""), ("", "+a"), ("not ", "")] {
        let text = format!("{}a{}", open.repeat(200_000), close.repeat(200_000));
        assert_eq!(rewrite(&text, &Syntax::ISO, &WriteStyle::ISO, &WriteOptions::QUOTED).unwrap(), text);
    }
}

#[test]
fn long_terms_are_wrapped_and_deep_ones_cut() {
    let write = |text, options| rewrite(text, &Syntax::ISO, &WriteStyle::ISO, &options).unwrap();
    let wrapping = Some(Wrapping { width: 16, indent: 0 });
    assert_eq!(
        write("f(alpha,beta,g(gamma,x))", WriteOptions { wrapping, ..WriteOptions::BARE }),
        "f(alpha,beta,\n    g(gamma,x))"
    );
    let max_depth = Some(DepthLimit::new(2));
    assert_eq!(write("[f(g(a)),b,c]", WriteOptions { max_depth, ..WriteOptions::BARE }), "[f(...),b|...]");
}

#[test]
fn floats_follow_their_format() {
    assert_eq!(FloatFormat::Shortest(3).format(123000.0, true), "123000.0");
    assert_eq!(FloatFormat::Shortest(3).format(1.5e-7, true), "1.5E-07");
    assert_eq!(FloatFormat::Marked(15).format(0.1 + 0.2, false), "0.3");
    assert_eq!(FloatFormat::Marked(15).format(1e15, false), "1e+15");
    assert_eq!(FloatFormat::Exponent(2).format(-1234.5, false), "-1.23e+03");
}

#[test]
fn old_files_decode_to_the_clean_text() {
    let decode = |bytes: &[u8]| decode_source(bytes.to_vec(), TextModel::Utf8OrLatin1, None);
    let utf16: Vec<u8> = "\u{feff}a.\n'é'.\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [&b"a.\r\n'\xe9'.\r\n\x1ajunk"[..], b"\xef\xbb\xbfa.\r'\xc3\xa9'.\r\0\0", &utf16] {
        assert_eq!(decode(bytes).unwrap(), "a.\n'é'.\n");
    }
    for mark in ["\u{feff}", ""] {
        for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            let utf32: Vec<u8> =
                format!("{mark}a.\r\n'𐌰'.\n").chars().map(u32::from).flat_map(bytes).collect();
            assert_eq!(decode(&utf32).unwrap(), "a.\n'𐌰'.\n");
            assert_eq!(decode(&utf32[..utf32.len() - 1]), Err(DecodeError::Malformed("UTF-32", 2)));
        }
    }
    assert_eq!(decode(b"% -*- coding: koi8-r -*-\n\xc1").unwrap().chars().last(), Some('\u{430}'));
    assert_eq!(decode(b"a.\n\0b"), Err(DecodeError::Binary(2)));
}

/// Terms in canonical form, rich in operators and awkward atoms.
fn terms() -> impl Strategy<Value = String> {
    let names = [
        "a", "-", "+", "*", "=", "mod", "^", ":-", ";", "not", "squared", "'\\\\+'", "'A b'", "[]", "{}",
        "','",
    ];
    let name = prop::sample::select(names.to_vec());
    let leaf = prop_oneof![
        name.clone(),
        prop::sample::select(vec!["1", "-1", "2.5", "-0.5", "'.'", "'|'", "''", "'it''s\\n'"])
    ];
    leaf.prop_map(str::to_owned).prop_recursive(4, 24, 3, move |inner| {
        let parts = prop::collection::vec(inner, 1..=3).prop_map(|parts| parts.join(","));
        prop_oneof![
            5 => (name.clone(), parts.clone()).prop_map(|(name, parts)| format!("{name}({parts})")),
            1 => parts.prop_map(|parts| format!("[{parts}]")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_quoted_reads_back_the_same(term in terms(), spacing in 0..3usize) {
        let style = WriteStyle { spacing: [Spacing::Least, Spacing::Wide, Spacing::Structured][spacing], ..WriteStyle::ISO };
        let written = rewrite(&term, &Syntax::ISO, &style, &WriteOptions::QUOTED).unwrap();
        prop_assert_eq!(canonical(&written, &Syntax::ISO), canonical(&term, &Syntax::ISO), "{}", written);
    }

    #[test]
    fn no_text_makes_the_reader_panic_or_stall(text in "[ -~\n\u{e9}\u{2018}]{0,40}") {
        let operators = operators();
        let mut reader = Reader::default();
        let mut source = TextSource::new(&text);
        let options = ReadOptions::new(&Syntax::ISO, &operators);
        let ended = (0..=text.len()).any(|_| matches!(reader.read(&mut source, &options), Ok(None)));
        prop_assert!(ended);
    }
}
