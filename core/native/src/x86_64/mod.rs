//! The back end for x86-64.
//!
//! As for any handler, `rdi` is the machine, `rdx` the top of the heap and `rcx` the frame, and `rsi` must be
//! the cell when control passes through one. Between instructions no other register holds anything.

// `dynasm!` converts every register number and displacement, whatever its type.
#![allow(clippy::useless_conversion)]

/// Assembles into an [`Emitter`].
macro_rules! asm {
    ($emitter:expr; $($code:tt)*) => {
        dynasmrt::dynasm!($emitter.assembler ; .arch x64 ; $($code)*)
    };
}

mod arithmetic;
mod control;
mod floats;
mod inspection;
mod memory;
mod operands;
mod selection;
mod terms;
mod unify;

use std::collections::HashMap;
use std::rc::Rc;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};
use trilogue_engine::native::{Backend, Code, Compiled, Instruction, Label, Part, Unit};

use arithmetic::Operation;

#[derive(Default)]
pub(crate) struct Compiler {
    memory: memory::Memory,
}

// SAFETY: each instruction's code follows its handler, or jumps to it before anything has changed.
unsafe impl Backend for Compiler {
    fn compile(&mut self, unit: &Unit) -> Option<Compiled> {
        let mut emitter = Emitter::new(unit);
        let offsets: Vec<_> =
            unit.parts.iter().enumerate().map(|(index, part)| emitter.part(index, part)).collect();
        emitter.finish();
        let (start, memory) = self.memory.place(&emitter.assembler.finalize().ok()?)?;
        let place = |entries: Vec<(usize, usize)>| {
            entries.into_iter().map(|(cell, offset)| (cell, start + offset as u64)).collect()
        };
        Some(Compiled { entries: offsets.into_iter().map(place).collect(), memory })
    }
}

type Deferred<'a> = Box<dyn FnOnce(&mut Emitter<'a>) + 'a>;

struct Emitter<'a> {
    assembler: VecAssembler<X64Relocation>,
    unit: &'a Unit,
    /// Where each part begins.
    starts: Vec<DynamicLabel>,
    /// The routine that unifies `rax` with `r8`, once something has called it.
    unifier: Option<DynamicLabel>,
    /// The less likely paths, which go after all the others.
    deferred: Vec<Deferred<'a>>,

    // What is being compiled.
    part: usize,
    cell: usize,
    labels: HashMap<Label, (DynamicLabel, usize)>,
    /// Labels that are wanted at cells still to come.
    ahead: Vec<(usize, DynamicLabel)>,
    /// Where the part fails.
    failure: DynamicLabel,
    /// Where the instruction leaves its work to the interpreter, once something has asked for that.
    fallback: Option<DynamicLabel>,
    /// The registers that probably hold unbound variables.
    unbound: Vec<bool>,
}

impl<'a> Emitter<'a> {
    fn new(unit: &'a Unit) -> Self {
        let mut assembler = VecAssembler::new(0);
        let starts = unit.parts.iter().map(|_| assembler.new_dynamic_label()).collect();
        let failure = assembler.new_dynamic_label();
        let (deferred, labels, unbound) = Default::default();
        Emitter {
            assembler,
            unit,
            starts,
            unifier: None,
            deferred,
            part: 0,
            cell: 0,
            labels,
            ahead: Vec::new(),
            failure,
            fallback: None,
            unbound,
        }
    }

