//! What each term of a source means: a clause, a grammar rule, a directive or a module declaration.

use std::io;
use std::path::Path;

use trilogue_engine::database::{End, Origin};
use trilogue_engine::load::{Item, SourceText};
use trilogue_engine::{Atom, Functor, Machine, Outcome, Problem, ProcedureId, Response, Scope, Stop, Term};
use trilogue_stream::StreamId;
use trilogue_syntax::{ErrorKind, Position, Source, SyntaxError, diagnostic};

use super::preprocessor::{Keyword, Line, Text};
use super::replacement::Replacement;
use super::{MAX_DEPTH, nested, search};
use crate::database::{Parts, definable};
use crate::messages;
use crate::modules::{self, Modules};
use crate::system::{path_of, text_of_os};

pub fn read_source(machine: &mut Machine, path: &Path, scope: Scope) -> Result<SourceText, Stop> {
    let name = text_of_os(path);
    match machine.read_source(path, scope) {
        Ok(source) => Ok(SourceText { name: Atom::new(&name), ..source }),
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            Err(Problem::System(format!("{name}: {error}")).into())
        }
        Err(_) => Err(Problem::Permission("open", "source_sink", Atom::transient(&name).into()).into()),
    }
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// `None` for the terminal.
    source: Option<&'a SourceText>,
    position: Position,
}

impl Place<'_> {
    fn name(&self) -> &'static str {
        self.source.map_or("user", |source| source.name.name())
    }

    /// Prints a message after the place, and the source line below its first line.
    fn say(&self, machine: &mut Machine, message: &str) {
        let (first, rest) = message.split_once('\n').unwrap_or((message, ""));
        let Position { line, column, .. } = self.position;
        let text = match self.source {
            Some(source) => diagnostic::render(self.name(), &source.text, self.position, first),
            None => format!("{}:{line}:{column}: {first}\n", self.name()),
        };
        messages::print(machine, &(text + rest));
    }

    fn complain(&self, machine: &mut Machine, message: &str) {
        machine.load_errors += 1;
        self.say(machine, message);
    }

    fn report_syntax_error(self, machine: &mut Machine, error: &SyntaxError) {
        Place { position: error.position, ..self }
            .complain(machine, &messages::syntax_summary(self.name(), error));
    }
}

/// What is known of the preprocessor lines of one text.
#[derive(Default)]
struct Conditions {
    /// The `#if` lines whose `#endif` is yet to come.
    open: Vec<Position>,
    spliced: usize,
}

pub struct Loader {
    scope: Scope,
    replacement: Replacement,
    /// How many modules were open when the load began.
    outer_modules: usize,
    /// The procedure of the last clause, unless a directive has run since.
    latest: Option<(Functor, Scope, ProcedureId)>,
}

impl Loader {
    /// The file's clauses get `tag` as their origin, and take the place of earlier ones if it `replaces` them.
    pub fn new(machine: &mut Machine, tag: Atom, replaces: bool, scope: Scope) -> Loader {
        let (outer_modules, replacement) =
            (machine.state::<Modules>().open.len(), Replacement::begin(machine, tag, replaces));
        Loader { scope: scope.in_module(modules::current(machine)), replacement, outer_modules, latest: None }
    }

    /// Loads a text, or else what the user types.
    pub fn run(mut self, machine: &mut Machine, source: Option<SourceText>) -> Result<(), Stop> {
        let result = match &source {
            Some(source) => self.load_text(machine, source),
            None => self.load_terminal(machine).map(|()| None),
        };
        self.replacement.finish(machine)?;
        if let Some(position) = result?.filter(|_| machine.state::<Modules>().open.len() > self.outer_modules)
        {
            let message =
                format!("Warning: module {} has no endmod.", modules::name(machine, self.scope).name());
            Place { source: source.as_ref(), position }.say(machine, &message);
        }
        Ok(())
    }

    fn load_terminal(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        machine.load_stream((Atom::USER, StreamId::INPUT), self.scope, |machine, _, item| {
            match item {
                Item::Term(read) => {
                    _ = self.take(machine, read.term, Place { source: None, position: read.start })?
                }
                Item::SyntaxError(error) => {
                    Place { source: None, position: error.position }.report_syntax_error(machine, &error)
                }
                Item::End => {}
            }
            Ok(())
        })
    }

