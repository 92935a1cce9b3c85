//! Links: what a name in a scope leads to. Compiled code calls through them, so a name is sought only at
//! its first call, and again after anything of that name has changed.

use std::cell::{Cell, OnceCell};

use super::closures::Closures;
use super::{ProcedureId, Scope};
use crate::interpreter::{Op, Stub};
use crate::machine::{Gate, MAX_PROCEDURE_ARITY};
use crate::{Builtin, Form, Functor, Machine, Problem, Term};

/// The size of the cache in front of the table of links, which is what meta-calls mostly read.
pub(super) const RECENT_LINKS: usize = 512;

pub struct Link {
    /// Where a call goes: the procedure's code, or `stub`.
    pub(crate) entry: Cell<*const Op>,
    /// Where native code may go instead, or 0.
    pub(crate) direct: Cell<u64>,
    /// Present while it leads to `call/N`.
    pub(crate) closures: Cell<Option<&'static Closures>>,
    closure_memory: OnceCell<Box<Closures>>,
    pub(crate) functor: Functor,
    pub(crate) scope: Scope,
    target: Cell<Option<ProcedureId>>,
    pub(crate) builtin: Cell<Option<&'static Builtin>>,
    /// Whether some compiled code has the builtin in line.
    is_in_line: Cell<bool>,
    /// Where a call goes that has passed a gate's table.
    pub(crate) beyond_gate: Cell<*const Op>,
    /// An instruction that does whatever a call needs besides, or in place of, running clauses.
    stub: Cell<Op>,
    /// Instructions that make a call whose arguments are in place: with a look for events, and without.
    enter: Cell<[Op; 2]>,
}

impl Link {
    pub fn functor(&self) -> Functor {
        self.functor
    }

    /// Whether it has been found to lead to `call/N`.
    pub fn calls_closures(&self) -> bool {
        self.closures.get().is_some()
    }

    #[inline(always)]
    pub(crate) fn enter(&self) -> *const Op {
        self.enter.as_ptr().cast()
    }

    pub(crate) fn enter_attended(&self) -> *const Op {
        self.enter().wrapping_add(1)
    }

    #[inline]
    pub(crate) fn form(&self) -> Option<Form> {
        self.builtin.get()?.form
    }

    fn set_stub(&self, stub: Stub) {
        self.stub.set(stub.op(self));
        self.entry.set(self.stub.as_ptr());
        self.direct.set(0);
        self.closures.set(None);
    }

    pub(super) fn forget(&self) {
        self.target.set(None);
        self.builtin.set(None);
        self.is_in_line.set(false);
        self.set_stub(Stub::Resolve);
    }
}

impl Machine {
    #[inline]
    pub(crate) fn link(&mut self, scope: Scope, functor: Functor) -> &'static Link {
        let mixed = (functor.0 ^ scope.to_term().0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let place = (mixed >> (64 - RECENT_LINKS.ilog2())) as usize;
        match self.database.recent_links[place] {
            Some(link) if link.functor == functor && link.scope == scope => link,
            _ => self.find_link(scope, functor, place),
        }
    }

