//! Examining, copying, changing and sorting terms.

use rustc_hash::FxHashMap;
use trilogue_engine::builtins::{Kinds, sorting, structure};
use trilogue_engine::term::NumberOrder;
use trilogue_engine::{Atom, Call, Form, Outcome, Problem, Term, builtins};

builtins!(
    /// `const(@Term)`: Term is an atom or a number.
    #[compiled(Form::Kind(Kinds::ATOMIC))]
    fn constant(call: &mut Call) -> Outcome {
        Ok(call.term(0).is_atomic())
    }

    /// `term(@Term)`: Term has arguments.
    #[compiled(Form::Kind(Kinds::COMPOUND))]
    fn compound(call: &mut Call) -> Outcome {
        Ok(call.term(0).is_compound())
    }

    /// `cons(@Term)`: Term is a list cell.
    fn cons(call: &mut Call) -> Outcome {
        Ok(call.term(0).as_cons().is_some())
    }

    /// `isAtom(+Term)`: Term is an atom. Waits until it is bound.
    #[logical]
    fn is_atom(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_atom())
    }

    /// `isAtomic(+Term)`, `isConst(+Term)`: Term is an atom or a number. Waits until it is bound.
    #[logical]
    fn is_atomic(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_atomic())
    }

    /// `isCompound(+Term)`, `isTerm(+Term)`: Term has arguments. Waits until it is bound.
    #[logical]
    fn is_compound(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_compound())
    }

    /// `isCons(+Term)`: Term is a list cell. Waits until it is bound.
    #[logical]
    fn is_cons(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.as_cons().is_some())
    }

    /// `isFloat(+Term)`: Term is a float. Waits until it is bound.
    #[logical]
    fn is_float(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_float())
    }

    /// `isInt(+Term)`: Term is an integer. Waits until it is bound.
    #[logical]
    fn is_integer(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_integer())
    }

    /// `isNumber(+Term)`: Term is an integer or a float. Waits until it is bound.
    #[logical]
    fn is_number(call: &mut Call) -> Outcome {
        Ok(call.bound(0)?.is_number())
    }

    /// `isList(+Term)`: Term is a list. Waits until its length is known.
    #[logical]
    fn is_list(call: &mut Call) -> Outcome {
        let (_, rest) = call.term(0).skip_list();
        if rest.is_variable() && rest != call.term(0) {
            let goal = call.structure("isList", &[rest]);
            return call.then_in(goal, call.system_scope(call.scope()));
        }
        if rest.is_variable() { call.wait_for(&[rest]) } else { Ok(rest.is_nil()) }
    }

    /// `duplicate(@Term, ?Copy)`: Copy is Term with fresh variables, for which no goals wait.
    fn duplicate(call: &mut Call) -> Outcome {
        structure::copy_term(call)
    }

    /// `listOfVars(@Term, ?Variables)`: The distinct variables of Term.
    fn list_of_variables(call: &mut Call) -> Outcome {
        call.unify_list(1, &call.term(0).variables())
    }

    /// `waitedOn(@Term, ?Variables)`: The variables of Term for which goals are waiting.
    fn waited_on(call: &mut Call) -> Outcome {
        let mut variables = call.term(0).variables();
        variables.retain(|variable| !variable.suspensions().is_empty());
        call.unify_list(1, &variables)
    }

    /// `occurs(@Part, @Term)`: Part is identical to Term or to one of its subterms.
    fn occurs(call: &mut Call) -> Outcome {
        let part = call.term(0);
        Ok(call.term(1).subterms().any(|subterm| subterm.is_identical(part)))
    }

    /// `setarg(+Position, +Term, ?Value)`: Replaces an argument of Term, until backtracking.
    fn set_argument(call: &mut Call) -> Outcome {
        let term = call.term(1);
        let value = call.term(2);
        let position = call.term(0).as_integer().and_then(|position| usize::try_from(position).ok());
        let Some(position) = position.filter(|position| (1..=term.arity()).contains(position)) else {
            return Ok(false);
        };
        call.set_argument(term, position - 1, value);
        Ok(true)
    }

    /// `numberVars(?Term, +First, ?Next)`: Binds the variables of Term to `$VAR(First)` and so on, up to just
    /// below Next. Waits until First is bound.
    fn number_variables(call: &mut Call) -> Outcome {
        let first = call.term(1);
        if first.is_variable() {
            return call.wait_for(&[first]);
        }
        let Some(mut next) = first.as_integer() else { return Ok(false) };
        for variable in call.term(0).variables() {
            let number = call.integer_term(next);
            let name = call.compound(Atom::VAR, &[number]);
            call.unify_terms(variable, name);
            next += 1;
        }
        let next = call.integer_term(next);
        call.unify(2, next)
    }

    /// `varNumbers(@Term, ?Copy)`: Copy is Term with a variable for each distinct `$VAR(Integer)`.
    fn variables_for_numbers(call: &mut Call) -> Outcome {
        let term = call.term(0);
        let copy = call.variable();
        if term.is_cyclic() {
            return Err(Problem::Type("acyclic_term", term).at(0));
        }
        let mut pending = vec![(copy, term)];
        let mut variables = FxHashMap::default();
        while let Some((place, part)) = pending.pop() {
            let number = part.unpack(Atom::VAR).and_then(|[number]: [Term; 1]| number.as_integer());
            let built = match (number, part.functor()) {
                (Some(number), _) => *variables.entry(number).or_insert(place),
                (None, Some(functor)) => {
                    call.reserve(functor.arity() + 1)?;
                    let built = call.most_general(functor);
                    pending.extend(built.arguments().zip(part.arguments()));
                    built
                }
                (None, None) => part,
            };
            call.unify_terms(place, built);
        }
        call.unify(1, copy)
    }

    /// `sort(+List:list, ?Sorted:list)`: Sorted is List in the standard order, without duplicates. Waits until the
    /// length of List is known.
    #[logical]
    fn sort(call: &mut Call) -> Outcome {
        sorting::sort(call)
    }

    /// `keySort(+Pairs:list, ?Sorted:list)`, `keySort(+Order, +Pairs, ?Sorted)`: Sorts `Key-Value` pairs by key:
    /// upwards, or downwards if Order is `-`. Equal keys keep their order.
    #[logical]
    fn key_sort(call: &mut Call) -> Outcome {
        let first = call.arity() - 2;
        let is_descending = match if first == 0 { Atom::PLUS } else { call.atom(0)? } {
            Atom::PLUS => false,
            Atom::MINUS => true,
            _ => return Ok(false),
        };
        let mut pairs = call.list(first)?;
        if let Some(other) = pairs.iter().find(|pair| pair.unpack::<2>(Atom::MINUS).is_none()) {
            return Err(Problem::expected("pair", *other).at(first));
        }
        if is_descending {
            pairs.sort_by(|left, right| right.argument(0).compare(left.argument(0), NumberOrder::ByValue));
        } else {
            sorting::sort_by_key(&mut pairs, NumberOrder::ByValue, |pair| pair.argument(0));
        }
        call.unify_list(first + 1, &pairs)
    }
);
