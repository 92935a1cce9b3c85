//! The code for shallow backtracking, which [`crate::analysis::shallow`] explains.

use dynasmrt::DynasmApi;
use trilogue_engine::native::{Instruction, Register, Slot};

use super::Emitter;
use super::blocks::Flow;
use super::control::saved;
use super::layout::*;
use super::operands::{Address, R8, R10, R11, RAX, RCX, RDI, RDX, home};
use crate::analysis::knowledge::{Choices, Fact};
use crate::analysis::listing::Place;
use crate::analysis::listing::results;
use crate::analysis::shallow::{MOST_ARGUMENTS, ShallowChoice};

const TRAIL_MARK: Address = (RDI, SPARE);
const OUTER_BOUNDARY: Address = (RDI, SPARE + CELL);

fn shadow(register: Register) -> Address {
    (RDI, SPARE + CELL * (2 + i32::from(register)))
}

impl<'a> Emitter<'a> {
    /// Starts on a clause. `later` are the instructions that try the others.
    pub(super) fn attempt(&mut self, clause: Place, later: &[Instruction]) -> Flow {
        self.attempts.push(self.known.facts);
        let origin = self.place;
        let attempt = self.attempts.len() - 1;
        let choice = ShallowChoice { origin, attempt, shadowed: 0, is_marked: false, has_frame: false };
        self.known.choices = Choices::Shallow(choice);
        if !self.listing.suits_shallow_backtracking(clause, later, &self.known) {
            self.push_shallow_choice(choice);
        }
        Flow::To(clause)
    }

    /// Keeps what the first of these instructions is about to change. If the instruction ends the wait, this
    /// gives the way on, which the clause's other versions share.
    pub(super) fn prepare_for(&mut self, instructions: &'a [Instruction]) -> Option<Flow> {
        let mut choice = *self.known.shallow_choice()?;
        if let Instruction::Cut { .. } = instructions[0] {
            self.unmark(choice);
            self.known.choices = Choices::Unchanged;
            return Some(Flow::To(self.place.next()));
        }
        if !self.listing.can_wait(self.place.part, &instructions[0]) {
            self.push_shallow_choice(choice);
            return Some(Flow::To(self.place));
        }
        for slot in results(instructions) {
            if let Slot::X(register) = slot
                && usize::from(register) < self.unit.functor.arity()
                && choice.shadowed >> register & 1 == 0
            {
                self.write_operand(shadow(register), slot.into());
                choice.shadowed |= 1 << register;
            }
        }
        if !choice.is_marked && self.known.needs_mark(instructions) {
            asm!(self; mov rax, [BYTE rdi + TR]; mov r8, [BYTE rdi + HB]; mov [BYTE rdi + HB], rdx);
            self.write(TRAIL_MARK, RAX);
            self.write(OUTER_BOUNDARY, R8);
            choice.is_marked = true;
        }
        self.known.choices = Choices::Shallow(choice);
        None
    }

    /// Notes that a frame is being made, and gives the bytes to leave below it for the choice point.
    pub(super) fn room_below_frame(&mut self) -> i32 {
        let cuts = self.listing.opening(self.place).1;
        let size = CHOICE_SIZE + CELL * self.unit.functor.arity() as i32;
        let Some(choice) = self.known.shallow_choice() else { return 0 };
        choice.has_frame = true;
        if cuts { 0 } else { size }
    }

    fn unmark(&mut self, choice: ShallowChoice) {
        if choice.is_marked {
            self.read(RAX, OUTER_BOUNDARY);
            asm!(self; mov [BYTE rdi + HB], rax);
        }
    }

    fn push_shallow_choice(&mut self, choice: ShallowChoice) {
        let arity = self.unit.functor.arity();
        let size = CHOICE_SIZE + CELL * arity as i32;
        let frame = if choice.has_frame {
            asm!(self; mov r10, [BYTE rcx + FRAME_PREVIOUS]);
            self.take_stack(R10, size);
            R10
        } else {
            self.take_checked_stack(size);
            RCX
        };
        asm!(self; mov r9, [BYTE rdi + CP]; mov [BYTE rdi + B0], r8);
        let (trail, heap) = if choice.is_marked {
            asm!(self; mov r11, [BYTE rdi + HB]);
            (TRAIL_MARK, R11)
        } else {
            ((RDI, TR.into()), RDX)
        };
        self.fill_choice(arity, frame, (trail, heap), self.listing.address_of(choice.origin.next()));
        for register in 0..arity as Register {
            if choice.shadowed.checked_shr(register.into()).is_some_and(|mask| mask & 1 != 0) {
                self.read(R11, shadow(register));
                self.write((RAX, saved(register)), R11);
            } else {
                self.write_operand((RAX, saved(register)), Slot::X(register).into());
            }
        }
        self.known.choices = Choices::Changed;
    }

    /// Undoes all that the clause has done.
    fn retreat(&mut self, choice: ShallowChoice) {
        if choice.is_marked {
            self.read(R8, TRAIL_MARK);
            self.unwind_trail();
            asm!(self; mov rdx, [BYTE rdi + HB]);
            self.unmark(choice);
        }
        for register in
            (0..MOST_ARGUMENTS as Register).filter(|register| choice.shadowed >> register & 1 != 0)
        {
            let value = home(Slot::X(register)).unwrap_or(RAX);
            self.read(value, shadow(register));
            self.store(Slot::X(register), value, Fact::Nothing);
        }
        if choice.has_frame {
            asm!(self; mov rcx, [BYTE rcx + FRAME_PREVIOUS]);
        }
        self.known.facts = self.attempts[choice.attempt];
        self.known.choices = Choices::Unchanged;
        self.expect_as_called();
    }

    /// The clause has failed, and the next is to be tried.
    pub(super) fn move_on(&mut self, choice: ShallowChoice) -> Flow {
        self.retreat(choice);
        Flow::To(choice.origin.next())
    }

    /// Goes back to the start of the chain of clauses, for the interpreter to try them again.
    pub(super) fn abandon(&mut self, choice: ShallowChoice) {
        self.retreat(choice);
        self.place = choice.origin;
        while !matches!(self.listing.instructions_at(self.place)[0], Instruction::TryClause { .. }) {
            self.place.position -= 1;
        }
    }
}
