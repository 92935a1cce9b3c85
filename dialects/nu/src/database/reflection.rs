//! What a program can find out about predicates, atoms and operators.

use rustc_hash::FxHashSet;
use trilogue_engine::{
    Atom, Call, Functor, Machine, ModuleId, Outcome, Problem, ProcedureId, Scope, Stop, Term, builtins,
};
use trilogue_syntax::OperatorKind;

use super::{indicated, is_builtin, is_open};
use crate::errors::warn;
use crate::flags;
use crate::library;
use crate::load::compile::is_twin;

/// The builtins written in Prolog whose answers do not depend on when they run.
const LOGICAL_IN_PROLOG: &[&str] = &[
    "append",
    "between",
    "count",
    "cumList",
    "delete",
    "eof",
    "iota",
    "length",
    "mapList",
    "max",
    "member",
    "merge",
    "min",
    "multiKeySort",
    "muprolog",
    "notMember",
    "nth0",
    "nth1",
    "nuprolog",
    "perm",
    "phrase",
    "repeat",
    "reverse",
    "scanList",
    "solutions",
    "someMember",
    "sorted",
    "suffix",
    "sum",
    "=",
];

/// The predicates that have been declared `pure`.
#[derive(Default)]
struct Pure(FxHashSet<Functor>);

pub fn is_logical(machine: &Machine, id: ProcedureId) -> bool {
    let procedure = machine.procedure(id);
    match procedure.builtin {
        // These wait for their arguments, but not for all that their result depends on.
        Some(_) if matches!(procedure.functor.name_text(), "gAll" | "gSome" | "sort") => false,
        Some(builtin) => builtin.is_logical,
        None => LOGICAL_IN_PROLOG.contains(&procedure.functor.name_text()),
    }
}

/// The system predicates that the program can call.
fn system_predicates(call: &Call) -> Vec<Functor> {
    let exports = call.module(call.dialect(call.scope()).system).exports().iter();
    exports.copied().filter(|functor| is_builtin(call, program_scope(call), *functor)).collect()
}

/// The caller's scope, or the program's if the caller is the system's own code.
fn program_scope(call: &Call) -> Scope {
    let scope = call.scope();
    if scope == call.system_scope(scope) { scope.in_module(ModuleId::USER) } else { scope }
}

fn own_procedures(call: &Call) -> Vec<ProcedureId> {
    let mut procedures = call.procedures_of(program_scope(call).module);
    procedures.retain(|id| !is_twin(call.procedure(*id).functor));
    procedures
}

fn name_and_arity(functor: Functor) -> [Term; 2] {
    [functor.name().into(), Term::count(functor.arity())]
}

/// Gives each predicate as a functor and an arity, or as its most general goal if there is only one argument
/// left.
fn unify_predicates(call: &mut Call, first: usize, mut functors: Vec<Functor>) -> Outcome {
    if let Some(given) = call.term(first).functor() {
        functors.retain(|functor| functor.name() == given.name());
    }
    if call.arity() == first + 1 {
        let goals: Vec<[Term; 1]> =
            functors.into_iter().map(|functor| [call.most_general(functor)]).collect();
        return call.unify_each(first, &goals);
    }
    let rows: Vec<[Term; 2]> = functors.into_iter().map(name_and_arity).collect();
    call.unify_each(first, &rows)
}

fn properties(call: &mut Call, functor: Functor) -> Vec<&'static str> {
    let Some(id) = call.lookup(program_scope(call), functor) else { return Vec::new() };
    let is_system = call.is_system(id);
    let is_open = is_open(call, id);
    let is_library = call.procedure(id).file.is_some_and(library::is_library_file);
    let is_pure = call.state::<Pure>().0.contains(&functor);
    let scope = call.scope();
    let is_external = super::external::relation(call, scope, functor).is_some();
    let all = [
        ("built_in", is_system),
        ("system", is_system),
        ("compiled", !is_open && !is_external),
        ("database", is_external),
        ("dynamic", is_open),
        ("library", is_library),
        ("pure", is_pure),
    ];
    all.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name).collect()
}

/// For a builtin that takes the module first when it has more than `others` arguments: the first of those
/// others, unless the module is not `user`.
fn after_module(call: &mut Call, others: usize) -> Result<Option<usize>, Stop> {
    let first = call.arity() - others;
    Ok((first == 0 || call.unify(0, Atom::USER)?).then_some(first))
}

fn define_operator(call: &mut Call, (priority, kind): (u16, OperatorKind), name: &str) -> Outcome {
    let scope = call.scope();
    let reader = &call.dialect(scope).reader;
    let is_redefinition = reader.is_predefined(name) && !reader.has_operator(priority, kind, name);
    if is_redefinition && flags::REDEFINITION_WARNING.is_on(call) {
        warn(call, &format!("Warning: standard operator {name} redefined"));
    }
    let defined = call.dialect_mut(scope).reader.define_operator(priority, kind, name);
    defined.map(|()| true).map_err(|refusal| Problem::System(format!("{name} {refusal}")).into())
}

