//! Tables as predicates, on both kinds of database and on each.

use super::{on_postgresql, on_sqlite};

/// A test of a program and its output on SQLite, and another on PostgreSQL.
macro_rules! on_both {
    ($name:ident, $program:expr, $output:expr) => {
        mod $name {
            #[test]
            fn sqlite() {
                super::on_sqlite($program).prints($output);
            }

            #[test]
            #[ignore = "needs a server: make test-postgres starts one"]
            fn postgresql() {
                super::on_postgresql($program).prints($output);
            }
        }
    };
}

const SQL: &str = r#"
    t :- db(Db),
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

on_both!(names_and_values_are_never_taken_for_sql, super::SQL, "[bolt]\n0.5 - 1\n[x, 5]\n610 - 3\n");

on_both!(
    an_erasure_waits_for_the_goals_that_it_wakes,
    r#"t :- tables("create table p (n integer); insert into p values (1), (7), (8), (9)"),
        X > 5, once retract(p(X)), Y ~= 1, Y < 9, retractall(p(Y)), show(N, p(N))."#,
    "[1, 9]\n"
);

on_both!(
    a_retract_leaves_an_equal_row_that_came_later,
    r#"t :- tables("create table p (v text); insert into p values ('a'), ('b')"),
        (retract(p(X)), writeln(X), X == a, retract(p(b)), assert(p(c)), assert(p(b)), fail ; show(V, p(V)))."#,
    "a\n[b, c]\n"
);

on_both!(
    a_call_sees_erasures_but_not_additions,
    r#"t :- tables("create table p (n integer); insert into p values (1), (2), (3)"),
        show(X, (p(X), retractall(p(2)), assert(p(4))))."#,
    "[1, 3]\n"
);

on_both!(
    a_long_answer_is_computed_once,
    r#"t :- tables("create table p as with recursive c(n) as (select 1 union all select n + 1 from c where n < 30000) select n from c"),
        db(Db), countall(sqlAccess(Db, [_], "update p set n = n + 1 returning n"), Count), writeln(Count),
        show(S, sqlAccess(Db, [S], "select min(n) from p")), findall(N, p(N), Ns), sort(Ns, Set), length(Set, Size), writeln(Size)."#,
    "30000\n[2]\n30000\n"
);

on_both!(
    a_query_may_have_any_number_of_goals,
    r#"goals(0, X, [X > 1]) :- !.
    goals(N, X, [p(X, _), X > 0|Rest]) :- M is N - 1, goals(M, X, Rest).
    t :- tables("create table p (a integer, b text); insert into p values (1, 'x'), (2, 'y')"),
        db(Db), goals(70, X, Goals), show(X, sqlQuery(Db, Goals))."#,
    "[2]\n"
);

on_both!(
    a_table_named_like_a_builtin_stops_nothing,
    r#"t :- tables("create table length (a text, b integer); create table z (n integer); insert into length values ('x', 4)"),
        assert(z(1)), db(Db), show(B, sqlQuery(Db, [length(x, B)])), length([a], 1), show(N, sqlAccess(Db, [N], "select n from z"))."#,
    "[4]\n[1]\n"
);

on_both!(
    a_value_is_converted_only_if_nothing_is_lost,
    r#"t :- tables("create table p (i bigint, r double precision, t text)"),
        try(assert(p('7', 2, 5))), try(assert(p('007', 1.0, a))), try(assert(p(1, 9007199254740993, a))),
        try(assert(p(100000000000000000000001, 1.0, a))), try(assert(p(1, 1.0, f(x)))), show(I - R - T, p(I, R, T)),
        try(p(7.0, 2, "5")), try(p('07', _, _)), db(Db), try(sqlQuery(Db, [p(X, _, _), Y = '7', p(Y, _, _), X > 6]))."#,
    "yes\nno\nno\nno\nno\n[7 - 2.0 - 5]\nyes\nno\nyes\n"
);

on_both!(
    a_failed_change_undoes_the_whole_update,
    r#"t :- tables("create table p (n integer primary key); create table q (n integer references p); insert into p values (1), (2); insert into q values (2)"),
        try((X > 0, retractall(p(X)))), show(N, p(N))."#,
    "no\n[1, 2]\n"
);

#[test]
fn a_retract_counts_no_row_that_a_trigger_changes() {
    on_sqlite(
        r#"t :- tables("create table p (n); create table log (n); insert into p values (1), (2);
            create trigger note after delete on p begin insert into log values (old.n), (old.n); end"),
            once retract(p(X)), writeln(X), show(N, p(N)), show(N, log(N))."#,
    )
    .prints("1\n[2]\n[1, 1]\n");
}

