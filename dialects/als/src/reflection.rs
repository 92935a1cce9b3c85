//! The table of procedures, as programs can read it.

use trilogue_engine::{Atom, Call, Functor, Machine, Outcome, Problem, ProcedureId, Scope, Term, builtins};

use crate::{database, library, modules};

/// Which entries of the table are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kinds {
    WithClauses,
    /// Those and the primitives.
    Runnable,
    All,
}

impl Kinds {
    fn include(self, machine: &Machine, id: ProcedureId) -> bool {
        let procedure = machine.procedure(id);
        let is_primitive = procedure.builtin.is_some() || procedure.closure.is_some();
        // The original had a clause for each builtin that it compiled in line.
        let has_clauses = procedure.clause_count() > 0 || procedure.form().is_some();
        self == Kinds::All || has_clauses || (self == Kinds::Runnable && is_primitive)
    }
}

/// The procedures that may fit a module, a name and an arity, any of which may be unbound.
fn candidates(machine: &Machine, [module, name, arity]: [Term; 3], scope: Scope) -> Vec<ProcedureId> {
    let fits = |pattern: Term, value: Term| pattern.is_variable() || pattern == value;
    let scopes = modules::all(machine, scope).into_iter();
    let scopes = scopes.filter(|scope| fits(module, modules::name(machine, *scope).into()));
    let of_module = |scope: Scope| match (name.as_atom(), arity.as_integer()) {
        (Some(name), Some(arity @ 0..=255)) => {
            Vec::from_iter(machine.local_procedure(scope.module, Functor::new(name, arity as usize)))
        }
        _ => machine.procedures_of(scope.module),
    };
    let is_wanted = |id: &ProcedureId| {
        let procedure = machine.procedure(*id);
        fits(name, procedure.functor.name().into())
            && fits(arity, Term::count(procedure.functor.arity()))
            && (procedure.scope.dialect == scope.dialect || !machine.is_system(*id))
    };
    scopes.flat_map(of_module).filter(is_wanted).collect()
}

/// Module, name, arity, and the reference of the first clause or else 0.
fn entry(machine: &mut Machine, id: ProcedureId) -> [Term; 4] {
    let functor = machine.procedure(id).functor;
    let scope = machine.procedure(id).scope;
    let first =
        machine.clauses(id).first().map_or(Term::small(0), |clause| database::reference(machine, *clause));
    [modules::name(machine, scope).into(), functor.name().into(), Term::count(functor.arity()), first]
}

fn entries(call: &mut Call, kinds: Kinds) -> Outcome {
    let mut found = candidates(call, [0, 1, 2].map(|index| call.term(index)), call.scope());
    found.retain(|id| kinds.include(call, *id));
    let rows: Vec<_> = found.into_iter().map(|id| entry(call, id)).collect();
    call.unify_each(0, &rows)
}

/// The procedure that the first three arguments name, and the module in which it is sought.
fn named(call: &Call) -> Option<(Functor, Scope)> {
    let arity =
        usize::try_from(call.term(2).as_integer()?).ok().filter(|arity| *arity <= Functor::MAX_ARITY)?;
    let module = call.term(0).as_atom()?;
    let scope =
        modules::all(call, call.scope()).into_iter().find(|scope| modules::name(call, *scope) == module)?;
    Some((Functor::new(call.term(1).as_atom()?, arity), scope))
}

