//! Each propagator is checked against exhaustive search on small random domains: it must lose no solution and
//! invent none. One that promises domain consistency must also leave no value that is in no solution.

mod trial;

use trial::{Strength, check};
use trilogue_finite::propagators::distinct_total::Total;
use trilogue_finite::propagators::element::Following;
use trilogue_finite::propagators::indexical::{Number, Operator, Range, Role};
use trilogue_finite::propagators::linear::{Comparison, Sum};
use trilogue_finite::propagators::quotient::Rounding;
use trilogue_finite::propagators::separation::Extent;
use trilogue_finite::propagators::table::Table;
use trilogue_finite::propagators::timetable::Task;
use trilogue_finite::propagators::*;
use trilogue_finite::{Event, Fallible, Literal, Set, Signed, Solver, Variable};

const SMALL: (i64, i64) = (-3, 4);
const WIDER: (i64, i64) = (-9, 9);
const BOOLEAN: (i64, i64) = (0, 1);

type Test = fn(&i128, &i128) -> bool;

const COMPARISONS: [(Comparison, Test); 6] = [
    (Comparison::Equal, i128::eq),
    (Comparison::Unequal, i128::ne),
    (Comparison::Less, i128::lt),
    (Comparison::AtMost, i128::le),
    (Comparison::Greater, i128::gt),
    (Comparison::AtLeast, i128::ge),
];

fn are_different(values: &[i64], exempt: Option<i64>) -> bool {
    (0..values.len()).all(|index| Some(values[index]) == exempt || !values[..index].contains(&values[index]))
}

fn occurrences(values: &[i64], wanted: i64) -> i64 {
    values.iter().filter(|value| **value == wanted).count() as i64
}

fn sum_of(factors: &[i64], constant: i128, variables: &[Variable]) -> Sum {
    Sum { terms: factors.iter().copied().zip(variables.iter().copied()).collect(), constant }
}

fn value_of(factors: &[i64], constant: i128, values: &[i64]) -> i128 {
    factors.iter().zip(values).map(|(factor, value)| i128::from(*factor) * i128::from(*value)).sum::<i128>()
        + constant
}

#[test]
fn linear_comparisons_plain_and_reified() {
    const HUGE: i64 = 1 << 59;
    let sums: [(&[i64], i128); 7] = [
        (&[2], -3),
        (&[1, -1], 0),
        (&[-1, 1], 2),
        (&[4, -6], 2),
        (&[1, 1, -1], 1),
        (&[3, -2, 5], -4),
        (&[HUGE, 1 - HUGE, 3], 1),
    ];
    for (factors, constant) in sums {
        for (comparison, holds) in COMPARISONS {
            let count = factors.len();
            let truth = |values: &[i64]| holds(&value_of(factors, constant, values), &0);
            check(&vec![SMALL; count], Strength::Sound, truth, |solver, variables| {
                linear::post(solver, sum_of(factors, constant, variables), comparison)
            });
            let ranges = [vec![SMALL; count], vec![BOOLEAN]].concat();
            check(
                &ranges,
                Strength::Sound,
                |values| truth(values) == (values[count] == 1),
                |solver, variables| {
                    linear::reify(
                        solver,
                        sum_of(factors, constant, variables),
                        comparison,
                        Literal::positive(variables[count]),
                    )
                },
            );
        }
    }
}

#[test]
fn a_domain_consistent_equation() {
    let factors = [2, -1, 3, 1];
    check(
        &[SMALL; 4],
        Strength::Domain,
        |values| value_of(&factors, -1, values) == 0,
        |solver, variables| linear::post_domain_consistent(solver, sum_of(&factors, -1, variables)),
    );
}

#[test]
fn equality_and_membership() {
    check(
        &[SMALL, SMALL, BOOLEAN],
        Strength::Domain,
        |x| (x[0] == x[1]) == (x[2] == 1),
        |solver, x| equal::reify(solver, x[0], x[1], Literal::positive(x[2])),
    );
    let set = Set::from_values([-2, 0, 1, 4]);
    check(
        &[SMALL, BOOLEAN],
        Strength::Domain,
        |x| set.contains(x[0]) == (x[1] == 0),
        |solver, x| membership::reify(solver, x[0], set.clone(), !Literal::positive(x[1])),
    );
}

