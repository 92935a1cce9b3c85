//! Where a stream stands, and moving it.

use std::io::SeekFrom;

use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::Counts;
use trilogue_syntax::Position;

const POSITION: &str = "$stream_position";

/// The arguments of a position term, in order. The first makes the standard order that of the stream.
const FIELDS: [&str; 4] = ["byte_count", "character_count", "line_count", "line_position"];

fn fields(counts: Counts) -> [Term; 4] {
    [counts.bytes, counts.characters, counts.lines, counts.column].map(|count| Term::count(count as usize))
}

pub fn of_counts(machine: &mut Machine, counts: Counts) -> Term {
    machine.structure(POSITION, &fields(counts))
}

pub fn of_source(machine: &mut Machine, position: Position) -> Term {
    let [lines, column] =
        [position.line, position.column].map(|ordinal| u64::from(ordinal.saturating_sub(1)));
    of_counts(machine, Counts { bytes: position.offset, characters: position.offset, lines, column })
}

fn counts_in(position: Term) -> Option<Counts> {
    let counts =
        position.unpack::<4>(Atom::new(POSITION))?.map(|field| u64::try_from(field.as_integer()?).ok());
    Some(Counts { bytes: counts[0]?, characters: counts[1]?, lines: counts[2]?, column: counts[3]? })
}

/// The counts of the stream in the first argument.
fn counts(call: &mut Call) -> Result<Counts, Stop> {
    let chosen =
        if call.term(0) == Atom::USER.into() { call.output_stream(Some(0))? } else { call.stream(0)? };
    call.on_stream(chosen, |stream| Ok(stream.counts()))
}

builtins!(
    /// `byte_count(+Stream, ?Count)`, `character_count(+Stream, ?Count)`, `line_count(+Stream, ?Count)`,
    /// `line_position(+Stream, ?Count)`: How many bytes, characters or line ends have passed through Stream,
    /// or how many characters since the last line end.
    fn count(call: &mut Call) -> Outcome {
        let functor = call.functor();
        let values = fields(counts(call)?);
        FIELDS
            .iter()
            .position(|field| *field == functor.name_text())
            .map_or(Ok(false), |index| call.unify(1, values[index]))
    }

    /// `stream_position(+Stream, ?Position)`: Position is where Stream stands.
    fn stream_position(call: &mut Call) -> Outcome {
        let counts = counts(call)?;
        let position = of_counts(call, counts);
        call.unify(1, position)
    }

    /// `stream_position_data(?Field, +Position, ?Value)`: One of the counts in a position.
    fn stream_position_data(call: &mut Call) -> Outcome {
        let Some(counts) = counts_in(call.term(1)) else { return Ok(false) };
        let rows: Vec<_> = FIELDS
            .iter()
            .zip(fields(counts))
            .map(|(name, value)| [Term::atom(name), call.term(1), value])
            .collect();
        call.unify_each(0, &rows)
    }

    /// `set_stream_position(+Stream, +Position)`: Returns to a position of a stream that can be repositioned.
    fn set_stream_position(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        let position = call.bound(1)?;
        let counts = counts_in(position).ok_or_else(|| Problem::Domain("stream_position", position).at(1))?;
        call.on_stream(chosen, |stream| stream.restore(counts)).map(|()| true)
    }

    /// `seek(+Stream, +Offset, +Method, ?Location)`: Moves Offset bytes from `bof`, `current` or `eof`.
    fn seek(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        let offset = call.integer(1)?;
        let target = match call.name(2)? {
            "bof" => SeekFrom::Start(call.count(1)? as u64),
            "current" if offset == 0 => {
                let bytes = counts(call)?.bytes;
                return call.unify_count(3, bytes as usize);
            }
            "current" => SeekFrom::Current(offset),
            "eof" => SeekFrom::End(offset),
            _ => return Err(Problem::Domain("seek_method", call.term(2)).at(2)),
        };
        let location = call.on_stream(chosen, |stream| stream.seek(target))?;
        call.unify_count(3, location as usize)
    }
);
