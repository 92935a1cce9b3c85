//! Stand-alone programs, in each dialect.

use crate::Workshop;

const MAKEFILE: &str = "\
.SUFFIXES: .nl .ns .no
.nl.no: ; nc -c $*.nl
.nl.ns: ; nc -S $*.nl
PARTS = front.no back.no
whole: $(PARTS)
\tnc -o whole $(PARTS)
";

#[test]
fn make_builds_a_program_and_then_only_what_is_out_of_date() {
    let front = "main(_.Words) :- back(Words).\n";
    let workshop = Workshop::with(&[("Makefile", MAKEFILE), ("front.nl", front), ("back.nl", "back(_).\n")]);
    assert_eq!(workshop.run("make"), "nc -c front.nl\nnc -c back.nl\nnc -o whole front.no back.no\n");
    workshop.write("back.nl", "back(Words) :- writeln(Words).\n");
    let output = workshop.run("touch -t 200001010000 back.no; make; rm *.n?; env -i ./whole --help b");
    assert_eq!(output, "nc -c back.nl\nnc -o whole front.no back.no\n[--help, b]\n");
}

#[test]
fn a_program_keeps_what_its_goals_did_while_it_was_linked() {
    let source = "?- useIf option(fast).\nspeed(fast).\n?- useElse.\nspeed(slow).\n?- useEnd.\n\
        ?- initializing, assert(noted(1)), putprop(a, b, c).\n?- late(X) when X.\nlate(X) :- write(X).\n\
        main(_) :- late(X), speed(S), noted(N), getprop(a, b, P), write([S, N, P]), X = end.\n";
    let output =
        Workshop::with(&[("m.nl", source)]).run("nc -F fast -l osets m.nl && ./a.out; nc m.nl && ./a.out");
    assert_eq!(output, "[fast, 1, c]end[slow, 1, c]end");
}

#[test]
fn the_compiler_applies_a_files_own_term_expansion() {
    let source = "termExpansion(twice(X), pair(X, X)).\ntwice(a).\nmain(_) :- pair(X, Y), write(X - Y).\n";
    assert_eq!(Workshop::with(&[("m.nl", source)]).run("nc m.nl && ./a.out"), "a - a");
}

#[test]
fn an_abort_starts_the_entry_again() {
    let source = "?- dynamic been/0.\nmain(_) :- ( been -> write(again) ; assert(been), abort ).\n";
    assert_eq!(Workshop::with(&[("m.nl", source)]).run("nc m.nl && ./a.out"), "again");
}

#[test]
fn a_missing_entry_or_an_output_that_is_an_input_is_refused() {
    let output = Workshop::with(&[("m.nl", "p.\n")]).run("nc -e go m.nl; nc -o m.nl m.nl; ls; cat m.nl");
    let refusals = "nc: the entry predicate go/1 is not defined; -e names another\nnc: -o m.nl would overwrite an input\n";
    assert_eq!(output, format!("{refusals}m.nl\nm.no\nm.ns\np.\n"));
}

#[test]
fn a_sicstus_program_runs_its_runtime_entry() {
    let source = ":- use_module(library(lists)).\n\
        runtime_entry(start) :- prolog_flag(argv, Words), last(Words, Last), write(Last).\n";
    let script = "nc -c m.pl && rm m.pl && nc m.po && ./a.out a b; ./a.out; echo \" $?\"";
    assert_eq!(Workshop::with(&[("m.pl", source)]).run(script), "b 1\n");
}

#[test]
fn loops_from_different_processes_stay_apart() {
    let [a, b] = ["a", "b"].map(|name| format!("{name} :- for(_, 1, 2) do write({name}).\n"));
    let script = "nc -c a.pl; nc -c b.pl; np a.po b.po -g a,b";
    assert_eq!(Workshop::with(&[("a.pl", &a), ("b.pl", &b)]).run(script), "aabb");
}

#[test]
fn an_als_image_keeps_modules_and_globals_and_can_save_another() {
    let source = "module m.\nexport go/0.\n:- make_gv('Count'), setCount(7).\n\
        go :- getCount(N), command_line([_|Words]), write(N-Words), M is N + 1, setCount(M),\n\
        save_image(next, [init_goals(write(init))]).\nendmod.\n";
    let script = "nc -e go m.pro && rm m.pro && ./a.out x && ./next y";
    assert_eq!(Workshop::with(&[("m.pro", source)]).run(script), "7-[x]init8-[y]");
}
