//! The flow of control. A block of instructions is compiled for what is known on the way into it, and again
//! for another way in that knows something else (basic block versioning: Chevalier-Boisvert and Feeley, 2015).

use std::collections::VecDeque;
use std::rc::Rc;

use dynasmrt::{DynamicLabel, DynasmLabelApi};
use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::native::{Instruction, Label, Part, Target};

use super::Emitter;
use super::knowledge::{Choices, Knowledge};

/// How many versions of a clause are made for exactly what is known. Other blocks have one.
const EXACT_VERSIONS: usize = 2;

/// An instruction of the unit.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(super) struct Place {
    pub(super) part: usize,
    pub(super) position: usize,
}

impl Place {
    pub(super) fn next(self) -> Place {
        Place { position: self.position + 1, ..self }
    }
}

/// Where control goes when an instruction's code has been made.
pub(super) enum Flow {
    Next,
    To(Place),
    /// The code ends in a jump.
    Gone,
}

/// The instructions of a part, as far as its slow paths, which are left to the interpreter.
pub(super) struct Listing<'a> {
    pub(super) instructions: &'a [Instruction],
    cells: Vec<usize>,
    positions: FxHashMap<Label, usize>,
    /// The labels that more than the instruction before them may lead to.
    joins: FxHashSet<Label>,
}

impl<'a> Listing<'a> {
    pub(super) fn of(part: &'a Part) -> Self {
        let is_hot = |instruction: &&Instruction| !matches!(instruction, Instruction::Label(Label::FAILURE));
        let instructions = &part.instructions[..part.instructions.iter().take_while(is_hot).count()];
        let (mut cells, mut positions, mut joins) = (vec![0], FxHashMap::default(), FxHashSet::default());
        for (position, instruction) in instructions.iter().enumerate() {
            cells.push(cells[position] + instruction.length());
            if let Instruction::Label(label) = *instruction {
                positions.insert(label, position);
            }
            joins.extend(instruction.branch());
        }
        Listing { instructions, cells, positions, joins }
    }
}

struct Version {
    label: DynamicLabel,
    place: Place,
    known: Knowledge,
    is_compiled: bool,
}

#[derive(Default)]
pub(super) struct Blocks {
    versions: Vec<Version>,
    by_start: FxHashMap<(Place, Choices), Vec<usize>>,
    waiting: VecDeque<usize>,
}

impl<'a> Emitter<'a> {
    /// The instructions from a place on.
    pub(super) fn instructions_at(&self, place: Place) -> &'a [Instruction] {
        &self.listings[place.part].instructions[place.position..]
    }

    pub(super) fn cell_of(&self, place: Place) -> usize {
        self.listings[place.part].cells[place.position]
    }

    pub(super) fn address_of(&self, place: Place) -> u64 {
        self.unit.parts[place.part].code.address(self.cell_of(place))
    }

    pub(super) fn place_of(&self, label: Label) -> Place {
        Place { position: self.listings[self.place.part].positions[&label], ..self.place }
    }

    /// `None` if the target is failure.
    pub(super) fn place_of_target(&self, target: &Target) -> Option<Place> {
        match target {
            Target::Label(label) => Some(self.place_of(*label)),
            Target::Clause(code) => {
                let part = self.unit.parts.iter().position(|part| Rc::ptr_eq(&part.code, code));
                Some(Place { part: part.expect("a selection comes with all its clauses"), position: 0 })
            }
            Target::Fail => None,
        }
    }

    /// A version of the block at a place that assumes no more than is known.
    fn version(&mut self, place: Place) -> usize {
        let Blocks { versions, by_start, waiting } = &mut self.blocks;
        let (made, mut known) = (by_start.entry((place, self.known.choices)).or_default(), self.known);
        let is_exact = made.len() < if place.position == 0 { EXACT_VERSIONS } else { 1 };
        let facts = |index: &usize| &versions[*index].known.facts;
        let same = made.iter().find(|index| *facts(index) == known.facts);
        let weaker = || made.iter().find(|index| !is_exact && known.facts.imply(facts(index)));
        if let Some(&index) = same.or_else(weaker) {
            return index;
        }
        if let Some(last) = made.last().filter(|_| !is_exact) {
            known.facts = known.facts.common(facts(last));
        }
        made.push(versions.len());
        waiting.push_back(versions.len());
        versions.push(Version {
            label: self.assembler.new_dynamic_label(),
            place,
            known,
            is_compiled: false,
        });
        versions.len() - 1
    }

    /// Where to jump to go on at a place.
    pub(super) fn block(&mut self, place: Place) -> DynamicLabel {
        let index = self.version(place);
        self.blocks.versions[index].label
    }

    pub(super) fn label(&mut self, label: Label) -> DynamicLabel {
        if label == Label::FAILURE { self.failure() } else { self.block(self.place_of(label)) }
    }

    pub(super) fn target(&mut self, target: &Target) -> DynamicLabel {
        match self.place_of_target(target) {
            Some(place) => self.block(place),
            None => self.failure(),
        }
    }

    /// A label for a position later in the same block, which must know no more than the jump to it.
    pub(super) fn label_ahead(&mut self, distance: usize) -> DynamicLabel {
        let label = self.new_label();
        self.ahead.push((self.place.position + distance, label));
        label
    }

    pub(super) fn flow_to(&mut self, target: &Target) -> Flow {
        self.place_of_target(target).map_or_else(|| self.fail(), Flow::To)
    }

    pub(super) fn flow_to_label(&mut self, label: Label) -> Flow {
        if label == Label::FAILURE { self.fail() } else { Flow::To(self.place_of(label)) }
    }

    pub(super) fn compile_waiting_blocks(&mut self) {
        while let Some(index) = self.blocks.waiting.pop_front() {
            let Version { place, known, is_compiled, .. } = self.blocks.versions[index];
            if !is_compiled {
                self.known = known;
                self.compile(Flow::To(place));
            }
        }
    }

    /// Compiles straight on, for as long as control leads to blocks that have no code yet.
    pub(super) fn compile(&mut self, mut flow: Flow) {
        loop {
            match flow {
                Flow::Gone => return,
                Flow::Next => {
                    self.place = self.place.next();
                    let position = self.place.position;
                    for (_, label) in self.ahead.extract_if(.., |(wanted, _)| *wanted == position) {
                        asm!(self; =>label);
                    }
                    if let [Instruction::Label(label), ..] = self.instructions_at(self.place)
                        && self.listings[self.place.part].joins.contains(label)
                    {
                        flow = Flow::To(self.place);
                        continue;
                    }
                }
                Flow::To(place) => {
                    let index = self.version(place);
                    let Version { label, known, is_compiled, .. } = &mut self.blocks.versions[index];
                    if std::mem::replace(is_compiled, true) {
                        return asm!(self; jmp =>*label);
                    }
                    asm!(self; =>*label);
                    (self.place, self.known) = (place, *known);
                }
            }
            let instructions = self.instructions_at(self.place);
            flow = self.prepare_for(instructions).unwrap_or_else(|| self.instruction(instructions));
        }
    }
}
