//! Destructive update: `mangle/3` and numbered global variables. Neither copies, and backtracking undoes neither.

use trilogue_engine::machine::Global;
use trilogue_engine::{Call, Machine, Outcome, Term, builtins};

/// The machine's globals that this dialect has taken, which it uses again when they are given back.
#[derive(Default)]
pub struct Globals {
    spare: Vec<Global>,
    /// Those that programs hold, by number.
    numbered: Vec<Option<Global>>,
    free_numbers: Vec<usize>,
}

/// Keeps a term, uncopied, until it is [released](release).
pub fn hold(machine: &mut Machine, value: Term) -> Global {
    match machine.state::<Globals>().spare.pop() {
        Some(global) => {
            machine.set_global(global, value);
            global
        }
        None => machine.new_global(value),
    }
}

pub fn release(machine: &mut Machine, global: Global) -> Term {
    let value = machine.global(global);
    machine.set_global(global, Term::NIL);
    machine.state::<Globals>().spare.push(global);
    value
}

/// The value of each numbered variable, or `None` where the number is free.
pub fn values(machine: &mut Machine) -> Vec<Option<Term>> {
    let numbered = machine.state::<Globals>().numbered.clone();
    numbered.into_iter().map(|global| Some(machine.global(global?))).collect()
}

/// Gives the next number to a variable that holds `value`, or leaves it free.
pub fn add_numbered(machine: &mut Machine, value: Option<Term>) {
    let global = value.map(|value| hold(machine, value));
    let Globals { numbered, free_numbers, .. } = machine.state();
    if global.is_none() {
        free_numbers.push(numbered.len());
    }
    numbered.push(global);
}

/// The variable whose number is the first argument.
#[inline]
fn numbered(call: &mut Call) -> Option<Global> {
    let number = usize::try_from(call.term(0).as_integer()?).ok()?;
    *call.state::<Globals>().numbered.get(number)?
}

/// The index of the argument to replace, if the term has one at that position.
#[inline]
fn mangled_index(call: &Call) -> Option<usize> {
    usize::try_from(call.term(0).as_integer()? - 1).ok().filter(|index| *index < call.term(1).arity())
}

builtins!(
    /// `mangle(+Position, +Term, +Value)`: Makes Value the argument of Term at Position, for good.
    fn mangle(call: &mut Call) -> Outcome {
        let term = call.term(1);
        let value = call.term(2);
        let index = mangled_index(call).filter(|_| !value.is_variable());
        Ok(index.map(|index| call.set_argument_lastingly(term, index, value)).is_some())
    }

    /// `trailed_mangle(+Position, +Term, ?Value)`: The same as `mangle/3`, until backtracking.
    fn trailed_mangle(call: &mut Call) -> Outcome {
        let term = call.term(1);
        let value = call.term(2);
        Ok(mangled_index(call).map(|index| call.set_argument(term, index, value)).is_some())
    }

    /// `gv_alloc(-Number)`: Number names a new global variable, which holds 0.
    fn allocate(call: &mut Call) -> Outcome {
        let global = hold(call, Term::small(0));
        let Globals { numbered, free_numbers, .. } = call.state();
        let number = free_numbers.pop().unwrap_or(numbered.len());
        numbered.resize(numbered.len().max(number + 1), None);
        numbered[number] = Some(global);
        call.unify_count(0, number)
    }

    /// `gv_get(+Number, ?Value)`: The global variable holds Value.
    fn get(call: &mut Call) -> Outcome {
        numbered(call).map_or(Ok(false), |global| call.unify(1, call.global(global)))
    }

    /// `gv_set(+Number, ?Value)`: Puts Value in the global variable.
    fn set(call: &mut Call) -> Outcome {
        let value = call.term(1);
        Ok(numbered(call).map(|global| call.set_global(global, value)).is_some())
    }

    /// `gv_free(+Number)`: Gives the global variable up.
    fn free(call: &mut Call) -> Outcome {
        let global = numbered(call);
        let number = call.count(0)?;
        let Some(global) = global else { return Ok(false) };
        release(call, global);
        let globals = call.state::<Globals>();
        globals.numbered[number] = None;
        globals.free_numbers.push(number);
        Ok(true)
    }
);
