//! The table of functions that `include/trilogue.h` declares. C answers for the pointers that it passes.

use std::ffi::{c_char, c_int};
use std::ptr;

use num_bigint::BigInt;
use trilogue_engine::{Atom, Functor, Outcome, Shape, Stop, Term};

use crate::session::{Session, numbered_atom, with_current};
use crate::values::whole;

pub(crate) struct Table([*const (); 25]);

// SAFETY: these are the addresses of functions.
unsafe impl Sync for Table {}

macro_rules! table {
    ($($function:ident),*) => { Table([$($function as *const ()),*]) };
}

static TABLE: Table = table![
    new_reference,
    assign,
    kind,
    atom_of,
    name_of,
    put_variable,
    put_float,
    put_integer,
    put_compound,
    put_codes,
    read,
    get_float,
    get_integer,
    get_functor,
    get_argument,
    get_codes,
    unify,
    compare,
    solve,
    take_exception,
    raise,
    fail,
    open_query,
    next_solution,
    end_query
];

pub(crate) fn address() -> *const *const () {
    TABLE.0.as_ptr()
}

fn status<T>(work: impl FnOnce(&mut Session) -> Option<T>) -> c_int {
    with_current(work).is_some().into()
}

fn put(target: c_int, make: impl FnOnce(&mut Session) -> Option<Term>) -> c_int {
    status(|session| make(session).and_then(|term| session.set(target, term)))
}

/// # Safety
/// There must be so many items there, unless that is none.
unsafe fn items<'a, T>(start: *const T, length: usize) -> &'a [T] {
    // SAFETY: the caller's promise.
    if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, length) } }
}

extern "C" fn new_reference() -> c_int {
    with_current(|session| Some(session.new_reference(Term::NIL))).unwrap_or(0)
}

extern "C" fn assign(target: c_int, source: c_int) -> c_int {
    put(target, |session| session.term(source))
}

extern "C" fn kind(term: c_int) -> c_int {
    with_current(|session| session.term(term)).map_or(0, |term| match term.shape() {
        Shape::Variable => 1,
        Shape::Integer(_) | Shape::BigInteger => 2,
        Shape::Atom(_) => 3,
        Shape::Float(_) => 4,
        Shape::Compound(_) => 5,
    })
}

unsafe extern "C" fn atom_of(name: *const c_char) -> usize {
    // SAFETY: C's promise.
    with_current(|session| Some(session.number_of(Atom::new(&unsafe { session.text_at(name) }?))))
        .unwrap_or(0)
}

extern "C" fn name_of(atom: usize) -> *const c_char {
    numbered_atom(atom).map_or(ptr::null(), |(_, name)| name)
}

extern "C" fn put_variable(target: c_int) -> c_int {
    put(target, |session| Some(session.machine.variable()))
}

extern "C" fn put_float(target: c_int, value: f64) -> c_int {
    put(target, |session| value.is_finite().then(|| session.machine.float_term(value)))
}

unsafe extern "C" fn put_integer(target: c_int, bytes: *const u8, size: usize) -> c_int {
    // SAFETY: C's promise.
    let value = BigInt::from_signed_bytes_le(unsafe { items(bytes, size) });
    put(target, |session| Some(session.machine.number_term(&value.into())))
}

unsafe extern "C" fn put_compound(
    target: c_int,
    name: usize,
    arity: c_int,
    arguments: *const c_int,
) -> c_int {
    put(target, |session| {
        let limit = session.machine.profile_of(session.scope).semantics.max_arity.min(Functor::MAX_ARITY);
        let name = numbered_atom(name)?.0;
        let arity = usize::try_from(arity).ok().filter(|arity| *arity <= limit)?;
        session.machine.reserve(arity + 1).ok()?;
        if arguments.is_null() {
            return Some(session.machine.most_general(Functor::new(name, arity)));
        }
        // SAFETY: C's promise.
        let arguments = unsafe { items(arguments, arity) }.iter().map(|argument| session.term(*argument));
        let arguments = arguments.collect::<Option<Vec<Term>>>()?;
        Some(session.machine.compound(name, &arguments))
    })
}

unsafe extern "C" fn put_codes(target: c_int, tail: c_int, text: *const u8, size: usize) -> c_int {
    put(target, |session| {
        // SAFETY: C's promise.
        let text = session.decoded(unsafe { items(text, size) })?;
        let tail = session.term(tail)?;
        session.machine.reserve(2 * text.len()).ok()?;
        Some(session.machine.list_onto(text.chars().map(Term::code), tail))
    })
}

