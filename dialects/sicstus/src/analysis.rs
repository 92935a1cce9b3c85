//! What the analysis needs to know about SICStus Prolog.

use trilogue_analysis::rules::{Directive, Modules};
use trilogue_analysis::{Indicator, Rules};

use crate::release_3;

pub static RULES: Rules = RELEASE_4;

pub static RELEASE_3_RULES: Rules = Rules {
    library_named: |name| format!("{name}3"),
    protects: |Indicator(name, arity)| !release_3::came_later(name, arity),
    ..RELEASE_4
};

const RELEASE_4: Rules = Rules {
    suffixes: &[".pl", ".pro", ""],
    modules: Modules::Files,
    directives: &[
        ("module", 2, Directive::Module),
        ("module", 3, Directive::Module),
        ("use_module", 1, Directive::Load),
        ("use_module", 2, Directive::Load),
        ("ensure_loaded", 1, Directive::Load),
        ("consult", 1, Directive::Load),
        ("reconsult", 1, Directive::Load),
        ("compile", 1, Directive::Load),
        ("load_files", 1, Directive::Load),
        ("include", 1, Directive::Include),
        ("op", 3, Directive::Operator),
        ("dynamic", 1, Directive::Dynamic),
        ("discontiguous", 1, Directive::Scattered),
        ("multifile", 1, Directive::Shared),
        ("public", 1, Directive::Shared),
        ("meta_predicate", 1, Directive::MetaPredicate),
        ("use_module", 3, Directive::Opaque),
        ("load_files", 2, Directive::Opaque),
        ("load_foreign_resource", 1, Directive::Opaque),
        ("block", 1, Directive::Inert),
        ("mode", 1, Directive::Inert),
        ("volatile", 1, Directive::Inert),
        ("is", 2, Directive::Inert),
        ("if", 1, Directive::If),
        ("elif", 1, Directive::ElseIf),
        ("else", 0, Directive::Else),
        ("endif", 0, Directive::EndIf),
    ],
    bare_directives: &[],
    has_preprocessor: false,
    modes: &[
        ("do", "?0"),
        ("if", "c00"),
        ("catch", "0?0"),
        ("on_exception", "?00"),
        ("call_cleanup", "00"),
        ("findall", "?a??"),
        ("freeze", "?0"),
        ("when", "?0"),
        ("initialization", "0"),
    ],
    grammar_tests: &[],
    hooks: &[
        "attribute_goal",
        "breakpoint_expansion",
        "debugger_command_hook",
        "error_exception",
        "file_search_path",
        "foreign",
        "foreign_resource",
        "generate_message_hook",
        "library_directory",
        "message_hook",
        "portray",
        "portray_message",
        "project_attributes",
        "query_hook",
        "runtime_entry",
        "unknown_predicate_handler",
        "verify_attributes",
    ],
    expanders: &["term_expansion", "goal_expansion"],
    generated: |_| Vec::new(),
    library_named: str::to_owned,
    loads_libraries_itself: false,
    protects: |_| true,
    demands_dynamic: false,
    entry: None,
    non_logical: &[],
    formatters: &[("format", 2), ("format", 3)],
    checks: &["scattered-clauses", "unknown-function"],
};
