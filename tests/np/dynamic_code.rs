//! Indexes and compiled code for predicates that change give the answers that a plain search would.

use fastrand::Rng;

use crate::shell;

fn term(random: &mut Rng, depth: u32, open: u32) -> String {
    if random.u32(..100) < open {
        return ["_", "X", "Y"][random.usize(..3)].to_owned();
    }
    match random.u32(..if depth == 0 { 4 } else { 8 }) {
        0 => ["a", "b", "[]"][random.usize(..3)].to_owned(),
        1 => random.u32(..12).to_string(),
        2 => format!("{}.5", random.u32(..3)),
        3 => format!("{}18446744073709551616", random.u32(1..4)),
        4 => format!("\"key{}\"", random.u32(..12)),
        5 => format!("f({})", term(random, depth - 1, open)),
        _ => format!("g({}, {})", term(random, depth - 1, open), term(random, depth - 1, open)),
    }
}

fn head(random: &mut Rng, open: u32) -> String {
    format!("p({}, {}, {}, N)", term(random, 2, open), term(random, 1, open), term(random, 0, open))
}

/// Each step changes `p/4` and a list of its clauses alike, or asks both the same question many times.
const MODEL: &str = "
    :- dynamic p/4.
    run([], _) :- write(agreed).
    run([Step|Steps], Model) :- ( step(Step, Model, Next) -> run(Steps, Next) ; print(Step) ).
    step(first(Head), Model, [Head|Model]) :- asserta(Head).
    step(last(Head), Model, Next) :- assertz(Head), append(Model, [Head], Next).
    step(remove(Head), Model, Next) :- retractall(Head), findall(H, (member(H, Model), H \\= Head), Next).
    step(ask(N, Head), Model, Model) :-
        findall(N, member(Head, Model), Expected),
        \\+ ( member(_, \"many times over\"), \\+ findall(N, Head, Expected) ),
        findall(N, clause(Head, true), Expected).
";

#[test]
fn indexes_find_exactly_the_clauses_that_unify() {
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let open = [0, 3, 15][seed as usize % 3];
        let mut steps = Vec::new();
        let mut stored: Vec<String> = Vec::new();
        for number in 0..900 {
            let new = head(&mut random, open);
            let step = match random.u32(..20) {
                0..3 => format!("first({})", new.replace('N', &number.to_string())),
                3..10 => format!("last({})", new.replace('N', &number.to_string())),
                10 => format!("remove({new})"),
                11..15 if !stored.is_empty() => format!("ask(N, {})", stored[random.usize(..stored.len())]),
                _ => format!("ask(N, {})", head(&mut random, 35)),
            };
            stored.push(new);
            steps.push(format!("step({step}).\n"));
        }
        let program =
            format!("{MODEL}{}t :- findall(Step, step(Step), Steps), run(Steps, []).", steps.concat());
        shell(&[("f.pl", &program)], "$NP f.pl -g t").prints("agreed");
    }
}

fn clause(random: &mut Rng, number: u32) -> String {
    let argument = ["a", "b", "f(1)", "f(2)", "f(_)", "_", "[_|_]"][random.usize(..7)];
    let body = ["true", "true", "!", "q(_)", "(q(Z), Z > 1, !)", "fail"][random.usize(..6)];
    format!("(p({argument}, {number}) :- {body})")
}

fn update(random: &mut Rng, number: u32) -> String {
    match random.u32(..5) {
        0 => format!("asserta({})", clause(random, number)),
        1 | 2 => format!("assertz({})", clause(random, number)),
        _ => format!("(retract((p(_, {}) :- _)) -> true ; true)", random.u32(..=number)),
    }
}

#[test]
fn hot_dynamic_code_keeps_each_update_view() {
    for (seed, file) in (0..12).zip(["f.pl", "f.nl", "f.pro"].into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let mut program = String::from(
            ":- dynamic(p/2).
             q(1). q(2).
             again(_).
             again(N) :- N > 1, M is N - 1, again(M).
             heat(Key) :- again(40), p(Key, _), fail.
             heat(_).
             t :- step, nl, fail.
             t.
            ",
        );
        for number in 0..60 {
            let key = ["a", "f(1)", "f(_)", "_", "[x]"][random.usize(..5)];
            let before = update(&mut random, 2 * number);
            let during = update(&mut random, 2 * number + 1);
            // The second update comes at the first solution, while the call still has others to give.
            program += &format!(
                "step :- {before}, heat({key}), assertz(fresh), p({key}, N), write(N), write(' '),
                         (retract(fresh) -> {during} ; true), fail.
                 step.\n"
            );
        }
        let run = |threshold: &str| {
            shell(&[(file, &program)], &format!("TRILOGUE_JIT_THRESHOLD={threshold} $NP {file} -g t"))
        };
        let searched = run("65000");
        assert!(searched.stdout.len() > 200, "{}", searched.stderr);
        run("0").prints(&searched.stdout);
        run("3").prints(&searched.stdout);
    }
}

#[test]
fn a_call_that_one_clause_matches_leaves_no_choice_point() {
    let program = r#"
        :- use_module(library(between)).
        :- dynamic d/5.
        key(N, s(t(N)), Name, Big) :- number_codes(N, Digits), append("a common start ", Digits, Name), Big is N << 70.
        sure(Goal) :- call_cleanup(Goal, Done = true), Done == true.
        t :- \+ ( between(1, 700, N), key(N, S, Name, Big), assertz(d(x, y, S, Name, Big)), fail ),
             \+ ( between(1, 700, N), key(N, S, Name, Big),
                  \+ ( sure(d(x, y, S, _, _)), sure(d(x, _, _, Name, _)), sure(d(_, _, _, _, Big)) ) ),
             write(sure)."#;
    shell(&[("f.pl", program)], "$NP f.pl -g t").prints("sure");
}
