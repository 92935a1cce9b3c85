//! Memory outside the stacks: all of it counts towards the limit, and what is unreachable is reclaimed.

use crate::{Run, shell};

const SICSTUS: &str = "
    :- use_module(library(between)).
    :- use_module(library(codesio)).
    :- dynamic d/1.
    q(_, _).
    name_of(N, Name) :- number_codes(N, Digits), atom_codes(End, Digits), bb_get(stem, Stem), atom_concat(Stem, End, Name).
    each(Count, N, Goal) :- format_to_codes('~*c', [500, 0'a], Codes), atom_codes(Stem, Codes), bb_put(stem, Stem),
        \\+ ( between(1, Count, N), \\+ Goal ).
    for_ever(N, Goal) :- catch(each(100000000, N, Goal), error(resource_error(_), _), write(caught)).
    for_long(N, Goal) :- each(60000, N, Goal), write(done).
    grow(Atom, [Atom|Atoms]) :- atom_concat(Atom, x, Longer), grow(Longer, Atoms).
";

/// The limit on the process is what would end a run that passed its own limit.
fn limited(file: &str, program: &str, goal: &str) -> Run {
    shell(
        &[(file, program), ("goal", goal)],
        &format!("ulimit -v 220000; $NP --memory-limit 16M {file} -g \"$(cat goal)\""),
    )
}

#[test]
fn whatever_a_program_makes_grow_ends_in_the_resource_error() {
    for goal in [
        "(grow(a, Atoms), Atoms = [_|_])",
        "(numlist(1, 1000, List), bb_put(N, List))",
        "(name_of(N, Name), bb_put(Name, x))",
        "recordz(key, f(N), _)",
        "(assertz((d(N) :- N > 0, q(N, X), q(X, _))), d(N))",
        "(name_of(N, Name), assertz(Name))",
        "(name_of(N, Name), Name:true)",
        "(name_of(N, Name), op(200, xfy, Name))",
        "open_codes_stream(\"abc\", _)",
        "with_output_to_codes((repeat, write(abcdefghijklmnopqrstuvwxyz), fail), _)",
    ] {
        let run = limited("f.pl", SICSTUS, &format!("for_ever(N, {goal})"));
        assert_eq!((run.status, &*run.stdout), (Some(0), "caught"), "{goal}: {}", run.stderr);
    }
}

#[test]
fn the_other_dialects_have_their_own_resource_errors() {
    let properties = "fill(N) :- addprop(a, N, \"some value\"), M is N + 1, fill(M).";
    limited("f.nl", properties, "fill(0)").complains(2, "--memory-limit");
    let globals = "fill :- repeat, gv_alloc(_), fail.";
    limited("f.pro", globals, "catch(fill, error(resource_error(_), _), write(caught))").prints("caught");
}

#[test]
fn a_program_that_goes_on_storing_after_the_error_is_refused_and_can_free_what_it_has() {
    let program = format!(
        "{SICSTUS}
        t :- numlist(1, 1000, List),
             each(3000, N, catch(bb_put(N, List), error(resource_error(_), _), true)),
             \\+ bb_get(3000, _),
             each(3000, M, (bb_delete(M, _) ; true)),
             bb_put(3000, List), write(stored)."
    );
    limited("f.pl", &program, "t").prints("stored");
}

#[test]
fn what_is_unreachable_is_reclaimed() {
    for goal in [
        "(name_of(N, Name), bb_put(last, Name))",
        "(name_of(N, Name), bb_put(Name, x), bb_delete(Name, _))",
        "(name_of(N, Name), recordz(key, Name, Reference), erase(Reference))",
        "(name_of(N, Name), assertz((d(X) :- q(X, Name))), d(1), retract((d(_) :- _)))",
        "(name_of(N, Name), catch(Name, _, true))",
        "(name_of(N, Name), assertz((d(_) :- Name)), catch(d(1), _, true), retractall(d(_)))",
    ] {
        let run = limited("f.pl", SICSTUS, &format!("for_long(N, {goal})"));
        assert_eq!((run.status, &*run.stdout), (Some(0), "done"), "{goal}: {}", run.stderr);
    }
}

#[test]
fn an_atom_lasts_while_only_a_record_or_a_running_erased_clause_has_it() {
    let program = format!(
        "{SICSTUS}
        churn :- each(40000, N, name_of(N, _)).
        store :- atom_codes(A, \"on_the_board\"), bb_put(key, f(A)), atom_codes(B, \"in_the_code\"),
                 assertz((d(_) :- retractall(d(_)), churn, write(B))).
        t :- \\+ \\+ store, d(1), bb_get(key, Term), write(Term)."
    );
    limited("f.pl", &program, "t").prints("in_the_codef(on_the_board)");
}

#[test]
fn saving_a_program_takes_little_more_memory_than_the_program() {
    let goal = "each(40000, N, assertz(d(f(N, \"abc\")))), save_program(s), restore(s), d(f(40000, _)), write(saved)";
    limited("f.pl", SICSTUS, goal).prints("saved");
}

#[test]
fn a_collection_does_not_change_what_a_lasting_assignment_keeps() {
    let program = "
        :- make_gv('Kept').
        keep(Y, T) :- (true ; true), Y = 2, setKept(T), !.
        t :- ( T = f(X, Y, g(a)), gc, X = 1, arg(3, T, G), trailed_mangle(1, G, b), keep(Y, T), fail
             ; getKept(f(A, B, C)), var(B), write(A - C)
             ).";
    shell(&[("f.pro", program)], "$NP f.pro -g t").prints("1-g(b)");
    shell(&[("f.pro", &program.replace(" gc,", ""))], "$NP f.pro -g t").prints("1-g(b)");
}
