//! The dialects that the tools know, and which one a file is in.

use std::path::Path;

use trilogue_engine::Profile;
use trilogue_store::state::Keeper;

/// The first is the default. A variant comes after its parent, which is what a suffix implies.
pub static DIALECTS: &[&Profile] = &[
    &trilogue_nu::PROFILE,
    &trilogue_sicstus::PROFILE,
    &trilogue_sicstus::RELEASE_3,
    &trilogue_als::PROFILE,
    &trilogue_als::CLASSIC,
];

pub fn named(name: &str) -> Result<&'static Profile, String> {
    DIALECTS.iter().copied().find(|profile| profile.name == name).ok_or_else(|| {
        let names: Vec<&str> = DIALECTS.iter().map(|profile| profile.name).collect();
        format!("the dialects are {}", names.join(", "))
    })
}

/// The dialect that a file's suffix implies, in any letter case, or else the default.
pub fn implied_by(path: &Path) -> &'static Profile {
    let suffix = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    DIALECTS.iter().find(|profile| profile.suffixes.contains(&&*suffix)).unwrap_or(&DIALECTS[0])
}

/// The dialect that `TRILOGUE_DIALECT` names. A wrong name ends the process, as an error of the command line.
pub fn from_environment(command: fn() -> clap::Command) -> Option<&'static Profile> {
    let name = std::env::var("TRILOGUE_DIALECT").ok().filter(|name| !name.is_empty())?;
    Some(named(&name).unwrap_or_else(|known| {
        let message = format!("invalid value '{name}' for TRILOGUE_DIALECT: {known}");
        command().error(clap::error::ErrorKind::InvalidValue, message).exit()
    }))
}

/// A dialect together with its variants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Nu,
    Sicstus,
    Als,
}

impl Family {
    pub fn of(profile: &Profile) -> Family {
        match profile.name {
            name if name.starts_with(trilogue_sicstus::PROFILE.name) => Family::Sicstus,
            name if name.starts_with(trilogue_als::PROFILE.name) => Family::Als,
            _ => Family::Nu,
        }
    }

    pub fn keeper(self) -> Keeper {
        match self {
            Family::Nu => trilogue_nu::compiler::KEEPER,
            Family::Sicstus => trilogue_sicstus::KEEPER,
            Family::Als => trilogue_als::KEEPER,
        }
    }
}
