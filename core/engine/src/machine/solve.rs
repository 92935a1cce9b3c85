//! Running a goal from Rust.

use std::ptr;

use super::REGISTERS;
use crate::interpreter::{self, fixed};
use crate::{Machine, Outcome, Problem, Scope, Stop, Term};

/// How deeply `solve` may nest. Each level takes some of the Rust stack.
const MAX_DEPTH: usize = 400;

impl Machine {
    /// Runs a goal once, as `once/1` would. The bindings of its solution stay.
    ///
    /// The terms that the caller holds stay valid, because only what the goal made is collected. An error
    /// has been presented by the time it comes back: the result is never [`Stop::Error`], unless calls of
    /// this kind are nested too deeply.
    pub fn solve(&mut self, goal: Term, scope: Scope) -> Outcome {
        self.solve_each(goal, scope, |_, _| Ok(false))
    }

    /// Runs a goal and calls `solved` at each solution, for as long as that returns true. Its second
    /// argument says whether choice points are left. The result is whether it accepted a solution by
    /// returning false.
    pub fn solve_each(
        &mut self,
        goal: Term,
        scope: Scope,
        mut solved: impl FnMut(&mut Machine, bool) -> Outcome,
    ) -> Outcome {
        if self.saved_registers.len() > MAX_DEPTH * REGISTERS {
            return Err(Problem::Resource("nested_calls").into());
        }
        let Machine { e, cp, b0, pc, woken, barrier, .. } = *self;
        self.saved_registers.extend_from_slice(&self.x);
        // The caller's code addresses go on the stack, which keeps their code from being reclaimed.
        self.push_choice(fixed::unsolved(), &[Term(pc as u64)]);
        (self.barrier, self.cp, self.woken) = (self.b, fixed::solved(), ptr::null_mut());

        self.listen_to_allocator();
        self.push_goal(goal, scope);
        let mut next = self.cp;
        let mut outcome = loop {
            if !interpreter::run(self, next) {
                break self.stop.take().map_or(Ok(false), Err);
            }
            match solved(self, self.b != self.barrier) {
                Ok(true) => next = self.failure(),
                verdict => break verdict.map(|_| true),
            }
        };
        self.e = e;
        if let Err(stop) = self.cut_to(self.barrier) {
            outcome = outcome.and(Err(stop));
        }

        self.pop_choice();
        let saved = self.saved_registers.len() - REGISTERS;
        self.x.copy_from_slice(&self.saved_registers[saved..]);
        self.saved_registers.truncate(saved);
        (self.cp, self.b0, self.pc, self.woken, self.barrier) = (cp, b0, pc, woken, barrier);
        if !woken.is_null() {
            self.signals.attend();
        }
        outcome
    }

    /// Runs `work`, then undoes its bindings and frees the terms that it made. After an error they stay,
    /// since the error may hold them.
    pub fn undoing<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T, Stop>) -> Result<T, Stop> {
        let woken = self.woken;
        self.push_choice(fixed::discard(), &[]);
        let result = work(self);
        if result.is_ok() {
            self.restore();
            self.woken = woken;
        }
        self.pop_choice();
        result
    }
}
