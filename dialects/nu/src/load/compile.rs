//! What is done to a file's procedures once all their clauses are there, so that they run at the engine's
//! speed.
//!
//! A procedure may get a twin, which has its clauses in a faster form, and a name that programs do not see.

use trilogue_engine::database::End;
use trilogue_engine::machine::{Gate, MAX_PROCEDURE_ARITY};
use trilogue_engine::{Atom, Functor, Machine, ProcedureId, Scope, Stop, Term};

use crate::database::is_open;
use crate::logic::if_then_else;
use crate::logic::lowering::lowered;
use crate::logic::scoping::scoped;
use crate::{debugger, when};

/// What the name of a twin begins with.
const TWIN: &str = "$twin of ";

/// Declarations that test more arguments than this are left to the gate.
const MOST_TESTED: usize = 5;

pub fn is_twin(functor: Functor) -> bool {
    functor.name_text().starts_with(TWIN)
}

/// The name of a procedure's twin, and the twin, with no clauses and so many more arguments.
fn empty_twin(machine: &mut Machine, id: ProcedureId, extra: usize) -> (Atom, ProcedureId) {
    let (name, arity) = machine.procedure(id).functor.parts();
    let scope = machine.procedure(id).scope;
    let name = Atom::new(&format!("{TWIN}{name}/{arity}"));
    let functor = Functor::new(name, arity + extra);
    if let Some(old) = machine.local_procedure(scope.module, functor) {
        machine.abolish(old);
    }
    (name, machine.define(scope, functor))
}

/// Adds to `target` what `convert` makes of each clause of `source`. Those are erased, unless they are to be
/// kept.
fn convert_clauses(
    machine: &mut Machine,
    (source, target): (ProcedureId, ProcedureId),
    are_kept: bool,
    convert: impl Fn(&mut Machine, Scope, Term, Term) -> (Term, Term),
) -> Result<(), Stop> {
    for clause in machine.clauses(source) {
        machine.undoing(|machine| {
            let (head, body) = machine.clause_terms(clause);
            let scope = clause.scope();
            let origin = clause.origin();
            let converted = convert(machine, scope, head, body);
            if !are_kept {
                machine.erase(clause);
            }
            machine.add_clause(target, converted, scope, End::Back, origin).map(drop)
        })?;
    }
    Ok(())
}

/// Puts the logical constructs of a procedure in line. One that was consulted keeps its clauses as they were
/// written, and until they change or are traced, its twin is called in its place.
pub(super) fn compile_constructs(machine: &mut Machine, id: ProcedureId) -> Result<(), Stop> {
    if !is_open(machine, id) {
        return convert_clauses(machine, (id, id), false, |machine, scope, head, body| {
            let body = scoped(machine, scope, head, body);
            (head, lowered(machine, scope, body))
        });
    }
    let is_dynamic = machine.procedure(id).is_dynamic;
    let arity = machine.procedure(id).functor.arity();
    if is_dynamic || arity == MAX_PROCEDURE_ARITY || debugger::is_awake(machine) {
        return Ok(());
    }
    let (name, twin) = empty_twin(machine, id, 1);
    machine.change_procedure(id, |procedure| procedure.closure = Some(name));
    convert_clauses(machine, (id, twin), true, |machine, scope, head, body| {
        let arguments: Vec<Term> = [machine.variable()].into_iter().chain(head.arguments()).collect();
        (machine.compound(name, &arguments), lowered(machine, scope, body))
    })
}

/// Has every consulted procedure run its clauses as they were written.
pub fn interpret_as_written(machine: &mut Machine, scope: Scope) {
    for id in machine.procedures_of(scope.module) {
        if machine.procedure(id).closure.is_some() && machine.procedure(id).scope.dialect == scope.dialect {
            machine.change_procedure(id, |procedure| procedure.closure = None);
        }
    }
}

/// If a compiled procedure's `when` declarations only ask which arguments are bound, moves its clauses to its
/// twin, and gives it one clause that makes those tests.
pub(super) fn compile_declarations(machine: &mut Machine, id: ProcedureId) -> Result<(), Stop> {
    let is_simple = when::tested_arguments(machine, id).is_some_and(|count| count <= MOST_TESTED);
    let Some(gate) = machine.procedure(id).gate.clone().filter(|_| is_simple && !is_open(machine, id)) else {
        return Ok(());
    };
    let (name, twin) = empty_twin(machine, id, 0);
    let renamed =
        |machine: &mut Machine, head: Term| machine.compound(name, &Vec::from_iter(head.arguments()));
    convert_clauses(machine, (id, twin), false, |machine, _, head, body| (renamed(machine, head), body))?;
    machine.change_procedure(id, |procedure| procedure.gate = None);

    let functor = machine.procedure(id).functor;
    let scope = machine.procedure(id).scope;
    let head = machine.most_general(functor);
    let tests = Tests { gate: &*gate, head, ready: renamed(machine, head) };
    let body = tests.given(machine, &Vec::from_iter(head.arguments()), &[]);
    machine.add_clause(id, (head, body), scope, End::Back, None).map(drop)
}

/// A gate as a tree of `nonvar/1` tests.
struct Tests<'a> {
    gate: &'a dyn Gate,
    head: Term,
    ready: Term,
}

impl Tests<'_> {
    /// The rest of the tree, where `arguments` has a constant for each that is known to be bound.
    fn given(&self, machine: &mut Machine, arguments: &[Term], unbound: &[Term]) -> Term {
        let mut blockers = Vec::new();
        self.gate.blockers(arguments, &mut blockers);
        match blockers.iter().find(|blocker| !unbound.contains(blocker)) {
            Some(&unknown) => {
                let bound =
                    arguments.iter().map(|argument| if *argument == unknown { Term::NIL } else { *argument });
                let then = self.given(machine, &Vec::from_iter(bound), unbound);
                let otherwise = self.given(machine, arguments, &[unbound, &[unknown]].concat());
                let test = machine.structure("nonvar", &[unknown]);
                if_then_else(machine, test, then, otherwise)
            }
            None if blockers.is_empty() => self.ready,
            None => {
                let blockers = machine.list_of(&blockers);
                machine.structure("$suspend", &[blockers, self.head])
            }
        }
    }
}
