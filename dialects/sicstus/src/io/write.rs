//! Writing terms.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::builtins::format::numbers::float_format;
use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::{Atom, Call, Machine, Outcome, Scope, Stop, Term, builtins};
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::{DepthLimit, ListNotation, WriteOptions};

use super::cycles;
use super::format::capturing;
use crate::options::{self, Setting};
use crate::{flags, hooks, release_3};

/// Most terms are shorter than this when they are written.
const USUAL_LENGTH: usize = 128;

/// How a term is to be written.
pub struct Writing {
    options: WriteOptions,
    names: Vec<(Term, Atom)>,
    shows_cycles: bool,
    is_indented: bool,
}

impl Writing {
    fn with(options: WriteOptions) -> Writing {
        Writing { options, names: Vec::new(), shows_cycles: false, is_indented: false }
    }

    pub fn plain() -> Writing {
        Writing::with(WriteOptions::PLAIN)
    }

    pub fn quoted(machine: &mut Machine) -> Writing {
        Writing::with(WriteOptions { ascii_only: is_portable(machine), ..WriteOptions::QUOTED })
    }

    pub fn canonical() -> Writing {
        Writing::with(WriteOptions { ascii_only: true, ..WriteOptions::CANONICAL })
    }

    pub fn portrayed() -> Writing {
        Writing::with(WriteOptions { portrayed: true, ..WriteOptions::PLAIN })
    }

    fn set(&mut self, option: &Setting) -> Result<(), Stop> {
        let options = &mut self.options;
        let count = |value: Term| usize::try_from(value.as_integer()?).ok();
        match option.name() {
            "quoted" => options.quoted = option.boolean()?,
            "portrayed" => options.portrayed = option.boolean()?,
            "numbervars" => options.numbervars = option.boolean()? || options.textual_vars,
            "legacy_numbervars" => {
                options.textual_vars = option.boolean()?;
                options.numbervars |= options.textual_vars;
            }
            "ignore_ops" => {
                options.ignore_ops = option.boolean()?;
                options.lists =
                    if options.ignore_ops { ListNotation::Functional } else { ListNotation::Brackets };
            }
            "cycles" => self.shows_cycles = option.boolean()?,
            "indented" => self.is_indented = option.boolean()?,
            "max_depth" => {
                options.max_depth = Some(option.parsed(count)?)
                    .filter(|depth| *depth > 0)
                    .map(|depth| DepthLimit { cuts_leaves: true, ..DepthLimit::new(depth) })
            }
            "quoted_charset" => {
                options.ascii_only = option.one_of(&[("portable", true), ("prolog", false)])?
            }
            "float_format" => {
                options.floats = Some(option.parsed(|directive| float_notation(directive.as_name()?))?)
            }
            "priority" => {
                let priority = option.parsed(count)?;
                options.priority = priority.min(1200) as u16;
                options.is_operand = priority < 999;
            }
            "variable_names" => self.names = variable_names(option)?,
            _ => return Err(option.invalid()),
        }
        Ok(())
    }

    /// Adds the term's text to `text`, with whatever `portray/1` writes for parts of it.
    pub fn append(
        &self,
        machine: &mut Machine,
        term: Term,
        scope: Scope,
        text: &mut String,
    ) -> Result<(), Stop> {
        let term = if self.shows_cycles { cycles::factorized(machine, term) } else { term };
        let modules = if self.options.portrayed { hooks::portraying_modules(machine) } else { Vec::new() };
        let mut options = self.options.clone();
        options.textual_vars |= options.numbervars && release_3::is_active(machine, scope);
        if modules.is_empty() {
            return machine.write_text(term, &options, &self.names, scope, text);
        }
        let mut finished = String::new();
        let result =
            machine.write_portrayed((term, &options, &self.names), scope, text, |machine, part, pending| {
                let mut portrait = String::new();
                let is_portrayed = capturing(machine, &mut portrait, |machine| {
                    machine.undoing(|machine| {
                        let goal = machine.structure("portray", &[part]);
                        for &module in &modules {
                            if hooks::call_hook(machine, scope.in_module(module), goal)? {
                                return Ok(true);
                            }
                        }
                        Ok(false)
                    })
                });
                if !portrait.is_empty() {
                    finished.extend([std::mem::take(pending), portrait]);
                }
                is_portrayed
            });
        text.insert_str(0, &finished);
        result
    }

    /// Writes the argument at `index` to the stream before it, or to the current output if it is the first.
    fn send(&self, call: &mut Call, index: usize) -> Outcome {
        let chosen = call.output_stream(index.checked_sub(1))?;
        self.send_to(call, chosen, index)
    }

    fn send_to(&self, call: &mut Call, chosen: Chosen, index: usize) -> Outcome {
        let term = call.term(index);
        let scope = call.scope();
        if let Some(name) = term.as_name().filter(|_| !self.options.quoted && !self.options.portrayed)
            && !self.options.is_operand
            && self.options.max_depth.is_none()
        {
            return call.put_text(chosen, name);
        }
        let mut text = String::with_capacity(USUAL_LENGTH);
        let result = self.append(call, term, scope, &mut text);
        call.put_text(chosen, &text)?;
        result.map(|()| true)
    }
}

fn is_portable(machine: &mut Machine) -> bool {
    flags::QUOTED_CHARSET.word(machine) == "portable"
}

