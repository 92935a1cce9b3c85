//! The control constructs and term operations that ALS Prolog adds to the shared ones.

use trilogue_engine::builtins::{control, primitives};
use trilogue_engine::machine::Trigger;
use trilogue_engine::{Call, Form, Outcome, Stop, Term, builtins};

fn is_same_cell(call: &Call) -> bool {
    call.term(0) == call.term(1)
}

builtins!(
    /// `not(0Goal:negated)`: Goal has no solution.
    #[compiled(Form::Not)]
    fn not(call: &mut Call) -> Outcome {
        call.construct()
    }

    /// `'|'(0Either, 0Or)`: The same as `;`.
    #[logical]
    #[compiled(Form::Or)]
    fn bar(call: &mut Call) -> Outcome {
        call.construct()
    }

    /// `catch(0Goal, ?Catcher, 0Recovery)`: Runs Goal, and if that throws a ball that unifies with Catcher,
    /// undoes it and runs Recovery.
    #[compiled(Form::Control)]
    fn catch(call: &mut Call) -> Outcome {
        call.bound(0)?;
        control::catch(call)
    }

    /// `throw`: Throws 0.
    fn throw_zero(_: &mut Call) -> Outcome {
        Err(Stop::Throw(Term::small(0)))
    }

    /// `abort`: Throws the atom `abort`, which leads back to the top level unless it is caught.
    fn abort(_: &mut Call) -> Outcome {
        Err(Stop::Throw(Term::atom("abort")))
    }

    /// `halt`, `exit`: Ends the process.
    fn halt(_: &mut Call) -> Outcome {
        Err(Stop::Halt(0))
    }

    /// `unwind_protect(0Goal, 0Cleanup)`: Runs Goal, and Cleanup once Goal is over, however that comes.
    #[compiled(Form::Control)]
    fn unwind_protect(call: &mut Call) -> Outcome {
        primitives::call_cleanup(call)
    }

    /// `freeze(?Variable, 0Goal)`: Runs Goal as soon as Variable is bound.
    fn freeze(call: &mut Call) -> Outcome {
        let variable = call.term(0);
        let goal = call.term(1);
        let scope = call.scope();
        if !variable.is_variable() {
            return call.then(goal);
        }
        call.suspend(goal, scope, &[variable], Trigger::Binding);
        Ok(true)
    }

    /// `gc`, `collectcode`: Collects the garbage.
    #[compiled(Form::Control)]
    fn collect_garbage(call: &mut Call) -> Outcome {
        call.request_collection();
        Ok(true)
    }

    /// `eq(@Left, @Right)`: The two are one term in memory, and not only alike.
    fn same(call: &mut Call) -> Outcome {
        Ok(is_same_cell(call))
    }

    /// `noneq(@Left, @Right)`: The two are not one term in memory.
    fn not_same(call: &mut Call) -> Outcome {
        Ok(!is_same_cell(call))
    }
);
