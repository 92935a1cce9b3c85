//! What the checks report, and what they must not.

use crate::Project;

const PAGE: &str = include_str!("../../docs/nit-checks.md");

#[test]
fn the_page_of_checks_is_what_explain_writes() {
    assert_eq!(Project::with(&[]).run("--explain").1, PAGE);
}

#[test]
fn every_check_reports_its_faulty_example_and_not_its_sound_one() {
    let (project, sections) = (Project::with(&[]), PAGE.split("\n## ").skip(1).collect::<Vec<_>>());
    assert!(sections.len() > 20);
    for section in sections {
        let name = section.lines().next().unwrap();
        let options = section.rsplit("`nit ").next().unwrap().split('`').next().unwrap();
        let reports = |block: &str| {
            let example = block.split("```").next().unwrap();
            let (_, output) = project.feed(&format!("--format short --enable {name} {options}"), example);
            output.contains(&format!("[{name}]"))
        };
        assert_eq!(
            section.split("```prolog\n").skip(1).map(reports).collect::<Vec<_>>(),
            [true, false],
            "{name}"
        );
    }
}

#[test]
fn term_expansion_silences_what_it_may_hide() {
    let text = ":- multifile user:term_expansion/6.\nuser:term_expansion(a, _, _, b, [], []).\n\
                :- use_module(library(rewritten)).\np :- b.\n";
    assert_eq!(Project::with(&[("m.pl", text)]).short("m.pl"), "");
}

#[test]
fn only_the_branch_that_is_surely_loaded_is_reported() {
    let text = ":- if(current_prolog_flag(dialect, swi)).\np :- one.\n:- else.\np :- two.\n:- endif.\n\
                :- if(p).\nq :- three.\n:- endif.\n";
    let output = Project::with(&[("m.pl", text)]).short("m.pl");
    assert_eq!(output, "m.pl:4:6: two/0 is not defined. [undefined]\n");
}

#[test]
fn closures_are_followed_into_library_predicates() {
    let text = ":- use_module(library(lists)).\np(L) :- maplist(ghost(1), L, _).\n";
    assert!(Project::with(&[("m.pl", text)]).short("m.pl").contains("2:17: ghost/3 is not defined."));
}

#[test]
fn a_folder_is_read_in_the_order_in_which_its_files_load_one_another() {
    let project = Project::with(&[("a.pl", "p(1 by 2).\n"), ("z.pl", ":- op(400, xfx, by).\n:- [a].\n")]);
    assert_eq!(project.run("."), (0, String::new()));
}

#[test]
fn files_that_load_each_other_are_read_once() {
    let project = Project::with(&[("a.pl", ":- [b].\np :- q.\n"), ("b.pl", ":- [a].\nq :- p.\n")]);
    assert_eq!(project.run("a.pl"), (0, String::new()));
}

#[test]
fn help_names_a_near_spelling_or_a_non_terminal() {
    let project = Project::with(&[("m.pl", "p :- wirte(a), greeting.\ngreeting --> [hi].\n")]);
    let output = project.short("m.pl");
    assert!(
        output.contains("Did you mean write/1?") && output.contains("greeting//0 is a non-terminal"),
        "{output}"
    );
}

#[test]
fn tests_need_no_braces_in_an_als_grammar_rule() {
    let project = Project::with(&[("m.pro", "small(X) --> X < 3.\n"), ("m.pl", "small(X) --> X < 3.\n")]);
    assert_eq!((project.run("m.pro").0, project.run("m.pl").0), (0, 1));
}

#[test]
fn an_operator_that_a_called_predicate_declares_is_no_syntax_error() {
    let project = Project::with(&[("m.pl", "start :- op(400, xfx, by).\n:- start.\np(1 by 2).\n")]);
    assert_eq!(project.run("m.pl"), (0, String::new()));
}

#[test]
fn a_loaded_file_is_named_by_its_shortest_path() {
    let project = Project::with(&[("b.pl", "p(A).\n")]);
    std::fs::create_dir(project.0.path().join("sub")).unwrap();
    std::fs::write(project.0.path().join("sub/a.pl"), ":- ['../b'].\n").unwrap();
    assert!(project.short("sub/a.pl").starts_with("b.pl:1:3:"));
}

#[test]
fn an_included_file_loads_from_beside_its_includer() {
    let project = Project::with(&[]);
    std::fs::create_dir_all(project.0.path().join("src/sub")).unwrap();
    for (name, text) in
        [("m.pl", ":- include('sub/a').\n"), ("sub/a.pl", ":- ['sub/b'].\n"), ("sub/b.pl", "p.\n")]
    {
        std::fs::write(project.0.path().join("src").join(name), text).unwrap();
    }
    assert_eq!(project.run("src/m.pl"), (0, String::new()));
}

#[test]
fn an_export_list_that_expansion_may_rewrite_is_trusted() {
    let user = ":- use_module(b, [p/0]).\n";
    let project = Project::with(&[
        ("a.pl", user),
        ("b.pl", ":- module(b, _).\np.\n"),
        ("z.pl", "term_expansion(x, y).\n"),
    ]);
    assert_eq!((project.run("a.pl").0, project.run(".").0), (1, 0));
}

#[test]
fn a_very_long_body_is_checked() {
    let text = format!("p :- {}ghost.\n", "nl, ".repeat(100_000));
    assert!(Project::with(&[("m.pl", &text)]).short("m.pl").contains("ghost/0 is not defined."));
}

#[test]
fn a_block_declaration_of_the_wrong_arity_never_blocks() {
    let output = Project::with(&[("m.pl", ":- block p(-, ?), p(-).\np(_).\n")]).short("m.pl");
    assert_eq!(output, "m.pl:1:10: p/2 has no clauses, so this never blocks. [idle-block]\n");
}

#[test]
fn a_block_declaration_lets_a_loop_through_only_by_an_argument_that_stays() {
    let clauses = "p([], _).\np([_|T], X) :- p(T, X).\n";
    let findings =
        |spec: &str| Project::with(&[("m.pl", &format!(":- block {spec}.\n{clauses}"))]).short("m.pl");
    assert!(findings("p(-, -)").contains("3:16: The declaration of p/2 lets this call repeat for ever."));
    assert_eq!(findings("p(-, ?)"), "");
    assert_eq!(findings("p(-, ?), p(?, -)"), "");
}

#[test]
fn a_library_may_pass_on_what_another_defines() {
    let project = Project::with(&[("m.pl", ":- use_module(library(lists)).\np(L) :- reverse(L, L).\n")]);
    assert_eq!(project.short("--dialect sicstus3 m.pl"), "");
}
