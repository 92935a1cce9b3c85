//! Several dialects in one run.

use crate::shell;

const NU: &str = "
    ?- double(X, _) when X.
    double(X, Y) :- Y is 2 * X.
    sum(X, Y, Z) :- Z is X + Y.
    show_nu(T) :- writeln(T).
    first(H._, H).
    perhaps(G) :- (call(G) -> writeln(held)).
";

const ALS: &str = "
    /* nested /* comments */ read */
    bump(T) :- arg(1, T, N), M is N + 1, mangle(1, T, M).
    show_als(T) :- printf('%t\\n', [T]).
";

fn run(main: &str) -> crate::Run {
    let files = [("a.nl", NU), ("b.pro", ALS), ("main.pl", main)];
    shell(&files, "$NP --dialect nu a.nl --dialect als b.pro --dialect sicstus main.pl -g main")
}

#[test]
fn each_file_keeps_its_own_syntax_and_builtins() {
    let main = "main :- first([a = b, c], X), show_nu(f(X, 1+2)), show_als(f(X, 1+2)), write(f(X, 1+2)), perhaps(fail).";
    run(main).prints("f(a = b, 1 + 2)\nf(a = b,1+2)\nf(a=b,1+2)");
}

#[test]
fn each_file_keeps_its_own_delaying() {
    let main =
        "main :- double(X, Y), sum(Y, 1, Z), X = 4, write(Z), catch(_ is _ + 1, error(E, _), write(E)).";
    run(main).prints("9instantiation_error");
}

#[test]
fn a_lasting_assignment_survives_another_dialect_s_backtracking() {
    run("main :- T = n(0), ( member(_, [a, b, c]), bump(T), fail ; write(T) ).").prints("n(3)");
}

#[test]
fn a_builtin_redefined_in_one_dialect_stays_as_it_was_in_another() {
    let files = [("b.pro", "reverse(_, its_own).\n"), ("a.nl", "t :- reverse([a, b], R), writeln(R).\n")];
    shell(&files, "$NP b.pro a.nl -g t").prints("[b, a]\n");
}
