//! Arithmetic expressions become linear sums. Each part that is not linear gets a variable and a propagator.

use trilogue_engine::{Functor, Term};
use trilogue_finite::propagators::element::{self, Following};
use trilogue_finite::propagators::linear::Sum;
use trilogue_finite::propagators::quotient::{self, Rounding};
use trilogue_finite::propagators::{absolute, greatest, has_value, power, product, remainder};
use trilogue_finite::{Fallible, Literal, Signed, Solver, Variable, is_finite, require, saturated};

use super::formulas::{Place, Posting};
use super::session::{Result, integer};

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Negate,
    Multiply,
    Quotient(Rounding),
    Remainder(Rounding),
    Power,
    Least,
    Greatest,
    Absolute,
    Choose,
}

impl Operation {
    fn of(functor: Functor) -> Option<Operation> {
        Some(match functor.parts() {
            ("+", 2) => Operation::Add,
            ("-", 2) => Operation::Subtract,
            ("-", 1) => Operation::Negate,
            ("*", 2) => Operation::Multiply,
            ("/" | "//", 2) => Operation::Quotient(Rounding::TowardZero),
            ("div", 2) => Operation::Quotient(Rounding::Down),
            ("rem", 2) => Operation::Remainder(Rounding::TowardZero),
            ("mod", 2) => Operation::Remainder(Rounding::Down),
            ("^", 2) => Operation::Power,
            ("min", 2) => Operation::Least,
            ("max", 2) => Operation::Greatest,
            ("abs", 1) => Operation::Absolute,
            ("if_then_else", 3) => Operation::Choose,
            _ => return None,
        })
    }

    /// The result for constant operands, where that is simple to say.
    fn fold(self, left: i128, right: i128) -> Option<i128> {
        match self {
            Operation::Quotient(rounding) if right != 0 => Some(rounding.divide()(left, right)),
            Operation::Remainder(rounding) if right != 0 => {
                Some(left - right * rounding.divide()(left, right))
            }
            Operation::Least => Some(left.min(right)),
            Operation::Greatest => Some(left.max(right)),
            _ => None,
        }
    }
}

enum Task {
    Read(Term),
    Apply(Operation),
}

fn constant(value: i128) -> Sum {
    Sum { terms: Vec::new(), constant: value }
}

fn scaled(solver: &mut Solver, mut sum: Sum, factor: i128) -> Fallible<Sum> {
    for (coefficient, _) in &mut sum.terms {
        *coefficient = saturated(factor.saturating_mul((*coefficient).into()));
    }
    let constant = sum.constant.checked_mul(factor).filter(|constant| constant.unsigned_abs() < 1 << 120);
    sum.constant = constant
        .filter(|_| sum.terms.iter().all(|term| is_finite(term.0)))
        .ok_or_else(|| solver.overflow())?;
    Ok(sum)
}

fn added(left: Sum, right: Sum) -> Sum {
    let (mut longer, shorter) =
        if left.terms.len() < right.terms.len() { (right, left) } else { (left, right) };
    longer.terms.extend(shorter.terms);
    longer.constant = longer.constant.saturating_add(shorter.constant);
    longer
}

pub fn subtracted(solver: &mut Solver, left: Sum, right: Sum) -> Fallible<Sum> {
    Ok(added(left, scaled(solver, right, -1)?))
}

impl Posting<'_, '_, '_> {
    /// The value of an expression. If `conditions` is given, a division need not be defined, and a literal
    /// that says whether it is goes there.
    pub fn sum(&mut self, expression: Term, mut conditions: Option<&mut Vec<Literal>>) -> Result<Sum> {
        let Some(operation) = expression.functor().and_then(Operation::of) else {
            return self.leaf(expression);
        };
        let mut tasks = vec![Task::Apply(operation)];
        let mut sums = Vec::new();
        tasks.extend(expression.arguments().rev().map(Task::Read));
        while let Some(task) = tasks.pop() {
            let sum = match task {
                Task::Apply(operation) => {
                    apply(self.session.solver, operation, &mut sums, conditions.as_deref_mut())?
                }
                Task::Read(term) => match term.functor().and_then(Operation::of) {
                    None => self.leaf(term)?,
                    Some(operation) => {
                        self.visit(term)?;
                        tasks.push(Task::Apply(operation));
                        tasks.extend(term.arguments().rev().map(Task::Read));
                        continue;
                    }
                },
            };
            sums.push(sum);
        }
        Ok(sums.pop().unwrap_or_default())
    }

    fn leaf(&mut self, term: Term) -> Result<Sum> {
        if term.is_variable() {
            Ok(Sum::of(self.session.variable(term)?))
        } else if term.is_callable() {
            Ok(Sum::of(self.reified(term, Place::Expression).variable))
        } else {
            Ok(constant(integer(term)?.into()))
        }
    }
}