#[test]
fn clauses_and_parity() {
    let literals =
        |x: &[Variable]| vec![Literal::positive(x[0]), !Literal::positive(x[1]), Literal::positive(x[2])];
    check(
        &[BOOLEAN; 4],
        Strength::Domain,
        |x| (x[0] == 1 || x[1] == 0 || x[2] == 1) == (x[3] == 1),
        |solver, x| clause::post(solver, literals(x), Literal::positive(x[3])),
    );
    check(
        &[BOOLEAN; 3],
        Strength::Domain,
        |x| (x[0] + x[1] + x[2]) % 2 == 1,
        |solver, x| parity::post_even(solver, literals(x)),
    );
}

#[test]
fn products_powers_and_magnitudes() {
    check(
        &[SMALL, SMALL, WIDER],
        Strength::Sound,
        |x| x[0] * x[1] == x[2],
        |solver, x| product::post(solver, x[0], x[1], x[2]),
    );
    let is_power = |x: &[i64]| (x[1] >= 0 || x[0].abs() == 1) && x[0].pow(x[1].unsigned_abs() as u32) == x[2];
    check(&[SMALL, SMALL, (-30, 30)], Strength::Sound, is_power, |solver, x| {
        power::post(solver, x[0], x[1], x[2])
    });
    check(
        &[WIDER, WIDER],
        Strength::Sound,
        |x| x[0].abs() == x[1],
        |solver, x| absolute::post(solver, x[0], x[1]),
    );
}

#[test]
fn quotients_and_remainders() {
    for rounding in [Rounding::TowardZero, Rounding::Down] {
        let exact = |x: &[i64]| x[0] as f64 / x[1] as f64;
        let divided =
            |x: &[i64]| if rounding == Rounding::Down { exact(x).floor() } else { exact(x).trunc() } as i64;
        check(
            &[WIDER, SMALL, WIDER],
            Strength::Sound,
            |x| x[1] != 0 && divided(x) == x[2],
            |solver, x| quotient::post(solver, [x[0], x[1], x[2]], rounding),
        );
        check(
            &[WIDER, SMALL, SMALL],
            Strength::Sound,
            |x| x[1] != 0 && x[0] - x[1] * divided(x) == x[2],
            |solver, x| remainder::post(solver, [x[0], x[1], x[2]], rounding),
        );
    }
}

#[test]
fn extremes_and_their_positions() {
    for (sign, view) in [(1, Signed::plain as fn(Variable) -> Signed), (-1, Signed::negated)] {
        let items = |x: &[Variable]| x[..3].iter().copied().map(view).collect();
        let position = |x: &[i64]| (0..3).min_by_key(|&index| -sign * x[index]).unwrap();
        check(
            &[SMALL; 4],
            Strength::Sound,
            |x| x[position(x)] == x[3],
            |solver, x| greatest::post(solver, items(x), view(x[3])),
        );
        check(
            &[SMALL; 4],
            Strength::Domain,
            |x| position(x) as i64 + 1 == x[3],
            |solver, x| greatest_position::post(solver, items(x), x[3]),
        );
    }
}

#[test]
fn elements_of_lists() {
    let picks = |x: &[i64]| (1..=3).contains(&x[0]) && x[x[0] as usize] == x[4];
    for (following, strength) in [(Following::Bounds, Strength::Sound), (Following::Domain, Strength::Domain)]
    {
        check(&[(0, 4), (0, 3), (0, 3), (0, 3), SMALL], strength, picks, |solver, x| {
            element::post(solver, (x[0], 1), x[1..4].to_vec(), x[4], following)
        });
    }
    let constants = [3, -70, 3, 60, 0];
    check(
        &[(-1, 5), (-80, 80)],
        Strength::Domain,
        |x| constants.get(x[0] as usize) == Some(&x[1]),
        |solver, x| lookup::post(solver, (x[0], 0), constants.to_vec(), x[1]),
    );
}

