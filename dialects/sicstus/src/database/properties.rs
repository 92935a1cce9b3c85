//! What is known about procedures and modules, for the predicates that look at the program.

use rustc_hash::FxHashMap;
use trilogue_engine::builtins::Mode;
use trilogue_engine::{
    Atom, Call, Functor, Machine, ModuleId, Outcome, ProcedureId, Record, Scope, Term, builtins,
};

use super::{home, indicators};
use crate::errors;

/// The properties that the engine has no field for, as `predicate_property/2` gives them.
#[derive(Default)]
struct Declared(FxHashMap<ProcedureId, Vec<Record>>);

pub fn add(machine: &mut Machine, id: ProcedureId, property: Term) {
    let property = machine.record(property);
    let known = machine.state::<Declared>().0.entry(id).or_default();
    if !known.contains(&property) {
        known.push(property);
    }
}

pub fn declared(machine: &mut Machine, id: ProcedureId) -> Vec<Term> {
    let records = machine.state::<Declared>().0.get(&id).cloned().unwrap_or_default();
    records.iter().map(|record| machine.recall(record)).collect()
}

/// Removes a procedure with all its properties.
pub fn abolish(machine: &mut Machine, id: ProcedureId) {
    machine.state::<Declared>().0.remove(&id);
    machine.abolish(id);
}

/// The head of a builtin with its modes as arguments, if any of those depends on the module.
fn builtin_meta_head(machine: &mut Machine, id: ProcedureId) -> Option<Term> {
    let parameters =
        machine.parameters(id).filter(|all| all.iter().any(|parameter| parameter.mode.is_meta()))?;
    let procedure = machine.procedure(id);
    let name = procedure.functor.name();
    let is_in_rust = procedure.builtin.is_some();
    let shown = |mode: Mode| if is_in_rust && !mode.is_meta() { Mode::Either } else { mode };
    let modes: Vec<Term> = parameters.iter().map(|parameter| shown(parameter.mode).term()).collect();
    Some(machine.compound(name, &modes))
}

fn properties(machine: &mut Machine, id: ProcedureId, scope: Scope) -> Vec<Term> {
    if machine.is_system(id) {
        let meta = builtin_meta_head(machine, id).map(|head| machine.structure("meta_predicate", &[head]));
        return [Term::atom("built_in")].into_iter().chain(meta).collect();
    }
    let procedure = machine.procedure(id);
    let owner = procedure.scope.module;
    let is_interpreted = procedure.is_dynamic || procedure.is_interpreted;
    let words = [
        ("dynamic", procedure.is_dynamic),
        ("interpreted", is_interpreted),
        ("compiled", !is_interpreted),
        ("jitted", procedure.is_native()),
        ("multifile", procedure.is_multifile),
        ("exported", owner == scope.module && machine.module(owner).is_exported(procedure.functor)),
    ];
    let mut properties: Vec<Term> =
        words.iter().filter(|(_, holds)| *holds).map(|(word, _)| Term::atom(word)).collect();
    if owner != scope.module {
        properties.push(machine.structure("imported_from", &[machine.module(owner).name.into()]));
    }
    properties.extend(declared(machine, id));
    properties
}

/// Unifies the last argument with the most general heads of those functors that have the name in the one
/// before it, or of all of them if that is unbound.
fn unify_heads(call: &mut Call, mut functors: Vec<Functor>) -> Outcome {
    let name = call.term(call.arity() - 2);
    functors.retain(|functor| name.is_variable() || name == functor.name().into());
    let heads: Vec<Term> = functors.into_iter().map(|functor| call.most_general(functor)).collect();
    call.unify_list(call.arity() - 1, &heads)
}

fn own_functors(call: &Call, scope: Scope) -> Vec<Functor> {
    let own = call.procedures_of(scope.module).into_iter().filter(|id| !call.is_system(*id));
    own.map(|id| call.procedure(id).functor).collect()
}

/// A module that has only been named, in the prefix of a goal, is not yet current.
fn is_current(machine: &mut Machine, module: ModuleId) -> bool {
    module == ModuleId::USER
        || crate::load::modules::file_of(machine, module).is_some()
        || machine.module(module).imports().next().is_some()
        || !machine.procedures_of(module).is_empty()
}

fn module_at(call: &mut Call, index: usize) -> Option<Scope> {
    Some(call.scope().in_module(call.find_module(call.term(index).as_atom()?)?))
}

