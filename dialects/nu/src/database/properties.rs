//! Property lists and records, which are kept as facts in modules that programs cannot name.
//!
//! The properties of an atom are the facts `Atom(Key, Value)`. A record is `record(Name, Arity, Term)`.

use trilogue_engine::database::{ClauseRef, End};
use trilogue_engine::{Atom, Call, Form, Functor, Machine, Outcome, ProcedureId, Stop, Term, builtins};

use super::{search, unify_reference};

const PROPERTIES: &str = "$properties";
const RECORDS: &str = "$records";

/// The procedure of the store that holds facts like this one, and the fact.
fn store(call: &mut Call, module: &str, name: Atom, arguments: &[Term]) -> (ProcedureId, Term) {
    let scope = call.scope().in_module(call.module_named(Atom::new(module)));
    let id = call.define(scope, Functor::new(name, arguments.len()));
    super::expect_changes(call, id);
    (id, call.compound(name, arguments))
}

fn property(call: &mut Call, value: Term) -> Result<(ProcedureId, Term), Stop> {
    let owner = call.atom(0)?;
    Ok(store(call, PROPERTIES, owner, &[call.term(1), value]))
}

/// Whether the atom in the first argument has ever had a property. Asking makes no procedure, which would last.
fn has_properties(call: &Call) -> Result<bool, Stop> {
    let functor = Functor::new(call.atom(0)?, 2);
    let store = call.find_module(Atom::new(PROPERTIES));
    Ok(store.is_some_and(|module| call.local_procedure(module, functor).is_some()))
}

fn record(call: &mut Call) -> Result<(ProcedureId, Term), Stop> {
    let key = call.bound(0)?;
    let name = key.functor().map_or(key, |functor| functor.name().into());
    Ok(store(call, RECORDS, Atom::new("record"), &[name, Term::count(key.arity()), call.term(1)]))
}

fn add(call: &mut Call, (id, fact): (ProcedureId, Term), end: End, reference: usize) -> Outcome {
    let scope = call.procedure(id).scope;
    let clause = call.add_clause(id, (fact, Term::TRUE), scope, end, None)?;
    if reference < call.arity() { unify_reference(call, reference, clause) } else { Ok(true) }
}

fn add_property(call: &mut Call, end: End) -> Outcome {
    call.ground(1)?;
    let property = property(call, call.term(2))?;
    add(call, property, end, 3)
}

/// The key and the value of a clause that is a property or a record.
pub(super) fn entry(machine: &mut Machine, clause: ClauseRef) -> Option<(Term, Term)> {
    let module = machine.module(clause.scope().module).name;
    let store = module.name();
    if ![PROPERTIES, RECORDS].contains(&store) {
        return None;
    }
    let (fact, _) = machine.clause_terms(clause);
    let key = match (fact.argument(0).as_atom(), fact.argument(1).as_integer()) {
        (Some(name), Some(arity)) if store == RECORDS => {
            machine.most_general(Functor::new(name, arity as usize))
        }
        _ => fact.argument(0),
    };
    Some((key, fact.argument(fact.arity() - 1)))
}

builtins!(
    /// `addprop(+Atom, +Key, ?Value)`, `addprop(+Atom, +Key, ?Value, -Reference)`,
    /// `addpropz(+Atom, +Key, ?Value)`, `addpropz(+Atom, +Key, ?Value, -Reference)`: Adds a property at the
    /// end of Atom's list. Key must be ground.
    fn add_last_property(call: &mut Call) -> Outcome {
        add_property(call, End::Back)
    }

    /// `addpropa(+Atom, +Key, ?Value)`, `addpropa(+Atom, +Key, ?Value, -Reference)`: Adds a property at the
    /// start of Atom's list. Key must be ground.
    fn add_first_property(call: &mut Call) -> Outcome {
        add_property(call, End::Front)
    }

    /// `getprop(+Atom, ?Key, ?Value)`, `getprop(+Atom, ?Key, ?Value, ?Reference)`: Atom has this property.
    #[compiled(Form::Control)]
    fn get_property(call: &mut Call) -> Outcome {
        if !has_properties(call)? {
            return Ok(false);
        }
        let (id, fact) = property(call, call.term(2))?;
        search(call, id, (fact, Term::TRUE), 3)
    }

    /// `putprop(+Atom, +Key, ?Value)`, `putprop(+Atom, +Key, ?Value, -Reference)`: Replaces the first
    /// property of Atom that has this key, or adds one. Key must be ground.
    fn put_property(call: &mut Call) -> Outcome {
        let any_value = call.variable();
        let _ = call.ground(1)?;
        let (_, pattern) = property(call, any_value)?;
        let (id, fact) = property(call, call.term(2))?;
        let mut alike = call.matching_clauses(id, pattern).into_iter();
        if let Some(first) = alike.next() {
            call.erase(first);
        }
        // The new value takes the place of the old among those of its key.
        add(call, (id, fact), if alike.len() == 0 { End::Back } else { End::Front }, 3)
    }

    /// `remprop(+Atom, ?Key)`, `remprop(+Atom, ?Key, ?Value)`: Removes every property of Atom that matches.
    fn remove_properties(call: &mut Call) -> Outcome {
        let value = if call.arity() == 3 { call.term(2) } else { call.variable() };
        if !has_properties(call)? {
            return Ok(true);
        }
        let (id, fact) = property(call, value)?;
        call.erase_matching(id, fact)
    }

    /// `record(+Key, ?Term, -Reference)`, `recordz(+Key, ?Term, -Reference)`: Keeps Term as the last record
    /// under the principal functor of Key.
    fn record_last(call: &mut Call) -> Outcome {
        let record = record(call)?;
        add(call, record, End::Back, 2)
    }

    /// `recorda(+Key, ?Term, -Reference)`: Keeps Term as the first record under the principal functor of Key.
    fn record_first(call: &mut Call) -> Outcome {
        let record = record(call)?;
        add(call, record, End::Front, 2)
    }

    /// `recorded(+Key, ?Term)`, `recorded(+Key, ?Term, ?Reference)`: Term is recorded under the principal
    /// functor of Key.
    #[compiled(Form::Control)]
    fn recorded(call: &mut Call) -> Outcome {
        let (id, fact) = record(call)?;
        search(call, id, (fact, Term::TRUE), 2)
    }

    /// `'$record_keys'(-Keys)`: The most general key of each record.
    fn record_keys(call: &mut Call) -> Outcome {
        let stores = call.find_module(Atom::new(RECORDS)).map(|module| call.procedures_of(module));
        let records: Vec<ClauseRef> = stores.into_iter().flatten().flat_map(|id| call.clauses(id)).collect();
        let keys: Vec<Term> = records.into_iter().filter_map(|clause| Some(entry(call, clause)?.0)).collect();
        call.unify_list(0, &keys)
    }
);
