//! What each term of a file does: declarations, goals and clauses.

use std::collections::BTreeSet;

use trilogue_engine::database::End;
use trilogue_engine::load::{self, Item};
use trilogue_engine::{
    Atom, Form, Functor, Machine, Outcome, Problem, ProcedureId, Record, Scope, Stop, Term,
};
use trilogue_syntax::Position;

use super::compile::{compile_constructs, compile_declarations};
use super::{Loading, Manner};
use crate::database::{
    hook, interpreted_body, is_builtin, is_default, is_open, refuse_builtin, split_clause,
};
use crate::errors::{error_message, indicator, load_error, syntax_message, uncaught_message, warn};
use crate::flags;
use crate::logic::scoping::scoped;
use crate::logic::{has_constructs, is_connective, subgoals};
use crate::{library, when};

pub struct Loader {
    file: Atom,
    manner: Manner,
    /// The procedure of the last clause.
    current: Option<(Functor, ProcedureId)>,
    /// The procedures that have logical constructs. Compiling those waits for the end of the file, which may
    /// have its own `max/3`, say.
    with_constructs: BTreeSet<ProcedureId>,
    with_declarations: BTreeSet<ProcedureId>,
    /// The goals that wait until a compiled file's clauses are all there.
    postponed: Vec<(Record, Position)>,
}

/// Whether a goal changes how the rest of the file is read or defined.
fn is_declaration(goal: Term) -> bool {
    matches!(goal.parts(), Some(("op" | "prologFlag", 3) | ("dynamic" | "pure" | "lib" | "ensureLoaded", 1)))
}

/// Whether a goal is sure to call no predicate of the program.
fn is_self_contained(machine: &Machine, scope: Scope, goal: Term) -> bool {
    let Some(id) = goal.functor().and_then(|functor| machine.lookup(scope, functor)) else { return false };
    let procedure = machine.procedure(id);
    machine.is_system(id)
        && procedure.meta_arguments.is_empty()
        && !matches!(procedure.form(), Some(Form::Call | Form::Control))
        && procedure.functor.parts() != ("initializing", 0)
}

impl load::Loader for Loader {
    fn take(&mut self, machine: &mut Machine, scope: Scope, item: Item) -> Result<(), Stop> {
        let result = match item {
            Item::Term(read) => self.term(machine, scope, read.term),
            Item::SyntaxError(error) => {
                load_error(machine, &syntax_message(&error));
                Ok(())
            }
            Item::UnmatchedMark(_) => Err(Problem::System("this has no useIf before it".to_owned()).into()),
            Item::UnclosedSection => {
                load_error(machine, "Error -- a useIf has no useEnd.");
                Ok(())
            }
            Item::End(_) => self.finish(machine, scope),
            // A mark has been obeyed, and the other items come only from a preprocessor.
            _ => Ok(()),
        };
        report(machine, scope, result)
    }

    fn holds(&mut self, machine: &mut Machine, scope: Scope, condition: Term) -> Outcome {
        machine.solve(condition, scope).or_else(|stop| report(machine, scope, Err(stop)).map(|()| false))
    }
}

impl Loader {
    pub fn new(file: Atom, manner: Manner) -> Loader {
        Loader {
            file,
            manner,
            current: None,
            with_constructs: BTreeSet::new(),
            with_declarations: BTreeSet::new(),
            postponed: Vec::new(),
        }
    }

    fn term(&mut self, machine: &mut Machine, scope: Scope, term: Term) -> Result<(), Stop> {
        self.sentences(machine, scope, term)?.into_iter().try_for_each(|term| self.obey(machine, scope, term))
    }

    /// The clauses and goals that a term of the source stands for.
    pub fn sentences(&mut self, machine: &mut Machine, scope: Scope, term: Term) -> Result<Vec<Term>, Stop> {
        let expanded = self.expanded(machine, scope, term)?;
        Ok(expanded.as_list().filter(|_| expanded != term).unwrap_or_else(|| vec![expanded]))
    }

    pub fn obey(&mut self, machine: &mut Machine, scope: Scope, sentence: Term) -> Result<(), Stop> {
        match goal_of(sentence) {
            Some(goal) => self.goal(machine, scope, goal),
            None => self.clause(machine, scope, sentence),
        }
    }

    /// The term after `termExpansion/2` or the translation of grammar rules.
    fn expanded(&mut self, machine: &mut Machine, scope: Scope, term: Term) -> Result<Term, Stop> {
        let has_hook =
            !library::is_library_file(self.file) && hook(machine, scope, "termExpansion", 2).is_some();
        let translator = match term.functor() {
            _ if has_hook => "expandTerm",
            Some(Functor::GRAMMAR_RULE) => "$grammar_rule",
            _ => return Ok(term),
        };
        let expanded = machine.variable();
        let goal = machine.structure(translator, &[term, expanded]);
        if !machine.solve(goal, machine.system_scope(scope))? {
            return Err(Problem::System("this grammar rule is not well formed".to_owned()).into());
        }
        Ok(expanded.dereference())
    }

