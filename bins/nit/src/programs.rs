//! Telling apart the programs that lie in one folder.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Indicator, Program, USER};

use crate::Report;
use crate::finding::Finding;
use crate::sources::identity;

/// The files with which each program starts, if there are several programs.
///
/// Two files that nothing loads, and that define the same entry, cannot be loaded together. Each goes with all the
/// other files that nothing loads.
pub fn split(program: &Program, entries: &[Indicator]) -> Option<Vec<Vec<PathBuf>>> {
    let is_root = |file: &usize| !program.files[*file].is_loaded && !program.files[*file].is_library;
    let mut mains = Vec::new();
    for ((module, indicator), predicate, _) in program.definitions() {
        let is_entry = entries.contains(&indicator) || indicator.0 == "main" && indicator.1 <= 1;
        if module == USER && is_entry && !predicate.is_multifile_or_public && !predicate.is_dynamic {
            let files = predicate.clauses.iter().map(|index| program.clauses[*index].file);
            let files: FxHashSet<usize> = files.filter(is_root).collect();
            if files.len() > 1 {
                mains.extend(files);
            }
        }
    }
    mains.sort_unstable();
    mains.dedup();
    let files_of = |main: &usize| {
        let roots = (0..program.files.len()).filter(is_root);
        let own = roots.filter(|file| file == main || !mains.contains(file));
        own.map(|file| program.files[file].path.clone()).collect()
    };
    (!mains.is_empty()).then(|| mains.iter().map(files_of).collect())
}

/// Of a file that is in several programs, keeps once each finding that holds in all of them.
pub fn keep_common_findings(reports: &mut [Report]) {
    let paths: Vec<Vec<PathBuf>> =
        reports.iter().map(|report| report.files.iter().map(|file| identity(&file.path)).collect()).collect();
    let mut programs: FxHashMap<&PathBuf, usize> = FxHashMap::default();
    for path in paths.iter().flatten() {
        *programs.entry(path).or_default() += 1;
    }
    let mut counts = FxHashMap::default();
    for (report, paths) in reports.iter_mut().zip(&paths) {
        report.findings.retain(|finding: &Finding| {
            let path = &paths[finding.place.file];
            let count =
                counts.entry((path, finding.place.span.clone(), finding.message.clone())).or_insert(0);
            *count += 1;
            *count == programs[path]
        });
    }
}
