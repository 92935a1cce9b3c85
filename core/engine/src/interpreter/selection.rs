//! Handlers that choose a clause.

use super::access::{X, load, store};
use super::control::{grow_stack, push_choice};
use super::{Exit, Heap, Op, Pc, go, outside};
use crate::compile::instruction::{Guard, Path, Test};
use crate::database::Purpose;
use crate::machine::stack::Frame;
use crate::term::cell::{INTEGER, LIST};
use crate::{Machine, ProcedureId, Term};

/// As a handler's arity: any, given in the instruction.
pub(super) const ANY: usize = usize::MAX;

pub(super) struct Switch {
    path: Path,
    pub(super) list: *const Op,
    pub(super) open: *const Op,
    pub(super) other: *const Op,
    /// A hash table with linear probing. An empty place has the key 0.
    cases: Box<[(u64, *const Op)]>,
    shift: u32,
}

impl Switch {
    pub(super) fn new(path: Path, cases: &[(u64, *const Op)], open: *const Op, other: *const Op) -> Switch {
        let list = cases.iter().find(|(key, _)| *key == LIST).map_or(other, |(_, target)| *target);
        let size = (4 * cases.len()).next_power_of_two();
        // The places beyond `size` save probing from having to wrap round.
        let places = vec![(0, other); size + cases.len() + 1].into();
        let mut switch = Switch { path, list, open, other, cases: places, shift: 64 - size.trailing_zeros() };
        for &case in cases {
            let mut place = switch.place(case.0);
            while switch.cases[place].0 != 0 {
                place += 1;
            }
            switch.cases[place] = case;
        }
        switch
    }

    #[inline(always)]
    fn place(&self, key: u64) -> usize {
        ((key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline(always)]
    fn target(&self, key: u64) -> *const Op {
        let mut place = self.place(key);
        loop {
            match self.cases.get(place) {
                Some(&(held, target)) if held == key || held == 0 => return target,
                Some(_) => place += 1,
                None => return self.other,
            }
        }
    }
}

pub(super) extern "C" fn switch(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let table = pc.attachment::<Switch>();
    let term = load::<X>(m, e, pc.a);
    if term.tag() == LIST {
        return go(m, table.list, h, e);
    }
    let term = term.dereference();
    store::<X>(m, e, pc.a, term);
    if term.tag() == LIST {
        go(m, table.list, h, e)
    } else if term.is_reference() {
        go(m, table.open, h, e)
    } else {
        go(m, table.target(term.key()), h, e)
    }
}

/// The term at the end of a path, if the call has one there.
#[inline(always)]
fn follow(m: &Machine, path: Path) -> Option<Term> {
    match path {
        Path::Argument(register) => Some(m.x[usize::from(register)].dereference()),
        Path::Constant(constant) => Some(constant),
        Path::Inside(register, index) => {
            let arguments = m.x[usize::from(register)].dereference().argument_cells();
            arguments.get(usize::from(index)).map(|argument| argument.dereference())
        }
    }
}

pub(super) extern "C" fn switch_inside(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let table = pc.attachment::<Switch>();
    match follow(m, table.path).map_or(0, Term::key) {
        0 => go(m, table.open, h, e),
        key => go(m, table.target(key), h, e),
    }
}

pub(super) struct Decision {
    pub(super) guard: Guard,
    pub(super) holds: *const Op,
    pub(super) fails: *const Op,
}

#[inline(always)]
fn decide(m: &Machine, Guard { operand, test }: Guard) -> Option<bool> {
    let small = |path: Path| follow(m, path).filter(|term| term.tag() == INTEGER).map(|term| term.0 as i64);
    match test {
        Test::Compare(orders, right) => Some(orders.contains(small(operand)?.cmp(&small(right)?))),
        Test::Kind(kinds) => Some(kinds.contains(follow(m, operand)?)),
    }
}

pub(super) extern "C" fn guard(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let decision = pc.attachment::<Decision>();
    match decide(m, decision.guard) {
        Some(true) => go(m, decision.holds, h, e),
        Some(false) => go(m, decision.fails, h, e),
        None => go(m, pc.next(), h, e),
    }
}

pub(super) extern "C" fn enter_clause(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    go(m, pc.wide as *const Op, h, e)
}

#[inline(always)]
fn arity<const ARITY: usize>(pc: Pc) -> usize {
    if ARITY == ANY { usize::from(pc.a as u8) } else { ARITY }
}

/// Copies one term. The copy is volatile so that loops of them are not vectorised: a wide load that
/// follows narrow stores to the same cells has to wait for them.
#[inline(always)]
fn transfer(source: &Term, target: &mut Term) {
    // SAFETY: the pointer comes from a reference.
    *target = unsafe { std::ptr::from_ref(source).read_volatile() };
}

pub(super) extern "C" fn try_clause<const ARITY: usize>(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let Some(choice) = push_choice(m, (h, e), arity::<ARITY>(pc), m.cp, pc.next()) else {
        return grow_stack::<false>(m, pc, h, e);
    };
    for register in 0..arity::<ARITY>(pc) {
        transfer(&m.x[register], choice.saved(register));
    }
    go(m, pc.wide as *const Op, h, e)
}

pub(super) extern "C" fn retry_clause<const IS_LAST: bool, const ARITY: usize>(
    m: &mut Machine,
    pc: Pc,
    _: Heap,
    _: Frame,
) -> Exit {
    let (h, e) = m.undo();
    let choice = m.b;
    for register in 0..arity::<ARITY>(pc) {
        transfer(choice.saved(register), &mut m.x[register]);
    }
    m.b0 = choice.fields().previous;
    if IS_LAST {
        m.pop_choice();
    } else {
        choice.fields().alternative = pc.next();
    }
    go(m, pc.wide as *const Op, Heap(h), e)
}

pub(super) extern "C" fn search(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| m.search(ProcedureId(pc.wide as u32), Purpose::Run))
}
