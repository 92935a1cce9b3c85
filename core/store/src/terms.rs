//! Terms as flat data that owes nothing to the machine's cells or its atom table.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use trilogue_engine::{Atom, Functor, Machine, Number, Stop, Term};

use crate::Fault;

/// One part of a term, which is written in prefix order. The order of the variants is part of the format.
#[derive(PartialEq, Debug, Serialize, Deserialize)]
enum Part {
    Variable,
    /// A variable or a compound term that has begun already, by its place among those.
    Again(u32),
    /// The place of a name, and the number of arguments that follow: none for an atom.
    Named(u32, u32),
    Integer(i64),
    /// In two's complement, the low byte first.
    BigInteger(Box<[u8]>),
    Float(f64),
}

/// A sequence of terms. They share their names, and nothing else.
#[derive(Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Terms {
    pub names: Vec<String>,
    terms: Vec<Vec<Part>>,
}

/// Gathers [`Terms`]. Suspensions and attributes are left behind.
#[derive(Default)]
pub struct Encoder {
    terms: Terms,
    places: FxHashMap<Atom, u32>,
    /// Whether no Prolog runs before it is finished, so that its atoms need no protecting.
    is_brief: bool,
}

impl Encoder {
    pub fn push(&mut self, term: Term) {
        let (mut parts, mut pending, mut begun) = (Vec::new(), vec![term.resolve()], FxHashMap::default());
        while let Some(term) = pending.pop() {
            if let Some(place) = begun.get(&term) {
                parts.push(Part::Again(*place));
                continue;
            }
            if !term.is_atomic() {
                begun.insert(term, begun.len() as u32);
            }
            pending.extend(term.arguments().rev());
            parts.push(match (term.functor(), term.as_number()) {
                (Some(functor), _) => Part::Named(self.place(functor.name()), functor.arity() as u32),
                (_, Some(Number::Integer(value))) => Part::Integer(value),
                (_, Some(Number::BigInteger(value))) => Part::BigInteger(value.to_signed_bytes_le().into()),
                (_, Some(Number::Float(value))) => Part::Float(value),
                (None, None) => Part::Variable,
            });
        }
        self.terms.terms.push(parts);
    }

    /// Adds the term that has this name and these arguments.
    pub fn entry(&mut self, machine: &mut Machine, name: &str, arguments: &[Term]) {
        self.push(machine.structure(name, arguments));
    }

    fn place(&mut self, name: Atom) -> u32 {
        *self.places.entry(name).or_insert_with(|| {
            self.terms.names.push(if self.is_brief { name } else { name.keep() }.name().to_owned());
            self.terms.names.len() as u32 - 1
        })
    }

    pub fn finish(self) -> Terms {
        self.terms
    }
}

/// Builds [`Terms`] on the heap, one after another.
pub struct Decoder<'a> {
    atoms: Vec<Atom>,
    rest: std::slice::Iter<'a, Vec<Part>>,
}

impl Terms {
    /// One term alone, with no container round it.
    pub fn encode_one(term: Term) -> Vec<u8> {
        let mut encoder = Encoder { is_brief: true, ..Encoder::default() };
        encoder.push(term);
        postcard::to_stdvec(&encoder.terms).expect("every sequence has a known length")
    }

    /// What [`Terms::encode_one`] was given, unless the bytes are damaged.
    pub fn decode_one(machine: &mut Machine, bytes: &[u8]) -> Result<Option<Term>, Stop> {
        let Ok(Terms { names, terms }) = postcard::from_bytes(bytes) else { return Ok(None) };
        Decoder { atoms: names.iter().map(|name| Atom::transient(name)).collect(), rest: terms.iter() }
            .next(machine)
    }

    pub fn decoder(&self) -> Decoder<'_> {
        Decoder { atoms: self.names.iter().map(|name| Atom::new(name)).collect(), rest: self.terms.iter() }
    }

    /// Gives each term to `take`. It lasts only for that call.
    pub fn for_each(
        &self,
        machine: &mut Machine,
        take: impl FnMut(&mut Machine, Term) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.decoder().take_while(machine, |_| true, take)
    }
}

impl Decoder<'_> {
    /// The name and arity of the next term, if it has them.
    pub fn peek(&self) -> Option<(&'static str, usize)> {
        let Part::Named(name, arity) = self.rest.as_slice().first()?.first()? else { return None };
        Some((self.atoms.get(*name as usize)?.name(), *arity as usize))
    }

    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Term>, Stop> {
        let Some(parts) = self.rest.next() else { return Ok(None) };
        machine.reserve(4 * parts.len())?;
        Ok(Some(self.build(machine, parts).ok_or(Fault::Damaged)?))
    }

    /// Gives terms to `take`, up to the end or the first that is not wanted. Each lasts only for that call.
    pub fn take_while(
        &mut self,
        machine: &mut Machine,
        is_wanted: impl Fn(&Decoder) -> bool,
        mut take: impl FnMut(&mut Machine, Term) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        while self.rest.len() > 0 && is_wanted(self) {
            machine.undoing(|machine| self.next(machine)?.map_or(Ok(()), |term| take(machine, term)))?;
        }
        Ok(())
    }

    fn build(&self, machine: &mut Machine, parts: &[Part]) -> Option<Term> {
        let root = machine.variable();
        let (mut holes, mut begun) = (vec![root], Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let hole = holes.pop()?;
            let term = match part {
                Part::Variable => {
                    begun.push(hole);
                    continue;
                }
                Part::Again(place) => *begun.get(*place as usize)?,
                Part::Named(name, 0) => (*self.atoms.get(*name as usize)?).into(),
                Part::Named(name, arity) => {
                    let (name, arity) = (*self.atoms.get(*name as usize)?, *arity as usize);
                    // Every hole needs a part, so no damage can make a term larger than its file.
                    if holes.len() + arity >= parts.len() - index || arity > Functor::MAX_ARITY {
                        return None;
                    }
                    let compound = machine.most_general(Functor::new(name, arity));
                    holes.extend(compound.arguments().rev());
                    begun.push(compound);
                    compound
                }
                Part::Integer(value) => machine.integer_term(*value),
                Part::BigInteger(bytes) => machine.number_term(&BigInt::from_signed_bytes_le(bytes).into()),
                Part::Float(value) => machine.float_term(*value),
            };
            machine.unify_terms(hole, term);
        }
        holes.is_empty().then(|| root.resolve())
    }
}
