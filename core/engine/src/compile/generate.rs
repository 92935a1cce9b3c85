//! The third pass: from goals to instructions. This file has the flow of control; [`terms`](super::terms)
//! has matching and building, and [`inline`](super::inline) the builtins.

use super::classify::Layout;
use super::instruction::{Instruction, Label, Register, SCRATCH, Slot, Source};
use super::lower::{Arm, Branch, CLAUSE_LEVEL, Entry, Goal, Lowered, Pattern, Step, Variable};
use super::registers::Registers;
use crate::database::Link;
use crate::machine::HEAP_MARGIN;
use crate::{Form, Machine};

/// How many moves one instruction makes.
const MOVES: usize = 3;
/// The heap cells that one instruction takes at most, unless it asks for them.
const CELLS_AN_INSTRUCTION: usize = 3;

pub(super) struct Generator<'a> {
    pub(super) machine: &'a Machine,
    pub(super) registers: Registers<'a>,
    pub(super) code: Vec<Instruction>,
    /// The unusual paths, which go after the rest.
    pub(super) cold: Vec<Instruction>,
    labels: usize,
    /// Whether the clause is long enough to outrun the heap's margin.
    is_long: bool,
}

pub(super) fn generate(machine: &Machine, clause: &Lowered, layout: Layout) -> Vec<Instruction> {
    let registers = Registers::new(clause, layout);
    let cold = vec![Instruction::Label(Label::FAILURE), Instruction::Fail];
    let mut generator = Generator { machine, registers, code: Vec::new(), cold, labels: 1, is_long: false };
    generator.head(&clause.head);
    generator.steps(&clause.body, true);
    generator.code.append(&mut generator.cold);
    generator.code
}

