//! The findings that a project has accepted for now, so that only new ones are reported.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use trilogue_analysis::File;

use crate::finding::Finding;
use crate::settings::SettingsFinder;
use crate::sources::identity;
use crate::{Report, about};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Baseline {
    version: u32,
    findings: Vec<Record>,
}

/// A finding without its position, which changes whenever lines are added above it.
#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Record {
    /// From the folder of the baseline.
    file: String,
    check: String,
    message: String,
    source: String,
}

impl Record {
    fn new(baseline: &Path, file: &File, finding: &Finding) -> Record {
        let folder = baseline.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        Record {
            file: relative(&identity(&file.path), &identity(folder)).to_string_lossy().into_owned(),
            check: finding.check.to_owned(),
            message: finding.message.clone(),
            source: finding.source_line(file),
        }
    }
}

fn relative(path: &Path, folder: &Path) -> PathBuf {
    let mut steps = PathBuf::new();
    for ancestor in folder.ancestors() {
        if let Ok(rest) = path.strip_prefix(ancestor) {
            return steps.join(rest);
        }
        steps.push("..");
    }
    path.to_owned()
}

/// Says how many findings it has recorded.
pub fn write(path: &Path, reports: &[Report]) -> Result<usize, String> {
    let located = reports.iter().flat_map(Report::located);
    let mut findings: Vec<Record> = located.map(|it| Record::new(path, it.file, it.finding)).collect();
    findings.sort();
    let count = findings.len();
    let text = serde_json::to_string_pretty(&Baseline { version: VERSION, findings });
    let text = text.map_err(|error| about(path, error))? + "\n";
    trilogue_stream::replace::file(path, text.as_bytes()).map_err(|error| about(path, error))?;
    Ok(count)
}

/// How often each finding is recorded.
fn read(path: &Path) -> Result<BTreeMap<Record, usize>, String> {
    let text = std::fs::read_to_string(path).map_err(|error| about(path, error))?;
    let baseline: Baseline = serde_json::from_str(&text).map_err(|error| about(path, error))?;
    if baseline.version != VERSION {
        return Err(about(
            path,
            format!("this is a baseline of version {}, not {VERSION}", baseline.version),
        ));
    }
    let mut counts = BTreeMap::new();
    for record in baseline.findings {
        *counts.entry(record).or_default() += 1;
    }
    Ok(counts)
}

/// Takes out the findings that the baseline of their file records, and says how many those were.
pub fn subtract(reports: &mut [Report], settings: &SettingsFinder) -> Result<usize, String> {
    let mut baselines = BTreeMap::new();
    let mut hidden = 0;
    for report in reports {
        for finding in std::mem::take(&mut report.findings) {
            let file = &report.files[finding.place.file];
            if let Some(path) = &settings.of(&file.path)?.baseline {
                let counts = match baselines.entry(path.clone()) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(read(path)?),
                };
                if let Some(count) =
                    counts.get_mut(&Record::new(path, file, &finding)).filter(|count| **count > 0)
                {
                    *count -= 1;
                    hidden += 1;
                    continue;
                }
            }
            report.findings.push(finding);
        }
    }
    Ok(hidden)
}
