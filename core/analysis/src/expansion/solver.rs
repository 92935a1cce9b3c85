//! What a hook may give for a term, found by resolution over the program's own clauses.
//!
//! No goal of the program runs. A goal that is not understood is taken to succeed and bind nothing, and cuts are
//! ignored. So each true answer is an instance of some answer that is found here.

use crate::rules::{Directive, Modules};
use crate::{Clause, Indicator, Key, Program, Shape, Symbol, Target, Term, Type};

/// How many cells may be built or compared for one term.
const MAX_STEPS: usize = 20_000;
/// How many goals one proof may have. This bounds the recursion.
const MAX_DEPTH: usize = 400;

/// What may become of a term.
#[derive(Default)]
pub struct Outcome {
    /// Whether some answer differs from the term.
    pub is_changed: bool,
    /// The predicates that get clauses.
    pub defined: Vec<Key>,
    /// Whether others may get clauses too.
    pub is_unknown: bool,
    /// Whether the search was cut short.
    pub is_abandoned: bool,
}

impl Outcome {
    pub const ABANDONED: Outcome =
        Outcome { is_changed: true, defined: Vec::new(), is_unknown: true, is_abandoned: true };
}

/// A term to offer to a hook.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Written(Term<'a>),
    Atom(&'static str),
}

/// The search has passed a bound, or has met a goal that could be anything.
struct Abandoned;

type Search<T = ()> = Result<T, Abandoned>;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Address(usize);

impl Address {
    fn plus(self, offset: usize) -> Address {
        Address(self.0 + offset)
    }
}

#[derive(Clone, Copy)]
enum Cell {
    Unbound,
    Reference(Address),
    /// A symbol, and the first of its arguments.
    Structure(Symbol, Address),
}

/// A goal of a clause, and the goals that are to follow it.
#[derive(Clone, Copy)]
struct Goals<'a> {
    goal: Term<'a>,
    module: &'static str,
    /// The first variable of its clause.
    frame: Address,
    rest: Option<&'a Goals<'a>>,
}

struct Solver<'a> {
    program: &'a Program<'a>,
    cells: Vec<Cell>,
    trail: Vec<Address>,
    steps: usize,
    depth: usize,
    input: Address,
    output: Address,
    /// The module into which the term is read.
    module: &'static str,
    outcome: Outcome,
}

/// Offers a term to one clause of a hook, whose result is the argument at `output`.
pub fn expand(
    program: &Program,
    hook: &Clause,
    output: usize,
    subject: Subject,
    module: &'static str,
) -> Outcome {
    let mut solver = Solver {
        program,
        cells: Vec::new(),
        trail: Vec::new(),
        steps: 0,
        depth: 0,
        input: Address(0),
        output: Address(0),
        module,
        outcome: Outcome::default(),
    };
    match solver.offer(hook, output, subject) {
        Ok(()) => solver.outcome,
        Err(Abandoned) => Outcome::ABANDONED,
    }
}

