//! What an error does: it becomes `error(Formal, [Module:Goal | More])` and is thrown.

use trilogue_engine::{Atom, Functor, Machine, Problem, Report, Response, Scope, Stop, Term};
use trilogue_stream::StreamId;
use trilogue_syntax::SyntaxError;

use crate::edition::Edition;
use crate::flags::UNKNOWN;
use crate::{io, library, messages, modules, top_level};

pub fn present(machine: &mut Machine, mut report: Report) -> Response {
    let edition = Edition::of(machine.profile_of(report.scope));
    let functor = report.goal.functor();
    let fails = match (&report.problem, functor.as_ref().map(Functor::parts)) {
        (Problem::UnknownProcedure, _) => return unknown_procedure(machine, &report),
        (Problem::Resource(_), _) => false,
        (_, Some((":", 2))) => true,
        (
            _,
            Some(
                ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "=.." | "clause", 2)
                | ("arg" | "clause", 3),
            ),
        ) => edition.faults_fail,
        _ => false,
    };
    if fails {
        return Response::Fail;
    }
    let module = Term::atom(if functor.is_some_and(io::is_stream_builtin) { "sio" } else { "builtins" });
    let mut context = vec![machine.compound(Atom::COLON, &[module, report.goal])];
    report.problem = reworded(report.problem, edition);
    let formal = match &report.problem {
        Problem::Resource("memory") if is_stack_to_blame(machine) => {
            return Response::Stop(Stop::Throw(machine.structure("stack_overflow", &context)));
        }
        Problem::Syntax(error, stream) => {
            context.extend(syntax_detail(machine, error, *stream, report.scope));
            Term::atom("syntax_error")
        }
        Problem::System(message) => {
            context.push(system_detail(machine, message));
            report.formal(machine)
        }
        _ => report.formal(machine),
    };
    Response::Stop(throw(machine, formal, &context))
}

fn throw(machine: &mut Machine, formal: Term, context: &[Term]) -> Stop {
    let context = machine.list_of(context);
    Stop::Throw(machine.compound(Atom::ERROR, &[formal, context]))
}

/// The problem of a shared builtin, in the words that ALS Prolog has for it.
fn reworded(problem: Problem, edition: &Edition) -> Problem {
    match problem {
        Problem::Permission("input", "past_end_of_stream", stream) => {
            Problem::Existence("past_end_of_stream", stream)
        }
        Problem::Type("in_character", culprit) => Problem::Type("character", culprit),
        Problem::Type("evaluable", indicator) if indicator.arguments().next() == Some(Atom::DOT.into()) => {
            Problem::Instantiation(Vec::new())
        }
        Problem::Uninstantiation(culprit) => Problem::Type("variable", culprit),
        Problem::Existence("stream", alias) if alias.is_atom() && !edition.reports_absence => {
            Problem::Domain("stream_or_alias", alias)
        }
        Problem::Existence("source_sink", name) if !edition.reports_absence => {
            Problem::Permission("open", "source_sink", name)
        }
        other => other,
    }
}

/// `errno(Number)` if the message ends with the system's number, and otherwise the message.
fn system_detail(machine: &mut Machine, message: &str) -> Term {
    let number = message.strip_suffix(')').and_then(|rest| rest.rsplit_once("(os error ")?.1.parse().ok());
    match number {
        Some(number) => machine.structure("errno", &[Term::small(number)]),
        None => Atom::transient(message).into(),
    }
}

fn syntax_detail(
    machine: &mut Machine,
    error: &SyntaxError,
    stream: Option<StreamId>,
    scope: Scope,
) -> Option<Term> {
    if error.before.is_empty() && error.after.is_empty() {
        return None;
    }
    let context = Atom::transient(&messages::marked_tokens(error)).into();
    let message = Atom::transient(&messages::syntax_wording(&error.kind)).into();
    let [line, column] = [error.position.line, error.position.column].map(|count| Term::small(count.into()));
    let stream = stream.map_or(Term::atom("string"), |id| machine.stream_term(id, scope));
    let [start, offset] = [error.clause.start, error.position].map(|place| Term::small(place.offset as i64));
    Some(if Edition::of(machine.profile_of(scope)).long_syntax_detail {
        machine.structure("syntax", &[context, start, offset, column, message, line, stream])
    } else {
        machine.structure("syntax", &[context, message, line, stream])
    })
}

fn unknown_procedure(machine: &mut Machine, report: &Report) -> Response {
    let Report { goal, scope, .. } = *report;
    let Some(functor) = goal.functor() else { return Response::Fail };
    match library::load_definition(machine, functor, scope) {
        Ok(true) => return Response::Run(goal, scope),
        Ok(false) => {}
        Err(stop) => return machine.present(stop, goal, scope),
    }
    if Edition::of(machine.profile_of(scope)).faults_fail && !modules::is_declared(machine, scope) {
        return Response::Fail;
    }
    let module = modules::name(machine, scope);
    let culprit = machine.compound(Atom::COLON, &[module.into(), goal]);
    let action = UNKNOWN.word(machine);
    if matches!(action, "warning" | "break") {
        let (name, arity) = functor.parts();
        messages::warn(machine, &format!("Undefined procedure {}:{name}/{arity} called.", module.name()));
    }
    match action {
        "fail" | "warning" => Response::Fail,
        "break" => top_level::break_handler(machine, goal, scope),
        _ => {
            let formal = machine.structure("existence_error", &[Term::atom("procedure"), culprit]);
            Response::Stop(throw(machine, formal, &[culprit]))
        }
    }
}

/// Whether memory has run out through deep recursion, and not through terms or what the program has stored.
fn is_stack_to_blame(machine: &Machine) -> bool {
    let usage = machine.usage();
    usage.stack > usage.heap.max(usage.program / 8)
}
