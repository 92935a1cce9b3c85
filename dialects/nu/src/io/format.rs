//! Formatted output: `format` with its `~` directives, and `printf` with those of C.

use trilogue_engine::builtins::format::{Fault, Formatter, Style};
use trilogue_engine::{Call, Machine, Outcome, Problem, Scope, Stop, Term, builtins};
use trilogue_stream::Stream;
use trilogue_syntax::conversion::Conversion;

use super::{complain, write};
use crate::text::{text, text_of};

const STYLE: Style = Style {
    keeps_decimal: false,
    pads_strings_in_front: true,
    count_quotes: "'`",
    has_precise_floats: false,
    evaluates_integers: true,
    term_directives: "kpqw",
};

fn write_argument(
    machine: &mut Machine,
    scope: Scope,
    letter: char,
    term: Term,
    text: &mut String,
) -> Result<(), Stop> {
    let options = match letter {
        'k' => write::CANONICAL,
        'q' => write::quoted(machine),
        _ => write::plain(machine),
    };
    if letter != 'p' {
        machine.write_text(term, &options, &[], scope, text)?;
        return Ok(());
    }
    let memory = machine.streams.insert(Stream::to_memory());
    let rest = write::printed(machine, scope, memory, (term, options, &[]));
    text.extend(machine.streams.remove(memory).map(|mut stream| stream.take_text()));
    text.push_str(&rest?);
    Ok(())
}

/// The arguments of a format. Anything but a list is the only one.
fn arguments(call: &Call, index: usize) -> Vec<Term> {
    call.term(index).as_list().unwrap_or_else(|| vec![call.term(index)])
}

fn mismatch(reason: &str) -> Stop {
    Problem::System(reason.to_owned()).into()
}

/// The text of the format at this index, as far as it can be made, and what stopped it.
fn formatted(call: &mut Call, index: usize, column: usize) -> Result<(String, Result<(), Stop>), Stop> {
    let control = text(call, index)?;
    let arguments = arguments(call, index + 1);
    let scope = call.scope();
    let (text, result) =
        Formatter::new(call, scope, &STYLE, write_argument, column).run(&control, &arguments);
    let result = result.map_err(|fault| match fault {
        Fault::TooFewArguments => mismatch("too few arguments for the format"),
        Fault::TooManyArguments => mismatch("too many arguments for the format"),
        Fault::UnknownDirective(letter) => mismatch(&format!("unknown directive ~{}", letter.unwrap_or(' '))),
        Fault::Stop(stop) => stop,
    });
    Ok((text, result))
}

fn converted(call: &mut Call, conversion: &Conversion, argument: Term) -> Result<String, Stop> {
    call.afford(conversion.width + conversion.precision.unwrap_or(0))?;
    let number = argument.as_number();
    let whole = number.as_ref().and_then(|number| number.to_big());
    Ok(match (conversion.letter, number, whole) {
        ('d' | 'i', _, Some(whole)) => call.converted_integer(conversion, &whole)?,
        // As in a 32-bit C, these take a negative number as unsigned.
        ('u' | 'o' | 'x' | 'X', _, Some(whole)) => call.converted_integer(
            conversion,
            &i32::try_from(&whole).map_or(whole.clone(), |small| (small as u32).into()),
        )?,
        ('e' | 'E' | 'f' | 'g' | 'G', Some(number), _) => conversion.float(number.to_float()),
        ('c', ..) if let Some(character) = argument.as_code() => conversion.text(&character.to_string()),
        ('s', ..) if let Some(text) = text_of(argument) => conversion.text(&text),
        _ => {
            let options = write::plain(call);
            conversion.text(&call.text_of_term(argument, &options)?)
        }
    })
}

builtins!(
    /// `format(+Format, +Arguments)`, `format(+Stream, +Format, +Arguments)`: Writes a string or an atom,
    /// with the arguments in place of its `~` directives.
    fn format(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(2))?;
        let column = call.on_stream(chosen, |stream| Ok(stream.column()))?;
        let (text, result) = formatted(call, call.arity() - 2, column as usize)?;
        call.put_text(chosen, &text)?;
        result.map_or_else(|stop| complain(call, stop), |()| Ok(true))
    }

    /// `sformat(+Format, +Arguments, ?String)`: String is what `format/2` would write at the start of a line.
    fn format_to_string(call: &mut Call) -> Outcome {
        let (text, result) = formatted(call, 0, 0)?;
        result.map_or_else(|stop| complain(call, stop), |()| Ok(true))?;
        call.unify_codes(2, &text)
    }

    /// `printf(+Format, +Arguments)`, `printf(+Stream, +Format, +Arguments)`: Writes a string or an atom,
    /// with the arguments in place of its `%` conversions, as C does.
    fn printf(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(2))?;
        let control = text(call, call.arity() - 2)?;
        let mut arguments = arguments(call, call.arity() - 1).into_iter();
        let mut rest = &*control;
        let mut text = String::new();
        while let Some((before, after)) = rest.split_once('%') {
            text.push_str(before);
            rest = match Conversion::parse(after).filter(|(conversion, _)| conversion.letter != '%') {
                Some((conversion, after)) => {
                    let argument =
                        arguments.next().ok_or_else(|| mismatch("too few arguments for the format"))?;
                    text.push_str(&converted(call, &conversion, argument)?);
                    after
                }
                None => {
                    text.push('%');
                    after.strip_prefix('%').unwrap_or(after)
                }
            };
        }
        call.put_text(chosen, &(text + rest))
    }
);
