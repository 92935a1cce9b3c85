//! Prolog flags.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Record, Scope, Stop, Term, builtins};
use trilogue_stream::Direction;

use crate::{io, release_3};

/// What a flag can be set to.
#[derive(Clone, Copy)]
enum Values {
    /// One of these atoms, the first at the start.
    Words(&'static [&'static str]),
    /// Whatever passes the test, and at the start what the function makes.
    Terms(fn(Term) -> bool, fn(&mut Machine) -> Term),
    /// A stream. The flag is the alias of the same name.
    Stream(Direction),
    Fixed(fn(&mut Machine, Scope) -> Term),
    /// The standard names the flag, and there is no such limit.
    Absent,
}

use Values::{Absent, Fixed, Stream, Terms, Words};

const ON: Values = Words(&["on", "off"]);
const OFF: Values = Words(&["off", "on"]);

const FLAGS: &[(&str, Values)] = &[
    ("bounded", Fixed(|_, _| Atom::FALSE.into())),
    ("max_integer", Absent),
    ("min_integer", Absent),
    ("max_tagged_integer", Fixed(|_, _| Term::small(Term::MAX_SMALL))),
    ("min_tagged_integer", Fixed(|_, _| Term::small(Term::MIN_SMALL))),
    ("integer_rounding_function", Fixed(|_, _| Term::atom("toward_zero"))),
    ("max_arity", Fixed(|machine, scope| Term::count(machine.profile_of(scope).semantics.max_arity))),
    ("char_conversion", ON),
    ("debug", OFF),
    ("debugging", Words(&["off", "trace", "debug", "zip"])),
    ("profiling", OFF),
    ("unknown", Words(&["error", "fail", "warning", "trace"])),
    ("double_quotes", Words(&["codes", "chars", "atom"])),
    ("quoted_charset", Words(&["prolog", "portable"])),
    ("legacy_char_classification", OFF),
    ("syntax_errors", Words(&["error", "dec10", "fail", "quiet"])),
    ("fileerrors", ON),
    ("compiling", Words(&["compactcode", "debugcode"])),
    ("source_info", Words(&["off", "on", "emacs"])),
    ("informational", ON),
    ("discontiguous_warnings", ON),
    ("single_var_warnings", ON),
    ("redefine_warnings", Words(&["on", "off", "reject", "proceed", "suppress"])),
    ("gc", ON),
    ("gc_trace", Words(&["off", "terse", "verbose"])),
    ("gc_margin", Terms(Term::is_integer, |_| Term::small(1000))),
    ("agc_margin", Terms(Term::is_integer, |_| Term::small(10_000))),
    ("typein_module", Terms(Term::is_atom, |_| Atom::USER.into())),
    ("title", Terms(Term::is_atom, |_| Term::atom(BANNER))),
    ("argv", Terms(is_atom_list, arguments)),
    ("toplevel_print_options", Terms(is_list, print_options)),
    ("debugger_print_options", Terms(is_list, print_options)),
    ("user_input", Stream(Direction::Input)),
    ("user_output", Stream(Direction::Output)),
    ("user_error", Stream(Direction::Output)),
    ("dialect", Fixed(|_, _| Term::atom("sicstus"))),
    ("system_type", Fixed(|_, _| Term::atom("development"))),
    ("version", Fixed(|machine, scope| Term::atom(banner(machine, scope)))),
    ("version_data", Fixed(version_data)),
    ("host_type", Fixed(|_, _| Term::atom(&format!("{}-{}", std::env::consts::ARCH, system_name())))),
    ("platform_data", Fixed(|machine, _| platform(machine, "platform"))),
    ("os_data", Fixed(|machine, _| platform(machine, "os"))),
];

/// The flags that release 4 dropped, or that had more values before it.
const OLD_FLAGS: &[(&str, Values)] = &[
    ("language", Words(&["sicstus", "iso"])),
    ("character_escapes", ON),
    ("compiling", Words(&["compactcode", "fastcode", "profiledcode", "debugcode"])),
];

/// Programs look for the release number at the start of this.
const BANNER: &str = concat!("SICStus 4.8.0 dialect of Trilogue ", env!("CARGO_PKG_VERSION"));

pub fn banner(machine: &Machine, scope: Scope) -> &'static str {
    if release_3::is_active(machine, scope) { release_3::BANNER } else { BANNER }
}

fn version_data(machine: &mut Machine, scope: Scope) -> Term {
    let release = if release_3::is_active(machine, scope) { [3, 12, 11] } else { [4, 8, 0] };
    let [major, minor, revision] = release.map(Term::small);
    machine.structure("sicstus", &[major, minor, revision, Term::small(0), Term::NIL])
}

fn system_name() -> &'static str {
    if cfg!(target_os = "macos") { "darwin" } else { std::env::consts::OS }
}

fn platform(machine: &mut Machine, name: &str) -> Term {
    machine.structure(name, &[Term::atom(std::env::consts::FAMILY), Term::atom(system_name()), Term::NIL])
}

fn is_list(term: Term) -> bool {
    term.skip_list().1.is_nil()
}

fn is_atom_list(term: Term) -> bool {
    is_list(term) && term.elements().all(Term::is_atom)
}

fn arguments(machine: &mut Machine) -> Term {
    let arguments: Vec<Term> =
        machine.options.arguments.iter().map(|argument| Term::atom(argument)).collect();
    machine.list_of(&arguments)
}

