//! The compiler against `call/1`: random programs must behave the same as terms, as threaded code and
//! as native code.
//!
//! Terms run with none of the compiler's instructions. The programs also ask for collections, which tries the lists of live slots.

use std::fmt::Write;

use crate::shell;

const PREDICATES: usize = 6;
const SUPPORT: &str = "
    step.
    number_in(X) :- ( var(X) -> X = 2 ; integer(X) ).
    show(T) :- \\+ \\+ ( term_variables(T, Vs), name_all(Vs), write_term(T, [max_depth(4)]), nl ).
    name_all([]).
    name_all([V|Vs]) :- ( frozen(V, true) -> V = v ; true ), name_all(Vs).
    answers(G, T) :- bb_put(n, 0), G, T =.. [_|Vs], copy_term(Vs, Copy), show(Copy), bb_get(n, N), M is N + 1, bb_put(n, M), M > 20, !.
    answers(_, _).
";

struct Generator {
    state: u64,
    arities: Vec<usize>,
    variables: usize,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn variable(&mut self) -> String {
        format!("V{}", self.below(self.variables))
    }

    fn terms(&mut self, count: usize, depth: usize) -> String {
        (0..count).map(|_| self.term(depth)).collect::<Vec<_>>().join(",")
    }

    fn term(&mut self, depth: usize) -> String {
        match self.below(if depth > 2 { 14 } else { 20 }) {
            0..10 => self.variable(),
            10..14 => self
                .pick(&[
                    "_",
                    "a",
                    "[]",
                    "0",
                    "1",
                    "2",
                    "1.5",
                    "1000000000000",
                    "123456789012345678901234567890",
                ])
                .into(),
            14..17 => format!("[{}|{}]", self.term(depth + 1), self.term(depth + 1)),
            17 if depth == 0 && self.below(6) == 0 => format!("[{}]", self.terms(40, 3)),
            _ => {
                let arity = 1 + self.below(4);
                format!("f({})", self.terms(arity, depth + 1))
            }
        }
    }

    /// A goal on two expressions, behind what makes their variables integers.
    fn arithmetic(&mut self, is_test: bool) -> String {
        let x = self.variable();
        let y = self.variable();
        let constant = self.pick(&["1", "3", "(-2)", "1152921504606846975"]);
        let expression = format!(
            "{x} {} ({y} {} {constant})",
            self.pick(&["+", "-", "*"]),
            self.pick(&["+", "//", "mod"])
        );
        match is_test {
            true => {
                format!("integer({x}), integer({y}), {x} {} {expression}", self.pick(&["<", ">=", "=\\="]))
            }
            false => format!("number_in({x}), number_in({y}), {} is {expression}", self.variable()),
        }
    }

    fn test(&mut self) -> String {
        match self.below(3) {
            0 => format!(
                "{}({})",
                self.pick(&["var", "nonvar", "atomic", "compound", "number"]),
                self.variable()
            ),
            1 => format!("{} {} {}", self.term(2), self.pick(&["==", "\\=="]), self.term(1)),
            _ => self.arithmetic(true),
        }
    }

    fn call(&mut self, after: usize) -> String {
        let callee = after + self.below(PREDICATES - after);
        let arity = self.arities[callee];
        let own = self.below(12);
        if own >= arity || arity - own > 7 {
            return format!("p{callee}({})", self.terms(arity, 0));
        }
        let arguments = if own == 0 { String::new() } else { format!("({})", self.terms(own, 0)) };
        format!("call({}p{callee}{arguments}, {})", self.pick(&["", "user:"]), self.terms(arity - own, 0))
    }

    /// What follows a head. Many clauses cut at once, or after a test.
    fn clause_body(&mut self, owner: usize) -> String {
        match self.below(8) {
            0 | 1 => "true".into(),
            2 => format!("!, {}", self.body(owner, 0)),
            3 => format!("{}, !, {}", self.test(), self.body(owner, 0)),
            _ => self.body(owner, 0),
        }
    }

