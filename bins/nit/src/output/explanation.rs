//! The explanations of the checks, in Markdown.

use trilogue_dialect::Dialects;

use crate::checks::{self, Check};

/// The section on one check, or the page that has them all.
pub fn explanation(name: Option<&str>, dialects: Dialects) -> Result<String, String> {
    if let Some(name) = name {
        return Ok(section(checks::named(name)?, dialects));
    }
    let sections: Vec<_> = checks::all().map(|check| section(check, dialects)).collect();
    Ok(format!(
        "# The checks of nit\n\nThis page is the output of `nit --explain`.\n\n{}",
        sections.join("\n")
    ))
}

fn section(check: &Check, dialects: Dialects) -> String {
    let asking = dialects.iter().filter(|dialect| dialect.analysis.checks.contains(&check.name));
    let names: Vec<_> = asking.map(|dialect| dialect.name()).collect();
    let default = match names.is_empty() {
        _ if check.is_universal => "On by default.".to_owned(),
        true => "Off by default.".to_owned(),
        false => format!("On by default for {}.", names.join(", ")),
    };
    let Check { name, explanation, options, faulty, sound, .. } = check;
    format!(
        "## {name}\n\n{explanation}\n\n{default} `nit {options}` reports this:\n\n```prolog\n{faulty}\n```\n\n\
         and not this:\n\n```prolog\n{sound}\n```\n"
    )
}
