//! Comparisons, memberships and their propositional combinations. Each part of a formula is tied to a
//! literal, from the top down.

use trilogue_engine::Term;
use trilogue_finite::propagators::linear::{self, Comparison, Sum};
use trilogue_finite::propagators::{clause, membership, parity};
use trilogue_finite::{Literal, Set, is_finite, require, saturated};

use super::expressions::subtracted;
use super::ranges::{self, Acyclic};
use super::session::{Result, Session, misfit};

/// Where a constraint stands, which decides the error if it is none.
#[derive(Clone, Copy)]
pub enum Place {
    Formula,
    Expression,
}

pub struct Posting<'a, 'session, 'machine> {
    pub session: &'a mut Session<'session, 'machine>,
    whole: Term,
    /// The parts that have yet to be tied to their literals.
    pending: Vec<(Term, Literal, Place)>,
    acyclic: Acyclic,
}

pub fn comparison(name: &str) -> Option<Comparison> {
    Some(match name {
        "#=" => Comparison::Equal,
        "#\\=" => Comparison::Unequal,
        "#<" => Comparison::Less,
        "#=<" => Comparison::AtMost,
        "#>" => Comparison::Greater,
        "#>=" => Comparison::AtLeast,
        _ => return None,
    })
}

/// The formula is true.
pub fn post(session: &mut Session, formula: Term) -> Result {
    let mut posting = Posting { session, whole: formula, pending: Vec::new(), acyclic: Acyclic::default() };
    match formula.parts() {
        Some((name, 2)) if let Some(comparison) = comparison(name) => posting.compare(formula, comparison)?,
        Some(("in", 2)) => {
            posting.session.confine(formula.argument(0), &ranges::range(formula.argument(1))?)?
        }
        Some(("in_set", 2)) => {
            posting.session.confine(formula.argument(0), &ranges::fd_set(formula.argument(1))?)?
        }
        _ => {
            let truth = Literal::positive(posting.session.solver.constant(1));
            posting.pending.push((formula, truth, Place::Formula));
        }
    }
    while let Some((part, literal, place)) = posting.pending.pop() {
        posting.tie(part, literal, place)?;
    }
    Ok(())
}

impl Session<'_, '_> {
    pub fn confine(&mut self, term: Term, set: &Set) -> Result {
        if let Some(value) = term.as_integer() {
            return Ok(require(set.contains(value))?);
        }
        let variable = self.variable(term)?;
        Ok(self.solver.restrict(variable, set)?)
    }

    /// The literal for 0, 1 or a variable.
    pub fn literal(&mut self, term: Term) -> Result<Literal> {
        let variable = self.variable(term)?;
        self.solver.set_bounds(variable, 0, 1)?;
        Ok(Literal::positive(variable))
    }
}