impl Solver<'_> {
    fn offer(&mut self, hook: &Clause, output: usize, subject: Subject) -> Search {
        let head = hook.head().ok_or(Abandoned)?;
        self.input = match subject {
            Subject::Atom(name) => self.structure(Symbol::Named(name, 0), &[]),
            Subject::Written(term) => {
                let frame = self.allocate(term.sentence.variables.len());
                self.build(term, frame)?
            }
        };
        let frame = self.allocate(hook.sentence.variables.len());
        let pattern = self.build(head.argument(0), frame)?;
        self.output = self.build(head.argument(output), frame)?;
        if self.unify(pattern, self.input)? { self.enter(hook, frame, None) } else { Ok(()) }
    }

    fn step(&mut self) -> Search {
        self.steps += 1;
        if self.steps > MAX_STEPS { Err(Abandoned) } else { Ok(()) }
    }

    fn allocate(&mut self, count: usize) -> Address {
        let first = Address(self.cells.len());
        self.cells.resize(first.0 + count, Cell::Unbound);
        first
    }

    fn structure(&mut self, symbol: Symbol, arguments: &[Address]) -> Address {
        let address = Address(self.cells.len());
        self.cells.push(Cell::Structure(symbol, address.plus(1)));
        self.cells.extend(arguments.iter().copied().map(Cell::Reference));
        address
    }

    fn build(&mut self, term: Term, frame: Address) -> Search<Address> {
        let root = self.allocate(1);
        let mut pending = vec![(Shape::from(term), root)];
        while let Some((shape, address)) = pending.pop() {
            self.step()?;
            if let Some(variable) = shape.variable() {
                self.cells[address.0] = Cell::Reference(frame.plus(variable));
            } else if let Some(symbol) = shape.symbol() {
                let first = self.allocate(symbol.arity());
                self.cells[address.0] = Cell::Structure(symbol, first);
                pending.extend(shape.arguments().enumerate().map(|(index, part)| (part, first.plus(index))));
            }
        }
        Ok(root)
    }

    fn dereference(&self, mut address: Address) -> Address {
        while let Cell::Reference(next) = self.cells[address.0] {
            address = next;
        }
        address
    }

    /// The symbol and first argument of a term that is bound.
    fn view(&self, address: Address) -> Option<(Symbol, Address)> {
        match self.cells[self.dereference(address).0] {
            Cell::Structure(symbol, first) => Some((symbol, first)),
            _ => None,
        }
    }

    fn atom(&self, address: Address) -> Option<&'static str> {
        if let (Symbol::Named(name, 0), _) = self.view(address)? { Some(name) } else { None }
    }

    fn bind(&mut self, variable: Address, value: Address) {
        self.cells[variable.0] = Cell::Reference(value);
        self.trail.push(variable);
    }

    fn unify(&mut self, left: Address, right: Address) -> Search<bool> {
        self.compare(left, right, true)
    }

    /// Unifies two terms, or without `binds` says whether they are identical.
    fn compare(&mut self, left: Address, right: Address, binds: bool) -> Search<bool> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.step()?;
            let left = self.dereference(left);
            let right = self.dereference(right);
            match (self.view(left), self.view(right)) {
                _ if left == right => {}
                (None, _) if binds => self.bind(left, right),
                (_, None) if binds => self.bind(right, left),
                (Some((symbol, one)), Some((same, other))) if symbol == same => {
                    pending.extend((0..symbol.arity()).map(|index| (one.plus(index), other.plus(index))));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Searches one branch, and undoes what it did.
    fn branch(&mut self, search: impl FnOnce(&mut Self) -> Search) -> Search {
        let trail_top = self.trail.len();
        let heap_top = self.cells.len();
        search(self)?;
        for variable in self.trail.drain(trail_top..) {
            self.cells[variable.0] = Cell::Unbound;
        }
        self.cells.truncate(heap_top);
        Ok(())
    }

    fn enter(&mut self, clause: &Clause, frame: Address, rest: Option<&Goals>) -> Search {
        match clause.body() {
            Some(goal) => self.solve(Some(&Goals { goal, module: clause.module, frame, rest })),
            None => self.solve(rest),
        }
    }

    fn solve(&mut self, goals: Option<&Goals>) -> Search {
        self.step()?;
        let Some(goals) = goals else { return self.note_answer() };
        if self.depth == MAX_DEPTH {
            return Err(Abandoned);
        }
        self.depth += 1;
        self.solve_first(*goals)?;
        self.depth -= 1;
        Ok(())
    }

    fn solve_first(&mut self, mut goals: Goals) -> Search {
        if self.program.system.rules.modules != Modules::None {
            (goals.goal, goals.module) = goals.goal.unqualified(goals.module);
        }
        let goal = goals.goal;
        let part = |index: usize| Goals { goal: goal.argument(index), ..goals };
        match goal.parts().ok_or(Abandoned)? {
            ("call", 1) if goal.argument(0).variable().is_some() => Err(Abandoned),
            ("fail" | "false", 0) => Ok(()),
            ("call" | "once", 1) => self.solve(Some(&part(0))),
            (",", 2) => self.solve(Some(&Goals { rest: Some(&part(1)), ..part(0) })),
            ("->", 2) => {
                self.branch(|solver| solver.solve(Some(&Goals { rest: Some(&part(1)), ..part(0) })))?;
                let succeeds = self.program.system.profile.semantics.missing_else_succeeds;
                if succeeds { self.solve(goals.rest) } else { Ok(()) }
            }
            (";", 2) => {
                self.branch(|solver| solver.solve(Some(&part(0))))?;
                self.solve(Some(&part(1)))
            }
            (name, arity) => match self.program.lookup((goals.module, Indicator(name, arity))) {
                Target::Defined(key) if self.program.has_only_written_clauses(key) => {
                    self.resolve(key, goals)
                }
                Target::Builtin if !self.builtin_may_succeed(goal, goals.frame)? => Ok(()),
                _ => self.solve(goals.rest),
            },
        }
    }

    fn resolve(&mut self, key: Key, goals: Goals) -> Search {
        let program = self.program;
        let clauses = program.predicates[&key].clauses.iter().map(|index| &program.clauses[*index]);
        if clauses.clone().any(|clause| clause.is_grammar_rule) {
            return self.solve(goals.rest);
        }
        let call = self.build(goals.goal, goals.frame)?;
        for clause in clauses {
            self.branch(|solver| {
                let frame = solver.allocate(clause.sentence.variables.len());
                let head = solver.build(clause.head().ok_or(Abandoned)?, frame)?;
                if solver.unify(head, call)? { solver.enter(clause, frame, goals.rest) } else { Ok(()) }
            })?;
        }
        Ok(())
    }

    fn builtin_may_succeed(&mut self, goal: Term, frame: Address) -> Search<bool> {
        self.note_additions(goal, frame)?;
        let arguments: Vec<Address> =
            goal.arguments().map(|argument| self.build(argument, frame)).collect::<Search<_>>()?;
        let first = arguments.first().and_then(|first| self.view(*first));
        let symbol = first.map(|view| view.0);
        Ok(match (goal.parts().map_or("", |parts| parts.0), &arguments[..]) {
            ("=" | "==", &[left, right]) => self.unify(left, right)?,
            ("var", [_]) => symbol.is_none(),
            ("atom", [_]) => symbol.is_none_or(|symbol| matches!(symbol, Symbol::Named(_, 0))),
            ("atomic", [_]) => symbol.is_none_or(|symbol| symbol.arity() == 0),
            ("compound", [_]) => symbol.is_none_or(|symbol| symbol.arity() > 0),
            ("number" | "integer" | "float", [_]) => !matches!(symbol, Some(Symbol::Named(..))),
            ("=..", &[term, list]) => self.univ(term, list)?,
            ("functor", &[_, name, arity]) if let Some(Symbol::Named(own, count)) = symbol => {
                let own = self.structure(Symbol::Named(own, 0), &[]);
                let count = self.structure(Symbol::Integer(count as i64), &[]);
                self.unify(name, own)? && self.unify(arity, count)?
            }
            ("atom_concat", &[start, end, whole])
                if let Some((start, end)) = self.atom(start).zip(self.atom(end)) =>
            {
                let joined = Indicator::new(&format!("{start}{end}"), 0).0;
                let joined = self.structure(Symbol::Named(joined, 0), &[]);
                self.unify(whole, joined)?
            }
            _ => true,
        })
    }

    fn univ(&mut self, term: Address, list: Address) -> Search<bool> {
        if let Some((Symbol::Named(name, arity), first)) = self.view(term) {
            let mut made = self.structure(Symbol::NIL, &[]);
            let name = self.structure(Symbol::Named(name, 0), &[]);
            for element in (0..arity).rev().map(|index| first.plus(index)).chain([name]) {
                made = self.structure(Symbol::CELL, &[element, made]);
            }
            return self.unify(list, made);
        }
        let mut elements = Vec::new();
        let mut rest = list;
        while let Some((Symbol::CELL, first)) = self.view(rest) {
            self.step()?;
            elements.push(first);
            rest = first.plus(1);
        }
        match elements.split_first() {
            Some((name, arguments))
                if self.atom(rest) == Some("[]")
                    && let Some(name) = self.atom(*name) =>
            {
                let made = self.structure(Symbol::Named(name, arguments.len()), arguments);
                self.unify(term, made)
            }
            _ => Ok(true),
        }
    }

    /// Notes the clauses that a goal, or one within it, would assert.
    fn note_additions(&mut self, goal: Term, frame: Address) -> Search {
        let builtins = &self.program.system.builtins;
        for part in goal.subterms() {
            let parameters = part.parts().and_then(|(name, arity)| builtins.get(&Indicator(name, arity)));
            if parameters.and_then(|all| all.first()).is_some_and(|first| first.kind == Type::Added) {
                let clause = self.build(part.argument(0), frame)?;
                self.note_sentences(clause)?;
            }
        }
        Ok(())
    }

    fn note_answer(&mut self) -> Search {
        if !self.compare(self.input, self.output, false)? {
            self.outcome.is_changed = true;
            self.note_sentences(self.output)?;
        }
        Ok(())
    }

    /// Notes what a sentence, or a list of them, defines.
    fn note_sentences(&mut self, sentences: Address) -> Search {
        let mut pending = vec![(sentences, self.module, 0)];
        while let Some((address, module, extra)) = pending.pop() {
            self.step()?;
            let Some((Symbol::Named(name, arity), first)) = self.view(address) else {
                self.outcome.is_unknown = true;
                continue;
            };
            match (name, arity) {
                ("[]", 0) => {}
                (".", 2) => pending.extend([(first, module, 0), (first.plus(1), module, 0)]),
                (":", 2) => pending.push((first.plus(1), self.atom(first).unwrap_or(module), extra)),
                (":-" | ",", 2) => pending.push((first, module, extra)),
                ("-->", 2) => pending.push((first, module, 2)),
                (":-" | "?-", 1) => self.outcome.is_unknown |= !self.defines_nothing(first),
                _ => self.outcome.defined.push((module, Indicator(name, arity + extra))),
            }
        }
        Ok(())
    }

    fn defines_nothing(&self, directive: Address) -> bool {
        let Some((Symbol::Named(name, arity), _)) = self.view(directive) else { return false };
        let mut known = self.program.system.rules.directives.iter();
        known.any(|&(own, count, kind)| {
            (own, count) == (name, arity) && (kind.is_inert() || kind == Directive::Discontiguous)
        })
    }
}
