//! Prolog flags. A dialect declares each once, as a `static`, and lists them in its profile.

use rustc_hash::FxHashMap;
use trilogue_source::ReaderFlag;

use crate::{Atom, Call, Machine, Outcome, Problem, Record, Scope, Term};

pub struct Flag {
    pub name: &'static str,
    values: Values,
    pub access: Access,
    /// Runs after a program has set the flag.
    effect: Option<fn(&mut Call) -> Outcome>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    ReadOnly,
    /// A program can set it, for this run only.
    Volatile,
    /// A program can set it, and a saved state keeps its value.
    Saved,
}

/// Gives the value of a flag, if it has one.
type Getter = fn(&mut Machine, Scope) -> Option<Term>;

/// Sets a flag to the call's argument at this index, and says whether that is one of its values.
type Setter = fn(&mut Call, usize) -> Outcome;

#[derive(Clone, Copy)]
enum Values {
    Words(&'static [&'static str]),
    Reader(&'static ReaderFlag),
    Terms { admits: fn(Term) -> bool, initial: fn(&mut Machine) -> Term },
    Delegated { get: Getter, set: Setter },
}

impl Flag {
    const fn new(name: &'static str, values: Values) -> Flag {
        Flag { name, values, access: Access::Volatile, effect: None }
    }

    /// It is one of these atoms, and starts as the first.
    pub const fn words(name: &'static str, words: &'static [&'static str]) -> Flag {
        Flag::new(name, Values::Words(words))
    }

    /// It is `on` or `off`, and starts on.
    pub const fn on(name: &'static str) -> Flag {
        Flag::words(name, &["on", "off"])
    }

    /// It is `on` or `off`, and starts off.
    pub const fn off(name: &'static str) -> Flag {
        Flag::words(name, &["off", "on"])
    }

    /// It changes how text is read, and so is declared in the source rules, where the analysis finds it too.
    pub const fn of_reader(flag: &'static ReaderFlag) -> Flag {
        Flag::new(flag.name, Values::Reader(flag))
    }

    /// It is any term that `admits` accepts, and starts as what `initial` makes.
    pub const fn terms(
        name: &'static str,
        admits: fn(Term) -> bool,
        initial: fn(&mut Machine) -> Term,
    ) -> Flag {
        Flag::new(name, Values::Terms { admits, initial })
    }

    /// Another part of the system keeps its value.
    pub const fn delegated(name: &'static str, get: Getter, set: Setter) -> Flag {
        Flag::new(name, Values::Delegated { get, set })
    }

    /// A program can only read it.
    pub const fn fixed(name: &'static str, get: Getter) -> Flag {
        Flag { access: Access::ReadOnly, ..Flag::delegated(name, get, |_, _| Ok(false)) }
    }

    #[must_use]
    pub const fn saved(self) -> Flag {
        Flag { access: Access::Saved, ..self }
    }

    #[must_use]
    pub const fn with_effect(self, effect: fn(&mut Call) -> Outcome) -> Flag {
        Flag { effect: Some(effect), ..self }
    }

    /// The atoms that it can be, if it is such a flag.
    pub fn choices(&self) -> &'static [&'static str] {
        match self.values {
            Values::Words(words) => words,
            Values::Reader(flag) => flag.words,
            Values::Terms { .. } | Values::Delegated { .. } => &[],
        }
    }

