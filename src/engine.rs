//! An embedded Prolog system.

use std::path::Path;
use std::rc::Rc;

use trilogue_engine::load::SourceText;
use trilogue_engine::machine::MAX_PROCEDURE_ARITY;
use trilogue_engine::{Atom, Functor, Machine, Options, PinnedMachine, Scope, Stop};
use trilogue_stream::StreamId;
use trilogue_syntax::diagnostic;

use crate::closures::{self, Closures, Solutions};
use crate::conversion::{Importer, dialect_text};
use crate::{Answers, DIALECTS, Error, Value};

/// How an [`Engine`] is to run.
///
/// ```
/// let mut settings = trilogue::Settings::default();
/// settings.memory_limit = 64 << 20;
/// let mut prolog = trilogue::Engine::with_settings("sicstus", &settings)?;
/// prolog.load_text("grow(X) :- grow(f(X)).")?;
/// let error = prolog.query("grow(a)")?.next().unwrap().unwrap_err();
/// assert!(error.to_string().contains("resource_error"));
/// # Ok::<(), trilogue::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The most bytes that the program may take, as for `np --memory-limit`. It covers the stacks, clauses and atoms.
    /// With [`CountingAllocator`](crate::CountingAllocator) it covers all that the engine's thread allocates.
    pub memory_limit: usize,
    /// Whether the engine may handle signals. Without that, time-outs, alarms and signal handlers are errors.
    pub takes_signals: bool,
    /// Whether hot predicates may be compiled to machine code.
    pub native_code: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { memory_limit: Options::default().memory_limit, takes_signals: false, native_code: true }
    }
}

/// A Prolog system of one dialect, with a program of its own.
///
/// It uses the standard streams of the process, and writes its messages on standard error. Atoms are not reclaimed
/// while a thread has several engines, so give each engine that runs for long its own thread.
pub struct Engine {
    machine: PinnedMachine,
    scope: Scope,
    texts_loaded: usize,
}

pub(crate) fn flush_standard_streams(machine: &mut Machine) -> Result<(), Error> {
    for id in [StreamId::OUTPUT, StreamId::ERROR] {
        if let Some(stream) = machine.streams.get_mut(id) {
            stream.flush().map_err(|error| Error::Refused(format!("cannot write: {error}")))?;
        }
    }
    Ok(())
}

impl Engine {
    /// An engine for the dialect of this name, as `np --dialect` spells it.
    pub fn new(dialect: &str) -> Result<Engine, Error> {
        Engine::with_settings(dialect, &Settings::default())
    }

    /// The same as [`Engine::new`], with other settings.
    pub fn with_settings(dialect: &str, settings: &Settings) -> Result<Engine, Error> {
        let profile = DIALECTS.named(dialect).map_err(Error::Refused)?.profile;
        let options = Options {
            memory_limit: settings.memory_limit,
            takes_signals: settings.takes_signals,
            native: settings.native_code,
            ..Options::default()
        };
        let mut machine =
            Machine::new(options).map_err(|error| Error::Refused(format!("cannot start: {error}")))?;
        #[cfg(feature = "native")]
        trilogue_native::enable(&mut machine);
        let scope =
            machine.install(profile).map_err(|stop| Error::Refused(format!("cannot start: {stop:?}")))?;
        Ok(Engine { machine, scope, texts_loaded: 0 })
    }