/// Takes the operands from the end of `sums`.
fn apply(
    solver: &mut Solver,
    operation: Operation,
    sums: &mut Vec<Sum>,
    conditions: Option<&mut Vec<Literal>>,
) -> Fallible<Sum> {
    let mut operand = || sums.pop().unwrap_or_default();
    let right = operand();
    let left = match operation {
        Operation::Negate => return scaled(solver, right, -1),
        Operation::Absolute if right.terms.is_empty() => {
            return Ok(constant(right.constant.saturating_abs()));
        }
        Operation::Absolute => Sum::default(),
        _ => operand(),
    };
    match (operation, left.terms.is_empty(), right.terms.is_empty()) {
        (Operation::Add, ..) => Ok(added(left, right)),
        (Operation::Subtract, ..) => subtracted(solver, left, right),
        (Operation::Multiply, true, _) => scaled(solver, right, left.constant),
        (Operation::Multiply, _, true) => scaled(solver, left, right.constant),
        (_, true, true) if let Some(value) = operation.fold(left.constant, right.constant) => {
            Ok(constant(value))
        }
        _ => {
            let left = left.into_variable(solver)?;
            let right = right.into_variable(solver)?;
            let result = solver.unbounded_variable();
            if let Operation::Choose = operation {
                let condition = operand().into_variable(solver)?;
                element::post(solver, (condition, 0), vec![right, left], result, Following::Domain)?;
            } else {
                post_function(solver, operation, [left, right, result], conditions)?;
            }
            Ok(Sum::of(result))
        }
    }
}

fn post_function(
    solver: &mut Solver,
    operation: Operation,
    [left, right, result]: [Variable; 3],
    conditions: Option<&mut Vec<Literal>>,
) -> Fallible {
    let extreme = |solver: &mut Solver, view: fn(Variable) -> Signed| {
        greatest::post(solver, vec![view(left), view(right)], view(result))
    };
    match operation {
        Operation::Quotient(rounding) => {
            let divisor = safe_divisor(solver, right, conditions)?;
            quotient::post(solver, [left, divisor, result], rounding)
        }
        Operation::Remainder(rounding) => {
            let divisor = safe_divisor(solver, right, conditions)?;
            remainder::post(solver, [left, divisor, result], rounding)
        }
        Operation::Power => power::post(solver, left, right, result),
        Operation::Least => extreme(solver, Signed::negated),
        Operation::Greatest => extreme(solver, Signed::plain),
        Operation::Absolute => {
            absolute::post(solver, right, result);
            Ok(())
        }
        _ => product::post(solver, left, right, result),
    }
}

/// The divisor, or 1 in place of a zero that only makes a comparison false.
fn safe_divisor(
    solver: &mut Solver,
    divisor: Variable,
    conditions: Option<&mut Vec<Literal>>,
) -> Fallible<Variable> {
    let Some(conditions) = conditions.filter(|_| solver.contains(divisor, 0)) else {
        return require(solver.value(divisor) != Some(0)).map(|()| divisor);
    };
    let is_zero = solver.variable(0, 1);
    let one = solver.constant(1);
    let safe = solver.unbounded_variable();
    has_value::reify(solver, divisor, 0, Literal::positive(is_zero));
    element::post(solver, (is_zero, 0), vec![divisor, one], safe, Following::Domain)?;
    conditions.push(!Literal::positive(is_zero));
    Ok(safe)
}
