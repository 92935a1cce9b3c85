//! One call of a C function, as the functions that C calls back see it.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, CString, c_char};

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Machine, Outcome, Scope, Stop, Term};
use trilogue_stream::bytes::{bytes_of, text_of_bytes};
use trilogue_syntax::decode::TextModel;

use crate::queries::OpenQuery;

pub(crate) struct Session<'a> {
    pub(crate) machine: &'a mut Machine,
    pub(crate) scope: Scope,
    /// What each reference holds. They are counted from 1.
    pub(crate) terms: Vec<Term>,
    /// The queries that C has opened and not ended, the oldest first.
    pub(crate) queries: Vec<OpenQuery>,
    /// Text that C has been given, which lasts as long as the call.
    texts: Vec<CString>,
    /// What stopped the last goal that C ran.
    pub(crate) stopped: Option<Stop>,
    /// How C has asked for the call to end.
    pub(crate) ending: Option<Outcome>,
}

/// The atoms that C has seen. It knows each by its place here, counted from 1, and they are never reclaimed.
#[derive(Default)]
struct Atoms {
    numbers: FxHashMap<Atom, usize>,
    known: Vec<(Atom, CString)>,
}

thread_local! {
    static CURRENT: Cell<*mut ()> = const { Cell::new(std::ptr::null_mut()) };
    static ATOMS: RefCell<Atoms> = RefCell::default();
}

/// Gives the innermost session to `work`. Outside any, C is refused.
pub(crate) fn with_current<T>(work: impl FnOnce(&mut Session) -> Option<T>) -> Option<T> {
    // SAFETY: `around` sets the pointer for just as long as C runs, during which nothing else uses the session.
    work(unsafe { CURRENT.get().cast::<Session>().as_mut() }?)
}

impl<'a> Session<'a> {
    pub(crate) fn new(machine: &'a mut Machine, scope: Scope) -> Session<'a> {
        Session {
            machine,
            scope,
            terms: Vec::new(),
            queries: Vec::new(),
            texts: Vec::new(),
            stopped: None,
            ending: None,
        }
    }

    /// Runs C code, which may call back.
    pub(crate) fn around<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(std::ptr::from_mut(self).cast());
        let result = work();
        CURRENT.set(outer);
        result
    }

    pub(crate) fn new_reference(&mut self, term: Term) -> i32 {
        self.terms.push(Term::NIL);
        self.set(self.terms.len() as i32, term);
        self.terms.len() as i32
    }

    pub(crate) fn term(&self, reference: i32) -> Option<Term> {
        self.terms.get(usize::try_from(reference).ok()?.checked_sub(1)?).map(|term| term.dereference())
    }

    pub(crate) fn set(&mut self, reference: i32, term: Term) -> Option<()> {
        // No sweep of atoms looks here.
        if let Some(atom) = term.as_atom() {
            atom.keep();
        }
        *self.terms.get_mut(usize::try_from(reference).ok()?.checked_sub(1)?)? = term;
        Some(())
    }

    fn is_bytes(&self) -> bool {
        self.machine.profile_of(self.scope).source.text_model == TextModel::Bytes
    }

    /// Text as C has it. A zero within it takes two bytes, so as not to end it.
    fn encoded(&self, text: &str) -> CString {
        let bytes = if self.is_bytes() { bytes_of(text) } else { text.as_bytes().to_vec() };
        CString::new(bytes.split(|byte| *byte == 0).collect::<Vec<_>>().join(&[0xc0, 0x80][..]))
            .unwrap_or_default()
    }

    pub(crate) fn decoded(&self, bytes: &[u8]) -> Option<String> {
        if self.is_bytes() {
            return Some(text_of_bytes(bytes));
        }
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            match chunk.invalid() {
                [0xc0] => text.push('\0'),
                [] | [0x80] => {}
                _ => return None,
            }
        }
        Some(text)
    }

    /// # Safety
    /// The pointer must be null, or to text that ends in a zero.
    pub(crate) unsafe fn text_at(&self, text: *const c_char) -> Option<String> {
        // SAFETY: the caller's promise.
        self.decoded(unsafe { CStr::from_ptr(std::ptr::NonNull::new(text.cast_mut())?.as_ptr()) }.to_bytes())
    }

    pub(crate) fn lend(&mut self, text: &str) -> *const c_char {
        self.texts.push(self.encoded(text));
        self.texts[self.texts.len() - 1].as_ptr()
    }

    pub(crate) fn number_of(&self, atom: Atom) -> usize {
        ATOMS.with_borrow_mut(|Atoms { numbers, known }| {
            *numbers.entry(atom).or_insert_with(|| {
                known.push((atom.keep(), self.encoded(atom.name())));
                known.len()
            })
        })
    }
}

/// The atom that C knows by this number, and its name, which stays where it is.
pub(crate) fn numbered_atom(number: usize) -> Option<(Atom, *const c_char)> {
    ATOMS.with_borrow(|atoms| {
        atoms.known.get(number.checked_sub(1)?).map(|(atom, name)| (*atom, name.as_ptr()))
    })
}
