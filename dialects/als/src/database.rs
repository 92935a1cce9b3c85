//! Adding, reading and removing clauses. These act on the calling module alone, and follow no imports.
//!
//! A procedure whose `file` is set was only ever consulted, and is undefined again once it has no clauses.

use trilogue_engine::database::{ClauseRef, End, Matching};
use trilogue_engine::machine::MAX_PROCEDURE_ARITY;
use trilogue_engine::{
    Atom, Call, Form, Functor, Machine, Outcome, Problem, ProcedureId, Scope, Stop, Term, builtins,
};

use crate::edition::Edition;
use crate::modules;

/// A clause taken apart, with the module that it belongs to.
pub struct Parts {
    pub head: Term,
    /// `None` unless the clause was written as a rule.
    pub body: Option<Term>,
    pub functor: Functor,
    pub scope: Scope,
}

impl Parts {
    pub fn of(machine: &mut Machine, clause: Term, scope: Scope) -> Result<Parts, Problem> {
        let (clause, scope) = machine.strip_module(clause, scope);
        let (head, body) =
            clause.unpack(Atom::NECK).map_or((clause, None), |[head, body]| (head, Some(body)));
        let (head, scope) = machine.strip_module(head, scope);
        let functor = head.functor().ok_or_else(|| Problem::expected("callable", head))?;
        Ok(Parts { head, body, functor, scope })
    }

    /// The body as it is stored.
    pub fn stored_body(&self, machine: &mut Machine) -> Result<Term, Stop> {
        match self.body {
            Some(body) if body.is_number() => Err(Problem::Type("callable", body).into()),
            Some(body) => machine.to_body(body, self.scope),
            None => Ok(Term::TRUE),
        }
    }
}

/// The scope's own procedure, which may take clauses. It hides any builtin but a connective.
pub fn definable(machine: &mut Machine, functor: Functor, scope: Scope) -> Result<ProcedureId, Stop> {
    let is_fixed = match machine.local_procedure(scope.module, functor) {
        Some(id) if machine.procedure(id).builtin.is_none() => return Ok(id),
        Some(_) => true,
        None => matches!(functor.parts(), ("," | ";" | "->", 2) | ("!", 0)),
    };
    if is_fixed {
        return Err(Problem::Permission("modify", "static_procedure", machine.indicator(functor)).into());
    }
    if functor.arity() > MAX_PROCEDURE_ARITY {
        return Err(Problem::Representation("max_arity").into());
    }
    Ok(machine.define(scope, functor))
}

/// Has calls search the procedure's clauses from now on, so that a running one sees each change.
#[inline]
fn expect_changes(machine: &mut Machine, id: ProcedureId) {
    if !machine.procedure(id).is_dynamic {
        machine.change_procedure(id, |procedure| procedure.is_dynamic = true);
    }
}

pub fn forget_if_emptied(machine: &mut Machine, id: ProcedureId) {
    let procedure = machine.procedure(id);
    if procedure.clause_count() == 0 && procedure.file.is_some() && procedure.closure.is_none() {
        machine.abolish(id);
    }
}

/// The procedures that `Name/Arity`, or a list or conjunction of those, stands for.
pub fn indicators(machine: &mut Machine, term: Term, scope: Scope) -> Result<Vec<(Functor, Scope)>, Stop> {
    let (term, scope) = machine.strip_module(term, scope);
    let items = term.as_list().unwrap_or_else(|| term.operands(Atom::COMMA));
    let indicator = |item: Term| {
        let (item, scope) = machine.strip_module(item, scope);
        let [name, arity] =
            item.unpack(Atom::SLASH).ok_or_else(|| Problem::expected("predicate_indicator", item))?;
        let (name, scope) = machine.strip_module(name, scope);
        let name = name.as_atom().ok_or_else(|| Problem::expected("atom", name))?;
        match arity.as_integer().map(usize::try_from) {
            Some(Ok(arity @ ..=Functor::MAX_ARITY)) => Ok((Functor::new(name, arity), scope)),
            Some(Ok(_)) => Err(Problem::Representation("max_arity").into()),
            Some(Err(_)) => Err(Problem::Domain("not_less_than_zero", arity).into()),
            None => Err(Problem::expected("integer", arity).into()),
        }
    };
    items.into_iter().map(indicator).collect()
}

/// The reference of the clause whose number this is, or will be.
fn reference_to(machine: &mut Machine, number: Term) -> Term {
    let zero = Term::small(0);
    machine.structure("$dbref", &[number, zero, zero, zero])
}

