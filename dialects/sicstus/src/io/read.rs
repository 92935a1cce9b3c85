//! Reading terms.

use trilogue_engine::builtins::operators;
use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::text::{ReadTerm, ReadVariable};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::Stream;
use trilogue_syntax::{Node, NodeId, Tree};

use super::cycles;
use crate::options::{self, Setting};
use crate::{errors, flags, hooks, release_3};

/// What the options of `read_term/3` ask for.
struct Reading {
    syntax_errors: &'static str,
    restores_cycles: bool,
    consumes_layout: bool,
    /// The options that are results.
    results: Vec<Setting>,
}

impl Reading {
    fn of(call: &mut Call, settings: Vec<Setting>) -> Result<Reading, Stop> {
        let syntax_errors = flags::SYNTAX_ERRORS.word(call);
        // In release 3's own mode, the character after the full stop was a part of it.
        let consumes_layout = release_3::is_in_own_mode(call);
        let mut reading =
            Reading { syntax_errors, restores_cycles: false, consumes_layout, results: Vec::new() };
        for option in settings {
            match option.name() {
                "syntax_errors" => {
                    reading.syntax_errors =
                        option.one_of(&["error", "dec10", "fail", "quiet"].map(|word| (word, word)))?
                }
                "cycles" => reading.restores_cycles = option.boolean()?,
                "consume_layout" => reading.consumes_layout = option.boolean()?,
                "variables" | "variable_names" | "singletons" | "layout" => reading.results.push(option),
                _ => return Err(option.invalid()),
            }
        }
        Ok(reading)
    }

    /// Reads into the argument at `index`, from the stream before it or else the current input.
    fn run(&self, call: &mut Call, index: usize) -> Outcome {
        let chosen = call.input_stream(index.checked_sub(1))?;
        let scope = call.scope();
        loop {
            call.on_stream(chosen, Stream::begin_read)?;
            let mut lines = Term::NIL;
            let wants_layout = self.results.iter().any(|option| option.name() == "layout");
            let read = call.read_term_seeing(chosen.id, scope, |machine, tree| {
                if wants_layout {
                    lines = layout(machine, tree, 0);
                }
            });
            match read {
                Ok(read) => return self.deliver(call, (chosen, index), read, lines),
                Err(Stop::Error(error))
                    if matches!(error.problem, Problem::Syntax(..)) && self.syntax_errors != "error" =>
                {
                    if self.syntax_errors != "quiet" {
                        let goal = call.goal();
                        let ball = errors::ball_of(call, Stop::Error(error), goal, scope)?;
                        hooks::print_message(call, scope, "error", ball)?;
                    }
                    if self.syntax_errors != "dec10" {
                        return Ok(false);
                    }
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    fn deliver(
        &self,
        call: &mut Call,
        (chosen, index): (Chosen, usize),
        read: Option<ReadTerm>,
        lines: Term,
    ) -> Outcome {
        if self.consumes_layout && read.is_some() {
            call.on_stream(chosen, |stream| match stream.peek_char()? {
                Some('%') => stream.get_line().map(drop),
                Some(_) => stream.get_char().map(drop),
                None => Ok(()),
            })?;
        }
        let (term, variables) =
            read.map_or((Atom::END_OF_FILE.into(), Vec::new()), |read| (read.term, read.variables));
        let named = variables.iter().filter(|variable| variable.name.name() != "_");
        for option in &self.results {
            let value = match option.name() {
                "variables" => call.list_onto(variables.iter().map(|variable| variable.term), Term::NIL),
                "variable_names" => bindings(call, named.clone()),
                "singletons" => bindings(call, named.clone().filter(|variable| variable.occurrences == 1)),
                _ => lines,
            };
            if !call.unify_terms(option.value, value) {
                return Ok(false);
            }
        }
        let term = if self.restores_cycles { cycles::restored(call, term) } else { term };
        call.unify(index, term)
    }
}

fn bindings<'a>(machine: &mut Machine, variables: impl Iterator<Item = &'a ReadVariable>) -> Term {
    let pairs: Vec<Term> = variables
        .map(|variable| machine.compound(Atom::EQUAL, &[variable.name.into(), variable.term]))
        .collect();
    machine.list_of(&pairs)
}

/// The line of a simple term; for a compound one, a list of its first line and its arguments' layouts.
pub fn layout(machine: &mut Machine, tree: &Tree, lines_before: usize) -> Term {
    let line = |id: NodeId| Term::count(lines_before + tree.span(id).start.line as usize);
    let last_line = |id: NodeId| Term::count(lines_before + tree.span(id).end.line as usize);
    let mut layouts = vec![Term::NIL; tree.node_count()];
    for id in tree.ids() {
        layouts[id.index()] = match tree.node(id) {
            Node::Compound(_, arguments) => {
                let parts = arguments.iter().map(|argument| layouts[argument.index()]);
                machine.list_onto(std::iter::once(line(id)).chain(parts), Term::NIL)
            }
            Node::List(elements, tail) => {
                let end = tail.map_or(last_line(id), |tail| layouts[tail.index()]);
                // Each cell after the first begins at the comma that follows the element before it.
                (0..elements.len()).rev().fold(end, |rest, place| {
                    let comma = place.checked_sub(1).map(|before| last_line(elements[before]));
                    machine.list_of(&[comma.unwrap_or(line(id)), layouts[elements[place].index()], rest])
                })
            }
            _ => line(id),
        };
    }
    layouts[tree.root().index()]
}

fn character_at(call: &Call, index: usize) -> Result<char, Stop> {
    call.typed(index, "character", |term| term.as_atom()?.as_char())
}

builtins!(
    /// `read(?Term)`, `read(+Stream, ?Term)`: Reads a term and its full stop, or `end_of_file`.
    fn read(call: &mut Call) -> Outcome {
        Reading::of(call, Vec::new())?.run(call, call.arity() - 1)
    }

    /// `read_term(?Term, +Options:list)`, `read_term(+Stream, ?Term, +Options:list)`: Reads a term, and what the
    /// options ask to know about it.
    fn read_term(call: &mut Call) -> Outcome {
        let settings = options::at(call, call.arity() - 1, "read_option")?;
        Reading::of(call, settings)?.run(call, call.arity() - 2)
    }

    /// `current_op(?Priority:integer, ?Kind:atom, ?Name:atom)`: Name is an operator of this priority and kind.
    fn current_op(call: &mut Call) -> Outcome {
        call.optional(0, Call::integer).and(call.optional(1, Call::name))?;
        operators::current_op(call)
    }

    /// `char_conversion(+From, +To)`: Has the character From read as To from now on, except within quotes.
    fn char_conversion(call: &mut Call) -> Outcome {
        let from = character_at(call, 0)?;
        let to = character_at(call, 1)?;
        let scope = call.scope();
        call.dialect_mut(scope).reader.convert(from, to);
        Ok(true)
    }

    /// `current_char_conversion(?From, ?To)`: The character From is read as To, which is another.
    fn current_char_conversion(call: &mut Call) -> Outcome {
        call.optional(0, character_at).and(call.optional(1, character_at))?;
        let mut pairs: Vec<[char; 2]> =
            call.dialect(call.scope()).reader.conversions.iter().map(|(from, to)| [*from, *to]).collect();
        pairs.sort_unstable();
        let rows: Vec<[Term; 2]> =
            pairs.into_iter().map(|pair| pair.map(|character| Atom::of_char(character).into())).collect();
        call.unify_each(0, &rows)
    }
);
