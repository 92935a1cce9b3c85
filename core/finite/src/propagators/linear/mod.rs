//! Linear comparisons. Posting simplifies one, and picks the cheapest propagator that fits it.

mod addition;
mod bounds;
mod domain;
mod precedence;
mod unequal;
mod wide;

pub use domain::post as post_domain_consistent;

use super::{equal, has_value, membership};
use crate::{Fallible, GREATEST, LEAST, Literal, Set, Signed, Solver, Store, UNBOUNDED, Variable};
use crate::{ceiling_quotient, is_finite, require, saturated};

/// A constant plus variables with their coefficients.
#[derive(Clone, Default, Debug)]
pub struct Sum {
    pub terms: Vec<(i64, Variable)>,
    pub constant: i128,
}

/// How a sum compares with zero.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// The comparisons that are left after simplification.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Relation {
    Zero,
    NotZero,
    NotPositive,
    Positive,
}

impl Relation {
    fn opposite(self) -> Relation {
        match self {
            Relation::Zero => Relation::NotZero,
            Relation::NotZero => Relation::Zero,
            Relation::NotPositive => Relation::Positive,
            Relation::Positive => Relation::NotPositive,
        }
    }

    /// Whether it holds, if that is the same for all sums in the range.
    #[inline]
    fn truth(self, low: i64, high: i64) -> Option<bool> {
        match self {
            Relation::Zero | Relation::NotZero if low > 0 || high < 0 => Some(self == Relation::NotZero),
            Relation::Zero | Relation::NotZero => (low == high).then_some(self == Relation::Zero),
            _ if high <= 0 => Some(self == Relation::NotPositive),
            _ => (low > 0).then_some(self == Relation::Positive),
        }
    }
}

impl Sum {
    pub fn of(variable: Variable) -> Sum {
        Sum { terms: vec![(1, variable)], constant: 0 }
    }

    pub fn difference(left: Variable, right: Variable) -> Sum {
        Sum { terms: vec![(1, left), (-1, right)], constant: 0 }
    }

    /// Moves fixed variables into the constant, and leaves each other variable in one term.
    pub fn simplify(&mut self, store: &mut Store) -> Fallible {
        self.terms.retain(|&(coefficient, variable)| {
            let Some(value) = store.value(variable) else { return true };
            self.constant = self.constant.saturating_add(i128::from(coefficient) * i128::from(value));
            false
        });
        self.terms.sort_unstable_by_key(|term| term.1);
        self.terms.dedup_by(|next, kept| {
            if next.1 == kept.1 {
                kept.0 = kept.0.saturating_add(next.0);
            }
            next.1 == kept.1
        });
        self.terms.retain(|term| term.0 != 0);
        let fits = self.terms.iter().all(|term| is_finite(term.0)) && self.constant.unsigned_abs() < 1 << 124;
        if fits { Ok(()) } else { Err(store.overflow()) }
    }

    /// A variable that equals the sum.
    pub fn into_variable(mut self, solver: &mut Solver) -> Fallible<Variable> {
        self.simplify(solver)?;
        if self.constant == 0
            && let [(1, variable)] = &self.terms[..]
        {
            return Ok(*variable);
        }
        let result = solver.unbounded_variable();
        let (low, high) = wide::range(solver, &self);
        solver.set_bounds(result, low, high)?;
        self.terms.push((-1, result));
        post(solver, self, Comparison::Equal).map(|()| result)
    }

    /// Simplifies the sum, and divides it by the common factor of its coefficients.
    fn normalise(&mut self, store: &mut Store, comparison: Comparison) -> Fallible<Relation> {
        self.simplify(store)?;
        if matches!(comparison, Comparison::Less | Comparison::AtLeast) {
            self.constant += 1;
        }
        let relation = match comparison {
            Comparison::Equal => Relation::Zero,
            Comparison::Unequal => Relation::NotZero,
            Comparison::Less | Comparison::AtMost => Relation::NotPositive,
            Comparison::Greater | Comparison::AtLeast => Relation::Positive,
        };
        let factor = self.terms.iter().fold(0, |factor, term| common_factor(term.0.abs(), factor));
        if factor > 1 {
            if matches!(relation, Relation::Zero | Relation::NotZero)
                && self.constant % i128::from(factor) != 0
            {
                *self = Sum { terms: Vec::new(), constant: 1 };
            } else {
                for term in self.terms.iter_mut() {
                    term.0 /= factor;
                }
                self.constant = ceiling_quotient(self.constant, factor.into());
            }
        }
        Ok(relation)
    }

