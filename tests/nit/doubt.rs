//! What hooks and missing files excuse, and what a run says of that.

use crate::Project;

const HOOK: &str = ":- multifile user:term_expansion/6.\n\
                    user:term_expansion(In, _, Ids, Out, [], [mine|Ids]) :- nonmember(mine, Ids), macro(In, Out).\n";

fn findings(text: &str) -> String {
    Project::with(&[("m.pl", text)]).short("m.pl")
}

#[test]
fn a_hook_excuses_what_it_matches_and_defines_what_it_gives() {
    let rules = "macro((field(Name) :- _), [Head]) :- atom_concat(get_, Name, Getter), Head =.. [Getter, _].\n\
                 field(age) :- hidden.\np :- get_age(_), get_size(_).\n";
    assert_eq!(findings(&format!("{HOOK}{rules}")), "m.pl:5:18: get_size/1 is not defined. [undefined]\n");
}

#[test]
fn a_hook_excuses_nothing_that_is_loaded_before_it() {
    let text = format!("early :- one.\n{HOOK}macro((_ :- _), gone).\nlate :- two.\n");
    assert_eq!(findings(&text), "m.pl:1:10: one/0 is not defined. [undefined]\n");
}

#[test]
fn a_hook_that_never_ends_is_given_up_and_none_of_it_runs() {
    let text =
        format!("{HOOK}macro(x, Out) :- tell(made), again(Out).\nagain(X) :- again(X).\nx.\np :- ghost.\n");
    let project = Project::with(&[("m.pl", &text)]);
    let (status, output) = project.run("m.pl");
    assert!(status == 0 && output.contains("this hook may define any"), "{output}");
    assert!(!project.0.path().join("made").exists());
}

#[test]
fn a_goal_hook_excuses_only_its_goals() {
    let text = "goal_expansion(twice(G), _, _, (G, G), []).\np :- twice(nl), ghost.\n";
    assert_eq!(findings(text), "m.pl:2:17: ghost/0 is not defined. [undefined]\n");
}

#[test]
fn a_missing_file_excuses_only_its_import_list() {
    let output = findings(":- use_module(absent, [a/0]).\np :- a, b.\n");
    assert!(output.contains("b/0 is not defined") && !output.contains("a/0"), "{output}");
}

#[test]
fn a_slip_is_reported_despite_a_missing_file_but_a_related_name_is_not() {
    let output = findings(":- [absent].\nskip_blanks.\nget_item.\np :- skip_blnaks, set_item, get_items.\n");
    assert!(output.contains("skip_blnaks/0") && !output.contains("_item"), "{output}");
}

#[test]
fn every_format_says_what_was_not_checked() {
    let project = Project::with(&[("m.pl", "p(F) :- consult(F), ghost.\n")]);
    for format in ["full", "short", "classic", "json", "sarif"] {
        let (status, output) = project.run(&format!("--format {format} m.pl"));
        assert!(status == 0 && output.contains("loads code as the program runs"), "{format}: {output}");
    }
}

#[test]
fn a_folder_with_two_entries_holds_two_programs() {
    let project = Project::with(&[
        ("a.pl", ":- [both].\nmain :- shared, of_b.\nof_a.\n"),
        ("b.pl", ":- [both].\nmain :- shared.\nof_b.\n"),
        ("both.pl", "shared :- of_a, write(X).\n"),
    ]);
    let output = project.short(".");
    assert!(output.contains("of_b/0 is not defined") && !output.contains("of_a/0 is not"), "{output}");
    assert_eq!(output.matches("[singleton]").count(), 1);
}