    fn goal(&mut self, machine: &mut Machine, scope: Scope, goal: Term) -> Result<(), Stop> {
        self.current = None;
        match goal.parts() {
            Some(("when", 2)) => {
                let head = goal.argument(0);
                let functor = head.functor().ok_or_else(|| Problem::expected("callable", head))?;
                let id = self.procedure(machine, scope, functor)?;
                self.with_declarations.insert(id);
                return Ok(when::declare(machine, id, head, goal.argument(1))?);
            }
            Some(("type" | "pred", 1))
                if goal.functor().is_some_and(|name| is_builtin(machine, scope, name)) =>
            {
                return Ok(());
            }
            _ if self.manner == Manner::Consulted => return machine.solve(goal, scope).map(drop),
            _ => {}
        }
        let goal = scoped(machine, scope, Term::NIL, goal);
        let mut calls = subgoals(goal).filter(|part| !is_connective(*part));
        let is_due = if self.postponed.is_empty() {
            calls.all(|call| is_declaration(call) || is_self_contained(machine, scope, call))
        } else {
            calls.all(is_declaration)
        };
        if is_due {
            return machine.solve(goal, scope).map(drop);
        }
        let position = machine.loads().last().map_or(Position::START, |load| load.position);
        self.postponed.push((machine.record(goal), position));
        Ok(())
    }

    /// The procedure that the file's clauses of this name go to. The first time, they supersede any others.
    fn procedure(
        &mut self,
        machine: &mut Machine,
        scope: Scope,
        functor: Functor,
    ) -> Result<ProcedureId, Stop> {
        if let Some((_, id)) = self.current.filter(|(current, _)| *current == functor) {
            return Ok(id);
        }
        let is_connective = matches!(functor, Functor::COMMA | Functor::SEMICOLON | Functor::ARROW);
        if self.manner == Manner::Consulted || is_connective {
            refuse_builtin(machine, scope, functor)?;
        }
        let begun = machine.state::<Loading>().begun.last_mut();
        if begun.is_some_and(|begun| begun.insert(functor)) {
            self.supersede(machine, scope, functor);
        }
        let id = machine.define(scope, functor);
        let file = self.file;
        if machine.procedure(id).file != Some(file) {
            let is_interpreted = self.manner == Manner::Consulted;
            machine.change_procedure(id, |new| {
                new.file = Some(file);
                new.is_interpreted = is_interpreted;
            });
        }
        self.current = Some((functor, id));
        Ok(id)
    }

    fn supersede(&self, machine: &mut Machine, scope: Scope, functor: Functor) {
        let old = machine.local_procedure(scope.module, functor);
        let is_news = match old {
            Some(id) => machine
                .procedure(id)
                .file
                .is_some_and(|file| file != self.file && !library::is_library_file(file)),
            None => is_builtin(machine, scope, functor) && !is_default(functor),
        };
        // Each object has its own copy of the hook that it was compiled with.
        if is_news && functor.parts() != ("termExpansion", 2) && flags::REDEFINITION_WARNING.is_on(machine) {
            warn(machine, &format!("Warning: {} redefined", indicator(functor)));
        }
        if let Some(id) = old {
            let was_declared = machine.procedure(id).is_dynamic && machine.procedure(id).clause_count() == 0;
            machine.abolish(id);
            machine.change_procedure(id, |procedure| procedure.is_dynamic = was_declared);
        }
    }

    fn clause(&mut self, machine: &mut Machine, scope: Scope, clause: Term) -> Result<(), Stop> {
        let (functor, head, body) = split_clause(clause)?;
        if let Some(number) = body.operands(Atom::COMMA).into_iter().find(|goal| goal.is_number()) {
            return Err(Problem::Type("goal", number).into());
        }
        let id = self.procedure(machine, scope, functor)?;
        if has_constructs(body) {
            self.with_constructs.insert(id);
        }
        let body = if is_open(machine, id) {
            interpreted_body(machine, body, scope)?
        } else {
            machine.to_body(body, scope)?
        };
        let origin = machine.loads().last().map(|load| load.origin());
        machine.add_clause(id, (head, body), scope, End::Back, origin).map(drop)
    }

    /// Does what had to wait for the end of the file.
    pub fn finish(&mut self, machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
        self.with_constructs.iter().try_for_each(|id| compile_constructs(machine, *id))?;
        self.with_declarations.iter().try_for_each(|id| compile_declarations(machine, *id))?;
        for (goal, position) in std::mem::take(&mut self.postponed) {
            if let Some(load) = machine.current_load() {
                load.position = position;
            }
            let result = machine.undoing(|machine| {
                let goal = machine.recall(&goal);
                machine.solve(goal, scope).map(drop)
            });
            report(machine, scope, result)?;
        }
        Ok(())
    }
}

pub fn goal_of(term: Term) -> Option<Term> {
    term.unpack(Atom::QUERY).or_else(|| term.unpack(Atom::NECK)).map(|[goal]| goal)
}

/// Reports what went wrong with one term, after which loading goes on.
pub fn report(machine: &mut Machine, scope: Scope, result: Result<(), Stop>) -> Result<(), Stop> {
    match result {
        Err(Stop::Error(error)) if !matches!(error.problem, Problem::Resource(_)) => {
            let message = error_message(machine, &error.problem, Term::TRUE, scope);
            load_error(machine, &message);
            Ok(())
        }
        Err(Stop::Throw(ball)) => {
            let message = uncaught_message(machine, scope, ball);
            load_error(machine, &message);
            Ok(())
        }
        other => other,
    }
}
