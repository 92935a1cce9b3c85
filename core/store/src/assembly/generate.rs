//! From a clause or a goal to its instructions.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Functor, Problem, Term};

use super::operands::{constant_text, functor_text};

/// What remains to be written of a body.
enum Step {
    /// A conjunction.
    Sequence(Term),
    Goal(Term),
    Word(&'static str),
}

struct Generator<'a> {
    text: &'a mut String,
    /// The variables and the inner structures, each with the number of its register.
    registers: FxHashMap<Term, usize>,
}

/// Appends the instructions for a clause, or for `?- Goal`.
pub fn generate(sentence: Term, text: &mut String) -> Result<(), Problem> {
    if sentence.is_cyclic() {
        return Err(Problem::Representation("cyclic_term"));
    }
    let mut generator = Generator { text, registers: FxHashMap::default() };
    if let Some([goal]) = sentence.unpack(Atom::QUERY) {
        generator.text.push_str("goal\n");
        generator.body(goal);
    } else {
        let [head, body] = sentence.unpack(Atom::NECK).unwrap_or([sentence, Term::TRUE]);
        let functor = head.functor().ok_or_else(|| Problem::expected("callable", head))?;
        generator.text.push_str(&format!("clause {}\n", functor_text(functor)));
        generator.arguments("get", head);
        if body != Term::TRUE {
            generator.body(body);
        }
    }
    generator.emit("proceed");
    Ok(())
}

impl Generator<'_> {
    fn emit(&mut self, instruction: &str) {
        self.text.extend(["\t", instruction, "\n"]);
    }

    /// The end of an instruction for a term that is a constant or has a register, and whether that is new.
    fn operand(&mut self, term: Term) -> (String, bool) {
        if let Some(constant) = constant_text(term) {
            return (format!("constant {constant}"), false);
        }
        let fresh = self.registers.len() + 1;
        let register = *self.registers.entry(term).or_insert(fresh);
        (format!("{} X{register}", if register == fresh { "variable" } else { "value" }), register == fresh)
    }

    /// `verb` is `get` for a head, and `put` for a goal.
    fn arguments(&mut self, verb: &'static str, goal: Term) {
        for (number, argument) in (1..).zip(goal.arguments()) {
            if argument.is_compound() {
                self.structure(verb, argument, format!("A{number}"));
            } else {
                let (operand, _) = self.operand(argument);
                self.emit(&format!("{verb}_{operand}, A{number}"));
            }
        }
    }

    fn structure(&mut self, verb: &'static str, term: Term, register: String) {
        let mut pending = VecDeque::from([(verb, term, register)]);
        while let Some((verb, term, register)) = pending.pop_front() {
            match term.functor().filter(|functor| *functor != Functor::LIST) {
                Some(functor) => {
                    self.emit(&format!("{verb}_structure {}, {register}", functor_text(functor)))
                }
                None => self.emit(&format!("{verb}_list {register}")),
            }
            for argument in term.arguments() {
                let (operand, is_new) = self.operand(argument);
                self.emit(&format!("unify_{operand}"));
                if is_new && argument.is_compound() {
                    pending.push_back(("get", argument, format!("X{}", self.registers.len())));
                }
            }
        }
    }

    fn body(&mut self, body: Term) {
        let mut steps = vec![Step::Sequence(body)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Word(word) => self.emit(word),
                Step::Sequence(goals) => match goals.unpack(Atom::COMMA) {
                    Some([first, rest]) => steps.extend([Step::Sequence(rest), Step::Goal(first)]),
                    None => steps.push(Step::Goal(goals)),
                },
                Step::Goal(goal) => self.goal(goal, &mut steps),
            }
        }
    }

    fn goal(&mut self, goal: Term, steps: &mut Vec<Step>) {
        let part = |index| Step::Sequence(goal.argument(index));
        let end = Step::Word("end");
        match goal.functor() {
            Some(Functor::COMMA) => steps.extend([end, Step::Sequence(goal), Step::Word("begin")]),
            Some(Functor::SEMICOLON) => {
                steps.extend([end, part(1), Step::Word("or"), part(0), Step::Word("try")])
            }
            Some(Functor::ARROW) => {
                steps.extend([end, part(1), Step::Word("then"), part(0), Step::Word("if")])
            }
            Some(_) if goal.unpack::<1>(Atom::NOT).is_some() => {
                steps.extend([end, part(0), Step::Word("not")])
            }
            Some(_) if goal.as_atom() == Some(Atom::CUT) => self.emit("cut"),
            Some(functor) => {
                self.arguments("put", goal);
                self.emit(&format!("call {}", functor_text(functor)));
            }
            None => {
                let (operand, _) = self.operand(goal);
                self.emit(&format!("put_{operand}, A1"));
                self.emit("call_argument");
            }
        }
    }
}
