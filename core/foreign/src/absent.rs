//! What stands in for the calls to C in a build that leaves them out.

use trilogue_engine::{Call, Outcome, Problem, builtins};

builtins!(
    /// `'$link_foreign'(+File, +Symbol, +Parameters)`, `'$unlink_foreign'(+File)`,
    /// `'$call_foreign'(+File, +Symbol, +Parameters, +Mismatch, +Goal)`: Says which feature the build lacks.
    fn refuse(_: &mut Call) -> Outcome {
        let message = "C functions cannot be called: Trilogue was built without the Cargo feature `foreign`";
        Err(Problem::System(message.to_owned()).into())
    }
);
