//! The dialects that the tools know, and which one a file is in.

use std::path::Path;

use trilogue_engine::Profile;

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
