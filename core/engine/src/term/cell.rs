//! The tagged 64-bit cell, and reading terms through it.
//!
//! | tag | the rest of the cell | what it points at |
//! | --- | --- | --- |
//! | `REFERENCE` | address | any cell; itself when unbound |
//! | `ATTRIBUTED` | address | the same, followed by suspensions and attributes |
//! | `INTEGER`, `ATOM` | the value | |
//! | `LIST` | address | head and tail |
//! | `STRUCTURE` | address | a functor, then the arguments |
//! | `BOXED` | address | a box header, then the raw words of a float or a big integer |
//! | `HEADER` | a functor or a box header | |
//!
//! Every variable lives on the heap, so no cell points into the stack.

use std::marker::PhantomData;

use num_bigint::{BigInt, BigUint, Sign};

use super::atom::OfThisThread;
use super::{Atom, Functor, Number};

pub const TAG_MASK: u64 = 7;
pub const REFERENCE: u64 = 0;
pub const INTEGER: u64 = 1;
pub const ATOM: u64 = 2;
pub const LIST: u64 = 3;
pub const ATTRIBUTED: u64 = 4;
pub const STRUCTURE: u64 = 5;
pub const BOXED: u64 = 6;
pub(crate) const HEADER: u64 = 7;

/// The low bits of every box header. The high half of one counts its raw words.
const BOX_HEADER: u64 = 8 | HEADER;
pub const FLOAT_HEADER: u64 = 1 << 32 | BOX_HEADER;
pub(crate) const POSITIVE_HEADER: u64 = 16 | BOX_HEADER;
pub(crate) const NEGATIVE_HEADER: u64 = 32 | BOX_HEADER;

/// A term: an immediate value, or a pointer into the machine's heap.
///
/// A term is valid until the machine backtracks past its making or collects garbage. Neither happens
/// to the terms that a builtin holds while it runs, even if it calls [`Machine::solve`](crate::Machine::solve).
/// To hold one for longer, make a [`Record`](super::Record).
///
/// Every public method looks through bound variables. `==` compares cells: use [`Term::is_identical`]
/// for the Prolog relation.
///
/// A term belongs to its thread:
///
/// ```compile_fail
/// let term = trilogue_engine::Term::NIL;
/// std::thread::spawn(move || term.is_nil());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Term(pub(crate) u64, OfThisThread);

/// What a term is.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Shape {
    Variable,
    Atom(Atom),
    Integer(i64),
    /// An integer outside `Term::MIN_SMALL..=Term::MAX_SMALL`; [`Term::as_number`] gives its value.
    BigInteger,
    Float(f64),
    /// A structure or a list cell.
    Compound(Functor),
}

impl From<Atom> for Term {
    #[inline]
    fn from(atom: Atom) -> Term {
        Term::of_atom(atom)
    }
}

impl Term {
    pub const NIL: Term = Term::of_atom(Atom::NIL);
    pub const TRUE: Term = Term::of_atom(Atom::TRUE);
    pub const FAIL: Term = Term::of_atom(Atom::FAIL);
    pub const MAX_SMALL: i64 = (1 << 60) - 1;
    pub const MIN_SMALL: i64 = -(1 << 60);

    #[inline]
    pub const fn of_atom(atom: Atom) -> Term {
        Term::from_bits((atom.0 as u64) << 3 | ATOM)
    }

    /// The atom of this name, never reclaimed. For text that a program made, see [`Atom::transient`].
    pub fn atom(name: &str) -> Term {
        Term::of_atom(Atom::new(name))
    }

    /// An integer known to fit in 61 bits. [`Machine::integer`](crate::Machine::integer) takes any.
    #[inline]
    pub const fn small(value: i64) -> Term {
        Term::from_bits((value as u64) << 3 | INTEGER)
    }

    /// A length, an index or another count of things in memory.
    #[inline]
    pub const fn count(value: usize) -> Term {
        Term::small(value as i64)
    }

    /// The code of a character.
    #[inline]
    pub const fn code(character: char) -> Term {
        Term::small(character as i64)
    }

    /// Dereferences the term: follows bound variables to their value.
    #[inline(always)]
    pub fn dereference(self) -> Term {
        let mut term = self;
        while term.is_reference() {
            let next = term.cell(0);
            if next == term {
                break;
            }
            term = next;
        }
        term
    }

