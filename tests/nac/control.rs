//! The control that `nac` adds.

use crate::{nac, run};

const DIALECTS: [&str; 3] = ["nu", "sicstus", "als"];

const QUEENS: &str = "\
board(Rows) :- arranged([1, 2, 3, 4, 5, 6, 7, 8], Rows), peaceful(Rows).
arranged([X|Xs], [Y|Ys]) :- arranged(Rest, Ys), taken(Y, [X|Xs], Rest).
arranged([], []).
taken(X, [X|Xs], Xs).
taken(X, [Y, Z|Zs], [Y|Rest]) :- taken(X, [Z|Zs], Rest).
peaceful([]).
peaceful([Row|Rows]) :- peaceful(Rows), apart(Row, 1, Rows).
apart(_, _, []).
apart(Row, Gap, [Other|Rows]) :- Gap =\\= Other - Row, Gap =\\= Row - Other, Next is Gap + 1, apart(Row, Next, Rows).
t :- findall(Rows, board(Rows), All), length(All, Count), write(Count).
";

fn controlled(dialect: &str, pure: &str, program: &str) -> String {
    nac(&format!("--dialect {dialect} --pure {pure} --keep-layout"), program).output
}

#[test]
fn eight_queens_loops_before_and_solves_after_in_every_dialect() {
    let pure = "board/1,arranged/2,taken/3,peaceful/1,apart/3";
    for dialect in DIALECTS {
        assert_eq!(run(dialect, QUEENS).status, 2, "{dialect}");
        for form in ["", "--keep-layout"] {
            let options = format!("--dialect {dialect} --pure {pure} {form}");
            let once = nac(&options, QUEENS).output;
            assert_eq!(run(dialect, &once).output, "92", "{once}");
            assert_eq!(nac(&options, &once).output, once);
        }
    }
}

#[test]
fn mutual_recursion_waits_where_it_shrinks() {
    let program = "even(0).\neven(s(N)) :- odd(N).\nodd(N) :- step(N).\nstep(s(N)) :- even(N).\n";
    let output = controlled("sicstus", "even/1,odd/1,step/1", program);
    assert!(output.contains(":- block even(-).") && output.contains(":- block step(-)."), "{output}");
    assert!(!output.contains("block odd"));
}

#[test]
fn mutual_recursion_that_gives_back_what_it_took_is_a_loop() {
    let result = nac("--pure p/1,q/1 --keep-layout", "p(s(X)) :- q(X).\nq(X) :- p(s(X)).\n");
    assert_eq!(result.status, 1);
    assert!(
        result.errors.starts_with("<stdin>:1:12: warning: possible infinite loop in p/1"),
        "{}",
        result.errors
    );
}

#[test]
fn each_recursive_call_has_its_own_wait() {
    let merge = "m([], [], []).\nm([X|A], B, [X|C]) :- m(A, B, C).\nm(A, [X|B], [X|C]) :- m(A, B, C).\n";
    assert!(controlled("nu", "m/3", merge).starts_with("?- m(A, B, C) when (A or C) and (B or C).\n"));
    assert!(controlled("sicstus", "m/3", merge).starts_with(":- block m(-, ?, -), m(?, -, -).\n"));
}

#[test]
fn a_lexicographic_recursion_waits_for_both_parts() {
    let program =
        "a(0, N, s(N)).\na(s(M), 0, R) :- a(M, s(0), R).\na(s(M), s(N), R) :- a(s(M), N, Q), a(M, Q, R).\n";
    assert!(controlled("nu", "a/3", program).starts_with("?- a(A, B, C) when A and B.\n"));
}

#[test]
fn no_goal_passes_one_with_an_effect() {
    let program = "p([_|T]) :- p(T), write(T), T = [].\n";
    assert_eq!(controlled("nu", "p/1", program), format!("?- p(A) when A.\n{program}"));
}

#[test]
fn comments_and_names_stay_when_goals_move() {
    let output = controlled("nu", "p/1", "% Why.\np([Head|Tail]) :-\n  p(Tail), % Then.\n  Head = 1.\n");
    assert_eq!(output, "% Why.\n?- p(A) when A.\np([Head|Tail]) :-\n  Head = 1, % Then.\n  p(Tail).\n");
}

#[test]
fn a_pure_grammar_gets_control_once_expanded() {
    let output =
        nac("", "?- pure as/2.\nas --> [].\nas --> [a], as.\nt :- as([a, a], []), write(ok).\n").output;
    assert_eq!(run("nu", &output).output, "ok", "{output}");
}

#[test]
fn the_branch_that_a_condition_leaves_out_is_kept() {
    let output = nac("", "?- useIf muprolog.\np(1).\n?- useEnd.\n?- useIf fail.\np(2).\n?- useEnd.\n").output;
    assert!(output.contains("p(1).") && output.contains("?- useIf fail.\np(2).\n?- useEnd."), "{output}");
}

/// Predicates on two lists, of which each recursive call has a shorter first argument.
fn random_program(random: &mut fastrand::Rng) -> String {
    let mut program = String::new();
    for name in ["p", "q", "r"] {
        program += &format!("{name}([], {}).\n", ["[]", "[a]", "[b, a]"][random.usize(..3)]);
        for _ in 0..random.usize(1..3) {
            let callee = ["p", "q", "r"][random.usize(..3)];
            let mut goals = vec![format!("{callee}(T, R)"), "item(Y)".to_owned()];
            goals.extend(random.choice(["X = a", "X = Y", "item(X)", "true"]).map(str::to_owned));
            random.shuffle(&mut goals);
            let second = ["R", "[Y|R]", "[X, Y|R]"][random.usize(..3)];
            program += &format!("{name}([X|T], {second}) :- {}.\n", goals.join(", "));
        }
    }
    program
        + "item(a).\nitem(b).\nt :- findall([X, Y|L], (p([X, b, Y], L), item(X), item(Y)), All), sort(All, Set), write(Set).\n"
}

#[test]
fn added_control_keeps_the_answers_and_is_added_only_once() {
    let mut random = fastrand::Rng::with_seed(7);
    for dialect in DIALECTS.iter().cycle().take(30) {
        let program = random_program(&mut random);
        let once = controlled(dialect, "p/2,q/2,r/2", &program);
        let before = run(dialect, &program);
        assert_eq!((before.status, before.output), (0, run(dialect, &once).output), "{once}");
        assert_eq!(controlled(dialect, "p/2,q/2,r/2", &once), once);
    }
}