    /// Gives where the text ends, or `None` if an error has cut the load short.
    fn load_text(&mut self, machine: &mut Machine, source: &SourceText) -> Result<Option<Position>, Stop> {
        let (mut text, mut conditions) = (Text::new(&source.text), Conditions::default());
        let mut is_whole = true;
        let mut step = |machine: &mut Machine| {
            let start = text.position();
            let read = machine.read_from(&mut text, self.scope, false);
            let place = |position| Place { source: Some(source), position };
            match (text.take_line(), read) {
                (Some(_), Err(error)) if error.kind == ErrorKind::UnclosedComment => text.rewind(start),
                (Some(line), read) => {
                    let is_in_clause = !matches!(read, Ok(None));
                    is_whole =
                        self.obey(machine, (&mut text, &mut conditions), line, is_in_clause, source)?;
                    text.rewind(start);
                }
                (None, Ok(Some(read))) if read.term.as_atom() != Some(Atom::END_OF_FILE) => {
                    is_whole = self.take(machine, read.term, place(read.start))?;
                }
                (None, Ok(_)) => return Ok(false),
                (None, Err(error)) => place(error.position).report_syntax_error(machine, &error),
            }
            Ok(is_whole)
        };
        while machine.undoing(&mut step)? {}
        if let Some(&position) = conditions.open.last().filter(|_| is_whole) {
            Place { source: Some(source), position }.complain(machine, "Error: #if has no #endif.");
        }
        Ok(is_whole.then(|| text.position()))
    }

    /// Obeys a preprocessor line, and says whether the load goes on.
    fn obey(
        &mut self,
        machine: &mut Machine,
        (text, conditions): (&mut Text, &mut Conditions),
        mut line: Line,
        is_in_clause: bool,
        source: &SourceText,
    ) -> Outcome {
        let place = |line: &Line| Place { source: Some(source), position: line.position };
        text.blank(&line);
        match line.keyword {
            Keyword::Include => {
                let (name, place) =
                    (line.argument.split(['"', '\'']).nth(1).unwrap_or(&line.argument), place(&line));
                let included = self.included(machine, name, place).and_then(|included| match is_in_clause {
                    false => self.include(machine, &included),
                    true if conditions.spliced == MAX_DEPTH => Err(Problem::Resource("nested_loads").into()),
                    true => {
                        conditions.spliced += 1;
                        text.splice(&line, &included.text);
                        Ok(true)
                    }
                });
                return included.or_else(|stop| {
                    self.report(machine, stop, Term::atom("#include"), place).map(|()| false)
                });
            }
            Keyword::If => {
                conditions.open.push(line.position);
                while matches!(line.keyword, Keyword::If | Keyword::Elif)
                    && !self.holds(machine, &line, place(&line))?
                {
                    let Some(next) = text.skip_branch(&line) else { return Ok(true) };
                    line = next;
                }
            }
            _ if conditions.open.is_empty() => {
                place(&line).complain(machine, "Error: this line follows no #if.")
            }
            _ => {
                while line.keyword != Keyword::Endif {
                    let Some(next) = text.skip_branch(&line) else { return Ok(true) };
                    line = next;
                }
            }
        }
        conditions.open.pop_if(|_| line.keyword == Keyword::Endif);
        Ok(true)
    }

    /// Runs the goal of an `#if` or an `#elif`. One that is faulty does not hold.
    fn holds(&mut self, machine: &mut Machine, line: &Line, place: Place) -> Outcome {
        self.latest = None;
        match machine.parse_term(&line.argument, self.scope) {
            Ok(Some(goal)) => machine
                .solve(goal.term, machine.system_scope(self.scope))
                .or_else(|stop| self.report(machine, stop, goal.term, place).map(|()| false)),
            Ok(None) => {
                place.complain(machine, "Error: the condition is missing.");
                Ok(false)
            }
            Err(error) => {
                place.report_syntax_error(machine, &SyntaxError { position: place.position, ..error });
                Ok(false)
            }
        }
    }

    fn included(&self, machine: &mut Machine, name: &str, place: Place) -> Result<SourceText, Stop> {
        let path = search::find_included(machine, &path_of(name), &path_of(place.name()), self.scope);
        read_source(
            machine,
            &path.ok_or_else(|| Problem::Existence("file", Atom::transient(name).into()))?,
            self.scope,
        )
    }

    fn include(&mut self, machine: &mut Machine, source: &SourceText) -> Outcome {
        nested(machine, |machine| self.load_text(machine, source)).map(|end| end.is_some())
    }

