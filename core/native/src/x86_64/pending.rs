//! Trying a clause without a choice point.
//!
//! Most clauses that have others after them either fail in the head or its first tests, or cut right there.
//! So the choice point is put off until the clause does anything else. Meanwhile spare cells of the machine
//! keep the little that failure must restore, and only once it is about to change.

use dynasmrt::DynasmApi;
use trilogue_engine::native::{Instruction, Label, Operand, Register, Slot};

use super::Emitter;
use super::arithmetic::Operation;
use super::blocks::{Flow, Place};
use super::control::saved;
use super::knowledge::{Choices, Fact};
use super::layout::*;
use super::operands::{Address, R8, R10, R11, RAX, RCX, RDI, RDX, home};
use super::terms::arguments;

const TRAIL_MARK: Address = (RDI, SPARE);
const OUTER_BOUNDARY: Address = (RDI, SPARE + CELL);
const MOST_ARGUMENTS: usize = SPARE_CELLS - 2;
/// Each clause of a chain takes code of its own for this, which a long table does not earn.
const LONGEST_CHAIN: usize = 8;

fn shadow(register: Register) -> Address {
    (RDI, SPARE + CELL * (2 + i32::from(register)))
}

/// A choice point that has not been pushed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pending {
    /// The instruction that would have pushed it.
    origin: Place,
    /// Which of the emitter's attempts has the facts for the next clause.
    attempt: usize,
    /// A mask of the arguments that have been copied to their shadows.
    shadowed: u32,
    /// Whether bindings are being trailed as if it had been pushed. The machine's boundary is then the top
    /// of the heap to go back to.
    is_marked: bool,
    has_frame: bool,
}

/// The slots that the first of these instructions writes.
fn results(instructions: &[Instruction]) -> Vec<Slot> {
    let new = || {
        let new = |operand: Operand| if let Operand::New(slot) = operand { Some(slot) } else { None };
        arguments(instructions).into_iter().filter_map(new)
    };
    match instructions[0] {
        Instruction::Copy { target, .. }
        | Instruction::Constant { target, .. }
        | Instruction::Calculate { target, .. }
        | Instruction::ThreeWay { target, .. }
        | Instruction::Argument { target, .. } => vec![target],
        Instruction::Float { target, .. } => vec![Slot::X(target)],
        Instruction::Fresh(first, second) | Instruction::Functor { name: first, arity: second, .. } => {
            vec![first, second]
        }
        Instruction::GetCompound { .. } => new().collect(),
        Instruction::PutCompound { register, .. } => new().chain([Slot::X(register)]).collect(),
        _ => Vec::new(),
    }
}

impl<'a> Emitter<'a> {
    fn pending(&mut self) -> Option<&mut Pending> {
        if let Choices::Pending(pending) = &mut self.known.choices { Some(pending) } else { None }
    }

    pub(super) fn is_marked(&self) -> bool {
        matches!(self.known.choices, Choices::Pending(Pending { is_marked: true, .. }))
    }

    /// Whether a slot may be given the value of the variable in it. Failure may unbind that variable.
    pub(super) fn may_resolve_in_place(&self, slot: Slot) -> bool {
        match (slot, self.known.choices) {
            (Slot::Y(_), _) => false,
            (Slot::X(register), Choices::Pending(Pending { is_marked: true, shadowed, .. })) => {
                usize::from(register) >= self.unit.functor.arity() || shadowed >> register & 1 != 0
            }
            _ => true,
        }
    }

    /// Whether an instruction of a part can run before the choice point is pushed, and again if need be.
    fn can_wait(&self, part: usize, instruction: &Instruction) -> bool {
        use Instruction::*;
        match instruction {
            _ if instruction.branch().is_some_and(|label| label != self::Label::FAILURE) => false,
            _ if self.meets_floats(part, instruction) => false,
            Calculate { .. } => Operation::of(instruction).is_some(),
            Instruction::Label(_) | Fail | Allocate { .. } | Save(_) => true,
            Copy { .. }
            | Constant { .. }
            | Float { .. }
            | Fresh(..)
            | PutCompound { .. }
            | PutArguments(_) => true,
            GetConstant { .. } | GetValue(..) | GetCompound { .. } | GetArguments(_) => true,
            Kind { .. } | Identical { .. } | Order { .. } | Compare { .. } => true,
            ThreeWay { .. } | Argument { .. } | Functor { .. } => true,
            _ => false,
        }
    }

