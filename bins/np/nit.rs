//! `nit`, with the dialects that it checks.

use clap::{CommandFactory, Parser};
use trilogue_nit::{Arguments, Dialect};

use crate::dialects;

/// The first is the default.
static DIALECTS: &[Dialect] = &[
    Dialect { profile: &trilogue_nu::PROFILE, rules: &trilogue_nu::analysis::RULES },
    Dialect { profile: &trilogue_sicstus::PROFILE, rules: &trilogue_sicstus::analysis::RULES },
    Dialect { profile: &trilogue_sicstus::RELEASE_3, rules: &trilogue_sicstus::analysis::RELEASE_3_RULES },
    Dialect { profile: &trilogue_als::PROFILE, rules: &trilogue_als::analysis::RULES },
    Dialect { profile: &trilogue_als::CLASSIC, rules: &trilogue_als::analysis::RULES },
];

pub fn main() -> ! {
    let mut arguments = Arguments::parse();
    if arguments.dialect.is_none() {
        arguments.dialect =
            dialects::from_environment(Arguments::command).map(|profile| profile.name.to_owned());
    }
    std::process::exit(trilogue_nit::run(&arguments, DIALECTS))
}