    /// Loads a source file, an object or a saved state, as `np` loads the files that it is given.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.load(|machine, scope| (machine.profile_of(scope).hooks.load_file)(machine, scope, path.as_ref()))
    }

    /// Loads text as if it were a file of its own. Messages call the first such text `<text 1>`.
    pub fn load_text(&mut self, text: &str) -> Result<(), Error> {
        self.texts_loaded += 1;
        let name = Atom::new(&format!("<text {}>", self.texts_loaded));
        let text = dialect_text(&self.machine, self.scope, text).into();
        self.load(|machine, scope| {
            (machine.profile_of(scope).hooks.load_text)(machine, scope, SourceText { name, text })
        })
    }

    fn load(&mut self, load: impl FnOnce(&mut Machine, Scope) -> Result<(), Stop>) -> Result<(), Error> {
        let machine = &mut *self.machine;
        let earlier_errors = machine.load_errors;
        let mark = machine.mark();
        let loaded = load(machine, self.scope).map_err(|stop| Error::of(machine, stop, self.scope));
        machine.undo_to(mark);
        let flushed = flush_standard_streams(machine);
        closures::resume_panic(machine);
        loaded.and(flushed)?;
        match machine.load_errors - earlier_errors {
            0 => Ok(()),
            count => Err(Error::Load(count)),
        }
    }

    /// Reads a query in the dialect's syntax. It needs no full stop, and runs as its answers are asked for.
    pub fn query(&mut self, text: &str) -> Result<Answers<'_>, Error> {
        self.query_with(text, &[])
    }

    /// The same as [`Engine::query`], with values for some of its variables. Give data this way and not as part of
    /// the text, where it would be read as Prolog.
    ///
    /// ```
    /// use trilogue::{Engine, Value};
    ///
    /// let mut prolog = Engine::new("sicstus")?;
    /// let mut answers = prolog.query_with("atom_length(Name, Length)", &[("Name", Value::atom("it's"))])?;
    /// assert_eq!(answers.next().unwrap()?["Length"], Value::Integer(4));
    /// # Ok::<(), trilogue::Error>(())
    /// ```
    pub fn query_with(&mut self, text: &str, values: &[(&str, Value)]) -> Result<Answers<'_>, Error> {
        let scope = self.scope;
        let mark = Some(self.machine.mark());
        // If anything below fails, dropping this frees what has been built.
        let mut answers =
            Answers { machine: &mut self.machine, scope, variables: Vec::new(), query: None, mark };
        let machine = &mut *answers.machine;
        let read = match machine.parse_term(&dialect_text(machine, scope, text), scope) {
            Ok(Some(read)) => read,
            Ok(None) => return Err(Error::Syntax("the query is empty".to_owned())),
            Err(error) => {
                let message = format!("syntax error: {}", error.kind);
                return Err(Error::Syntax(diagnostic::render("query", text, error.position, &message)));
            }
        };
        answers.variables =
            read.named_variables().map(|variable| (variable.name.hold(), variable.term)).collect();
        let goal = (machine.profile_of(scope).hooks.goal_of_query)(machine, scope, &read);
        let goal = goal.map_err(|stop| Error::of(machine, stop, scope))?;

        let mut importer = Importer::new(machine, scope);
        let mut bindings = Vec::new();
        for (name, value) in values {
            let variable = answers.variables.iter().find(|(own, _)| own.name() == *name);
            let (_, variable) =
                variable.ok_or_else(|| Error::Refused(format!("the query has no variable {name}")))?;
            bindings.push((*variable, importer.term(value)?));
        }
        if !bindings.into_iter().all(|(variable, term)| machine.unify_terms(variable, term)) {
            return Err(Error::Refused("a variable is given two different values".to_owned()));
        }
        answers.query =
            Some(machine.open_query(goal, scope).map_err(|stop| Error::of(machine, stop, scope))?);
        Ok(answers)
    }

    /// Defines a predicate in the module `user`. Its closure is given the arguments of each call, and gives every
    /// solution as a value for each argument. With no solution the call fails, and an `Err` is thrown.
    ///
    /// ```
    /// use trilogue::{Engine, Value};
    ///
    /// let mut prolog = Engine::new("nu")?;
    /// prolog.add_predicate("word", 2, |arguments| {
    ///     let text = arguments[0].as_atom().ok_or(Value::atom("not_an_atom"))?;
    ///     Ok(text.split(' ').map(|word| vec![arguments[0].clone(), Value::atom(word)]).collect())
    /// })?;
    /// assert_eq!(prolog.query("word('one two three', Word)")?.count(), 3);
    /// # Ok::<(), trilogue::Error>(())
    /// ```
    ///
    /// A name that is defined already is refused. A panic in the closure ends the query, and then goes on in the caller.
    pub fn add_predicate(
        &mut self,
        name: &str,
        arity: usize,
        closure: impl Fn(&[Value]) -> Solutions + 'static,
    ) -> Result<(), Error> {
        if arity > MAX_PROCEDURE_ARITY {
            return Err(Error::Refused(format!("a predicate has at most {MAX_PROCEDURE_ARITY} arguments")));
        }
        let functor = Functor::named(&dialect_text(&self.machine, self.scope, name), arity);
        if self.machine.lookup(self.scope, functor).is_some() {
            return Err(Error::Refused(format!("{name}/{arity} is defined already")));
        }
        self.machine.state::<Closures>().by_name.insert(functor, Rc::new(closure));
        self.machine.define_in_rust(self.scope, functor, &closures::BUILTINS[0]);
        Ok(())
    }
}

/// Flushes the streams that the program has left open, and closes its databases.
impl Drop for Engine {
    fn drop(&mut self) {
        self.machine.prepare_to_exit();
    }
}
