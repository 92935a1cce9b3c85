//! The storage behind library(atts). A variable's attributes are a list of `Module:Attribute`.

use trilogue_engine::machine::Trigger;
use trilogue_engine::{Atom, Call, Functor, Outcome, Problem, Stop, Term, builtins};

use crate::errors;

/// One element of an access specification.
#[derive(Clone, Copy)]
struct Access {
    attribute: Term,
    is_present: bool,
}

impl Access {
    fn of(specification: Term) -> Access {
        match specification.functor() {
            Some(functor) if functor == Functor::new(Atom::MINUS, 1) => {
                Access { attribute: specification.argument(0), is_present: false }
            }
            Some(functor) if functor == Functor::new(Atom::PLUS, 1) => {
                Access { attribute: specification.argument(0), is_present: true }
            }
            _ => Access { attribute: specification, is_present: true },
        }
    }

    fn concerns(self, module: Term, stored: Term) -> bool {
        stored.argument(0) == module && stored.argument(1).functor() == self.attribute.functor()
    }
}

/// The variable and the accesses of a call of `'$get_atts'/4` or `'$put_atts'/4`, checked against the
/// module's declaration. An error is reported as one of the predicate that the program called.
fn request(call: &mut Call, name: &str) -> Result<(Term, impl Iterator<Item = Access> + use<>), Stop> {
    let declared = call.term(1);
    let variable = call.term(2);
    let specification = call.term(3);
    let alone = (specification.as_cons().is_none() && !specification.is_nil()).then_some(specification);
    let accesses = specification.elements().chain(alone).map(Access::of);
    let is_declared =
        |access: &Access| declared.elements().any(|head| head.functor() == access.attribute.functor());
    let stop = match accesses.clone().find(|access| !is_declared(access)) {
        _ if !variable.is_variable() => Problem::Uninstantiation(variable).at(0),
        Some(Access { attribute, .. }) if attribute.is_variable() => Problem::unbound(attribute).at(1),
        Some(Access { attribute, .. }) => Problem::Domain("declared_attribute", attribute).at(1),
        None => return Ok((variable, accesses)),
    };
    let goal = call.structure(name, &[variable, specification]);
    let scope = call.scope();
    Err(errors::blame(call, stop, goal, scope))
}

builtins!(
    /// `'$get_atts'(+Module, +Declared, -Variable, ?Specification)`: `get_atts/2` in a module whose
    /// attributes are the skeletons Declared.
    fn get_attributes(call: &mut Call) -> Outcome {
        let module = call.term(0);
        if call.term(2).is_variable() && call.term(3).is_variable() {
            let stored = call.term(2).attributes().elements();
            let find = |head| stored.clone().find(|stored| Access::of(head).concerns(module, *stored));
            let present: Vec<Term> =
                call.term(1).elements().filter_map(find).map(|stored| stored.argument(1)).collect();
            return call.unify_list(3, &present);
        }
        let (variable, mut accesses) = request(call, "get_atts")?;
        let attributes = variable.attributes();
        Ok(accesses.all(|access| {
            match attributes.elements().find(|stored| access.concerns(module, *stored)) {
                Some(stored) => access.is_present && call.unify_terms(access.attribute, stored.argument(1)),
                None => !access.is_present,
            }
        }))
    }

    /// `'$put_atts'(+Module, +Declared, -Variable, +Specification)`: `put_atts/2` in such a module.
    fn put_attributes(call: &mut Call) -> Outcome {
        let module = call.term(0);
        let (variable, accesses) = request(call, "put_atts")?;
        let mut attributes: Vec<Term> = variable.attributes().elements().collect();
        for access in accesses {
            attributes.retain(|stored| !access.concerns(module, *stored));
            if access.is_present {
                attributes.push(call.compound(Atom::COLON, &[module, access.attribute]));
            }
        }
        let attributes = call.list_of(&attributes);
        let scope = call.scope();
        if attributes != variable.attributes() {
            call.set_attributes(variable, attributes, scope);
        }
        Ok(true)
    }

    /// `'$attribute_modules'(@Variable, -Modules)`: The modules in which Variable has attributes.
    fn attribute_modules(call: &mut Call) -> Outcome {
        let mut modules = Vec::new();
        for module in call.term(0).attributes().elements().map(|stored| stored.argument(0)) {
            if !modules.contains(&module) {
                modules.push(module);
            }
        }
        call.unify_list(1, &modules)
    }

    /// `'$bind_verified'(?Variable, ?Value, 0Goal)`: Makes a binding that the attributes have allowed, and
    /// runs Goal ahead of the goals that this wakes.
    fn bind_verified(call: &mut Call) -> Outcome {
        let [variable, value, goal] = [0, 1, 2].map(|index| call.term(index));
        let scope = call.scope();
        // Goals wake in the order of the bindings, so one that waits for an earlier binding goes first.
        let earlier = call.variable();
        call.suspend(goal, scope, &[earlier], Trigger::Binding);
        Ok(call.unify_terms(earlier, Term::TRUE) && call.bind_verified(variable, value))
    }
);
