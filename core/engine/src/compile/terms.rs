//! Generating the code that matches terms and builds them.

use super::generate::Generator;
use super::instruction::{Instruction, Operand, Pair, Register, SCRATCH, Slot, Source};
use super::lower::{Pattern, Variable};

fn in_register(register: Register) -> Source {
    Source::Slot(Slot::X(register))
}

fn pair(operands: &[Operand]) -> Pair {
    (operands[0], operands.get(1).copied())
}

impl Generator<'_> {
    /// Where the pattern's value can be read with no code to make it.
    pub(super) fn ready(&self, pattern: &Pattern) -> Option<Source> {
        match pattern {
            Pattern::Variable(variable) if self.registers.is_set(*variable) => {
                Some(Source::Slot(self.registers.slot(*variable)))
            }
            Pattern::Constant(constant) if i32::try_from(constant.0 as i64).is_ok() => {
                Some(Source::Constant(*constant))
            }
            _ => None,
        }
    }

    /// Makes the pattern's value if need be. The caller releases the result.
    pub(super) fn source(&mut self, pattern: &Pattern) -> Source {
        self.ready(pattern).unwrap_or_else(|| match pattern {
            Pattern::Variable(variable) => Source::Slot(self.initialise(*variable)),
            _ => in_register(self.build(pattern, None)),
        })
    }

    /// The same, for an instruction that takes no constant.
    pub(super) fn slot(&mut self, pattern: &Pattern) -> Slot {
        match self.source(pattern) {
            Source::Slot(slot) => slot,
            Source::Constant(_) => Slot::X(self.build(pattern, None)),
        }
    }

    /// Sets a variable, at its first occurrence, to a new unbound one.
    pub(super) fn initialise(&mut self, variable: Variable) -> Slot {
        let slot = self.registers.place(variable);
        self.emit(Instruction::Fresh(slot, slot));
        slot
    }

    /// Builds a pattern that is not [ready](Self::ready), in `target` or else in a register of its own.
    pub(super) fn build(&mut self, pattern: &Pattern, target: Option<Register>) -> Register {
        let register = target.unwrap_or_else(|| self.registers.take());
        match pattern {
            Pattern::Variable(variable) => {
                let slot = self.registers.frame_slot(*variable).map_or(Slot::X(register), Slot::Y);
                self.emit(Instruction::Fresh(Slot::X(register), slot));
                self.registers.note_set_in(*variable, register);
                return register;
            }
            Pattern::Constant(value) => {
                self.emit(Instruction::Constant { target: Slot::X(register), value: *value })
            }
            Pattern::Float(value) => self.emit(Instruction::Float { target: register, value: *value }),
            Pattern::Stored(record, variables) => {
                self.registers.reserve(register);
                let operands = variables.iter().map(|variable| self.variable_operand(*variable)).collect();
                self.emit(Instruction::Build { register, record: record.clone(), operands });
            }
            Pattern::Compound(functor, arguments) => {
                self.registers.reserve(register);
                let inner: Vec<Option<Register>> =
                    arguments.iter().map(|argument| self.build_inner(argument)).collect();
                let operands: Vec<Operand> = (arguments.iter().zip(&inner))
                    .map(|(argument, built)| match built {
                        Some(built) => Operand::Old(in_register(*built)),
                        None => self.simple_operand(argument).expect("whatever is not simple has been built"),
                    })
                    .collect();
                self.emit(Instruction::PutCompound { register, functor: *functor, first: pair(&operands) });
                self.code
                    .extend(operands.chunks(2).skip(1).map(|next| Instruction::PutArguments(pair(next))));
                for built in inner.into_iter().flatten() {
                    self.registers.release(in_register(built));
                }
            }
        }
        self.registers.claim(register);
        register
    }

    /// Builds an argument of a term ahead of that term, unless an operand can stand for it.
    fn build_inner(&mut self, argument: &Pattern) -> Option<Register> {
        let is_simple = matches!(argument, Pattern::Variable(_)) || self.ready(argument).is_some();
        (!is_simple).then(|| self.build(argument, None))
    }

    fn simple_operand(&mut self, pattern: &Pattern) -> Option<Operand> {
        match pattern {
            Pattern::Variable(variable) => Some(self.variable_operand(*variable)),
            _ => self.ready(pattern).map(Operand::Old),
        }
    }

    fn variable_operand(&mut self, variable: Variable) -> Operand {
        if self.registers.is_set(variable) {
            Operand::Old(Source::Slot(self.registers.slot(variable)))
        } else if self.registers.is_singleton(variable) {
            Operand::New(Slot::X(SCRATCH))
        } else {
            Operand::New(self.registers.place(variable))
        }
    }

    /// Unifies the term in a slot with a pattern, and releases the slot.
    pub(super) fn match_pattern(&mut self, slot: Slot, pattern: &Pattern) {
        match pattern {
            Pattern::Variable(variable) if !self.registers.is_set(*variable) => {
                self.registers.release(Source::Slot(slot));
                let target = self.registers.place(*variable);
                if target != slot {
                    self.emit(Instruction::Copy { target, source: slot });
                }
                return;
            }
            Pattern::Constant(value) => self.emit(Instruction::GetConstant { source: slot, value: *value }),
            Pattern::Compound(functor, arguments) => {
                let register = self.in_a_register(slot);
                // The first instruction reads the register before any operand is written.
                self.registers.release(in_register(register));
                let mut inner = Vec::new();
                let operands: Vec<Operand> = (arguments.iter())
                    .map(|argument| {
                        self.simple_operand(argument).unwrap_or_else(|| {
                            let holder = Slot::X(self.registers.take());
                            inner.push((holder, argument));
                            Operand::New(holder)
                        })
                    })
                    .collect();
                self.emit(Instruction::GetCompound { register, functor: *functor, first: pair(&operands) });
                self.code
                    .extend(operands.chunks(2).skip(1).map(|next| Instruction::GetArguments(pair(next))));
                for (holder, argument) in inner {
                    self.match_pattern(holder, argument);
                }
                return;
            }
            _ => {
                let other = self.slot(pattern);
                self.emit(Instruction::GetValue(slot, other));
                self.registers.release(Source::Slot(other));
            }
        }
        self.registers.release(Source::Slot(slot));
    }

    fn in_a_register(&mut self, slot: Slot) -> Register {
        let Slot::X(register) = slot else {
            let register = self.registers.take();
            self.emit(Instruction::Copy { target: Slot::X(register), source: slot });
            return register;
        };
        register
    }

    /// `Left = Right`.
    pub(super) fn unify(&mut self, left: &Pattern, right: &Pattern) {
        let is_new = |pattern: &Pattern| matches!(pattern, Pattern::Variable(variable) if !self.registers.is_set(*variable));
        // A new variable takes the other side's value, and otherwise a term is matched against a variable.
        let is_reversed = is_new(left) || (!is_new(right) && matches!(right, Pattern::Variable(_)));
        let (value, pattern) = if is_reversed { (right, left) } else { (left, right) };
        match (pattern, value) {
            (Pattern::Variable(variable), Pattern::Constant(value)) if is_new(pattern) => {
                let target = self.registers.place(*variable);
                self.emit(Instruction::Constant { target, value: *value });
            }
            _ => {
                let slot = self.slot(value);
                self.match_pattern(slot, pattern);
            }
        }
    }
}
