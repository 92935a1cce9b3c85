//! The files of the first release still open, and unsound ones are refused with a cause and a remedy.

use crate::Workshop;

fn with_fixtures() -> Workshop {
    let workshop = Workshop::with(&[]);
    assert_eq!(workshop.run(r#"cp "$PROJECT"/tests/fixtures/sample.* . && rm sample.nl sample.pl"#), "");
    workshop
}

#[test]
fn version_1_objects_and_assembly_text_load() {
    let output =
        with_fixtures().run("np sample.no -g show; rm sample.no; nc -c sample.ns; np sample.no -g show");
    assert_eq!(output, "[42, load, ann likes 1.5, -7]\n".repeat(2));
}

#[test]
fn version_1_sicstus_objects_and_states_load() {
    let output = with_fixtures().run("np sample.po -g show; np sample.sav -g show");
    assert_eq!(output, "[246913578024691357802469135780,load,ann likes 1.5,3]\n".repeat(2));
}

#[test]
fn a_version_2_state_runs_as_a_command_where_it_is_put() {
    let script =
        r#"cp "$PROJECT"/tests/fixtures/movable.sav . && echo 'found.' > data.txt && sh movable.sav word"#;
    assert_eq!(Workshop::with(&[]).run(script), "found-[word]\n");
}

#[test]
fn unsound_files_are_refused_with_the_cause_and_the_remedy() {
    let workshop = with_fixtures();
    for suffix in ["no", "ns", "po", "sav"] {
        for (spoil, cause) in [("head -c 100", "is truncated"), ("tail -c 100", "did not make this file")] {
            let output = workshop
                .run(&format!("{spoil} sample.{suffix} > bad.{suffix}; np bad.{suffix} -g true; echo $?"));
            assert!(output.contains(cause) && output.contains("again from its source"), "{output}");
            assert!(output.contains(&format!("bad.{suffix}")) && output.ends_with("2\n"), "{output}");
        }
    }
}

#[test]
fn another_systems_object_does_not_hide_its_source() {
    let files = [("a.nl", "p(1).\n"), ("a.no", "other"), ("b.pl", "p(2).\n"), ("b.po", "other")];
    let script = "np -g '[a], p(X), write(X)'; np --dialect sicstus -g '[b], p(X), write(X)'";
    assert_eq!(Workshop::with(&files).run(script), "12");
}
