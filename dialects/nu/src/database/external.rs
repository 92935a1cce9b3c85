//! What external databases need from the rest of the dialect. `prolog/external.pl` has their predicates.
//!
//! A consulted relation is a procedure with one clause, `Head :- external(solve_stored(Relation, Head))`.

use std::path::{Path, PathBuf};

use trilogue_analysis::Indicator;
use trilogue_analysis::rules::Database;
use trilogue_engine::load::SourceText;
use trilogue_engine::{
    Atom, Call, Functor, Machine, ModuleId, Options, Outcome, Problem, Scope, Stop, Term, builtins,
};
use trilogue_external::STORE_FILE as STORE;
use trilogue_store::Terms;
use trilogue_stream::bytes::text_of_os;

use super::{define_as, refuse_builtin};
use crate::errors::{indicator, warn};
use crate::load;

/// The file that the procedures of relations are said to come from.
const SOURCE: &str = "<database>";

/// How a predicate is kept, if that is in an external database.
pub fn relation(machine: &mut Machine, scope: Scope, functor: Functor) -> Option<Term> {
    let id = machine.lookup(scope.in_module(ModuleId::USER), functor)?;
    if machine.procedure(id).file?.name() != SOURCE {
        return None;
    }
    let (_, body) = machine.clause_terms(*machine.clauses(id).first()?);
    body.arguments().next()?.arguments().next()
}

/// Hands a call of `assert/1` or its kin to the database that keeps the predicate, if one does.
pub fn redirect(call: &mut Call, functor: Functor) -> Option<Outcome> {
    let scope = call.scope();
    let relation = relation(call, scope, functor)?;
    let goal = call.goal();
    let change = call.structure("on_disc", &[goal, relation]);
    let goal = call.structure("external", &[change]);
    Some(call.then_in(goal, call.system_scope(scope)))
}

/// What `dbCons/1` would define, for a database on this machine.
pub fn contents(path: &Path) -> Option<Database> {
    let store = Some(path.join(STORE)).filter(|store| store.is_file());
    let file = store.as_deref().or(path.is_file().then_some(path))?;
    let tables = trilogue_external::sql::list(file).ok()?;
    let relations = tables.iter().map(|(name, width)| Indicator::new(name, *width)).collect();
    let mut database = Database { relations, rules: String::new() };
    for (name, description) in
        store.map_or(Some(Vec::new()), |store| trilogue_external::store::list(&store).ok())?
    {
        if let Ok(relation) = name.parse() {
            database.relations.push(relation);
        } else {
            let mut machine = Machine::new(Options::default()).ok()?;
            let [_, text] =
                Terms::decode_one(&mut machine, &description).ok()??.unpack(Atom::new("rules"))?;
            text.as_name()?.clone_into(&mut database.rules);
        }
    }
    Some(database)
}

fn full_path(call: &Call, index: usize) -> Result<PathBuf, Stop> {
    let name = call.typed(index, "file_name", load::path_text)?;
    if trilogue_external::is_url(&name) {
        return Err(Problem::System("this needs a file, not a server".to_owned()).into());
    }
    let path = load::expanded(&name);
    Ok(std::path::absolute(&path).unwrap_or(path))
}

builtins!(
    /// `'$find_database'(+Database, ?Kind, -Store)`: Database is a `directory`, a `file` or a `server`, with this
    /// name for the store.
    fn find_database(call: &mut Call) -> Outcome {
        let name = call.typed(0, "file_name", load::path_text)?;
        if trilogue_external::is_url(&name) {
            return Ok(call.unify_name(1, "server")? && call.unify_name(2, &name)?);
        }
        let path = full_path(call, 0)?;
        let (kind, store) = match path.join(STORE) {
            store if store.is_file() => ("directory", text_of_os(store)),
            _ if path.is_file() => ("file", text_of_os(path)),
            _ if path.join(".con").is_file() => {
                let reason =
                    "the original NU-Prolog made this database; list its facts there, and assert them here";
                return Err(Problem::System(format!("{name}: {reason}")).into());
            }
            _ => return Ok(false),
        };
        Ok(call.unify_name(1, kind)? && call.unify_name(2, &store)?)
    }

    /// `'$store_name'(+Database, -Store)`: Store is the name of the file in that directory, whether or not it exists.
    fn store_name(call: &mut Call) -> Outcome {
        call.unify_name(1, &text_of_os(full_path(call, 0)?.join(STORE)))
    }

    /// `'$database_warning'(+Sentence)`: Prints a warning.
    fn database_warning(call: &mut Call) -> Outcome {
        let sentence = call.name(0)?;
        warn(call, &format!("Warning: {sentence}"));
        Ok(true)
    }

    /// `'$full_name'(+File, -Full)`: Full is the absolute name of File.
    fn full_name(call: &mut Call) -> Outcome {
        call.unify_name(1, &text_of_os(full_path(call, 0)?))
    }

    /// `'$source_text'(+File, -Name, -Text)`: The name and the text of a source file, as atoms.
    fn source_text(call: &mut Call) -> Outcome {
        let path = full_path(call, 0)?;
        let path = Some(path.with_added_extension("nl")).filter(|source| source.is_file()).unwrap_or(path);
        let source = call.read_source(&path, call.scope());
        let source =
            source.map_err(|error| Problem::System(format!("cannot read {}: {error}", text_of_os(&path))))?;
        Ok(call.unify_name(1, &text_of_os(path.file_name().unwrap_or_default()))?
            && call.unify_name(2, &source.text)?)
    }

    /// `'$consult_text'(+Name, +Text)`: Consults what `'$source_text'/3` gave.
    fn consult_text(call: &mut Call) -> Outcome {
        let source = SourceText { name: call.atom(0)?.keep(), text: call.name(1)?.into() };
        let scope = call.scope();
        load::consult_text(call, scope, source)?;
        Ok(true)
    }

    /// `'$define_external'(+Functor, +Arity, +Relation)`: Makes a predicate that of a relation, whatever it was.
    /// If that cannot be, it gives a warning.
    fn define_external(call: &mut Call) -> Outcome {
        let functor = Functor::new(call.atom(0)?, call.count(1)?);
        let user = call.scope().in_module(ModuleId::USER);
        let is_too_wide = functor.arity() > trilogue_engine::machine::MAX_PROCEDURE_ARITY;
        if is_too_wide || refuse_builtin(call, user, functor).is_err() {
            let reason = if is_too_wide { "has too many arguments" } else { "is a system predicate" };
            warn(call, &format!("Warning: {} {reason}, so the relation is left out", indicator(functor)));
            return Ok(true);
        }
        let head = call.most_general(functor);
        let relation = call.term(2);
        let solve = call.structure("solve_stored", &[relation, head]);
        let body = call.structure("external", &[solve]);
        let id = define_as(call, functor, (head, body))?;
        call.change_procedure(id, |procedure| procedure.file = Some(Atom::new(SOURCE)));
        Ok(true)
    }

    /// `'$external'(+Goal, ?Relation)`: Goal's predicate is that of this relation.
    fn external(call: &mut Call) -> Outcome {
        let scope = call.scope();
        let relation = call.term(0).functor().and_then(|functor| relation(call, scope, functor));
        relation.map_or(Ok(false), |relation| call.unify(1, relation))
    }
);
