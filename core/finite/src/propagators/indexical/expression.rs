//! The language of indexicals: expressions whose values are numbers and sets, read from the current domains.

use crate::propagators::quotient::Rounding;
use crate::propagators::remainder::remainder_of;
use crate::{Event, Set, Store, UNBOUNDED, Variable, ceiling_quotient, floor_quotient, is_finite, saturated};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    DivideUp,
    DivideDown,
    Remainder(Rounding),
}

#[derive(Clone, Debug)]
pub enum Number {
    Constant(i64),
    /// The value of a variable, which is waited for.
    Value(Variable),
    /// The value that an enclosing [`Range::UnionOver`] has reached. The outermost is 0.
    Local(usize),
    Min(Variable),
    Max(Variable),
    Size(Variable),
    Apply(Operator, Box<[Number; 2]>),
}

#[derive(Clone, Debug)]
pub enum Range {
    Values(Vec<Number>),
    Domain(Variable),
    Between(Number, Number),
    Intersection(Box<[Range; 2]>),
    Union(Box<[Range; 2]>),
    Complement(Box<Range>),
    /// An addition, a subtraction or a remainder, of each member of one with each of the other.
    Pointwise(Operator, Box<[Range; 2]>),
    /// The second, unless the first is empty.
    Guarded(Box<[Range; 2]>),
    /// The union of the second for each member of the first.
    UnionOver(Box<[Range; 2]>),
    Switch(Number, Vec<(i64, Range)>),
}

/// What an expression needs of its variables, if it is to move only one way as their domains shrink.
#[derive(Default)]
pub(super) struct Needs {
    /// Those that must be fixed first.
    pub(super) awaited: Vec<Variable>,
    pub(super) watches: Vec<(Variable, Event)>,
}

/// The way in which a number or a set may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Drift {
    Up,
    Down,
    Neither,
}

impl Drift {
    fn reversed(self) -> Drift {
        match self {
            Drift::Up => Drift::Down,
            Drift::Down => Drift::Up,
            Drift::Neither => Drift::Neither,
        }
    }
}

impl Needs {
    fn note(&mut self, variable: Variable, event: Event, is_allowed: bool) {
        self.watches.push((variable, if is_allowed { event } else { Event::Fixed }));
        if !is_allowed {
            self.awaited.push(variable);
        }
    }

    fn of_number(&mut self, number: &Number, drift: Drift) {
        match number {
            Number::Constant(_) | Number::Local(_) => {}
            Number::Value(variable) => self.note(*variable, Event::Fixed, false),
            Number::Min(variable) => self.note(*variable, Event::Min, drift == Drift::Up),
            Number::Max(variable) => self.note(*variable, Event::Max, drift == Drift::Down),
            Number::Size(variable) => self.note(*variable, Event::Domain, drift == Drift::Down),
            Number::Apply(operator, operands) => {
                let drifts = match (operator, &**operands) {
                    (Operator::Add, _) => [drift, drift],
                    (Operator::Subtract, _) => [drift, drift.reversed()],
                    (Operator::Remainder(_), _) | (_, [_, Number::Constant(..0)]) => [Drift::Neither; 2],
                    (Operator::Multiply, [Number::Constant(0..), _]) => [drift, drift],
                    _ => [drift, Drift::Neither],
                };
                for (operand, drift) in operands.iter().zip(drifts) {
                    self.of_number(operand, drift);
                }
            }
        }
    }

    pub(super) fn of_range(&mut self, range: &Range, drift: Drift) {
        match range {
            Range::Values(numbers) => {
                for number in numbers.iter() {
                    self.of_number(number, Drift::Neither);
                }
            }
            Range::Domain(variable) => self.note(*variable, Event::Domain, drift == Drift::Down),
            Range::Between(low, high) => {
                self.of_number(low, drift.reversed());
                self.of_number(high, drift);
            }
            Range::Complement(inner) => self.of_range(inner, drift.reversed()),
            Range::Intersection(parts)
            | Range::Union(parts)
            | Range::Pointwise(_, parts)
            | Range::Guarded(parts)
            | Range::UnionOver(parts) => {
                for part in parts.iter() {
                    self.of_range(part, drift);
                }
            }
            Range::Switch(key, cases) => {
                self.of_number(key, Drift::Neither);
                for (_, case) in cases.iter() {
                    self.of_range(case, drift);
                }
            }
        }
    }
}

