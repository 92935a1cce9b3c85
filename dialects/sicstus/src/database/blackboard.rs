//! The blackboard: in each module, a copy of one term under each key.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use trilogue_engine::term::HeldAtom;
use trilogue_engine::{Atom, Call, ModuleId, Outcome, Problem, Record, Shape, Stop, Term, builtins};

/// A module, with an atom or a small integer.
type Key = (ModuleId, Term);

struct Entry {
    value: Rc<Record>,
    _key: Option<HeldAtom>,
}

#[derive(Default)]
pub struct Blackboard(FxHashMap<Key, Entry>);

impl Blackboard {
    fn get(&self, key: Key) -> Option<Rc<Record>> {
        self.0.get(&key).map(|entry| Rc::clone(&entry.value))
    }

    pub fn entries(&self) -> Vec<(Key, Rc<Record>)> {
        self.0.iter().map(|(key, entry)| (*key, Rc::clone(&entry.value))).collect()
    }
}

fn key(call: &mut Call) -> Result<Key, Stop> {
    let (key, scope) = call.unqualified(0);
    match key.shape() {
        Shape::Atom(_) | Shape::Integer(_) => Ok((scope.module, key)),
        _ => Err(Problem::expected("bbkey", key).at(0)),
    }
}

/// Unifies the second argument with a stored term.
fn fetch(call: &mut Call, value: &Record) -> Outcome {
    call.reserve(value.bytes() / size_of::<Term>())?;
    let term = call.recall(value);
    call.unify(1, term)
}

/// Stores the last argument under the key. That is never refused if it frees memory.
fn store(call: &mut Call, key: Key) -> Outcome {
    let term = call.term(call.arity() - 1);
    let value = Rc::new(call.record(term));
    if call.state::<Blackboard>().get(key).is_none_or(|old| old.bytes() < value.bytes()) {
        call.afford_to_keep(0)?;
    }
    call.state::<Blackboard>().0.insert(key, Entry { value, _key: key.1.as_atom().map(Atom::hold) });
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
        let Some(value) = call.state::<Blackboard>().get(key) else { return Ok(false) };
        fetch(call, &value)
    }

    /// `bb_delete(:Key, ?Term)`: Takes away what is stored under Key, and unifies Term with it.
    fn delete(call: &mut Call) -> Outcome {
        let key = key(call)?;
        let Some(entry) = call.state::<Blackboard>().0.remove(&key) else { return Ok(false) };
        let term = call.recall(&entry.value);
        call.unify(1, term)
    }

    /// `bb_update(:Key, ?Old, +New)`: If what is stored under Key unifies with Old, stores New instead.
    fn update(call: &mut Call) -> Outcome {
        let key = key(call)?;
        let Some(old) = call.state::<Blackboard>().get(key) else { return Ok(false) };
        if !fetch(call, &old)? {
            return Ok(false);
        }
        if call.has_woken_goals() {
            let arguments = [call.term(0), call.term(2)];
            let put = call.structure("bb_put", &arguments);
            return call.then(put);
        }
        store(call, key)
    }
);
