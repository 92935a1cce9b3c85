//! Arithmetic instructions, seen as the operations and expressions that they stand for.

use trilogue_engine::arithmetic::Primitive;
use trilogue_engine::native::{Instruction, Label, Slot, Source};

pub(crate) fn constant(source: Source) -> Option<i64> {
    match source {
        Source::Constant(constant) => constant.as_integer(),
        Source::Slot(_) => None,
    }
}

/// A primitive at work.
#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub(crate) primitive: Primitive,
    pub(crate) target: Slot,
    pub(crate) left: Source,
    pub(crate) right: Source,
}

impl Operation {
    pub(crate) fn of(instruction: &Instruction) -> Option<Operation> {
        let Instruction::Calculate { evaluable, primitive: true, target, operands, .. } = instruction else {
            return None;
        };
        let left = *operands.first()?;
        let right = *operands.last()?;
        Some(Operation { primitive: evaluable.primitive?, target: *target, left, right })
    }
}

pub(crate) fn works_on_floats(primitive: Primitive) -> bool {
    matches!(primitive, Primitive::Add | Primitive::Subtract | Primitive::Multiply | Primitive::Divide)
}

/// The slow path of an arithmetic instruction, which tells the goal that it belongs to.
pub(crate) fn goal_of(instruction: &Instruction) -> Option<Label> {
    match instruction {
        Instruction::Calculate { slow, .. } | Instruction::Compare { slow, .. } => Some(*slow),
        _ => None,
    }
}

/// The leading instructions that work out one expression, or one comparison, and can do so in floats.
/// There are at most `longest`.
pub(crate) fn run_of(instructions: &[Instruction], longest: usize) -> &[Instruction] {
    let goal = goal_of(&instructions[0]);
    let mut length = 0;
    for (index, instruction) in instructions.iter().enumerate().take(longest) {
        match instruction {
            Instruction::Float { .. } => {}
            _ if goal_of(instruction) != goal => break,
            Instruction::Compare { .. } => return &instructions[..=index],
            _ if Operation::of(instruction).is_some_and(|it| works_on_floats(it.primitive)) => {
                length = index + 1
            }
            _ => break,
        }
    }
    &instructions[..length]
}
