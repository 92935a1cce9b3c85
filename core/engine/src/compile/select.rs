//! Choosing among a procedure's clauses, with as few choice points as the arguments allow.
//!
//! A switch on the first argument narrows the clauses, and switches on later ones narrow what is left.
//! The clauses that remain are tried in order, behind their guards if they open with a comparison.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{Guard, Instruction, Label, Path, Register, Target};
use super::lower::{CLAUSE_LEVEL, Goal, Lowered, Pattern};
use crate::database::ClauseRef;
use crate::interpreter::Code;
use crate::profile::UpdateView;
use crate::{Form, Machine, ProcedureId};

/// How many switches one call passes at most.
const DEEPEST: usize = 3;
/// A switch is not made if its cases would together list more clauses than this.
const LARGEST_SWITCH: usize = 8192;
/// With more clauses than this and nothing to switch on, a search may find an index that helps.
const MOST_CHAINED: usize = 16;

/// The comparison that opens the clause, if its operands are constants or can be read from the call.
pub(super) fn guard_of(clause: &Lowered) -> Option<Guard> {
    let Goal::Builtin(call) = &clause.body.first()?.goal else { return None };
    let (Some(Form::Compare(orders)), [left, right]) = (call.builtin.form, &call.arguments[..]) else {
        return None;
    };
    let operands = [path_to(left, &clause.head)?, path_to(right, &clause.head)?];
    let mut variables = FxHashSet::default();
    let commits = matches!(clause.body.get(1).map(|step| &step.goal), Some(Goal::Cut(CLAUSE_LEVEL)))
        && clause
            .head
            .iter()
            .all(|argument| matches!(argument, Pattern::Variable(variable) if variables.insert(variable.0)));
    Some(Guard { operands, orders, commits })
}

fn path_to(operand: &Pattern, head: &[Pattern]) -> Option<Path> {
    let wanted = match operand {
        Pattern::Constant(constant) => return Some(Path::Constant(*constant)),
        Pattern::Variable(variable) => variable,
        _ => return None,
    };
    let find = |patterns: &[Pattern]| {
        patterns
            .iter()
            .position(|pattern| matches!(pattern, Pattern::Variable(variable) if variable == wanted))
    };
    let inside = |(index, argument): (usize, &Pattern)| match argument {
        Pattern::Compound(_, parts) => Some(Path::Inside(index as u8, find(parts)? as u8)),
        _ => None,
    };
    find(head).map(|index| Path::Argument(index as u8)).or_else(|| head.iter().enumerate().find_map(inside))
}

/// Whether the second guard must fail when the first holds.
fn excludes(first: &Guard, second: &Guard) -> bool {
    let [left, right] = first.operands;
    (second.operands == [left, right] && first.orders.0 & second.orders.0 == 0)
        || (second.operands == [right, left] && first.orders.0 & second.orders.reversed().0 == 0)
}

pub(crate) fn select(machine: &mut Machine, id: ProcedureId) -> Vec<Instruction> {
    let clauses: Vec<_> =
        machine.clauses(id).into_iter().map(|clause| (clause, machine.code_of(clause))).collect();
    let all: Vec<usize> = (0..clauses.len()).collect();
    // Only a search sees clauses that are added while it runs, and it is tables that programs add to.
    let is_open_table = machine.update_view(id) == UpdateView::Immediate
        && !clauses.iter().any(|(clause, _)| clause.is_rule());
    let arity = machine.procedure(id).functor.arity();
    let mut selector = Selector {
        id,
        arity,
        clauses,
        is_open_table,
        blocks: Vec::new(),
        labels: 1,
        made: FxHashMap::default(),
    };
    match selector.choose(all, 0, 0) {
        Target::Fail => vec![Instruction::Fail],
        // Each block is made after those that it leads to, so the last is the way in.
        _ => selector.blocks.into_iter().rev().flatten().collect(),
    }
}

struct Selector {
    id: ProcedureId,
    arity: usize,
    clauses: Vec<(ClauseRef, Rc<Code>)>,
    is_open_table: bool,
    blocks: Vec<Vec<Instruction>>,
    labels: usize,
    made: FxHashMap<(Vec<usize>, usize), Target>,
}

impl Selector {
    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    fn key(&self, clause: usize, argument: usize) -> u64 {
        self.clauses[clause].0.get().record.key(argument)
    }

    fn code(&self, clause: usize) -> Target {
        Target::Clause(Rc::clone(&self.clauses[clause].1))
    }

