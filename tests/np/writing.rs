//! Output: what `writeq/2` prints reads back the same, and a write that cannot be made is not passed over.

use fastrand::Rng;

use crate::shell;

const NAMES: &[&str] = &[
    "a", "'A'", "'a b'", "''", "[]", "'{}'", "'-'", "'+'", "'*'", "'^'", "'='", "':-'", "','", "';'", "'->'",
    "'|'", "'\\\\+'", "'.'", "'!'", "'is'", "'mod'", "'?-'", "'\\n'", "'it''s'", "'/*'", "'%'", "'1'", "'_'",
    "'e'",
];
const NUMBERS: &[&str] = &["0", "7", "-1", "1.5", "-2.5", "1.5e-10", "123456789012345678901234567890"];

/// A term as the list `[Name|Arguments]`, which every dialect reads alike.
fn description(random: &mut Rng, depth: usize) -> String {
    let name = NAMES[random.usize(..NAMES.len())];
    match random.usize(..if depth < 4 { 8 } else { 3 }) {
        0 => format!("[{}]", NUMBERS[random.usize(..NUMBERS.len())]),
        1..3 => format!("[({name})]"),
        3..5 => format!("[({name}), {}]", description(random, depth + 1)),
        _ => format!("[({name}), {}, {}]", description(random, depth + 1), description(random, depth + 1)),
    }
}

const ROUND_TRIP: &str = "
    built([Name|Parts], Term) :- all_built(Parts, Arguments), Term =.. [Name|Arguments].
    all_built([], []).
    all_built([Part|Parts], [Term|Terms]) :- built(Part, Term), all_built(Parts, Terms).
    term(Term) :- sample(Description), built(Description, Term).
    t :- open(text, write, Out), ( term(Term), writeq(Out, Term), write(Out, ' .'), nl(Out), fail ; close(Out) ),
         open(text, read, In), term(Term), \\+ (read(In, Back), Back == Term), writeq(Term), nl, fail.
    t :- write(done).
";

#[test]
fn what_writeq_prints_reads_back_the_same() {
    let random = &mut Rng::with_seed(1);
    let samples: String = (0..2000).map(|_| format!("sample({}).\n", description(random, 0))).collect();
    for dialect in ["nu", "sicstus", "sicstus3", "als", "als-classic"] {
        let command = format!("$NP --strict --dialect {dialect} f.pl -g t");
        shell(&[("f.pl", &format!("{ROUND_TRIP}{samples}"))], &command).prints("done");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for dialect in ["nu", "sicstus", "als"] {
        let run = shell(&[], &format!("$NP --dialect {dialect} -g 'repeat, write(a), nl, fail' | head -1"));
        run.prints("a\n");
        assert_eq!(run.stderr, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for dialect in ["nu", "sicstus", "als"] {
        for goal in ["write(a)", "repeat, write(a), fail", "open('/dev/full', write, S), write(S, a)"] {
            let run = shell(&[], &format!("ulimit -t 10; $NP --dialect {dialect} -g \"{goal}\" >/dev/full"));
            run.complains(2, "space");
        }
    }
}