pub fn reference(machine: &mut Machine, clause: ClauseRef) -> Term {
    let number = Term::small(machine.clause_number(clause));
    reference_to(machine, number)
}

/// The clause that a reference names, unless it has been erased.
fn referenced(call: &Call, index: usize) -> Result<Option<ClauseRef>, Stop> {
    let number = |term: Term| term.unpack::<4>(Atom::new("$dbref"))?[0].as_integer();
    Ok(call.numbered_clause(call.typed(index, "database_reference", number)?))
}

/// If the call has an argument at this index, binds it to a reference whose number is the variable given back.
fn wanted_number(call: &mut Call, index: usize) -> Result<Option<Term>, Stop> {
    if call.arity() <= index {
        return Ok(None);
    }
    let number = call.variable();
    let reference = reference_to(call, number);
    call.unify(index, reference).map(|_| Some(number))
}

fn add(call: &mut Call, end: End) -> Outcome {
    let clause = call.term(0);
    let scope = call.scope();
    let parts = Parts::of(call, clause, scope)?;
    let body = parts.stored_body(call)?;
    if Edition::of(call.profile()).faults_fail && !modules::is_declared(call, parts.scope) {
        return Ok(false);
    }
    let id = definable(call, parts.functor, parts.scope)?;
    expect_changes(call, id);
    let clause = call.add_clause(id, (parts.head, body), parts.scope, end, None)?;
    if call.arity() == 1 {
        return Ok(true);
    }
    let reference = reference(call, clause);
    call.unify(1, reference)
}

fn remove(machine: &mut Machine, clause: ClauseRef) {
    let id = clause.procedure();
    machine.erase(clause);
    forget_if_emptied(machine, id);
}

fn remove_all(machine: &mut Machine, functor: Functor, scope: Scope) {
    if let Some(id) = machine.local_procedure(scope.module, functor) {
        for clause in machine.clauses(id) {
            machine.erase(clause);
        }
        forget_if_emptied(machine, id);
    }
}

fn retract_referenced(call: &mut Call) -> Outcome {
    let Some(clause) = referenced(call, 1)? else { return Ok(false) };
    let (head, body) = call.clause_terms(clause);
    let is_rule = clause.is_rule() || call.term(0).functor() == Some(Functor::RULE);
    let whole = if is_rule { call.compound(Atom::NECK, &[head, body]) } else { head };
    if !call.unify(0, whole)? {
        return Ok(false);
    }
    if call.has_woken_goals() {
        let reference = call.term(1);
        let erase = call.structure("erase", &[reference]);
        return call.then_in(erase, call.system_scope(call.scope()));
    }
    remove(call, clause);
    Ok(true)
}

fn retract_matching(call: &mut Call, parts: &Parts, id: ProcedureId) -> Outcome {
    let takes_rules = Edition::of(call.profile()).retracts_by_head;
    let body = parts.body.unwrap_or_else(|| if takes_rules { call.variable() } else { Term::TRUE });
    let number = wanted_number(call, 1)?;
    expect_changes(call, id);
    call.match_clauses(id, Matching { head: parts.head, body, number, erase: true })
}

/// The clause pattern in the first argument, and its procedure if the module defines one.
fn pattern(call: &mut Call) -> Result<Option<(Parts, ProcedureId)>, Stop> {
    let clause = call.term(0);
    let scope = call.scope();
    let parts = Parts::of(call, clause, scope)?;
    Ok(call.local_procedure(parts.scope.module, parts.functor).map(|id| (parts, id)))
}