/// The notation of a directive such as `~2f`, and whether its exponent has a capital.
fn float_notation(directive: &str) -> Option<(FloatFormat, bool)> {
    let letter = directive.chars().next_back()?;
    let count = directive.strip_prefix('~')?.strip_suffix(letter)?;
    let count = if count.is_empty() { None } else { Some(count.parse::<i16>().ok()?.into()) };
    let notation = match float_format(letter, count)? {
        FloatFormat::General(digits) => FloatFormat::Marked(digits),
        other => other,
    };
    Some((notation, letter.is_uppercase()))
}

fn variable_names(option: &Setting) -> Result<Vec<(Term, Atom)>, Stop> {
    if option.value.skip_list().1.is_variable() {
        return Err(option.unbound());
    }
    let mut names = Vec::new();
    for pair in option.parsed(Term::as_list)? {
        let [name, variable] = pair.unpack(Atom::EQUAL).unwrap_or([pair, pair]);
        match name.as_atom() {
            _ if name.is_variable() => return Err(option.unbound()),
            Some(name) if pair.is_compound() => {
                if variable.is_variable() {
                    names.push((variable, name));
                }
            }
            _ => return Err(option.invalid()),
        }
    }
    Ok(names)
}

/// `A` to `Z`, then `A1` and so on.
fn letters(number: usize) -> Atom {
    let letter = char::from(b'A' + (number % 26) as u8);
    Atom::transient(&if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) })
}

/// How often each variable is written when the term is. In a cyclic term that is not known.
fn occurrences(term: Term) -> FxHashMap<Term, usize> {
    let mut counts = FxHashMap::default();
    let mut pending: Vec<Term> = if term.is_cyclic() { Vec::new() } else { vec![term] };
    while let Some(term) = pending.pop() {
        if term.is_variable() {
            *counts.entry(term).or_default() += 1;
        }
        pending.extend(term.arguments());
    }
    counts
}

builtins!(
    /// `write(@Term)`, `write(+Stream, @Term)`: Writes Term, without quotes.
    fn write(call: &mut Call) -> Outcome {
        Writing::plain().send(call, call.arity() - 1)
    }

    /// `writeq(@Term)`, `writeq(+Stream, @Term)`: Writes Term, with quotes where they are needed.
    fn writeq(call: &mut Call) -> Outcome {
        Writing::quoted(call).send(call, call.arity() - 1)
    }

    /// `write_canonical(@Term)`, `write_canonical(+Stream, @Term)`: Writes Term so that it reads back whatever
    /// the operators are.
    fn write_canonical(call: &mut Call) -> Outcome {
        Writing::canonical().send(call, call.arity() - 1)
    }

    /// `print(@Term)`, `print(+Stream, @Term)`: Writes Term, and lets `user:portray/1` write any part of it.
    fn print(call: &mut Call) -> Outcome {
        Writing::portrayed().send(call, call.arity() - 1)
    }

    /// `display(@Term)`: Writes Term on `user_output`, without operators or quotes.
    fn display(call: &mut Call) -> Outcome {
        let chosen = Chosen { id: super::user_output(call), argument: None };
        Writing::with(WriteOptions { quoted: false, ..WriteOptions::CANONICAL }).send_to(call, chosen, 0)
    }

    /// `write_term(@Term, +Options:list)`, `write_term(+Stream, @Term, +Options:list)`: Writes Term as the options say.
    fn write_term(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(2))?;
        let last = call.arity() - 1;
        let mut writing = Writing::with(WriteOptions { ascii_only: is_portable(call), ..WriteOptions::BARE });
        let settings = options::at(call, last, "write_option")?;
        settings.iter().try_for_each(|option| writing.set(option))?;
        if !writing.is_indented {
            return writing.send(call, last - 1);
        }
        let others =
            call.list(last)?.into_iter().zip(settings).filter(|(_, option)| option.name() != "indented");
        let others = call.list_of(&others.map(|(term, _)| term).collect::<Vec<_>>());
        let arguments = [super::stream_term(call, chosen.id), call.term(last - 1), others];
        let scope = call.scope();
        hooks::call_prelude(call, scope, "write_indented", &arguments)
    }

    /// `'$clause_names'(@Clause, -Names)`: `Name = Variable` for each variable: `_` if it occurs once, and
    /// otherwise the next letter that no `'$VAR'` term of the clause stands for.
    fn clause_names(call: &mut Call) -> Outcome {
        let numbered = call.term(0).subterms().filter_map(|term| term.unpack(Atom::VAR));
        let taken: FxHashSet<i64> = numbered.filter_map(|[number]| number.as_integer()).collect();
        let mut fresh = (0..).filter(|number| !taken.contains(&(*number as i64))).map(letters);
        let counts = occurrences(call.term(0));
        let mut names = Vec::new();
        for variable in call.term(0).variables() {
            let name = if counts.get(&variable) == Some(&1) { None } else { fresh.next() };
            names.push(call.compound(Atom::EQUAL, &[name.unwrap_or(Atom::new("_")).into(), variable]));
        }
        call.unify_list(1, &names)
    }

    /// `'$variable_letters'(+Number, -Name)`: Name is what `'$VAR'(Number)` is written as.
    fn variable_letters(call: &mut Call) -> Outcome {
        call.unify(1, letters(call.count(0)?))
    }

    /// `'$end_clause'(+Stream, @Clause)`: Writes the full stop after Clause, apart from a symbol at its end.
    fn end_clause(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(Some(0))?;
        let scope = call.scope();
        let text = call.text_of_term(call.term(1), &WriteOptions::QUOTED)?;
        let would_join = text.ends_with(|last| call.dialect(scope).reader.syntax.is_symbol(last));
        call.put_text(chosen, if would_join { " .\n" } else { ".\n" })
    }
);
