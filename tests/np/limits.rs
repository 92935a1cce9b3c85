//! Memory: what must run in little of it, and what happens when it runs out.

use crate::{Run, shell};

fn run_in(limit: &str, program: &str) -> Run {
    shell(&[("f.pl", program)], &format!("$NP --memory-limit {limit} f.pl -g t"))
}

const RUNAWAYS: &str = "
    stack :- stack, stack.
    heap(X) :- heap(f(X, X)).
    choices :- (true ; true), choices.
    clauses :- assertz(fact(a, b, c)), clauses.
    t :- member(G, [stack, heap(a), choices, findall(x, repeat, _), length(_, 10000000000), _ is 7^(10^12), clauses]),
         catch(G, error(resource_error(_), _), write(caught)), nl, fail.
    t.
";

#[test]
fn every_way_of_filling_memory_is_an_error_that_can_be_caught() {
    run_in("32M", RUNAWAYS).prints(&"caught\n".repeat(7));
}

#[test]
fn a_limit_on_the_process_gives_the_same_error() {
    shell(&[("f.pl", RUNAWAYS)], "ulimit -v 300000; $NP f.pl -g t").prints(&"caught\n".repeat(7));
}

#[test]
fn the_uncaught_error_names_the_option() {
    run_in("16M", "t :- t, t.").complains(2, "--memory-limit");
}

#[test]
fn a_deterministic_loop_runs_in_flat_memory() {
    let program = "
        loop(0, _) :- !.
        loop(N, M) :- update_mutable(f(N, [N, N]), M), freeze(X, true), X = 1, K is N - 1, loop(K, M).
        t :- create_mutable(a, M), (true ; true), loop(1000000, M), get_mutable(V, M), write(V).";
    run_in("16M", program).prints("f(1,[1,1])");
}

#[test]
fn erased_clauses_and_dropped_atoms_are_reclaimed() {
    let program = "
        loop(0) :- !.
        loop(N) :- number_codes(N, Cs), atom_codes(A, [0'a|Cs]), assertz(q(A, N)), retract(q(A, _)), K is N - 1, loop(K).
        t :- atom_codes(Kept, \"kept_atom\"), loop(400000), findall(A, current_atom(A), As), length(As, Count),
             Count < 400000, write(Kept).";
    run_in("32M", program).prints("kept_atom");
}

#[test]
fn collection_keeps_the_order_of_variables_and_what_backtracking_needs() {
    let program = "
        t :- length(Vs, 50), sort(Vs, Before), T = f(X, 1.5, 123456789012345678901234567890),
             ( length(_, 1000), X = bound, garbage_collect, fail ; true ),
             garbage_collect, sort(Vs, After), Before == After, var(X), X = x, write(T).";
    run_in("16M", program).prints("f(x,1.5,123456789012345678901234567890)");
}

#[test]
fn deep_and_cyclic_terms_take_none_of_the_native_stack() {
    let program = "
        nest(0, 0) :- !.
        nest(N, T + 1) :- M is N - 1, nest(M, T).
        t :- nest(300000, A), copy_term(A, B), A == B, assertz(kept(A)), kept(B), X is B, write(X),
             C = f(C, C), D = f(D, D), C = D, C == D, copy_term(C, E), assertz(kept(E)), kept(C), ground(C).";
    run_in("256M", program).prints("300000");
}

#[test]
fn a_clause_may_have_very_many_goals_and_variables() {
    let goals: String = (0..20_000).map(|n| format!("next(X{n}, X{}), Y{n} = f(X{n}), ", n + 1)).collect();
    run_in("256M", &format!("next(A, B) :- B is A + 1.\nt :- X0 = 0, {goals} write(X20000-Y7)."))
        .prints("20000-f(7)");
}

#[test]
fn a_clause_compiled_round_a_redefined_builtin_is_compiled_again_when_that_is_abolished() {
    let program = "
        atom(_).
        p(X) :- atom(X), q.
        q.
        loop(0) :- !.
        loop(N) :- p(a), M is N - 1, loop(M).
        t :- p(1), abolish(atom, 1), loop(3000), (p(1) -> writeln(old) ; writeln(new)).";
    shell(&[("f.nl", program)], "$NP f.nl -g t").prints("new\n");
}
