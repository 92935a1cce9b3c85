//! The instructions of a unit, and how to find one's way among them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::native::{Instruction, Label, Operand, Part, Path, Slot, Target, Unit};

use super::expressions::goal_of;

/// An instruction of the unit.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) struct Place {
    pub(crate) part: usize,
    pub(crate) position: usize,
}

impl Place {
    pub(crate) fn next(self) -> Place {
        Place { position: self.position + 1, ..self }
    }
}

/// The instructions of a part, as far as its slow paths, which are left to the interpreter.
struct PartListing<'a> {
    instructions: &'a [Instruction],
    cells: Vec<usize>,
    positions: FxHashMap<Label, usize>,
    /// The labels that more than the instruction before them may lead to.
    joins: FxHashSet<Label>,
}

impl<'a> PartListing<'a> {
    fn of(part: &'a Part) -> Self {
        let is_hot = |instruction: &&Instruction| !matches!(instruction, Instruction::Label(Label::FAILURE));
        let instructions = &part.instructions[..part.instructions.iter().take_while(is_hot).count()];
        let mut cells = vec![0];
        let mut positions = FxHashMap::default();
        let mut joins = FxHashSet::default();
        for (position, instruction) in instructions.iter().enumerate() {
            cells.push(cells[position] + instruction.length());
            if let Instruction::Label(label) = *instruction {
                positions.insert(label, position);
            }
            joins.extend(instruction.branch());
        }
        PartListing { instructions, cells, positions, joins }
    }
}

pub(crate) struct Listing<'a> {
    pub(super) unit: &'a Unit,
    parts: Vec<PartListing<'a>>,
}

impl<'a> Listing<'a> {
    pub(crate) fn of(unit: &'a Unit) -> Self {
        Listing { unit, parts: unit.parts.iter().map(PartListing::of).collect() }
    }

    /// The instructions from a place on.
    pub(crate) fn instructions_at(&self, place: Place) -> &'a [Instruction] {
        &self.parts[place.part].instructions[place.position..]
    }

    pub(crate) fn cell_of(&self, place: Place) -> usize {
        self.parts[place.part].cells[place.position]
    }

    pub(crate) fn address_of(&self, place: Place) -> u64 {
        self.unit.parts[place.part].code.address(self.cell_of(place))
    }

    pub(crate) fn place_of(&self, part: usize, label: Label) -> Place {
        Place { part, position: self.parts[part].positions[&label] }
    }

    /// `None` if the target is failure.
    pub(crate) fn place_of_target(&self, part: usize, target: &Target) -> Option<Place> {
        match target {
            Target::Label(label) => Some(self.place_of(part, *label)),
            Target::Clause(code) => {
                let part = self.unit.parts.iter().position(|part| Rc::ptr_eq(&part.code, code));
                Some(Place { part: part.expect("a selection comes with all its clauses"), position: 0 })
            }
            Target::Fail => None,
        }
    }

    /// Whether more than the instruction before a place may lead to it.
    pub(crate) fn is_join(&self, place: Place) -> bool {
        let joins = &self.parts[place.part].joins;
        matches!(self.instructions_at(place), [Instruction::Label(label), ..] if joins.contains(label))
    }

    /// Whether an instruction of a part belongs to a goal that has met floats.
    pub(crate) fn meets_floats(&self, part: usize, instruction: &Instruction) -> bool {
        goal_of(instruction).is_some_and(|goal| self.unit.parts[part].floats.contains(&goal))
    }
}

/// All the arguments of the compound term that the first of these instructions begins.
pub(crate) fn arguments(instructions: &[Instruction]) -> Vec<Operand> {
    let pairs = instructions.iter().enumerate().map_while(|numbered| match numbered {
        (0, Instruction::GetCompound { first, .. } | Instruction::PutCompound { first, .. }) => Some(*first),
        (1.., Instruction::GetArguments(pair) | Instruction::PutArguments(pair)) => Some(*pair),
        _ => None,
    });
    pairs.flat_map(|(first, second)| std::iter::once(first).chain(second)).collect()
}

/// The slots that the first of these instructions writes.
pub(crate) fn results(instructions: &[Instruction]) -> Vec<Slot> {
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

/// The slot that a path names, if it is an argument.
pub(crate) fn slot_of(path: Path) -> Option<Slot> {
    if let Path::Argument(argument) = path { Some(Slot::X(argument.into())) } else { None }
}