#[test]
fn different_values() {
    for exempt in [None, Some(0)] {
        check(
            &[(0, 4); 4],
            Strength::Sound,
            |x| are_different(x, exempt),
            |solver, x| all_different::post(solver, x.to_vec(), exempt),
        );
        check(
            &[(0, 5); 5],
            Strength::Domain,
            |x| are_different(x, exempt),
            |solver, x| all_distinct::post(solver, x.to_vec(), exempt, Event::Domain),
        );
    }
    check(
        &[(0, 2), (0, 2), (0, 2), (40, 41), (40, 41)],
        Strength::Domain,
        |x| are_different(x, None),
        |solver, x| all_distinct::post(solver, x.to_vec(), None, Event::Domain),
    );
    check(
        &[(0, 4); 4],
        Strength::Sound,
        |x| are_different(x, None),
        |solver, x| hall_intervals::post(solver, x.to_vec()),
    );
}

#[test]
fn counts_of_values() {
    check(
        &[(0, 3); 5],
        Strength::Domain,
        |x| occurrences(&x[..4], 1) + occurrences(&x[..4], 3) == x[4],
        |solver, x| among::post(solver, x[..4].to_vec(), Set::from_values([1, 3]), x[4]),
    );
    let different = |x: &[i64]| (0..4).filter(|&value| x[..4].contains(&value)).count() as i64;
    check(
        &[(0, 3); 5],
        Strength::Sound,
        |x| different(x) == x[4],
        |solver, x| value_count::post(solver, x[..4].to_vec(), x[4]),
    );
    let counted = |x: &[i64]| {
        (0..3).all(|value| occurrences(&x[..3], value) == x[3 + value as usize]) && !x[..3].contains(&3)
    };
    check(&[(0, 3); 6], Strength::Sound, counted, |solver, x| {
        cardinality::post(solver, &x[..3], vec![(2, x[5]), (0, x[3]), (1, x[4])], Some(Event::Domain))
    });
    let limits = [(0, 1), (2, 3), (1, 1), (0, 2)];
    let is_within = |x: &[i64]| {
        limits.iter().zip(0..).all(|(limit, value)| (limit.0..=limit.1).contains(&occurrences(x, value)))
    };
    check(&[(0, 3); 5], Strength::Domain, is_within, |solver, x| {
        let counts =
            limits.iter().zip(0..).map(|(limit, value)| (value, solver.variable(limit.0, limit.1))).collect();
        cardinality::post(solver, x, counts, Some(Event::Domain))
    });
}

#[test]
fn costs_of_assignments() {
    let costs = [[4, 1, 7], [2, 2, 9], [5, -3, 0], [1, 6, 3]].map(Vec::from);
    let limits = [(1, 2), (0, 1), (0, 3)];
    let cost = |x: &[i64]| costs.iter().zip(x).map(|(row, &value)| row[2 - value as usize]).sum::<i64>();
    let is_within = |x: &[i64]| {
        limits
            .iter()
            .zip([2, 1, 0])
            .all(|(limit, value)| (limit.0..=limit.1).contains(&occurrences(x, value)))
    };
    for (least, most) in [(-99, 9), (15, 99)] {
        check(
            &[(0, 2); 4],
            Strength::Domain,
            |x| is_within(x) && (least..=most).contains(&cost(x)),
            |solver, x| {
                let counts: Vec<_> = limits
                    .iter()
                    .zip([2, 1, 0])
                    .map(|(limit, value)| (value, solver.variable(limit.0, limit.1)))
                    .collect();
                let total = solver.variable(least, most);
                cardinality_cost::post(solver, x, &counts, &costs, total);
                cardinality::post(solver, x, counts, None)
            },
        );
    }
}

#[test]
fn totals_of_different_values() {
    type Measure = fn(&[i64]) -> i64;
    let totals: [(Total, Measure, i64); 3] = [
        (Total::Sum, |x| x.iter().sum(), 9),
        (Total::SumOfSquares, |x| x.iter().map(|value| value * value).sum(), 62),
        (Total::Product, |x| x.iter().product(), 24),
    ];
    for (total, measure, wanted) in totals {
        check(
            &[(1, 8); 3],
            Strength::Sound,
            |x| are_different(x, None) && measure(x) == wanted,
            |solver, x| {
                all_different::post(solver, x.to_vec(), None);
                distinct_total::post(solver, x.to_vec(), total, wanted);
            },
        );
    }
}

