//! Writing terms.

use trilogue_engine::{Atom, Call, Machine, ModuleId, Outcome, Scope, Stop, Term, builtins};
use trilogue_stream::StreamId;
use trilogue_syntax::{DepthLimit, ListNotation, WriteOptions};

use super::complain;
use crate::database::hook;
use crate::flags;

const fn prefix(quoted: bool) -> WriteOptions {
    let mut options = WriteOptions::BARE;
    options.quoted = quoted;
    options.ignore_ops = true;
    options.lists = ListNotation::Functional;
    options
}

pub const DISPLAY: WriteOptions = prefix(false);
pub const CANONICAL: WriteOptions = prefix(true);

/// The options of `write/1`.
pub fn plain(machine: &mut Machine) -> WriteOptions {
    let names_variables = flags::VARS.is_on(machine);
    WriteOptions {
        strings: true,
        numbervars: names_variables,
        textual_vars: names_variables,
        ..WriteOptions::BARE
    }
}

/// The options of `writeq/1`.
pub fn quoted(machine: &mut Machine) -> WriteOptions {
    WriteOptions { quoted: true, ..plain(machine) }
}

/// The options that an argument gives as a list of flags. Those that mean nothing are ignored.
fn flagged(call: &mut Call, index: usize) -> Result<WriteOptions, Stop> {
    let mut options = plain(call);
    call.ground(index)?;
    for flag in call.list(index)? {
        let equation = flag.unpack(Atom::EQUAL);
        let setting = equation.as_ref().map(|[name, value]| (name.as_name(), value.as_integer()));
        match (flag.as_name(), setting) {
            (Some("list"), _) => options.lists = ListNotation::Brackets,
            (Some("cons"), _) => options.lists = ListNotation::Dots,
            (Some(name @ ("string" | "nostring")), _) => options.strings = name == "string",
            (Some(name @ ("quote" | "noquote")), _) => options.quoted = name == "quote",
            (Some(name @ ("quoteall" | "noquoteall")), _) => options.quote_all = name == "quoteall",
            (Some(name @ ("prefix" | "ops")), _) => options.ignore_ops = name == "prefix",
            (_, Some((Some("base"), Some(radix @ 2..=36)))) => options.radix = radix as u32,
            (_, Some((Some("prec"), Some(priority)))) => options.priority = priority.clamp(0, 1200) as u16,
            _ => {}
        }
    }
    if options.ignore_ops && options.lists == ListNotation::Dots {
        options.lists = ListNotation::Functional;
    }
    Ok(options)
}

/// Writes the last argument and then `ending`, for a builtin that has so many arguments besides its stream.
fn write(call: &mut Call, others: usize, options: &WriteOptions, ending: &str) -> Outcome {
    match call.output_stream(call.leading_stream(others)) {
        Ok(chosen) => {
            let text = call.text_of_term(call.term(call.arity() - 1), options)? + ending;
            call.put_text(chosen, &text)
        }
        Err(stop) => complain(call, stop),
    }
}

/// What `print/1` makes of a term: the text that remains to be sent to the stream. Whatever `portray/1` wrote
/// for the subterms, and all before it, has been sent already.
pub fn printed(
    machine: &mut Machine,
    scope: Scope,
    stream: StreamId,
    (term, options, names): (Term, WriteOptions, &[(Term, Atom)]),
) -> Result<String, Stop> {
    let mut text = String::new();
    if hook(machine, scope, "portray", 1).is_none() {
        machine.write_text(term, &options, names, scope, &mut text)?;
        return Ok(text);
    }
    let options = WriteOptions { portrayed: true, ..options };
    let previous = machine.streams.output();
    machine.streams.set_output(stream);
    let result =
        machine.write_portrayed((term, &options, names), scope, &mut text, |machine, part, pending| {
            if part.is_variable() {
                return Ok(false);
            }
            machine.print(stream, &std::mem::take(pending));
            machine.undoing(|machine| {
                let goal = machine.structure("portray", &[part]);
                machine.solve(goal, scope.in_module(ModuleId::USER))
            })
        });
    machine.streams.set_output(previous);
    result.map(|()| text)
}