    #[inline]
    pub fn shape(self) -> Shape {
        let term = self.dereference();
        match term.tag() {
            INTEGER => Shape::Integer(term.small_value()),
            ATOM => Shape::Atom(term.atom_value()),
            LIST => Shape::Compound(Functor::LIST),
            STRUCTURE => Shape::Compound(Functor::from_bits(term.cell(0).0)),
            BOXED if term.cell(0).0 == FLOAT_HEADER => Shape::Float(f64::from_bits(term.cell(1).0)),
            BOXED => Shape::BigInteger,
            _ => Shape::Variable,
        }
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        self.dereference().is_reference()
    }

    #[inline]
    pub fn is_atom(self) -> bool {
        self.dereference().tag() == ATOM
    }

    #[inline]
    pub fn is_nil(self) -> bool {
        self.dereference() == Term::NIL
    }

    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self.dereference().tag(), INTEGER | BOXED)
    }

    /// Whether this is an integer of any size.
    #[inline]
    pub fn is_integer(self) -> bool {
        matches!(self.shape(), Shape::Integer(_) | Shape::BigInteger)
    }

    #[inline]
    pub fn is_float(self) -> bool {
        matches!(self.shape(), Shape::Float(_))
    }

    #[inline]
    pub fn is_atomic(self) -> bool {
        matches!(self.dereference().tag(), INTEGER | BOXED | ATOM)
    }

    #[inline]
    pub fn is_compound(self) -> bool {
        matches!(self.dereference().tag(), LIST | STRUCTURE)
    }

    #[inline]
    pub fn is_callable(self) -> bool {
        matches!(self.dereference().tag(), ATOM | LIST | STRUCTURE)
    }

    #[inline]
    pub fn as_atom(self) -> Option<Atom> {
        let term = self.dereference();
        (term.tag() == ATOM).then(|| term.atom_value())
    }

    /// The name, if this is an atom.
    pub fn as_name(&self) -> Option<&str> {
        self.as_atom().map(Atom::text)
    }

    /// The name as text with the arity, for use in a `match`, if this is an atom or a compound term.
    #[inline]
    pub fn parts(&self) -> Option<(&str, usize)> {
        self.functor().map(|functor| (functor.name().text(), functor.arity()))
    }

    /// The value, if this is a small integer.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        let term = self.dereference();
        (term.tag() == INTEGER).then(|| term.small_value())
    }

    /// The character, if this is a character code.
    #[inline]
    pub fn as_code(self) -> Option<char> {
        char::from_u32(u32::try_from(self.as_integer()?).ok()?)
    }

    #[inline]
    pub fn as_number(self) -> Option<Number> {
        match self.shape() {
            Shape::Integer(value) => Some(Number::Integer(value)),
            Shape::Float(value) => Some(Number::Float(value)),
            Shape::BigInteger => Some(self.dereference().big_value().into()),
            _ => None,
        }
    }

    /// Name and arity of a compound term, or of an atom, whose arity is 0.
    #[inline]
    pub fn functor(self) -> Option<Functor> {
        let term = self.dereference();
        match term.tag() {
            STRUCTURE => Some(Functor::from_bits(term.cell(0).0)),
            ATOM => Some(Functor::new(term.atom_value(), 0)),
            LIST => Some(Functor::LIST),
            _ => None,
        }
    }

    /// The number of arguments: 0 unless the term is compound.
    #[inline]
    pub fn arity(self) -> usize {
        self.dereference().argument_cells().len()
    }

    /// The argument at `index`, counted from 0. There must be one.
    #[inline]
    pub fn argument(self, index: usize) -> Term {
        self.dereference().argument_cells()[index].dereference()
    }

    /// The arguments in order: none unless the term is compound.
    #[inline]
    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + Clone {
        let term = self.dereference();
        (0..term.argument_cells().len()).map(move |index| term.argument_cells()[index].dereference())
    }

    /// The arguments, if the term has this name and `N` of them.
    #[inline]
    pub fn unpack<const N: usize>(self, name: Atom) -> Option<[Term; N]> {
        (self.functor()? == Functor::new(name, N)).then(|| std::array::from_fn(|index| self.argument(index)))
    }

    /// Head and tail, if this is a list cell.
    #[inline]
    pub fn as_cons(self) -> Option<(Term, Term)> {
        let term = self.dereference();
        (term.tag() == LIST).then(|| (term.cell(0).dereference(), term.cell(1).dereference()))
    }

    /// The cell itself, for a back end to put in its code.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// Where a variable or a compound term lives. Older is lower; collection changes it but keeps the order.
    #[inline]
    pub fn identity(self) -> u64 {
        self.dereference().0 & !TAG_MASK
    }
}

