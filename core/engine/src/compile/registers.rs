//! What each register and frame slot holds at the point being compiled.

use super::classify::Layout;
use super::instruction::{Live, Register, SCRATCH, Slot, Source};
use super::lower::{Lowered, Uses, Variable};

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Free,
    /// A value that is waiting for the instruction that uses it.
    Value,
    Variable(Variable),
}

pub(super) struct Registers<'a> {
    uses: &'a [Uses],
    layout: Layout,
    /// Temporaries that are bound for no argument are kept above the arguments.
    first_temporary: usize,
    /// The position of the goal being compiled.
    pub(super) position: usize,
    holders: Vec<Holder>,
    /// The register that each variable was given. It is still there if the holder agrees.
    register_of: Vec<Register>,
    is_set: Vec<bool>,
    /// The variables that have been set on the current path, in order.
    set: Vec<Variable>,
    /// The permanent ones among them that may still be needed.
    permanents: Vec<Variable>,
}

/// The state at one point, to come back to for another path from there.
pub(super) struct Snapshot {
    holders: Vec<Holder>,
    set: usize,
    permanents: Vec<Variable>,
}

impl<'a> Registers<'a> {
    /// The state on entry, when the registers hold the arguments.
    pub(super) fn new(clause: &'a Lowered, layout: Layout) -> Self {
        let count = clause.variables.len();
        Registers {
            uses: &clause.variables,
            layout,
            first_temporary: clause.widest,
            position: 0,
            holders: vec![Holder::Value; clause.head.len()],
            register_of: vec![0; count],
            is_set: vec![false; count],
            set: Vec::new(),
            permanents: Vec::new(),
        }
    }

    pub(super) fn frame(&self) -> Option<usize> {
        self.layout.frame
    }

    pub(super) fn frame_slot(&self, variable: Variable) -> Option<u32> {
        self.layout.slots[variable.0]
    }

    pub(super) fn is_set(&self, variable: Variable) -> bool {
        self.is_set[variable.0]
    }

    pub(super) fn is_singleton(&self, variable: Variable) -> bool {
        self.uses[variable.0].count == 1 && self.frame_slot(variable).is_none()
    }

    pub(super) fn register(&self, variable: Variable) -> Option<Register> {
        let register = self.register_of[variable.0];
        (self.holder(register.into()) == Holder::Variable(variable)).then_some(register)
    }

    /// The best place to read a variable that has been set.
    pub(super) fn slot(&self, variable: Variable) -> Slot {
        let register = self.register(variable).map(Slot::X);
        register.or(self.frame_slot(variable).map(Slot::Y)).expect("a temporary lives only within its chunk")
    }

    fn holder(&self, register: usize) -> Holder {
        self.holders.get(register).copied().unwrap_or(Holder::Free)
    }

    fn hold(&mut self, register: Register, holder: Holder) {
        let index = usize::from(register);
        if index >= self.holders.len() {
            self.holders.resize(index + 1, Holder::Free);
        }
        self.holders[index] = holder;
    }

    /// Whether nothing needs the register's contents at `position` or later.
    fn is_free(&self, register: usize, position: usize) -> bool {
        match self.holder(register) {
            Holder::Free => register != usize::from(SCRATCH),
            Holder::Value => false,
            Holder::Variable(variable) => self.uses[variable.0].last < position,
        }
    }

    /// Whether the register holds no value on its way to an instruction, and no variable that is `needed`.
    pub(super) fn is_spare(&self, register: Register, needed: impl Fn(Variable) -> bool) -> bool {
        match self.holder(register.into()) {
            Holder::Free => true,
            Holder::Value => false,
            Holder::Variable(variable) => !needed(variable),
        }
    }

    /// A register for an intermediate value, which is held until it is released.
    pub(super) fn take(&mut self) -> Register {
        let free = (self.first_temporary..usize::MAX).find(|&register| self.is_free(register, self.position));
        let register = free.expect("registers beyond those in use are free") as Register;
        self.hold(register, Holder::Value);
        register
    }

    /// Keeps new variables out of a register that a term is about to be built in. A variable that is
    /// there, and that the term may still read, stays until the register is claimed.
    pub(super) fn reserve(&mut self, register: Register) {
        if self.is_free(register.into(), self.position) {
            self.claim(register);
        }
    }

    pub(super) fn claim(&mut self, register: Register) {
        self.hold(register, Holder::Value);
    }

    /// Frees the register of an intermediate value. Any other source is left alone.
    pub(super) fn release(&mut self, source: Source) {
        if let Source::Slot(Slot::X(register)) = source
            && self.holder(register.into()) == Holder::Value
        {
            self.hold(register, Holder::Free);
        }
    }

    /// Notes that a variable has been set in its frame slot, if it has one.
    pub(super) fn note_set(&mut self, variable: Variable) {
        self.is_set[variable.0] = true;
        self.set.push(variable);
        if self.frame_slot(variable).is_some() {
            self.permanents.push(variable);
        }
    }

    /// Notes that a variable has been set in this register, and in its frame slot if it has one.
    pub(super) fn note_set_in(&mut self, variable: Variable, register: Register) {
        self.note_set(variable);
        self.register_of[variable.0] = register;
        self.hold(register, Holder::Variable(variable));
    }

    /// Gives a variable its place, at its first occurrence.
    pub(super) fn place(&mut self, variable: Variable) -> Slot {
        self.place_from(variable, self.position)
    }

    /// The same for the result of a goal, which may take the register of one of that goal's operands.
    pub(super) fn place_result(&mut self, variable: Variable) -> Slot {
        self.place_from(variable, self.position + 1)
    }

    fn place_from(&mut self, variable: Variable, position: usize) -> Slot {
        if let Some(slot) = self.frame_slot(variable) {
            self.note_set(variable);
            return Slot::Y(slot);
        }
        let wanted = self.uses[variable.0].as_argument.filter(|&register| self.is_free(register, position));
        let register = wanted.map_or_else(|| self.take(), |register| register as Register);
        self.note_set_in(variable, register);
        Slot::X(register)
    }

    /// Ends a chunk.
    pub(super) fn clear(&mut self) {
        self.holders.clear();
    }

    /// The slots that have been set, and are needed at `position` or later.
    pub(super) fn live_slots(&mut self, position: usize) -> Vec<u32> {
        self.permanents.retain(|variable| self.uses[variable.0].last >= position);
        self.permanents.iter().filter_map(|variable| self.layout.slots[variable.0]).collect()
    }

    /// What the current goal and those after it need.
    pub(super) fn live(&mut self) -> Live {
        let is_live = |&register: &usize| {
            self.holder(register) != Holder::Free && !self.is_free(register, self.position)
        };
        let registers =
            (0..self.holders.len()).filter(is_live).map(|register| register as Register).collect();
        Live { registers, slots: self.frame().map(|_| self.live_slots(self.position)) }
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot { holders: self.holders.clone(), set: self.set.len(), permanents: self.permanents.clone() }
    }

    pub(super) fn restore(&mut self, snapshot: &Snapshot) {
        self.holders.clone_from(&snapshot.holders);
        self.permanents.clone_from(&snapshot.permanents);
        for variable in self.set.drain(snapshot.set..) {
            self.is_set[variable.0] = false;
        }
    }
}
