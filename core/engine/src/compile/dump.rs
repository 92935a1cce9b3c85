//! A procedure's instructions as text, in the words of the WAM where it has them.
//!
//! Registers and slots are counted from 1, and an instruction that merges several of the WAM's takes a line for each.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_syntax::WriteOptions;

use super::instruction::{
    Guard, Instruction, Label, Operand, Pair, Path, Register, SCRATCH, Slot, Source, Target, Test,
};
use super::select;
use crate::builtins::{Kinds, Orders};
use crate::interpreter::Code;
use crate::term::cell::{ATOM, HEADER, INTEGER, LIST, TAG_MASK};
use crate::{Atom, Functor, Machine, ProcedureId, Record, Scope, Term};

const QUOTED: WriteOptions = WriteOptions { quoted: true, ..WriteOptions::BARE };
/// About this many bytes of a stored term are shown.
const LONGEST_TERM: usize = 1000;

impl Machine {
    /// The code that chooses among a procedure's clauses, and then that of each clause.
    pub fn dump_code(&mut self, id: ProcedureId) -> String {
        let clauses = self.clauses(id);
        let selection = if self.is_better_searched(id) {
            vec![Instruction::Search(id)]
        } else if let [only] = clauses[..] {
            vec![Instruction::EnterClause(Target::Clause(self.code_of(only)))]
        } else {
            select(self, id)
        };
        let codes = clauses.iter().map(|&clause| self.code_of(clause)).collect();
        let bodies: Vec<Vec<Instruction>> =
            clauses.iter().map(|&clause| self.instructions_of(clause)).collect();

        let top = self.h;
        let scope = self.procedure(id).scope;
        let mut dump = Dump {
            machine: self,
            scope,
            codes,
            numbers: FxHashMap::default(),
            labels: FxHashSet::default(),
            text: String::new(),
        };
        for instruction in bodies.iter().flatten() {
            dump.note_number(instruction);
        }
        dump.section(&dump.procedure(id), &selection);
        for (index, body) in bodies.iter().enumerate() {
            dump.section(&format!("\nclause {}", index + 1), body);
        }
        let text = dump.text;
        self.h = top;
        text
    }
}

struct Dump<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    /// The code of each clause, by which the selection knows it.
    codes: Vec<Rc<Code>>,
    /// The floats and big integers of the clauses, by their keys, which are only hashes.
    numbers: FxHashMap<u64, Term>,
    /// The labels that the current section mentions.
    labels: FxHashSet<Label>,
    text: String,
}

