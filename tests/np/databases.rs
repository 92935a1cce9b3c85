//! External databases: what outlasts a killed process, sharing, the stored format, and SQL on both kinds of server.

use crate::shell;

const WRITER: &str = "
    make :- dbCreate(db), dbDefine(db, e, 2, []).
    write_from(Writer, N, Last) :-
        N =< Last -> assert(e(Writer, N)), writeln(N), flushOutput(user_output), M is N + 1, write_from(Writer, M, Last).
    has_all(Writer, Last) :- dbCons(db), \\+ (between(1, Last, N), \\+ e(Writer, N)).
";

#[test]
fn a_killed_writer_loses_no_change_that_had_returned() {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut script = "$NP w.nl -g make; mkfifo said".to_owned();
    for round in 0..8 {
        // The writer runs on while its first lines are read.
        let lines = random.usize(1..300);
        script += &format!(
            "
            $NP w.nl -g 'dbCons(db), write_from({round}, 1, 1000000)' > said &
            {{ for line in $(seq {lines}); do read last; done; kill -9 $!; while read next; do last=$next; done
              $NP w.nl -g \"has_all({round}, $last), write(ok)\"; }} < said"
        );
    }
    shell(&[("w.nl", WRITER)], &script).prints(&"ok".repeat(8));
}

#[test]
fn two_processes_can_write_one_database() {
    let script = "$NP w.nl -g make
        for writer in a b; do $NP w.nl -g \"dbCons(db), write_from($writer, 1, 400)\" > /dev/null & done; wait
        $NP w.nl -g 'has_all(a, 400), has_all(b, 400), countall(e(_, _), N), write(N)'";
    shell(&[("w.nl", WRITER)], script).prints("800");
}

#[test]
fn a_store_of_version_1_opens_whole() {
    let goal = "dbCons(db), colour(sky, C), colour(W, \"green\"), shade(f(S), 1.5), any(thing), grey(G), \
        dbParam(db, colour, 2, nrec = N), assert(colour(a, b)), print([C, W, S, G, N])";
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/store.sqlite");
    shell(&[], &format!("mkdir db; cp '{fixture}' db; $NP -g '{goal}'"))
        .prints("[blue, grass, 123456789012345678901234567890, ash, 50]");
}

#[test]
fn a_file_that_is_no_store_is_refused() {
    shell(&[], "mkdir db; seq 1000 > db/store.sqlite; $NP -g 'dbCons(db)'")
        .complains(1, "not a database of Trilogue's");
}

const SQL: &str = r#"
    t(Db) :-
        sqlModify(Db, "create table part (name text, price integer, weight real)"),
        sqlModify(Db, "create table ""odd """" name"" (""select"" text, amount integer)"),
        dbCons(Db),
        name(Awkward, "'); drop table part; --"),
        assert(part(nut, 2, 0.5)), assert(part(nut, 2, 0.5)), assert(part("bolt", 5, $null)), assert(part(Awkward, 9, 1.5)),
        assert('odd " name'(bolt, 4)), assert('odd " name'(nut, 1)),
        part(Awkward, 9, _), part(bolt, _, $null), \+ part(_, text, _), \+ part(f(x), _, _), \+ assert(part(_, 1, 1.0)),
        findall(N, sqlQuery(Db, [part(N, P, _), 'odd " name'(N, A), P * A > 2.5, A mod 2 =:= 0]), Dear), writeln(Dear),
        once retract(part(nut, _, W)), countall(part(nut, _, _), Nuts), writeln(W - Nuts),
        findall(S, sqlAccess(Db, ["bolt", S], "select name, sum(price) from part group by name"), Sums), writeln(x.Sums),
        (between(1, 600, I), assert(part(many, I, 0.0)), fail ; true),
        (part(many, J, _), J > 590, assert(part(many, J, 1.0)), fail ; true), once part(many, _, _),
        countall(part(many, _, _), Many), retractall(part(many, _, _)), countall(part(_, _, _), Left), writeln(Many - Left).
"#;

fn sql_works_on(database: &str) {
    let command = format!("touch shop; $NP s.nl -g \"t('{database}')\"");
    shell(&[("s.nl", SQL)], &command).prints("[bolt]\n0.5 - 1\n[x, 5]\n610 - 3\n");
}

#[test]
fn sql_works_on_a_file() {
    sql_works_on("shop");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn sql_works_on_postgresql() {
    sql_works_on(&std::env::var("TRILOGUE_TEST_POSTGRES").expect("the URL of an empty database"));
}