builtins!(
    /// `assert(:Clause:added)`, `assert(:Clause:added, -Reference)`, `assertz(:Clause:added)`,
    /// `assertz(:Clause:added, -Reference)`: Adds Clause after the others of its procedure.
    fn assertz(call: &mut Call) -> Outcome {
        add(call, End::Back)
    }

    /// `asserta(:Clause:added)`, `asserta(:Clause:added, -Reference)`: Adds Clause before the others of its procedure.
    fn asserta(call: &mut Call) -> Outcome {
        add(call, End::Front)
    }

    /// `clause(:Head:matched, ?Body)`, `clause(:Head:matched, ?Body, ?Reference)`: The module has this clause. The
    /// body of a fact is `true`.
    #[compiled(Form::Control)]
    fn clause(call: &mut Call) -> Outcome {
        let (head, scope) = call.unqualified(0);
        if call.arity() == 3 && !call.term(2).is_variable() {
            let Some(clause) = referenced(call, 2)? else { return Ok(false) };
            let (own_head, body) = call.clause_terms(clause);
            return Ok(call.unify_terms(head, own_head) && call.unify(1, body)?);
        }
        let functor = head.functor().ok_or_else(|| Problem::expected("callable", head).at(0))?;
        let Some(id) = call.local_procedure(scope.module, functor) else { return Ok(false) };
        let body = call.term(1);
        let number = wanted_number(call, 2)?;
        call.match_clauses(id, Matching { head, body, number, erase: false })
    }

    /// `instance(+Reference, ?Clause)`: Clause is `Head :- Body`, the clause that Reference names.
    fn instance(call: &mut Call) -> Outcome {
        let Some(clause) = referenced(call, 0)? else { return Ok(false) };
        let (head, body) = call.clause_terms(clause);
        let clause = call.compound(Atom::NECK, &[head, body]);
        call.unify(1, clause)
    }

    /// `retract(:Clause:matched)`, `retract(:Clause:matched, ?Reference)`: Removes a clause that unifies with Clause,
    /// and the next one on backtracking.
    #[compiled(Form::Control)]
    fn retract(call: &mut Call) -> Outcome {
        if call.arity() == 2 && !call.term(1).is_variable() {
            return retract_referenced(call);
        }
        let Some((parts, id)) = pattern(call)? else { return Ok(false) };
        if call.procedure(id).file.is_none() {
            return retract_matching(call, &parts, id);
        }
        let clause = call.term(0);
        let reference = if call.arity() == 2 { call.term(1) } else { call.variable() };
        let goals = [
            call.structure("$retract", &[clause, reference]),
            call.structure("$forget_if_emptied", &[clause]),
        ];
        let both = call.compound(Atom::COMMA, &goals);
        call.then(both)
    }

    /// `'$retract'(:Clause, -Reference)`: `retract/2`, short of undefining an emptied procedure.
    #[compiled(Form::Control)]
    fn retract_only(call: &mut Call) -> Outcome {
        pattern(call)?.map_or(Ok(false), |(parts, id)| retract_matching(call, &parts, id))
    }

    /// `'$forget_if_emptied'(:Clause)`: Undefines the clause's procedure if it was consulted and is now empty.
    fn forget(call: &mut Call) -> Outcome {
        if let Some((_, id)) = pattern(call)? {
            forget_if_emptied(call, id);
        }
        Ok(true)
    }

    /// `erase(+Reference)`: Removes the clause that Reference names.
    fn erase(call: &mut Call) -> Outcome {
        Ok(referenced(call, 0)?.map(|clause| remove(call, clause)).is_some())
    }

    /// `abolish(:Name, +Arity)`: Removes every clause of a procedure. Fails if the arguments cannot name one.
    fn abolish(call: &mut Call) -> Outcome {
        let (name, scope) = call.unqualified(0);
        let (Some(name), Some(arity)) = (name.as_atom(), call.term(1).as_integer()) else { return Ok(false) };
        if let Ok(arity @ ..=MAX_PROCEDURE_ARITY) = usize::try_from(arity) {
            remove_all(call, Functor::new(name, arity), scope);
        }
        Ok(true)
    }

    /// `abolish(:Procedure)`: Removes every clause of `Name/Arity`.
    fn abolish_indicated(call: &mut Call) -> Outcome {
        let specification = call.term(0);
        let scope = call.scope();
        for (functor, scope) in indicators(call, specification, scope)? {
            remove_all(call, functor, scope);
        }
        Ok(true)
    }

    /// `dynamic(:Procedures)`: Makes a call of each `Name/Arity` fail, rather than be an error, while it has no
    /// clauses.
    fn dynamic(call: &mut Call) -> Outcome {
        let specification = call.term(0);
        let scope = call.scope();
        for (functor, scope) in indicators(call, specification, scope)? {
            let id = definable(call, functor, scope)?;
            call.change_procedure(id, |procedure| {
                procedure.is_dynamic = true;
                procedure.file = None;
            });
        }
        Ok(true)
    }

    /// `discontiguous(:Procedures)`, `multifile(:Procedures)`: Only checks its argument: the clauses of any
    /// procedure may be scattered.
    fn discontiguous_or_multifile(call: &mut Call) -> Outcome {
        let specification = call.term(0);
        let scope = call.scope();
        indicators(call, specification, scope).map(|_| true)
    }
);
