//! The `when` and `block` declarations that a program has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Need, Wait};
use crate::rules::Directive;
use crate::{Clause, Indicator, Key, Program, Term};

/// A larger condition is not put into normal form.
const MAX_CONDITION: usize = 32;

/// One head of a declaration.
pub struct Declaration<'a> {
    pub clause: &'a Clause,
    pub key: Key,
    pub head: Term<'a>,
    pub form: Declared<'a>,
}

#[derive(Clone, Copy)]
pub enum Declared<'a> {
    /// The arguments of the head are `-` where they must not all be unbound.
    Block,
    /// A condition on the variables of the head.
    When(Term<'a>),
}

/// All of them, in the order of loading.
pub fn declarations<'a>(program: &'a Program) -> Vec<Declaration<'a>> {
    let mut found = Vec::new();
    for clause in program.clauses.iter().filter(|clause| clause.key.is_none()) {
        for goal in clause.conjuncts() {
            let (heads, form) = match program.system.rules.directive(goal) {
                Some(Directive::Block) => (goal.argument(0).items(), Declared::Block),
                Some(Directive::When) => (vec![goal.argument(0)], Declared::When(goal.argument(1))),
                _ => continue,
            };
            found.extend(heads.into_iter().filter_map(|head| {
                let (head, module) = head.unqualified(clause.module);
                let (name, arity) = head.parts()?;
                Some(Declaration { clause, key: (module, Indicator(name, arity)), head, form })
            }));
        }
    }
    found
}

/// The waits of each predicate that has declarations, or `None` if those cannot be put as waits.
pub fn declared_waits(program: &Program) -> FxHashMap<Key, Option<Vec<Wait>>> {
    let mut all: FxHashMap<Key, Option<Vec<Wait>>> = FxHashMap::default();
    for declaration in declarations(program) {
        let waits = all.entry(declaration.key).or_insert(Some(Vec::new()));
        match (waits.as_mut(), declaration.waits()) {
            (Some(waits), Some(more)) => waits.extend(more),
            _ => *waits = None,
        }
    }
    all
}

impl Declaration<'_> {
    /// What it makes a call wait for. `None` if the head is a pattern, or the condition is not understood.
    pub fn waits(&self) -> Option<Vec<Wait>> {
        let Declared::When(condition) = self.form else {
            let marked = self.head.arguments().enumerate().filter(|(_, mode)| mode.atom() == Some("-"));
            let wait: Wait = marked.map(|(argument, _)| Need::bound(argument)).collect();
            return Some(if wait.is_empty() { Vec::new() } else { vec![wait] });
        };
        let variables: Vec<usize> = self.head.arguments().map(Term::variable).collect::<Option<_>>()?;
        let is_simple = variables.iter().collect::<FxHashSet<_>>().len() == variables.len()
            && condition.subterms().nth(MAX_CONDITION).is_none();
        if is_simple { normal_form(condition, &variables) } else { None }
    }
}

/// A condition as a conjunction of disjunctions. Its size bounds the recursion.
fn normal_form(condition: Term, variables: &[usize]) -> Option<Vec<Wait>> {
    let part = |index| normal_form(condition.argument(index), variables);
    let need = |term: Term, is_ground| {
        let argument = variables.iter().position(|variable| Some(*variable) == term.variable())?;
        Some(vec![vec![Need { is_ground, ..Need::bound(argument) }]])
    };
    match condition.parts() {
        Some(("ever", 0)) => Some(Vec::new()),
        Some(("and", 2)) => Some([part(0)?, part(1)?].concat()),
        Some(("or", 2)) => {
            let left = part(0)?;
            let right = part(1)?;
            Some(left.iter().flat_map(|one| right.iter().map(|other| [&one[..], other].concat())).collect())
        }
        Some(("ground", 1)) => need(condition.argument(0), true),
        _ => need(condition, false),
    }
}