    fn goal(&mut self, owner: usize, depth: usize) -> String {
        let body = |this: &mut Self| this.body(owner, depth + 1);
        match self.below(if depth > 2 { 19 } else { 27 }) {
            0..6 if owner + 1 < PREDICATES => self.call(owner + 1),
            0..8 => format!("member({}, [{}])", self.variable(), self.terms(2, 1)),
            8..11 => format!("{} = {}", self.term(1), self.term(0)),
            11 => self.test(),
            12..14 => self.arithmetic(false),
            14 => "!".into(),
            15 => "garbage_collect, step".into(),
            16 => format!(
                "{0} = f(_,_), arg(2, {0}, {1}), functor({0}, {2}, _)",
                self.variable(),
                self.term(1),
                self.variable()
            ),
            17 => format!("freeze({}, member({}, [1,2])), step", self.variable(), self.variable()),
            18 => format!(
                "step, (number({0}) -> {1} is {0} * {2} - {0}, {1} {3} {0} ; true)",
                self.variable(),
                self.variable(),
                self.pick(&["3", "0.5"]),
                self.pick(&["<", "=\\="])
            ),
            19..21 => format!("(true, {} ; {})", body(self), body(self)),
            21..23 => format!("(step, {} -> {} ; {})", self.test(), body(self), body(self)),
            23 => format!("({} -> {} ; {})", body(self), body(self), body(self)),
            24 => format!("if(({}), ({}), ({}))", body(self), body(self), body(self)),
            25 => format!("({} -> {} ; {})", self.test(), body(self), body(self)),
            _ => format!("\\+ ({})", body(self)),
        }
    }

    fn body(&mut self, owner: usize, depth: usize) -> String {
        (0..=self.below(3)).map(|_| self.goal(owner, depth)).collect::<Vec<_>>().join(", ")
    }
}

/// The same program as clauses, and with each predicate as one disjunction under `call/1`.
fn programs(seed: u64) -> [String; 2] {
    let mut generator = Generator { state: seed, arities: Vec::new(), variables: 4 };
    generator.arities = (0..PREDICATES).map(|_| [1, 2, 2, 3, 5, 8][generator.below(6)]).collect();
    let mut compiled = SUPPORT.to_owned();
    let mut called = SUPPORT.to_owned();
    for owner in 0..PREDICATES {
        let formals =
            (0..generator.arities[owner]).map(|index| format!("A{index}")).collect::<Vec<_>>().join(",");
        write!(called, "p{owner}({formals}) :- call((fail").unwrap();
        for clause in 0..=generator.below(4) {
            generator.variables = [2, 4, 9][generator.below(3)];
            let head = generator.terms(generator.arities[owner], 0);
            let body = generator.clause_body(owner);
            writeln!(compiled, "p{owner}({head}) :- {body}.").unwrap();
            called += &format!(" ; h({formals}) = h({head}), {body}").replace('V', &format!("C{clause}_"));
        }
        called += ")).\n";
    }
    generator.variables = 4;
    let queries: String =
        (0..6).map(|_| format!("t :- answers({}, v(V0,V1,V2,V3)), fail.\n", generator.call(0))).collect();
    [compiled, called].map(|program| program + &queries + "t.\n")
}

#[test]
fn threaded_and_native_clauses_behave_as_their_terms_do() {
    let mut answers = 0;
    for seed in 0..300 {
        let [compiled, called] = programs(seed);
        let expected = shell(&[("f.pl", &called)], "$NP --no-jit f.pl -g t");
        for command in ["$NP --no-jit", "TRILOGUE_JIT_THRESHOLD=0 $NP", "TRILOGUE_JIT_THRESHOLD=2 $NP"] {
            let found = shell(&[("f.pl", &compiled)], &format!("{command} f.pl -g t"));
            assert_eq!(
                (found.status, &found.stdout),
                (Some(0), &expected.stdout),
                "{command}, seed {seed}:\n{compiled}"
            );
        }
        answers += expected.stdout.lines().count();
    }
    assert!(answers > 1000, "the programs hardly ever succeed");
}
