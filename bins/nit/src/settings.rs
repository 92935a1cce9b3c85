//! What holds for each file, by the `nit.toml` that lies with it and then by the command line.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use regex::{Regex, RegexSet};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use trilogue_analysis::{Indicator, Rules};

use crate::checks::{self, Check};
use crate::{Arguments, about, sources};

/// The contents of a `nit.toml`.
#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct Configuration {
    dialect: Option<String>,
    enable: Vec<String>,
    disable: Vec<String>,
    exclude: Vec<String>,
    entries: Vec<String>,
    defined: Vec<String>,
    generated: Vec<String>,
    baseline: Option<PathBuf>,
    files: Vec<FileRule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileRule {
    path: String,
    #[serde(default)]
    enable: Vec<String>,
    #[serde(default)]
    disable: Vec<String>,
}

/// Checks, each with whether it is on. The last mention holds.
type Switches = Vec<(&'static str, bool)>;

fn switches(enable: &[String], disable: &[String]) -> Result<Switches, String> {
    let named = enable.iter().map(|name| (name, true)).chain(disable.iter().map(|name| (name, false)));
    named.map(|(name, is_on)| Ok((checks::named(name)?.name, is_on))).collect()
}

fn command_switches(arguments: &Arguments) -> Result<Switches, String> {
    let mut switches = switches(&arguments.enable, &arguments.disable)?;
    for (is_off, group) in [
        (arguments.no_arities, checks::ARITY),
        (arguments.no_purity, checks::PURITY),
        (arguments.no_stratification, checks::STRATIFICATION),
        (arguments.no_variables, checks::VARIABLES),
        (arguments.no_cross_check, checks::CROSS_CHECKS),
    ] {
        switches.extend(group.iter().filter(|_| is_off).map(|check| (check.name, false)));
    }
    Ok(switches)
}

fn indicators(texts: &[String]) -> Result<Vec<Indicator>, String> {
    texts.iter().map(|text| text.parse().map_err(|error| format!("'{text}': {error}"))).collect()
}

/// What holds for the files of one `nit.toml`.
pub struct Settings {
    /// Where that lies.
    folder: PathBuf,
    pub dialect: Option<String>,
    pub entries: Vec<Indicator>,
    pub defined: Vec<Indicator>,
    pub baseline: Option<PathBuf>,
    switches: Switches,
    file_switches: Vec<(Regex, Switches)>,
    command_switches: Switches,
    excluded: RegexSet,
    generated: RegexSet,
}

impl Settings {
    fn new(file: Configuration, folder: &Path, arguments: &Arguments) -> Result<Settings, String> {
        let mut file_switches = Vec::new();
        for rule in &file.files {
            let pattern = Regex::new(&rule.path).map_err(|error| error.to_string())?;
            file_switches.push((pattern, switches(&rule.enable, &rule.disable)?));
        }
        let excluded = file.exclude.iter().chain(&arguments.exclude);
        Ok(Settings {
            folder: folder.to_owned(),
            dialect: arguments.dialect.clone().or(file.dialect),
            entries: indicators(&file.entries)?,
            defined: indicators(&file.defined)?,
            baseline: arguments.baseline.clone().or(file.baseline.map(|path| folder.join(path))),
            switches: switches(&file.enable, &file.disable)?,
            file_switches,
            command_switches: command_switches(arguments)?,
            excluded: RegexSet::new(excluded).map_err(|error| error.to_string())?,
            generated: RegexSet::new(&file.generated).map_err(|error| error.to_string())?,
        })
    }

    /// A file's path from the folder of the settings.
    fn relative(&self, path: &Path) -> String {
        let path = sources::identity(path);
        path.strip_prefix(&self.folder).unwrap_or(&path).to_string_lossy().into_owned()
    }

    /// The names of the checks that are on for a file. None is for a file that is excluded or generated.
    pub fn checks_for(&self, path: &Path, rules: &Rules) -> Vec<&'static str> {
        let relative = self.relative(path);
        if self.excludes(path) || self.is_generated(&relative) {
            return Vec::new();
        }
        let own =
            self.file_switches.iter().filter(|rule| rule.0.is_match(&relative)).flat_map(|rule| &rule.1);
        let switches: Switches =
            self.switches.iter().chain(own).chain(&self.command_switches).copied().collect();
        let is_on = |check: &&Check| {
            let switch = switches.iter().rfind(|(name, _)| *name == check.name);
            switch.map_or(check.is_universal || rules.checks.contains(&check.name), |(_, is_on)| *is_on)
        };
        checks::all().filter(is_on).map(|check| check.name).collect()
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.excluded.is_match(&path.to_string_lossy())
    }

    pub fn is_generated(&self, name: &str) -> bool {
        self.generated.is_match(name)
    }
}

/// Finds the settings of each file, and reads each `nit.toml` once.
pub struct SettingsFinder<'a> {
    arguments: &'a Arguments,
    /// Those of the current directory, which hold where a file has none.
    fallback: Rc<Settings>,
    by_path: RefCell<FxHashMap<PathBuf, Rc<Settings>>>,
}

impl<'a> SettingsFinder<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<SettingsFinder<'a>, String> {
        let here = sources::identity(Path::new("."));
        let plain = Rc::new(Settings::new(Configuration::default(), &here, arguments)?);
        let mut finder = SettingsFinder { arguments, fallback: plain, by_path: RefCell::default() };
        finder.fallback = finder.of(&here)?;
        Ok(finder)
    }

    /// The settings in the nearest `nit.toml` at or above a path.
    pub fn of(&self, path: &Path) -> Result<Rc<Settings>, String> {
        let path = sources::identity(path);
        let Some(folder) = path.ancestors().find(|folder| folder.join("nit.toml").is_file()) else {
            return Ok(self.fallback.clone());
        };
        if let Some(known) = self.by_path.borrow().get(folder) {
            return Ok(known.clone());
        }
        let file = folder.join("nit.toml");
        let text = std::fs::read_to_string(&file).map_err(|error| about(&file, error))?;
        let configuration = basic_toml::from_str(&text).map_err(|error| about(&file, error))?;
        let settings =
            Settings::new(configuration, folder, self.arguments).map_err(|error| about(&file, error))?;
        let settings = Rc::new(settings);
        self.by_path.borrow_mut().insert(folder.to_owned(), settings.clone());
        Ok(settings)
    }
}
