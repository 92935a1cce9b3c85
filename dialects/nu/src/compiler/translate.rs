//! Reading source, running its goals as the compiler must, and writing its sentences as assembly text.

use std::path::Path;

use trilogue_dialect::tool_chain::CompileOptions;
use trilogue_engine::load::{self, Item, SourceText};
use trilogue_engine::{Atom, Functor, Machine, Outcome, Problem, Scope, Stop, Term};
use trilogue_store::assembly::{Listing, generate};
use trilogue_stream::bytes::text_of_os;

use super::blocks::Blocks;
use super::{Failure, in_isolation, verdict};
use crate::database::{hook, split_clause};
use crate::errors::{load_error, syntax_message};
use crate::load::Manner;
use crate::load::loader::{Loader, goal_of, report};
use crate::logic::scoping::scoped;
use crate::logic::{is_connective, named, subgoals};
use crate::when;

struct Translator {
    loader: Loader,
    /// The line on which each block begins.
    starts: Vec<usize>,
    code: Vec<String>,
    /// Whether nothing outside the first block has had an effect on how the file is compiled.
    is_separable: bool,
    groups_sql: bool,
}

/// The code of the blocks that are wanted. The others are not read, and have none.
pub(super) fn translate(
    path: &Path,
    blocks: &Blocks,
    is_wanted: impl Fn(usize) -> bool,
    options: &CompileOptions,
) -> Result<Listing, Failure> {
    let mut text = String::new();
    let mut starts = Vec::new();
    let mut line = 1;
    for (number, block) in blocks.0.iter().enumerate() {
        let line_count = block.matches('\n').count();
        starts.push(line);
        line += line_count;
        // Messages still give the lines of the whole file.
        text += &if is_wanted(number) { block.clone() } else { "\n".repeat(line_count) };
    }
    in_isolation(|machine, scope| {
        let name = Atom::new(&text_of_os(path));
        let code = vec![String::new(); starts.len()];
        let may_end_early = text.lines().any(|line| line.trim_start().starts_with("end_of_file"));
        let is_separable = options.flags.is_empty() && !options.groups_sql && !may_end_early;
        let mut translator = Translator {
            loader: Loader::new(name, Manner::Compiled),
            starts,
            code,
            is_separable,
            groups_sql: options.groups_sql,
        };
        let source = SourceText { name, text: text.into() };
        let result = prepare(machine, scope, &options.flags)
            .and_then(|()| machine.load(source, scope, &mut translator));
        verdict(machine, scope, path, result)?;
        // A hook may remember what it has seen.
        let is_separable = translator.is_separable && hook(machine, scope, "termExpansion", 2).is_none();
        Ok(Listing { source: is_separable.then(|| blocks.checksum()), blocks: translator.code })
    })
}

/// Makes `option/1` true for `nc` and the flags, and `initializing` false.
fn prepare(machine: &mut Machine, scope: Scope, flags: &[String]) -> Result<(), Stop> {
    machine.define(scope, Functor::named("initializing", 0));
    for flag in flags.iter().map(text_of_os).chain(["nc".to_owned()]) {
        let fact = machine.structure("option", &[Term::atom(&flag)]);
        let goal = machine.structure("assertz", &[fact]);
        machine.solve(goal, scope)?;
    }
    Ok(())
}

/// The clause with one `sqlQuery/2` for each run of goals on the tables that `dbCons/1` has named so far.
fn with_sql_groups(machine: &mut Machine, scope: Scope, clause: Term) -> Result<Term, Stop> {
    let Some([head, body]) = clause.unpack(Atom::NECK) else { return Ok(clause) };
    let grouped = machine.variable();
    let work = machine.structure("with_sql_groups", &[head, body, grouped]);
    let goal = machine.structure("external", &[work]);
    Ok(if machine.solve(goal, machine.system_scope(scope))? { grouped.dereference() } else { clause })
}

