//! Changing and reading the operator table.

use trilogue_syntax::OperatorKind;

use crate::machine::Dialect;
use crate::{Atom, Call, Outcome, Problem, Stop, Term, builtins};

impl Call<'_> {
    pub fn operator_priority(&self, index: usize) -> Result<u16, Stop> {
        let priority = u16::try_from(self.integer(index)?).ok().filter(|priority| *priority <= 1200);
        priority.ok_or_else(|| Problem::Domain("operator_priority", self.term(index)).at(index))
    }

    /// One of the seven ISO kinds of operator.
    pub fn operator_kind(&self, index: usize) -> Result<OperatorKind, Stop> {
        let name = self.name(index)?;
        let kind = OperatorKind::from_name(name).filter(|kind| kind.is_standard());
        kind.ok_or_else(|| Problem::Domain("operator_specifier", self.term(index)).at(index))
    }
}

/// Why the standard forbids this definition, if it does.
fn refusal(call: &Call, (priority, kind): (u16, OperatorKind), name: &str) -> Option<&'static str> {
    use OperatorKind::{Xf, Xfx, Xfy, Yf, Yfx};
    let Dialect { operators, syntax, .. } = call.dialect(call.scope());
    let (is_infix, is_postfix) = (matches!(kind, Xfx | Xfy | Yfx), matches!(kind, Xf | Yf));
    let clashes =
        (is_infix && operators.postfix(name).is_some()) || (is_postfix && operators.infix(name).is_some());
    match name {
        "," => Some("modify"),
        "[]" | "{}" => Some("create"),
        "|" if !is_infix || (1..=1000).contains(&priority) => Some("create"),
        _ => (clashes && priority > 0 && !syntax.infix_with_postfix).then_some("create"),
    }
}

builtins!(
    /// `op(+Priority, +Kind, +Names)`: Makes an atom, or each of a list, an operator. Priority 0 removes one.
    pub fn op(call: &mut Call) -> Outcome {
        let (priority, kind) = (call.operator_priority(0)?, call.operator_kind(1)?);
        let names =
            if call.term(2).is_atom() && !call.term(2).is_nil() { vec![call.term(2)] } else { call.list(2)? };
        for &name in &names {
            let text = name.as_name().ok_or_else(|| Problem::expected("atom", name).at(2))?;
            if let Some(action) = refusal(call, (priority, kind), text) {
                return Err(Problem::Permission(action, "operator", name).at(2));
            }
        }
        let scope = call.scope();
        for name in names.into_iter().filter_map(Term::as_name) {
            call.dialect_mut(scope).operators.define(priority, kind, name);
        }
        Ok(true)
    }

    /// `current_op(?Priority, ?Kind, ?Name)`: Name is an operator of this priority and kind.
    pub fn current_op(call: &mut Call) -> Outcome {
        let (priority, kind) = (call.term(0), call.term(1));
        if !priority.is_variable() && !matches!(priority.as_integer(), Some(0..=1200)) {
            return Err(Problem::Domain("operator_priority", priority).at(0));
        }
        if !kind.is_variable() && call.operator_kind(1).is_err() {
            return Err(Problem::Domain("operator_specifier", kind).at(1));
        }
        let wanted = call.optional(2, Call::name)?;
        let operators = call.dialect(call.scope()).operators.named(wanted);
        let rows: Vec<[Term; 3]> = operators
            .map(|(name, operator)| {
                [
                    Term::small(operator.priority.into()),
                    Term::atom(operator.kind.name()),
                    Atom::new(name).into(),
                ]
            })
            .collect();
        call.unify_each(0, &rows)
    }
);
