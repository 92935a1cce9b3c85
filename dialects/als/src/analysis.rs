//! What the analysis needs to know about ALS Prolog.

use trilogue_analysis::rules::{Directive, Modules};
use trilogue_analysis::{Indicator, Rules, Term};

pub static RULES: Rules = Rules {
    suffixes: &["", ".pro", ".pl"],
    modules: Modules::Sections,
    directives: &[
        ("module", 1, Directive::OpenModule),
        ("endmod", 0, Directive::CloseModule),
        ("export", 1, Directive::Export),
        ("use", 1, Directive::Use),
        ("consult", 1, Directive::Load),
        ("reconsult", 1, Directive::Load),
        ("ensure_loaded", 1, Directive::Load),
        ("include", 1, Directive::Include),
        ("op", 3, Directive::Operator),
        ("dynamic", 1, Directive::Dynamic),
        ("discontiguous", 1, Directive::Scattered),
        ("multifile", 1, Directive::Shared),
        ("defineClass", 1, Directive::Opaque),
        ("module_closure", 2, Directive::Opaque),
        ("module_closure", 3, Directive::Opaque),
    ],
    bare_directives: &[("module", 1), ("endmod", 0), ("export", 1), ("use", 1)],
    has_preprocessor: true,
    modes: &[("catch", "0?0"), ("freeze", "?0"), ("b_findall", "?a??"), ("trap", "0?")],
    grammar_tests: &[
        (0, &["true", "fail"]),
        (1, &["var", "nonvar", "atom", "atomic", "integer"]),
        (2, &["=", "\\=", "is", "<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "@<", "@>", "@=<", "@>="]),
    ],
    hooks: &["portray"],
    expanders: &["term_expansion"],
    generated,
    library_named: str::to_owned,
    loads_libraries_itself: true,
    protects: |_| false,
    demands_dynamic: false,
    entry: None,
    non_logical: &[],
    formatters: &[],
    checks: &[],
};

/// The accessors of a global variable, a hash table or a structure.
fn generated(goal: Term) -> Vec<Indicator> {
    let named = |name: Term, prefixes: &[(&str, usize)]| -> Vec<Indicator> {
        let Some(name) = name.text() else { return Vec::new() };
        prefixes.iter().map(|(prefix, arity)| Indicator::new(&format!("{prefix}{name}"), *arity)).collect()
    };
    match goal.parts() {
        Some(("make_gv", 1 | 2) | ("make_det_gv", 1)) => named(goal.argument(0), &[("get", 1), ("set", 1)]),
        Some(("make_hash_table", 1)) => named(
            goal.argument(0),
            &[("reset", 0), ("set", 2), ("get", 2), ("del", 2), ("pget", 2), ("pdel", 2)],
        ),
        Some(("defStruct", 2)) => (goal.argument(1).items().into_iter().filter_map(|part| part.unpack("=")))
            .flat_map(|[key, name]| match key.atom() {
                Some("accessPred" | "setPred") => named(name, &[("", 3)]),
                Some("makePred") => named(name, &[("", 1), ("", 2), ("x", 2)]),
                _ => Vec::new(),
            })
            .collect(),
        _ => Vec::new(),
    }
}
