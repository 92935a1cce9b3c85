//! The scopes of a clause's variables, where constructs make some of them local.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Clause, Indicator, Program, Target, Term};

/// Each variable of the text stands for one instance in each scope.
pub struct Scopes {
    /// The instance at each occurrence, by the id of the term.
    instances: Vec<usize>,
    names: Vec<String>,
    counts: Vec<usize>,
    /// The goals that quantify variables, by id.
    quantifiers: FxHashSet<u32>,
}

/// The terms whose variables a goal quantifies.
fn quantified(goal: Term<'_>) -> Vec<Term<'_>> {
    let count = match goal.parts() {
        Some(("some" | "all" | "gSome" | "gAll", 2) | ("solutions" | "count" | "min" | "max", 3)) => 1,
        Some(("sum", 4)) => 2,
        _ => 0,
    };
    goal.arguments().take(count).collect()
}

/// A part of a clause in which the variables of some terms are distinct from those outside.
struct Region {
    span: std::ops::Range<usize>,
    variables: Vec<usize>,
    /// The parts of the span that belong to the scope outside it.
    outside: Vec<std::ops::Range<usize>>,
}

fn variables_of<'a>(terms: impl IntoIterator<Item = Term<'a>>) -> impl Iterator<Item = usize> {
    terms.into_iter().flat_map(Term::subterms).filter_map(Term::variable)
}

fn region(goal: Term) -> Option<Region> {
    let mut bound = quantified(goal);
    let mut end = goal.span().end;
    match goal.parts()? {
        ("do", 2) => return Some(loop_region(goal)),
        // The variables of `if some Variables Condition` reach into the then-part.
        ("then", 2) => {
            let chain = std::iter::successors(goal.argument(0).unpack::<2>("some"), |[_, inner]| {
                inner.unpack("some")
            });
            bound = chain.map(|[variables, _]| variables).collect();
        }
        ("gSome" | "gAll", 2) => return None,
        (_, 3 | 4) if !bound.is_empty() => end = goal.argument(bound.len()).span().end,
        _ => {}
    }
    let variables: Vec<_> = variables_of(bound).collect();
    (!variables.is_empty()).then(|| Region { span: goal.span().start..end, variables, outside: Vec::new() })
}

/// Every variable of a do-loop's body is local to it, but for its parameters.
fn loop_region(goal: Term) -> Region {
    let mut outside = Vec::new();
    let mut shared = FxHashSet::default();
    for iterator in goal.argument(0).operands(",") {
        let given: &[usize] = match iterator.parts() {
            Some(("foreach" | "foreacharg", _)) => &[1],
            Some(("for" | "count", _)) => &[1, 2, 3],
            Some(("fromto", _)) => &[0, 3],
            _ => {
                shared.extend(variables_of([iterator]));
                &[]
            }
        };
        let arguments = iterator.arguments().enumerate().filter(|(index, _)| given.contains(index));
        outside.extend(arguments.map(|(_, argument)| argument.span()));
    }
    let variables = variables_of([goal]).filter(|variable| !shared.contains(variable)).collect();
    Region { span: goal.span(), variables, outside }
}

impl Scopes {
    pub fn new(program: &Program, clause: &Clause) -> Scopes {
        let mut regions = Vec::new();
        let mut quantifiers = FxHashSet::default();
        let mut in_condition = FxHashSet::default();
        let is_builtin = |goal: Term| {
            let indicator = goal.parts().map(|(name, arity)| Indicator(name, arity));
            indicator.is_some_and(|indicator| program.lookup((clause.module, indicator)) == Target::Builtin)
        };
        for (goal, _) in clause.goals().filter(|(goal, _)| is_builtin(*goal)) {
            if !quantified(goal).is_empty() {
                quantifiers.insert(goal.id);
            }
            let is_inner = in_condition.contains(&goal.id) && goal.parts() == Some(("some", 2));
            match goal.parts() {
                Some(("then", 2)) => in_condition.insert(goal.argument(0).id),
                _ => is_inner && in_condition.insert(goal.argument(1).id),
            };
            regions.extend(if is_inner { None } else { region(goal) });
        }
        let names = clause.sentence.variables.iter().map(|name| (*name).to_owned()).collect();
        let mut scopes = Scopes {
            instances: vec![0; clause.sentence.terms().len()],
            names,
            counts: Vec::new(),
            quantifiers,
        };
        scopes.separate(clause, regions);
        scopes
    }