    /// Reports an error or a ball at a place. Any other stop is passed on.
    fn report(&self, machine: &mut Machine, stop: Stop, goal: Term, place: Place) -> Result<(), Stop> {
        match machine.present(stop, goal, self.scope) {
            Response::Stop(Stop::Throw(ball)) if ball.as_name() != Some("abort") => {
                place.complain(machine, &messages::uncaught(machine, self.scope, ball));
                Ok(())
            }
            Response::Stop(stop) => Err(stop),
            _ => Ok(()),
        }
    }

    /// Acts on a term, and says whether the load goes on: it does not after an error in a directive.
    fn take(&mut self, machine: &mut Machine, term: Term, place: Place) -> Outcome {
        let scope = self.scope;
        let taken = match term.functor() {
            Some(functor) if functor.arity() > 1 && functor != Functor::GRAMMAR_RULE => {
                self.add_clause(machine, term, place)
            }
            functor => match functor.map(Functor::parts).unwrap_or_default() {
                (":-" | "?-", 1) => {
                    let goal = term.argument(0);
                    let ran = self.run_directive(machine, goal, place);
                    (self.latest, self.scope.module) = (None, modules::current(machine));
                    return ran.or_else(|stop| self.report(machine, stop, goal, place).map(|()| false));
                }
                ("module", 1) => self.open_module(machine, term.argument(0)),
                ("endmod", 0) => {
                    self.close_module(machine, place);
                    Ok(())
                }
                ("export", 1) => modules::export(machine, term.argument(0), scope),
                ("use", 1) => modules::add_uses(machine, term.argument(0), scope),
                ("-->", 2) => self.add_grammar_rule(machine, term, place),
                _ => self.add_clause(machine, term, place),
            },
        };
        taken.or_else(|stop| self.report(machine, stop, term, place)).map(|()| true)
    }

    fn run_directive(&mut self, machine: &mut Machine, goal: Term, place: Place) -> Outcome {
        if let Some([name]) = goal.unpack(Atom::new("include")) {
            let included = self.included(
                machine,
                name.as_name().ok_or_else(|| Problem::expected("atom", name))?,
                place,
            )?;
            return self.include(machine, &included);
        }
        if !machine.solve(goal, self.scope)? {
            place.complain(machine, "Warning: Command failed.");
        }
        Ok(true)
    }

    fn open_module(&mut self, machine: &mut Machine, name: Term) -> Result<(), Stop> {
        modules::open(machine, name.as_atom().ok_or_else(|| Problem::expected("atom", name))?, self.scope);
        self.scope.module = modules::current(machine);
        Ok(())
    }

    fn close_module(&mut self, machine: &mut Machine, place: Place) {
        if machine.state::<Modules>().open.len() <= self.outer_modules {
            return place.say(machine, "Warning: endmod closes no module.");
        }
        modules::close(machine);
        self.scope.module = modules::current(machine);
    }

    fn add_grammar_rule(&mut self, machine: &mut Machine, rule: Term, place: Place) -> Result<(), Stop> {
        let clause = machine.variable();
        let goal = machine.structure("dcg_expand", &[rule, clause]);
        if !machine.solve(goal, machine.system_scope(self.scope))? {
            return Err(Problem::Domain("grammar_rule", rule).into());
        }
        self.add_clause(machine, clause, place)
    }

    fn add_clause(&mut self, machine: &mut Machine, clause: Term, place: Place) -> Result<(), Stop> {
        let parts = Parts::of(machine, clause, self.scope)?;
        let body = parts.stored_body(machine)?;
        let id = match self.latest {
            Some((functor, scope, id)) if (functor, scope) == (parts.functor, parts.scope) => id,
            _ => self.begin_procedure(machine, &parts)?,
        };
        let origin = Origin { file: self.replacement.file, line: place.position.line };
        machine.add_clause(id, (parts.head, body), parts.scope, End::Back, Some(origin)).map(drop)
    }

    fn begin_procedure(&mut self, machine: &mut Machine, parts: &Parts) -> Result<ProcedureId, Stop> {
        let is_new = machine.local_procedure(parts.scope.module, parts.functor).is_none();
        let id = definable(machine, parts.functor, parts.scope)?;
        if is_new {
            machine.change_procedure(id, |procedure| procedure.file = Some(self.replacement.file));
        }
        self.replacement.note(machine, id);
        self.latest = Some((parts.functor, parts.scope, id));
        Ok(id)
    }
}
