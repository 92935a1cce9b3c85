//! The library by which a Rust program embeds Prolog.

use std::panic::{AssertUnwindSafe, catch_unwind};

use trilogue::{Answer, BigInt, Engine, Error, Settings, Value};

fn first(prolog: &mut Engine, query: &str) -> Result<Answer, Error> {
    prolog.query(query)?.next().expect("the query has an answer")
}

#[test]
fn every_dialect_loads_text_and_files_and_keeps_text_whole() {
    let folder = tempfile::tempdir().unwrap();
    for (dialect, file) in [
        ("nu", "f.nl"),
        ("sicstus", "f.pl"),
        ("sicstus3", "f.pl"),
        ("als", "f.pro"),
        ("als-classic", "f.pro"),
    ] {
        let mut prolog = Engine::new(dialect).unwrap();
        std::fs::write(folder.path().join(file), "in_file(1). in_file(2).\n").unwrap();
        prolog.load_file(folder.path().join(file)).unwrap();
        prolog.load_text("both(N, 'café') :- in_file(N).\n").unwrap();
        let given = [("Word", Value::atom("café"))];
        let answers: Vec<_> =
            prolog.query_with("both(N, Word)", &given).unwrap().map(Result::unwrap).collect();
        assert_eq!(
            answers.iter().map(|answer| answer["N"].as_integer().unwrap()).collect::<Vec<_>>(),
            [1, 2]
        );
        assert_eq!(answers[0]["Word"], Value::atom("café"));
        assert_eq!(prolog.load_text("p(. q :- ).\n"), Err(Error::Load(2)), "{dialect}");
        assert!(prolog.load_file(folder.path().join("absent")).is_err(), "{dialect}");
    }
    assert!(Engine::new("other").err().unwrap().to_string().contains("the dialects are"));
}

#[test]
fn values_go_in_and_come_out_the_same() {
    let mut prolog = Engine::new("sicstus").unwrap();
    let partial = Value::compound(".", [Value::from(1), Value::Variable(0)]);
    let parts = [
        Value::Variable(0),
        partial,
        i64::MAX.into(),
        (BigInt::from(1) << 80u32).into(),
        0.5.into(),
        Value::List(vec![]),
    ];
    let value = Value::compound("a b", parts);
    let answer = prolog.query_with("X = Y", &[("X", value.clone())]).unwrap().next().unwrap().unwrap();
    assert_eq!(answer["Y"], value);
    assert!(!answer.is_constrained() && first(&mut prolog, "dif(X, a)").unwrap().is_constrained());
    assert_eq!(first(&mut prolog, "length(L, 100000)").unwrap()["L"].as_list().unwrap().len(), 100_000);
    assert_eq!(first(&mut prolog, "X = f(X)"), Err(Error::TooLarge));
    assert_eq!(first(&mut prolog, "X = [a|X]"), Err(Error::TooLarge));
}

#[test]
fn whatever_ends_a_query_leaves_the_process_and_the_engine_running() {
    let mut prolog = Engine::new("sicstus").unwrap();
    assert_eq!(first(&mut prolog, "halt(3)"), Err(Error::Halted(3)));
    assert_eq!(first(&mut prolog, "abort"), Err(Error::Aborted));
    assert!(
        matches!(first(&mut prolog, "throw(up)"), Err(Error::Exception { ball, .. }) if ball == Value::atom("up"))
    );
    assert!(
        matches!(first(&mut prolog, "a b"), Err(Error::Syntax(message)) if message.contains("query:1:3"))
    );
    assert!(matches!(prolog.query_with("true", &[("X", 1.into())]), Err(Error::Refused(_))));
    assert_eq!(prolog.query("between(1, 3, _) ; repeat").unwrap().take(1).count(), 1);
    assert_eq!(prolog.query("call_cleanup(repeat, assertz(cleaned))").unwrap().take(3).count(), 3);
    assert_eq!(prolog.query("cleaned").unwrap().count(), 1);
}

#[test]
fn signals_are_not_taken_unasked() {
    let mut prolog = Engine::new("sicstus").unwrap();
    prolog.load_text(":- use_module(library(timeout)).").unwrap();
    assert!(first(&mut prolog, "time_out(true, 100, _)").unwrap_err().to_string().contains("needs signals"));
    let mut prolog = Engine::new("als").unwrap();
    assert!(first(&mut prolog, "alarm(1, 0)").unwrap_err().to_string().contains("needs signals"));
}

#[test]
fn a_closure_binds_throws_and_may_panic() {
    let mut prolog = Engine::new("sicstus").unwrap();
    prolog.load_text("twice(X, Z) :- next(X, Y), next(Y, Z).").unwrap();
    assert!(first(&mut prolog, "twice(1, _)").is_err());
    let next = |arguments: &[Value]| match arguments[0].as_integer() {
        Some(13) => panic!("unlucky"),
        Some(number) => Ok(vec![vec![number.into(), (number + 1).into()]]),
        None => Err(Value::atom("no_number")),
    };
    prolog.add_predicate("next", 2, next).unwrap();
    assert_eq!(first(&mut prolog, "twice(1, X)").unwrap()["X"], Value::Integer(3));
    assert_eq!(prolog.query("next(1, 5)").unwrap().count(), 0);
    assert_eq!(
        first(&mut prolog, "catch(next(a, _), Ball, true)").unwrap()["Ball"],
        Value::atom("no_number")
    );
    assert!(catch_unwind(AssertUnwindSafe(|| first(&mut prolog, "catch(twice(12, _), _, true)"))).is_err());
    assert!(first(&mut prolog, "twice(2, 4)").is_ok());
    assert!(prolog.add_predicate("atom", 1, next).is_err());
}

#[test]
fn one_engine_does_not_free_the_atoms_of_another() {
    let mut keeper = Engine::new("sicstus").unwrap();
    first(&mut keeper, "atom_codes(A, \"made_at_run_time\"), assertz(kept(A))").unwrap();
    let mut churner = Engine::new("sicstus").unwrap();
    churner
        .load_text(
            "churn(0) :- !. churn(N) :- number_codes(N, Cs), atom_codes(_, [0'a|Cs]), M is N - 1, churn(M).",
        )
        .unwrap();
    first(&mut churner, "churn(300000)").unwrap();
    assert_eq!(first(&mut keeper, "kept(A)").unwrap()["A"], Value::atom("made_at_run_time"));
}

#[test]
fn many_queries_run_in_flat_memory() {
    let mut settings = Settings::default();
    settings.memory_limit = 8 << 20;
    let mut prolog = Engine::with_settings("nu", &settings).unwrap();
    for number in 0..30_000 {
        let given = [("A", Value::atom(format!("{number:0200}")))];
        assert_eq!(
            prolog.query_with("length(L, 50), atom(A)", &given).unwrap().map(Result::unwrap).count(),
            1
        );
    }
}