    /// Gives each occurrence its instance, and each instance a name of its own.
    fn separate(&mut self, clause: &Clause, mut regions: Vec<Region>) {
        regions.sort_by_key(|region| (region.span.start, usize::MAX - region.span.end));
        let mut waiting = regions.iter().peekable();
        let mut origins = (0..self.names.len()).collect::<Vec<_>>();
        let mut open: Vec<Vec<(&Region, usize)>> = vec![Vec::new(); origins.len()];
        let mut order = Vec::new();
        for (term, variable) in
            clause.sentence.root().subterms().filter_map(|term| Some((term, term.variable()?)))
        {
            let offset = term.span().start;
            while let Some(region) = waiting.next_if(|region| region.span.start <= offset) {
                for &local in &region.variables {
                    open[local].push((region, origins.len()));
                    origins.push(local);
                }
            }
            while open[variable].pop_if(|(region, _)| region.span.end <= offset).is_some() {}
            let holds = |region: &Region| {
                region.span.contains(&offset) && !region.outside.iter().any(|part| part.contains(&offset))
            };
            let instance = open[variable]
                .iter()
                .rev()
                .find(|(region, _)| holds(region))
                .map_or(variable, |found| found.1);
            self.instances[term.id as usize] = instance;
            order.push(instance);
        }
        self.counts = vec![0; origins.len()];
        for instance in order.iter() {
            self.counts[*instance] += 1;
        }
        let mut taken: FxHashSet<String> = self.names.iter().cloned().collect();
        let mut uses: FxHashMap<usize, usize> = FxHashMap::default();
        for (instance, origin) in origins.iter().copied().enumerate().skip(self.names.len()) {
            let original = self.names[origin].clone();
            let used = uses.entry(origin).or_insert(self.counts[origin].min(1));
            let mut name = original.clone();
            while *used > 0 && self.counts[instance] > 0 && original != "_" && !taken.insert(name.clone()) {
                name = format!("{original}{used}");
                *used += 1;
            }
            *used = (*used).max(self.counts[instance].min(1));
            self.names.push(name);
        }
    }

    pub fn instance(&self, term: Term) -> Option<usize> {
        term.variable().map(|_| self.instances[term.id as usize])
    }

    pub fn name(&self, instance: usize) -> &str {
        &self.names[instance]
    }

    pub fn is_quantifier(&self, goal: Term) -> bool {
        self.quantifiers.contains(&goal.id)
    }

    pub fn is_single(&self, instance: usize) -> bool {
        self.counts[instance] == 1
    }

    pub fn within(&self, term: Term<'_>) -> impl Iterator<Item = usize> {
        term.subterms().filter_map(|part| self.instance(part)).collect::<Vec<_>>().into_iter()
    }

    /// The variables of a term that nothing within it quantifies, each once. With `is_implicit`, one that occurs
    /// only once is quantified where it stands.
    pub fn globals(&self, term: Term, is_implicit: bool) -> Vec<usize> {
        let goals = term.subterms().filter(|part| self.quantifiers.contains(&part.id));
        let mut seen: FxHashSet<_> =
            goals.flat_map(quantified).flat_map(|bound| self.within(bound)).collect();
        self.within(term)
            .filter(|instance| !(is_implicit && self.is_single(*instance)) && seen.insert(*instance))
            .collect()
    }
}
