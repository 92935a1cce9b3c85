//! JSON. A value goes straight between a stream and a term: the reader must stop at its last character, keep
//! integers of any size, and follow any nesting, which the usual crates do not.

mod read;
mod write;

use trilogue_engine::{Atom, Call, Outcome, Stop, Term, builtins};

use crate::options;

const LITERALS: [&str; 3] = ["null", "true", "false"];

/// How values look as terms and as text.
struct Format {
    /// The term for each of the [`LITERALS`].
    literals: [Term; 3],
    array_tag: Option<Atom>,
    object_tag: Atom,
    /// What stands for the end of the stream, unless that is an error.
    end_of_file: Option<Term>,
    is_compact: bool,
    is_ascii: bool,
}

impl Format {
    fn at(call: &mut Call, argument: usize) -> Result<Format, Stop> {
        let mut format = Format {
            literals: LITERALS.map(|name| call.structure("@", &[Term::atom(name)])),
            array_tag: None,
            object_tag: Atom::new("json"),
            end_of_file: None,
            is_compact: false,
            is_ascii: true,
        };
        for option in options::at(call, argument, "json_option")? {
            match option.name() {
                "null" => format.literals[0] = option.value,
                "true" => format.literals[1] = option.value,
                "false" => format.literals[2] = option.value,
                "array_tag" => format.array_tag = Some(option.parsed(Term::as_atom)?),
                "object_tag" => format.object_tag = option.parsed(Term::as_atom)?,
                "end_of_file" => {
                    format.end_of_file = Some(option.value).filter(|end| end.as_name() != Some("error"))
                }
                "compact" => format.is_compact = option.boolean()?,
                "ascii" => format.is_ascii = option.boolean()?,
                "width" => format.is_compact |= option.value.as_integer() == Some(0),
                "value_string_as" | "step" | "tab" | "serialize_unknown" => {}
                _ => return Err(option.invalid()),
            }
        }
        Ok(format)
    }
}

builtins!(
    /// `'$json_read'(+Stream, -Term, +Options, +Extent)`: Reads a value, which must be all there is if Extent is `whole`.
    fn json_read(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(Some(0))?;
        let format = Format::at(call, 2)?;
        let is_whole = call.name(3)? == "whole";
        let value = read::value(call, chosen, &format, is_whole)?;
        call.unify(1, value)
    }

    /// `'$json_write'(+Stream, +Term, +Options)`: Writes a value, or nothing at all if Term is not one.
    fn json_write(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(Some(0))?;
        let format = Format::at(call, 2)?;
        let text = write::text(call, call.term(1), &format).map_err(|problem| problem.at(1))?;
        call.put_text(chosen, &text)
    }

    /// `'$is_json'(@Term, +Options)`: Term stands for a value.
    fn is_json(call: &mut Call) -> Outcome {
        let format = Format { is_compact: true, ..Format::at(call, 1)? };
        Ok(write::text(call, call.term(0), &format).is_ok())
    }
);
