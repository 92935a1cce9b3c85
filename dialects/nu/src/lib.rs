//! The NU-Prolog dialect: the language of its reference manual, as release 1.6.9 runs it.

mod analysis;
mod arithmetic;
pub mod compiler;
mod curses;
mod database;
mod debugger;
mod errors;
mod flags;
pub mod foreign;
mod io;
mod library;
mod load;
mod logic;
mod manual;
mod syntax;
mod system;
mod terms;
mod text;
mod tool_chain;
mod top_level;
mod when;

use trilogue_dialect::Dialect;
use trilogue_engine::builtins as shared;
use trilogue_engine::profile::{Hooks, Semantics, UpdateView, WakeOrder};
use trilogue_engine::term::NumberOrder;
use trilogue_engine::{Builtin, Machine, Profile, Scope, Stop};

/// NU-Prolog 1.6.9.
pub static NU: Dialect = Dialect {
    parent: None,
    profile: &PROFILE,
    analysis: &analysis::RULES,
    tool_chain: &tool_chain::TOOL_CHAIN,
};

static PROFILE: Profile = Profile {
    name: "nu",
    suffixes: &["nl", "ns", "no"],
    source: syntax::SOURCE,
    write_style: syntax::WRITE_STYLE,
    semantics: Semantics {
        builtins_delay: true,
        update_view: UpdateView::Erasures,
        missing_else_succeeds: true,
        checks_bodies: false,
        wake_order: WakeOrder::NewestFirst,
        number_order: NumberOrder::ByValue,
        has_module_prefixes: false,
        max_arity: usize::MAX,
        ..Semantics::ISO
    },
    arithmetic: arithmetic::ARITHMETIC,
    flags: &[flags::FLAGS],
    system_module: "$system",
    builtins: BUILTINS,
    prelude: library::PRELUDE,
    hidden: &[
        (":", 2),
        ("callable", 1),
        ("catch", 3),
        ("copy_term", 2),
        ("findall", 4),
        ("keysort", 2),
        ("term_variables", 2),
    ],
    libraries: library::LIBRARIES,
    hooks: Hooks {
        start,
        present: errors::present,
        stream_term: io::stream_term,
        stream_of: io::stream_of,
        load_file: load::load_file,
        load_text: load::load_text,
        goal_of_query: |machine, scope, query| Ok(top_level::with_scopes(machine, scope, query)),
        run_goal: top_level::run_goal,
        report_uncaught: errors::report_uncaught,
        top_level: top_level::run,
        library_predicates: library::predicates,
    },
};

const BUILTINS: &[&[Builtin]] = &[
    shared::control::closures::BUILTINS,
    arithmetic::BUILTINS,
    compiler::revise::BUILTINS,
    curses::BUILTINS,
    database::BUILTINS,
    database::external::BUILTINS,
    database::properties::BUILTINS,
    database::reflection::BUILTINS,
    debugger::BUILTINS,
    flags::BUILTINS,
    foreign::BUILTINS,
    io::BUILTINS,
    io::characters::BUILTINS,
    io::format::BUILTINS,
    io::read::BUILTINS,
    io::tokens::BUILTINS,
    io::write::BUILTINS,
    load::BUILTINS,
    logic::equality::BUILTINS,
    logic::running::BUILTINS,
    manual::BUILTINS,
    system::clock::BUILTINS,
    system::files::BUILTINS,
    system::identity::BUILTINS,
    system::process::BUILTINS,
    system::signals::BUILTINS,
    terms::BUILTINS,
    text::BUILTINS,
    top_level::BUILTINS,
    trilogue_external::BUILTINS,
    trilogue_external::sql::BUILTINS,
    trilogue_external::store::BUILTINS,
    trilogue_foreign::BUILTINS,
];

fn start(machine: &mut Machine, _: Scope) -> Result<(), Stop> {
    io::start(machine);
    Ok(())
}
