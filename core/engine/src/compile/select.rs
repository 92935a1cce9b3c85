//! Choosing among a procedure's clauses, with as few choice points as the arguments allow.
//!
//! A switch on the first argument narrows the clauses. Switches on what is inside it, and on later arguments,
//! narrow what is left. The clauses that remain are tried in order, each behind its guard if it has one, as
//! far as the first that is sure to cut.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{Instruction, Label, Path, Target};
use super::outline::{INNER_KEYS, Outline};
use crate::interpreter::Code;
use crate::profile::UpdateView;
use crate::term::cell::ATOM;
use crate::{Machine, ProcedureId, Term};

/// How many switches one call passes at most.
const DEEPEST: usize = 4;
/// A switch is not made if its cases would together list more clauses than this.
const LARGEST_SWITCH: usize = 8192;
/// No more switches are made once there are this many blocks for each clause.
const BLOCKS_A_CLAUSE: usize = 16;
/// With more clauses than this and no switch left, a search may find an index that helps.
const MOST_CHAINED: usize = 16;

pub(crate) fn select(machine: &mut Machine, id: ProcedureId) -> Vec<Instruction> {
    let clauses = machine.clauses(id);
    let view = machine.update_view(id);
    let mut selector = Selector {
        id,
        arity: machine.procedure(id).functor.arity(),
        // Only a search sees clauses that are added while it runs, and it is tables that programs add to.
        is_open_table: view == UpdateView::Immediate && !clauses.iter().any(|clause| clause.is_rule()),
        sees_additions: view == UpdateView::Immediate && machine.procedure(id).is_dynamic,
        sees_erasures: view != UpdateView::Logical,
        clauses: clauses.into_iter().map(|clause| machine.code_of(clause)).collect(),
        blocks: Vec::new(),
        labels: 1,
        made: FxHashMap::default(),
    };
    let all = (0..selector.clauses.len()).collect();
    match selector.choose(Choice { candidates: all, matched: 0, position: 0 }, 0) {
        // Each block is made after those that it leads to, so the last is the way in.
        Target::Label(_) => selector.blocks.into_iter().rev().flatten().collect(),
        Target::Fail => vec![Instruction::Fail],
        clause => vec![Instruction::EnterClause(clause)],
    }
}

/// What is left to decide at one point.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Choice {
    candidates: Vec<usize>,
    /// A mask of the arguments that are known to have the candidates' keys.
    matched: u64,
    /// The first place that may yet be switched on: see [`Selector::path_at`].
    position: usize,
}

struct Selector {
    id: ProcedureId,
    arity: usize,
    is_open_table: bool,
    /// Whether every call that has a choice of clauses must be a search, for the sake of those that are added.
    sees_additions: bool,
    sees_erasures: bool,
    clauses: Vec<Rc<Code>>,
    blocks: Vec<Vec<Instruction>>,
    labels: usize,
    made: FxHashMap<Choice, Target>,
}

impl Selector {
    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// The places come in this order: each argument followed by its own first argument, and then the other inner ones.
    fn path_at(&self, position: usize) -> Path {
        match position.checked_sub(2 * self.arity) {
            None if position.is_multiple_of(2) => Path::Argument((position / 2) as u8),
            None => Path::Inside((position / 2) as u8, 0),
            Some(later) => {
                Path::Inside((later / (INNER_KEYS - 1)) as u8, (1 + later % (INNER_KEYS - 1)) as u8)
            }
        }
    }

    fn outline(&self, clause: usize) -> &Outline {
        &self.clauses[clause].outline
    }

    fn code(&self, clause: usize) -> Target {
        Target::Clause(Rc::clone(&self.clauses[clause]))
    }

