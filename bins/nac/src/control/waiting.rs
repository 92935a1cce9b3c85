//! How each system is told that calls must wait.

use trilogue_analysis::control::{Need, Wait};
use trilogue_analysis::spelling::{compound, letter};
use trilogue_analysis::{Indicator, Key, Program, Symbol, System};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `when` declarations.
    When,
    /// `block` declarations, and `when/2` for what they cannot say.
    Block,
    /// Only `when/2`.
    Conditions,
    /// Only `freeze/2`.
    Freeze,
}

type Spell<'a> = &'a dyn Fn(&str) -> String;

/// The name that clauses take when a guard stands in their place.
pub fn ready_name(program: &Program, (module, Indicator(name, arity)): Key) -> String {
    let mut ready = format!("{name}_ready");
    while program.predicates.contains_key(&(module, Indicator::new(&ready, arity))) {
        ready.push('_');
    }
    ready
}

impl Notation {
    pub fn of(system: &System) -> Notation {
        let declares = |name| system.rules.directives.iter().any(|directive| directive.0 == name);
        [("when", Notation::When), ("block", Notation::Block)]
            .into_iter()
            .find_map(|(name, notation)| declares(name).then_some(notation))
            .unwrap_or(Notation::Freeze)
    }

    /// An arithmetic goal that waits for these variables.
    pub fn once_ground(self, variables: &[&str], goal: &str) -> String {
        match (self, variables) {
            (Notation::When, _) | (_, []) => goal.to_owned(),
            (Notation::Freeze, _) => {
                let waits: String = variables.iter().map(|variable| format!("freeze({variable}, ")).collect();
                format!("{waits}{goal}{}", ")".repeat(variables.len()))
            }
            (_, [variable]) => format!("when(ground({variable}), {goal})"),
            _ => format!("when(ground([{}]), {goal})", variables.join(", ")),
        }
    }

    /// Whether a guard is a clause of the predicate, whose own clauses must then take another name.
    pub fn calls_ready(self, waits: &[Wait]) -> bool {
        let is_plain = |need: &Need| *need == Need::bound(need.argument);
        !(self == Notation::When || self == Notation::Block && waits.iter().flatten().all(is_plain))
    }

    /// The text that goes before the clauses of a predicate.
    pub fn guard(self, name: &str, ready: &str, arity: usize, waits: &[Wait], spell: Spell) -> String {
        let call = |name: &str| compound(name, (0..arity).map(letter));
        if self == Notation::When {
            when_declaration(name, arity, waits, spell)
        } else if !self.calls_ready(waits) {
            let mark = |wait: &Wait, argument| if wait.contains(&Need::bound(argument)) { "-" } else { "?" };
            let head = |wait| compound(name, (0..arity).map(|argument| mark(wait, argument).to_owned()));
            format!(":- block {}.\n", waits.iter().map(head).collect::<Vec<_>>().join(", "))
        } else if self != Notation::Freeze && waits.iter().flatten().all(|need| need.path.is_empty()) {
            let test = |need: &Need| {
                format!("{}({})", if need.is_ground { "ground" } else { "nonvar" }, letter(need.argument))
            };
            let any = |wait: &Wait| bracketed(wait.iter().map(test).collect(), " ; ");
            format!(
                "{} :- when({}, {}).\n",
                call(name),
                bracketed(waits.iter().map(any).collect(), ", "),
                call(ready)
            )
        } else {
            self.retrying_clause(&call(name), &call(ready), arity, waits, spell)
        }
    }

    /// A clause that tests for each way in which a call is blocked, and then suspends the call itself.
    fn retrying_clause(self, call: &str, ready: &str, arity: usize, waits: &[Wait], spell: Spell) -> String {
        let mut fresh = arity;
        let mut branches = String::new();
        for wait in waits {
            let mut cases = vec![Blockage::default()];
            for need in wait {
                cases = cases.iter().flat_map(|case| case.extended(need, &mut fresh, spell)).collect();
            }
            for Blockage { tests, unbound } in cases {
                let suspension = match (&unbound[..], self) {
                    ([variable], _) => format!("freeze({variable}, {call})"),
                    (_, Notation::Freeze) => {
                        let woken = letter(fresh);
                        fresh += 1;
                        let first = format!("(var({woken}) -> {woken} = yes, {call} ; true)");
                        let each = unbound.iter().map(|variable| format!("freeze({variable}, {first})"));
                        each.collect::<Vec<_>>().join(",\n        ")
                    }
                    _ => {
                        let tests = unbound.iter().map(|variable| format!("nonvar({variable})"));
                        format!("when({}, {call})", bracketed(tests.collect(), " ; "))
                    }
                };
                branches += &format!("{}\n    ->  {suspension}\n    ;   ", tests.join(", "));
            }
        }
        format!("{call} :-\n    (   {branches}{ready}\n    ).\n")
    }
}

