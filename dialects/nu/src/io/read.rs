//! Reading terms from streams, strings and lists of tokens.

use trilogue_engine::text::ReadTerm;
use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::Stream;

use super::{finish_term, tokens};
use crate::errors::{syntax_message, warn};
use crate::text::string;

/// What to do after a syntax error has been reported.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Recovery {
    ReadOn,
    Fail,
}

/// Unifies the argument at `first` with the term, and any that follow with its variables' names and the
/// variables.
fn unify_read(call: &mut Call, first: usize, read: Option<ReadTerm>) -> Outcome {
    let term = read.as_ref().map_or(Atom::END_OF_FILE.into(), |read| read.term);
    if call.arity() == first + 1 {
        return call.unify(first, term);
    }
    let named = read.iter().flat_map(ReadTerm::named_variables);
    let (names, variables): (Vec<Term>, Vec<Term>) =
        named.map(|variable| (call.code_list(variable.name.name()), variable.term)).unzip();
    Ok(call.unify(first, term)?
        && call.unify_list(first + 1, &names)?
        && call.unify_list(first + 2, &variables)?)
}

fn read(call: &mut Call, results: usize, recovery: Recovery) -> Outcome {
    let chosen = call.input_stream(call.leading_stream(results))?;
    let scope = call.scope();
    call.on_stream(chosen, Stream::begin_read)?;
    loop {
        let result = call.read_term(chosen.id, scope);
        let is_syntax_error =
            matches!(&result, Err(Stop::Error(error)) if matches!(error.problem, Problem::Syntax(..)));
        let has_read = is_syntax_error || matches!(result, Ok(Some(_)));
        if has_read && let Some(stream) = call.streams.get_mut(chosen.id) {
            finish_term(stream);
        }
        let error = match result {
            Ok(read) => return unify_read(call, call.arity() - results, read),
            Err(Stop::Error(error)) => match error.problem {
                Problem::Syntax(error, _) => error,
                problem => return Err(problem.into()),
            },
            Err(stop) => return Err(stop),
        };
        let file = call.streams.get(chosen.id).and_then(Stream::file_name);
        let place = file
            .map(|file| format!("{}:{}:{}: ", file.display(), error.position.line, error.position.column));
        warn(call, &(place.unwrap_or_default() + &syntax_message(&error)));
        if recovery == Recovery::Fail {
            return Ok(false);
        }
    }
}

fn parse(call: &mut Call, text: &str) -> Outcome {
    let scope = call.scope();
    match call.parse_term(text, scope) {
        Ok(None) => Ok(false),
        Ok(read) => unify_read(call, 1, read),
        Err(error) => Err(Problem::Syntax(Box::new(error), None).into()),
    }
}

builtins!(
    /// `read(?Term)`, `read(+Stream, ?Term)`: Reads a term, or `end_of_file`. One with a syntax error is
    /// reported and passed over.
    fn read_on(call: &mut Call) -> Outcome {
        read(call, 1, Recovery::ReadOn)
    }

    /// `read1(?Term)`, `read1(+Stream, ?Term)`: The same as `read`, but a syntax error makes it fail.
    fn read_one(call: &mut Call) -> Outcome {
        read(call, 1, Recovery::Fail)
    }

    /// `readTerm(?Term, ?Names, ?Variables)`, `readTerm(+Stream, ?Term, ?Names, ?Variables)`: The same as
    /// `read`, with the named variables, and their names as strings.
    fn read_term_on(call: &mut Call) -> Outcome {
        read(call, 3, Recovery::ReadOn)
    }

    /// `read1Term(?Term, ?Names, ?Variables)`, `read1Term(+Stream, ?Term, ?Names, ?Variables)`: The same as
    /// `readTerm`, but a syntax error makes it fail.
    fn read_one_term(call: &mut Call) -> Outcome {
        read(call, 3, Recovery::Fail)
    }

    /// `sread(+String, ?Term)`, `sreadTerm(+String, ?Term, ?Names, ?Variables)`: String, which needs no full
    /// stop, reads as Term.
    fn read_string(call: &mut Call) -> Outcome {
        parse(call, &string(call, 0)?)
    }

    /// `tread(+Tokens, ?Term)`, `treadTerm(+Tokens, ?Term, ?Names, ?Variables)`: The `Token.Type` pairs,
    /// which need no full stop, read as Term.
    fn read_tokens(call: &mut Call) -> Outcome {
        parse(call, &tokens::spelled(call, 0)?)
    }
);