#[test]
fn a_row_with_no_identity_is_erased_only_if_it_is_alone() {
    on_sqlite(
        r#"t :- tables("create table p (rowid, _rowid_, oid); insert into p values (1, 1, 1), (2, 2, 2), (2, 2, 2)"),
            try(retract(p(1, _, _))), try(retract(p(2, _, _))), show(N, p(N, _, _)), X > 1, retractall(p(X, _, _)), try(p(_, _, _))."#,
    )
    .prints("yes\nno\n[2, 2]\nno\n");
}

#[test]
fn sqlite_matches_as_prolog_does_whatever_the_collation_or_the_storage() {
    on_sqlite(
        r#"t :- tables("create table p (v text collate nocase); insert into p values ('a'), ('A'); create table q (v);
            create table k (id integer primary key); create table b (v blob)"),
            show(X, (X = a, p(X))), retractall(p(a)), show(X, p(X)),
            assert(q(1)), assert(q(1.0)), retractall(q(1)), show(X, q(X)), try(assert(k($null))),
            name(Bytes, [255, 0, 233]), assert(b(Bytes)), assert(p(Bytes)), assert(b(abc)), try((b(B), p(B), B == Bytes)),
            db(Db), show(T, sqlAccess(Db, [T], "select typeof(v) from b"))."#,
    )
    .prints("[a]\n[A]\n[1.0]\nno\nyes\n[blob, blob]\n");
}

#[test]
fn a_table_that_is_left_out_is_named() {
    let run = on_sqlite(
        r#"t :- tables("create table length (a, b); create table q (n); create view v as select * from q; drop table q")."#,
    );
    run.complains(0, "v is left out: no such table");
    run.complains(0, "length/2 is a system predicate");
}

#[test]
fn a_child_forked_in_a_transaction_is_refused_and_the_parent_commits() {
    let run = on_sqlite(
        r#"t :- tables("create table p (n)"), sql("begin"), assert(p(1)),
            (fork -> wait(_, _) ; try(assert(p(2))), exit(0)), sql("commit"), show(N, p(N))."#,
    );
    run.prints("no\n[1]\n");
    run.complains(0, "forked during a transaction");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn postgresql_retracts_from_one_partition_only() {
    on_postgresql(
        r#"t :- tables("create table p (n integer) partition by list (n); create table p1 partition of p for values in (1);
            create table p2 partition of p for values in (2); insert into p values (1), (2); create view v as select n from p"),
            retract(p(1)), show(N, p(N)), retract(v(2)), try(p(_))."#,
    )
    .prints("[2]\nno\n");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn postgresql_gives_back_each_value_or_refuses_it() {
    on_postgresql(
        r#"back(Name, Value) :- Fact =.. [Name, Value], Any =.. [Name, Found],
            (assert(Fact) -> (call(Fact), retract(Any), Found == Value -> write(y) ; write(changed)) ; write(n)).
        each(Name, Values) :- mapList(back(Name), Values), nl.
        t :- tables("create table n (v numeric); create table m (v numeric(4, 2)); create table f (v real); create table b (v bytea);
                create table d (v date); create table j (v json); create table s (v varchar(3)); create table o (v boolean); create table c (v char(3))"),
            each(n, [100000000000000000000001, 2, 2.0, 0.1, 1.0e30, '0.12345678901234567890123', $null]), each(m, [1.25, 1.255, 100]),
            each(f, [0.1, 0.123456789]), name(Bytes, [255, 0, 92]), each(b, [Bytes, abc]), each(d, ['2020-01-05', '2020-1-5', x]),
            each(j, ['{"a": 1}']), each(s, [abc, abcd, Bytes]), each(o, [true, yes]), each(c, [ab]),
            sql("begin"), assert(d('2020-01-05')), try(d(nonsense)), try(d('2020-1-5')), sql("commit"), show(D, d(D)),
            db(Db), show(A, sqlAccess(Db, [A], "select avg(n) from (values (1), (1), (2)) as v (n)")), sqlAccess(Db, [on], "show ssl")."#,
    )
    .prints("yyyyyyy\nynn\nyn\nyy\nynn\ny\nynn\nyn\ny\nno\nyes\n[2020-01-05]\n[1.33333333333333]\n");
}
