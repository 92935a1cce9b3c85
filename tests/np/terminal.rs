//! The top levels and debuggers, through a real pseudo-terminal.

use std::process::Command;
use std::time::Duration;

use rexpect::session::{PtySession, spawn_command};
use tempfile::TempDir;

struct Terminal {
    session: PtySession,
    home: TempDir,
}

const PROGRAM: &str = "colour(red).\ncolour(green).\nchosen(C) :- colour(C).\nspin :- spin.\n\
    doubled(0, 1) :- !.\ndoubled(N, Half + Half) :- M is N - 1, doubled(M, Half).\n";

impl Terminal {
    fn open(dialect: &str) -> Terminal {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join("f.pl"), PROGRAM).unwrap();
        Terminal::open_in(home, dialect)
    }

    fn open_in(home: TempDir, dialect: &str) -> Terminal {
        let mut command = Command::new(crate::np());
        command
            .args(["--dialect", dialect])
            .current_dir(home.path())
            .env("HOME", home.path())
            .env("TERM", "xterm");
        Terminal { session: spawn_command(command, Some(30_000)).unwrap(), home }
    }

    /// Waits for some text, and then types.
    #[track_caller]
    fn after(&mut self, text: &str, keys: &str) -> &mut Terminal {
        self.session.exp_string(text).unwrap();
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
        self
    }

    /// Waits for the line editor to ask for a line.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> &mut Terminal {
        self.after("\x1b[?2004h", keys)
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Terminal {
        self.after(text, "")
    }
}

#[test]
fn a_goal_may_take_several_lines_and_be_edited() {
    for dialect in ["nu", "sicstus", "als"] {
        Terminal::open(dialect).enter("X is 6 *\r").enter("8\x7f7, write(v(X)), nl.\r").shows("v(42)");
    }
}

#[test]
fn one_key_asks_for_the_next_answer() {
    for dialect in ["nu", "sicstus"] {
        Terminal::open(dialect)
            .enter("consult('f.pl').\r")
            .enter("colour(C).\r")
            .after("C = red", ";")
            .shows("C = green");
    }
}

#[test]
fn a_predicate_s_name_is_completed() {
    Terminal::open("nu")
        .enter("consult('f.pl').\r")
        .enter("chos\t(C), write(got(C)), nl.\r")
        .shows("got(red)");
}

#[test]
fn history_is_kept_between_runs() {
    let mut first = Terminal::open("nu");
    first.enter("X is 6 * 7, write(v(X)), nl, fail.\r").enter("\x04").session.exp_eof().unwrap();
    Terminal::open_in(first.home, "nu").enter("\x1b[A\r").shows("v(42)");
}

/// Goals of every dialect that would not end for hours. `pipe` is a named pipe.
const ENDLESS: &[&str] = &[
    "spin",
    "repeat, fail",
    "read(_)",
    "open(pipe, read, _)",
    "Big is (1 << 400000000) - 1, _ is Big * Big",
    "Big is 1 << 400000000, write(Big)",
    "doubled(100, Sum), _ is Sum",
    "doubled(100, Sum), write(Sum)",
    "open('/dev/null', write, S), repeat, write(S, a), fail",
];

fn control_c_ends(dialect: &str, own: &[&str]) {
    let mut terminal = Terminal::open(dialect);
    assert!(Command::new("mkfifo").arg(terminal.home.path().join("pipe")).status().unwrap().success());
    terminal.enter("consult('f.pl').\r");
    for (number, goal) in ENDLESS.iter().chain(own).enumerate() {
        println!("{goal}");
        terminal.enter(&format!("X is {number}, write(v(X)), nl, {goal}.\r")).shows(&format!("v({number})"));
        // The key must work whenever it comes. This only makes it likely to come in the middle.
        std::thread::sleep(Duration::from_millis(300));
        terminal.after("", "\x03");
        match dialect {
            "nu" => terminal.shows("Prolog abort"),
            "sicstus" => terminal.shows("interruption").enter("a\r").shows("aborted"),
            _ => terminal.shows("Break(1) >").enter("a\r").shows("Aborting"),
        };
    }
    terminal.enter("colour(C), write(got(C)), nl.\r").shows("got(red)");
}

#[test]
fn control_c_ends_any_nu_goal_and_keeps_the_program() {
    let deaf_child = "system(\"trap '' INT; while kill -0 $PPID 2>&-; do sleep 0.1; done\")";
    control_c_ends("nu", &["sleep(100000)", "get0(_)", deaf_child, "wait(_, _)"]);
}

#[test]
fn control_c_ends_any_sicstus_goal_and_keeps_the_program() {
    let child = "use_module(library(process)), process_create(path(cat), [], \
                 [stdin(pipe(_)), stdout(pipe(Out)), detached(true), process(P)])";
    let server = "use_module(library(sockets)), socket_server_open(_, S, [loopback(true)])";
    control_c_ends(
        "sicstus",
        &[
            "_ is 3 ^ 600000000",
            "use_module(library(system)), sleep(100000)",
            &format!("{child}, read_line(Out, _)"),
            &format!("{child}, process_wait(P, _)"),
            &format!("{child}, process_wait(P, _, [timeout(100000)])"),
            &format!("{server}, socket_server_accept(S, _, _, [])"),
            &format!("{server}, socket_select([S], _, [], _, [], _, off)"),
        ],
    );
}

#[test]
fn control_c_ends_any_als_goal_and_keeps_the_program() {
    control_c_ends(
        "als",
        &["open(socket(unix, s), read, S), get_char(S, _)", "poll(user_input, 100000000000)"],
    );
}

#[test]
fn control_c_at_the_prompt_clears_the_line() {
    for dialect in ["nu", "sicstus", "als"] {
        Terminal::open(dialect).enter("oops(\x03").enter("X is 6 * 7, write(v(X)), nl.\r").shows("v(42)");
    }
}

#[test]
fn the_debugger_stops_at_each_port_and_takes_commands() {
    let mut terminal = Terminal::open("nu");
    terminal.enter("consult('f.pl').\r").enter("trace.\r").enter("chosen(green).\r");
    terminal
        .after("call: chosen(green)", "")
        .enter("\r")
        .after("call: colour(green)", "")
        .enter("f\r")
        .shows("fail: colour(green)");
}

#[test]
fn curses_reads_single_keys_and_gives_the_terminal_back() {
    let program = "?- lib curses.
        t :- initscr, erasechar(127), killchar(_), baudrate(Rate), Rate > 0, gettmode, cbreak, nonl, noecho,
             mvaddstr(2, 3, first), refresh, getch(13), nlon, nocbreak, crmode, nocrmode,
             raw, mvaddstr(3, 3, second), refresh, getch(3), noraw, resetty, savetty,
             echo, mvaddstr(4, 3, third), refresh, getstr(Word), endwin, writeln(got(Word)).";
    let mut terminal = Terminal::open("nu");
    std::fs::write(terminal.home.path().join("c.nl"), program).unwrap();
    terminal
        .enter("consult(c).\r")
        .enter("t.\r")
        .after("\x1b[3;4Hfirst", "\r")
        .after("\x1b[4;4Hsecond", "\x03")
        .after("\x1b[5;4Hthird", "ab\r")
        .shows("got(ab)")
        .enter("X is 6 * 7, write(v(X)), nl.\r")
        .shows("v(42)");
}
