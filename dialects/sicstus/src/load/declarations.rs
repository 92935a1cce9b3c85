//! Declarations about predicates. They are builtins that may only be called while a file is being read.

use std::rc::Rc;

use trilogue_engine::database::Procedure;
use trilogue_engine::{
    Atom, Call, Machine, Outcome, Problem, ProcedureId, Scope, Shape, Stop, Term, builtins,
};

use super::definitions::{self, Mention};
use super::{current_session, session};
use crate::coroutines::Blocks;
use crate::database::{Head, indicators, properties};
use crate::errors;

/// Raises the context error unless a file is being read.
pub(super) fn check_context(call: &mut Call) -> Result<(), Stop> {
    if current_session(call).is_some_and(|session| !session.has_ended) {
        return Ok(());
    }
    let goal = call.goal();
    Err(errors::raise(call, "context_error", &[goal, Term::atom("query"), Term::atom("declaration")]))
}

/// Applies a declaration to each predicate that the argument has an indicator for.
fn for_indicators(
    call: &mut Call,
    how: Mention,
    mut apply: impl FnMut(&mut Machine, Scope, ProcedureId) -> Result<(), Stop>,
) -> Outcome {
    check_context(call)?;
    let term = call.term(0);
    let scope = call.scope();
    for (scope, functor) in indicators::forest(call, term, scope).map_err(|problem| problem.at(0))? {
        if let Some(id) = definitions::mention(call, scope, functor, how)? {
            apply(call, scope, id)?;
        }
    }
    Ok(true)
}

/// Applies a declaration to each predicate that the argument has a head with modes for. That head, in a
/// term named like the declaration, becomes a property of the predicate.
fn for_heads(call: &mut Call, apply: fn(&mut Machine, ProcedureId, Term)) -> Outcome {
    check_context(call)?;
    let term = call.term(0);
    let scope = call.scope();
    let name = call.functor().name();
    for (leaf, scope) in indicators::leaves(call, term, scope).map_err(|problem| problem.at(0))? {
        let head = Head::of(call, leaf, scope).map_err(|problem| problem.at(0))?;
        if let Some(id) = definitions::mention(call, head.scope, head.functor, Mention::OtherDeclaration)? {
            let property = call.compound(name, &[head.term]);
            properties::add(call, id, property);
            apply(call, id, head.term);
        }
    }
    Ok(true)
}

fn positions(head: Term, is_marked: fn(Term) -> bool) -> Vec<usize> {
    (0..head.arity()).filter(|index| is_marked(head.argument(*index))).collect()
}

/// Makes calls of the procedure wait as its `block` properties say.
pub fn obey_blocks(machine: &mut Machine, id: ProcedureId) {
    let heads = properties::declared(machine, id)
        .into_iter()
        .filter_map(|property| property.unpack(Atom::new("block")));
    let marked = heads.map(|[head]| positions(head, |mode| mode == Atom::MINUS.into()));
    let blocks = Blocks(marked.filter(|marked| !marked.is_empty()).collect());
    machine.change_procedure(id, |procedure| procedure.gate = Some(Rc::new(blocks)));
}

fn define_with(machine: &mut Machine, scope: Scope, id: ProcedureId, change: fn(&mut Procedure)) {
    definitions::define(machine, scope, id);
    machine.change_procedure(id, change);
}

builtins!(
    /// `dynamic(:Indicators)`: Declares that the predicates' clauses may be read and changed.
    fn dynamic(call: &mut Call) -> Outcome {
        for_indicators(call, Mention::OtherDeclaration, |machine, scope, id| {
            let procedure = machine.procedure(id);
            if !procedure.is_dynamic && procedure.clause_count() > 0 {
                let indicator = errors::qualified_indicator(machine, scope.module, procedure.functor);
                return Err(Problem::Permission("declare_dynamic", "static", indicator).into());
            }
            define_with(machine, scope, id, |procedure| procedure.is_dynamic = true);
            Ok(())
        })
    }

    /// `multifile(:Indicators)`: Declares that the predicates' clauses may come from several files.
    fn multifile(call: &mut Call) -> Outcome {
        for_indicators(call, Mention::Multifile, |machine, scope, id| {
            define_with(machine, scope, id, |procedure| procedure.is_multifile = true);
            Ok(())
        })
    }

    /// `discontiguous(:Indicators)`: Declares that the predicates' clauses need not stand together.
    fn discontiguous(call: &mut Call) -> Outcome {
        for_indicators(call, Mention::OtherDeclaration, |machine, _, id| {
            machine.change_procedure(id, |procedure| procedure.is_discontiguous = true);
            Ok(())
        })
    }

    /// `volatile(:Indicators)`: Declares that the predicates' clauses are not for saving.
    fn volatile(call: &mut Call) -> Outcome {
        for_indicators(call, Mention::OtherDeclaration, |machine, _, id| {
            properties::add(machine, id, Term::atom("volatile"));
            Ok(())
        })
    }

    /// `block(:Heads)`: Declares that a call waits while all the arguments marked `-` in a head are unbound.
    fn block(call: &mut Call) -> Outcome {
        call.ground(0)?;
        for_heads(call, |machine, id, _| obey_blocks(machine, id))
    }

    /// `meta_predicate(:Heads)`: Declares that the arguments marked `:` or with an integer get the caller's
    /// module as a prefix.
    fn meta_predicate(call: &mut Call) -> Outcome {
        call.ground(0)?;
        for_heads(call, |machine, id, head| {
            let is_meta = |mode: Term| {
                matches!(mode.shape(), Shape::Integer(_) | Shape::Atom(Atom::COLON | Atom::CARET))
            };
            machine.change_procedure(id, |procedure| procedure.meta_arguments = positions(head, is_meta));
        })
    }

    /// `mode(:Heads)`, `public(:Indicators)`: Declarations that only document the program.
    fn documentation(call: &mut Call) -> Outcome {
        check_context(call).map(|()| true)
    }

    /// `initialization(0Goal)`: Runs Goal once the file being loaded has been read to its end.
    fn initialization(call: &mut Call) -> Outcome {
        if current_session(call).is_none() {
            check_context(call)?;
        }
        let goal = call.callable(0)?;
        let scope = call.scope();
        let goal = call.qualified(goal, scope);
        let source = session(call).source;
        super::journal::note_initialization(call, source, goal);
        let goal = call.record(goal);
        session(call).initializations.push_back(goal);
        Ok(true)
    }

    /// `include(+Files)`: Loads the text of the files as if it stood here.
    fn include(call: &mut Call) -> Outcome {
        check_context(call)?;
        let goal = call.goal();
        let files = call.variable();
        let scope = call.scope();
        let arguments = [call.term(0), goal, files];
        if !crate::hooks::call_prelude(call, scope, "included_files", &arguments)? {
            return Ok(false);
        }
        for file in files.elements().filter_map(Term::as_atom) {
            super::include(call, file, scope)?;
        }
        Ok(true)
    }
);
