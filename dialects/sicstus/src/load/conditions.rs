//! Conditional compilation: `if/1`, `elif/1`, `else/0` and `endif/0`.

use trilogue_engine::{Atom, Functor, Machine, Outcome, Scope, Stop, Term};

use crate::{errors, hooks};

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    /// Its sentences are loaded.
    Taken,
    /// No branch has been taken yet.
    Seeking,
    /// An earlier branch was taken, or the whole conditional is being skipped.
    Passed,
}

struct Conditional {
    branch: Branch,
    has_else: bool,
}

/// The conditionals that are open in one file, the innermost last.
#[derive(Default)]
pub(super) struct Conditions(Vec<Conditional>);

impl Conditions {
    pub(super) fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.branch != Branch::Taken)
    }

    /// Whether the sentence is to be loaded. A conditional directive is acted on, and is not.
    pub(super) fn admits(&mut self, machine: &mut Machine, sentence: Term, scope: Scope) -> Outcome {
        let Some([directive]) = sentence.unpack(Atom::NECK) else { return Ok(!self.is_skipping()) };
        let test = |machine: &mut Machine| {
            let holds = directive.arity() == 0 || hooks::call_hook(machine, scope, directive.argument(0))?;
            Ok::<_, Stop>(if holds { Branch::Taken } else { Branch::Seeking })
        };
        match directive.functor().map(Functor::parts) {
            Some(("if", 1)) => {
                let branch = if self.is_skipping() { Branch::Passed } else { test(machine)? };
                self.0.push(Conditional { branch, has_else: false });
            }
            Some(("elif", 1) | ("else", 0)) => {
                let open = self
                    .0
                    .last_mut()
                    .filter(|open| !open.has_else)
                    .ok_or_else(|| unmatched(machine, directive))?;
                open.has_else = directive.arity() == 0;
                open.branch = if open.branch == Branch::Seeking { test(machine)? } else { Branch::Passed };
            }
            Some(("endif", 0)) => _ = self.0.pop().ok_or_else(|| unmatched(machine, directive))?,
            _ => return Ok(!self.is_skipping()),
        }
        Ok(false)
    }

    pub(super) fn check_closed(&self, machine: &mut Machine) -> Result<(), Stop> {
        if self.0.is_empty() {
            return Ok(());
        }
        Err(errors::raise(
            machine,
            "context_error",
            &[errors::NONE, Term::atom("if"), Atom::END_OF_FILE.into()],
        ))
    }
}

fn unmatched(machine: &mut Machine, directive: Term) -> Stop {
    errors::raise(machine, "context_error", &[directive, Term::atom("no_if"), Term::atom("declaration")])
}
