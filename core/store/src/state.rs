//! A program as a sequence of entries, which are terms: its operators, modules, procedures and clauses.
//!
//! A dialect adds entries of its own for whatever else it keeps.

use trilogue_engine::database::{ClauseRef, End, Origin};
use trilogue_engine::flags::Access;
use trilogue_engine::machine::MAX_PROCEDURE_ARITY;
use trilogue_engine::{Atom, Functor, Machine, ModuleId, Problem, ProcedureId, Scope, Stop, Term};
use trilogue_syntax::{OperatorKind, Operators};

use crate::{Encoder, Fault, Kind, Stored, Terms};

/// How one dialect saves and restores a whole program.
#[derive(Clone, Copy)]
pub struct Keeper {
    pub save: fn(&mut Machine, Scope, &mut Encoder) -> Result<(), Stop>,
    pub restore: fn(&mut Machine, Scope, Terms) -> Result<(), Stop>,
}

/// The name of the entry `start(Goal, Arguments)`, which is the first of a linked program that has a goal.
pub const START: &str = "start";

impl Keeper {
    /// The program as it is now. `start` is the goal of a linked program, and the variable that stands in it for
    /// the words of the command line.
    pub fn state(
        &self,
        machine: &mut Machine,
        scope: Scope,
        start: Option<[Term; 2]>,
    ) -> Result<Stored, Stop> {
        let mut encoder = Encoder::default();
        if let Some(start) = start {
            encoder.entry(machine, START, &start);
        }
        (self.save)(machine, scope, &mut encoder)?;
        let dialect = machine.profile_of(scope).name.to_owned();
        Ok(Stored { kind: Kind::State, dialect, terms: encoder.finish() })
    }
}

/// The procedures of every module, but for those of the system, which must all be of the scope's dialect.
pub fn program(machine: &Machine, scope: Scope) -> Result<Vec<ProcedureId>, Stop> {
    let all = machine.modules().flat_map(|module| machine.procedures_of(module));
    let own: Vec<_> = all.filter(|id| !machine.is_system(*id)).collect();
    if own.iter().any(|id| machine.procedure(*id).scope.dialect != scope.dialect) {
        return Err(Problem::System("a program that mixes dialects cannot be saved".to_owned()).into());
    }
    Ok(own)
}

fn name_of(machine: &Machine, module: ModuleId) -> Term {
    machine.module(module).name.into()
}

impl Encoder {
    /// Adds `op(Priority, Kind, Name)` for each difference from the dialect's first operators.
    pub fn operators(&mut self, machine: &mut Machine, scope: Scope) {
        let first = Operators::from_table(machine.profile_of(scope).source.operators);
        let now = machine.dialect(scope).reader.operators.clone();
        for (table, other, is_removal) in [(&first, &now, true), (&now, &first, false)] {
            for (name, operator) in table.iter() {
                if !other.definitions(name).contains(&Some(operator)) {
                    let priority = Term::small(if is_removal { 0 } else { operator.priority.into() });
                    self.entry(
                        machine,
                        "op",
                        &[priority, Term::atom(operator.kind.name()), Term::atom(name)],
                    );
                }
            }
        }
    }

    /// Adds `export(Module, Name/Arity)`, `import(Module, Name/Arity, Source)` and `use(Module, Used)`.
    pub fn interface(&mut self, machine: &mut Machine, module: ModuleId) {
        let name = name_of(machine, module);
        self.entry(machine, "module", &[name]);
        for functor in machine.module(module).exports().to_vec() {
            let indicator = machine.indicator(functor);
            self.entry(machine, "export", &[name, indicator]);
        }
        let mut imports: Vec<_> = machine.module(module).imports().collect();
        imports.sort_unstable_by(|(left, _), (right, _)| left.parts().cmp(&right.parts()));
        for (functor, source) in imports {
            let arguments = [name, machine.indicator(functor), name_of(machine, source)];
            self.entry(machine, "import", &arguments);
        }
        for used in machine.module(module).uses().to_vec() {
            self.entry(machine, "use", &[name, name_of(machine, used)]);
        }
    }

