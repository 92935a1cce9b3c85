//! The clause store: adding, reading and removing the clauses of dynamic and consulted predicates.

pub mod external;
pub mod properties;
pub mod reflection;

use trilogue_engine::database::{ClauseRef, End, Matching};
use trilogue_engine::{
    Atom, Call, Form, Functor, Machine, ModuleId, Outcome, Problem, ProcedureId, Scope, Stop, Term, builtins,
};

use crate::errors::{indicator, warn};
use crate::logic::named;
use crate::{debugger, load, when};

/// Whether a name is that of a system predicate, which the program has not replaced.
pub fn is_builtin(machine: &Machine, scope: Scope, functor: Functor) -> bool {
    machine.module(machine.dialect(scope).system).is_exported(functor)
        && machine.lookup(scope, functor).is_some_and(|id| machine.is_system(id))
}

/// Whether a system predicate is only a default, which programs are free to replace.
pub fn is_default(functor: Functor) -> bool {
    matches!(
        functor.parts(),
        ("main" | "prompt", 0)
            | ("main" | "portray" | "libraryDirectory" | "option" | "type" | "pred", 1)
            | ("termExpansion" | "spyHook" | "foreign" | "foreignFile", 2)
            | ("leashCondition" | "spyCondition" | "phrase" | "foreign", 3)
            | ("processGoal", 4)
    )
}

/// The program's own definition of a hook, if it has one.
pub fn hook(machine: &Machine, scope: Scope, name: &str, arity: usize) -> Option<ProcedureId> {
    let id = machine.lookup(scope.in_module(ModuleId::USER), Functor::named(name, arity));
    id.filter(|id| !machine.is_system(*id))
}

pub fn refuse_builtin(machine: &mut Machine, scope: Scope, functor: Functor) -> Result<(), Stop> {
    if is_builtin(machine, scope, functor) && !is_default(functor) {
        return Err(Problem::Permission("change", "system_predicate", machine.indicator(functor)).into());
    }
    Ok(())
}

/// Whether programs can see the procedure's clauses.
pub fn is_open(machine: &Machine, id: ProcedureId) -> bool {
    let procedure = machine.procedure(id);
    (procedure.is_dynamic || procedure.is_interpreted) && !machine.is_system(id)
}

fn open_procedure(call: &Call, functor: Functor) -> Option<ProcedureId> {
    let scope = call.scope();
    // The system's own code has dynamic predicates too.
    let is_own = |id| call.procedure(id).is_dynamic && scope == call.system_scope(scope);
    call.lookup(scope, functor).filter(|id| is_open(call, *id) || is_own(*id))
}

/// A consulted procedure runs as compiled code does, until its clauses begin to change.
fn expect_changes(machine: &mut Machine, id: ProcedureId) {
    if !machine.procedure(id).is_dynamic {
        machine.change_procedure(id, |procedure| {
            procedure.is_dynamic = true;
            procedure.closure = None;
        });
    }
}

/// Removes any definition, and leaves a dynamic procedure with no clauses.
pub fn make_dynamic(machine: &mut Machine, scope: Scope, functor: Functor) -> Result<ProcedureId, Stop> {
    refuse_builtin(machine, scope, functor)?;
    if let Some(id) = machine.local_procedure(scope.module, functor) {
        machine.abolish(id);
    }
    let id = machine.define(scope, functor);
    expect_changes(machine, id);
    Ok(id)
}

/// Gives a predicate of the program just one clause, whose body is the system's.
pub fn define_as(call: &mut Call, functor: Functor, clause: (Term, Term)) -> Result<ProcedureId, Stop> {
    let user = call.scope().in_module(ModuleId::USER);
    let system = call.system_scope(call.scope());
    let id = make_dynamic(call, user, functor)?;
    call.change_procedure(id, |procedure| procedure.is_dynamic = false);
    call.add_clause(id, clause, system, End::Back, None).map(|_| id)
}

/// The head and body of a clause, and the head's functor.
pub fn split_clause(clause: Term) -> Result<(Functor, Term, Term), Problem> {
    let [head, body] = clause.unpack(Atom::NECK).unwrap_or([clause, Term::TRUE]);
    Ok((head.functor().ok_or_else(|| Problem::expected("callable", head))?, head, body))
}

fn add(call: &mut Call, end: End) -> Outcome {
    let (functor, head, body) = split_clause(call.term(0))?;
    let scope = call.scope();
    let id = match open_procedure(call, functor) {
        Some(id) => id,
        None if let Some(outcome) = external::redirect(call, functor) => return outcome,
        None => {
            if call
                .local_procedure(scope.module, functor)
                .is_some_and(|id| call.procedure(id).clause_count() > 0)
            {
                warn(call, &format!("Warning: {} redefined", indicator(functor)));
            }
            make_dynamic(call, scope, functor)?
        }
    };
    expect_changes(call, id);
    let body = if body == Term::TRUE { body } else { interpreted_body(call, body, scope)? };
    let clause = call.add_clause(id, (head, body), scope, end, None)?;
    if call.arity() == 2 { unify_reference(call, 1, clause) } else { Ok(true) }
}