#[test]
fn chains_of_vectors() {
    for (is_strict, length) in [(false, 2), (true, 2), (true, 3)] {
        let is_ordered = |x: &[i64]| {
            x.chunks(length).is_sorted_by(|lower, upper| lower < upper || !is_strict && lower == upper)
        };
        check(&vec![(0, 4 - length as i64); 3 * length], Strength::Domain, is_ordered, |solver, x| {
            lexicographic_chain::post(solver, x.chunks(length).map(Vec::from).collect(), is_strict);
        });
    }
}

#[test]
fn inverse_permutations() {
    let are_inverse = |x: &[i64]| (0..3).all(|index| x[2 + x[index] as usize] == index as i64 + 1);
    check(&[(1, 3); 6], Strength::Sound, are_inverse, |solver, x| inverse::post(solver, &x[..3], &x[3..]));
}

#[test]
fn circuits_whole_and_partial() {
    let moved = |x: &[i64]| (1..=5).filter(|&node| x[node as usize - 1] != node).collect::<Vec<i64>>();
    let is_one_cycle = |x: &[i64]| {
        let tour: Vec<i64> =
            std::iter::successors(moved(x).first().copied(), |&node| Some(x[node as usize - 1]))
                .take(5)
                .collect();
        are_different(x, None) && moved(x).iter().all(|node| tour.contains(node))
    };
    check(&[(1, 5); 5], Strength::Sound, is_one_cycle, |solver, x| circuit::post_partial(solver, x.to_vec()));
    check(
        &[(1, 5); 5],
        Strength::Sound,
        |x| is_one_cycle(x) && moved(x).len() == 5,
        |solver, x| circuit::post(solver, x.to_vec()),
    );
}

#[test]
fn orders_of_vectors_and_of_values() {
    for is_strict in [false, true] {
        check(
            &[(0, 2); 6],
            Strength::Domain,
            |x| x[..3] < x[3..] || !is_strict && x[..3] == x[3..],
            |solver, x| lexicographic::post(solver, &x[..3], &x[3..], is_strict),
        );
    }
    let is_sorted_copy = |x: &[i64]| {
        x[3..].is_sorted() && (0..3).all(|value| occurrences(&x[..3], value) == occurrences(&x[3..], value))
    };
    check(&[(0, 2); 6], Strength::Sound, is_sorted_copy, |solver, x| {
        order_statistics::post(solver, x[..3].to_vec(), x[3..].to_vec())
    });
}

#[test]
fn tables_of_ranges() {
    let mut random = fastrand::Rng::with_seed(5);
    for row_count in [1, 6, 150] {
        let mut entry =
            || Set::from_ranges([random.i64(-4..=4)].map(|low| (low, low + random.i64(0..5) / 4 * 3)));
        let rows: Vec<Vec<Set>> = (0..row_count).map(|_| vec![entry(), entry(), entry()]).collect();
        let table = Table::new(&rows, 3);
        let is_listed =
            |x: &[i64]| rows.iter().any(|row| row.iter().zip(x).all(|(set, value)| set.contains(*value)));
        check(&[(-4, 4); 3], Strength::Domain, is_listed, |solver, x| {
            table::post(solver, x.to_vec(), &table)
        });
    }
}

fn task(solver: &mut Solver, start: Variable, duration: Variable, height: Variable) -> Fallible<Task> {
    let end = sum_of(&[1, 1], 0, &[start, duration]).into_variable(solver)?;
    Ok(Task { start, duration, end, height: Signed::plain(height), machine: None })
}

/// Whether tasks, as start, duration and height, keep to a limit whenever one runs.
fn keep_to(tasks: &[[i64; 3]], limit: i64) -> bool {
    (0..12).all(|time| {
        let running = tasks.iter().filter(|task| task[0] <= time && time < task[0] + task[1]);
        running.map(|task| task[2]).reduce(|left, right| left + right).is_none_or(|load| load <= limit)
    })
}

#[test]
fn tasks_on_a_shared_resource() {
    let ranges = [(0, 3), (0, 3), (0, 3), (0, 2), (1, 2), (1, 3)];
    let fit = |x: &[i64]| keep_to(&[[x[0], x[3], 2], [x[1], 2, x[4]], [x[2], 3, 1]], x[5]);
    check(&ranges, Strength::Sound, fit, |solver, x| {
        let [one, two, three] = [1, 2, 3].map(|value| solver.constant(value));
        let tasks = vec![
            task(solver, x[0], x[3], two)?,
            task(solver, x[1], two, x[4])?,
            task(solver, x[2], three, one)?,
        ];
        timetable::post(solver, tasks.clone(), Signed::plain(x[5]));
        energy::post(solver, tasks, x[5]);
        Ok(())
    });
}

