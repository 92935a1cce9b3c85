//! Loading the builtins that are written in Prolog.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use trilogue_syntax::OperatorKind::{Fx, Fy, Xfx, Xfy, Yfx};
use trilogue_syntax::{DoubleQuotes, Operators, ReadOptions, Reader, Syntax, TextSource, diagnostic};

use crate::builtins::Parameter;
use crate::database::End;
use crate::profile::Library;
use crate::{Atom, Functor, Machine, Problem, ProcedureId, Scope, Stop, Term};

static OPERATORS: LazyLock<Operators> = LazyLock::new(|| {
    Operators::from_table(&[
        (1200, Xfx, &[":-", "-->"]),
        (1200, Fx, &[":-", "?-"]),
        (1150, Fx, &["dynamic", "meta_predicate"]),
        (1100, Xfy, &[";"]),
        (1050, Xfy, &["->"]),
        (1000, Xfy, &[","]),
        (900, Fy, &["\\+"]),
        (700, Xfx, &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is"]),
        (700, Xfx, &["=:=", "=\\=", "<", ">", "=<", ">="]),
        (550, Xfy, &[":"]),
        (500, Yfx, &["+", "-", "/\\", "\\/"]),
        (400, Yfx, &["*", "/", "//", "mod", "<<", ">>"]),
        (200, Xfx, &["**"]),
        (200, Xfy, &["^"]),
        (200, Fy, &["-", "+", "\\"]),
    ])
});

impl Machine {
    /// Loads part of a prelude into a system module. The text is in ISO syntax, whatever the dialect, with
    /// `:`, `dynamic` and `meta_predicate` as operators and no grammar rules. Its predicates replace any
    /// earlier ones of the same names, and are private unless declared:
    ///
    /// - `:- builtin(Head).` makes one public, and an [entry](super::Entry) above describes it. Head's arguments are modes, as in a Rust
    ///   [declaration](crate::builtins!): `+`, `-`, `?`, `@`, and for an argument that is given its
    ///   caller's module `:`, `^` or a digit. A type stands around its mode, as in `list(?)`.
    /// - `:- meta_predicate Head, ...` gives modes to a private one.
    /// - `:- dynamic Name/Arity, ...`.
    ///
    /// The clauses run by the dialect's own rules, so text that dialects share gives every `->` an else,
    /// and puts no cut where it might be transparent.
    pub fn load_system(&mut self, scope: Scope, library: &Library) -> Result<(), Stop> {
        let mut source = TextSource::new(library.text);
        let mut reader = Reader::default();
        let options = ReadOptions::new(&Syntax::ISO, &OPERATORS);
        let mut loader = SystemLoader { scope, seen: FxHashSet::default() };
        let fault = |position, message: &str| -> Stop {
            Problem::System(diagnostic::render(library.name, library.text, position, message)).into()
        };
        while let Some(tree) = reader
            .read(&mut source, &options)
            .map_err(|error| fault(error.position, &error.kind.to_string()))?
        {
            self.undoing(|machine| {
                let read = machine.build(tree, DoubleQuotes::Codes);
                loader
                    .handle(machine, read.term)
                    .ok_or_else(|| fault(read.start, "not a clause or a declaration"))
            })?;
        }
        Ok(())
    }
}

struct SystemLoader {
    scope: Scope,
    /// The predicates that this text has begun.
    seen: FxHashSet<Functor>,
}

impl SystemLoader {
    fn handle(&mut self, machine: &mut Machine, term: Term) -> Option<()> {
        if let Some([directive]) = term.unpack(Atom::NECK) {
            return self.declare(machine, directive);
        }
        let [head, body] = term.unpack(Atom::NECK).unwrap_or([term, Term::TRUE]);
        let id = self.procedure(machine, head.functor()?);
        machine.add_clause(id, (head, body), self.scope, End::Back, None).ok().map(drop)
    }

    fn procedure(&mut self, machine: &mut Machine, functor: Functor) -> ProcedureId {
        if self.seen.insert(functor)
            && let Some(earlier) = machine.local_procedure(self.scope.module, functor)
        {
            machine.abolish(earlier);
        }
        machine.define(self.scope, functor)
    }

    fn declare(&mut self, machine: &mut Machine, directive: Term) -> Option<()> {
        match directive.parts()? {
            ("builtin", 1) => {
                let head = directive.argument(0);
                let id = self.set_modes(machine, head)?;
                machine.procedure_mut(id).declaration = Some(machine.record(head));
                machine.export(self.scope.module, head.functor()?);
            }
            ("meta_predicate", 1) => {
                for head in directive.argument(0).operands(Atom::COMMA) {
                    self.set_modes(machine, head)?;
                }
            }
            ("dynamic", 1) => {
                for indicator in directive.argument(0).operands(Atom::COMMA) {
                    let [name, arity] = indicator.unpack(Atom::SLASH)?;
                    let id =
                        self.procedure(machine, Functor::new(name.as_atom()?, arity.as_integer()? as usize));
                    machine.change_procedure(id, |procedure| procedure.is_dynamic = true);
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn set_modes(&mut self, machine: &mut Machine, head: Term) -> Option<ProcedureId> {
        let id = self.procedure(machine, head.functor()?);
        let mut meta = Vec::new();
        for (index, argument) in head.arguments().enumerate() {
            if Parameter::of_term(argument)?.mode.is_meta() {
                meta.push(index);
            }
        }
        machine.change_procedure(id, |procedure| procedure.meta_arguments = meta);
        Some(id)
    }
}
