//! Terms as flat data that owes nothing to the machine's cells or its atom table.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use trilogue_engine::term::HeldAtom;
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
#[derive(Default, PartialEq, Debug)]
pub struct Terms {
    pub names: Vec<String>,
    count: usize,
    /// Each term as a serialized `Vec<Part>`. In that form a program takes a fraction of the memory of its clauses.
    serialized: Vec<u8>,
}

/// Adds a value in postcard's format.
pub(crate) fn serialize(value: &impl Serialize, bytes: &mut Vec<u8>) {
    postcard::to_io(value, bytes).expect("every sequence has a known length");
}

/// Takes a value in postcard's format from the front of the bytes.
pub(crate) fn deserialize<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, Fault> {
    let (value, rest) = postcard::take_from_bytes(bytes).map_err(|_| Fault::Damaged)?;
    *bytes = rest;
    Ok(value)
}

/// Gathers [`Terms`]. Suspensions and attributes are left behind.
#[derive(Default)]
pub struct Encoder {
    terms: Terms,
    places: FxHashMap<Atom, u32>,
    /// The atoms of `places`, since Prolog may run before the encoder is finished.
    held: Vec<HeldAtom>,
}

impl Encoder {
    pub fn push(&mut self, term: Term) {
        let start = self.terms.serialized.len();
        let mut count: usize = 0;
        let mut pending = vec![term.dereference()];
        let mut begun = FxHashMap::default();
        while let Some(term) = pending.pop() {
            let part = match begun.get(&term) {
                Some(place) => Part::Again(*place),
                None => {
                    if !term.is_atomic() {
                        begun.insert(term, begun.len() as u32);
                    }
                    pending.extend(term.arguments().rev());
                    self.first_part(term)
                }
            };
            serialize(&part, &mut self.terms.serialized);
            count += 1;
        }
        // The number of parts goes in front of them.
        let end = self.terms.serialized.len();
        serialize(&count, &mut self.terms.serialized);
        self.terms.serialized[start..].rotate_left(end - start);
        self.terms.count += 1;
    }

    fn first_part(&mut self, term: Term) -> Part {
        match (term.functor(), term.as_number()) {
            (Some(functor), _) => Part::Named(self.place(functor.name()), functor.arity() as u32),
            (_, Some(Number::Integer(value))) => Part::Integer(value),
            (_, Some(Number::BigInteger(value))) => Part::BigInteger(value.to_signed_bytes_le().into()),
            (_, Some(Number::Float(value))) => Part::Float(value),
            (None, None) => Part::Variable,
        }
    }

    /// Adds the term that has this name and these arguments.
    pub fn entry(&mut self, machine: &mut Machine, name: &str, arguments: &[Term]) {
        self.push(machine.structure(name, arguments));
    }

    fn place(&mut self, name: Atom) -> u32 {
        *self.places.entry(name).or_insert_with(|| {
            self.held.push(name.hold());
            self.terms.names.push(name.name().to_owned());
            self.terms.names.len() as u32 - 1
        })
    }

    pub fn finish(self) -> Terms {
        self.terms
    }
}

/// Builds [`Terms`] on the heap, one after another.
pub struct Decoder<'a> {
    atoms: Vec<HeldAtom>,
    /// How many terms are left in `rest`.
    count: usize,
    rest: &'a [u8],
}

impl Terms {
    /// The names and the number of terms. With [`Terms::serialized`] after it, that is the stored form.
    pub(crate) fn add_heading(&self, bytes: &mut Vec<u8>) {
        serialize(&(&self.names, self.count), bytes);
    }

    pub(crate) fn serialized(&self) -> &[u8] {
        &self.serialized
    }

    pub(crate) fn from_bytes(mut bytes: &[u8]) -> Result<Terms, Fault> {
        let (names, count) = deserialize(&mut bytes)?;
        Ok(Terms { names, count, serialized: bytes.to_vec() })
    }

    /// One term alone, with no container round it.
    pub fn encode_one(term: Term) -> Vec<u8> {
        let mut encoder = Encoder::default();
        encoder.push(term);
        let mut bytes = Vec::new();
        encoder.terms.add_heading(&mut bytes);
        bytes.extend(encoder.terms.serialized);
        bytes
    }

    /// What [`Terms::encode_one`] was given, unless the bytes are damaged.
    pub fn decode_one(machine: &mut Machine, bytes: &[u8]) -> Result<Option<Term>, Stop> {
        let Ok(terms) = Terms::from_bytes(bytes) else { return Ok(None) };
        terms.decoder().next(machine)
    }

    pub fn decoder(&self) -> Decoder<'_> {
        let atoms = self.names.iter().map(|name| Atom::transient(name).hold()).collect();
        Decoder { atoms, count: self.count, rest: &self.serialized }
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
    pub fn peek(&self) -> Option<(&str, usize)> {
        let Ok((1.., Part::Named(name, arity))) = deserialize::<(usize, Part)>(&mut &*self.rest) else {
            return None;
        };
        Some((self.atoms.get(name as usize)?.name(), arity as usize))
    }

    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Term>, Stop> {
        let Some(count) = self.count.checked_sub(1) else { return Ok(None) };
        self.count = count;
        let parts: Vec<Part> = deserialize(&mut self.rest)?;
        machine.reserve(4 * parts.len())?;
        Ok(Some(self.build(machine, &parts).ok_or(Fault::Damaged)?))
    }

    /// Gives terms to `take`, up to the end or the first that is not wanted. Each lasts only for that call.
    pub fn take_while(
        &mut self,
        machine: &mut Machine,
        is_wanted: impl Fn(&Decoder) -> bool,
        mut take: impl FnMut(&mut Machine, Term) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        while self.count > 0 && is_wanted(self) {
            machine.undoing(|machine| self.next(machine)?.map_or(Ok(()), |term| take(machine, term)))?;
        }
        Ok(())
    }

    fn build(&self, machine: &mut Machine, parts: &[Part]) -> Option<Term> {
        let root = machine.variable();
        let mut holes = vec![root];
        let mut begun = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let hole = holes.pop()?;
            let term = match part {
                Part::Variable => {
                    begun.push(hole);
                    continue;
                }
                Part::Again(place) => *begun.get(*place as usize)?,
                Part::Named(name, 0) => self.atoms.get(*name as usize)?.atom().into(),
                Part::Named(name, arity) => {
                    let name = self.atoms.get(*name as usize)?.atom();
                    let arity = *arity as usize;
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
        holes.is_empty().then(|| root.dereference())
    }
}