    /// The code that chooses among these clauses by the arguments from `first` on.
    fn choose(&mut self, candidates: Vec<usize>, first: usize, depth: usize) -> Target {
        match candidates[..] {
            [] => return Target::Fail,
            [only] => return self.code(only),
            _ => {}
        }
        let argument = (first..self.arity)
            .filter(|_| depth < DEEPEST)
            .find(|&argument| self.discriminates(&candidates, argument));
        let request = (candidates, argument.unwrap_or(self.arity));
        if let Some(made) = self.made.get(&request) {
            return made.clone();
        }
        let candidates = &request.0;
        let is_unswitched = candidates.len() == self.clauses.len();
        let mut block = match argument {
            Some(argument) => vec![self.switch(candidates, argument, depth)],
            None if is_unswitched
                && (self.is_open_table || candidates.len() > MOST_CHAINED && depth == DEEPEST) =>
            {
                vec![Instruction::Search(self.id)]
            }
            None => self.chain(candidates),
        };
        let label = self.new_label();
        block.insert(0, Instruction::Label(label));
        self.blocks.push(block);
        self.made.insert(request, Target::Label(label));
        Target::Label(label)
    }

    /// Whether a switch on the argument is likely to earn its cost. One compound term among variables,
    /// in an argument other than the first, is usually a result.
    fn discriminates(&self, candidates: &[usize], argument: usize) -> bool {
        let keys: FxHashSet<u64> = candidates.iter().map(|&clause| self.key(clause, argument)).collect();
        let open = candidates.iter().filter(|&&clause| self.key(clause, argument) == 0).count();
        let is_atomic = |key: &u64| crate::Term(*key).tag() <= crate::term::cell::ATOM;
        keys.len() > 1
            && (argument == 0 || keys.len() > 2 || open == 0 || keys.iter().all(is_atomic))
            && keys.len() * open <= LARGEST_SWITCH
    }

    fn switch(&mut self, candidates: &[usize], argument: usize, depth: usize) -> Instruction {
        let (mut groups, mut open): (Vec<(u64, Vec<usize>)>, Vec<usize>) = Default::default();
        let mut group_of = FxHashMap::default();
        for &clause in candidates {
            match self.key(clause, argument) {
                0 => {
                    open.push(clause);
                    groups.iter_mut().for_each(|(_, group)| group.push(clause));
                }
                key => {
                    let index = *group_of
                        .entry(key)
                        .or_insert_with(|| (groups.len(), groups.push((key, open.clone()))).0);
                    groups[index].1.push(clause);
                }
            }
        }
        let mut narrow = |group: Vec<usize>| self.choose(group, argument + 1, depth + 1);
        let cases = groups.into_iter().map(|(key, group)| (key, narrow(group))).collect();
        Instruction::Switch {
            register: argument as Register,
            cases,
            other: narrow(open),
            open: narrow(candidates.to_vec()),
        }
    }

    /// Tries two or more clauses in order.
    fn chain(&mut self, candidates: &[usize]) -> Vec<Instruction> {
        let (arity, mut code) = (self.arity, Vec::new());
        let guard_of = |this: &Self, index: usize| this.clauses[candidates[index]].1.guard;
        // Where the next clause begins for a call that has no choice point, if anything leads there.
        let mut direct: Option<Label> = None;
        let last = candidates.len() - 1;
        for index in 0..last {
            let (target, guard) = (self.code(candidates[index]), guard_of(self, index));
            if index > 0 && guard.is_none() && direct.is_none() {
                code.push(Instruction::RetryClause { arity, target });
                continue;
            }
            if index > 0 {
                let label = direct.take().unwrap_or_else(|| self.new_label());
                code.extend([
                    Instruction::TrustClause { arity, target: Target::Label(label) },
                    Instruction::Label(label),
                ]);
            }
            if let Some(guard) = guard {
                let tried = self.new_label();
                let is_alone = guard.commits
                    || (index + 1..=last)
                        .all(|later| guard_of(self, later).is_some_and(|later| excludes(&guard, &later)));
                let holds = if is_alone { target.clone() } else { Target::Label(tried) };
                let fails = if index + 1 == last {
                    self.code(candidates[last])
                } else {
                    Target::Label(*direct.insert(self.new_label()))
                };
                code.extend([Instruction::Guard { guard, holds, fails }, Instruction::Label(tried)]);
            }
            code.push(Instruction::TryClause { arity, target });
        }
        code.push(Instruction::TrustClause { arity, target: self.code(candidates[last]) });
        code
    }
}
