//! What a dialect provides, read from a machine in which it is installed.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::database::Procedure;
use trilogue_engine::{Functor, Machine, Options, Profile};
use trilogue_source::Notation;
use trilogue_syntax::Operators;

use crate::rules::STANDARD_MODES;
use crate::{Indicator, Rules};

pub struct System {
    pub profile: &'static Profile,
    pub rules: &'static Rules,
    pub operators: Operators,
    /// Each builtin, with its modes as in [`Rules::modes`]. Arguments beyond them are plain.
    pub builtins: FxHashMap<Indicator, String>,
    /// The builtins that have no logical reading.
    pub non_logical: FxHashSet<Indicator>,
    /// The libraries that offer each predicate.
    pub libraries: FxHashMap<Indicator, Vec<String>>,
}

impl System {
    pub fn new(profile: &'static Profile, rules: &'static Rules) -> Result<System, String> {
        let mut machine = Machine::new(Options::default()).map_err(|error| error.to_string())?;
        let scope = machine.install(profile).map_err(|stop| format!("cannot start {profile:?}: {stop:?}"))?;
        let module = machine.dialect(scope).system;
        let indicator = |functor: Functor| Indicator::new(functor.parts().0, functor.parts().1);
        let (mut builtins, mut non_logical) = (FxHashMap::default(), FxHashSet::default());
        for functor in machine.module(module).exports().to_vec() {
            let id = machine.local_procedure(module, functor);
            let modes = id.map(|id| declared_modes(machine.procedure(id)));
            builtins.insert(indicator(functor), modes.unwrap_or_default());
            non_logical
                .extend(id.filter(|id| !(rules.is_logical)(&machine, *id)).map(|_| indicator(functor)));
        }
        let mut libraries: FxHashMap<Indicator, Vec<String>> = FxHashMap::default();
        for (library, functor) in (profile.hooks.library_predicates)(&mut machine, scope) {
            if rules.loads_libraries_itself {
                builtins.entry(indicator(functor)).or_default();
            } else {
                libraries.entry(indicator(functor)).or_default().push(library);
            }
        }
        for (name, modes) in STANDARD_MODES {
            builtins.entry(Indicator(name, modes.len())).and_modify(|known| *known = (*modes).to_owned());
        }
        builtins.extend(
            rules.modes.iter().map(|(name, modes)| (Indicator(name, modes.len()), (*modes).to_owned())),
        );
        for (Indicator(_, arity), modes) in builtins.iter_mut().filter(|(known, _)| known.0 == "call") {
            *modes = char::from_digit(arity.saturating_sub(1) as u32, 10).into_iter().collect();
        }
        Ok(System {
            profile,
            rules,
            operators: machine.dialect(scope).reader.operators.clone(),
            builtins,
            non_logical,
            libraries,
        })
    }

    /// The libraries that offer a predicate, without those that only stand in for another under its name.
    pub fn offering(&self, indicator: Indicator) -> Vec<&str> {
        let all = self.libraries.get(&indicator).into_iter().flatten().map(String::as_str);
        let (older, current): (Vec<_>, Vec<_>) =
            all.partition(|name| name.ends_with(|last: char| last.is_ascii_digit()));
        if current.is_empty() { older } else { current }
    }

    /// A name as it is written before the slash of an indicator.
    pub fn spell(&self, name: &str) -> String {
        let is_word = name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
        let atom = if is_word {
            name.to_owned()
        } else {
            format!("'{}'", name.replace('\\', "\\\\").replace('\'', "''"))
        };
        if self.operators.priority(name).is_some() { format!("({atom})") } else { atom }
    }

    /// Whether lines such as `#if` and `#endif` choose text.
    pub fn has_preprocessor(&self) -> bool {
        self.profile.source.conditionals.is_some_and(|conditionals| conditionals.notation == Notation::Lines)
    }

    /// Whether arithmetic knows this function.
    pub fn evaluates(&self, function: (&str, usize)) -> bool {
        self.profile
            .arithmetic
            .evaluables
            .iter()
            .copied()
            .flatten()
            .any(|known| (known.name, known.arity) == function)
    }
}

/// The goal arguments in the declaration of a builtin that is written in Rust.
fn declared_modes(procedure: &Procedure) -> String {
    let mut signatures = procedure.builtin.into_iter().flat_map(|builtin| builtin.signatures());
    let own = signatures.find(|signature| (signature.name, signature.arity()) == procedure.functor.parts());
    let mode = |parameter: &str| parameter.chars().next().filter(char::is_ascii_digit).unwrap_or('?');
    own.iter().flat_map(|signature| signature.parameters()).map(mode).collect()
}
