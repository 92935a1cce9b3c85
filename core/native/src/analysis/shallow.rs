//! Shallow backtracking: trying a clause without a choice point.
//!
//! Most clauses that have others after them either fail in the head or its first tests, or cut right there.
//! So the choice point is put off until the clause does anything else. Meanwhile spare cells of the machine
//! keep the little that failure must restore, and only once it is about to change.

use trilogue_engine::native::layout::SPARE_CELLS;
use trilogue_engine::native::{Instruction, Label, Operand, Slot};

use super::expressions::Operation;
use super::knowledge::{Choices, Fact, Knowledge};
use super::listing::{Listing, Place, arguments};

/// Two spare cells keep the trail's mark and the heap's boundary, and each of the others an argument.
pub(crate) const MOST_ARGUMENTS: usize = SPARE_CELLS - 2;
/// Each clause of a chain takes code of its own for this, which a long table does not earn.
const LONGEST_CHAIN: usize = 8;

/// A choice point that has not been pushed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ShallowChoice {
    /// The instruction that would have pushed it.
    pub(crate) origin: Place,
    /// Which of the emitter's attempts has the facts for the next clause.
    pub(crate) attempt: usize,
    /// A mask of the arguments that have been copied to their shadows.
    pub(crate) shadowed: u32,
    /// Whether bindings are being trailed as if it had been pushed. The machine's boundary is then the top
    /// of the heap to go back to.
    pub(crate) is_marked: bool,
    pub(crate) has_frame: bool,
}

impl<'a> Listing<'a> {
    /// Whether an instruction of a part can run before the choice point is pushed, and again if need be.
    pub(crate) fn can_wait(&self, part: usize, instruction: &Instruction) -> bool {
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
    pub(crate) fn opening(&self, place: Place) -> (&'a [Instruction], bool) {
        let instructions = self.instructions_at(place);
        let count =
            instructions.iter().take_while(|instruction| self.can_wait(place.part, instruction)).count();
        (&instructions[..count], matches!(instructions.get(count), Some(Instruction::Cut { .. })))
    }

    /// Whether a clause is better begun without its choice point. `later` are the instructions that try the others.
    pub(crate) fn suits_shallow_backtracking(
        &self,
        clause: Place,
        later: &[Instruction],
        known: &Knowledge,
    ) -> bool {
        let (opening, cuts) = self.opening(clause);
        let others = later.iter().take_while(|next| matches!(next, Instruction::RetryClause { .. })).count();
        let is_worthwhile = cuts || opening.iter().any(|instruction| known.is_likely_to_fail(instruction));
        is_worthwhile && others < LONGEST_CHAIN && self.unit.functor.arity() <= MOST_ARGUMENTS
    }
}

impl Knowledge {
    pub(crate) fn shallow_choice(&mut self) -> Option<&mut ShallowChoice> {
        if let Choices::Shallow(choice) = &mut self.choices { Some(choice) } else { None }
    }

    pub(crate) fn is_marked(&self) -> bool {
        matches!(self.choices, Choices::Shallow(ShallowChoice { is_marked: true, .. }))
    }

    /// Whether a slot may be given the value of the variable in it. Failure may unbind that variable.
    pub(crate) fn may_dereference_in_place(&self, slot: Slot, arity: usize) -> bool {
        match (slot, self.choices) {
            (Slot::Y(_), _) => false,
            (Slot::X(register), Choices::Shallow(ShallowChoice { is_marked: true, shadowed, .. })) => {
                usize::from(register) >= arity || shadowed >> register & 1 != 0
            }
            _ => true,
        }
    }

    fn is_likely_to_fail(&self, instruction: &Instruction) -> bool {
        let is_open = |slot: Slot| self.fact(slot) == Fact::Nothing && !self.seems_unbound(slot);
        match *instruction {
            Instruction::GetConstant { source, .. } => is_open(source),
            Instruction::GetValue(left, right) => !self.seems_unbound(left) && !self.seems_unbound(right),
            Instruction::GetCompound { register, first, .. } => {
                let is_tested = matches!(first, (Operand::Old(_), _) | (_, Some(Operand::Old(_))));
                let slot = Slot::X(register);
                is_open(slot) || is_tested && !self.seems_unbound(slot)
            }
            _ => instruction.branch().is_some(),
        }
    }

    /// Whether the first of these instructions may bind a variable or take heap, and the clause fail after it.
    pub(crate) fn needs_mark(&self, instructions: &[Instruction]) -> bool {
        let next = instructions[1..].iter().find(|next| !matches!(next, Instruction::GetArguments(_)));
        let is_last = matches!(next, Some(Instruction::Cut { .. }));
        let is_open = |slot: Slot| self.fact(slot) == Fact::Nothing;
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
}
