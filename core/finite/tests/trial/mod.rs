//! Compares a constraint with its definition, on random domains from a fixed seed.

use std::collections::BTreeSet;

use fastrand::Rng;
use trilogue_finite::search::{Branching, Order, Phase, Search, Selection, Step, Strategy};
use trilogue_finite::{Fallible, Progress, Set, Solver, Variable};

const TRIALS: u64 = 300;

#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    Sound,
    /// Propagation leaves only values that are in solutions, unless a variable occurs twice.
    Domain,
}

/// What a function that posts a constraint returns.
pub trait Posted {
    fn outcome(self) -> Fallible;
}

impl Posted for () {
    fn outcome(self) -> Fallible {
        Ok(())
    }
}

impl Posted for Fallible {
    fn outcome(self) -> Fallible {
        self
    }
}

fn random_domain(random: &mut Rng, (min, max): (i64, i64)) -> Vec<i64> {
    let some = random.i64(min..=max);
    let other = random.i64(min..=max);
    let density = random.u32(1..=4);
    match random.u32(0..4) {
        0 => (some.min(other)..=some.max(other)).collect(),
        _ => (min..=max).filter(|&value| value == some || random.u32(0..4) < density).collect(),
    }
}

fn assignments(domains: &[Vec<i64>]) -> Vec<Vec<i64>> {
    domains.iter().fold(vec![Vec::new()], |prefixes, domain| {
        prefixes
            .iter()
            .flat_map(|prefix| domain.iter().map(move |&value| [prefix, &[value][..]].concat()))
            .collect()
    })
}

fn settle(solver: &mut Solver) -> Fallible {
    while solver.propagate()? != Progress::Settled {}
    Ok(())
}

fn solutions(solver: &mut Solver, variables: &[Variable], random: &mut Rng) -> Vec<Vec<i64>> {
    let strategy = Strategy {
        selection: random
            .choice([Selection::Leftmost, Selection::SmallestDomain, Selection::GreatestMax])
            .unwrap(),
        branching: random.choice([Branching::Step, Branching::Enumerate, Branching::Bisect]).unwrap(),
        order: random.choice([Order::Up, Order::Down, Order::Median, Order::Middle]).unwrap(),
        discrepancies: None,
    };
    let mut search = Search::new(vec![Phase { variables: variables.to_vec(), strategy }], None);
    let mut found = Vec::new();
    loop {
        match search.advance(solver) {
            Step::Solution => found.push(variables.iter().map(|&variable| solver.min(variable)).collect()),
            Step::Paused => {}
            Step::Exhausted => break,
        }
    }
    found.sort();
    found
}

/// There is a variable for each range. In some trials two of the same range are one variable, and in some the
/// domains get their holes only after the constraint has been posted.
pub fn check<Outcome: Posted>(
    ranges: &[(i64, i64)],
    strength: Strength,
    holds: impl Fn(&[i64]) -> bool,
    post: impl Fn(&mut Solver, &[Variable]) -> Outcome,
) {
    for seed in 0..TRIALS {
        let random = &mut Rng::with_seed(seed);
        let mut solver = Solver::default();
        let mut domains: Vec<Vec<i64>> = ranges.iter().map(|&range| random_domain(random, range)).collect();
        let mut variables: Vec<Variable> =
            ranges.iter().map(|range| solver.variable(range.0, range.1)).collect();
        let twin = random.usize(..ranges.len());
        let original = random.usize(..ranges.len());
        let is_aliased = seed % 4 == 0 && twin != original && ranges[twin] == ranges[original];
        if is_aliased {
            domains[twin] = domains[original].clone();
            variables[twin] = variables[original];
        }
        let mut expected = assignments(&domains);
        expected.retain(|values| (!is_aliased || values[twin] == values[original]) && holds(values));

        let confine = |solver: &mut Solver| {
            let mut pairs = variables.iter().zip(&domains);
            pairs.try_for_each(|(&variable, domain)| {
                solver.restrict(variable, &Set::from_values(domain.iter().copied()))
            })
        };
        let posted = if random.bool() { confine(&mut solver) } else { Ok(()) }
            .and_then(|()| post(&mut solver, &variables).outcome())
            .and_then(|()| settle(&mut solver))
            .and_then(|()| confine(&mut solver))
            .and_then(|()| settle(&mut solver));
        if posted.is_ok() && strength == Strength::Domain && !is_aliased {
            for (index, &variable) in variables.iter().enumerate() {
                let supported: BTreeSet<i64> = expected.iter().map(|values| values[index]).collect();
                assert_eq!(
                    solver.values(variable).collect::<BTreeSet<_>>(),
                    supported,
                    "variable {index} of {domains:?}"
                );
            }
        }
        let found = if posted.is_ok() { solutions(&mut solver, &variables, random) } else { Vec::new() };
        assert!(!solver.take_overflow(), "overflow with {domains:?}");
        assert_eq!(found, expected, "seed {seed}, {domains:?}, {variables:?}");
    }
}
