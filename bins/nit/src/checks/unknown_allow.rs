//! Comments that allow a check which does not exist.

use trilogue_analysis::Place;

use super::{Check, Context};
use crate::allowances;
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unknown-allow",
    is_universal: true,
    explanation: "A comment allows a check that does not exist, so it has no effect.",
    options: "--dialect sicstus",
    faulty: "% nit: allow(singelton)\np(_).",
    sound: "% nit: allow(singleton)\np(X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (index, file) in context.program.files.iter().enumerate().filter(|(_, file)| !file.is_library) {
        for (offset, name) in allowances::within(file, 0..file.text.len()) {
            let before = &file.text[file.line_at(offset).start..offset];
            if super::named(name).is_ok() || !before.contains(['%', '*']) {
                continue;
            }
            let place = Place { file: index, span: offset..offset + name.len() };
            let mut finding = Finding::new(place, format!("There is no check '{name}'."));
            let near = super::all().find(|check| strsim::osa_distance(check.name, name) <= 2);
            finding.help = near.map(|check| format!("Did you mean {}?", check.name));
            findings.push(finding);
        }
    }
}
