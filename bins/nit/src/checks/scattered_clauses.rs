//! Predicates whose clauses stand apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "scattered-clauses",
    is_universal: false,
    explanation: "Other clauses stand between those of one predicate, and it is not declared discontiguous. Often \
        a name is misspelt, an argument is missing, or a comma has become a full stop.",
    options: "--dialect sicstus",
    faulty: "p(1).\nq(1).\np(2).",
    sound: "p(1).\np(2).\nq(1).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let mut latest = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut reported = FxHashSet::default();
    for (key, clause) in context.clauses().filter_map(|clause| clause.key.zip(Some(clause))) {
        let predicate = &context.program.predicates[&key];
        let resumes = latest.insert(clause.file, key) != Some(key) && !seen.insert((clause.file, key));
        if resumes
            && !predicate.is_discontiguous
            && !predicate.is_multifile_or_public
            && reported.insert((clause.file, key))
        {
            findings.push(Finding::new(
                head_place(clause),
                format!("The clauses of {} are not together.", key.1),
            ));
        }
    }
}