impl Generator<'_> {
    pub(super) fn emit(&mut self, instruction: Instruction) {
        if let Instruction::Builtin { live, .. } | Instruction::Cut { live, .. } = &instruction {
            let count = live.registers.iter().max().map_or(0, |highest| usize::from(*highest) + 1);
            self.machine.most_live_registers.update(|most| most.max(count));
        }
        self.code.push(instruction);
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    fn head(&mut self, arguments: &[Pattern]) {
        let mut saves = Vec::new();
        let mut unmatched = Vec::new();
        for (register, argument) in (0..).zip(arguments) {
            match argument {
                Pattern::Variable(variable) if !self.registers.is_set(*variable) => {
                    self.registers.note_set_in(*variable, register);
                    saves.extend(self.registers.frame_slot(*variable).map(|slot| (slot, register)));
                }
                _ => unmatched.push((register, argument)),
            }
        }
        self.registers.note_set(CLAUSE_LEVEL);
        if let Some(slots) = self.registers.frame() {
            let saves_level = self.registers.frame_slot(CLAUSE_LEVEL).is_some();
            let mut groups = saves.chunks(MOVES).map(<[_]>::to_vec);
            self.emit(Instruction::Allocate { slots, saves_level, saves: groups.next().unwrap_or_default() });
            self.code.extend(groups.map(Instruction::Save));
        }
        for (register, argument) in unmatched {
            self.match_pattern(Slot::X(register), argument);
        }
    }

    /// Gives whether control can come out at the end.
    fn steps(&mut self, steps: &[Step], ends_clause: bool) -> bool {
        for (index, Step { position, goal }) in steps.iter().enumerate() {
            let is_last = ends_clause && index + 1 == steps.len();
            self.registers.position = *position;
            self.is_long |= self.code.len() * CELLS_AN_INSTRUCTION > HEAP_MARGIN / 2;
            if self.is_long {
                self.emit(Instruction::Reserve);
            }
            match goal {
                Goal::Call(link, arguments) => self.call(link, arguments, is_last),
                Goal::Branch(branch) => self.branch(branch, is_last),
                Goal::Builtin(call) => self.builtin(call, None),
                Goal::Fail => {
                    self.emit(Instruction::Fail);
                    return false;
                }
                Goal::Mark(level) => {
                    let live = self.registers.live();
                    let level = self.registers.place(*level);
                    self.emit(Instruction::Mark { level, live });
                }
                Goal::Cut(level) => {
                    let is_in_machine = *level == CLAUSE_LEVEL && self.registers.frame_slot(*level).is_none();
                    let level = (!is_in_machine).then(|| self.registers.slot(*level));
                    let live = self.registers.live();
                    self.emit(Instruction::Cut { level, live });
                }
                Goal::SoftCut(level) => {
                    let level = self.registers.slot(*level);
                    let live = self.registers.live();
                    self.emit(Instruction::SoftCut { level, live });
                }
            }
            if is_last && matches!(goal, Goal::Call(..) | Goal::Branch(_)) {
                return false;
            }
        }
        if ends_clause {
            self.emit(Instruction::Proceed { deallocates: self.registers.frame().is_some() });
        }
        !ends_clause
    }

    fn branch(&mut self, branch: &Branch, ends_clause: bool) {
        for &variable in &branch.escaping {
            self.initialise(variable);
        }
        let join = self.new_label();
        let mut start = self.registers.snapshot();
        for arm in &branch.arms {
            let next = self.new_label();
            self.registers.position = arm.position;
            let (alternative, tests) = self.enter_arm(arm, next);
            if self.steps(&arm.steps[tests..], ends_clause) && !matches!(arm.entry, Entry::Last) {
                self.emit(Instruction::Jump(join));
            }
            self.registers.restore(&start);
            if let Some(alternative) = alternative {
                self.code.extend([Instruction::Label(alternative), Instruction::Trust]);
                self.registers.clear();
                start = self.registers.snapshot();
            }
            self.emit(Instruction::Label(next));
        }
        self.emit(Instruction::Label(join));
        if !branch.keeps_registers {
            self.registers.clear();
        }
    }

    /// Gives the label that the arm's choice point leads to, and how many of its steps are done.
    fn enter_arm(&mut self, arm: &Arm, next: Label) -> (Option<Label>, usize) {
        match arm.entry {
            Entry::Last => (None, 0),
            Entry::Tests(count) => {
                for Step { position, goal } in &arm.steps[..count] {
                    self.registers.position = *position;
                    if let Goal::Builtin(call) = goal {
                        self.builtin(call, Some(next));
                    }
                }
                (None, count)
            }
            Entry::Try(level) => {
                if let Some((source, key)) = self.opening_key(arm) {
                    self.emit(Instruction::Key { source, key, otherwise: next });
                }
                let alternative = self.new_label();
                let live = self.registers.live();
                if let Some(level) = level {
                    self.registers.note_set(level);
                }
                let level = level.and_then(|level| self.registers.frame_slot(level));
                self.emit(Instruction::Try { level, alternative, live });
                (Some(alternative), 0)
            }
        }
    }

    /// If an arm opens with `Variable = Term`, what the variable must be for it to be worth trying.
    fn opening_key(&self, arm: &Arm) -> Option<(Slot, u64)> {
        let Goal::Builtin(call) = &arm.steps.first()?.goal else { return None };
        let [Pattern::Variable(variable), term] = &call.arguments[..] else { return None };
        let key = match term {
            Pattern::Constant(constant) => constant.key(),
            Pattern::Compound(functor, _) => functor.key(),
            _ => return None,
        };
        let applies = call.builtin.form == Some(Form::Unify) && self.registers.is_set(*variable);
        applies.then(|| (self.registers.slot(*variable), key))
    }

    fn call(&mut self, link: &'static Link, arguments: &[Pattern], is_last: bool) {
        let mut moves = sequence(self.arguments(arguments));
        let own = moves.split_off(moves.len().saturating_sub(MOVES));
        self.code.extend(moves.chunks(MOVES).map(|group| Instruction::Move(group.to_vec())));
        if is_last {
            self.emit(Instruction::Execute {
                moves: own,
                link,
                deallocates: self.registers.frame().is_some(),
            });
        } else {
            let live = self.registers.live_slots(self.registers.position + 1);
            self.emit(Instruction::Call { moves: own, link, live });
        }
        self.registers.clear();
    }

    /// Builds a call's arguments, each in its own register if that is spare, and gives the moves still needed.
    fn arguments(&mut self, arguments: &[Pattern]) -> Vec<(Register, Source)> {
        let is_plain = |argument: &Pattern| matches!(argument, Pattern::Variable(_));
        let terms = (0..).zip(arguments).filter(|(_, argument)| !is_plain(argument));
        let ordered: Vec<(Register, &Pattern)> =
            terms.chain((0..).zip(arguments).filter(|(_, argument)| is_plain(argument))).collect();
        let mut moves: Vec<(Register, Source)> = Vec::new();
        for (done, &(register, argument)) in ordered.iter().enumerate() {
            if let Some(source) = self.ready(argument) {
                moves.push((register, source));
                continue;
            }
            // A term that one instruction builds reads its operands before it overwrites anything.
            let is_immediate = matches!(argument, Pattern::Compound(_, parts) if parts.len() <= 2);
            let readers = &ordered[done + usize::from(is_immediate)..];
            let is_needed = |variable: Variable| readers.iter().any(|(_, reader)| mentions(reader, variable));
            let is_spare = self.registers.is_spare(register, is_needed)
                && moves.iter().all(|(_, source)| *source != Source::Slot(Slot::X(register)));
            let built = self.build(argument, is_spare.then_some(register));
            moves.push((register, Source::Slot(Slot::X(built))));
        }
        moves
    }
}

fn mentions(pattern: &Pattern, wanted: Variable) -> bool {
    let mut found = false;
    pattern.visit_variables(&mut |variable| found |= variable == wanted);
    found
}

/// Orders moves that are meant to happen at once, so that none overwrites what another reads.
fn sequence(mut pending: Vec<(Register, Source)>) -> Vec<(Register, Source)> {
    let register = |register: Register| Source::Slot(Slot::X(register));
    pending.retain(|&(target, source)| source != register(target));
    let mut ordered = Vec::new();
    while let Some(&(first, _)) = pending.first() {
        let is_unread =
            |&(target, _): &(Register, Source)| pending.iter().all(|&(_, source)| source != register(target));
        match pending.iter().position(is_unread) {
            Some(index) => ordered.push(pending.remove(index)),
            None => {
                ordered.push((SCRATCH, register(first)));
                for (_, source) in pending.iter_mut().filter(|(_, source)| *source == register(first)) {
                    *source = register(SCRATCH);
                }
            }
        }
    }
    ordered
}