/// The view below the public one. Nothing here dereferences a term first.
impl Term {
    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Term {
        Term(bits, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    #[inline(always)]
    pub(crate) fn is_reference(self) -> bool {
        self.0 & 3 == 0
    }

    /// Whether the cell holds an address.
    #[inline(always)]
    pub(crate) fn is_pointer(self) -> bool {
        const POINTERS: u64 = 1 << REFERENCE | 1 << ATTRIBUTED | 1 << LIST | 1 << STRUCTURE | 1 << BOXED;
        POINTERS >> self.tag() & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn pointing(address: *const Term, tag: u64) -> Term {
        Term::from_bits(address as u64 + tag)
    }

    #[inline(always)]
    pub(crate) fn address(self) -> *mut Term {
        (self.0 & !TAG_MASK) as *mut Term
    }

    /// The cell at `index` in what a pointer cell points at.
    #[inline(always)]
    pub(crate) fn cell(self, index: usize) -> Term {
        // SAFETY: a valid pointer cell points at a live object, and callers stay within its size.
        unsafe { *self.address().add(index) }
    }

    #[inline(always)]
    pub(crate) fn small_value(self) -> i64 {
        self.0 as i64 >> 3
    }

    #[inline(always)]
    pub(crate) fn atom_value(self) -> Atom {
        Atom::numbered((self.0 >> 3) as u32)
    }

    /// How many raw words follow this cell: none unless it is a box header.
    #[inline(always)]
    pub(crate) fn raw_words(self) -> usize {
        if self.0 & 15 == BOX_HEADER { (self.0 >> 32) as usize } else { 0 }
    }

    /// The argument cells of a compound term. Do not hold them while binding variables.
    #[inline(always)]
    pub(crate) fn argument_cells<'a>(self) -> &'a [Term] {
        // SAFETY: a list cell has two cells, and a structure as many as its functor says.
        unsafe {
            match self.tag() {
                LIST => std::slice::from_raw_parts(self.address(), 2),
                STRUCTURE => std::slice::from_raw_parts(
                    self.address().add(1),
                    Functor::from_bits(self.cell(0).0).arity(),
                ),
                _ => &[],
            }
        }
    }

    /// The same, with the functor in front unless it is a list cell.
    #[inline(always)]
    pub(crate) fn compound_cells<'a>(self) -> &'a [Term] {
        let count = if self.tag() == LIST { 2 } else { 1 + Functor::from_bits(self.cell(0).0).arity() };
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts(self.address(), count) }
    }

    /// The header and raw words of a boxed number.
    #[inline]
    pub(crate) fn box_cells<'a>(self) -> &'a [Term] {
        // SAFETY: the header counts the words that follow it.
        unsafe { std::slice::from_raw_parts(self.address(), 1 + self.cell(0).raw_words()) }
    }

    fn big_value(self) -> BigInt {
        let cells = self.box_cells();
        let sign = if cells[0].0 as u32 == NEGATIVE_HEADER as u32 { Sign::Minus } else { Sign::Plus };
        // SAFETY: a word is two halves, the low one first on the little-endian processors that we build for.
        let halves = unsafe { std::slice::from_raw_parts(cells[1..].as_ptr().cast(), (cells.len() - 1) * 2) };
        BigInt::from_biguint(sign, BigUint::from_slice(halves))
    }

    /// What indexing knows of a dereferenced term: equal for terms that may unify, and 0 for a variable.
    #[inline(always)]
    pub(crate) fn key(self) -> u64 {
        match self.tag() {
            INTEGER | ATOM => self.0,
            LIST => LIST,
            STRUCTURE => self.cell(0).0,
            BOXED => Term::box_key(self.cell(1)),
            _ => 0,
        }
    }

    /// The key of a boxed number with this first raw word.
    #[inline(always)]
    pub(crate) fn box_key(word: Term) -> u64 {
        (word.0 ^ word.0 >> 32) << 3 | BOXED
    }
}

const _: () = assert!(cfg!(all(target_endian = "little", target_pointer_width = "64")));
