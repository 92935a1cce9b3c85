//! A whole dialect in one file, outside `core`. `docs/new-dialect.md` goes through it.
//!
//! Tally has `<-` for `:-`, reads strings as atoms, lets arithmetic wait, and counts its errors and fails.

use std::path::Path;

use trilogue_engine::arithmetic::{Arithmetic, Evaluable, functions};
use trilogue_engine::builtins as shared;
use trilogue_engine::database::End;
use trilogue_engine::load::Item;
use trilogue_engine::profile::{Hooks, Library, Semantics};
use trilogue_engine::{
    Atom, Call, Machine, Options, Outcome, Problem, Profile, Response, Scope, Stop, Term, builtins,
};
use trilogue_syntax::OperatorKind::{Xfx, Xfy, Yfx};
use trilogue_syntax::decode::TextModel;
use trilogue_syntax::{DoubleQuotes, Spacing, Syntax, WriteOptions, WriteStyle};

static TALLY: Profile = Profile {
    name: "tally",
    suffixes: &["tly"],
    text_model: TextModel::Utf8OrLatin1,
    syntax: Syntax { nested_comments: true, ..Syntax::ISO },
    operators: &[
        (1200, Xfx, &["<-"]),
        (1000, Xfy, &[","]),
        (700, Xfx, &["=", "is"]),
        (500, Yfx, &["+", "plus"]),
    ],
    double_quotes: DoubleQuotes::Atom,
    write_style: WriteStyle { spacing: Spacing::Wide, ..WriteStyle::ISO },
    semantics: Semantics { builtins_delay: true, ..Semantics::ISO },
    arithmetic: Arithmetic {
        evaluables: &[functions::COMMON, &[Evaluable::new("plus", 2, functions::add)]],
        checks_floats: true,
        legacy_integer: None,
    },
    system_module: "tally",
    builtins: &[shared::atoms::BUILTINS, BUILTINS],
    prelude: &[
        shared::SOLUTIONS,
        Library {
            name: "tally.pl",
            text: ":- builtin(count(0, -), 'The number of solutions of a goal.').
                   count(Goal, Count) :- findall(x, Goal, Found), '$skip_list'(Found, Count, _).",
        },
    ],
    hidden: &[("findall", 3)],
    libraries: &[],
    hooks: Hooks {
        start: |_, _| Ok(()),
        present: |machine, _| {
            machine.state::<Errors>().0 += 1;
            Response::Fail
        },
        stream_term: |_, id| Term::small(id.number() as i64),
        stream_of: |_, _, _| None,
        load_file,
        run_goal: |machine, scope, goal| machine.solve(goal.term, scope),
        report_uncaught: |machine, _, _| machine.state::<Errors>().0 += 1,
        top_level: |_, _| Err(Problem::System("Tally has no top level".to_owned()).into()),
        library_predicates: |_, _| Vec::new(),
    },
};

#[derive(Default)]
struct Errors(usize);

builtins!(
    /// `errors(-Count)`: Count is the number of errors so far.
    fn errors(call: &mut Call) -> Outcome {
        let count = call.state::<Errors>().0;
        call.unify_count(0, count)
    }
);

fn load_file(machine: &mut Machine, scope: Scope, path: &Path) -> Result<(), Stop> {
    let source = machine.read_source(path, scope).map_err(|error| Problem::System(error.to_string()))?;
    machine.load(source, scope, |machine, scope, item| match item {
        Item::Term(read) => {
            let [head, body] = read.term.unpack(Atom::new("<-")).unwrap_or([read.term, Term::TRUE]);
            let id = machine.define(scope, head.functor().ok_or(Problem::expected("callable", head))?);
            machine.add_clause(id, (head, body), scope, End::Back, None).map(drop)
        }
        Item::SyntaxError(error) => Err(Problem::Syntax(error, None).into()),
        Item::End => Ok(()),
    })
}

/// Loads a program, and gives the goal as its first solution leaves it.
fn solved(program: &str, goal: &str) -> Option<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, program).unwrap();
    let mut machine = Machine::new(Options::default()).unwrap();
    let scope = machine.install(&TALLY).unwrap();
    load_file(&mut machine, scope, file.path()).unwrap();
    let goal = machine.parse_term(goal, scope).unwrap().unwrap().term;
    machine.solve(goal, scope).unwrap().then(|| machine.term_text(goal, &WriteOptions::QUOTED, scope))
}

#[test]
fn it_reads_computes_and_writes_in_its_own_way() {
    let program = "/* a /* nested */ comment */ next(Word, N + M) <- M is N plus 1, atom_length(Word, N).";
    assert_eq!(solved(program, "next(\"Four\", X)").unwrap(), "next('Four', 4 + 5)");
}

#[test]
fn it_has_its_own_builtins_and_its_own_way_with_errors() {
    let program =
        "p(1). p(a). p(2). q(N) <- p(X), N is X + 1. t(Good, Bad) <- count(q(_), Good), errors(Bad).";
    assert_eq!(solved(program, "t(_, _)").unwrap(), "t(2, 1)");
    assert_eq!(solved("", "findall(x, true, _)"), None);
}