impl Operator {
    fn apply(self, left: i64, right: i64) -> Option<i64> {
        let wide_left = i128::from(left);
        let wide_right = i128::from(right);
        let is_endless = |number: i64| number.abs() == UNBOUNDED;
        Some(match self {
            Operator::Subtract => return Operator::Add.apply(left, -right),
            Operator::Add if is_endless(left) && left == -right => return None,
            Operator::Add if is_endless(left) => left,
            Operator::Add if is_endless(right) => right,
            Operator::Add => saturated(wide_left + wide_right),
            Operator::Multiply => saturated(wide_left * wide_right),
            _ if right == 0 => return None,
            Operator::Remainder(_) if !is_finite(left) => return None,
            Operator::Remainder(rounding) => remainder_of(left, right, rounding),
            _ if is_endless(left) => left * right.signum(),
            Operator::DivideUp => saturated(ceiling_quotient(wide_left, wide_right)),
            Operator::DivideDown => saturated(floor_quotient(wide_left, wide_right)),
        })
    }
}

/// Evaluation gives nothing where it would have to run through an unbounded set, or divide by zero.
pub(super) struct Evaluation<'a> {
    pub(super) store: &'a Store,
    pub(super) locals: Vec<i64>,
}

impl Evaluation<'_> {
    pub(super) fn number(&self, number: &Number) -> Option<i64> {
        Some(match number {
            Number::Constant(value) => *value,
            Number::Local(depth) => self.locals[*depth],
            Number::Value(variable) | Number::Min(variable) => self.store.min(*variable),
            Number::Max(variable) => self.store.max(*variable),
            Number::Size(variable) => saturated(self.store.size(*variable).into()),
            Number::Apply(operator, operands) => {
                operator.apply(self.number(&operands[0])?, self.number(&operands[1])?)?
            }
        })
    }

    fn bounded(&mut self, range: &Range) -> Option<Set> {
        self.range(range).filter(|set| set.size().is_some())
    }

    pub(super) fn range(&mut self, range: &Range) -> Option<Set> {
        Some(match range {
            Range::Values(numbers) => Set::from_values(
                numbers.iter().map(|number| self.number(number)).collect::<Option<Vec<_>>>()?,
            ),
            Range::Domain(variable) => self.store.domain(*variable),
            Range::Between(low, high) => Set::range(self.number(low)?, self.number(high)?),
            Range::Intersection(parts) => self.range(&parts[0])?.intersection(&self.range(&parts[1])?),
            Range::Union(parts) => match self.range(&parts[0])? {
                first if first.gaps().next().is_none() => first,
                first => first.union(&self.range(&parts[1])?),
            },
            Range::Complement(inner) => self.range(inner)?.complement(),
            Range::Pointwise(Operator::Add, parts) => self.range(&parts[0])?.plus(&self.range(&parts[1])?),
            Range::Pointwise(Operator::Subtract, parts) => {
                self.range(&parts[0])?.plus(&self.range(&parts[1])?.negated())
            }
            Range::Pointwise(operator, parts) => {
                let left = self.bounded(&parts[0])?;
                let right = self.bounded(&parts[1])?;
                let with_each =
                    |first| right.values().filter_map(move |second| operator.apply(first, second));
                Set::from_values(left.values().flat_map(with_each))
            }
            Range::Guarded(parts) if self.range(&parts[0])?.is_empty() => Set::default(),
            Range::Guarded(parts) => self.range(&parts[1])?,
            Range::UnionOver(parts) => {
                let mut ranges = Vec::new();
                for value in self.bounded(&parts[0])?.values() {
                    self.locals.push(value);
                    ranges.extend_from_slice(self.range(&parts[1])?.ranges());
                    self.locals.pop();
                }
                Set::from_ranges(ranges)
            }
            Range::Switch(key, cases) => {
                let key = self.number(key)?;
                cases
                    .iter()
                    .find(|case| case.0 == key)
                    .map_or(Some(Set::default()), |case| self.range(&case.1))?
            }
        })
    }
}
