//! From instructions back to the clauses and goals that they were made from.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Functor, Machine, Stop, Term};

use super::{HEADER_LINES, Listing, operands};
use crate::Fault;

impl Listing {
    /// Gives each clause or `?- Goal` to `take`, with the number of its block. It lasts only for that call.
    pub fn assemble(&self, machine: &mut Machine, mut take: impl FnMut(usize, Term)) -> Result<(), Fault> {
        let mut first_line = HEADER_LINES + 1;
        for (number, block) in self.blocks.iter().enumerate() {
            let lines = (first_line + 1..).zip(block.lines().map(str::trim));
            let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('%'));
            while let Some((mut place, header)) = lines.next() {
                let assembled = machine.undoing(|machine| {
                    let mut instructions = lines.by_ref().map(|(own, line)| {
                        place = own;
                        line
                    });
                    let sentence = Assembler::new(machine, block.len()).sentence(header, &mut instructions);
                    Ok::<_, Stop>(sentence.map(|sentence| take(number, sentence)))
                });
                if !matches!(assembled, Ok(Some(()))) {
                    return Err(Fault::Line(place, "this instruction is unknown, or out of place"));
                }
            }
            first_line += 1 + block.lines().count();
        }
        Ok(())
    }
}

/// A control construct that has begun.
struct Construct<'a> {
    /// The instruction that began its latest part.
    word: &'a str,
    earlier_part: Term,
    outer_goals: Vec<Term>,
}

struct Assembler<'a> {
    machine: &'a mut Machine,
    /// No functor of a sound text has more arguments than this.
    most_arguments: usize,
    /// The `A` registers are emptied by each call.
    arguments: FxHashMap<usize, Term>,
    temporaries: FxHashMap<usize, Term>,
    /// The arguments of the last structure that have yet to be given, the next one last.
    holes: Vec<Term>,
    goals: Vec<Term>,
    constructs: Vec<Construct<'a>>,
}

impl<'a> Assembler<'a> {
    fn new(machine: &'a mut Machine, most_arguments: usize) -> Assembler<'a> {
        Assembler {
            machine,
            most_arguments,
            arguments: FxHashMap::default(),
            temporaries: FxHashMap::default(),
            holes: Vec::new(),
            goals: Vec::new(),
            constructs: Vec::new(),
        }
    }

    fn sentence<'text: 'a>(
        mut self,
        header: &str,
        lines: &mut impl Iterator<Item = &'text str>,
    ) -> Option<Term> {
        let head = match header {
            "goal" => None,
            _ => Some(self.skeleton(header.strip_prefix("clause ")?)?),
        };
        self.arguments.extend((1..).zip(head.iter().flat_map(|head| head.arguments())));
        loop {
            match lines.next()? {
                "proceed" => break,
                line => self.instruction(line)?,
            }
        }
        let body = self.conjunction();
        let sentence = match head {
            Some(head) => self.machine.compound(Atom::NECK, &[head, body]),
            None => self.machine.compound(Atom::QUERY, &[body]),
        };
        (self.holes.is_empty() && self.constructs.is_empty() && !sentence.is_cyclic()).then_some(sentence)
    }

    fn instruction(&mut self, line: &'a str) -> Option<()> {
        let (name, operands) = line.split_once(' ').unwrap_or((line, ""));
        let Some((verb @ ("get" | "put" | "unify"), kind)) = name.split_once('_') else {
            return if self.holes.is_empty() { self.control(name, operands) } else { None };
        };
        if verb == "unify" {
            let hole = self.holes.pop()?;
            let value = self.value(kind, operands)?;
            return self.machine.unify_terms(hole, value).then_some(());
        }
        let (operand, register) = if kind == "list" { ("", operands) } else { operands.rsplit_once(", ")? };
        if !self.holes.is_empty() {
            return None;
        }
        let value = self.value(kind, operand)?;
        if verb == "put" {
            self.arguments.insert(register.strip_prefix('A')?.parse().ok()?, value);
            return Some(());
        }
        let held = self.register(register)?;
        self.machine.unify_terms(held, value).then_some(())
    }

    fn register(&self, name: &str) -> Option<Term> {
        match name.split_at_checked(1)? {
            ("A", number) => self.arguments.get(&number.parse().ok()?).copied(),
            ("X", number) => self.temporaries.get(&number.parse().ok()?).copied(),
            _ => None,
        }
    }

    fn skeleton(&mut self, functor: &str) -> Option<Term> {
        let functor = operands::functor(functor).filter(|functor| functor.arity() <= self.most_arguments)?;
        self.machine.reserve(functor.arity() + 1).ok()?;
        Some(self.machine.most_general(functor))
    }

    fn value(&mut self, kind: &str, operand: &str) -> Option<Term> {
        let structure = match kind {
            "constant" => return operands::constant(self.machine, operand),
            "value" => return self.register(operand),
            "variable" => {
                let variable = self.machine.variable();
                self.temporaries.insert(operand.strip_prefix('X')?.parse().ok()?, variable);
                return Some(variable);
            }
            "list" => self.machine.most_general(Functor::LIST),
            "structure" => self.skeleton(operand)?,
            _ => return None,
        };
        self.holes.extend(structure.arguments().rev());
        Some(structure)
    }

    /// Takes the goals since the last control instruction.
    fn conjunction(&mut self) -> Term {
        self.machine.joined(Atom::COMMA, &std::mem::take(&mut self.goals), Term::TRUE)
    }

    fn control(&mut self, word: &'a str, operand: &str) -> Option<()> {
        match (word, operand) {
            ("call", _) => {
                let functor = operands::functor(operand)?;
                let arguments = (1..=functor.arity()).map(|number| self.arguments.get(&number).copied());
                self.goals
                    .push(self.machine.compound(functor.name(), &arguments.collect::<Option<Vec<_>>>()?));
                self.arguments.clear();
            }
            ("call_argument", "") => self.goals.push(self.arguments.remove(&1)?),
            ("cut", "") => self.goals.push(Atom::CUT.into()),
            ("begin" | "try" | "if" | "not", "") => {
                let outer_goals = std::mem::take(&mut self.goals);
                self.constructs.push(Construct { word, earlier_part: Term::TRUE, outer_goals });
            }
            ("or" | "then", "") => {
                let earlier_part = self.conjunction();
                let open = self.constructs.last_mut()?;
                if !matches!((open.word, word), ("try", "or") | ("if", "then")) {
                    return None;
                }
                open.word = word;
                open.earlier_part = earlier_part;
            }
            ("end", "") => {
                let last = self.conjunction();
                let open = self.constructs.pop()?;
                self.goals = open.outer_goals;
                self.goals.push(match open.word {
                    "begin" => last,
                    "not" => self.machine.compound(Atom::NOT, &[last]),
                    "or" => self.machine.compound(Atom::SEMICOLON, &[open.earlier_part, last]),
                    "then" => self.machine.compound(Atom::ARROW, &[open.earlier_part, last]),
                    _ => return None,
                });
            }
            _ => return None,
        }
        Some(())
    }
}
