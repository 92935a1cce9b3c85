//! What `nac` does with the bytes of its input, and where its output goes.

use crate::{NAC, Project, finish, nac};

const PURE: &str = "?- pure n/1.\nn(s(X)) :- n(X).\n";
const CONTROLLED: &str = "?- pure n/1.\n?- n(A) when A.\nn(s(X)) :- n(X).\n";

/// The ways in which a text may be stored, each with the options that it needs.
fn stored(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        [mark, text].concat().encode_utf16().flat_map(bytes).collect()
    };
    let widest = |mark: &str, bytes: fn(u32) -> [u8; 4]| {
        [mark, text].concat().chars().map(u32::from).flat_map(bytes).collect()
    };
    let narrow = |text: &str| text.chars().map(|character| character as u8).collect();
    vec![
        ("", text.into()),
        ("", text.replace('\n', "\r\n").into()),
        ("", text.replace('\n', "\r").into()),
        ("", format!("% mixed\n\r\n{text}\r\n\x1aleft over").into()),
        ("", format!("\u{feff}{text}").into()),
        ("", format!("#!/usr/bin/env np\n{text}").into()),
        ("", wide("\u{feff}", u16::to_le_bytes)),
        ("", wide("", u16::to_be_bytes)),
        ("", widest("\u{feff}", u32::to_le_bytes)),
        ("", widest("", u32::to_be_bytes)),
        ("", narrow(text)),
        ("", narrow(&format!("% -*- coding: iso-8859-2 -*-\n% \u{b1}\n{text}"))),
        ("--encoding koi8-r", narrow(text)),
    ]
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let clauses = "% caf\u{e9}\nn(s(X)) :- n(X).\n";
    for (dialect, declaration) in [("nu", "?- n(A) when A."), ("sicstus", ":- block n(-).")] {
        let expected = stored(&clauses.replace("\nn(", &format!("\n{declaration}\nn(")));
        for ((options, before), (_, after)) in stored(clauses).into_iter().zip(expected) {
            let result = nac(&format!("--keep-layout --pure n/1 --dialect {dialect} {options}"), before);
            assert_eq!(result.bytes, after, "{}{}", result.output, result.errors);
        }
    }
}

#[test]
fn a_file_with_nothing_to_change_comes_back_byte_for_byte() {
    let mut random = fastrand::Rng::with_seed(3);
    let pieces = [" ", "\t", "\n", "% \u{e9}\n", " /* a */ "];
    let tokens = ["p(", "X", ",", "'a b'", ")", ":-", "q(", "[", "0'a", "|", "X", "]", ")", ". "];
    for dialect in ["nu", "sicstus", "als"] {
        let text: String =
            tokens.repeat(5).iter().flat_map(|token| [token, pieces[random.usize(..5)]]).collect();
        for (options, bytes) in stored(&format!("% start\n{text}\n")) {
            assert_eq!(nac(&format!("--keep-layout --dialect {dialect} {options}"), &bytes).bytes, bytes);
        }
    }
}

#[test]
fn write_replaces_a_file_and_diff_only_shows_it() {
    let project = Project::with(&[("a.nl", PURE)]);
    assert!(project.nac("--diff a.nl").output.contains("\n+?- n(A) when A.\n"));
    assert_eq!(project.read("a.nl"), PURE);
    assert_eq!(project.nac("--write a.nl").status, 0);
    assert_eq!(project.read("a.nl"), CONTROLLED);
}

#[test]
fn a_syntax_error_leaves_the_file_alone() {
    let text = format!("{PURE}oops(.\n");
    let project = Project::with(&[("a.nl", &text)]);
    let result = project.nac("--write a.nl");
    assert!(result.errors.starts_with("a.nl:3:"), "{}", result.errors);
    assert_eq!((result.status, project.read("a.nl")), (2, text));
}

#[test]
fn a_directory_of_results_never_replaces_the_source() {
    let project = Project::with(&[("a.nl", PURE)]);
    assert_eq!((project.nac("--out-dir . a.nl").status, project.read("a.nl")), (2, PURE.to_owned()));
    assert_eq!(
        (project.nac("--out-dir out a.nl").status, project.read("out/a.nl")),
        (0, CONTROLLED.to_owned())
    );
}

#[test]
fn deep_terms_take_none_of_the_stack() {
    let depth = 100_000;
    let nest = |inner: &str| format!("{}{inner}{}", "s(".repeat(depth), ")".repeat(depth));
    let goals = "true, ".repeat(depth);
    let sum = "1 + ".repeat(depth);
    let text = format!("?- pure n/1.\nn({}) :- n({}), {goals}X is {sum}1.\n", nest("s(X)"), nest("X"));
    for options in ["", "--keep-layout", "--to swi", "--to als"] {
        let result = nac(options, &text);
        assert!(result.status < 2 && result.output.contains(&"s(".repeat(depth)), "{}", result.errors);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let result = finish(Project::with(&[]).command(NAC, "").stdout(writer), PURE.as_bytes());
    assert_eq!((result.status, result.errors.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let result = finish(Project::with(&[]).command(NAC, "").stdout(full), PURE.as_bytes());
    assert!(result.status == 2 && result.errors.starts_with("nac: cannot write"), "{}", result.errors);
}