/// A body as a consulted or asserted clause keeps it.
pub fn interpreted_body(machine: &mut Machine, body: Term, scope: Scope) -> Result<Term, Stop> {
    debugger::note_interpreted(machine, body, scope)?;
    machine.to_body(body, scope)
}

const REFERENCE: &str = "$ref";

fn unify_reference(call: &mut Call, index: usize, clause: ClauseRef) -> Outcome {
    let number = Term::small(call.clause_number(clause));
    let reference = call.structure(REFERENCE, &[number]);
    call.unify(index, reference)
}

/// The clause that an argument refers to, unless it has been erased.
fn referred(call: &Call, index: usize) -> Result<Option<ClauseRef>, Stop> {
    let number =
        call.typed(index, "database_reference", |term| named::<1>(term, REFERENCE)?[0].as_integer())?;
    Ok(call.numbered_clause(number))
}

/// Finds each clause that matches, and unifies the argument at `reference`, if there is one, with its
/// reference.
fn search(call: &mut Call, id: ProcedureId, (head, body): (Term, Term), reference: usize) -> Outcome {
    let mut number = None;
    if reference < call.arity() {
        let pattern = call.most_general(Functor::named(REFERENCE, 1));
        if !call.unify(reference, pattern)? {
            return Ok(false);
        }
        number = Some(pattern.argument(0));
    }
    call.match_clauses(id, Matching { head, body, number, erase: false })
}

/// The predicate that two arguments name by its functor and its arity.
fn functor_arguments(call: &Call, first: usize) -> Result<Functor, Stop> {
    let name = call.atom(first)?;
    let arity = call.count(first + 1)?;
    if arity > trilogue_engine::machine::MAX_PROCEDURE_ARITY {
        return Err(Problem::Representation("max_arity").at(first + 1));
    }
    Ok(Functor::new(name, arity))
}

/// The predicates of `Name/Arity`, or of a list or a conjunction of those.
pub fn indicated(specification: Term) -> Result<Vec<Functor>, Problem> {
    let items = specification.operands(Atom::COMMA).into_iter();
    let functor = |item: Term| {
        let [name, arity] = item.unpack(Atom::SLASH)?;
        Some(Functor::new(name.as_atom()?, u8::try_from(arity.as_integer()?).ok()?.into()))
    };
    (items.flat_map(|item| item.as_list().unwrap_or_else(|| vec![item])))
        .map(|item| functor(item).ok_or_else(|| Problem::expected("Functor/Arity", item)))
        .collect()
}

/// The predicates that a builtin is given, as a specification or as a functor and an arity.
fn predicate_arguments(call: &Call) -> Result<Vec<Functor>, Stop> {
    Ok(if call.arity() == 2 { vec![functor_arguments(call, 0)?] } else { indicated(call.term(0))? })
}

/// `Head :- Body`, also for a fact.
fn clause_term(machine: &mut Machine, clause: ClauseRef) -> Term {
    let (head, body) = machine.clause_terms(clause);
    machine.compound(Atom::NECK, &[head, body])
}