    fn choose(&mut self, mut choice: Choice, depth: usize) -> Target {
        let is_sure = |&clause: &usize| {
            self.outline(clause).guard.is_none() && self.outline(clause).commits(choice.matched)
        };
        // A later clause might be erased before the call comes to it.
        if let Some(last) =
            choice.candidates.iter().position(is_sure).filter(|&last| last == 0 || !self.sees_erasures)
        {
            choice.candidates.truncate(last + 1);
        }
        match choice.candidates[..] {
            [] => return Target::Fail,
            [only] => return self.code(only),
            _ => {}
        }
        let end = (1 + INNER_KEYS) * self.arity;
        let may_switch = depth < DEEPEST && self.blocks.len() < BLOCKS_A_CLAUSE * self.clauses.len();
        let useful = (choice.position..end)
            .find(|&position| may_switch && self.discriminates(&choice.candidates, position));
        choice.position = useful.unwrap_or(end);
        if let Some(made) = self.made.get(&choice) {
            return made.clone();
        }
        let mut block = if useful.is_some() {
            vec![self.switch(&choice, depth)]
        } else if self.calls_for_search(&choice, may_switch) {
            vec![Instruction::Search(self.id)]
        } else {
            self.chain(&choice)
        };
        let label = self.new_label();
        block.insert(0, Instruction::Label(label));
        self.blocks.push(block);
        self.made.insert(choice, Target::Label(label));
        Target::Label(label)
    }

    /// Whether clauses that no switch tells apart are better searched than tried in order.
    fn calls_for_search(&self, choice: &Choice, may_switch: bool) -> bool {
        let count = choice.candidates.len();
        let is_whole = count == self.clauses.len();
        let deeper = choice.candidates.iter().filter(|&&clause| self.outline(clause).has_deeper_keys).count();
        let may_find_index = is_whole && !may_switch || 2 * deeper > count;
        self.sees_additions || is_whole && self.is_open_table || count > MOST_CHAINED && may_find_index
    }

    /// Whether a switch here is likely to earn its cost. One compound term among variables, anywhere but in
    /// the first argument, is usually a result.
    fn discriminates(&self, candidates: &[usize], position: usize) -> bool {
        if self.sees_additions && matches!(self.path_at(position), Path::Inside(..)) {
            return false;
        }
        let keys = candidates.iter().map(|&clause| self.outline(clause).key(self.path_at(position)));
        let open = keys.clone().filter(|&key| key == 0).count();
        let keys = keys.collect::<FxHashSet<u64>>();
        let is_telling = position == 0
            || keys.len() > 2
            || open == 0
            || keys.iter().all(|&key| Term::from_bits(key).tag() <= ATOM);
        keys.len() > 1 && is_telling && keys.len() * open <= LARGEST_SWITCH
    }

    fn switch(&mut self, choice: &Choice, depth: usize) -> Instruction {
        let path = self.path_at(choice.position);
        let mut groups: Vec<(u64, Vec<usize>)> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        let mut group_of = FxHashMap::default();
        for &clause in &choice.candidates {
            let key = self.outline(clause).key(path);
            if key == 0 {
                open.push(clause);
                for (_, group) in groups.iter_mut() {
                    group.push(clause);
                }
                continue;
            }
            let index = *group_of.entry(key).or_insert(groups.len());
            if index == groups.len() {
                groups.push((key, open.clone()));
            }
            groups[index].1.push(clause);
        }
        let (bit, after) = match path {
            Path::Argument(argument) => (1u64.checked_shl(argument.into()).unwrap_or(0), choice.position + 2),
            _ => (0, choice.position + 1),
        };
        let mut narrow =
            |candidates, matched, position| self.choose(Choice { candidates, matched, position }, depth + 1);
        let cases = groups
            .into_iter()
            .map(|(key, group)| (key, narrow(group, choice.matched | bit, choice.position + 1)));
        Instruction::Switch {
            path,
            cases: cases.collect(),
            other: narrow(open, choice.matched, after),
            open: narrow(choice.candidates.clone(), choice.matched, after),
        }
    }

    /// Tries two or more clauses in order.
    fn chain(&mut self, Choice { candidates, matched, .. }: &Choice) -> Vec<Instruction> {
        let arity = self.arity;
        let last = candidates.len() - 1;
        let mut code = Vec::new();
        // Where the next clause begins for a call that has no choice point, if anything leads there.
        let mut direct: Option<Label> = None;
        for (index, &clause) in candidates[..last].iter().enumerate() {
            let target = self.code(clause);
            let guard = self.outline(clause).guard;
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
                let is_excluded =
                    |&later: &usize| self.outline(later).guard.is_some_and(|later| guard.excludes(later));
                let is_alone =
                    self.outline(clause).commits(*matched) || candidates[index + 1..].iter().all(is_excluded);
                let tried = self.new_label();
                let holds = if is_alone && (index == 0 || !self.sees_erasures) {
                    target.clone()
                } else {
                    Target::Label(tried)
                };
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
