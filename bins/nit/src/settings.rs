//! Which checks are on and which files are left out, by `nit.toml` and then by the command line.

use std::path::Path;

use regex::RegexSet;
use serde::Deserialize;
use trilogue_analysis::Rules;

use crate::Arguments;
use crate::checks::{self, Check};

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct Configuration {
    dialect: Option<String>,
    enable: Vec<String>,
    disable: Vec<String>,
    exclude: Vec<String>,
}

impl Configuration {
    /// The `nit.toml` in the current directory, or the nearest above it.
    fn find() -> Result<Configuration, String> {
        let here = std::env::current_dir().unwrap_or_default();
        let Some(path) = here.ancestors().map(|folder| folder.join("nit.toml")).find(|path| path.is_file())
        else {
            return Ok(Configuration::default());
        };
        let text = std::fs::read_to_string(&path).map_err(|error| crate::about(&path, error))?;
        basic_toml::from_str(&text).map_err(|error| crate::about(&path, error))
    }
}

pub struct Settings {
    pub dialect: Option<String>,
    /// Checks, each with whether it is on. The last mention holds.
    switches: Vec<(&'static str, bool)>,
    excluded: RegexSet,
}

impl Settings {
    pub fn new(arguments: &Arguments) -> Result<Settings, String> {
        let file = Configuration::find()?;
        let mut switches = Vec::new();
        for (names, is_on) in [
            (&file.enable, true),
            (&file.disable, false),
            (&arguments.enable, true),
            (&arguments.disable, false),
        ] {
            for name in names {
                switches.push((checks::named(name)?.name, is_on));
            }
        }
        for (is_off, group) in [
            (arguments.no_arities, checks::ARITY),
            (arguments.no_purity, checks::PURITY),
            (arguments.no_stratification, checks::STRATIFICATION),
            (arguments.no_variables, checks::VARIABLES),
            (arguments.no_cross_check, checks::CROSS_CHECKS),
        ] {
            switches.extend(group.iter().filter(|_| is_off).map(|check| (check.name, false)));
        }
        let excluded = RegexSet::new(file.exclude.iter().chain(&arguments.exclude))
            .map_err(|error| error.to_string())?;
        Ok(Settings { dialect: arguments.dialect.clone().or(file.dialect), switches, excluded })
    }

    pub fn is_on(&self, check: &Check, rules: &Rules) -> bool {
        let switch = self.switches.iter().rfind(|(name, _)| *name == check.name);
        switch.map_or(check.is_universal || rules.checks.contains(&check.name), |(_, is_on)| *is_on)
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.excluded.is_match(&path.to_string_lossy())
    }
}
