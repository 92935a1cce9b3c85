//! The indexicals of FD predicates, read from terms into the solver's own expressions.
//!
//! A term is read from its leaves up, with a stack of our own. The solver evaluates by recursion, so there is
//! a limit on how deeply an expression may nest.

use trilogue_engine::{Atom, Problem, Term};
use trilogue_finite::propagators::indexical::{self, Number, Operator, Range, Role};
use trilogue_finite::propagators::quotient::Rounding;

use super::ranges;
use super::session::{Result, Session, integer, list, misfit, parts};

const DEEPEST: usize = 1000;

enum Value {
    Number(Number),
    Range(Range),
}

impl Value {
    fn number(self, within: Term) -> Result<Number> {
        match self {
            Value::Number(number) => Ok(number),
            Value::Range(_) => Err(misfit("indexical", within).into()),
        }
    }

    fn range(self) -> Range {
        match self {
            Value::Number(number) => Range::Values(vec![number]),
            Value::Range(range) => range,
        }
    }
}

/// A term whose operands are being read.
struct Frame {
    term: Term,
    unread: std::vec::IntoIter<Term>,
    read: Vec<Value>,
}

/// `tell(Indexicals, Truth, Sense)` or `ask(Indexical, Truth, Sense)`. They concern the case where Truth is
/// Sense, which is 0 or 1.
pub fn post(session: &mut Session, form: Term) -> Result {
    let [rules, truth, sense] = parts(form, "constraint")?;
    let literal = if truth == sense { None } else { Some(session.literal(truth)?) };
    let literal = literal.map(|literal| if sense.as_integer() == Some(1) { literal } else { !literal });
    let role = match (form.parts(), literal) {
        (Some(("tell", _)), _) => Role::Tell(literal),
        (_, Some(literal)) => Role::Ask(literal),
        (_, None) => return Ok(()),
    };
    for rule in rules.operands(Atom::COMMA) {
        let [target, range] = rule.unpack(Atom::new("in")).ok_or_else(|| misfit("indexical", rule))?;
        let target = session.variable(target)?;
        let range = read(session, range)?;
        indexical::post(session.solver, target, range, role);
    }
    Ok(())
}

fn operands(term: Term) -> Result<Vec<Term>> {
    Ok(match term.parts() {
        Some(("dom" | "min" | "max" | "card", 1)) => Vec::new(),
        Some(("{}", 1)) => term.argument(0).operands(Atom::COMMA),
        Some(("unionof", 3)) => term.arguments().skip(1).collect(),
        Some(("switch", 2)) => {
            let cases =
                list(term.argument(1))?.into_iter().map(|case| parts(case, "pair").map(|[_, range]| range));
            [Ok(term.argument(0))].into_iter().chain(cases).collect::<Result<_>>()?
        }
        _ => term.arguments().collect(),
    })
}

fn read(session: &mut Session, whole: Term) -> Result<Range> {
    let frame =
        |term| operands(term).map(|operands| Frame { term, unread: operands.into_iter(), read: Vec::new() });
    let mut current = frame(whole)?;
    let mut outer = Vec::new();
    loop {
        if let Some(operand) = current.unread.next() {
            outer.push(std::mem::replace(&mut current, frame(operand)?));
            if outer.len() > DEEPEST {
                return Err(Problem::Resource("indexical_depth").into());
            }
            continue;
        }
        let value = match current.term.is_variable() {
            true => Value::Number(variable(session, current.term, &outer)?),
            false => combined(session, current.term, current.read)?,
        };
        let Some(parent) = outer.pop() else { return Ok(value.range()) };
        current = parent;
        current.read.push(value);
    }
}

/// A variable is local to the second range of a `unionof/3` that names it.
fn variable(session: &mut Session, term: Term, outer: &[Frame]) -> Result<Number> {
    let is_union = |frame: &&Frame| frame.term.parts() == Some(("unionof", 3)) && frame.read.len() == 1;
    let locals: Vec<Term> = outer.iter().filter(is_union).map(|frame| frame.term.argument(0)).collect();
    match locals.iter().rposition(|local| *local == term) {
        Some(depth) => Ok(Number::Local(depth)),
        None => session.variable(term).map(Number::Value),
    }
}

fn operator(name: &str) -> Option<Operator> {
    Some(match name {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/>" => Operator::DivideUp,
        "/<" => Operator::DivideDown,
        "mod" => Operator::Remainder(Rounding::Down),
        "rem" => Operator::Remainder(Rounding::TowardZero),
        _ => return None,
    })
}

fn combined(session: &mut Session, term: Term, mut operands: Vec<Value>) -> Result<Value> {
    let (name, arity) = term.parts().unwrap_or_default();
    if (name, arity) == ("-", 1) {
        operands.insert(0, Value::Number(Number::Constant(0)));
    }
    let mut subject = || session.variable(term.argument(0));
    Ok(match (name, arity) {
        ("{}", _) => Value::Range(Range::Values(
            operands.into_iter().map(|value| value.number(term)).collect::<Result<_>>()?,
        )),
        (_, 0) => Value::Number(Number::Constant(ranges::bound(term)?)),
        ("dom", 1) => Value::Range(Range::Domain(subject()?)),
        ("min", 1) => Value::Number(Number::Min(subject()?)),
        ("max", 1) => Value::Number(Number::Max(subject()?)),
        ("card", 1) => Value::Number(Number::Size(subject()?)),
        ("\\", 1) => Value::Range(Range::Complement(Box::new(operands.remove(0).range()))),
        ("switch", 2) => {
            let key = operands.remove(0).number(term)?;
            let cases = term
                .argument(1)
                .elements()
                .zip(operands)
                .map(|(case, value)| Ok((integer(case.argument(0))?, value.range())));
            Value::Range(Range::Switch(key, cases.collect::<Result<_>>()?))
        }
        _ => binary(term, name, operands.try_into().map_err(|_| misfit("indexical", term))?)?,
    })
}

fn binary(term: Term, name: &str, operands: [Value; 2]) -> Result<Value> {
    let ranges = match (name, operator(name), operands) {
        ("..", _, [low, high]) => {
            return Ok(Value::Range(Range::Between(low.number(term)?, high.number(term)?)));
        }
        (_, Some(operator), [Value::Number(left), Value::Number(right)]) => {
            return Ok(Value::Number(Number::Apply(operator, Box::new([left, right]))));
        }
        (.., operands) => Box::new(operands.map(Value::range)),
    };
    Ok(Value::Range(match (name, operator(name)) {
        ("/\\", _) => Range::Intersection(ranges),
        ("\\/", _) => Range::Union(ranges),
        ("?", _) => Range::Guarded(ranges),
        ("unionof", _) if term.arity() == 3 => Range::UnionOver(ranges),
        (_, Some(operator)) => Range::Pointwise(operator, ranges),
        _ => return Err(misfit("indexical", term).into()),
    }))
}
