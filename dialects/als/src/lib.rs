//! The ALS Prolog dialect.

mod syntax;

use std::path::Path;

use trilogue_engine::arithmetic::{Arithmetic, functions};
use trilogue_engine::builtins as shared;
use trilogue_engine::database::End;
use trilogue_engine::load::Item;
use trilogue_engine::profile::{Hooks, Semantics};
use trilogue_engine::profile::{UpdateView, WakeOrder};
use trilogue_engine::{
    Atom, Call, Machine, Outcome, Problem, Profile, Response, Scope, Stop, Term, builtins,
};
use trilogue_stream::StreamId;
use trilogue_syntax::decode::TextModel;
use trilogue_syntax::{DoubleQuotes, WriteOptions};

pub static PROFILE: Profile = Profile {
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
    arithmetic: Arithmetic { evaluables: &[functions::COMMON], checks_floats: true, legacy_integer: None },
    system_module: "builtins",
    builtins: &[shared::characters::BUILTINS, shared::operators::BUILTINS, BUILTINS],
    prelude: &[shared::SOLUTIONS, shared::LISTS, shared::GRAMMAR],
    hidden: &[],
    libraries: &[],
    hooks: Hooks {
        start: |_, _| Ok(()),
        present: |machine, report| {
            let formal = report.formal(machine);
            Response::Stop(Stop::Throw(machine.compound(Atom::ERROR, &[formal, report.goal])))
        },
        stream_term: |machine, id| machine.structure("$stream", &[Term::small(id.number() as i64)]),
        stream_of: |_, term, _| {
            Some(StreamId::from_number(term.unpack::<1>(Atom::new("$stream"))?[0].as_integer()? as u64))
        },
        load_file,
        run_goal: |machine, scope, goal| machine.solve(goal.term, scope),
        report_uncaught: |machine, scope, ball| {
            machine.print(StreamId::ERROR, &(machine.term_text(ball, &WriteOptions::QUOTED, scope) + "\n"));
        },
        top_level: |_, _| Err(Problem::System("this dialect has no top level yet".to_owned()).into()),
        library_predicates: |_, _| Vec::new(),
    },
};

fn load_file(machine: &mut Machine, scope: Scope, path: &Path) -> Result<(), Stop> {
    let source = machine.read_source(path, scope).map_err(|error| Problem::System(error.to_string()))?;
    machine.load(source, scope, |machine, scope, item| match item {
        Item::Term(read) => match read.term.unpack(Atom::NECK) {
            Some([goal]) => machine.solve(goal, scope).map(drop),
            None => {
                let [head, body] = read.term.unpack(Atom::NECK).unwrap_or([read.term, Term::TRUE]);
                let id = machine.define(scope, head.functor().ok_or(Problem::expected("callable", head))?);
                machine.add_clause(id, (head, body), scope, End::Back, None).map(drop)
            }
        },
        Item::SyntaxError(error) => Err(Problem::Syntax(error, None).into()),
        Item::End => Ok(()),
    })
}

builtins!(
    /// `writeq(@Term)`: Writes Term so that it reads back.
    fn writeq(call: &mut Call) -> Outcome {
        let (stream, text) =
            (call.output_stream(None)?, call.term_text(call.term(0), &WriteOptions::QUOTED, call.scope()));
        call.put_text(stream, &text)
    }
);
