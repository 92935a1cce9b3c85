//! Random updates and queries, which must do on disk just what they do on dynamic predicates.

use fastrand::Rng;

use super::{on_postgresql, on_sqlite};
use crate::Run;

#[derive(Clone, Copy)]
enum Type {
    Integer,
    Real,
    Text,
    /// An untyped column of SQLite's, or a numeric one of PostgreSQL's.
    Other,
}

const RELATIONS: [(&str, [Type; 2]); 4] = [
    ("p", [Type::Integer, Type::Text]),
    ("q", [Type::Integer, Type::Integer]),
    ("r", [Type::Real, Type::Text]),
    ("s", [Type::Other, Type::Other]),
];
const INTEGERS: &[&str] = &["0", "1", "2", "-3", "9007199254740993", "4611686018427387905", "$null"];
const REALS: &[&str] = &["0.1", "2.0", "-1.5", "9007199254740992.0", "1.0e100", "$null"];
const TEXTS: &[&str] = &["a", "'A'", "'a '", "''", "'1'", "'it''s'", "$null"];
const UNTYPED: &[&str] = &["1", "1.0", "'1'", "a", "2.5", "9007199254740993", "$null"];
const DECIMALS: &[&str] = &["1", "0.1", "2.5", "100000000000000000000001", "$null"];

struct Generator {
    random: Rng,
    others: &'static [&'static str],
    /// Whether rows come in the order in which they were added.
    is_ordered: bool,
    variables: Vec<String>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn goal(&mut self, variables_in_four: u8) -> String {
        let (name, types) = RELATIONS[self.random.usize(..RELATIONS.len())];
        let [first, second] = types.map(|column| {
            if self.random.u8(..4) >= variables_in_four {
                return self.pick([INTEGERS, REALS, TEXTS, self.others][column as usize]).to_owned();
            }
            let variable = format!("{}{}", ["I", "R", "T", "O"][column as usize], self.random.u8(..2));
            self.variables.push(variable.clone());
            variable
        });
        format!("{name}({first}, {second})")
    }

    fn expression(&mut self, depth: u8) -> String {
        match self.random.u8(..4) {
            0 if depth > 0 => {
                let operator = self.pick(&["+", "-", "*"]);
                format!("({} {operator} {})", self.expression(depth - 1), self.expression(depth - 1))
            }
            1 | 2 if !self.variables.is_empty() => {
                self.variables[self.random.usize(..self.variables.len())].clone()
            }
            _ => self
                .pick(&["0", "1", "2", "0.1", "2.0", "9007199254740992", "9223372036854775808"])
                .to_owned(),
        }
    }

    fn test(&mut self) -> String {
        let operator = self.pick(&["<", ">", "=<", ">=", "=:=", "=\\=", "~=", "="]);
        format!("{} {operator} {}", self.expression(2), self.expression(2))
    }

    fn step(&mut self) -> String {
        self.variables.clear();
        let goal = match self.random.u8(..if self.is_ordered { 20 } else { 17 }) {
            0..=7 => format!("assert({})", self.goal(0)),
            8 => format!("once retract({})", self.goal(0)),
            9 => format!("{}({})", self.pick(&["retract", "retractall"]), self.goal(1)),
            10 => {
                let goal = self.goal(3);
                format!("{} > 1, {}({goal})", self.expression(0), self.pick(&["retract", "retractall"]))
            }
            11 | 12 => self.goal(3),
            13..=16 => {
                let mut goals: Vec<String> = (0..self.random.u8(1..4)).map(|_| self.goal(4)).collect();
                goals.extend((0..self.random.u8(..3)).map(|_| self.test()));
                format!("query([{}])", goals.join(", "))
            }
            17 => format!("once retract({})", self.goal(3)),
            _ => {
                let outer = format!("{}({})", self.pick(&["call", "retract"]), self.goal(4));
                format!("{outer}, once retract({}), assert({})", self.goal(4), self.goal(0))
            }
        };
        format!(
            "step(v(x, {}), ({goal})).\n",
            if self.variables.is_empty() { "x".to_owned() } else { self.variables.join(", ") }
        )
    }

    /// A program that needs `start/0` and `query/1`. It ends by showing all that is left.
    fn program(&mut self) -> String {
        let mut program: String = (0..600).map(|_| self.step()).collect();
        for (name, _) in RELATIONS {
            program += &format!("step(X - Y, {name}(X, Y)).\n");
        }
        let order = if self.is_ordered { "All = Found" } else { "sorted(Found, All)" };
        program
            + &format!(
                "t :- start, (step(Shown, Goal), findall(Text, (call(Goal), shown(Shown, Text)), Found), {order}, writeln(All), fail ; true).
                shown(Term, Atom) :- (ground(Term) -> sformat('~q', [Term], Text), name(Atom, Text) ; Atom = open).\n"
            )
    }
}

fn compare(run: fn(&str) -> Run, definitions: &str, others: &'static [&'static str], is_ordered: bool) {
    for seed in 0..6 {
        let program =
            Generator { random: Rng::with_seed(seed), others, is_ordered, variables: Vec::new() }.program();
        let expected = on_sqlite(&format!(
            "{program}start :- dynamic([p/2, q/2, r/2, s/2]).\nquery(Goals) :- mapList(call, Goals)."
        ));
        let found = run(&format!("{program}{definitions}"));
        assert_eq!(
            (expected.stdout.lines().count(), found.stdout.lines().count()),
            (604, 604),
            "{}",
            found.stderr
        );
        assert!(expected.stdout.matches("), ").count() > 300, "too few answers to show anything");
        for ((step, expected), found) in
            program.lines().zip(expected.stdout.lines()).zip(found.stdout.lines())
        {
            assert_eq!(found, expected, "seed {seed}: {step}");
        }
    }
}

fn tables(text: &str, other: &str) -> String {
    format!(
        "start :- tables(\"create table p (a bigint, b {text}); create table q (a bigint, b bigint); create index on_q on q (b);
            create table r (a double precision, b {text}); create table s (a {other}, b {other})\").
        query(Goals) :- db(Db), sqlQuery(Db, Goals)."
    )
}

#[test]
fn sqlite_tables_do_as_dynamic_predicates_do() {
    compare(on_sqlite, &tables("text collate nocase", ""), UNTYPED, true);
}

#[test]
#[ignore = "needs a server: make test-postgres starts one"]
fn postgresql_tables_do_as_dynamic_predicates_do() {
    compare(on_postgresql, &tables("text", "numeric"), DECIMALS, false);
}

#[test]
fn stored_relations_do_as_dynamic_predicates_do() {
    let definitions =
        "start :- dbCreate(d), (member(F, [p, q, r, s]), dbDefine(d, F, 2, []), fail ; dbCons(d)).
        query(Goals) :- mapList(call, Goals).";
    compare(on_sqlite, definitions, UNTYPED, true);
}
