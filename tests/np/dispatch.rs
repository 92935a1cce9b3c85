//! Long loops on a small stack. An optimised build goes from one instruction to the next by a call that must become a
//! jump, and any that did not would overflow this stack. `make test-release` runs these on such a build.

use crate::shell;

/// Each turn uses the instructions for calls, choices, cuts, terms, arithmetic, builtins, exceptions and waking.
const LOOP: &str = "
    loop(0) :- !.
    loop(N) :- turn(N), \\+ \\+ choices(N), M is N - 1, loop(M).
    turn(N) :-
        terms(f(N, [a, 1.5, 123456789012345678901234567890], g(_, _)), Made), terms(Other, Made), nonvar(Other),
        numbers(N), inspection(Made), control(N), fact(_), waking(N), !.
    terms(f(X, [a, 1.5, Big|Tail], g(Y, Y)), h(X, Big, Tail, [Y, Y], k(_))).
    numbers(N) :-
        A is (N + 1) * 3 - N // 2 + N mod 7, B is (A /\\ 255) \\/ (1 << 3) \\/ (A >> 2), C is -B,
        F is N * 0.5 + sin(1.0) / 2.0, C < A, F >= 0, A =\\= C, Sum = A + B, _ is Sum.
    inspection(T) :-
        functor(T, Name, 5), arg(1, T, First), atom(Name), integer(First), var(_), T == T, T \\== Name,
        compare(_, First, Name), Name @> First, T =.. [_|_], copy(T).
    copy(T) :- functor(T, Name, Arity), functor(_, Name, Arity).
    control(N) :-
        ( N mod 2 =:= 0 -> kind(a, _) ; kind([N], _) ), ( kind(N, none) ; true ), Goal = kind(f(N), _), call(Goal),
        findall(K, kind(_, K), [_|_]), guarded(throw(ball)), guarded(true).
    kind(a, atom). kind(b, atom). kind(1, integer). kind([_|_], list). kind(f(_), structure). kind(g(_), structure).
    choices(N) :- pick(X, [1, 2, N]), X == N.
    pick(X, [X|_]).
    pick(X, [_|Rest]) :- pick(X, Rest).
    waking(N) :- freeze(X, kind(a, _)), X = N.
    count(N, N).
    count(N, M) :- Next is N + 1, count(Next, M).
    t :- assert(fact(1)), assert(fact(2)), loop(100000), count(0, N), N >= 1000000, write(done).
";

fn runs_on_a_small_stack(dialect: &str, guarded: &str) {
    let program = format!("{LOOP}\nguarded(Goal) :- {guarded}.\n");
    for threshold in ["never", "0"] {
        let command = format!(
            "ulimit -s 512; TRILOGUE_JIT_THRESHOLD={threshold} $NP --strict --dialect {dialect} f -g t"
        );
        shell(&[("f", &program)], &command).prints("done");
    }
}

#[test]
fn a_long_nu_loop_runs_on_a_small_stack() {
    runs_on_a_small_stack("nu", "catch(Goal, _)");
}

#[test]
fn a_long_sicstus_loop_runs_on_a_small_stack() {
    runs_on_a_small_stack("sicstus", "catch(Goal, _, true)");
}

#[test]
fn a_long_als_loop_runs_on_a_small_stack() {
    runs_on_a_small_stack("als", "catch(Goal, _, true)");
}
