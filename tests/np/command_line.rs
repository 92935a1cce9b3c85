//! The command-line contract.

use crate::shell;

#[test]
fn the_status_tells_success_from_failure_and_error() {
    let status = |goal: &str| shell(&[], &format!("$NP --dialect sicstus -g '{goal}'")).status;
    assert_eq!(["true", "fail", "throw(x)", "halt(7)", "foo("].map(status), [0, 1, 2, 7, 2].map(Some));
}

#[test]
fn the_option_outranks_the_environment_which_outranks_the_suffix() {
    let files = [("F.PL", "t :- writeq(f(a+b, c)), nl.\n")];
    shell(&files, "$NP F.PL -g t").prints("f(a+b,c)\n");
    shell(&files, "TRILOGUE_DIALECT=nu $NP F.PL -g t").prints("f(a + b, c)\n");
    shell(&files, "TRILOGUE_DIALECT=nu $NP --dialect sicstus F.PL -g t").prints("f(a+b,c)\n");
}

#[test]
fn an_unknown_dialect_is_refused_with_the_known_ones() {
    shell(&[], "$NP --dialect swi -g true").complains(2, "nu, sicstus");
}

#[test]
fn a_missing_file_is_named() {
    shell(&[], "$NP gone.pl -g true").complains(2, "gone.pl");
}

#[test]
fn every_syntax_error_is_located_and_strict_makes_them_fatal() {
    let files = [("f.pl", "a(.\nb.\nc d.\n")];
    let lenient = shell(&files, "$NP f.pl -g b");
    lenient.complains(0, "f.pl:1:3");
    lenient.complains(0, "f.pl:3:3");
    lenient.complains(0, "c d.");
    shell(&files, "$NP --strict f.pl -g b").complains(2, "--strict");
}

#[test]
fn a_file_of_another_dialect_gets_a_hint() {
    let files = [("f.pl", "t :- (if a then b else c).\n")];
    shell(&files, "$NP f.pl -g true").complains(0, "--dialect nu");
}

#[test]
fn arguments_after_two_dashes_go_to_the_program() {
    shell(&[], "$NP --dialect sicstus -g 'prolog_flag(argv, A), writeq(A)' -- a '-g' 'b c'")
        .prints("[a,'-g','b c']");
}

#[test]
fn predicates_are_listed_with_their_library() {
    let listing = shell(&[], "$NP --dialect sicstus --list-predicates").stdout;
    assert!(listing.contains("system\tatom_length\t2\n") && listing.contains("lists\treverse\t2\n"));
}
