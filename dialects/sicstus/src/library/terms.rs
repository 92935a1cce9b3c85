//! Hashing, searching and generalizing terms.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, Outcome, Problem, Shape, Term, builtins};

/// The 32-bit FNV-1a hash. It is fed names and values, never addresses, so it is the same in every run.
struct Hash(u32);

impl Hash {
    const START: Hash = Hash(0x811c_9dc5);

    fn add(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 = (self.0 ^ u32::from(*byte)).wrapping_mul(0x0100_0193);
        }
    }

    fn add_principal_functor(&mut self, term: Term) {
        match term.shape() {
            Shape::Variable => {}
            Shape::Atom(atom) => self.add(atom.name().as_bytes()),
            Shape::Integer(value) => self.add(&value.to_le_bytes()),
            Shape::Float(value) => self.add(&value.to_le_bytes()),
            Shape::BigInteger => {
                let value = term.as_number().and_then(|number| number.to_big()).unwrap_or_default();
                self.add(&value.to_signed_bytes_le());
            }
            Shape::Compound(functor) => self.add(functor.name_text().as_bytes()),
        }
        self.add(&[0xff, term.arity() as u8]);
    }

    /// The low bits of FNV see only the low bits of each byte, and a small range keeps no others.
    fn finish(self) -> u32 {
        self.0 ^ (self.0 >> 16)
    }
}

builtins!(
    /// `'$term_hash'(@Term, +Depth, +IfVariable, -Hash)`: Hash stands for Term down to Depth, or for all of it if
    /// Depth is negative. Fails at a variable, unless IfVariable is `ignore`.
    fn term_hash(call: &mut Call) -> Outcome {
        let term = call.term(0);
        let depth = call.integer(1)?;
        let ignores = call.term(2).as_name() == Some("ignore");
        if depth < 0 && term.is_cyclic() {
            return Err(Problem::Domain("acyclic_term", term).at(0));
        }
        let mut hash = Hash::START;
        let mut pending = if depth == 0 { Vec::new() } else { vec![(term, depth)] };
        while let Some((term, depth)) = pending.pop() {
            if term.is_variable() && !ignores {
                return Ok(false);
            }
            hash.add_principal_functor(term);
            if depth != 1 {
                pending.extend(term.arguments().rev().map(|argument| (argument, depth.saturating_sub(1))));
            }
        }
        call.unify_count(3, hash.finish() as usize)
    }

    /// `'$has_part'(@Term, @Part, +Likeness)`: Some subterm is `identical` to Part, or `unifiable` with it.
    fn has_part(call: &mut Call) -> Outcome {
        let mut subterms = call.term(0).subterms();
        let part = call.term(1);
        Ok(match call.name(2)? {
            "identical" => subterms.any(|subterm| subterm.is_identical(part)),
            _ => subterms
                .any(|subterm| call.tentatively(|machine| (machine.unify_terms(subterm, part), false))),
        })
    }

    /// `'$common_part'(@Left, @Right, -Common, -Differences)`: Common is what the terms share from the root down. It
    /// has a new variable wherever they differ, and Differences has `(LeftPart-RightPart)-Variable` for each.
    fn common_part(call: &mut Call) -> Outcome {
        let common = call.variable();
        let mut pending = vec![(call.term(0), call.term(1), common)];
        let mut met = FxHashMap::default();
        let mut differences = Vec::new();
        while let Some((left, right, hole)) = pending.pop() {
            call.reserve(left.arity() + 8)?;
            let part = match left.functor().filter(|_| left.is_compound()) {
                Some(functor) if right.functor() == Some(functor) => {
                    *met.entry((left.identity(), right.identity())).or_insert_with(|| {
                        let part = call.most_general(functor);
                        let pairs = left.arguments().zip(right.arguments()).zip(part.arguments());
                        pending.extend(pairs.map(|((left, right), hole)| (left, right, hole)));
                        part
                    })
                }
                _ if left.is_identical(right) => left,
                _ => {
                    let parts = call.compound(Atom::MINUS, &[left, right]);
                    differences.push(call.compound(Atom::MINUS, &[parts, hole]));
                    continue;
                }
            };
            call.unify_terms(hole, part);
        }
        Ok(call.unify(2, common)? && call.unify_list(3, &differences)?)
    }
);
