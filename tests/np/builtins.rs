//! Every builtin, given arguments of every kind, runs without a crash.
//!
//! Some rows are rightly endless, such as `member/2` on a cyclic list, so being stopped after a second is no fault.

use std::fmt::Write;

use crate::shell;

/// These act on other processes or on the working folder's surroundings, so they get no random arguments.
const UNSAFE: &[&str] = &[
    "alarm",
    "cd",
    "change_cwd",
    "chdir",
    "chmod",
    "csh",
    "dir",
    "edit",
    "exec",
    "fork",
    "kill",
    "ls",
    "loadForeignFiles",
    "more",
    "rexec",
    "revise",
    "sh",
    "shell",
    "signal",
    "sleep",
    "system",
    "vi",
    "wait",
];

/// `A`, `B` and `C` are a cyclic term, a cyclic list and a deep term.
const VALUES: &[&str] = &[
    "_",
    "a",
    "[]",
    "0",
    "1",
    "-1",
    "1000000000000000",
    "123456789012345678901234567890",
    "1.5",
    "\"ab\"",
    "f(_)",
    "a/1",
    "[a|_]",
    "[a,b]",
    "[k-v]",
    "(true,true)",
    "user_input",
    "user_output",
    "A",
    "B",
    "C",
];

/// The shell's status for a process that has used up its processor time.
const KILLED: u8 = 137;
const ROWS: usize = 600;

/// A program that calls the predicate once with each of many rows of arguments: all of them, if they are few.
fn program(dialect: &str, name: &str, arity: u32) -> String {
    let guarded = if dialect == "nu" { "catch(G, _)" } else { "catch(G, _, true)" };
    let mut text = format!(
        "nest(0, z) :- !.
         nest(N, s(T, x)) :- M is N - 1, nest(M, T).
         pick([], _, []).
         pick([I|Is], Vs, [V|Rest]) :- arg(I, Vs, V), pick(Is, Vs, Rest).
         attempt(G) :- {guarded}, !.
         t :- A = f(A), B = [a|B], nest(20000, C), Vs = v({}),
              row(Is), pick(Is, Vs, As), G =.. ['{}'|As], attempt(G), fail.
         t.\n",
        VALUES.join(","),
        name.replace('\\', "\\\\"),
    );
    let count = VALUES.len().checked_pow(arity).unwrap_or(usize::MAX);
    for row in 0..count.min(ROWS) {
        let mut number = if count <= ROWS { row } else { (row + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 8 };
        let indexes: Vec<String> =
            (0..arity).map(|_| (number % VALUES.len() + 1, number /= VALUES.len()).0.to_string()).collect();
        writeln!(text, "row([{}]).", indexes.join(",")).unwrap();
    }
    text
}

fn no_builtin_crashes(dialect: &str) {
    let listing = shell(&[], &format!("$NP --dialect {dialect} --list-predicates")).stdout;
    let builtins = listing.lines().filter_map(|line| line.strip_prefix("system\t")?.rsplit_once('\t'));
    let mut faults = Vec::new();
    for (name, arity) in builtins.map(|(name, arity)| (name, arity.parse().unwrap())) {
        if arity > 8 || UNSAFE.contains(&name) {
            continue;
        }
        let command = format!(
            "ulimit -t 1; ulimit -f 400000; $NP --dialect {dialect} --memory-limit 64M f -g t >/dev/null 2>errors"
        );
        let run = shell(
            &[("f", &program(dialect, name, arity))],
            &format!("{command}; echo $?; grep -a -A1 panicked errors"),
        );
        if run.stdout.trim().parse::<u8>().ok().is_none_or(|status| status > 100 && status != KILLED) {
            faults.push(format!("{name}/{arity}: {}", run.stdout.trim()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_nu_builtin_crashes() {
    no_builtin_crashes("nu");
}

#[test]
fn no_sicstus_builtin_crashes() {
    no_builtin_crashes("sicstus");
}

#[test]
fn no_als_builtin_crashes() {
    no_builtin_crashes("als");
}
