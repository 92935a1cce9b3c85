//! Compiling only what has changed gives what compiling everything would.

use fastrand::Rng;

use crate::Workshop;

/// Some lines of source. The rarer ones affect how other blocks are read, or hold a blank line themselves.
fn random_piece(random: &mut Rng) -> String {
    let name = random.u8(0..5);
    let value = random.u8(0..50);
    match random.u8(0..120) {
        0 => format!("?- op({}, xfx, has).\n", [300, 700][random.usize(0..2)]),
        1 => format!("?- useIf {value} > 25.\n\np{name}(maybe).\n\n?- useEnd.\n"),
        2..8 => format!("/* p{name}(no).\n\np{name}({value}). */\n"),
        8..14 => format!("p{name}(X) :-\n\n    X = {value}.\n"),
        14..20 => format!("?- p{name}(X) when X.\n"),
        20..26 => format!("?- initializing, assert(noted({value})).\n"),
        26..70 => "\n".to_owned(),
        _ => format!("p{name}({value} has a + b).\n"),
    }
}

#[test]
fn random_edits_and_rnc_give_the_objects_of_a_full_compilation() {
    let workshop = Workshop::with(&[]);
    let mut partial_rounds = 0;
    for seed in 0..8 {
        let random = &mut Rng::with_seed(seed);
        let mut pieces: Vec<String> = (0..20).map(|_| random_piece(random)).collect();
        for round in 0..10 {
            for _ in 0..random.u8(1..4) {
                let place = random.usize(0..pieces.len());
                let end = place + random.usize(0..2);
                let count = random.usize(0..3);
                pieces.splice(place..end, (0..count).map(|_| random_piece(random)));
            }
            let source = format!("?- op(700, xfx, has).\n\n{}", pieces.concat());
            for name in ["part.nl", "full.nl"] {
                workshop.write(name, &source);
            }
            let output = workshop.run("rnc -c part.nl && nc -c full.nl && echo done");
            assert!(output.ends_with("done\n"), "{output}");
            assert!(
                workshop.read("part.no") == workshop.read("full.no"),
                "seed {seed}, round {round}:\n{source}"
            );
            let counts: Vec<usize> = output.split_whitespace().filter_map(|word| word.parse().ok()).collect();
            if counts[0] < counts[1] {
                partial_rounds += 1;
            }
        }
    }
    assert!(partial_rounds >= 20, "only {partial_rounds} rounds kept any code");
}

#[test]
fn one_change_in_20_000_lines_compiles_that_block_and_the_first() {
    let source: String = (0..10_000).map(|number| format!("p{number}(old).\n\n")).collect();
    let workshop = Workshop::with(&[("big.nl", &source)]);
    workshop.run("nc -c big.nl; cp big.nl big.nl@");
    workshop.write("big.nl", &source.replace("p5000(old)", "p5000(new)"));
    let output = workshop
        .run("rnc -c big.nl@ | grep blocks; cat big@.nl; np big.no -g 'p5000(X), p9999(Y), write(X - Y)'");
    assert_eq!(output, "big.ns updated: 2 of 10001 blocks compiled\np0(old).\n\np5000(new).\nnew - old");
}

#[test]
fn a_failed_compilation_or_editor_leaves_the_other_files_alone() {
    let workshop = Workshop::with(&[
        ("m.nl", "a.\n\nb.\n"),
        ("dies", "kill -9 $$"),
        ("spoils", "echo 'c d.' >> \"$1\""),
    ]);
    workshop.run("rnc -c m.nl");
    let files = || ["m.nl@", "m.ns", "m.no"].map(|name| workshop.read(name));
    let before = files();
    assert!(workshop.run("EDITOR='sh dies' revise m.nl").contains("the editor failed on m.nl"));
    assert_eq!(workshop.read("m.nl"), b"a.\n\nb.\n");
    assert!(workshop.run("EDITOR='sh spoils' revise m.nl").contains("m.nl:4:3"));
    assert_eq!(files(), before);
}

#[test]
fn a_file_name_stays_data() {
    let workshop = Workshop::with(&[("a b;$(echo c).nl", "a.\n"), ("adds", "echo 'b.' >> \"$1\"")]);
    let output = workshop.run("EDITOR='sh adds' revise *.nl >/dev/null; np *').no' -g 'a, b, write(yes)'");
    assert_eq!(output, "yes");
}

#[test]
fn revising_one_clause_reloads_its_whole_predicate() {
    let workshop = Workshop::with(&[("m.nl", "a.\n\np(1).\n\np(2).\n"), ("adds", "echo 'p(3).' >> \"$1\"")]);
    assert_eq!(
        workshop.run("EDITOR='sh adds' np m.nl -g 'revise, findall(X, p(X), L), write(L)'"),
        "[1, 2, 3]"
    );
}