/// The values end with 0, and are bound to the term's variables in order.
unsafe extern "C" fn read(target: c_int, text: *const c_char, mut values: *const c_int) -> c_int {
    put(target, |session| {
        // SAFETY: C's promise.
        let text = unsafe { session.text_at(text) }?;
        let term = session.machine.parse_term(&text, session.scope).ok()??.term;
        for variable in term.variables() {
            // SAFETY: C's promise, and this stops at the 0.
            let Some(&value) = unsafe { values.as_ref() }.filter(|value| **value != 0) else { break };
            session.machine.unify_terms(variable, session.term(value)?);
            values = values.wrapping_add(1);
        }
        Some(term)
    })
}

extern "C" fn get_float(term: c_int, value: &mut f64) -> c_int {
    status(|session| {
        *value = Some(session.term(term)?.as_number()?.to_float()).filter(|real| real.is_finite())?;
        Some(())
    })
}

unsafe extern "C" fn get_integer(term: c_int, bytes: *mut u8, size: usize) -> usize {
    let Some(value) = with_current(|session| whole(&session.term(term)?.as_number()?)) else { return 0 };
    let mut own = value.to_signed_bytes_le();
    let needed = own.len();
    if needed <= size {
        own.resize(size, if value.sign() == num_bigint::Sign::Minus { 0xff } else { 0 });
        // SAFETY: C's promise.
        unsafe { bytes.copy_from_nonoverlapping(own.as_ptr(), size) };
    }
    needed
}

extern "C" fn get_functor(term: c_int, name: &mut usize, arity: &mut c_int) -> c_int {
    status(|session| {
        let functor = session.term(term)?.functor()?;
        *name = session.number_of(functor.name());
        *arity = functor.arity() as c_int;
        Some(())
    })
}

extern "C" fn get_argument(position: c_int, term: c_int, target: c_int) -> c_int {
    put(target, |session| {
        let term = session.term(term)?;
        let index = usize::try_from(position).ok()?.checked_sub(1)?;
        (index < term.arity()).then(|| term.argument(index))
    })
}

extern "C" fn get_codes(term: c_int) -> *const c_char {
    with_current(|session| Some(session.lend(&session.term(term)?.as_code_list()?))).unwrap_or(ptr::null())
}

extern "C" fn unify(left: c_int, right: c_int) -> c_int {
    status(|session| session.machine.unify_or_undo(session.term(left)?, session.term(right)?).then_some(()))
}

extern "C" fn compare(left: c_int, right: c_int) -> c_int {
    let order = with_current(|session| {
        let numbers = session.machine.profile_of(session.scope).semantics.number_order;
        Some(session.term(left)?.compare(session.term(right)?, numbers))
    });
    order.map_or(0, |order| order as c_int)
}

/// Runs Prolog for C: 1 if it succeeds, 0 if it fails, and -1 if it stops or cannot be run.
fn run_status(run: impl FnOnce(&mut Session) -> Option<Outcome>) -> c_int {
    let solved = with_current(|session| {
        match run(session)? {
            Ok(succeeded) => return Some(succeeded),
            Err(ball @ Stop::Throw(_)) => session.stopped = Some(ball),
            // C cannot catch an abort or a halt.
            Err(stop) => session.ending = Some(Err(stop)),
        }
        None
    });
    solved.map_or(-1, c_int::from)
}

extern "C" fn solve(goal: c_int) -> c_int {
    run_status(|session| Some(session.machine.solve(session.term(goal)?, session.scope)))
}

extern "C" fn open_query(goal: c_int) -> c_int {
    with_current(|session| session.open_query(session.term(goal)?)).unwrap_or(0)
}

extern "C" fn next_solution(query: c_int) -> c_int {
    run_status(|session| session.next_solution(query))
}

extern "C" fn end_query(query: c_int, keeps_bindings: c_int) -> c_int {
    run_status(|session| session.end_query(query, keeps_bindings != 0))
}

extern "C" fn take_exception(target: c_int) -> c_int {
    put(target, |session| if let Stop::Throw(ball) = session.stopped.take()? { Some(ball) } else { None })
}

extern "C" fn raise(ball: c_int) {
    with_current(|session| {
        session.term(ball).map(|ball| _ = session.ending.get_or_insert(Err(Stop::Throw(ball))))
    });
}

extern "C" fn fail() {
    with_current(|session| Some(session.ending.get_or_insert(Ok(false)).is_ok()));
}
