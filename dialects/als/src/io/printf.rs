//! Formatted output: C's conversions, with `%t` for a term and `%p` for a goal that prints.

use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::{Atom, Call, Number, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::Stream;
use trilogue_syntax::WriteOptions;
use trilogue_syntax::conversion::Conversion;

use super::write::Layout;
use super::{Table, layout, stream_term};
use crate::text::text_of;

/// The letters of the conversions that take an argument.
const LETTERS: &str = "tpscdiuoxXeEfgG";

/// A number for an integer conversion. As in a 32-bit C, a negative one is unsigned unless it is for `%d`.
fn integer(call: &mut Call, conversion: &Conversion, number: &Number) -> Result<String, Stop> {
    let whole = number.to_big().unwrap_or_else(|| (number.to_float() as i64).into());
    match i32::try_from(&whole) {
        Ok(small) if !matches!(conversion.letter, 'd' | 'i') => {
            call.converted_integer(conversion, &(small as u32).into())
        }
        _ => call.converted_integer(conversion, &whole),
    }
}

/// The text of one conversion. An argument that does not suit it is written as a term.
fn converted(
    call: &mut Call,
    conversion: &Conversion,
    argument: Term,
    options: &WriteOptions,
) -> Result<String, Stop> {
    let text = match (conversion.letter, argument.as_number()) {
        ('d' | 'i' | 'u' | 'o' | 'x' | 'X', Some(number)) => return integer(call, conversion, &number),
        ('e' | 'E' | 'f' | 'g' | 'G', Some(number)) => return Ok(conversion.float(number.to_float())),
        ('c', Some(_)) => argument.as_integer().map(|code| char::from(code as u8).to_string()),
        ('s' | 'c', _) => text_of(argument),
        _ => None,
    };
    Ok(conversion.text(&text.map_or_else(|| call.text_of_term(argument, options), Ok)?))
}

/// Runs the argument of `%p`: `Stream^Goal`, `[Stream, Options]^Goal` or a goal alone.
fn run_printer(call: &mut Call, chosen: Chosen, printer: Term, options: Term) -> Outcome {
    let scope = call.scope();
    let Some([parameters, goal]) = printer.unpack(Atom::CARET) else { return call.solve(printer, scope) };
    let stream = stream_term(call, chosen.id);
    let given = if parameters.as_cons().is_none() { stream } else { call.list_of(&[stream, options]) };
    Ok(call.unify_terms(parameters, given) && call.solve(goal, scope)?)
}

/// Prints the format at this index, with the arguments that follow it if any do.
fn print(call: &mut Call, chosen: Chosen, index: usize, option_list: Term) -> Outcome {
    let format = call.typed(index, "format", text_of)?;
    let scope = call.scope();
    let mut arguments = if call.arity() > index + 1 { call.list(index + 1)? } else { Vec::new() }.into_iter();
    let options = layout(call, chosen.id, scope).with_options(Layout::plain, option_list)?;
    let mut rest = format.as_str();
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('%') {
        text.push_str(before);
        let conversion =
            Conversion::parse(after).filter(|(conversion, _)| LETTERS.contains(conversion.letter));
        let Some(((conversion, after), argument)) =
            conversion.and_then(|found| Some((found, arguments.next()?)))
        else {
            text.push('%');
            rest = after.strip_prefix('%').unwrap_or(after);
            continue;
        };
        if conversion.letter == 'p' {
            call.put_text(chosen, &std::mem::take(&mut text))?;
            if !run_printer(call, chosen, argument, option_list)? {
                return Ok(false);
            }
        } else {
            call.afford(conversion.width + conversion.precision.unwrap_or(0))?;
            text.push_str(&converted(call, &conversion, argument, &options)?);
        }
        rest = after;
    }
    call.put_text(chosen, &(text + rest))
}

fn printed_text(call: &mut Call) -> Result<Option<String>, Stop> {
    let id = call.streams.insert(Stream::to_memory());
    let printed = print(call, Chosen { id, argument: None }, 1, Term::NIL);
    call.state::<Table>().details.remove(&id);
    let text = call.streams.remove(id).map(|mut stream| stream.take_text());
    printed.map(|succeeded| text.filter(|_| succeeded))
}

builtins!(
    /// `printf(+Format)`, `printf(+Format, +Arguments)`, `printf(+Stream, +Format, +Arguments)`,
    /// `printf(+Stream, +Format, +Arguments, +Options)`: Prints an atom or a list of codes, with an argument for
    /// each conversion. Options are those of `write_term`, for `%t`.
    fn printf(call: &mut Call) -> Outcome {
        let stream = call.leading_stream(2);
        let chosen = call.output_stream(stream)?;
        let options = if call.arity() == 4 { call.term(3) } else { Term::NIL };
        print(call, chosen, usize::from(stream.is_some()), options)
    }

    /// `printf_opt(+Format, +Arguments, +Options)`: The same as `printf/4`, to the current output.
    fn printf_with_options(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(None)?;
        print(call, chosen, 0, call.term(2))
    }

    /// `sprintf(?Target, +Format, +Arguments)`: What `printf/2` would print is the atom in `atom(A)`, or the codes
    /// in `string(S)`, `list(S)` or Target itself.
    fn sprintf(call: &mut Call) -> Outcome {
        let target = call.term(0);
        let Some(text) = printed_text(call)? else { return Ok(false) };
        let value = match target.parts() {
            Some(("atom", 1)) => Atom::transient(&text).into(),
            Some(("string" | "list", 1)) => call.code_list(&text),
            Some((".", 2) | ("[]", 0)) | None => return call.unify_codes(0, &text),
            _ => return Err(Problem::Domain("source_sink", target).at(0)),
        };
        Ok(call.unify_terms(target.argument(0), value))
    }
);