fn print_options(machine: &mut Machine) -> Term {
    let options = [
        ("quoted", Term::TRUE),
        ("numbervars", Term::TRUE),
        ("portrayed", Term::TRUE),
        ("max_depth", Term::small(10)),
    ];
    let options = options.map(|(name, value)| machine.structure(name, &[value]));
    machine.list_of(&options)
}

/// The flags that have been set.
#[derive(Default)]
struct Settings {
    words: FxHashMap<&'static str, &'static str>,
    terms: FxHashMap<&'static str, Record>,
}

fn find(name: &str) -> Option<(&'static str, Values)> {
    FLAGS.iter().chain(OLD_FLAGS).copied().find(|(known, _)| *known == name)
}

/// The value of a flag that takes one of a few atoms.
pub fn word(machine: &mut Machine, name: &str) -> &'static str {
    machine.state::<Settings>().words.get(name).copied().unwrap_or_else(|| match find(name) {
        Some((_, Words(words))) => words[0],
        _ => "",
    })
}

pub fn is_on(machine: &mut Machine, name: &str) -> bool {
    word(machine, name) == "on"
}

/// Sets a flag that takes one of a few atoms, and whatever follows from it.
pub fn set_word(machine: &mut Machine, scope: Scope, name: &'static str, word: &'static str) {
    machine.state::<Settings>().words.insert(name, word);
    let reader = &mut machine.dialect_mut(scope).reader;
    if let Some(flag) = reader.rules.flags.iter().find(|flag| flag.name == name) {
        (flag.apply)(reader, word);
    }
    match (name, word) {
        ("debug", _) => {
            _ = machine
                .state::<Settings>()
                .words
                .insert("debugging", if word == "on" { "trace" } else { "off" })
        }
        ("debugging", _) => {
            _ = machine.state::<Settings>().words.insert("debug", if word == "off" { "off" } else { "on" })
        }
        _ => {}
    }
}

fn value(call: &mut Call, (name, values): (&str, Values)) -> Option<Term> {
    let (scope, machine) = (call.scope(), &mut **call);
    match values {
        Words(_) => Some(Term::atom(word(machine, name))),
        Terms(_, initial) => Some(match machine.state::<Settings>().terms.get(name).cloned() {
            Some(record) => machine.recall(&record),
            None => initial(machine),
        }),
        Stream(_) => machine.streams.by_alias(name).map(|id| io::stream_term(machine, id)),
        Fixed(value) => Some(value(machine, scope)),
        Absent => None,
    }
}

/// The flag that the first argument names.
fn named_flag(call: &Call) -> Result<(&'static str, Values), Stop> {
    let name = call.name(0)?;
    let older = if release_3::is_active(call, call.scope()) { OLD_FLAGS } else { &[] };
    let flag = older.iter().chain(FLAGS).copied().find(|(known, _)| *known == name);
    flag.ok_or_else(|| Problem::Domain("prolog_flag", call.term(0)).at(0))
}

/// Sets the flag to the last argument.
fn set(call: &mut Call, (name, values): (&'static str, Values)) -> Outcome {
    let (last, scope) = (call.arity() - 1, call.scope());
    let new = call.bound(last)?;
    match values {
        Words(words) if let Some(word) = words.iter().find(|word| new.as_name() == Some(word)) => {
            set_word(call, scope, name, word)
        }
        Terms(is_valid, _) if is_valid(new) => {
            let record = call.record(new);
            call.state::<Settings>().terms.insert(name, record);
        }
        Stream(direction) => {
            let chosen = if direction == Direction::Input {
                call.input_stream(Some(last))
            } else {
                call.output_stream(Some(last))
            };
            call.streams.set_alias(name, chosen?.id);
        }
        Fixed(_) | Absent => return Err(Problem::Permission("modify", "flag", call.term(0)).at(0)),
        Words(_) | Terms(..) => {
            let culprit = call.compound(Atom::PLUS, &[Term::atom(name), new]);
            return Err(Problem::Domain("flag_value", culprit).at(last));
        }
    }
    if matches!(name, "debug" | "debugging" | "profiling") {
        call.then(Term::atom("$observation_changed"))
    } else {
        Ok(true)
    }
}

builtins!(
    /// `current_prolog_flag(?Flag, ?Value)`: Flag has this value.
    fn current_prolog_flag(call: &mut Call) -> Outcome {
        if !call.term(0).is_variable() {
            let flag = named_flag(call)?;
            return value(call, flag).map_or(Ok(false), |value| call.unify(1, value));
        }
        let rows: Vec<_> =
            FLAGS.iter().filter_map(|flag| Some([Term::atom(flag.0), value(call, *flag)?])).collect();
        call.unify_each(0, &rows)
    }

    /// `prolog_flag(?Flag, ?Value)`: The same as `current_prolog_flag/2`, but fails if there is no such flag.
    fn prolog_flag(call: &mut Call) -> Outcome {
        let is_unknown = call.term(0).is_atom() && named_flag(call).is_err();
        Ok(!is_unknown && current_prolog_flag(call)?)
    }

    /// `set_prolog_flag(+Flag, +Value)`: Sets Flag to Value.
    fn set_prolog_flag(call: &mut Call) -> Outcome {
        call.bound(0).and(call.bound(1))?;
        let flag = named_flag(call)?;
        set(call, flag)
    }

    /// `prolog_flag(+Flag, ?Old, +New)`: Unifies Old with the value of Flag, and then sets it to New.
    fn exchange(call: &mut Call) -> Outcome {
        let flag = named_flag(call)?;
        let Some(old) = value(call, flag) else { return Ok(false) };
        Ok(call.unify(1, old)? && (call.term(2).is_identical(old) || set(call, flag)?))
    }
);