impl Dump<'_> {
    fn note_number(&mut self, instruction: &Instruction) {
        let term = match instruction {
            Instruction::Float { value, .. } => self.machine.float_term(*value),
            Instruction::Build { record, operands, .. } => {
                self.machine.attach(record.cells())[operands.len()]
            }
            _ => return,
        };
        if term.is_number() {
            self.numbers.insert(term.key(), term);
        }
    }

    fn section(&mut self, heading: &str, instructions: &[Instruction]) {
        self.labels.clear();
        let texts: Vec<Vec<String>> =
            instructions.iter().map(|instruction| self.lines(instruction)).collect();
        self.text += &format!("{heading}:\n");
        for (position, (instruction, lines)) in instructions.iter().zip(texts).enumerate() {
            match instruction {
                // Every clause ends in a `fail` for its tests to go to, and only slow paths come after that.
                Instruction::Label(Label::FAILURE) => {}
                Instruction::Fail
                    if matches!(instructions[..position], [.., Instruction::Label(Label::FAILURE)]) => {}
                Instruction::Label(label) if self.labels.contains(label) => {
                    self.text += &format!("  L{}:\n", label.0)
                }
                _ => self.text.extend(lines.iter().map(|line| format!("    {line}\n"))),
            }
        }
    }

    fn lines(&mut self, instruction: &Instruction) -> Vec<String> {
        let mut lines = self.opening_lines(instruction);
        lines.extend(self.main_line(instruction));
        match instruction {
            Instruction::Switch { cases, open, other, .. } => {
                lines.push(format!("  unbound -> {}", self.target(open)));
                for (key, target) in cases {
                    lines.push(format!("  {} -> {}", self.key(*key), self.target(target)));
                }
                lines.push(format!("  otherwise -> {}", self.target(other)));
            }
            Instruction::Allocate { saves_level, saves, .. } => {
                if *saves_level {
                    lines.push("get_level Y1".to_owned());
                }
                lines.extend(saves.iter().map(save));
            }
            Instruction::Save(saves) => lines.extend(saves.iter().map(save)),
            Instruction::GetCompound { first: pair, .. } | Instruction::GetArguments(pair) => {
                lines.extend(self.arguments("unify", *pair));
            }
            Instruction::PutCompound { first: pair, .. } | Instruction::PutArguments(pair) => {
                lines.extend(self.arguments("set", *pair));
            }
            _ => {}
        }
        lines
    }

    /// What is merged into an instruction, and is done before its main work.
    fn opening_lines(&self, instruction: &Instruction) -> Vec<String> {
        let mut lines = Vec::new();
        if let Instruction::Move(moves)
        | Instruction::Call { moves, .. }
        | Instruction::Execute { moves, .. } = instruction
        {
            for &(target, source) in moves {
                lines.push(format!("put_{} {}, {}", kind_of(source), self.source(source), register(target)));
            }
        }
        match instruction {
            Instruction::Execute { deallocates: true, .. } | Instruction::Proceed { deallocates: true } => {
                lines.push("deallocate".to_owned());
            }
            Instruction::Try { level: Some(level), .. } => {
                lines.push(format!("get_choice {}", slot(Slot::Y(*level))))
            }
            _ => {}
        }
        lines
    }

    fn main_line(&mut self, instruction: &Instruction) -> Option<String> {
        use Instruction as I;
        Some(match *instruction {
            I::Label(_) | I::Save(_) | I::Move(_) | I::GetArguments(_) | I::PutArguments(_) => return None,
            I::Jump(label) => format!("jump {}", self.label(label)),
            I::Fail => "fail".to_owned(),

            I::Switch { path, .. } => format!("switch_on_term {}", self.path(path)),
            I::Guard { guard, ref holds, ref fails } => {
                format!("guard {} then {} else {}", self.guard(guard), self.target(holds), self.target(fails))
            }
            I::TryClause { ref target, .. } => format!("try {}", self.target(target)),
            I::RetryClause { ref target, .. } => format!("retry {}", self.target(target)),
            I::TrustClause { ref target, .. } => format!("trust {}", self.target(target)),
            I::EnterClause(ref target) => format!("jump {}", self.target(target)),
            I::Search(id) => format!("search {}", self.procedure(id)),

            I::Allocate { slots, .. } => format!("allocate {slots}"),
            I::Call { link, .. } => format!("call {}", self.predicate(link.scope, link.functor)),
            I::Execute { link, .. } => format!("execute {}", self.predicate(link.scope, link.functor)),
            I::Proceed { .. } => "proceed".to_owned(),
            I::Builtin { link, ref arguments, otherwise, .. } => {
                let goal = self.application(link.functor.name(), arguments);
                format!("builtin {goal}{}", self.otherwise(otherwise.unwrap_or(Label::FAILURE)))
            }

            I::Try { alternative, .. } => format!("try_me_else {}", self.label(alternative)),
            I::Trust => "trust_me".to_owned(),
            I::Mark { level, .. } => format!("get_choice {}", slot(level)),
            I::Cut { level: None, .. } => "neck_cut".to_owned(),
            I::Cut { level: Some(level), .. } => format!("cut {}", slot(level)),
            I::SoftCut { level, .. } => format!("soft_cut {}", slot(level)),

            I::Copy { target, source } => format!("get_variable {}, {}", slot(target), slot(source)),
            I::Constant { target, value } => format!("put_constant {}, {}", self.term(value), slot(target)),
            I::Float { target, value } => format!("put_float {value:?}, {}", register(target)),
            I::Fresh(first, second) => format!("put_variable {}, {}", slot(first), slot(second)),
            I::GetConstant { source, value } => {
                format!("get_constant {}, {}", self.term(value), slot(source))
            }
            I::GetValue(left, right) => format!("get_value {}, {}", slot(left), slot(right)),
            I::GetCompound { register, functor, .. } => format!("get_{}", self.compound(functor, register)),
            I::PutCompound { register, functor, .. } => format!("put_{}", self.compound(functor, register)),
            I::Build { register, ref record, ref operands } => self.build(register, record, operands),
            I::Reserve => "reserve_heap".to_owned(),

            I::Kind { source, kinds, otherwise, .. } => {
                format!("test {}({}){}", kinds_name(kinds), slot(source), self.otherwise(otherwise))
            }
            I::Identical { left, right, expected, otherwise, .. } => {
                let relation = if expected { "==" } else { "\\==" };
                format!("test {} {relation} {}{}", slot(left), self.source(right), self.otherwise(otherwise))
            }
            I::Order { left, right, orders, otherwise, .. } => {
                let relation = STANDARD_RELATIONS[usize::from(orders.0)];
                format!("test {} {relation} {}{}", slot(left), slot(right), self.otherwise(otherwise))
            }
            I::Key { source, key, otherwise } => {
                format!("test_key {}, {}{}", self.key(key), slot(source), self.otherwise(otherwise))
            }
            I::Compare { left, right, orders, otherwise, slow } => {
                let test = format!("{} {} {}", self.source(left), relation(orders), self.source(right));
                format!("test {test}{} slow {}", self.otherwise(otherwise), self.label(slow))
            }
            I::Calculate { evaluable, target, ref operands, slow, .. } => {
                let expression = self.application(Atom::new(evaluable.name), operands);
                format!("calculate {}, {expression} slow {}", slot(target), self.label(slow))
            }
            I::ThreeWay { target, left, right, slow, .. } => {
                format!("compare {}, {}, {} slow {}", slot(target), slot(left), slot(right), self.label(slow))
            }
            I::Argument { target, position, term, slow } => {
                format!(
                    "arg {}, {}, {} slow {}",
                    self.source(position),
                    slot(term),
                    slot(target),
                    self.label(slow)
                )
            }
            I::Functor { name, arity, term, slow } => {
                format!("functor {}, {}, {} slow {}", slot(term), slot(name), slot(arity), self.label(slow))
            }
        })
    }

    fn arguments(&self, verb: &str, (first, second): Pair) -> Vec<String> {
        let line = |operand: Operand| match operand {
            Operand::New(Slot::X(SCRATCH)) => format!("  {verb}_void"),
            Operand::New(new) => format!("  {verb}_variable {}", slot(new)),
            Operand::Old(source) => format!("  {verb}_{} {}", kind_of(source), self.source(source)),
        };
        std::iter::once(first).chain(second).map(line).collect()
    }

    fn compound(&self, functor: Functor, place: Register) -> String {
        if functor == Functor::LIST {
            format!("list {}", register(place))
        } else {
            format!("structure {}, {}", self.functor(functor), register(place))
        }
    }

    fn build(&mut self, target: Register, record: &Record, operands: &[Operand]) -> String {
        let roots = self.machine.attach(record.cells());
        let name = |operand: &Operand| match *operand {
            Operand::New(Slot::X(SCRATCH)) => Atom::new("_"),
            Operand::New(new) => Atom::new(&format!("new {}", slot(new))),
            Operand::Old(source) => Atom::new(&self.source(source)),
        };
        let names: Vec<(Term, Atom)> = roots.iter().copied().zip(operands.iter().map(name)).collect();
        let mut term = String::new();
        self.machine.write_within(
            (roots[operands.len()], &QUOTED, &names),
            self.scope,
            LONGEST_TERM,
            &mut term,
        );
        format!("put_term {term}, {}", register(target))
    }

    fn guard(&self, guard: Guard) -> String {
        let operand = self.path(guard.operand);
        match guard.test {
            Test::Compare(orders, other) => format!("{operand} {} {}", relation(orders), self.path(other)),
            Test::Kind(kinds) => format!("{}({operand})", kinds_name(kinds)),
        }
    }

    fn label(&mut self, label: Label) -> String {
        self.labels.insert(label);
        if label == Label::FAILURE { "fail".to_owned() } else { format!("L{}", label.0) }
    }

    fn otherwise(&mut self, label: Label) -> String {
        if label == Label::FAILURE { String::new() } else { format!(" else {}", self.label(label)) }
    }

    fn target(&mut self, target: &Target) -> String {
        match target {
            Target::Label(label) => self.label(*label),
            Target::Clause(code) => {
                let index = self.codes.iter().position(|own| Rc::ptr_eq(own, code));
                format!("clause {}", index.expect("a selection leads to its own clauses") + 1)
            }
            Target::Fail => "fail".to_owned(),
        }
    }

    fn key(&self, key: u64) -> String {
        match key & TAG_MASK {
            ATOM | INTEGER => self.term(Term::from_bits(key)),
            LIST => "list".to_owned(),
            HEADER => self.functor(Functor::from_bits(key)),
            _ => {
                self.numbers.get(&key).map_or_else(|| format!("number #{key:x}"), |&number| self.term(number))
            }
        }
    }

    fn path(&self, path: Path) -> String {
        match path {
            Path::Argument(argument) => register(argument.into()),
            Path::Inside(argument, index) => {
                format!("arg({}, {})", u16::from(index) + 1, register(argument.into()))
            }
            Path::Constant(constant) => self.term(constant),
        }
    }

    fn source(&self, source: Source) -> String {
        match source {
            Source::Slot(place) => slot(place),
            Source::Constant(constant) => self.term(constant),
        }
    }

    fn application(&self, name: Atom, arguments: &[Source]) -> String {
        let name = self.term(Term::of_atom(name));
        let arguments: Vec<String> = arguments.iter().map(|&argument| self.source(argument)).collect();
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
    }

    fn procedure(&self, id: ProcedureId) -> String {
        let procedure = self.machine.procedure(id);
        self.qualified(procedure.scope, procedure.functor)
    }

    /// A predicate that is called, with its module if that is not the caller's.
    fn predicate(&self, scope: Scope, functor: Functor) -> String {
        if scope.module == self.scope.module { self.functor(functor) } else { self.qualified(scope, functor) }
    }

    fn qualified(&self, scope: Scope, functor: Functor) -> String {
        let module = Term::of_atom(self.machine.module(scope.module).name);
        format!("{}:{}", self.term(module), self.functor(functor))
    }

    fn functor(&self, functor: Functor) -> String {
        format!("{}/{}", self.term(Term::of_atom(functor.name())), functor.arity())
    }

    fn term(&self, term: Term) -> String {
        self.machine.message_text(term, &QUOTED, self.scope)
    }
}

