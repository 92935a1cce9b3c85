//! Generating the code for builtins.
//!
//! Arithmetic and a few others get instructions for the usual cases. Each has a slow path out of line that
//! calls the builtin with the whole goal, so errors and delaying are the builtin's alone.

use super::generate::Generator;
use super::instruction::{Instruction, Label, Slot, Source};
use super::lower::{BuiltinCall, Pattern};
use crate::Form;
use crate::arithmetic::Evaluable;

/// Makes `X is Y` check that Y is a number.
static IDENTITY: Evaluable = Evaluable::new("+", 1, |operands| Ok(operands[0].clone()));

/// The slow path of one goal, while its fast path is generated.
struct SlowPath {
    entry: Label,
    code: Vec<Instruction>,
    /// For each result that is a new variable, its argument position and where the builtin leaves it.
    results: Vec<(usize, Slot)>,
}

impl Generator<'_> {
    /// `otherwise` is where the builtin goes if it is a test that chooses an arm, and fails.
    pub(super) fn builtin(&mut self, call: &BuiltinCall, otherwise: Option<Label>) {
        let numbers = self.machine.profile_of(call.link.scope).semantics.number_order;
        let on_failure = otherwise.unwrap_or(Label::FAILURE);
        match (call.builtin.form, &call.arguments[..]) {
            (Some(Form::Unify), [left, right]) => self.unify(left, right),
            (Some(Form::Kind(kinds)), [term]) => {
                let source = self.slot(term);
                let live = self.registers.live();
                self.emit(Instruction::Kind { source, kinds, otherwise: on_failure, live });
                self.release(&[source]);
            }
            (Some(form @ (Form::Identical | Form::NotIdentical)), [left, right]) => {
                let left = self.slot(left);
                let right = self.source(right);
                let live = self.registers.live();
                let expected = form == Form::Identical;
                self.emit(Instruction::Identical { left, right, expected, otherwise: on_failure, live });
                self.release(&[left]);
                self.registers.release(right);
            }
            (Some(Form::Order(orders)), [left, right]) => {
                let left = self.slot(left);
                let right = self.slot(right);
                let live = self.registers.live();
                self.emit(Instruction::Order { left, right, orders, numbers, otherwise: on_failure, live });
                self.release(&[left, right]);
            }
            (Some(Form::Compare(orders)), [left, right])
                if self.is_expression(left, call) && self.is_expression(right, call) =>
            {
                let slow = self.slow_path(call, &[], otherwise);
                let [left, right] = [left, right].map(|side| self.expression(side, call, slow.entry));
                self.emit(Instruction::Compare {
                    left,
                    right,
                    orders,
                    otherwise: on_failure,
                    slow: slow.entry,
                });
                for side in [left, right] {
                    self.registers.release(side);
                }
                self.rejoin(slow, call, &[]);
            }
            (Some(Form::Is), [_, expression]) if self.is_expression(expression, call) => {
                let slow = self.slow_path(call, &[0], None);
                let (evaluable, operands) = self.operands(expression, call, slow.entry);
                let target = self.result(&slow, call, 0);
                self.calculate(evaluable, target, operands, call, slow.entry);
                self.rejoin(slow, call, &[(0, target)]);
            }
            (Some(Form::ThreeWay), [order, left, right]) if self.is_new(order) => {
                let slow = self.slow_path(call, &[0], None);
                let [left, right] = self.inputs([left, right]);
                let target = self.result(&slow, call, 0);
                self.emit(Instruction::ThreeWay { target, left, right, numbers, slow: slow.entry });
                self.rejoin(slow, call, &[(0, target)]);
            }
            (Some(Form::Argument), [position, term, _]) if let Some(position) = self.ready(position) => {
                let slow = self.slow_path(call, &[2], None);
                let [term] = self.inputs([term]);
                let target = self.result(&slow, call, 2);
                self.emit(Instruction::Argument { target, position, term, slow: slow.entry });
                self.rejoin(slow, call, &[(2, target)]);
            }
            (Some(Form::Functor), [term, _, _]) if !self.is_new(term) => {
                let slow = self.slow_path(call, &[1, 2], None);
                let [term] = self.inputs([term]);
                let [name, arity] = [1, 2].map(|index| self.result(&slow, call, index));
                self.emit(Instruction::Functor { name, arity, term, slow: slow.entry });
                self.rejoin(slow, call, &[(1, name), (2, arity)]);
            }
            _ => {
                let arguments = call.arguments.iter().map(|argument| self.source(argument)).collect();
                self.call_builtin(call, arguments, otherwise);
            }
        }
    }

    fn call_builtin(&mut self, call: &BuiltinCall, arguments: Vec<Source>, otherwise: Option<Label>) {
        let builtin = call.builtin;
        let link = call.link;
        let live = self.registers.live();
        for argument in arguments.iter() {
            self.registers.release(*argument);
        }
        self.emit(Instruction::Builtin { builtin, link, arguments, otherwise, live });
    }

    fn release(&mut self, slots: &[Slot]) {
        for slot in slots.iter() {
            self.registers.release(Source::Slot(*slot));
        }
    }

    /// The slots of terms that the next instruction reads before it writes anything.
    fn inputs<const N: usize>(&mut self, patterns: [&Pattern; N]) -> [Slot; N] {
        let slots = patterns.map(|pattern| self.slot(pattern));
        self.release(&slots);
        slots
    }

    fn is_new(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Variable(variable) if !self.registers.is_set(*variable))
    }

    /// Generates the call of the builtin. Afterwards every variable of the goal is set, except the results
    /// that are new variables and occur only there.
    fn slow_path(&mut self, call: &BuiltinCall, results: &[usize], otherwise: Option<Label>) -> SlowPath {
        for (index, argument) in call.arguments.iter().enumerate() {
            if !(results.contains(&index) && matches!(argument, Pattern::Variable(_))) {
                argument.visit_variables(&mut |variable| self.set_if_new(&Pattern::Variable(variable)));
            }
        }
        if let [first, second] = results
            && let (Pattern::Variable(left), Pattern::Variable(right)) =
                (&call.arguments[*first], &call.arguments[*second])
            && left == right
        {
            self.set_if_new(&call.arguments[*first]);
        }

        let entry = self.new_label();
        let before = self.registers.snapshot();
        let fast = std::mem::replace(&mut self.code, vec![Instruction::Label(entry)]);
        let mut results = Vec::new();
        let mut arguments = Vec::new();
        for (index, argument) in call.arguments.iter().enumerate() {
            arguments.push(if self.is_new(argument) {
                let slot = Slot::X(self.registers.take());
                self.emit(Instruction::Fresh(slot, slot));
                results.push((index, slot));
                Source::Slot(slot)
            } else {
                self.source(argument)
            });
        }
        self.call_builtin(call, arguments, otherwise);
        self.registers.restore(&before);
        SlowPath { entry, code: std::mem::replace(&mut self.code, fast), results }
    }

    fn set_if_new(&mut self, pattern: &Pattern) {
        if self.is_new(pattern) {
            self.source(pattern);
        }
    }

    /// Where the fast path leaves the result at this argument position.
    fn result(&mut self, slow: &SlowPath, call: &BuiltinCall, index: usize) -> Slot {
        match call.arguments[index] {
            // With two results, or one still to be matched, the goal's operands must stay where they are.
            Pattern::Variable(variable) if self.is_new(&call.arguments[index]) => {
                let is_only = slow.results.len() == 1 && call.builtin.form != Some(Form::Functor);
                if is_only { self.registers.place_result(variable) } else { self.registers.place(variable) }
            }
            _ => Slot::X(self.registers.take()),
        }
    }

    /// Ends the fast path, whose results are in these slots, and brings the slow one back to it.
    fn rejoin(&mut self, mut slow: SlowPath, call: &BuiltinCall, results: &[(usize, Slot)]) {
        let mut copies = Vec::new();
        for &(index, target) in results {
            match slow.results.iter().find(|(position, _)| *position == index) {
                Some(&(_, source)) => copies.push((target, source)),
                None => self.match_pattern(target, &call.arguments[index]),
            }
        }
        // The first of two copies may overwrite the source of the second.
        if let [(first, _), (_, second)] = &mut copies[..]
            && first == second
        {
            let spare = Slot::X(super::instruction::SCRATCH);
            slow.code.push(Instruction::Copy { target: spare, source: std::mem::replace(second, spare) });
        }
        let join = self.new_label();
        self.emit(Instruction::Label(join));
        self.cold.append(&mut slow.code);
        self.cold.extend(copies.into_iter().map(|(target, source)| Instruction::Copy { target, source }));
        self.cold.push(Instruction::Jump(join));
    }

    fn evaluable(&self, pattern: &Pattern, call: &BuiltinCall) -> Option<&'static Evaluable> {
        let functor = match pattern {
            Pattern::Compound(functor, _) => *functor,
            Pattern::Constant(constant) => constant.functor()?,
            _ => return None,
        };
        self.machine.evaluable(functor, call.link.scope).filter(|evaluable| evaluable.arity <= 2)
    }

    /// Whether the pattern is made only of variables, numbers and functions.
    fn is_expression(&self, pattern: &Pattern, call: &BuiltinCall) -> bool {
        match pattern {
            Pattern::Variable(_) | Pattern::Float(_) => true,
            Pattern::Constant(constant) => constant.is_number() || self.evaluable(pattern, call).is_some(),
            Pattern::Compound(_, operands) => {
                self.evaluable(pattern, call).is_some()
                    && operands.iter().all(|operand| self.is_expression(operand, call))
            }
            Pattern::Stored(..) => false,
        }
    }

    /// Evaluates an expression. A variable is left for the instruction that reads it to check.
    fn expression(&mut self, pattern: &Pattern, call: &BuiltinCall, slow: Label) -> Source {
        if self.evaluable(pattern, call).is_none() {
            return self.source(pattern);
        }
        let (evaluable, operands) = self.operands(pattern, call, slow);
        let target = Slot::X(self.registers.take());
        self.calculate(evaluable, target, operands, call, slow);
        Source::Slot(target)
    }

    /// Evaluates an expression short of its last function, and gives that with its operands, released.
    fn operands(
        &mut self,
        pattern: &Pattern,
        call: &BuiltinCall,
        slow: Label,
    ) -> (&'static Evaluable, Vec<Source>) {
        let (evaluable, parts) = match (self.evaluable(pattern, call), pattern) {
            (Some(evaluable), Pattern::Compound(_, parts)) => (evaluable, &parts[..]),
            (Some(evaluable), _) => (evaluable, &[][..]),
            (None, _) => (&IDENTITY, std::slice::from_ref(pattern)),
        };
        let operands: Vec<Source> = parts.iter().map(|part| self.expression(part, call, slow)).collect();
        for operand in operands.iter() {
            self.registers.release(*operand);
        }
        (evaluable, operands)
    }

    fn calculate(
        &mut self,
        evaluable: &'static Evaluable,
        target: Slot,
        operands: Vec<Source>,
        call: &BuiltinCall,
        slow: Label,
    ) {
        let scope = call.link.scope;
        let narrows = self.machine.options.legacy_integers
            && self.machine.profile_of(scope).arithmetic.legacy_integer.is_some();
        self.emit(Instruction::Calculate { evaluable, primitive: !narrows, scope, target, operands, slow });
    }
}