builtins!(
    /// `procedures(?Module, ?Name, ?Arity, -Reference)`: The procedure has clauses, and Reference names the first.
    fn procedures(call: &mut Call) -> Outcome {
        entries(call, Kinds::WithClauses)
    }

    /// `all_procedures(?Module, ?Name, ?Arity, -Reference)`: The same as `procedures/4`, and also each primitive,
    /// with the reference 0.
    fn all_procedures(call: &mut Call) -> Outcome {
        entries(call, Kinds::Runnable)
    }

    /// `all_ntbl_entries(?Module, ?Name, ?Arity, -Reference)`: The same as `all_procedures/4`, and also each
    /// procedure that is only declared.
    fn all_entries(call: &mut Call) -> Outcome {
        entries(call, Kinds::All)
    }

    /// `'$procinfo'(?Index, ?Module, ?Name, ?Arity, -Reference)`: The procedure stands at Index in the table.
    fn procedure_at(call: &mut Call) -> Outcome {
        let found = match call.optional(0, Call::count)? {
            Some(index) => Vec::from_iter(call.numbered_procedure(index)),
            None => candidates(call, [1, 2, 3].map(|index| call.term(index)), call.scope()),
        };
        let row = |id: ProcedureId| {
            let [module, name, arity, first] = entry(call, id);
            [Term::count(id.number()), module, name, arity, first]
        };
        let rows: Vec<_> = found.into_iter().map(row).collect();
        call.unify_each(0, &rows)
    }

    /// `'$nextproc'(+Previous, +Kind, -Index)`: Index is the next entry of the table after Previous, which is -1
    /// at the start. Kind 0 takes procedures with clauses, 1 also primitives, and 2 every entry.
    fn next_procedure(call: &mut Call) -> Outcome {
        let previous = call.integer(0)?;
        let any = call.variable();
        let Some(kinds) = [Kinds::WithClauses, Kinds::Runnable, Kinds::All].get(call.count(1)?) else {
            return Ok(false);
        };
        let all = candidates(call, [any; 3], call.scope()).into_iter();
        let next = all.filter(|id| id.number() as i64 > previous && kinds.include(call, *id)).min();
        next.map_or(Ok(false), |id| call.unify_count(2, id.number()))
    }

    /// `'$exported_proc'(+Module, +Name, +Arity)`: Module exports the procedure.
    fn is_exported(call: &mut Call) -> Outcome {
        Ok(named(call).is_some_and(|(functor, scope)| call.module(scope.module).is_exported(functor)))
    }

    /// `'$resolve_module'(+Module, +Name, +Arity, -Home)`: A call in Module runs the procedure of Home.
    fn resolve_module(call: &mut Call) -> Outcome {
        let Some((functor, scope)) = named(call) else { return Ok(false) };
        if call.lookup(scope, functor).is_none() {
            library::load_definition(call, functor, scope)?;
        }
        let Some(id) = call.lookup(scope, functor) else { return Ok(false) };
        call.unify(3, modules::name(call, call.procedure(id).scope))
    }

    /// `current_predicate(:Procedure)`: The module has clauses for `Name/Arity`.
    fn current_predicate(call: &mut Call) -> Outcome {
        let (indicator, scope) = call.unqualified(0);
        let general = call.most_general(Functor::INDICATOR);
        if !call.unify_terms(indicator, general) {
            return Err(Problem::Type("predicate_indicator", indicator).at(0));
        }
        let name = general.argument(0);
        let arity = general.argument(1);
        let first = call.variable();
        if !(name.is_variable() || name.is_atom()) || !(arity.is_variable() || arity.is_integer()) {
            return Err(Problem::Type("predicate_indicator", indicator).at(0));
        }
        let module = modules::name(call, scope).into();
        let goal = call.compound(Atom::new("procedures"), &[module, name, arity, first]);
        call.then_in(goal, call.system_scope(scope))
    }

    /// `'$findterm'(+Name, +Arity, +Start, -Term, -Next)`: Term is the first structure of this name and arity on
    /// the heap from the offset Start on, and Next is the offset after it.
    fn find_term(call: &mut Call) -> Outcome {
        let functor = Functor::new(call.atom(0)?, call.count(1)?.min(Functor::MAX_ARITY));
        let Some((term, next)) = call.find_structure(functor, call.count(2)?) else { return Ok(false) };
        Ok(call.unify(3, term)? && call.unify_count(4, next)?)
    }

    /// `'$is_system_module'(+Module)`: Module is one of the system's.
    fn is_system_module(call: &mut Call) -> Outcome {
        let module = call.find_module(call.atom(0)?);
        Ok(call.name(0)? == "builtins"
            || module.is_some_and(|module| modules::is_system(call, call.scope().in_module(module))))
    }
);