    /// The sum as `left - right + constant`.
    fn as_difference(&self) -> Option<(Variable, Variable, i64)> {
        let constant = Some(saturated(self.constant)).filter(|constant| is_finite(*constant))?;
        match self.terms[..] {
            [(1, left), (-1, right)] | [(-1, right), (1, left)] => Some((left, right, constant)),
            _ => None,
        }
    }

    /// The sum as three terms whose coefficients are 1 or -1, and a constant. The third may be a new zero.
    fn as_addition(&self, store: &mut Store) -> Option<([Signed; 3], i64)> {
        let constant = saturated(self.constant);
        let fits =
            self.terms.len() <= 3 && self.terms.iter().all(|term| term.0.abs() == 1) && is_finite(constant);
        let term = |index: usize| match self.terms.get(index) {
            Some(&(sign, variable)) => Signed { variable, is_negated: sign < 0 },
            None => Signed::plain(store.constant(0)),
        };
        fits.then(|| ([0, 1, 2].map(term), constant))
    }

    /// For a normalised sum of one variable, whose coefficient is `sign`, the value that makes it zero.
    fn root(&self, sign: i64) -> i64 {
        (-sign * saturated(self.constant)).clamp(LEAST - 1, GREATEST + 1)
    }

    /// For such a sum, the values that satisfy the relation.
    fn solutions(&self, relation: Relation) -> Set {
        let sign = self.terms[0].0;
        match relation {
            Relation::Zero => Set::single(self.root(sign)),
            Relation::NotPositive if sign > 0 => Set::range(-UNBOUNDED, self.root(sign)),
            Relation::NotPositive => Set::range(self.root(sign), UNBOUNDED),
            Relation::NotZero | Relation::Positive => self.solutions(relation.opposite()).complement(),
        }
    }
}

fn common_factor(mut left: i64, mut right: i64) -> i64 {
    while right > 1 {
        (left, right) = (right, left % right);
    }
    if right == 1 { 1 } else { left }
}

/// The sum compares with zero in this way.
pub fn post(solver: &mut Solver, mut sum: Sum, comparison: Comparison) -> Fallible {
    let relation = sum.normalise(solver, comparison)?;
    enforce(solver, sum, relation)
}

fn enforce(solver: &mut Solver, sum: Sum, relation: Relation) -> Fallible {
    match (&sum.terms[..], sum.as_difference(), relation) {
        ([], ..) => require(relation.truth(saturated(sum.constant), saturated(sum.constant)) == Some(true))?,
        (&[(sign, variable)], _, Relation::NotZero) => solver.remove(variable, sum.root(sign))?,
        (&[(_, variable)], ..) => solver.restrict(variable, &sum.solutions(relation))?,
        (_, Some((left, right, 0)), Relation::Zero) => equal::post(solver, left, right),
        (_, Some((left, right, gap)), Relation::NotZero) => unequal::post(solver, left, gap, right),
        (_, Some((left, right, gap)), Relation::NotPositive) => precedence::post(solver, left, gap, right),
        (_, Some((left, right, gap)), Relation::Positive) => precedence::post(solver, right, 1 - gap, left),
        (_, _, Relation::Zero) if let Some((terms, constant)) = sum.as_addition(solver) => {
            addition::post(solver, terms, constant)
        }
        _ => bounds::post(solver, sum, relation, None),
    }
    Ok(())
}

/// The literal is true just when the sum compares with zero in this way.
pub fn reify(solver: &mut Solver, mut sum: Sum, comparison: Comparison, literal: Literal) -> Fallible {
    let relation = sum.normalise(solver, comparison)?;
    if let Some(truth) = literal.truth(solver) {
        return enforce(solver, sum, if truth { relation } else { relation.opposite() });
    }
    let (low, high) = wide::range(solver, &sum);
    if let Some(truth) = relation.truth(low, high) {
        return literal.set(solver, truth);
    }
    match (&sum.terms[..], sum.as_difference(), relation) {
        (&[(sign, variable)], _, Relation::Zero) => {
            has_value::reify(solver, variable, sum.root(sign), literal)
        }
        (&[(sign, variable)], _, Relation::NotZero) => {
            has_value::reify(solver, variable, sum.root(sign), !literal)
        }
        (&[(_, variable)], ..) => membership::reify(solver, variable, sum.solutions(relation), literal),
        (_, Some((left, right, 0)), Relation::Zero) => equal::reify(solver, left, right, literal),
        (_, Some((left, right, 0)), Relation::NotZero) => equal::reify(solver, left, right, !literal),
        _ => bounds::post(solver, sum, relation, Some(literal)),
    }
    Ok(())
}
