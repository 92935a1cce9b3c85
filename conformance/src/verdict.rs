//! Compares what a case did with what it should have done.

use crate::case::{Case, Section};
use crate::execute::Outcome;

/// What a shell reports for a command that aborted, or that faulted on memory.
const CRASH_STATUSES: [i32; 2] = [134, 139];

/// Messages that fail a case whatever else it expects.
const FATAL_MESSAGES: [&str; 2] = ["panicked at", "this tool is not built"];

const CHARACTERS_SHOWN: usize = 2000;

/// The error says what is wrong, and shows the output.
pub fn judge(case: &Case, outcome: &Outcome) -> Result<(), String> {
    let Some(fault) = fault(case, outcome) else { return Ok(()) };
    let [stdout, stderr] = [&outcome.stdout, &outcome.stderr]
        .map(|text| text.chars().take(CHARACTERS_SHOWN).collect::<String>());
    Err(format!("{fault}\n--- standard output\n{stdout}\n--- standard error\n{stderr}"))
}

fn fault(case: &Case, Outcome { status, stdout, stderr }: &Outcome) -> Option<String> {
    let crashed = status.code().is_none_or(|code| CRASH_STATUSES.contains(&code));
    if crashed || FATAL_MESSAGES.iter().any(|message| stderr.contains(message)) {
        return Some(format!("did not run to a clean end ({status})"));
    }
    if let Some(expected) = case.status().filter(|&expected| status.code() != Some(expected)) {
        return Some(format!("{status}, expected {expected}"));
    }
    if let Some(expected) = case.section(Section::Stdout).filter(|text| !same_text(text, stdout)) {
        return Some(format!("--- expected\n{}", expected.trim_end()));
    }
    let lines = |section| case.section(section).unwrap_or_default().lines().filter(|line| !line.is_empty());
    let printed = |line: &&str| stdout.contains(line) || stderr.contains(line);
    let missing = lines(Section::Contains).find(|line| !printed(line)).map(|line| format!("missing: {line}"));
    missing.or_else(|| lines(Section::Lacks).find(printed).map(|line| format!("must not print: {line}")))
}

/// Ignores spaces at line ends, and empty lines at the end.
fn same_text(left: &str, right: &str) -> bool {
    left.trim_end().lines().map(str::trim_end).eq(right.trim_end().lines().map(str::trim_end))
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::ExitStatus;

    use super::*;

    fn passes(checks: &str, code: i32, stdout: &str, stderr: &str) -> bool {
        let cases = crate::case::parse(&format!("=== a\n--- program\n{checks}")).unwrap();
        let status = ExitStatus::from_raw(code << 8);
        judge(&cases[0], &Outcome { status, stdout: stdout.into(), stderr: stderr.into() }).is_ok()
    }

    #[test]
    fn only_trailing_space_is_ignored_in_output() {
        assert!(passes("--- stdout\na\nb\n\n", 0, "a \nb", "warning"));
        assert!(!passes("--- stdout\na\nb\n", 0, "a\n b\n", ""));
        assert!(!passes("--- stdout\na\n", 0, "\na\n", ""));
    }

    #[test]
    fn required_and_forbidden_lines_are_sought_in_both_outputs() {
        assert!(passes("--- contains\na\nb\n--- lacks\nc\n\n", 0, "a", "b"));
        assert!(!passes("--- contains\na\nb\n", 0, "a", ""));
        assert!(!passes("--- lacks\nc\n", 0, "", "c"));
    }

    #[test]
    fn a_wrong_status_or_a_crash_fails() {
        assert!(!passes("--- stdout\n", 1, "", ""));
        assert!(passes("--- stdout\n--- status\nany\n", 1, "", ""));
        assert!(!passes("--- stdout\n--- status\nany\n", 139, "", ""));
        assert!(!passes("--- stdout\n--- status\nany\n", 101, "", "thread 'main' panicked at x"));
    }
}