impl load::Loader for Translator {
    fn take(&mut self, machine: &mut Machine, scope: Scope, item: Item) -> Result<(), Stop> {
        let line = machine.loads().last().map_or(1, |load| load.position.line as usize);
        let block = self.starts.partition_point(|start| *start <= line) - 1;
        self.is_separable &= block == 0 || !matches!(item, Item::Mark);
        let Item::Term(read) = item else { return self.loader.take(machine, scope, item) };
        let result = self.loader.sentences(machine, scope, read.term).and_then(|sentences| {
            sentences.into_iter().try_for_each(|sentence| self.sentence(machine, scope, block, sentence))
        });
        report(machine, scope, result)
    }

    fn holds(&mut self, machine: &mut Machine, scope: Scope, condition: Term) -> Outcome {
        self.loader.holds(machine, scope, condition)
    }
}

impl Translator {
    fn sentence(
        &mut self,
        machine: &mut Machine,
        scope: Scope,
        block: usize,
        sentence: Term,
    ) -> Result<(), Stop> {
        let Some(goal) = goal_of(sentence) else {
            let sentence =
                if self.groups_sql { with_sql_groups(machine, scope, sentence)? } else { sentence };
            let (functor, _, body) = split_clause(sentence)?;
            if let Some(number) = subgoals(body).find(|goal| goal.is_number()) {
                return Err(Problem::Type("goal", number).into());
            }
            // The one predicate of the program that the compiler has too, for the rest of the file.
            if functor.parts() == ("termExpansion", 2) {
                let goal = machine.structure("assertz", &[sentence]);
                machine.solve(goal, scope)?;
            }
            return Ok(generate(sentence, &mut self.code[block])?);
        };
        generate(machine.compound(Atom::QUERY, &[goal]), &mut self.code[block])?;
        if let Some([head, condition]) = named(goal, "when") {
            let id =
                machine.declare(scope, head.functor().ok_or_else(|| Problem::expected("callable", head))?);
            return Ok(when::declare(machine, id, head, condition)?);
        }
        let first = subgoals(goal).find(|part| !is_connective(*part)).and_then(Term::functor);
        // The program's own predicates are not there until it is loaded.
        if first.is_none_or(|first| machine.lookup(scope, first).is_some()) {
            self.is_separable &= block == 0 || is_inert(goal);
            let goal = scoped(machine, scope, Term::NIL, goal);
            machine.solve(goal, scope)?;
        }
        Ok(())
    }
}

/// Whether running a goal in the compiler is sure to leave the rest of the compilation as it was.
fn is_inert(goal: Term) -> bool {
    let goal = goal.unpack(Atom::COMMA).map_or(goal, |[first, _]| if first.is_atom() { first } else { goal });
    matches!(goal.parts(), Some(("dynamic" | "pure" | "type" | "pred", 1) | ("initializing", 0)))
}

/// Prints every term of a source, with clauses for its grammar rules.
pub(super) struct GrammarPrinter;

impl load::Loader for GrammarPrinter {
    fn take(&mut self, machine: &mut Machine, scope: Scope, item: Item) -> Result<(), Stop> {
        match item {
            Item::Term(read) => return print_expanded(machine, scope, read.term),
            Item::SyntaxError(error) => load_error(machine, &syntax_message(&error)),
            _ => {}
        }
        Ok(())
    }

    fn follows_sections(&self) -> bool {
        false
    }
}

/// Prints a term, or the clause for it if it is a grammar rule. Only operators are declared.
fn print_expanded(machine: &mut Machine, scope: Scope, mut term: Term) -> Result<(), Stop> {
    if term.functor() == Some(Functor::GRAMMAR_RULE) {
        let rule = std::mem::replace(&mut term, machine.variable());
        let goal = machine.structure("expandTerm", &[rule, term]);
        if !machine.solve(goal, scope)? {
            load_error(machine, "Error -- this grammar rule is not well formed.");
            return Ok(());
        }
    }
    let mut goals =
        vec![machine.structure("portraycl", &[term]), machine.structure("writeln", &[Term::atom(" .")])];
    goals.extend(
        goal_of(term).into_iter().flat_map(subgoals).filter(|goal| named::<3>(*goal, "op").is_some()),
    );
    goals.into_iter().try_for_each(|goal| machine.solve(goal, scope).map(drop))
}
