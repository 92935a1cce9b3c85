//! The choices on which the reference manual and release 3.5 disagree, beyond those that a profile holds.

use trilogue_engine::Profile;

pub struct Edition {
    /// Whether bad arithmetic, bad arguments of `=..`, `arg` and `clause`, and a goal in a module that was
    /// never declared all fail, rather than being errors.
    pub faults_fail: bool,
    /// Whether a missing file or an unknown alias is an existence error.
    pub reports_absence: bool,
    /// The value with which the flag `syntax_errors` starts.
    pub syntax_errors: &'static str,
    /// Whether the `syntax` term of an error has seven arguments, rather than four.
    pub long_syntax_detail: bool,
    /// Whether `retract(Head)` also takes a rule.
    pub retracts_by_head: bool,
    /// Whether `getenv/2` and `'$access'/2` take a list of codes.
    pub names_may_be_codes: bool,
    /// Whether `'$uia_pokes'/3` writes a zero after its text.
    pub pokes_end_text: bool,
    /// What `seeing/1` and `telling/1` call the standard streams.
    pub terminal_names: [&'static str; 2],
    /// The `stream_name` of standard input, output and error.
    pub stream_names: [&'static str; 3],
    /// The `end_of_stream` property before the end.
    pub not_at_end: &'static str,
    /// The type that `put_string` asks for in its error.
    pub code_list_type: &'static str,
    pub max_depth: usize,
    pub display_quotes: bool,
    pub short_years: bool,
    /// What the top level prints between a variable and its value, and after the value.
    pub answer_marks: [&'static str; 2],
}

const RELEASE: Edition = Edition {
    faults_fail: false,
    reports_absence: true,
    syntax_errors: "error",
    long_syntax_detail: true,
    retracts_by_head: true,
    names_may_be_codes: false,
    pokes_end_text: true,
    terminal_names: ["user_input", "user_output"],
    stream_names: ["standard input", "standard output", "standard error"],
    not_at_end: "not",
    code_list_type: "list",
    max_depth: 400,
    display_quotes: false,
    short_years: false,
    answer_marks: ["=", " "],
};

const MANUAL: Edition = Edition {
    faults_fail: true,
    reports_absence: false,
    syntax_errors: "dec10",
    long_syntax_detail: false,
    retracts_by_head: false,
    names_may_be_codes: true,
    pokes_end_text: false,
    terminal_names: ["user", "user"],
    stream_names: ["$stdin", "$stdout", "$stderr"],
    not_at_end: "no",
    code_list_type: "string",
    max_depth: 40000,
    display_quotes: true,
    short_years: true,
    answer_marks: [" = ", ""],
};

impl Edition {
    pub fn of(profile: &Profile) -> &'static Edition {
        if std::ptr::eq(profile, &raw const crate::PROFILE) { &RELEASE } else { &MANUAL }
    }
}
