//! Random pure programs give the answers, in order, that a naive interpreter gives: in every dialect, as
//! threaded code and as native code.

use std::fmt::{self, Write};

use fastrand::Rng;

use crate::shell;

const PROGRAMS: u64 = 300;
const PREDICATES: usize = 5;
const VARIABLES: usize = 4;
/// A program is left out if the interpreter needs more calls than this.
const MOST_CALLS: usize = 400;

#[derive(Clone)]
enum Term {
    Variable(usize),
    Named(String, Vec<Term>),
}

impl Term {
    fn random(random: &mut Rng, depth: usize) -> Term {
        let (name, arity) = match random.usize(..if depth < 2 { 12 } else { 8 }) {
            0..6 => return Term::Variable(random.usize(..VARIABLES)),
            6..8 => (["a", "b", "[]", "1", "2"][random.usize(..5)], 0),
            8..10 => (".", 2),
            _ => ("f", random.usize(1..4)),
        };
        Term::Named(name.into(), (0..arity).map(|_| Term::random(random, depth + 1)).collect())
    }

    fn renamed(&self, offset: usize) -> Term {
        match self {
            Term::Variable(number) => Term::Variable(number + offset),
            Term::Named(name, parts) => {
                Term::Named(name.clone(), parts.iter().map(|it| it.renamed(offset)).collect())
            }
        }
    }
}

fn joined(terms: &[Term]) -> String {
    terms.iter().map(Term::to_string).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Variable(number) => write!(out, "_V{number}"),
            Term::Named(name, parts) if parts.is_empty() => write!(out, "{name}"),
            Term::Named(name, parts) if name == "." => write!(out, "[{}|{}]", parts[0], parts[1]),
            Term::Named(name, parts) => write!(out, "{name}({})", joined(parts)),
        }
    }
}

/// The program needs too many calls, or makes a cyclic term.
struct Unsuitable;

#[derive(Clone, Default)]
struct Bindings(Vec<Option<Term>>);

impl Bindings {
    fn value(&self, term: &Term) -> Term {
        match term {
            Term::Variable(number) => self.0[*number].as_ref().map_or(term.clone(), |it| self.value(it)),
            Term::Named(name, parts) => {
                Term::Named(name.clone(), parts.iter().map(|it| self.value(it)).collect())
            }
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> Result<bool, Unsuitable> {
        match (self.value(left), self.value(right)) {
            (Term::Variable(left), Term::Variable(right)) if left == right => {}
            (Term::Variable(number), value) | (value, Term::Variable(number)) => {
                let mut variables = Vec::new();
                numbered(&value, &mut variables);
                if variables.contains(&number) {
                    return Err(Unsuitable);
                }
                self.0[number] = Some(value);
            }
            (Term::Named(name, parts), Term::Named(other, others)) => {
                if (name, parts.len()) != (other, others.len()) {
                    return Ok(false);
                }
                for (part, other) in parts.iter().zip(&others) {
                    if !self.unify(part, other)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

/// The term with `v(N)` for its Nth variable.
fn numbered(term: &Term, variables: &mut Vec<usize>) -> Term {
    match term {
        Term::Named(name, parts) => {
            Term::Named(name.clone(), parts.iter().map(|it| numbered(it, variables)).collect())
        }
        Term::Variable(number) => {
            variables.extend(Some(*number).filter(|it| !variables.contains(it)));
            let place = variables.iter().position(|it| it == number).unwrap();
            Term::Named("v".into(), vec![Term::Named(place.to_string(), vec![])])
        }
    }
}

struct Search<'a> {
    /// Each is a head followed by its goals.
    clauses: &'a [Vec<Term>],
    query: &'a Term,
    calls: usize,
    answers: Vec<Term>,
}

impl Search<'_> {
    fn solve(&mut self, goals: &[Term], bindings: &Bindings) -> Result<(), Unsuitable> {
        self.calls += 1;
        if self.calls > MOST_CALLS {
            return Err(Unsuitable);
        }
        let Some((goal, later)) = goals.split_first() else {
            self.answers.push(numbered(&bindings.value(self.query), &mut Vec::new()));
            return Ok(());
        };
        for clause in self.clauses {
            let clause: Vec<Term> = clause.iter().map(|it| it.renamed(bindings.0.len())).collect();
            let mut extended = Bindings([&bindings.0[..], &[const { None }; VARIABLES]].concat());
            if extended.unify(goal, &clause[0])? {
                self.solve(&[&clause[1..], later].concat(), &extended)?;
            }
        }
        Ok(())
    }
}

/// The text of a program and a check of its answers, and how many those are.
fn program(seed: u64) -> Result<(String, usize), Unsuitable> {
    let random = &mut Rng::with_seed(seed);
    let goal = |index: usize, random: &mut Rng| {
        Term::Named(format!("p{seed}_{index}"), (0..2 + index % 2).map(|_| Term::random(random, 0)).collect())
    };
    let mut clauses = Vec::new();
    for index in 0..PREDICATES {
        for _ in 0..random.usize(2..5) {
            let calls: Vec<usize> =
                (0..random.usize(..=index.min(2))).map(|_| random.usize(..index)).collect();
            clauses.push([index].into_iter().chain(calls).map(|it| goal(it, random)).collect::<Vec<_>>());
        }
    }
    let query = goal(PREDICATES - 1, random);
    let mut search = Search { clauses: &clauses, query: &query, calls: 0, answers: Vec::new() };
    search.solve(std::slice::from_ref(&query), &Bindings(vec![None; VARIABLES]))?;
    let mut text = format!("check{seed} :- agrees({seed}, {query}, [{}]).\n", joined(&search.answers));
    for clause in &clauses {
        let body = if clause.len() > 1 { joined(&clause[1..]) } else { "true".into() };
        writeln!(text, "{} :- {body}.", clause[0]).unwrap();
    }
    Ok((text, search.answers.len()))
}

const SUPPORT: &str = "
    agrees(Seed, Goal, Expected) :-
        findall(Goal, (Goal, number_all([Goal], 0, _)), Found),
        ( Found == Expected -> true ; write(Seed), nl ).
    number_all([], N, N).
    number_all([T|Ts], N0, N) :-
        ( var(T) -> T = v(N0), N1 is N0 + 1 ; T =.. [_|Parts], number_all(Parts, N0, N1) ),
        number_all(Ts, N1, N).
";

#[test]
fn pure_programs_give_the_answers_of_a_naive_interpreter() {
    let mut text = SUPPORT.to_owned();
    let mut checks = String::new();
    let mut answers = 0;
    for (seed, (own, count)) in (0..PROGRAMS).filter_map(|seed| Some((seed, program(seed).ok()?))) {
        text = text + &own;
        checks = checks + &format!("check{seed}, ");
        answers += count;
    }
    assert!(answers > 300, "the programs have only {answers} answers");
    let text = format!("{text}t :- {checks} write(done).\n");
    for dialect in ["nu", "sicstus", "als"] {
        for command in ["$NP --no-jit", "TRILOGUE_JIT_THRESHOLD=0 $NP"] {
            shell(&[("f.pl", &text)], &format!("{command} --dialect {dialect} f.pl -g t")).prints("done");
        }
    }
}
