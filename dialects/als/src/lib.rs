//! The ALS Prolog dialect: release 3.5, with what only its reference manual has.

mod arithmetic;
mod binary;
mod buffers;
mod control;
mod database;
mod edition;
mod errors;
mod flags;
mod globals;
mod hash;
mod io;
mod library;
mod load;
mod messages;
mod modules;
mod reflection;
mod syntax;
mod system;
mod text;
mod top_level;

use trilogue_engine::builtins as shared;
use trilogue_engine::profile::{Hooks, Semantics, UpdateView, WakeOrder};
use trilogue_engine::{Builtin, Machine, Profile, Scope, Stop};
use trilogue_syntax::DoubleQuotes;
use trilogue_syntax::decode::TextModel;

pub static PROFILE: Profile = RELEASE;

const RELEASE: Profile = Profile {
    name: "als",
    suffixes: &["pro"],
    text_model: TextModel::Bytes,
    syntax: syntax::SYNTAX,
    operators: syntax::OPERATORS,
    double_quotes: DoubleQuotes::Codes,
    write_style: syntax::WRITE_STYLE,
    semantics: Semantics {
        update_view: UpdateView::Immediate,
        transparent_cut: true,
        checks_bodies: false,
        uncallable_fails: true,
        wake_order: WakeOrder::OldestFirst,
        max_arity: usize::MAX,
        ..Semantics::ISO
    },
    arithmetic: arithmetic::ARITHMETIC,
    system_module: "builtins",
    builtins: BUILTINS,
    prelude: library::PRELUDE,
    hidden: &[("callable", 1), ("ground", 1), ("term_variables", 2), ("findall", 4), ("memberchk", 2)],
    libraries: library::LIBRARIES,
    hooks: Hooks {
        start,
        present: errors::present,
        stream_term: io::stream_term,
        stream_of: io::stream_of,
        load_file: load::load_file,
        run_goal: |machine, scope, goal| machine.solve(goal.term, scope),
        report_uncaught: messages::report_uncaught,
        top_level: top_level::run,
        library_predicates: library::predicates,
    },
};

const BUILTINS: &[&[Builtin]] = &[
    shared::atoms::BUILTINS,
    shared::characters::BUILTINS,
    shared::operators::BUILTINS,
    shared::streams::BUILTINS,
    arithmetic::BUILTINS,
    buffers::BUILTINS,
    control::BUILTINS,
    database::BUILTINS,
    flags::BUILTINS,
    globals::BUILTINS,
    hash::BUILTINS,
    io::characters::BUILTINS,
    io::open::BUILTINS,
    io::printf::BUILTINS,
    io::properties::BUILTINS,
    io::read::BUILTINS,
    io::write::BUILTINS,
    load::BUILTINS,
    modules::BUILTINS,
    reflection::BUILTINS,
    system::clock::BUILTINS,
    system::files::BUILTINS,
    system::process::BUILTINS,
    text::BUILTINS,
];

fn start(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    system::clock::start();
    flags::start(machine, scope);
    io::start(machine);
    system::process::start(machine, scope)
}
