//! Any control text for `format/2` and `printf/2` gives output or an error, whatever the arguments are.

#![no_main]

use trilogue_engine::Term;

/// The second byte chooses how many of these are given, and from where. None is a goal that does anything.
const ARGUMENTS: &str =
    r#"[1, a, -2.5, "text", 123456789012345678901234567890, f(_, [x]), -7, 1.0e300, [], true, 0, 65]"#;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    trilogue_fuzz::in_dialect(input, |machine, scope, bytes| {
        let Some((choice, control)) = bytes.split_first() else { return };
        // A long count rightly asks for a long time.
        if control.windows(6).any(|run| run.iter().all(u8::is_ascii_digit)) {
            return;
        }
        let all: Vec<Term> = machine.parse_term(ARGUMENTS, scope).unwrap().unwrap().term.elements().collect();
        let chosen = all.into_iter().cycle().skip(usize::from(choice >> 3)).take(usize::from(choice & 7));
        let arguments = machine.list_onto(chosen, Term::NIL);
        let control = machine.list_onto(control.iter().map(|byte| Term::small((*byte).into())), Term::NIL);
        for name in ["format", "printf"] {
            let goal = machine.structure(name, &[control, arguments]);
            let _ = machine.solve(goal, scope);
        }
    });
});
