//! The blackboard: in each module, a copy of one term under each key.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, ModuleId, Outcome, Problem, Record, Shape, Stop, Term, builtins};

/// A module, with an atom or a small integer.
type Key = (ModuleId, Term);

#[derive(Default)]
pub struct Blackboard(pub FxHashMap<Key, Record>);

fn key(call: &mut Call) -> Result<Key, Stop> {
    let (key, scope) = call.unqualified(0);
    match key.shape() {
        Shape::Atom(_) | Shape::Integer(_) => Ok((scope.module, key)),
        _ => Err(Problem::expected("bbkey", key).at(0)),
    }
}

/// Unifies the second argument with the term under the key.
fn fetch(call: &mut Call, key: Key) -> Outcome {
    let Some(record) = call.state::<Blackboard>().0.remove(&key) else { return Ok(false) };
    let term = call.recall(&record);
    call.state::<Blackboard>().0.insert(key, record);
    call.unify(1, term)
}

/// Stores the last argument under the key.
fn store(call: &mut Call, key: Key) -> Outcome {
    let term = call.term(call.arity() - 1);
    let record = call.record(term);
    key.1.as_atom().map(Atom::keep);
    call.state::<Blackboard>().0.insert(key, record);
    Ok(true)
}

builtins!(
    /// `bb_put(:Key, +Term)`: Stores a copy of Term under Key.
    fn put(call: &mut Call) -> Outcome {
        let key = key(call)?;
        store(call, key)
    }

    /// `bb_get(:Key, ?Term)`: Term is a copy of what is stored under Key.
    fn get(call: &mut Call) -> Outcome {
        let key = key(call)?;
        fetch(call, key)
    }

    /// `bb_delete(:Key, ?Term)`: Takes away what is stored under Key, and unifies Term with it.
    fn delete(call: &mut Call) -> Outcome {
        let key = key(call)?;
        let Some(record) = call.state::<Blackboard>().0.remove(&key) else { return Ok(false) };
        let term = call.recall(&record);
        call.unify(1, term)
    }

    /// `bb_update(:Key, ?Old, +New)`: If what is stored under Key unifies with Old, stores New instead.
    fn update(call: &mut Call) -> Outcome {
        let key = key(call)?;
        Ok(fetch(call, key)? && store(call, key)?)
    }
);