    /// Adds `procedure(Module, Name/Arity, Properties)`.
    pub fn procedure(&mut self, machine: &mut Machine, id: ProcedureId) {
        let procedure = machine.procedure(id);
        let module = name_of(machine, procedure.scope.module);
        let functor = procedure.functor;
        let words = [
            ("dynamic", procedure.is_dynamic),
            ("multifile", procedure.is_multifile),
            ("discontiguous", procedure.is_discontiguous),
            ("interpreted", procedure.is_interpreted),
        ];
        let mut properties: Vec<Term> =
            words.iter().filter(|word| word.1).map(|word| Term::atom(word.0)).collect();
        let values: Vec<(&str, Term)> = (procedure.file.map(|file| ("file", file.into())).into_iter())
            .chain(procedure.closure.map(|closure| ("closure", closure.into())))
            .chain(procedure.meta_arguments.iter().map(|index| ("meta", Term::count(*index))))
            .collect();
        properties.extend(values.into_iter().map(|(name, value)| machine.structure(name, &[value])));
        let arguments = [module, machine.indicator(functor), machine.list_of(&properties)];
        self.entry(machine, "procedure", &arguments);
    }

    /// Adds `clause(Module, Head, BodyModule, Body, File, Line)` for each. An asserted clause has line 0.
    pub fn clauses(&mut self, machine: &mut Machine, clauses: &[ClauseRef]) -> Result<(), Stop> {
        clauses.iter().try_for_each(|clause| {
            machine.undoing(|machine| {
                let (head, body) = machine.clause_terms(*clause);
                let [module, body_module] = [machine.procedure(clause.procedure()).scope, clause.scope()]
                    .map(|scope| name_of(machine, scope.module));
                let Origin { file, line } = clause.origin().unwrap_or(Origin { file: Atom::NIL, line: 0 });
                self.entry(
                    machine,
                    "clause",
                    &[module, head, body_module, body, file.into(), Term::small(line.into())],
                );
                Ok(())
            })
        })
    }

    /// Adds a procedure and all its clauses.
    pub fn definition(&mut self, machine: &mut Machine, id: ProcedureId) -> Result<(), Stop> {
        self.procedure(machine, id);
        self.clauses(machine, &machine.clauses(id))
    }

    /// Adds `goal(Module, Goal)`, which is run once in its turn.
    pub fn goal(&mut self, machine: &mut Machine, scope: Scope, name: &str, arguments: &[Term]) {
        let arguments = [name_of(machine, scope.module), machine.structure(name, arguments)];
        self.entry(machine, "goal", &arguments);
    }

    /// Adds a goal, to be run in this scope, for each flag that a state keeps.
    pub fn flags(&mut self, machine: &mut Machine, scope: Scope) {
        let Some(&(setter, arity)) = machine.profile_of(scope).source.flag_setters.first() else { return };
        for flag in machine.flags(scope).filter(|flag| flag.access == Access::Saved) {
            let Some(value) = flag.value(machine, scope) else { continue };
            let mut arguments = vec![Term::atom(flag.name)];
            arguments.resize_with(arity - 1, || machine.variable());
            arguments.push(value);
            self.goal(machine, scope, setter, &arguments);
        }
    }
}

/// An entry, with access to its arguments that takes any surprise for damage.
#[derive(Clone, Copy)]
pub struct Entry(pub Term);

impl Entry {
    pub fn kind(&self) -> (&str, usize) {
        self.0.parts().unwrap_or_default()
    }

    pub fn term(self, index: usize) -> Term {
        self.0.argument(index)
    }

    pub fn atom(self, index: usize) -> Result<Atom, Fault> {
        self.term(index).as_atom().ok_or(Fault::Damaged)
    }

    /// An integer below `limit`.
    pub fn count(self, index: usize, limit: usize) -> Result<usize, Fault> {
        let count = self.term(index).as_integer().and_then(|count| usize::try_from(count).ok());
        count.filter(|count| *count < limit).ok_or(Fault::Damaged)
    }

