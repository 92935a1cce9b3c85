//! Calling a builtin, and turning its outcome into the next instruction.

use super::Trigger;
use crate::builtins::Sequel;
use crate::database::Link;
use crate::interpreter::{BuiltinSite, MAX_INLINE_ARITY, Op, fixed};
use crate::{Atom, Builtin, Call, Functor, Machine, Problem, Report, Response, Scope, Stop, Term};

/// How a builtin's call ended, once any error has been presented.
enum Ending {
    Succeeded(Sequel),
    Failed,
    /// It is waiting for its arguments.
    Delayed,
    Stopped(Stop),
}

impl Machine {
    #[inline(always)]
    fn invoke(&mut self, builtin: &Builtin, link: &Link, arguments: &[Term]) -> Ending {
        let (functor, scope) = (link.functor, link.scope);
        let mut call = Call { machine: self, arguments, functor, scope, sequel: Sequel::Return };
        let outcome = (builtin.body)(&mut call);
        let sequel = call.sequel;
        self.builtin_calls = self.builtin_calls.wrapping_add(1);
        if self.builtin_calls.is_multiple_of(1024) && Atom::fresh_bytes() > self.memory.atom_budget {
            self.signals.attend();
        }
        match outcome {
            Ok(true) => Ending::Succeeded(sequel),
            Ok(false) => Ending::Failed,
            Err(stop) => self.settle(stop, builtin, link, arguments),
        }
    }

    #[inline(never)]
    fn settle(&mut self, stop: Stop, builtin: &Builtin, link: &Link, arguments: &[Term]) -> Ending {
        let Stop::Error(error) = &stop else { return Ending::Stopped(stop) };
        let goal = self.compound(link.functor.name(), arguments);
        if let Problem::Instantiation(variables) = &error.problem
            && !variables.is_empty()
            && builtin.is_logical
            && self.profile_of(link.scope).semantics.builtins_delay
        {
            self.suspend(goal, link.scope, variables, Trigger::Binding);
            return Ending::Delayed;
        }
        match self.present(stop, goal, link.scope) {
            Response::Stop(stop) => Ending::Stopped(stop),
            Response::Fail => Ending::Failed,
            Response::Run(goal, scope) => Ending::Succeeded(Sequel::Goal(goal, scope)),
        }
    }

    /// Has the profile present an error that this goal met. Any other stop passes through.
    pub fn present(&mut self, stop: Stop, goal: Term, scope: Scope) -> Response {
        let Stop::Error(error) = stop else { return Response::Stop(stop) };
        let report = Report { problem: error.problem, argument: error.argument, goal, scope };
        (self.profile_of(scope).hooks.present)(self, report)
    }

    /// Presents an error of a goal whose continuation is the current one, and acts on the response.
    #[cold]
    pub(crate) fn raise(&mut self, stop: Stop, goal: Term, scope: Scope) -> *const Op {
        let response = self.present(stop, goal, scope);
        self.respond(response)
    }

    pub(crate) fn goal_in_registers(&mut self, functor: Functor) -> Term {
        let arguments = self.x[..functor.arity()].to_vec();
        self.compound(functor.name(), &arguments)
    }

    /// Calls a builtin as a procedure, with its arguments in the registers.
    pub(crate) fn call_builtin(&mut self, builtin: &Builtin, link: &Link) -> *const Op {
        let arity = link.functor.arity();
        let ending = match self.x.first_chunk::<MAX_INLINE_ARITY>() {
            Some(&few) if arity <= MAX_INLINE_ARITY => self.invoke(builtin, link, &few[..arity]),
            _ => {
                let many = self.x[..arity].to_vec();
                self.invoke(builtin, link, &many)
            }
        };
        match ending {
            Ending::Succeeded(Sequel::Return) | Ending::Delayed => self.success(),
            Ending::Succeeded(Sequel::Goal(goal, scope)) => self.respond(Response::Run(goal, scope)),
            Ending::Succeeded(Sequel::Jump(next)) => next,
            Ending::Failed => self.failure(),
            Ending::Stopped(stop) => self.unwind(stop),
        }
    }

    /// Calls a builtin from the middle of a clause. `otherwise` is where a test goes if it fails.
    #[inline(always)]
    pub(crate) fn call_in_line(
        &mut self,
        call: &BuiltinSite,
        pc: *const Op,
        otherwise: Option<*const Op>,
    ) -> *const Op {
        if !self.woken.is_null() {
            return self.wake_at(&call.site, pc);
        }
        let mut arguments = [Term::NIL; MAX_INLINE_ARITY];
        for (argument, source) in arguments.iter_mut().zip(&call.arguments) {
            *argument = source.read(self);
        }
        let arguments = &arguments[..call.arguments.len()];
        let next = pc.wrapping_add(1);
        match self.invoke(call.builtin, call.link, arguments) {
            Ending::Succeeded(Sequel::Return) if self.woken.is_null() => next,
            Ending::Succeeded(Sequel::Return) => self.wake_at(&call.site, next),
            Ending::Failed => otherwise.unwrap_or_else(|| self.failure()),
            Ending::Delayed if otherwise.is_none() => next,
            ending => self.end_unusually(ending, call, arguments, next),
        }
    }

    #[inline(never)]
    fn end_unusually(
        &mut self,
        ending: Ending,
        call: &BuiltinSite,
        arguments: &[Term],
        next: *const Op,
    ) -> *const Op {
        match ending {
            Ending::Stopped(stop) => self.unwind(stop),
            Ending::Succeeded(Sequel::Goal(goal, scope)) => {
                self.leave_site(&call.site, next);
                self.respond(Response::Run(goal, scope))
            }
            // A test that chooses a branch has no choice point to come back to, so it cannot wait.
            Ending::Delayed => {
                let goal = self.compound(call.link.functor.name(), arguments);
                self.leave_site(&call.site, fixed::fail());
                self.raise(Problem::Instantiation(Vec::new()).into(), goal, call.link.scope)
            }
            _ => unreachable!("{:?} takes control, but is not declared as Form::Control", call.link.functor),
        }
    }
}