builtins!(
    /// `currentPredicate(?Functor, ?Arity)`, `currentPredicate(?Module, ?Functor, ?Arity)`: The program
    /// defines this predicate. The only module is `user`.
    fn current_predicate(call: &mut Call) -> Outcome {
        let Some(first) = after_module(call, 2)? else { return Ok(false) };
        if let Ok(functor) = super::functor_arguments(call, first) {
            return Ok(call.lookup(program_scope(call), functor).is_some_and(|id| !call.is_system(id)));
        }
        let functors = own_procedures(call).into_iter().map(|id| call.procedure(id).functor).collect();
        unify_predicates(call, first, functors)
    }

    /// `systemPredicate(?Goal)`, `systemPredicate(?Functor, ?Arity)`: The predicate is built in.
    fn system_predicate(call: &mut Call) -> Outcome {
        let given =
            if call.arity() == 1 { call.term(0).functor() } else { super::functor_arguments(call, 0).ok() };
        match given {
            Some(functor) => Ok(is_builtin(call, program_scope(call), functor)),
            None => unify_predicates(call, 0, system_predicates(call)),
        }
    }

    /// `nonlogicalPredicate(?Goal)`, `nonlogicalPredicate(?Functor, ?Arity)`: The predicate is built in, and
    /// what it does depends on when it runs.
    fn nonlogical_predicate(call: &mut Call) -> Outcome {
        let mut functors = system_predicates(call);
        functors.retain(|functor| {
            call.lookup(program_scope(call), *functor).is_some_and(|id| !is_logical(call, id))
        });
        unify_predicates(call, 0, functors)
    }

    /// `libraryPredicate(?Library, ?Goal)`, `libraryPredicate(?Library, ?Functor, ?Arity)`: A library that
    /// comes with the system defines this predicate.
    fn library_predicate(call: &mut Call) -> Outcome {
        let scope = call.scope();
        let all =
            library::predicates(call, scope).into_iter().map(|(name, functor)| (Term::atom(&name), functor));
        if call.arity() == 2 {
            let rows: Vec<[Term; 2]> =
                all.map(|(name, functor)| [name, call.most_general(functor)]).collect();
            return call.unify_each(0, &rows);
        }
        let row =
            |(name, functor): (Term, Functor)| [name, functor.name().into(), Term::count(functor.arity())];
        call.unify_each(0, &all.map(row).collect::<Vec<_>>())
    }

    /// `predicateProperty(?Functor, ?Arity, ?Property)`: The predicate is `built_in`, `system`, `compiled`,
    /// `dynamic`, `library` or `pure`.
    fn predicate_property(call: &mut Call) -> Outcome {
        let functors = match super::functor_arguments(call, 0) {
            Ok(functor) => vec![functor],
            Err(_) => {
                let own = own_procedures(call).into_iter().map(|id| call.procedure(id).functor);
                own.chain(system_predicates(call)).collect()
            }
        };
        let mut rows = Vec::new();
        for functor in functors {
            let [name, arity] = name_and_arity(functor);
            rows.extend(
                properties(call, functor).into_iter().map(|property| [name, arity, Term::atom(property)]),
            );
        }
        call.unify_each(0, &rows)
    }

    /// `pure(+Predicates)`: Declares that each `Functor/Arity` uses only logical constructs.
    fn declare_pure(call: &mut Call) -> Outcome {
        for functor in indicated(call.term(0))? {
            functor.name().keep();
            call.state::<Pure>().0.insert(functor);
        }
        Ok(true)
    }

    /// `pure(?Functor, ?Arity)`: The predicate has been declared pure.
    fn is_pure(call: &mut Call) -> Outcome {
        let mut functors: Vec<Functor> = call.state::<Pure>().0.iter().copied().collect();
        functors.sort_unstable_by(|left, right| left.parts().cmp(&right.parts()));
        unify_predicates(call, 0, functors)
    }

    /// `sourceFile(?Functor, ?Arity, ?File)`: The predicate was loaded from File.
    fn source_of_predicate(call: &mut Call) -> Outcome {
        let row = |id: ProcedureId| {
            let [name, arity] = name_and_arity(call.procedure(id).functor);
            Some([
                name,
                arity,
                call.procedure(id).file.filter(|file| !library::is_library_file(*file))?.into(),
            ])
        };
        let rows: Vec<[Term; 3]> = own_procedures(call).into_iter().filter_map(row).collect();
        call.unify_each(0, &rows)
    }

    /// `currentAtom(?Atom)`, `currentAtom(?Module, ?Atom)`: The atom exists. The only module is `user`.
    fn current_atom(call: &mut Call) -> Outcome {
        let Some(first) = after_module(call, 1)? else { return Ok(false) };
        if !call.term(first).is_variable() {
            return Ok(call.term(first).is_atom());
        }
        let rows: Vec<[Term; 1]> = Atom::all().into_iter().map(|atom| [atom.into()]).collect();
        call.unify_each(first, &rows)
    }

    /// `op(+Precedence:integer, +Type:atom, +Names)`: Makes an atom, or each of a list, an operator. A name may be one
    /// unary and one binary operator, of the same precedence. Precedence 0 removes both.
    fn op(call: &mut Call) -> Outcome {
        let priority = call.operator_priority(0)?;
        let kind = call.typed(1, "operator_type", |term| OperatorKind::from_name(term.as_name()?))?;
        let names = call.term(2).as_list().unwrap_or_else(|| vec![call.term(2)]).into_iter();
        let names = names.map(|name| name.as_atom().ok_or_else(|| Problem::expected("atom", name).at(2)));
        for name in names.collect::<Result<Vec<_>, _>>()? {
            define_operator(call, (priority, kind), name.name())?;
        }
        Ok(true)
    }

    /// `currentOp(?Precedence, ?Type, ?Name)`: Name is an operator of this precedence and type.
    fn current_op(call: &mut Call) -> Outcome {
        let rows: Vec<[Term; 3]> = (call
            .dialect(call.scope())
            .reader
            .operators
            .named(call.term(2).as_name()))
        .map(|(name, operator)| {
            [Term::small(operator.priority.into()), Term::atom(operator.kind.name()), Term::atom(name)]
        })
        .collect();
        call.unify_each(0, &rows)
    }
);