impl Posting<'_, '_, '_> {
    pub fn visit(&mut self, part: Term) -> Result {
        self.acyclic.visit(part, self.whole)
    }

    /// A new literal, to which a constraint will be tied.
    pub fn reified(&mut self, constraint: Term, place: Place) -> Literal {
        let literal = Literal::positive(self.session.solver.variable(0, 1));
        self.pending.push((constraint, literal, place));
        literal
    }

    fn operand(&mut self, term: Term) -> Result<Literal> {
        if term.is_callable() { Ok(self.reified(term, Place::Formula)) } else { self.session.literal(term) }
    }

    fn is_plain(&self, term: Term) -> bool {
        term.is_variable() && self.session.attached_variable(term).is_none()
    }

    /// Posts a comparison that must hold. One that only gives a plain variable a value leaves no trace.
    fn compare(&mut self, formula: Term, comparison: Comparison) -> Result {
        let mut target = formula.argument(0);
        let mut source = formula.argument(1);
        if comparison == Comparison::Equal && self.is_plain(source) {
            (target, source) = (source, target);
        }
        let value = self.sum(source, None)?;
        let number = saturated(value.constant);
        if comparison == Comparison::Equal
            && value.terms.is_empty()
            && self.is_plain(target.dereference())
            && is_finite(number)
        {
            return Ok(require(self.session.call.unify_terms(target, Term::small(number)))?);
        }
        let target = self.sum(target.dereference(), None)?;
        let difference = subtracted(self.session.solver, target, value)?;
        Ok(linear::post(self.session.solver, difference, comparison)?)
    }

    fn tie_comparison(&mut self, formula: Term, comparison: Comparison, literal: Literal) -> Result {
        let mut conditions = Vec::new();
        let must_hold = literal.truth(self.session.solver) == Some(true);
        let mut side = |index| self.sum(formula.argument(index), (!must_hold).then_some(&mut conditions));
        let left: Sum = side(0)?;
        let right: Sum = side(1)?;
        let solver = &mut *self.session.solver;
        let difference = subtracted(solver, left, right)?;
        if conditions.is_empty() {
            return Ok(linear::reify(solver, difference, comparison, literal)?);
        }
        let holds = Literal::positive(solver.variable(0, 1));
        clause::post(
            solver,
            conditions.into_iter().chain([holds]).map(|condition| !condition).collect(),
            !literal,
        );
        Ok(linear::reify(solver, difference, comparison, holds)?)
    }

    /// Ties a chain of disjunctions to a literal. A chain of conjunctions is one with everything negated.
    fn tie_chain(&mut self, formula: Term, is_disjunction: bool, literal: Literal) -> Result {
        let signed = |literal: Literal| if is_disjunction { literal } else { !literal };
        let operands = formula.functor().map_or_else(Vec::new, |functor| formula.operands(functor.name()));
        if signed(literal).truth(self.session.solver) == Some(false) {
            self.pending.extend(operands.into_iter().rev().map(|operand| (operand, literal, Place::Formula)));
        } else {
            let literals = operands
                .into_iter()
                .map(|operand| self.operand(operand).map(signed))
                .collect::<Result<_>>()?;
            clause::post(self.session.solver, literals, signed(literal));
        }
        Ok(())
    }

    /// The literal says whether the operands are equivalent.
    fn tie_equivalence(&mut self, [mut left, mut right]: [Term; 2], literal: Literal) -> Result {
        if right.is_callable() {
            (left, right) = (right, left);
        }
        let second = self.operand(right)?;
        match literal.truth(self.session.solver) {
            Some(truth) => self.pending.push((left, if truth { second } else { !second }, Place::Formula)),
            None => {
                let first = self.operand(left)?;
                parity::post_even(self.session.solver, vec![first, second, !literal]);
            }
        }
        Ok(())
    }

    fn tie_implication(&mut self, condition: Term, consequence: Term, literal: Literal) -> Result {
        let literals = vec![!self.operand(condition)?, self.operand(consequence)?];
        clause::post(self.session.solver, literals, literal);
        Ok(())
    }

    fn tie_membership(&mut self, element: Term, set: Set, literal: Literal) -> Result {
        let variable = self.session.variable(element)?;
        membership::reify(self.session.solver, variable, set, literal);
        Ok(())
    }

    /// Leaves it to the library's Prolog code to reify a constraint, or to say that it is none.
    fn defer(&mut self, constraint: Term, literal: Literal, place: Place) -> Result {
        let truth = self.session.call.variable();
        let own = self.session.literal(truth)?;
        parity::post_even(self.session.solver, vec![own, literal]);
        let place = Term::atom(if let Place::Formula = place { "formula" } else { "expression" });
        let goal = self
            .session
            .call
            .structure("reify", &[constraint, truth.dereference(), place, self.session.goal]);
        self.session.deferred.push(goal);
        Ok(())
    }

    fn tie(&mut self, formula: Term, literal: Literal, place: Place) -> Result {
        self.visit(formula)?;
        let argument = |index| formula.argument(index);
        let formula = formula.dereference();
        let Some(functor) = formula.functor() else {
            if !formula.is_variable() && !formula.is_integer() {
                return Err(misfit("constraint", formula).into());
            }
            let own = self.session.literal(formula)?;
            match literal.truth(self.session.solver) {
                Some(truth) => own.set(self.session.solver, truth)?,
                None => parity::post_even(self.session.solver, vec![own, literal]),
            }
            return Ok(());
        };
        match functor.parts() {
            (name, 2) if let Some(comparison) = comparison(name) => {
                self.tie_comparison(formula, comparison, literal)
            }
            ("in", 2) => self.tie_membership(argument(0), ranges::range(argument(1))?, literal),
            ("in_set", 2) => self.tie_membership(argument(0), ranges::fd_set(argument(1))?, literal),
            ("#\\/", 2) => self.tie_chain(formula, true, literal),
            ("#/\\", 2) => self.tie_chain(formula, false, literal),
            ("#=>", 2) => self.tie_implication(argument(0), argument(1), literal),
            ("#<=", 2) => self.tie_implication(argument(1), argument(0), literal),
            ("#<=>", 2) => self.tie_equivalence([argument(0), argument(1)], literal),
            ("#\\", 2) => self.tie_equivalence([argument(0), argument(1)], !literal),
            ("#\\", 1) => {
                self.pending.push((argument(0), !literal, Place::Formula));
                Ok(())
            }
            (name @ ("true" | "false"), 0) => Ok(literal.set(self.session.solver, name == "true")?),
            _ => self.defer(formula, literal, place),
        }
    }
}