    /// The instructions from a place on that can wait, and whether a cut follows them.
    fn opening(&self, place: Place) -> (&'a [Instruction], bool) {
        let instructions = self.instructions_at(place);
        let count =
            instructions.iter().take_while(|instruction| self.can_wait(place.part, instruction)).count();
        (&instructions[..count], matches!(instructions.get(count), Some(Instruction::Cut { .. })))
    }

    fn is_likely_to_fail(&self, instruction: &Instruction) -> bool {
        let is_open = |slot: Slot| self.known.fact(slot) == Fact::Nothing && !self.known.seems_unbound(slot);
        match *instruction {
            Instruction::GetConstant { source, .. } => is_open(source),
            Instruction::GetValue(left, right) => {
                !self.known.seems_unbound(left) && !self.known.seems_unbound(right)
            }
            Instruction::GetCompound { register, first, .. } => {
                let is_tested = matches!(first, (Operand::Old(_), _) | (_, Some(Operand::Old(_))));
                let slot = Slot::X(register);
                is_open(slot) || is_tested && !self.known.seems_unbound(slot)
            }
            _ => instruction.branch().is_some(),
        }
    }

    /// Starts on a clause. `later` are the instructions that try the others.
    pub(super) fn attempt(&mut self, clause: Place, later: &[Instruction]) -> Flow {
        self.attempts.push(self.known.facts);
        let (origin, attempt) = (self.place, self.attempts.len() - 1);
        let pending = Pending { origin, attempt, shadowed: 0, is_marked: false, has_frame: false };
        self.known.choices = Choices::Pending(pending);

        let (opening, cuts) = self.opening(clause);
        let others = later.iter().take_while(|next| matches!(next, Instruction::RetryClause { .. })).count();
        let is_worthwhile = cuts || opening.iter().any(|instruction| self.is_likely_to_fail(instruction));
        if !is_worthwhile || others >= LONGEST_CHAIN || self.unit.functor.arity() > MOST_ARGUMENTS {
            self.push_pending(pending);
        }
        Flow::To(clause)
    }

    /// Keeps what the first of these instructions is about to change. If the instruction ends the wait, this
    /// gives the way on, which the clause's other versions share.
    pub(super) fn prepare_for(&mut self, instructions: &'a [Instruction]) -> Option<Flow> {
        let mut pending = *self.pending()?;
        if let Instruction::Cut { .. } = instructions[0] {
            self.unmark(pending);
            self.known.choices = Choices::Unchanged;
            return Some(Flow::To(self.place.next()));
        }
        if !self.can_wait(self.place.part, &instructions[0]) {
            self.push_pending(pending);
            return Some(Flow::To(self.place));
        }
        for slot in results(instructions) {
            if let Slot::X(register) = slot
                && usize::from(register) < self.unit.functor.arity()
                && pending.shadowed >> register & 1 == 0
            {
                self.write_operand(shadow(register), slot.into());
                pending.shadowed |= 1 << register;
            }
        }
        if !pending.is_marked && self.needs_mark(instructions) {
            asm!(self; mov rax, [BYTE rdi + TR]; mov r8, [BYTE rdi + HB]; mov [BYTE rdi + HB], rdx);
            self.write(TRAIL_MARK, RAX);
            self.write(OUTER_BOUNDARY, R8);
            pending.is_marked = true;
        }
        self.known.choices = Choices::Pending(pending);
        None
    }

