//! New names for the predicates that cannot keep theirs on the target.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Indicator, Key, Predicate, Program, Target, USER};

pub type Renames = FxHashMap<Key, &'static str>;

/// Whether a predicate is the program's, and not a library's or the target of a refused clause.
pub fn is_own(program: &Program, key: Key, predicate: &Predicate) -> bool {
    let is_library = predicate.is_multifile_or_public
        && predicate.clauses.is_empty()
        && program.files.iter().any(|file| file.is_library);
    !is_library && program.lookup(key) == Target::Defined(key)
}

/// With `merges`, all modules become one, so a name stays only with the predicate that `user` means by it.
pub fn renames(program: &Program, merges: bool, is_reserved: impl Fn(Indicator) -> bool) -> Renames {
    let mut keys: Vec<Key> = program
        .predicates
        .iter()
        .filter(|(key, own)| is_own(program, **key, own))
        .map(|(key, _)| *key)
        .collect();
    keys.sort();
    let mut claims: FxHashMap<Indicator, usize> = FxHashMap::default();
    let references = program.clauses.iter().flat_map(|clause| &clause.references);
    let elsewhere = references.filter(|reference| !matches!(reference.target, Target::Defined(_)));
    for key in keys.iter().copied().chain(elsewhere.map(|reference| reference.key)) {
        *claims.entry(key.1).or_default() += 1;
    }
    let is_contested = |key @ (_, indicator): Key| {
        let is_users = program.lookup((USER, indicator)) == Target::Defined(key);
        program.system.builtins.contains_key(&indicator)
            || !is_users && (claims[&indicator] > 1 || program.mentioned.contains(indicator.0))
    };
    let has_modules = keys.iter().any(|key| key.0 != USER);
    let mut taken: FxHashSet<Indicator> = claims.keys().copied().collect();
    keys.retain(|key| is_reserved(key.1) || merges && has_modules && is_contested(*key));
    let rename = |key @ (module, Indicator(name, arity)): Key| {
        let mut name = format!("{module}_{name}");
        while is_reserved(Indicator::new(&name, arity)) || !taken.insert(Indicator::new(&name, arity)) {
            name.push('_');
        }
        (key, Indicator::new(&name, arity).0)
    };
    keys.into_iter().map(rename).collect()
}