builtins!(
    /// `assert(:Clause:added)`, `assert(:Clause:added, -Reference)`, `assertz(:Clause:added)`,
    /// `assertz(:Clause:added, -Reference)`: Adds Clause at the end of its predicate. A compiled predicate loses its
    /// clauses first, and becomes dynamic.
    fn assert_last(call: &mut Call) -> Outcome {
        add(call, End::Back)
    }

    /// `asserta(:Clause:added)`, `asserta(:Clause:added, -Reference)`: The same as `assert`, at the start of the
    /// predicate.
    fn assert_first(call: &mut Call) -> Outcome {
        add(call, End::Front)
    }

    /// `clause(:Head:matched, ?Body)`, `clause(:Head:matched, ?Body, ?Reference)`: A dynamic or consulted predicate
    /// has this clause.
    #[compiled(Form::Control)]
    fn clause(call: &mut Call) -> Outcome {
        if call.arity() == 3 && !call.term(2).is_variable() {
            let Some(clause) = referred(call, 2)? else { return Ok(false) };
            let (head, body) = call.clause_terms(clause);
            return Ok(call.unify(0, head)? && call.unify(1, body)?);
        }
        let functor = call.typed(0, "callable", Term::functor)?;
        match open_procedure(call, functor) {
            Some(id) => search(call, id, (call.term(0), call.term(1)), 2),
            None => external::redirect(call, functor).unwrap_or(Ok(false)),
        }
    }

    /// `clauses(+Functor, +Arity, ?Clauses)`: All the clauses of a dynamic or consulted predicate, as
    /// `Head :- Body`.
    fn clauses(call: &mut Call) -> Outcome {
        let functor = functor_arguments(call, 0)?;
        if let Some(outcome) = external::redirect(call, functor) {
            return outcome;
        }
        let clauses = open_procedure(call, functor).map(|id| call.clauses(id));
        let terms: Vec<Term> =
            clauses.into_iter().flatten().map(|clause| clause_term(call, clause)).collect();
        call.unify_list(2, &terms)
    }

    /// `retract(:Clause:matched)`: Removes a clause that matches, and the next on backtracking. A head alone matches
    /// rules too.
    #[compiled(Form::Control)]
    fn retract(call: &mut Call) -> Outcome {
        let (functor, head, body) = split_clause(call.term(0))?;
        let Some(id) = open_procedure(call, functor) else {
            return external::redirect(call, functor).unwrap_or(Ok(false));
        };
        let body = if head == call.term(0) { call.variable() } else { body };
        expect_changes(call, id);
        call.match_clauses(id, Matching { head, body, number: None, erase: true })
    }

    /// `retractall(:Head:removed)`, `retractall(+Functor, +Arity)`: Removes every clause whose head matches.
    fn retract_all(call: &mut Call) -> Outcome {
        let functor = if call.arity() == 2 {
            functor_arguments(call, 0)?
        } else {
            call.typed(0, "callable", Term::functor)?
        };
        let Some(id) = open_procedure(call, functor) else {
            return external::redirect(call, functor).unwrap_or(Ok(true));
        };
        let head = if call.arity() == 2 { call.most_general(functor) } else { call.term(0) };
        expect_changes(call, id);
        call.erase_matching(id, head)
    }

    /// `abolish(+Functor, +Arity)`, `abolish(+Predicates)`: Forgets all about a predicate of the program.
    fn abolish(call: &mut Call) -> Outcome {
        let scope = call.scope();
        for functor in predicate_arguments(call)? {
            refuse_builtin(call, scope, functor)?;
            if let Some(id) = call.local_procedure(scope.module, functor) {
                call.abolish(id);
            }
        }
        Ok(true)
    }

    /// `dynamic(+Predicates)`, `dynamic(+Functor, +Arity)`: Removes any definition of each `Functor/Arity`,
    /// and makes it dynamic.
    fn dynamic(call: &mut Call) -> Outcome {
        let scope = call.scope();
        for functor in predicate_arguments(call)? {
            make_dynamic(call, scope, functor)?;
            load::note_declared(call, functor);
        }
        Ok(true)
    }

    /// `when(:Head, +Condition)`: Calls of Head's predicate wait until one is an instance of a declared head
    /// whose Condition holds: `ever`, a variable being bound, `ground(Variable)`, or those joined by `and`
    /// and `or`.
    fn declare_when(call: &mut Call) -> Outcome {
        let functor = call.typed(0, "callable", Term::functor)?;
        let scope = call.scope();
        refuse_builtin(call, scope, functor)?;
        let id = call.define(scope, functor);
        let head = call.term(0);
        let condition = call.term(1);
        when::declare(call, id, head, condition)?;
        Ok(true)
    }

    /// `'$whens'(+Functor, +Arity, -Declarations)`: The predicate's declarations, each as `Head when Body`.
    fn whens(call: &mut Call) -> Outcome {
        let id = call.local_procedure(ModuleId::USER, functor_arguments(call, 0)?);
        let declarations = id.map(|id| when::declarations(call, id)).unwrap_or_default();
        call.unify_list(2, &declarations)
    }

    /// `erase(+Reference)`: Removes a clause, a record or a property. Fails if it has gone already.
    fn erase(call: &mut Call) -> Outcome {
        let Some(clause) = referred(call, 0)? else { return Ok(false) };
        expect_changes(call, clause.procedure());
        call.erase(clause);
        Ok(true)
    }

    /// `instance(+Reference, ?Term)`, `instance(+Reference, ?Key, ?Term)`: The clause, record or property
    /// that Reference names, and its key.
    fn instance(call: &mut Call) -> Outcome {
        let Some(clause) = referred(call, 0)? else { return Ok(false) };
        let (key, value) = properties::entry(call, clause).unwrap_or_else(|| {
            let functor = call.procedure(clause.procedure()).functor;
            (call.indicator(functor), clause_term(call, clause))
        });
        Ok((call.arity() == 2 || call.unify(1, key)?) && call.unify(call.arity() - 1, value)?)
    }
);
