//! Streams on text in memory, for library(codesio).

use trilogue_engine::builtins::atoms::Spelling;
use trilogue_engine::{Call, Outcome, Term, builtins};
use trilogue_stream::Stream;

fn unify_new_stream(call: &mut Call, stream: Stream) -> Outcome {
    let id = call.streams.insert(stream);
    let term = super::stream_term(call, id);
    call.unify(call.arity() - 1, term)
}

builtins!(
    /// `'$open_codes'(+Codes, -Stream)`: Stream reads the characters that have these codes.
    fn open_codes(call: &mut Call) -> Outcome {
        let text = call.spelled(0, Spelling::Codes)?;
        unify_new_stream(call, Stream::from_text(text))
    }

    /// `'$open_buffer'(-Stream)`: Stream collects the text that is written to it.
    fn open_buffer(call: &mut Call) -> Outcome {
        unify_new_stream(call, Stream::to_memory())
    }

    /// `'$buffer_codes'(+Stream, ?Codes, ?Tail)`: Takes the codes that Stream has collected, in front of Tail.
    fn buffer_codes(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(Some(0))?;
        let tail = call.term(2);
        let text = call.on_stream(chosen, |stream| Ok(stream.take_text()))?;
        call.reserve(2 * text.len())?;
        let codes = call.list_onto(text.chars().map(Term::code), tail);
        call.unify(1, codes)
    }
);
