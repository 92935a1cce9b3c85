//! The flow of control: compiling each version of a block, and the jumps between them.

use dynasmrt::{DynamicLabel, DynasmLabelApi};
use trilogue_engine::native::{Label, Target};

use super::Emitter;
use crate::analysis::listing::Place;
use crate::analysis::versions::Version;

/// Where control goes when an instruction's code has been made.
pub(super) enum Flow {
    Next,
    To(Place),
    /// The code ends in a jump.
    Gone,
}

impl Emitter<'_> {
    /// Where a label of the current part is.
    pub(super) fn place_of(&self, label: Label) -> Place {
        self.listing.place_of(self.place.part, label)
    }

    /// `None` if the target is failure.
    pub(super) fn place_of_target(&self, target: &Target) -> Option<Place> {
        self.listing.place_of_target(self.place.part, target)
    }

    fn version(&mut self, place: Place) -> &mut Version<DynamicLabel> {
        self.versions.find_or_add(place, self.known, || self.assembler.new_dynamic_label())
    }

    /// Where to jump to go on at a place.
    pub(super) fn block(&mut self, place: Place) -> DynamicLabel {
        self.version(place).label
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
        while let Some(&Version { place, known, .. }) = self.versions.next_waiting() {
            self.known = known;
            self.compile(Flow::To(place));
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
                    if self.listing.is_join(self.place) {
                        flow = Flow::To(self.place);
                        continue;
                    }
                }
                Flow::To(place) => {
                    let version = self.version(place);
                    let Version { label, known, is_compiled, .. } = *version;
                    version.is_compiled = true;
                    if is_compiled {
                        return asm!(self; jmp =>label);
                    }
                    asm!(self; =>label);
                    self.place = place;
                    self.known = known;
                }
            }
            let instructions = self.listing.instructions_at(self.place);
            flow = self.prepare_for(instructions).unwrap_or_else(|| self.instruction(instructions));
        }
    }
}