    /// The atom that it is now, if it has [choices](Flag::choices).
    pub fn word(&'static self, machine: &mut Machine) -> &'static str {
        let chosen = machine.state::<Settings>().words.get(&self.key());
        chosen.or(self.choices().first()).copied().unwrap_or_default()
    }

    pub fn is_on(&'static self, machine: &mut Machine) -> bool {
        self.word(machine) == "on"
    }

    /// Makes it one of its [choices](Flag::choices). Its effect is not run.
    pub fn choose(&'static self, machine: &mut Machine, scope: Scope, word: &'static str) {
        debug_assert!(self.choices().contains(&word), "{word} is no value of {}", self.name);
        machine.state::<Settings>().words.insert(self.key(), word);
        if let Values::Reader(flag) = self.values {
            (flag.apply)(&mut machine.dialect_mut(scope).reader, word);
        }
    }

    pub fn value(&'static self, machine: &mut Machine, scope: Scope) -> Option<Term> {
        match self.values {
            Values::Words(_) | Values::Reader(_) => Some(Term::atom(self.word(machine))),
            Values::Terms { initial, .. } => {
                Some(match machine.state::<Settings>().terms.get(&self.key()).cloned() {
                    Some(record) => machine.recall(&record),
                    None => initial(machine),
                })
            }
            Values::Delegated { get, .. } => get(machine, scope),
        }
    }

    /// Sets it to an argument of the call, and runs its effect. This fails if it cannot have that value.
    pub fn try_set(&'static self, call: &mut Call, index: usize) -> Outcome {
        let new = call.bound(index)?;
        let scope = call.scope();
        match self.values {
            Values::Words(_) | Values::Reader(_) => {
                let Some(word) = self.choices().iter().find(|word| new.as_name() == Some(word)) else {
                    return Ok(false);
                };
                self.choose(call, scope, word);
            }
            Values::Terms { admits, .. } => {
                if !admits(new) {
                    return Ok(false);
                }
                let record = call.record(new);
                call.state::<Settings>().terms.insert(self.key(), record);
            }
            Values::Delegated { set, .. } => {
                if !set(call, index)? {
                    return Ok(false);
                }
            }
        }
        self.effect.map_or(Ok(true), |effect| effect(call))
    }

    /// The same as [`Flag::try_set`], with the standard's errors. The call's first argument names the flag.
    pub fn set(&'static self, call: &mut Call, index: usize) -> Outcome {
        let new = call.bound(index)?;
        if self.access == Access::ReadOnly {
            return Err(Problem::Permission("modify", "flag", call.term(0)).at(0));
        }
        if self.try_set(call, index)? {
            return Ok(true);
        }
        let culprit = call.compound(Atom::PLUS, &[Term::atom(self.name), new]);
        Err(Problem::Domain("flag_value", culprit).at(index))
    }

    /// Dialects may have different flags of one name, so a flag is known by its declaration.
    fn key(&'static self) -> *const Flag {
        self
    }
}

/// The values of the flags that have been set.
#[derive(Default)]
struct Settings {
    words: FxHashMap<*const Flag, &'static str>,
    terms: FxHashMap<*const Flag, Record>,
}

impl Machine {
    /// The flags of the scope's dialect.
    pub fn flags(&self, scope: Scope) -> impl Iterator<Item = &'static Flag> + use<> {
        self.profile_of(scope).flags.iter().copied().flatten().copied()
    }

    pub fn flag_named(&self, scope: Scope, name: &str) -> Option<&'static Flag> {
        self.flags(scope).find(|flag| flag.name == name)
    }
}

impl Call<'_> {
    /// The flag that the first argument names, or the standard's error.
    pub fn named_flag(&self) -> Result<&'static Flag, crate::Stop> {
        let flag = self.flag_named(self.scope(), self.name(0)?);
        flag.ok_or_else(|| Problem::Domain("prolog_flag", self.term(0)).at(0))
    }

    /// Unifies the first two arguments with each flag and its value in turn.
    pub fn unify_each_flag(&mut self) -> Outcome {
        let scope = self.scope();
        let wanted = self.name(0).ok();
        let flags = self.flags(scope).filter(|flag| wanted.is_none_or(|name| name == flag.name));
        let rows: Vec<[Term; 2]> =
            flags.filter_map(|flag| Some([Term::atom(flag.name), flag.value(self, scope)?])).collect();
        self.unify_each(0, &rows)
    }
}
