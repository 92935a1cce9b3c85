//! Obeying the goals that change the reader's state, without running them.

use trilogue_syntax::OperatorKind;

use crate::{OperatorPolicy, ReaderState, Subterm};

/// What an `op/3` goal asks for.
pub struct OperatorDeclaration<'a> {
    pub priority: u16,
    pub kind: OperatorKind,
    pub names: Vec<&'a str>,
}

/// What the goal declares, or why it is wrong. There is nothing if it is no `op/3`, or if only running it would tell.
pub fn operator_declaration<'a, T: Subterm<'a>>(
    goal: T,
    policy: OperatorPolicy,
) -> Result<Option<OperatorDeclaration<'a>>, String> {
    if goal.parts() != Some(("op", 3)) {
        return Ok(None);
    }
    let [priority, kind, names] = [0, 1, 2].map(|index| goal.argument(index));
    let names: Vec<T> =
        names.elements().unwrap_or_else(|| vec![names]).into_iter().map(unqualified).collect();
    if [priority, kind].iter().chain(&names).any(|term| term.is_variable()) {
        return Ok(None);
    }
    let Some(priority @ 0..=1200) = priority.integer() else {
        return Err("the priority of an operator must be from 0 to 1200".to_owned());
    };
    let kind = kind.atom().and_then(|name| policy.kind(name)).ok_or("there is no such kind of operator")?;
    let names: Option<Vec<&str>> = names.into_iter().map(T::atom).collect();
    let names = names.ok_or("the name of an operator must be an atom")?;
    Ok(Some(OperatorDeclaration { priority: priority as u16, kind, names }))
}

fn unqualified<'a, T: Subterm<'a>>(mut term: T) -> T {
    while term.parts() == Some((":", 2)) {
        term = term.argument(1);
    }
    term
}

fn character<'a>(term: impl Subterm<'a>) -> Option<char> {
    term.atom()?.parse().ok()
}

impl ReaderState {
    /// Does what the goal would if it is `op/3`, or says why the dialect would refuse it.
    pub fn declare_operators<'a>(&mut self, goal: impl Subterm<'a>) -> Result<(), String> {
        let policy = self.rules.operator_policy;
        let Some(OperatorDeclaration { priority, kind, names }) = operator_declaration(goal, policy)? else {
            return Ok(());
        };
        // The standard has every name checked before any is defined.
        if policy == OperatorPolicy::Standard {
            for name in &names {
                self.check_operator(priority, kind, name).map_err(|refusal| format!("{name} {refusal}"))?;
            }
        }
        for name in names {
            self.define_operator(priority, kind, name).map_err(|refusal| format!("{name} {refusal}"))?;
        }
        Ok(())
    }

    /// Does what the goal would if it converts a character or sets one of the reader's flags, or says why the dialect
    /// would refuse it.
    pub fn change_setting<'a>(&mut self, goal: impl Subterm<'a>) -> Result<(), String> {
        let Some(parts @ (_, arity @ 2..)) = goal.parts() else { return Ok(()) };
        let first = goal.argument(0);
        let last = goal.argument(arity - 1);
        if first.is_variable() || last.is_variable() {
            return Ok(());
        }
        if parts == ("char_conversion", 2) && self.rules.converts_characters {
            let (from, to) =
                character(first).zip(character(last)).ok_or("only a character can be converted")?;
            self.convert(from, to);
        } else if self.rules.flag_setters.contains(&parts)
            && let Some(flag) = self.rules.flags.iter().find(|flag| first.atom() == Some(flag.name))
        {
            let word = last.atom().filter(|word| flag.words.contains(word));
            let word =
                word.ok_or_else(|| format!("the values of {} are {}", flag.name, flag.words.join(", ")))?;
            (flag.apply)(self, word);
        }
        Ok(())
    }
}
