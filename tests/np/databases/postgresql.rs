//! Connections to PostgreSQL: TLS, the environment, passwords, and what happens when one drops.

use std::io::{Read, Write};
use std::net::TcpListener;

use super::{Server, on_postgresql};
use crate::shell;

/// `ask URL QUERY` prints the answer, or `refused`. `tls USER@HOST PARAMETERS` prints whether TLS is used.
const ASK: &str = r#"
    ask() { $NP -g "sqlAccess('$1', [X], \"$2\"), writeln(X)" || echo refused; }
    tls() { ask "postgresql://$1/test?hostaddr=127.0.0.1&$2" 'select ssl from pg_stat_ssl where pid = pg_backend_pid()'; }
"#;

/// Each line of the script is a command, then `=>` and what it must print.
#[track_caller]
fn check(script: &str) -> crate::Run {
    let lines = script.lines().map(|line| line.split_once(" => ").unwrap_or((line, "")));
    let (commands, answers): (Vec<&str>, Vec<&str>) = lines.unzip();
    let run = Server::take().shell(&[], &format!("{ASK}{}", commands.join("\n")));
    run.prints(&answers.iter().filter(|it| !it.is_empty()).map(|it| format!("{it}\n")).collect::<String>());
    run
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn each_sslmode_encrypts_or_not_as_it_says() {
    check(
        "tls trilogue@localhost => true
        tls trilogue@localhost sslmode=disable => false
        tls encrypted@localhost sslmode=disable => refused
        tls trilogue@localhost sslmode=allow => false
        tls encrypted@localhost sslmode=allow => true
        tls unencrypted@localhost sslmode=prefer => false
        tls trilogue@localhost sslmode=require => true
        tls unencrypted@localhost sslmode=require => refused
        tls trilogue@localhost sslmode=requires => refused
        (export PGSSLMODE=require; tls unencrypted@localhost) => refused
        (export PGSSLMODE=require; tls trilogue@localhost sslmode=disable) => false
        (export PGREQUIRESSL=1; tls unencrypted@localhost) => refused
        tls trilogue@localhost channel_binding=require => true
        tls trilogue@localhost 'channel_binding=require&sslmode=disable' => refused
        ask $URL?ssl_max_protocol_version=TLSv1.2 'select version from pg_stat_ssl where pid = pg_backend_pid()' => TLSv1.2",
    );
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn the_certificate_is_checked_as_far_as_the_mode_says() {
    check(
        "tls trilogue@localhost sslmode=verify-ca => refused
        export PGSSLROOTCERT=$FILES/root.crt
        tls trilogue@127.0.0.1 sslmode=verify-ca => true
        tls trilogue@127.0.0.1 sslmode=verify-full => refused
        tls trilogue@server sslmode=verify-full => refused
        tls trilogue@localhost sslmode=verify-full => true
        tls trilogue@localhost sslmode=verify-full\\&sslcrl=$FILES/revoked.crl => refused
        mkdir lists; cp $FILES/revoked.crl lists; tls trilogue@localhost sslmode=verify-ca\\&sslcrldir=lists => refused
        tls trilogue@localhost sslmode=verify-ca\\&sslrootcert=$FILES/stranger.crt => refused
        tls trilogue@localhost sslmode=require\\&sslrootcert=$FILES/stranger.crt => refused
        tls trilogue@localhost sslrootcert=system => refused
        (export SSL_CERT_FILE=$FILES/root.crt; tls trilogue@localhost sslrootcert=system) => true
        unset PGSSLROOTCERT; mkdir .postgresql; cp $FILES/root.crt .postgresql
        tls trilogue@localhost sslmode=verify-full => true",
    );
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn self_signed_and_version_1_certificates_are_checked_too() {
    check(
        r#"alter() { $NP -g "sqlModify('$URL', \"alter system set $1 = '$FILES/$2'\")"; }
        serve() { alter ssl_cert_file $1.crt; alter ssl_key_file $1.key; ask $URL 'select pg_reload_conf()' > /dev/null
            for try in $(seq 600); do [ $(ask $URL 'show ssl_cert_file') = $FILES/$1.crt ] && break; sleep 0.1; done; }
        full() { tls trilogue@$1 sslmode=verify-full\&sslrootcert=$FILES/$2.crt; }
        serve bare; full localhost root => true
        full localhost stranger => refused
        full other root => refused
        serve self-signed; full localhost self-signed => true
        full localhost root => refused
        tls trilogue@localhost sslmode=require => true
        serve server"#,
    );
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn a_client_certificate_is_sent_if_its_key_is_private() {
    check(
        "tls certified@localhost => refused
        cp $FILES/client.key .; export PGSSLCERT=$FILES/client.crt PGSSLKEY=client.key
        tls certified@localhost => true
        tls certified@localhost sslcertmode=disable => refused
        chmod 644 client.key; tls certified@localhost => refused",
    )
    .complains(0, "give it mode 0600");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn the_environment_and_the_service_file_fill_in_the_url() {
    check(
        r#"export PGHOST=127.0.0.1 PGUSER=encrypted PGDATABASE=test
        ask postgresql:// 'select current_user || current_database()' => encryptedtest
        ask postgresql://trilogue@/postgres 'select current_user || current_database()' => triloguepostgres
        (export PGHOST=$FILES PGSSLMODE=require; ask postgresql://trilogue@ 'select inet_client_addr()') => $null
        (export PGHOST=$PWD,127.0.0.1; ask postgresql:// 'select 1') => 1
        (export PGAPPNAME=mine; ask $URL 'show application_name') => mine
        (export PGOPTIONS='-c work_mem=7MB'; ask $URL 'show work_mem') => 7MB
        (export PGTZ=Asia/Tokyo; ask $URL 'show timezone') => Asia/Tokyo
        (export PGDATESTYLE='SQL, DMY'; ask $URL 'show datestyle') => SQL, DMY
        (export PGTARGETSESSIONATTRS=standby; ask $URL 'select 1') => refused
        (export PGTARGETSESSIONATTRS=prefer-standby; ask $URL 'select 1') => 1
        (export PGGSSENCMODE=require; ask $URL 'select 1') => refused
        ask $URL?colour=red 'select 1' => refused
        printf '[other]\nuser=x\n[mine]\n# a note\nuser=unencrypted\n' > .pg_service.conf
        (export PGSERVICE=mine; ask postgresql:// 'select current_user') => unencrypted
        ask postgresql://?service=missing 'select 1' => refused"#,
    );
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn the_password_file_is_used_if_it_is_private() {
    check(
        r#"secret=$PGPASSWORD; unset PGPASSWORD
        ask $URL 'select 1' => refused
        ask postgresql://trilogue:$secret@127.0.0.1/test 'select 1' => 1
        printf '%s\n' '*:*:other:*:wrong' "127.0.0.1:$PGPORT:*:tri\\logue:$secret" '*:*:*:*:wrong' > .pgpass; chmod 644 .pgpass
        ask $URL 'select 1' => refused
        chmod 600 .pgpass; ask $URL 'select 2' => 2
        mv .pgpass other; export PGPASSFILE=other; ask $URL 'select 3' => 3
        export PGPASSWORD=wrong; ask $URL 'select 1' => refused"#,
    )
    .complains(0, "was ignored: others have access");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn no_message_shows_a_password() {
    let script = r#"
        for url in "trilogue:$PGPASSWORD@127.0.0.1/test" "trilogue@127.0.0.1/test?password=$PGPASSWORD" \
            "trilogue:x$PGPASSWORD@127.0.0.1/test" "127.0.0.1:$PGPASSWORD/x@127.0.0.1/test"; do
            printf '%s\n' "?- sqlModify('postgresql://$url', \"nonsense\")." "?- sqlQuery(\"postgresql://$url\", [p(_)])." \
                "?- dbCons('postgresql://$url'), sqlQuery('postgresql://$url', x), fail." "?- dbCreate('postgresql://$url')." \
                "?- sqlQuery(\"postgresql://$url\", x)." \
                "f('postgresql://$url' oops)." > t.nl
            $NP t.nl -g "dbRules('postgresql://$url', x)"; $NP -g "f('postgresql://$url' oops)"; "${NP%np}initdb" postgresql://$url
        done > said 2>&1
        grep -q 'syntax error at' said && grep -q 'authentication failed' said && ! grep -e "${PGPASSWORD#*.}" -e '112, 111' said"#;
    Server::take().shell(&[], script).prints("");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn every_schema_of_the_search_path_gives_its_tables() {
    on_postgresql(
        r#"t :- tables("create schema a; create schema b; create schema c; set search_path = a, b;
            create table a.p (n integer); create table b.p (n integer, m integer); create table b.q (n integer); create table c.r (n integer);
            insert into a.p values (1); insert into b.q values (2)"),
            show(X - Y, (p(X), q(Y))), db(Db), show(F / A, dbParam(Db, F, A, _))."#,
    )
    .prints("[1 - 2]\n[p / 1, q / 1]\n");
}

/// `drop` ends the session from another connection, and waits until it has gone.
const DROP: &str = r#"
    drop :- db(Db), name(Db, Url), append(Url, "?application_name=other", Other),
        sqlAccess(Other, [true], "select pg_terminate_backend(pid, 50000) from pg_stat_activity where datname = 'test' and backend_type = 'client backend' and pid <> pg_backend_pid()").
"#;

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn a_dropped_connection_is_made_again_with_its_search_path() {
    on_postgresql(&format!(
        r#"{DROP} t :- tables("create schema a; set search_path = a; create table p (n integer); insert into p values (1), (2)"),
            drop, assert(p(3)), drop, sql("insert into p values (4)"), show(N, (p(N), (N == 1 -> drop ; true))), show(N, (retract(p(N)), drop)), try(p(_))."#
    ))
    .prints("[1, 2, 3, 4]\n[1, 2, 3, 4]\nno\n");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn a_statement_whose_connection_drops_is_not_sent_again() {
    let run = on_postgresql(
        r#"t :- tables("create table p (n integer)"),
            try(sql("insert into p values (1); commit; select pg_terminate_backend(pg_backend_pid()), pg_sleep(50)")), show(N, p(N))."#,
    );
    run.prints("no\n[1]\n");
    run.complains(0, "may or may not have taken effect");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn a_lost_or_failed_transaction_is_an_error_until_it_is_ended() {
    let run = on_postgresql(&format!(
        r#"{DROP} t :- tables("create table p (n integer)"),
            sql("begin"), assert(p(1)), drop, try(assert(p(2))), try(assert(p(3))), try(sql("commit")), assert(p(4)),
            sql("begin"), assert(p(5)), drop, try(sql("rollback")),
            sql("begin"), assert(p(6)), try(sql("nonsense")), try(sql("commit")), show(N, p(N))."#
    ));
    run.prints("no\nno\nno\nyes\nno\nno\n[4]\n");
    run.complains(0, "its transaction was lost");
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn a_forked_child_has_a_connection_of_its_own() {
    on_postgresql(
        r#"t :- tables("create table p (n integer)"), sql("begin"), assert(p(1)),
            (fork -> wait(_, _) ; assert(p(2)), exit(0)), show(N, p(N)), sql("rollback"), show(N, p(N))."#,
    )
    .prints("[1, 2]\n[2]\n");
}

fn connect_to(listener: &TcpListener, variables: &str) -> crate::Run {
    let url = format!("postgresql://me:secret@{}/db?hostaddr=127.0.0.1", listener.local_addr().unwrap());
    shell(&[], &format!("env -i HOME=\"$PWD\" {variables} \"$NP\" -g \"dbCons('{url}')\""))
}

#[test]
fn nothing_is_sent_in_clear_when_tls_is_required() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let accepting = listener.try_clone().unwrap();
    let server = std::thread::spawn(move || {
        let (mut client, _) = accepting.accept().unwrap();
        client.read_exact(&mut [0; 8]).unwrap();
        client.write_all(b"N").unwrap();
        client.read(&mut [0]).unwrap()
    });
    connect_to(&listener, "PGSSLMODE=require").complains(1, "server does not support TLS");
    assert_eq!(server.join().unwrap(), 0);
}

#[test]
fn a_server_that_says_nothing_is_given_up() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    connect_to(&listener, "PGCONNECT_TIMEOUT=1").complains(1, "connect_timeout has passed");
}