fn bracketed(parts: Vec<String>, operator: &str) -> String {
    if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(operator)) }
}

/// A state of a call in which no need of a wait is met.
#[derive(Clone, Default)]
struct Blockage {
    tests: Vec<String>,
    unbound: Vec<String>,
}

impl Blockage {
    /// The same, with an unbound variable at each step in turn of the way to one more need.
    fn extended(&self, need: &Need, fresh: &mut usize, spell: Spell) -> Vec<Blockage> {
        let mut tests = self.tests.clone();
        let mut here = letter(need.argument);
        let mut cases = Vec::new();
        for step in need.path.iter().map(Some).chain([None]) {
            cases.push(Blockage {
                tests: [&tests[..], &[format!("var({here})")]].concat(),
                unbound: [&self.unbound[..], &[here.clone()]].concat(),
            });
            let Some(&(symbol, index)) = step else { break };
            let inner = letter(*fresh);
            *fresh += 1;
            let parts =
                (0..symbol.arity()).map(|part| if part == index { inner.clone() } else { "_".to_owned() });
            tests.push(format!("nonvar({here}), {here} = {}", structure(symbol, parts.collect(), spell)));
            here = inner;
        }
        cases
    }
}

fn structure(symbol: Symbol, parts: Vec<String>, spell: Spell) -> String {
    match symbol {
        Symbol::Named(name, _) if symbol != Symbol::CELL => compound(&spell(name), parts),
        _ => format!("[{}]", parts.join("|")),
    }
}

/// The head is the least pattern that holds every need. Where two disagree, the first settles it.
fn when_declaration(name: &str, arity: usize, waits: &[Wait], spell: Spell) -> String {
    let needs: Vec<&Need> = waits.iter().flatten().collect();
    let mut pattern = Pattern { count: 0, named: Vec::new(), spell };
    let of_argument = |argument| needs.iter().copied().filter(|need| need.argument == argument).collect();
    let head =
        compound(name, (0..arity).map(|argument| pattern.term(of_argument(argument), 0)).collect::<Vec<_>>());
    let test = |need: &Need| {
        let (_, variable) = pattern.named.iter().find(|(named, _)| *named == need)?;
        Some(if need.is_ground { format!("ground({variable})") } else { variable.clone() })
    };
    // A need that the pattern itself meets makes its whole wait true.
    let open: Vec<Vec<String>> = waits.iter().filter_map(|wait| wait.iter().map(test).collect()).collect();
    let condition = match &open[..] {
        [] => "ever".to_owned(),
        [only] => only.join(" or "),
        _ => open.into_iter().map(|any| bracketed(any, " or ")).collect::<Vec<_>>().join(" and "),
    };
    format!("?- {head} when {condition}.\n")
}

struct Pattern<'a> {
    count: usize,
    /// The needs that end at a variable, each with its name.
    named: Vec<(&'a Need, String)>,
    spell: Spell<'a>,
}

impl<'a> Pattern<'a> {
    /// The part at which these needs stand after so many steps. Their paths are short.
    fn term(&mut self, needs: Vec<&'a Need>, depth: usize) -> String {
        let Some(&(symbol, _)) = needs.iter().find_map(|need| need.path.get(depth)) else {
            let variable = letter(self.count);
            self.count += 1;
            self.named.extend(needs.into_iter().map(|need| (need, variable.clone())));
            return variable;
        };
        let below = |index| {
            needs.iter().copied().filter(|need| need.path.get(depth) == Some(&(symbol, index))).collect()
        };
        let parts = (0..symbol.arity()).map(|index| self.term(below(index), depth + 1)).collect();
        structure(symbol, parts, self.spell)
    }
}
