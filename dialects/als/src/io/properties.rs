//! The properties and the position of a stream.

use std::io::SeekFrom;

use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::{EndState, Stream, StreamError, StreamId};

use super::open::{CONTENTS, EOF_ACTIONS, MODES, NOT_READY_ACTIONS};
use super::write::DEPTH_COMPUTATIONS;
use super::{details, layout, source_name, stream_term};
use crate::edition::Edition;

const PROPERTIES: [&str; 15] = [
    "file_name",
    "stream_name",
    "mode",
    "input",
    "output",
    "alias",
    "position",
    "end_of_stream",
    "eof_action",
    "snr_action",
    "reposition",
    "type",
    "maxdepth",
    "depth_computation",
    "line_length",
];

fn name_of<T: PartialEq + Copy>(value: T, names: &[(&str, T)]) -> Vec<Term> {
    names.iter().filter(|(_, known)| *known == value).map(|(name, _)| Term::atom(name)).collect()
}

/// The values that a stream has for one property. `input` and `output` have themselves.
fn values(call: &mut Call, id: StreamId, property: &str) -> Vec<Term> {
    let scope = call.scope();
    let edition = Edition::of(call.profile());
    let layout = layout(call, id, scope);
    let not_ready = details(call, id).not_ready;
    let name = Atom::transient(&source_name(call, id, scope)).into();
    let aliases =
        call.streams.aliases_of(id).into_iter().map(|alias| Atom::transient(alias).into()).collect();
    let Some(stream) = call.streams.get_mut(id) else { return Vec::new() };
    match property {
        "file_name" if stream.file_name().is_some() => vec![name],
        "stream_name" => vec![name],
        "mode" => name_of(stream.mode(), MODES),
        "input" if stream.is_input() => vec![Term::atom(property)],
        "output" if stream.is_output() => vec![Term::atom(property)],
        "alias" => aliases,
        "position" if stream.can_reposition() => vec![Term::small(stream.counts().bytes as i64)],
        "end_of_stream" => stream.end_state().map_or(Vec::new(), |state| {
            name_of(
                state,
                &[(edition.not_at_end, EndState::Not), ("at", EndState::At), ("past", EndState::Past)],
            )
        }),
        "eof_action" => name_of(stream.options().eof_action, EOF_ACTIONS),
        "snr_action" => name_of(not_ready, NOT_READY_ACTIONS),
        "reposition" => name_of(stream.can_reposition(), &[("true", true), ("false", false)]),
        "type" => name_of(stream.options().content, CONTENTS),
        "maxdepth" => vec![Term::count(layout.max_depth)],
        "depth_computation" => name_of(layout.is_flat, DEPTH_COMPUTATIONS),
        "line_length" => vec![Term::count(layout.line_length)],
        _ => Vec::new(),
    }
}

fn target(position: Term) -> Option<SeekFrom> {
    let distance = if position.is_compound() { position.argument(0).as_integer()? } else { 0 };
    match position.parts() {
        None => Some(SeekFrom::Start(position.as_integer()?.try_into().ok()?)),
        Some(("beginning_of_stream", ..=1)) => Some(SeekFrom::Start(distance.try_into().ok()?)),
        Some(("end_of_stream", ..=1)) if distance <= 0 => Some(SeekFrom::End(distance)),
        Some(("current_position", ..=1)) => Some(SeekFrom::Current(distance)),
        _ => None,
    }
}

/// Moves a stream to the position in the last argument.
fn seek(call: &mut Call, chosen: Chosen) -> Outcome {
    let position = call.ground(call.arity() - 1)?;
    let is_moved = match target(position) {
        Some(target) => call.on_stream(chosen, |stream| match stream.seek(target) {
            Err(StreamError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidInput => Ok(false),
            moved => moved.map(|_| true),
        })?,
        None => false,
    };
    if is_moved { Ok(true) } else { Err(Problem::Domain("stream_position", position).into()) }
}

fn wanted_properties(property: Term) -> Result<Vec<&'static str>, Stop> {
    let fits = |name: &&str| {
        let arity = usize::from(!matches!(*name, "input" | "output"));
        property.is_variable() || property.functor().is_some_and(|functor| functor.parts() == (*name, arity))
    };
    let wanted: Vec<&str> = PROPERTIES.into_iter().filter(fits).collect();
    if wanted.is_empty() { Err(Problem::Domain("stream_property", property).at(1)) } else { Ok(wanted) }
}

builtins!(
    /// `stream_property(?Stream, ?Property)`: The open stream has this property.
    fn stream_property(call: &mut Call) -> Outcome {
        let given = call.term(0);
        let wanted = wanted_properties(call.term(1))?;
        let mut rows = Vec::new();
        for id in if given.is_variable() { call.streams.ids() } else { vec![call.stream(0)?.id] } {
            let stream = if given.is_variable() { stream_term(call, id) } else { given };
            for &name in &wanted {
                for value in values(call, id, name) {
                    let is_bare = matches!(name, "input" | "output");
                    rows.push([stream, if is_bare { value } else { call.structure(name, &[value]) }]);
                }
            }
        }
        call.unify_each(0, &rows)
    }

    /// `set_stream_position(+Stream, +Position)`: Moves to an offset, or to `beginning_of_stream`,
    /// `current_position` or `end_of_stream`, each with a distance as its argument if need be.
    fn set_stream_position(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        seek(call, chosen)
    }

    /// `stream_position(+Stream, ?Old)`, `stream_position(+Stream, ?Old, +New)`: The stream is at the offset Old,
    /// and moves to New.
    fn stream_position(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        let old = call.on_stream(chosen, |stream| stream.seek(SeekFrom::Current(0)))?;
        Ok(call.unify_count(1, old as usize)? && (call.arity() == 2 || seek(call, chosen)?))
    }

    /// `at_end_of_stream`, `at_end_of_stream(+Stream)`: Nothing is left to read.
    fn at_end_of_stream(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(call.leading_stream(0))?;
        call.on_stream(chosen, Stream::at_end)
    }
);
