//! Switches, formats and fixes.

use crate::Project;

#[test]
fn a_comment_allows_a_check_for_its_own_clause_only() {
    let text = "% nit: allow(singleton)\np(A).\np(B). % nit: allow(undefined, singleton)\np(C).\n";
    let output = Project::with(&[("m.pl", text)]).short("m.pl");
    assert_eq!(output, "m.pl:4:3: The variables [C] occur once only. [singleton]\n");
}

#[test]
fn the_command_line_overrides_the_configuration() {
    let project = Project::with(&[("m.pl", "p(A).\n"), ("nit.toml", "disable = ['singleton']\n")]);
    assert_eq!((project.run("m.pl").0, project.run("--enable singleton m.pl").0), (0, 1));
}

#[test]
fn excluded_files_are_not_reported() {
    let project = Project::with(&[("old.pl", "p(A).\n")]);
    assert_eq!((project.run(".").0, project.run("--exclude old .").0), (1, 0));
}

#[test]
fn trouble_is_status_two() {
    let project = Project::with(&[("m.nl", "")]);
    for arguments in
        ["absent.pl", "--disable nothing m.nl", "--dialect x m.nl", "-l absent m.nl", "-d p m.nl"]
    {
        assert_eq!(project.run(arguments).0, 2, "{arguments}");
    }
}

#[test]
fn an_object_file_means_its_source() {
    assert!(
        Project::with(&[("m.nl", "spare.\n")]).short("m.no").starts_with("m.nl:1:1: spare/0 is not called.")
    );
}

#[test]
fn the_classic_format_groups_messages_under_their_clause() {
    let (_, output) = Project::with(&[("m.nl", "main(X) :- p.\np.\np(1).\n")]).run("--format classic m.nl");
    let expected = "---- general ----\np has arities 0 and 1.\n---- m.nl ----\np/1 is not called.\n\
                    main(X) :-\n\tp.\nThe variables [X] occur once only.\n\n";
    assert_eq!(output, expected);
}

#[test]
fn the_classic_format_lays_a_clause_out_as_portraycl_does() {
    let clause = "main(A) :- (a(B,\"s\") -> b, c ; d), (if e then f else if g then h else (i ; j, k))";
    let project = Project::with(&[("m.nl", &format!("{clause}.\n"))]);
    let mut np = std::process::Command::new(env!("CARGO_BIN_EXE_np"));
    let listing = np.args(["-g", &format!("portraycl(({clause}))")]).output().unwrap().stdout;
    let expected = format!("---- m.nl ----\n{}.\nThe variables", String::from_utf8(listing).unwrap());
    let output = project.run("-x --format classic m.nl").1;
    assert!(output.contains(&expected), "{output}\n{expected}");
}

#[test]
fn json_and_sarif_locate_a_finding() {
    let project = Project::with(&[("m.pl", "\np(A).\n")]);
    assert!(project.run("--format json m.pl").1.contains("\"line\": 2"));
    assert!(project.run("--format sarif m.pl").1.contains("\"startLine\": 2"));
}

#[test]
fn the_graph_has_calls_but_no_builtins() {
    let (_, output) = Project::with(&[("m.pl", "p :- q, nl.\nq.\n")]).run("--graph m.pl");
    assert_eq!(output, "digraph calls {\n  \"p/0\" -> \"q/0\";\n  \"p/0\";\n  \"q/0\";\n}\n");
}

#[test]
fn diff_shows_what_fix_applies() {
    let text = ":- module(m, [p/1]).\np(A) :- last([a], B), assertz(q(B)).\nq(b).\n";
    let project = Project::with(&[("m.pl", text)]);
    assert!(project.run("--diff m.pl").1.contains("+p(_A)"));
    assert_eq!(project.read("m.pl"), text);
    assert_eq!(project.run("--fix m.pl"), (0, String::new()));
    let added = ":- dynamic(q/1).\n:- use_module(library(lists), [last/2]).\np(_A)";
    assert_eq!(project.read("m.pl"), text.replace("p(A)", added));
}

#[test]
fn fix_leaves_a_file_with_a_syntax_error_alone() {
    let project = Project::with(&[("m.pl", "p(A).\nq(.\n")]);
    assert_eq!((project.run("--fix m.pl").0, project.read("m.pl")), (1, "p(A).\nq(.\n".to_owned()));
}