    /// `Name/Arity`.
    pub fn functor(self, index: usize) -> Result<Functor, Fault> {
        let indicator = Entry(self.term(index));
        indicator.0.unpack::<2>(Atom::SLASH).ok_or(Fault::Damaged)?;
        Ok(Functor::new(indicator.atom(0)?, indicator.count(1, Functor::MAX_ARITY)?))
    }

    /// The scope of the module that an argument names.
    pub fn scope(self, index: usize, machine: &mut Machine, scope: Scope) -> Result<Scope, Fault> {
        Ok(scope.in_module(machine.module_named(self.atom(index)?)))
    }

    /// Does what the entry says, if it is one of those that [`Encoder`] has a method for.
    pub fn obey(self, machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
        match self.kind() {
            (START, 2) => return Ok(()),
            ("op", 3) => {
                let kind = OperatorKind::from_name(self.atom(1)?.name()).ok_or(Fault::Damaged)?;
                machine.dialect_mut(scope).reader.operators.define(
                    self.count(0, 1 << 16)? as u16,
                    kind,
                    self.atom(2)?.name(),
                );
                return Ok(());
            }
            (_, 0) => return Err(Fault::Damaged.into()),
            _ => {}
        }
        let scope = self.scope(0, machine, scope)?;
        match self.kind() {
            ("clause", 6) => {
                let id = machine.define(scope, self.term(1).functor().ok_or(Fault::Damaged)?);
                self.add_clause(machine, id)?;
            }
            ("procedure", 3) => self.define(machine, scope)?,
            ("module", 1) => {}
            ("export", 2) => machine.export(scope.module, self.functor(1)?),
            ("import", 3) => {
                let source = self.scope(2, machine, scope)?.module;
                machine.import(scope.module, self.functor(1)?, Some(source));
            }
            ("use", 2) => {
                let used = self.scope(1, machine, scope)?.module;
                machine.use_module(scope.module, used);
            }
            ("goal", 2) => _ = machine.solve(self.term(1), scope)?,
            _ => return Err(Fault::Damaged.into()),
        }
        Ok(())
    }

    /// Adds the clause of a `clause` entry to the procedure of its head.
    pub fn add_clause(self, machine: &mut Machine, id: ProcedureId) -> Result<(), Stop> {
        let scope = self.scope(2, machine, machine.procedure(id).scope)?;
        let origin = Origin { file: self.atom(4)?, line: self.count(5, 1 << 32)? as u32 };
        let origin = Some(origin).filter(|origin| origin.line > 0);
        machine.add_clause(id, (self.term(1), self.term(3)), scope, End::Back, origin).map(drop)
    }

    /// Makes the procedure of a `procedure` entry, with no clauses.
    fn define(self, machine: &mut Machine, scope: Scope) -> Result<(), Fault> {
        let functor = self.functor(1)?;
        let id = machine.define(scope, functor);
        for clause in machine.clauses(id) {
            machine.erase(clause);
        }
        let mut words = Vec::new();
        let mut meta_arguments = Vec::new();
        let mut file = None;
        let mut closure = None;
        let properties: Vec<Entry> =
            self.term(2).as_list().ok_or(Fault::Damaged)?.into_iter().map(Entry).collect();
        for property in &properties {
            match property.kind() {
                ("file", 1) => file = Some(property.atom(0)?),
                ("closure", 1) if functor.arity() < MAX_PROCEDURE_ARITY => closure = Some(property.atom(0)?),
                ("meta", 1) => meta_arguments.push(property.count(0, functor.arity())?),
                (word, 0) => words.push(word),
                _ => return Err(Fault::Damaged),
            }
        }
        machine.change_procedure(id, |procedure| {
            procedure.is_dynamic = words.contains(&"dynamic");
            procedure.is_multifile = words.contains(&"multifile");
            procedure.is_discontiguous = words.contains(&"discontiguous");
            procedure.is_interpreted = words.contains(&"interpreted");
            procedure.meta_arguments = meta_arguments;
            procedure.file = file;
            procedure.closure = closure;
        });
        Ok(())
    }
}
