//! The second pass: which variables must live in the frame.
//!
//! Registers last for a chunk, which a call or a backtrack into an arm ends. A variable that is met in
//! two chunks along one path through the clause is permanent.

use super::lower::{Branch, CLAUSE_LEVEL, Entry, Goal, Lowered, Pattern, Step, Uses, Variable};

/// With more temporaries than this, all go in the frame, so the registers always suffice.
const MOST_TEMPORARIES: usize = 256;

pub(super) struct Layout {
    /// For each variable, its slot in the frame if it is permanent.
    pub(super) slots: Vec<Option<u32>>,
    /// The number of slots, if the clause needs a frame.
    pub(super) frame: Option<usize>,
}

pub(super) fn classify(clause: &mut Lowered) -> Layout {
    let count = clause.variables.len();
    let mut classifier = Classifier {
        uses: &clause.variables,
        first_chunk: vec![None; count],
        met: Vec::new(),
        is_permanent: vec![false; count],
        chunk: 0,
        chunks: 0,
        needs_frame: false,
    };
    classifier.meet(CLAUSE_LEVEL);
    classifier.patterns(&clause.head);
    classifier.steps(&mut clause.body, true);

    let Classifier { is_permanent, needs_frame, .. } = classifier;
    let is_shared = |index: usize| clause.variables[index].count > 1;
    let is_crowded =
        (0..count).filter(|&index| is_shared(index) && !is_permanent[index]).count() > MOST_TEMPORARIES;
    let mut size = 0;
    let mut next_slot = || {
        size += 1;
        size as u32 - 1
    };
    let slots =
        (0..count).map(|index| (is_permanent[index] || is_crowded && is_shared(index)).then(&mut next_slot));
    Layout { slots: slots.collect(), frame: (needs_frame || size > 0).then_some(size) }
}

struct Classifier<'a> {
    uses: &'a [Uses],
    first_chunk: Vec<Option<usize>>,
    /// The variables met on the current path, in order.
    met: Vec<Variable>,
    is_permanent: Vec<bool>,
    chunk: usize,
    chunks: usize,
    needs_frame: bool,
}

impl Classifier<'_> {
    fn meet(&mut self, variable: Variable) {
        match self.first_chunk[variable.0] {
            Some(chunk) => self.is_permanent[variable.0] |= chunk != self.chunk,
            None => {
                self.first_chunk[variable.0] = Some(self.chunk);
                self.met.push(variable);
            }
        }
    }

    fn new_chunk(&mut self) {
        self.chunks += 1;
        self.chunk = self.chunks;
    }

    fn patterns(&mut self, patterns: &[Pattern]) {
        for pattern in patterns {
            pattern.visit_variables(&mut |variable| {
                self.meet(variable);
                // Only a cut can read the clause's level from the machine.
                self.is_permanent[variable.0] |= variable == CLAUSE_LEVEL;
            });
        }
    }

    fn steps(&mut self, steps: &mut [Step], ends_clause: bool) {
        let count = steps.len();
        for (index, step) in steps.iter_mut().enumerate() {
            let is_last = ends_clause && index + 1 == count;
            match &mut step.goal {
                Goal::Call(_, arguments) => {
                    self.patterns(arguments);
                    self.needs_frame |= !is_last;
                    self.new_chunk();
                }
                Goal::Builtin(call) => self.patterns(&call.arguments),
                Goal::Fail => {}
                Goal::Mark(level) | Goal::Cut(level) | Goal::SoftCut(level) => self.meet(*level),
                Goal::Branch(branch) => self.branch(branch, is_last),
            }
        }
    }

    fn branch(&mut self, branch: &mut Branch, ends_clause: bool) {
        let first = self.met.len();
        if !ends_clause {
            for arm in &branch.arms {
                visit_variables(&arm.steps, &mut |variable| {
                    if self.uses[variable.0].last > branch.end && self.first_chunk[variable.0].is_none() {
                        self.meet(variable);
                    }
                });
            }
        }
        branch.escaping = self.met[first..].to_vec();

        let outer = self.met.len();
        let start = self.chunk;
        branch.keeps_registers = true;
        for arm in &mut branch.arms {
            let entered = self.chunk;
            if let Entry::Try(Some(level)) = arm.entry {
                self.meet(level);
                self.is_permanent[level.0] = true;
            }
            self.steps(&mut arm.steps, ends_clause);
            branch.keeps_registers &= self.chunk == start;
            for variable in self.met.drain(outer..) {
                self.first_chunk[variable.0] = None;
            }
            self.chunk = entered;
            if let Entry::Try(_) = arm.entry {
                self.needs_frame = true;
                self.new_chunk();
            }
        }
        if !branch.keeps_registers {
            self.new_chunk();
        }
    }
}

/// Visits the variables of the terms in these goals. Cut levels never escape a branch.
fn visit_variables(steps: &[Step], visit: &mut impl FnMut(Variable)) {
    for step in steps {
        match &step.goal {
            Goal::Call(_, arguments) => {
                for argument in arguments.iter() {
                    argument.visit_variables(visit);
                }
            }
            Goal::Builtin(call) => {
                for argument in call.arguments.iter() {
                    argument.visit_variables(visit);
                }
            }
            Goal::Branch(branch) => {
                for arm in branch.arms.iter() {
                    visit_variables(&arm.steps, visit);
                }
            }
            Goal::Fail | Goal::Mark(_) | Goal::Cut(_) | Goal::SoftCut(_) => {}
        }
    }
}