    #[inline(never)]
    fn find_link(&mut self, scope: Scope, functor: Functor, place: usize) -> &'static Link {
        let link = self
            .database
            .links
            .get(&(scope, functor))
            .copied()
            .unwrap_or_else(|| self.new_link(scope, functor));
        self.database.recent_links[place] = Some(link);
        link
    }

    #[cold]
    fn new_link(&mut self, scope: Scope, functor: Functor) -> &'static Link {
        functor.name().keep();
        let link: &'static Link = Box::leak(Box::new(Link {
            entry: Cell::new(std::ptr::null()),
            direct: Cell::new(0),
            closures: Cell::new(None),
            closure_memory: OnceCell::new(),
            functor,
            scope,
            target: Cell::new(None),
            builtin: Cell::new(None),
            is_in_line: Cell::new(false),
            beyond_gate: Cell::new(std::ptr::null()),
            stub: Cell::new(Op::INERT),
            enter: Cell::new([Op::INERT; 2]),
        }));
        link.enter.set([Stub::Enter.op(link), Stub::EnterAttended.op(link)]);
        link.forget();
        self.database.links.insert((scope, functor), link);
        self.database.links_by_functor.entry(functor).or_default().push(link);
        link
    }

    /// The link, which by now knows whether it leads to a builtin.
    #[inline]
    pub(crate) fn resolved_link(&mut self, scope: Scope, functor: Functor) -> &'static Link {
        let link = self.link(scope, functor);
        if link.target.get().is_none() {
            self.find_target(link);
        }
        link
    }

    /// The builtin that a link leads to, for the compiler to put in line.
    pub(crate) fn builtin_in_line(&self, link: &Link) -> Option<&'static Builtin> {
        let builtin = link.builtin.get().filter(|_| !self.is_traced(link))?;
        link.is_in_line.set(true);
        Some(builtin)
    }

    #[inline(never)]
    fn find_target(&self, link: &Link) {
        let target = self.lookup(link.scope, link.functor);
        link.target.set(target);
        link.builtin.set(target.and_then(|id| self.procedure(id).builtin));
    }

    /// Has the links of this name seek it again.
    pub(crate) fn relink(&mut self, functor: Functor) {
        let mut is_code_stale = false;
        for link in self.database.links_by_functor.get(&functor).into_iter().flatten() {
            if link.is_in_line.get() {
                let builtin = self.lookup(link.scope, functor).and_then(|id| self.procedure(id).builtin);
                is_code_stale |=
                    builtin.map(std::ptr::from_ref) != link.builtin.get().map(std::ptr::from_ref);
            } else {
                link.forget();
            }
        }
        if is_code_stale {
            self.discard_compiled_code();
        }
    }

    /// The first call through a link: settles where it leads, and goes there.
    pub(crate) fn resolve(&mut self, link: &'static Link) -> *const Op {
        self.find_target(link);
        if self.is_traced(link) {
            link.set_stub(Stub::Trace);
            return link.entry.get();
        }
        let Some(id) = link.target.get() else { return self.call_untraced(link) };
        let procedure = self.procedure(id);
        if link.form() == Some(Form::Call) {
            link.set_stub(Stub::Closure);
            link.closures.set(Some(link.closure_memory.get_or_init(Closures::new)));
        } else if procedure.builtin.is_some() {
            link.set_stub(Stub::Builtin);
        } else if procedure.closure.is_some() || !procedure.meta_arguments.is_empty() {
            link.set_stub(Stub::Prepare);
        } else {
            let (gate, entry) = (procedure.gate.clone(), self.entry_of(id));
            match gate {
                _ if self.is_warming_up(id) => link.set_stub(Stub::Prepare),
                None => {
                    link.entry.set(entry);
                    link.direct.set(self.procedure(id).code.as_ref().map_or(0, |code| code.direct.get()));
                }
                Some(gate) => link.set_stub(self.gate_stub(&*gate, link.functor, entry)),
            }
        }
        link.entry.get()
    }

    fn gate_stub(&mut self, gate: &dyn Gate, functor: Functor, entry: *const Op) -> Stub {
        let mut watched = gate.watched().unwrap_or_default();
        watched.sort_unstable();
        watched.dedup();
        if !(1..=4).contains(&watched.len()) {
            return Stub::Prepare;
        }
        let registers = std::array::from_fn(|index| watched.get(index).map_or(0, |&argument| argument as u8));
        Stub::Gate {
            registers,
            count: watched.len(),
            passes: self.passes_of(gate, &watched, functor.arity()),
            entry,
        }
    }

    /// Makes a call without the link's help, whatever it leads to.
    pub(crate) fn call_untraced(&mut self, link: &'static Link) -> *const Op {
        match (link.target.get(), link.builtin.get()) {
            (_, Some(builtin)) => self.call_builtin(builtin, link),
            (Some(_), None) => self.prepare_call(link),
            (None, None) => {
                let goal = self.goal_in_registers(link.functor);
                self.raise(Problem::UnknownProcedure.into(), goal, link.scope)
            }
        }
    }

    /// A call to a procedure that needs its caller's module, that may have to wait, or whose calls are counted.
    pub(crate) fn prepare_call(&mut self, link: &'static Link) -> *const Op {
        let Some(id) = link.target.get() else { return self.resolve(link) };
        let (arity, home) = (link.functor.arity(), self.procedure(id).scope);
        // The procedure takes the prefix apart by its own dialect's rules.
        let caller = home.in_module(link.scope.module);
        for index in 0..self.procedure(id).meta_arguments.len() {
            let argument = self.procedure(id).meta_arguments[index];
            self.x[argument] = self.qualified(self.x[argument], caller);
        }
        if let Some(gate) = self.procedure(id).gate.clone()
            && self.waits_at(&*gate, link.functor, home)
        {
            return self.cp;
        }
        match self.procedure(id).closure {
            Some(name) if arity < MAX_PROCEDURE_ARITY => {
                self.x.copy_within(..arity, 1);
                self.x[0] = Term::of_atom(self.module(caller.module).name);
                self.link(home, Functor::new(name, arity + 1)).enter()
            }
            _ => self.entry_of(id),
        }
    }
}
