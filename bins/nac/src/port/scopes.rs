//! The scopes of a clause's variables, where constructs make some of them local.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::rules::Control;
use trilogue_analysis::{Clause, Indicator, Program, Rules, Target, Term};

/// Each variable of the text stands for one instance in each scope.
pub struct Scopes {
    /// The instance at each occurrence, by the id of the term.
    instances: Vec<usize>,
    names: Vec<String>,
    counts: Vec<usize>,
    /// The goals that quantify variables, by id, each with how many of its arguments hold those.
    quantifiers: FxHashMap<u32, usize>,
}

/// The existential quantifier whose variables are its own.
const LOCAL_EXISTS: Control = Control::Exists { is_local: true };

/// How many of the first arguments of a construct hold variables that it quantifies.
fn quantified_count(control: Control) -> usize {
    match control {
        Control::Exists { .. } | Control::ForAll { .. } => 1,
        Control::Aggregate { templates } => templates,
        _ => 0,
    }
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

fn region(rules: &Rules, goal: Term, control: Control) -> Option<Region> {
    let mut bound: Vec<Term> = goal.arguments().take(quantified_count(control)).collect();
    let mut end = goal.span().end;
    match control {
        Control::Loop { iterators } => return Some(loop_region(goal, iterators)),
        // The variables that a condition quantifies reach into the then-part.
        Control::Then => {
            let mut condition = goal.argument(0);
            while rules.control_of(condition) == Some(LOCAL_EXISTS) {
                bound.push(condition.argument(0));
                condition = condition.argument(1);
            }
        }
        Control::Exists { is_local: false } | Control::ForAll { is_local: false } => return None,
        Control::Aggregate { templates } => end = goal.argument(templates).span().end,
        _ => {}
    }
    let variables: Vec<_> = variables_of(bound).collect();
    (!variables.is_empty()).then(|| Region { span: goal.span().start..end, variables, outside: Vec::new() })
}

/// Every variable of a do-loop's body is local to it, but for its parameters.
fn loop_region(goal: Term, iterators: &[(&str, &[usize])]) -> Region {
    let mut outside = Vec::new();
    let mut shared = FxHashSet::default();
    for iterator in goal.argument(0).operands(",") {
        let name = iterator.parts().map(|parts| parts.0);
        let Some((_, given)) = iterators.iter().find(|known| Some(known.0) == name) else {
            shared.extend(variables_of([iterator]));
            continue;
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
        let mut quantifiers = FxHashMap::default();
        let mut in_condition = FxHashSet::default();
        let is_builtin = |goal: Term| {
            let indicator = goal.parts().map(|(name, arity)| Indicator(name, arity));
            indicator.is_some_and(|indicator| program.lookup((clause.module, indicator)) == Target::Builtin)
        };
        for (goal, _) in clause.goals().filter(|(goal, _)| is_builtin(*goal)) {
            let Some(control) = program.system.rules.control_of(goal) else { continue };
            if quantified_count(control) > 0 {
                quantifiers.insert(goal.id, quantified_count(control));
            }
            if control == Control::Then {
                in_condition.insert(goal.argument(0).id);
            }
            if control == LOCAL_EXISTS && in_condition.contains(&goal.id) {
                in_condition.insert(goal.argument(1).id);
            } else {
                regions.extend(region(program.system.rules, goal, control));
            }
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
        self.quantifiers.contains_key(&goal.id)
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
        let quantified = term
            .subterms()
            .flat_map(|part| part.arguments().take(self.quantifiers.get(&part.id).copied().unwrap_or(0)));
        let mut seen: FxHashSet<_> = quantified.flat_map(|bound| self.within(bound)).collect();
        self.within(term)
            .filter(|instance| !(is_implicit && self.is_single(*instance)) && seen.insert(*instance))
            .collect()
    }
}