    /// Whether the first of these instructions may bind a variable or take heap, and the clause fail after it.
    fn needs_mark(&self, instructions: &[Instruction]) -> bool {
        let next = instructions[1..].iter().find(|next| !matches!(next, Instruction::GetArguments(_)));
        let is_last = matches!(next, Some(Instruction::Cut { .. }));
        let is_open = |slot: Slot| self.known.fact(slot) == Fact::Nothing;
        match instructions[0] {
            Instruction::GetConstant { source, .. } => is_open(source) && !is_last,
            Instruction::GetCompound { register, .. } => {
                let is_tested =
                    arguments(instructions).iter().any(|operand| matches!(operand, Operand::Old(_)));
                is_tested || is_open(Slot::X(register)) && !is_last
            }
            Instruction::GetValue(..)
            | Instruction::Float { .. }
            | Instruction::Fresh(..)
            | Instruction::PutCompound { .. } => true,
            _ => false,
        }
    }

    /// Notes that a frame is being made, and gives the bytes to leave below it for the choice point.
    pub(super) fn room_below_frame(&mut self) -> i32 {
        let (cuts, size) =
            (self.opening(self.place).1, CHOICE_SIZE + CELL * self.unit.functor.arity() as i32);
        let Some(pending) = self.pending() else { return 0 };
        pending.has_frame = true;
        if cuts { 0 } else { size }
    }

    fn unmark(&mut self, pending: Pending) {
        if pending.is_marked {
            self.read(RAX, OUTER_BOUNDARY);
            asm!(self; mov [BYTE rdi + HB], rax);
        }
    }

    fn push_pending(&mut self, pending: Pending) {
        let arity = self.unit.functor.arity();
        let size = CHOICE_SIZE + CELL * arity as i32;
        let frame = if pending.has_frame {
            asm!(self; mov r10, [BYTE rcx + FRAME_PREVIOUS]);
            self.take_stack(R10, size);
            R10
        } else {
            self.take_checked_stack(size);
            RCX
        };
        asm!(self; mov r9, [BYTE rdi + CP]; mov [BYTE rdi + B0], r8);
        let (trail, heap) = if pending.is_marked {
            asm!(self; mov r11, [BYTE rdi + HB]);
            (TRAIL_MARK, R11)
        } else {
            ((RDI, TR.into()), RDX)
        };
        self.fill_choice(arity, frame, (trail, heap), self.address_of(pending.origin.next()));
        for register in 0..arity as Register {
            if pending.shadowed.checked_shr(register.into()).is_some_and(|mask| mask & 1 != 0) {
                self.read(R11, shadow(register));
                self.write((RAX, saved(register)), R11);
            } else {
                self.write_operand((RAX, saved(register)), Slot::X(register).into());
            }
        }
        self.known.choices = Choices::Changed;
    }

    /// Undoes all that the clause has done.
    fn retreat(&mut self, pending: Pending) {
        if pending.is_marked {
            self.read(R8, TRAIL_MARK);
            self.unwind_trail();
            asm!(self; mov rdx, [BYTE rdi + HB]);
            self.unmark(pending);
        }
        for register in
            (0..MOST_ARGUMENTS as Register).filter(|register| pending.shadowed >> register & 1 != 0)
        {
            let value = home(Slot::X(register)).unwrap_or(RAX);
            self.read(value, shadow(register));
            self.store(Slot::X(register), value, Fact::Nothing);
        }
        if pending.has_frame {
            asm!(self; mov rcx, [BYTE rcx + FRAME_PREVIOUS]);
        }
        (self.known.facts, self.known.choices) = (self.attempts[pending.attempt], Choices::Unchanged);
        self.expect_as_called();
    }

    /// The clause has failed, and the next is to be tried.
    pub(super) fn move_on(&mut self, pending: Pending) -> Flow {
        self.retreat(pending);
        Flow::To(pending.origin.next())
    }

    /// Goes back to the start of the chain of clauses, for the interpreter to try them again.
    pub(super) fn abandon(&mut self, pending: Pending) {
        self.retreat(pending);
        self.place = pending.origin;
        while !matches!(self.instructions_at(self.place)[0], Instruction::TryClause { .. }) {
            self.place.position -= 1;
        }
    }
}