#[test]
fn tasks_that_produce_or_may_be_elsewhere() {
    let ranges = [(0, 3), (0, 3), (-2, 2), (-2, 2), BOOLEAN, (-1, 1)];
    let fit = |x: &[i64]| keep_to(&[[x[0], 2, x[2]], [1, 2, -1], [x[1], 2 * x[4], x[3]]], x[5]);
    check(&ranges, Strength::Sound, fit, |solver, x| {
        let [one, two, gain] = [1, 2, -1].map(|value| solver.constant(value));
        let optional = Task { machine: Some((x[4], 1)), ..task(solver, x[1], two, x[3])? };
        let tasks = vec![task(solver, x[0], two, x[2])?, task(solver, one, two, gain)?, optional];
        timetable::post(solver, tasks, Signed::plain(x[5]));
        Ok(())
    });
}

#[test]
fn tasks_that_exclude_each_other() {
    let fit = |x: &[i64]| keep_to(&[[x[0], 3, 1], [x[1], 1, 1], [x[2], 2, 1], [x[3], x[4], 1]], 1);
    check(&[(0, 6), (0, 6), (0, 6), (0, 6), (0, 2)], Strength::Sound, fit, |solver, x| {
        let durations = [solver.constant(3), solver.constant(1), solver.constant(2), x[4]];
        let tasks = (0..4)
            .map(|index| task(solver, x[index], durations[index], durations[1]))
            .collect::<Fallible<_>>()?;
        disjunctive::post(solver, tasks);
        Ok(())
    });
}

#[test]
fn boxes_that_do_not_overlap() {
    for is_strict in [false, true] {
        let clear = |x: &[i64]| x[0] + x[1] <= x[2] || x[2] + x[3] <= x[0] || !is_strict && x[1] * x[3] == 0;
        let apart = |x: &[i64]| clear(x) || clear(&[x[4], 2, x[5], 1]);
        check(&[(0, 3), (0, 2), (0, 3), (0, 2), (0, 2), (0, 2)], Strength::Sound, apart, |solver, x| {
            let extent = |origin, length| Extent { origin, length };
            let [one, two] = [1, 2].map(|value| solver.constant(value));
            let boxes = [[extent(x[0], x[1]), extent(x[4], two)], [extent(x[2], x[3]), extent(x[5], one)]];
            separation::post(solver, &boxes[0], &boxes[1], is_strict)
        });
    }
}

#[test]
fn indexicals_that_tell_and_ask() {
    let domains = |left, right| Box::new([Range::Domain(left), Range::Domain(right)]);
    check(
        &[SMALL; 3],
        Strength::Domain,
        |x| x[0] + x[1] == x[2],
        |solver, x| {
            indexical::post(
                solver,
                x[2],
                Range::Pointwise(Operator::Add, domains(x[0], x[1])),
                Role::Tell(None),
            );
            indexical::post(
                solver,
                x[0],
                Range::Pointwise(Operator::Subtract, domains(x[2], x[1])),
                Role::Tell(None),
            );
            indexical::post(
                solver,
                x[1],
                Range::Pointwise(Operator::Subtract, domains(x[2], x[0])),
                Role::Tell(None),
            )
        },
    );
    check(
        &[SMALL, SMALL, BOOLEAN],
        Strength::Sound,
        |x| (x[0] <= x[1]) == (x[2] == 1),
        |solver, x| {
            let truth = Literal::positive(x[2]);
            let up_to = |high| Range::Between(Number::Constant(-9), high);
            indexical::post(solver, x[0], up_to(Number::Max(x[1])), Role::Tell(Some(truth)));
            indexical::post(
                solver,
                x[0],
                Range::Complement(Box::new(up_to(Number::Min(x[1])))),
                Role::Tell(Some(!truth)),
            );
            indexical::post(solver, x[0], up_to(Number::Min(x[1])), Role::Ask(truth))
        },
    );
}
