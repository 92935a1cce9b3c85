//! Stores of terms: what outlasts a kill, a race or a fork, reading without the right to write, and the format.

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

const BDB: &str = "
    :- use_module(library(bdb)), use_module(library(lmdb)), use_module(library(process)).
    add(Name, Term) :- db_open(Name, update, [f(+)], Db), db_store(Db, Term, _).
    list(Db) :- findall(X, db_enumerate(Db, f(X), _), All), sort(All, Sorted), write(Sorted).
    list :- db_open(db, read, _, Db), list(Db).
    run(Command) :- process_create('/bin/sh', ['-c', Command], [wait(exit(0))]).
";

#[test]
fn of_two_processes_that_make_a_database_both_use_it_or_one_is_refused() {
    let script = "for round in 1 2 3 4 5 6; do
            for n in 1 2 3; do
                $NP b.pl -g \"add(db, f($n))\" &
                $NP b.pl -g 'lmdb_create(lm, [f(+)]), write(l)' 2>/dev/null &
                $NP -g 'dbCreate(nu), write(n)' 2>/dev/null &
            done > made; wait
            fold -w 1 made | sort | tr -d '\\n'
            $NP b.pl -g 'list, lmdb_open(lm, _)'; $NP -g 'dbCons(nu)'; rm -r db lm nu
        done; ls -A";
    shell(&[("b.pl", BDB)], script).prints(&("ln[1,2,3]".repeat(6) + "b.pl\nmade\n"));
}

#[test]
fn a_kill_leaves_a_whole_database_or_none_and_its_draft_is_cleared_away() {
    let script = "mkdir in; cd in
        for round in 1 2 3 4 5 6; do
            for goal in 'add(db, f(1))' 'lmdb_create(lm, [f(+)])' 'dbCreate(nu)'; do
                [ \"$goal\" = 'dbCreate(nu)' ] && file= || file=../b.pl
                $NP $file -g \"$goal\" & pid=$!
                until set -- .tri*/store* */store*; [ -e \"$1\" ] || [ -e \"$2\" ] || ! kill -0 $pid; do :; done
                kill -9 $pid; wait $pid
                [ ! -d db ] || $NP ../b.pl -g 'add(db, f(1))' || echo unusable
                [ ! -d lm ] || $NP ../b.pl -g 'lmdb_open(lm, _)' || echo unusable
                [ ! -d nu ] || $NP -g 'dbCons(nu)' || echo unusable
                $NP -g 'dbCreate(last)'; rm -rf db lm nu last; ls -A
            done
        done";
    shell(&[("b.pl", BDB)], script).prints("");
}

#[test]
fn a_clean_exit_leaves_everything_in_the_one_file() {
    let script = "$NP b.pl -g 'add(db, f(1)), halt'; $NP -g 'dbCreate(nu), dbDefine(nu, e, 1, []), dbCons(nu), assert(e(1))'
        ls db nu";
    shell(&[("b.pl", BDB)], script).prints("db:\nstore.sqlite\n\nnu:\nstore.sqlite\n");
}

/// Defines `reader`, which runs np as a user who cannot write to a file of mode 444.
const READER: &str = "chmod 755 .; ln \"$NP\" np 2>/dev/null || cp \"$NP\" np
    reader() { if [ $(id -u) = 0 ]; then setpriv --reuid=65534 --regid=65534 --clear-groups ./np \"$@\"; else ./np \"$@\"; fi; }";

#[test]
fn a_read_only_store_is_read_with_its_log_and_nothing_is_left_in_it() {
    let script = format!(
        "{READER}
        $NP b.pl -g \"add(live, f(1)), run('mkdir db; cp live/store.sqlite live/*-wal db')\"
        chmod 444 db/*; chmod 555 db; reader b.pl -g list; chmod 755 db; rm -rf db; mv live db
        chmod 444 db/*; chmod 777 db; reader b.pl -g list; ls db
        reader b.pl -g 'add(db, f(2))' 2>&1 | grep -c readonly"
    );
    shell(&[("b.pl", BDB)], &script).prints("[1][1]store.sqlite\n1\n");
}

#[test]
fn a_reader_that_cannot_write_sees_later_changes() {
    let script = format!(
        "{READER}
        $NP b.pl -g 'add(db, f(1))'; chmod 444 db/*; mkfifo -m 666 asked told
        reader b.pl -g \"db_open(db, read, _, D), list(D), run('echo > asked; read line < told'), list(D)\" &
        read line < asked; chmod 644 db/*; $NP b.pl -g 'add(db, f(2))'; echo > told; wait"
    );
    shell(&[("b.pl", BDB)], &script).prints("[1][1,2]");
}

#[test]
fn a_sync_that_cannot_be_done_is_an_error() {
    let goal =
        "db_open(db, update, [f(+)], D), db_store(D, f(1), _), db_sync(D), run('rm -r db'), db_sync(D)";
    shell(&[("b.pl", BDB)], &format!("$NP b.pl -g \"{goal}\"")).complains(2, "cannot sync");
}

#[test]
fn a_sync_moves_the_changes_into_the_file() {
    let goal = "db_open(live, update, [f(+)], D), db_store(D, f(1), _), db_sync(D), run('mkdir db; cp live/*.sqlite db'), list";
    shell(&[("b.pl", BDB)], &format!("$NP b.pl -g \"{goal}\"")).prints("[1]");
}

#[test]
fn a_backup_of_a_database_in_use_is_of_one_moment() {
    let script = "$NP w.nl -g make; mkfifo said
        $NP w.nl -g 'dbCons(db), write_from(a, 1, 1000000)' > said & writer=$!
        { read first; cat > /dev/null & $NP -g 'dbBackup(db, copy), dbRestore(other, copy)'; } < said
        $NP -g 'dbCons(other), countall(e(_, _), N), N > 0, e(a, N), write(whole)'; kill $writer; wait";
    shell(&[("w.nl", WRITER)], script).prints("whole");
}