builtins!(
    /// `current_module(?Module)`: Module is the name of a module.
    fn current_module(call: &mut Call) -> Outcome {
        if let Some(name) = call.optional(0, Call::atom)? {
            return Ok(call.find_module(name).is_some_and(|module| is_current(call, module)));
        }
        let current: Vec<ModuleId> =
            call.modules().rev().filter(|module| is_current(call, *module)).collect();
        let names: Vec<[Term; 1]> =
            current.into_iter().map(|module| [call.module(module).name.into()]).collect();
        call.unify_each(0, &names)
    }

    /// `'$properties'(:Head, -Properties)`: The properties of the procedure that a call of Head would run.
    fn procedure_properties(call: &mut Call) -> Outcome {
        let (head, scope) = call.unqualified(0);
        let Some(id) = head.functor().and_then(|functor| call.lookup(scope, functor)) else {
            return Ok(false);
        };
        let properties = properties(call, id, scope);
        call.unify_list(1, &properties)
    }

    /// `'$defines'(+Module, +Name, +Arity)`: The module has a procedure of its own by this name.
    fn defines(call: &mut Call) -> Outcome {
        let name = call.atom(1)?;
        let arity = call.count(2)?;
        let scope = module_at(call, 0).filter(|_| arity <= Functor::MAX_ARITY);
        let id = scope.and_then(|scope| call.local_procedure(scope.module, Functor::new(name, arity)));
        Ok(id.is_some_and(|id| !call.is_system(id)))
    }

    /// `'$own_heads'(+Module, ?Name, -Heads)`: The procedures that the module defines, oldest first.
    fn own_heads(call: &mut Call) -> Outcome {
        let functors = match (module_at(call, 0), call.term(1).as_atom()) {
            (None, _) => Vec::new(),
            (Some(scope), None) => own_functors(call, scope),
            (Some(scope), Some(name)) => {
                let own =
                    call.procedures_named(scope.module, name).into_iter().filter(|id| !call.is_system(*id));
                own.map(|id| call.procedure(id).functor).collect()
            }
        };
        unify_heads(call, functors)
    }

    /// `'$visible_heads'(+Module, ?Name, -Heads)`: The module's own procedures, its imports and the builtins.
    fn visible_heads(call: &mut Call) -> Outcome {
        let Some(scope) = module_at(call, 0) else { return Ok(false) };
        let mut imports: Vec<Functor> =
            call.module(scope.module).imports().map(|(functor, _)| functor).collect();
        imports.sort_unstable_by(|left, right| left.parts().cmp(&right.parts()));
        let builtins = call.module(call.dialect(scope).system).exports();
        let functors = [&own_functors(call, scope), &imports, builtins].concat();
        unify_heads(call, functors)
    }

    /// `'$named_heads'(:Specifications, +Goal, -Heads)`: `Module:Head` for each procedure in the tree of
    /// specifications that Goal was given.
    fn named_heads(call: &mut Call) -> Outcome {
        let term = call.term(0);
        let scope = call.scope();
        let goal = call.term(1);
        let mut heads = Vec::new();
        let named = indicators::tree(call, term, scope);
        for (scope, functor) in named.map_err(|problem| errors::blame(call, problem.at(0), goal, scope))? {
            let head = call.most_general(functor);
            heads.push(call.qualified(head, scope));
        }
        call.unify_list(2, &heads)
    }

    /// `'$home'(:Head, -Module)`: The module to which the name of Head belongs.
    fn home_module(call: &mut Call) -> Outcome {
        let (head, scope) = call.unqualified(0);
        let Some(functor) = head.functor() else { return Ok(false) };
        call.unify(1, call.module(home(call, scope.module, functor)).name)
    }

    /// `'$source_files'(:Head, -Files)`: The files in which a procedure has been defined.
    fn source_files(call: &mut Call) -> Outcome {
        let (head, scope) = call.unqualified(0);
        let Some(id) = head.functor().and_then(|functor| call.lookup(scope, functor)) else {
            return Ok(false);
        };
        let mut files: Vec<Atom> = call.procedure(id).file.into_iter().collect();
        if call.procedure(id).is_multifile {
            files = call.clauses(id).into_iter().filter_map(|clause| Some(clause.origin()?.file)).collect();
            files.dedup();
        }
        call.unify_list(1, &files.into_iter().map(Term::from).collect::<Vec<_>>())
    }
);