/// By the bits of [`Orders`].
const ARITHMETIC_RELATIONS: [&str; 7] = ["", "<", "=:=", "=<", ">", "=\\=", ">="];
const STANDARD_RELATIONS: [&str; 7] = ["", "@<", "==", "@=<", "@>", "\\==", "@>="];

fn relation(orders: Orders) -> &'static str {
    ARITHMETIC_RELATIONS[usize::from(orders.0)]
}

/// The name of a type test, or of several with bars between them.
fn kinds_name(kinds: Kinds) -> String {
    const WIDEST_FIRST: [(Kinds, &str); 9] = [
        (Kinds::BOUND, "nonvar"),
        (Kinds::ATOMIC, "atomic"),
        (Kinds::CALLABLE, "callable"),
        (Kinds::NUMBER, "number"),
        (Kinds::VARIABLE, "var"),
        (Kinds::ATOM, "atom"),
        (Kinds::INTEGER, "integer"),
        (Kinds::FLOAT, "float"),
        (Kinds::COMPOUND, "compound"),
    ];
    let mut unnamed = kinds.0;
    let mut names = Vec::new();
    for (part, name) in WIDEST_FIRST {
        if unnamed & part.0 == part.0 {
            unnamed &= !part.0;
            names.push(name);
        }
    }
    names.join("|")
}

fn kind_of(source: Source) -> &'static str {
    match source {
        Source::Slot(_) => "value",
        Source::Constant(_) => "constant",
    }
}

fn save(&(target, source): &(u32, Register)) -> String {
    format!("get_variable {}, {}", slot(Slot::Y(target)), register(source))
}

fn register(register: Register) -> String {
    if register == SCRATCH { "scratch".to_owned() } else { format!("X{}", register + 1) }
}

fn slot(slot: Slot) -> String {
    match slot {
        Slot::X(number) => register(number),
        Slot::Y(number) => format!("Y{}", number + 1),
    }
}
