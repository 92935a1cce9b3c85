//! Arithmetic comparisons as conditions of a query.
//!
//! Prolog makes each comparison again, so a condition need only drop rows for which it is surely false. It judges just
//! the rows whose numbers are so small that SQL's arithmetic is Prolog's, and lets the others through.

use trilogue_engine::{Number, Term};

use super::server::{Selection, Server};
use super::table::Place;
use super::value::Value;

const DEEPEST: usize = 8;

enum Expression<'a> {
    Column(&'a Place<'a>),
    Constant(Value, f64),
    Operation(char, Box<[Expression<'a>; 2]>),
}

impl<'a> Expression<'a> {
    fn of(
        term: Term,
        place_of: &dyn Fn(Term) -> Option<&'a Place<'a>>,
        depth: usize,
    ) -> Option<Expression<'a>> {
        match (term.as_number(), term.parts()) {
            (Some(Number::Integer(value)), _) => {
                Some(Expression::Constant(Value::Integer(value), value as f64))
            }
            (Some(Number::Float(value)), _) if value.is_finite() => {
                Some(Expression::Constant(Value::Real(value), value))
            }
            (_, Some((operator @ ("+" | "-" | "*"), 2))) if depth < DEEPEST => {
                let [left, right] =
                    [0, 1].map(|index| Expression::of(term.argument(index), place_of, depth + 1));
                Some(Expression::Operation(operator.chars().next()?, Box::new([left?, right?])))
            }
            _ => place_of(term).map(Expression::Column),
        }
    }

    /// No part of the expression is larger than this, if no column is larger than `bound`.
    fn magnitude(&self, bound: f64) -> f64 {
        match self {
            Expression::Column(_) => bound,
            Expression::Constant(_, value) => value.abs().max(1.0),
            Expression::Operation('*', operands) => operands.iter().map(|it| it.magnitude(bound)).product(),
            Expression::Operation(_, operands) => operands.iter().map(|it| it.magnitude(bound)).sum(),
        }
    }

    fn columns(&self) -> Vec<&'a Place<'a>> {
        match self {
            Expression::Column(place) => vec![place],
            Expression::Constant(..) => Vec::new(),
            Expression::Operation(_, operands) => operands.iter().flat_map(Expression::columns).collect(),
        }
    }

    fn sql(&self, server: &dyn Server, is_in_operation: bool, selection: &mut Selection) -> Option<String> {
        match self {
            Expression::Column(place) => server.operand(place, is_in_operation),
            Expression::Constant(value, _) => server.constant(value, is_in_operation, selection),
            Expression::Operation(operator, operands) => {
                let left = operands[0].sql(server, true, selection)?;
                Some(format!("({left} {operator} {})", operands[1].sql(server, true, selection)?))
            }
        }
    }
}

/// The SQL for an arithmetic comparison.
pub(super) fn operator(goal: Term) -> Option<&'static str> {
    match goal.parts()? {
        ("<", 2) => Some("<"),
        (">", 2) => Some(">"),
        (">=", 2) => Some(">="),
        ("=<", 2) => Some("<="),
        ("=:=", 2) => Some("="),
        ("=\\=", 2) => Some("<>"),
        _ => None,
    }
}

/// The condition for a comparison, if it has one. Integers of up to `exact_bits` are exact in all arithmetic.
pub(super) fn condition<'a>(
    goal: Term,
    place_of: &dyn Fn(Term) -> Option<&'a Place<'a>>,
    exact_bits: u32,
    server: &dyn Server,
    selection: &mut Selection,
) -> Option<String> {
    let operator = operator(goal)?;
    let [left, right] = [0, 1].map(|index| Expression::of(goal.argument(index), place_of, 0));
    let sides = [left?, right?];
    let columns: Vec<&Place> = sides.iter().flat_map(Expression::columns).collect();
    let is_exact =
        |bound: &i64| sides.iter().all(|side| side.magnitude(*bound as f64) < (1_i64 << exact_bits) as f64);
    let parameters = selection.parameters.len();
    let comparison = (0..exact_bits).rev().map(|bits| 1_i64 << bits).find(is_exact).and_then(|bound| {
        let left = sides[0].sql(server, false, selection)?;
        let mut condition = format!("{left} {operator} {}", sides[1].sql(server, false, selection)?);
        for place in &columns {
            let column = server.operand(place, false)?;
            condition += &format!(" OR {column} < -{bound} OR {column} > {bound}");
        }
        Some(condition)
    });
    comparison.or_else(|| {
        selection.parameters.truncate(parameters);
        columns
            .iter()
            .map(|place| format!("{} IS NOT NULL", place.sql))
            .reduce(|all, next| all + " AND " + &next)
    })
}