/// No limit if `depth` is 0.
fn depth_limit(depth: usize) -> Option<DepthLimit> {
    let mark = "**depth*bound**";
    let limit = DepthLimit { elements_deepen: false, term_mark: mark.into(), ..DepthLimit::new(depth) };
    (depth > 0).then(|| DepthLimit { rest_mark: format!("|{mark}").into(), ..limit })
}

builtins!(
    /// `write(@Term)`, `write(+Stream, @Term)`: Writes Term with its operators. A list of printable codes is
    /// written as a string.
    fn write_plain(call: &mut Call) -> Outcome {
        let options = plain(call);
        write(call, 1, &options, "")
    }

    /// `writeln(@Term)`, `writeln(+Stream, @Term)`: The same as `write`, and then ends the line.
    fn write_line(call: &mut Call) -> Outcome {
        let options = plain(call);
        write(call, 1, &options, "\n")
    }

    /// `writeq(@Term)`, `writeq(+Stream, @Term)`: The same as `write`, with quotes where atoms need them.
    fn write_quoted(call: &mut Call) -> Outcome {
        let options = quoted(call);
        write(call, 1, &options, "")
    }

    /// `display(@Term)`, `display(+Stream, @Term)`: Writes Term in prefix notation.
    fn display(call: &mut Call) -> Outcome {
        write(call, 1, &DISPLAY, "")
    }

    /// `writeCanonical(@Term)`, `writeCanonical(+Stream, @Term)`: Writes Term in prefix notation, so that it
    /// reads back.
    fn write_canonical(call: &mut Call) -> Outcome {
        write(call, 1, &CANONICAL, "")
    }

    /// `writev(+Flags, @Term)`, `writev(+Stream, +Flags, @Term)`: Writes Term as Flags say: `list` or `cons`,
    /// `string` or `nostring`, `noquote` or `quote`, `quoteall`, `ops` or `prefix`, `base = Radix` and
    /// `prec = Precedence`.
    fn write_flagged(call: &mut Call) -> Outcome {
        let options = flagged(call, call.arity() - 2)?;
        write(call, 2, &options, "")
    }

    /// `termToString(@Term, ?String)`, `termToString(+Flags, @Term, ?String)`: String is what `write/1`, or
    /// `writev/2`, would write.
    fn term_to_string(call: &mut Call) -> Outcome {
        let first = call.arity() - 2;
        let options = if first == 0 { plain(call) } else { flagged(call, 0)? };
        let text = call.text_of_term(call.term(first), &options)?;
        call.unify_codes(first + 1, &text)
    }

    /// `print(@Term)`, `print(+Stream, @Term)`, `print(+Stream, @Term, +Depth)`,
    /// `print(+Stream, @Term, +Depth, +Precedence)`: The same as `write`, but offers each subterm to
    /// `portray/1`, and goes no deeper than Depth.
    fn print(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(1))?;
        let scope = call.scope();
        let mut options = plain(call);
        if call.arity() > 2 {
            options.max_depth = depth_limit(call.integer(2)?.max(0) as usize);
        }
        if call.arity() > 3 {
            options.priority = call.operator_priority(3)?;
        }
        let term = call.term(usize::from(call.arity() > 1));
        let text = printed(call, scope, chosen.id, (term, options, &[]))?;
        call.put_text(chosen, &text)
    }

    /// `'$write_source'(+Stream, +Precedence, @Term)`: Writes part of a clause whose variables have been
    /// named.
    fn write_source(call: &mut Call) -> Outcome {
        let priority = call.operator_priority(1)?;
        let options = WriteOptions { priority, numbervars: true, textual_vars: true, ..quoted(call) };
        write(call, 2, &options, "")
    }
);
