//! Domains of every representation behave as plain sets do, and undoing restores them.

use std::collections::BTreeSet;

use fastrand::Rng;
use trilogue_finite::propagators::linear::{self, Comparison, Sum};
use trilogue_finite::propagators::product;
use trilogue_finite::{Conflict, GREATEST, Progress, Set, Solver, UNBOUNDED, Variable};

fn assert_same(solver: &Solver, variable: Variable, model: &BTreeSet<i64>, probe: i64) {
    assert!(solver.values(variable).eq(model.iter().copied()));
    assert_eq!(solver.domain(variable), Set::from_values(model.iter().copied()));
    assert_eq!(solver.size(variable), model.len() as u64);
    assert_eq!(solver.contains(variable, probe), model.contains(&probe));
    assert_eq!(solver.next(variable, probe), model.range(probe..).next().copied());
    assert_eq!(solver.previous(variable, probe), model.range(..=probe).next_back().copied());
}

#[test]
fn narrowing_and_undoing_agree_with_a_plain_set() {
    for (seed, width) in (0..60).zip([10, 100, 700, 3000].into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let mut solver = Solver::default();
        let variable = solver.variable(-width, width);
        let mut model: BTreeSet<i64> = (-width..=width).collect();
        let mut history = Vec::new();
        for _ in 0..25 {
            history.push((solver.mark(), model.clone()));
            let mut range =
                |longest| [random.i64(-width..=width)].map(|low| (low, low + random.i64(0..=longest)))[0];
            let (low, high) = range(width / 3);
            let kept = Set::from_ranges([(); 9].map(|()| range(width)));
            let (outcome, kept) = match random.u32(0..5) {
                0 => (solver.remove(variable, low), Set::single(low).complement()),
                1 => (
                    solver.set_bounds(variable, low - width, high + width),
                    Set::range(low - width, high + width),
                ),
                2 => (solver.restrict(variable, &kept), kept),
                _ => (solver.remove_range(variable, low, high), Set::range(low, high).complement()),
            };
            model.retain(|value| kept.contains(*value));
            assert_eq!(outcome.is_ok(), !model.is_empty());
            if outcome.is_err() || random.u32(0..6) == 0 {
                let (mark, earlier) = history.drain(random.usize(..history.len())..).next().unwrap();
                solver.undo(mark);
                model = earlier;
            }
            assert_same(&solver, variable, &model, random.i64(-width - 2..width + 2));
        }
    }
}

#[test]
fn unbounded_domains_get_bounds_from_their_constraints() {
    let mut solver = Solver::default();
    let [x, y, z] = [(); 3].map(|()| solver.unbounded_variable());
    linear::post(&mut solver, Sum { terms: vec![(2, x), (3, y), (-1, z)], constant: 0 }, Comparison::Equal)
        .unwrap();
    solver.set_min(x, 1).and_then(|()| solver.set_min(y, 2)).unwrap();
    assert_eq!((solver.propagate(), solver.bounds(z)), (Ok(Progress::Settled), (8, UNBOUNDED)));
    solver.set_max(z, 10).unwrap();
    assert_eq!(
        (solver.propagate(), solver.bounds(x), solver.value(y)),
        (Ok(Progress::Settled), (1, 2), Some(2))
    );
}

#[test]
fn a_value_past_the_greatest_is_an_overflow() {
    let mut solver = Solver::default();
    let large = solver.constant(GREATEST);
    let two = solver.constant(2);
    let result = solver.unbounded_variable();
    product::post(&mut solver, large, two, result).unwrap();
    assert_eq!(solver.propagate(), Err(Conflict));
    assert!(solver.take_overflow());
}