    fn code(&self) -> &'a Rc<Code> {
        &self.unit.parts[self.part].code
    }

    fn new_label(&mut self) -> DynamicLabel {
        self.assembler.new_dynamic_label()
    }

    fn here(&mut self) -> DynamicLabel {
        let label = self.new_label();
        asm!(self; =>label);
        label
    }

    fn label(&self, label: Label) -> DynamicLabel {
        if label == Label::FAILURE { self.failure } else { self.labels[&label].0 }
    }

    fn label_at(&mut self, cell: usize) -> DynamicLabel {
        let label = self.new_label();
        self.ahead.push((cell, label));
        label
    }

    /// Puts code out of line, and gives its label.
    fn defer(&mut self, emit: impl FnOnce(&mut Self) + 'a) -> DynamicLabel {
        let (label, failure, cell, part) = (self.new_label(), self.failure, self.cell, self.part);
        self.deferred.push(Box::new(move |this| {
            (this.failure, this.cell, this.part, this.fallback) = (failure, cell, part, None);
            asm!(this; =>label);
            emit(this);
        }));
        label
    }

    /// Runs the current instruction in the interpreter, which comes back at the next.
    fn interpret(&mut self) {
        let (cell, handler) = (self.code().address(self.cell), self.code().handler(self.cell));
        asm!(self; mov rsi, QWORD cell as i64; mov rax, QWORD handler as i64; jmp rax);
    }

    fn fallback(&mut self) -> DynamicLabel {
        let label = self.fallback.unwrap_or_else(|| self.defer(Self::interpret));
        *self.fallback.insert(label)
    }

    /// Compiles a part as far as its slow paths, and gives the offset of the code for each cell.
    fn part(&mut self, index: usize, part: &'a Part) -> Vec<(usize, usize)> {
        let is_hot = |instruction: &&Instruction| !matches!(instruction, Instruction::Label(Label::FAILURE));
        let hot = &part.instructions[..part.instructions.iter().take_while(is_hot).count()];
        (self.part, self.cell, self.unbound) = (index, 0, self.unit.unbound.clone());
        self.labels.clear();
        for instruction in hot {
            if let Instruction::Label(label) = instruction {
                let native = self.new_label();
                self.labels.insert(*label, (native, self.cell));
            }
            self.cell += instruction.length();
        }
        self.failure = self.defer(Self::fail);
        let start = self.starts[index];
        asm!(self; .align 16; =>start);

        let mut entries = Vec::new();
        self.cell = 0;
        for (position, instruction) in hot.iter().enumerate() {
            self.fallback = None;
            let offset = self.assembler.offset().0;
            for (_, label) in self.ahead.extract_if(.., |(cell, _)| *cell == self.cell) {
                asm!(self; =>label);
            }
            if self.instruction(&hot[position..]) {
                entries.push((self.cell, offset));
            }
            self.cell += instruction.length();
        }
        entries
    }

    fn finish(&mut self) {
        while !self.deferred.is_empty() {
            std::mem::take(&mut self.deferred).into_iter().for_each(|emit| emit(self));
        }
        if let Some(label) = self.unifier {
            self.unifier(label);
        }
    }

    /// Compiles the first instruction, and gives whether the code is to replace its handler.
    fn instruction(&mut self, instructions: &'a [Instruction]) -> bool {
        let (instruction, later) = (&instructions[0], &instructions[1..]);
        match *instruction {
            Instruction::Label(label) => {
                let label = self.label(label);
                asm!(self; =>label);
                return false;
            }
            Instruction::Jump(label) => {
                let label = self.label(label);
                asm!(self; jmp =>label);
            }
            Instruction::Fail => self.fail(),

            Instruction::Switch { path, ref cases, ref open, ref other } => {
                self.switch(path, cases, open, other)
            }
            Instruction::Guard { guard, ref holds, ref fails } => self.guard(guard, holds, fails),
            Instruction::EnterClause(ref target) => self.jump_to(target),
            Instruction::TryClause { arity, ref target } => self.try_clause(arity, target),
            Instruction::RetryClause { arity, ref target } => self.retry_clause(arity, target, false),
            Instruction::TrustClause { arity, ref target } => self.retry_clause(arity, target, true),

            Instruction::Allocate { slots, saves_level, ref saves } => {
                self.allocate(slots, saves_level, saves)
            }
            Instruction::Save(ref saves) => self.save(saves),
            Instruction::Move(ref moves) => self.moves(moves),
            Instruction::Call { ref moves, link, .. } => self.call(moves, link, None),
            Instruction::Execute { ref moves, link, deallocates } => {
                self.call(moves, link, Some(deallocates))
            }
            Instruction::Proceed { deallocates } => self.proceed(deallocates),
            Instruction::Try { level, alternative, .. } => self.try_arm(level, alternative),
            Instruction::Trust => self.trust_arm(),
            Instruction::Mark { level, .. } => self.mark(level),
            Instruction::Cut { level, .. } => self.cut(level),

            Instruction::Copy { target, source } => self.copy(target, source.into()),
            Instruction::Constant { target, value } => self.constant(target, value),
            Instruction::Float { target, value } => self.float(target, value),
            Instruction::Fresh(first, second) => self.fresh(first, second),
            Instruction::GetConstant { source, value } => self.get_constant(source, value),
            Instruction::GetValue(left, right) => self.get_value(left, right),
            Instruction::GetCompound { register, functor, first } => {
                self.get_compound(register, functor, first, later)
            }
            // Compiled with the start of their term. The interpreter has them if it has that.
            Instruction::GetArguments(_) => return false,
            Instruction::PutCompound { register, functor, first } => {
                self.put_compound(register, functor, first)
            }
            Instruction::PutArguments(pair) => self.put_arguments(pair),

            Instruction::Kind { source, kinds, otherwise, .. } => self.kind(source, kinds, otherwise),
            Instruction::Key { source, key, otherwise } => self.key(source, key, otherwise),
            Instruction::Identical { left, right, expected, otherwise, .. } => {
                self.identical(left, right, expected, otherwise)
            }
            Instruction::Order { left, right, orders, otherwise, .. } => {
                self.order(left, right, orders, otherwise)
            }
            Instruction::ThreeWay { target, left, right, .. } => self.three_way(target, left, right),
            Instruction::Argument { target, position, term, .. } => self.argument(target, position, term),
            Instruction::Functor { name, arity, term, .. } => self.functor(name, arity, term),
            Instruction::Compare { left, right, orders, otherwise, .. } => {
                self.compare(left, right, orders, otherwise)
            }
            Instruction::Calculate { .. } if let Some(operation) = Operation::of(instruction) => {
                self.calculate(operation, instructions)
            }
            Instruction::Builtin { ref arguments, .. } => self.builtin(arguments),

            Instruction::Calculate { .. }
            | Instruction::Search(_)
            | Instruction::SoftCut { .. }
            | Instruction::Build { .. }
            | Instruction::Reserve => {
                self.interpret();
                return false;
            }
        }
        true
    }
}
