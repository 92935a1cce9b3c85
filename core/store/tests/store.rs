//! Terms come back from every stored form as they went in, and damage is refused.

use std::process::Command;

use trilogue_engine::{Atom, Machine, Options, PinnedMachine, Term};
use trilogue_store::assembly::{Listing, generate};
use trilogue_store::{Encoder, Fault, Kind, Stored, executable};
use trilogue_syntax::OperatorKind::{Fx, Xfx, Xfy};
use trilogue_syntax::{DoubleQuotes, Operators, ReadOptions, Reader, Syntax, TextSource};

const SENTENCES: &[&str] = &[
    r"p(X, [X, 'a, b'|T], f(g(T), -1.5e300, -0.0, inf, 'it''s\n\\', -123456789012345678901234567890)) :- true.",
    r"p(X) :- (a, b), (c(X, Y) -> !, Y ; \+ d, Z ; true), e(f(Z, [])).",
    r"?- 'a/b'(X), (X ; 3).",
];

fn machine() -> PinnedMachine {
    Machine::new(Options::default()).unwrap()
}

fn parsed(machine: &mut Machine, text: &str) -> Term {
    let operators = Operators::from_table(&[
        (1200, Xfx, &[":-"]),
        (1200, Fx, &["?-"]),
        (1100, Xfy, &[";"]),
        (1050, Xfy, &["->"]),
        (1000, Xfy, &[","]),
        (900, Fx, &["\\+"]),
    ]);
    let mut reader = Reader::default();
    let tree = reader.read(&mut TextSource::new(text), &ReadOptions::new(&Syntax::ISO, &operators));
    machine.build(tree.unwrap().unwrap(), DoubleQuotes::Codes).term
}

fn stored(term: Term) -> Stored {
    let mut encoder = Encoder::default();
    encoder.push(term);
    Stored { kind: Kind::Object, dialect: "any".to_owned(), terms: encoder.finish() }
}

fn restored(machine: &mut Machine, term: Term) -> Term {
    let read = Stored::from_bytes(&stored(term).to_bytes()).unwrap();
    read.terms.decoder().next(machine).unwrap().unwrap()
}

fn assembled(machine: &mut Machine, sentence: Term) -> Vec<Stored> {
    let mut code = String::new();
    let mut sentences = Vec::new();
    generate(sentence, &mut code).unwrap();
    let text = Listing { source: None, blocks: vec![code] }.to_string();
    Listing::parse(text.as_bytes())
        .unwrap()
        .assemble(machine, |_, term| sentences.push(stored(term)))
        .unwrap();
    sentences
}

#[test]
fn sentences_survive_storing_and_assembling() {
    let machine = &mut machine();
    for text in SENTENCES {
        let sentence = parsed(machine, text);
        let copy = restored(machine, sentence);
        assert_eq!(stored(copy), stored(sentence));
        assert_eq!(assembled(machine, sentence), [stored(sentence)]);
    }
}

#[test]
fn deep_terms_take_no_stack() {
    let machine = &mut machine();
    let deep =
        (0..300_000).fold(Term::NIL, |inner, _| machine.compound(Atom::SEMICOLON, &[inner, Term::TRUE]));
    let head = machine.structure("p", &[Term::NIL]);
    let clause = machine.compound(Atom::NECK, &[head, deep]);
    assert!(restored(machine, deep).is_identical(deep));
    assert!(assembled(machine, clause) == [stored(clause)]);
}

#[test]
fn sharing_and_cycles_are_kept() {
    let machine = &mut machine();
    let hole = machine.variable();
    let ring = (0..100).fold(hole, |inner, _| machine.structure("pair", &[inner, inner]));
    machine.unify_terms(hole, ring);
    assert!(stored(ring).to_bytes().len() < 1000);
    let copy = restored(machine, ring);
    assert_eq!((0..100).fold(copy, |term, _| term.argument(1)), copy);
}

#[test]
fn every_truncation_and_every_changed_byte_is_refused() {
    let machine = &mut machine();
    let bytes = stored(parsed(machine, SENTENCES[0])).to_bytes();
    for index in 0..bytes.len() {
        assert!(matches!(Stored::from_bytes(&bytes[..index]), Err(Fault::Truncated)));
        let mut changed = bytes.clone();
        changed[index] ^= 0x10;
        assert!(Stored::from_bytes(&changed).is_err());
    }
}

#[test]
fn damage_under_a_right_checksum_is_refused_without_a_panic() {
    let machine = &mut machine();
    let bytes = stored(parsed(machine, SENTENCES[1])).to_bytes();
    let mut refusals = 0;
    for index in 0..bytes.len() - 4 {
        for value in [0, 1, 2, 0x7f, 0xff] {
            let mut changed = bytes[..bytes.len() - 4].to_vec();
            changed[index] = value;
            changed.extend(crc32fast::hash(&changed).to_le_bytes());
            if let Ok(read) = Stored::from_bytes(&changed)
                && read.terms.for_each(machine, |_, _| Ok(())).is_err()
            {
                refusals += 1;
            }
        }
    }
    assert!(refusals > 0);
}

#[test]
fn a_wrong_instruction_is_reported_with_its_line() {
    let text = "trilogue_assembly 1\nsource none\nblock\nblock\nclause p/1\n\tunify_value X1\n\tproceed\nchecksum none\n";
    let result = Listing::parse(text.as_bytes()).unwrap().assemble(&mut machine(), |_, _| {});
    assert!(matches!(result, Err(Fault::Line(6, _))), "{result:?}");
}

/// The test links its own binary, and runs itself again in that copy.
#[test]
fn a_program_in_two_files_finds_its_state_and_says_when_that_is_gone() {
    let state = stored(Term::small(7));
    if let Some(found) = executable::own_state() {
        assert_eq!(found.map(|own| own.to_bytes()).map_err(|fault| fault.to_string()), Ok(state.to_bytes()));
        return println!("the state was found");
    }
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program.1");
    executable::write_as_two_files(&program, &state).unwrap();
    let run = || {
        let output = Command::new(&program).args(["a_program_in_two_files", "--nocapture"]).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(run().contains("the state was found"));
    std::fs::remove_file(folder.path().join("program.1.state")).unwrap();
    assert!(run().contains("program.1.state, which holds the program's Prolog code"));
}
