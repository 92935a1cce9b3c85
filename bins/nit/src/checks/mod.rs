//! The checks, one in each file.

mod arities;
mod bad_declaration;
mod cannot_be_ground;
mod distinct_scopes;
mod duplicate_clause;
mod format_arguments;
mod idle_block;
mod import_not_exported;
mod impure_call;
mod loop_let_through;
mod missing_file;
mod modified_not_called;
mod negative_recursion;
mod never_wakes;
pub(crate) mod nondeterminism;
mod not_called;
mod old_hook;
mod portability;
mod redefined_builtin;
mod repeated_underscore;
mod scattered_clauses;
mod similar_variables;
mod singleton;
mod syntax_error;
mod unbound_arithmetic;
mod undeclared_dynamic;
mod undefined;
mod unknown_function;
mod unreachable_clause;
mod unreachable_code;
mod unused_import;
mod wrong_type;

use rustc_hash::FxHashSet;
use trilogue_analysis::control::arithmetic_inputs;
use trilogue_analysis::{Clause, Key, Program, Reference, System, Target, Term};

use crate::Arguments;
use crate::finding::Finding;

pub struct Check {
    pub name: &'static str,
    /// Whether it is on for every dialect, and not only for those whose rules ask for it.
    pub is_universal: bool,
    pub explanation: &'static str,
    /// The command line for the two examples, which the tests run.
    pub options: &'static str,
    pub faulty: &'static str,
    pub sound: &'static str,
    pub run: fn(&Context, &mut Vec<Finding>),
}

pub const SYNTAX: &Check = &syntax_error::CHECK;
pub const ARITY: &[&Check] = &[&arities::CHECK];
pub const PURITY: &[&Check] = &[&impure_call::CHECK];
pub const STRATIFICATION: &[&Check] = &[&negative_recursion::CHECK];
pub const CROSS_CHECKS: &[&Check] =
    &[&undefined::CHECK, &not_called::CHECK, &modified_not_called::CHECK, &undeclared_dynamic::CHECK];
pub const VARIABLES: &[&Check] = &[
    &singleton::CHECK,
    &repeated_underscore::CHECK,
    &distinct_scopes::CHECK,
    &similar_variables::CHECK,
    &cannot_be_ground::CHECK,
];
const LOADING: &[&Check] = &[
    SYNTAX,
    &bad_declaration::CHECK,
    &missing_file::CHECK,
    &import_not_exported::CHECK,
    &unused_import::CHECK,
    &redefined_builtin::CHECK,
    &scattered_clauses::CHECK,
    &old_hook::CHECK,
];
const RUNNING: &[&Check] = &[
    &duplicate_clause::CHECK,
    &unreachable_clause::CHECK,
    &unreachable_code::CHECK,
    &unbound_arithmetic::CHECK,
    &unknown_function::CHECK,
    &wrong_type::CHECK,
    &format_arguments::CHECK,
    &never_wakes::CHECK,
    &idle_block::CHECK,
    &loop_let_through::CHECK,
    &nondeterminism::CHECK,
    &portability::CHECK,
];

pub fn all() -> impl Iterator<Item = &'static Check> {
    [LOADING, CROSS_CHECKS, ARITY, VARIABLES, PURITY, STRATIFICATION, RUNNING].into_iter().flatten().copied()
}

pub fn named(name: &str) -> Result<&'static Check, String> {
    all()
        .find(|check| check.name == name)
        .ok_or_else(|| format!("there is no check '{name}'; `nit --explain` lists them"))
}

/// What a check looks at.
pub struct Context<'a> {
    pub program: &'a Program<'a>,
    pub arguments: &'a Arguments,
    pub destination: Option<&'a System>,
}

impl Context<'_> {
    /// The clauses that surely run as they are written.
    fn clauses(&self) -> impl Iterator<Item = &Clause> {
        let is_expanded = |clause: &Clause| {
            self.program.modules.get(clause.module).is_some_and(|module| module.is_expanded)
        };
        self.program.certain_clauses().filter(move |clause| !is_expanded(clause))
    }

    fn references(&self) -> impl Iterator<Item = (&Clause, &Reference)> {
        self.clauses().flat_map(|clause| clause.references.iter().map(move |reference| (clause, reference)))
    }

    /// The calls of builtins whose errors the clause does not catch.
    fn builtin_goals(&self) -> impl Iterator<Item = (&Clause, Term<'_>)> {
        self.clauses().flat_map(|clause| {
            let goals = clause
                .goals()
                .filter(|(_, reference)| reference.target == Target::Builtin && !reference.is_guarded);
            goals.map(move |(goal, _)| (clause, goal))
        })
    }

    /// The predicates that a clause of some other predicate refers to in a chosen way.
    fn targets(&self, is_chosen: fn(&Reference) -> bool) -> FxHashSet<Key> {
        let of_clause = |clause: &Clause, reference: &Reference| match reference.target {
            Target::Defined(key) if clause.key != Some(key) && is_chosen(reference) => Some(key),
            _ => None,
        };
        let clauses = self.program.clauses.iter();
        clauses
            .flat_map(|clause| {
                clause.references.iter().filter_map(move |reference| of_clause(clause, reference))
            })
            .collect()
    }

    /// Whether a predicate may be called in a way that no goal shows.
    fn may_be_called(&self, key @ (module, indicator): Key) -> bool {
        let program = self.program;
        let rules = self.program.system.rules;
        program.predicates[&key].is_multifile_or_public
            || program.mentioned.contains(indicator.0)
            || program.modules.get(module).is_none_or(|module| {
                module.is_expanded || module.is_open || module.exports.contains(&indicator)
            })
            || rules.hooks.contains(&indicator.0)
            || self.arguments.used.contains(&indicator)
            || self.arguments.entry.or(rules.entry).map_or(module == "user", |entry| entry == indicator)
    }
}

/// Whether text in double quotes is surely a list.
fn strings_are_lists(program: &Program) -> bool {
    !program.mentioned.contains("double_quotes")
}

/// The head of a clause, or the whole of a directive.
fn head_place(clause: &Clause) -> trilogue_analysis::Place {
    clause.place(clause.head().unwrap_or(clause.sentence.root()))
}

/// The expressions that a clause evaluates without catching their errors.
fn expressions(clause: &Clause) -> impl Iterator<Item = Term<'_>> {
    clause
        .goals()
        .filter(|(_, reference)| !reference.is_guarded)
        .flat_map(|(goal, _)| arithmetic_inputs(goal))
}
