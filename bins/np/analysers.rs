//! `nit` and `nac`, with the dialects that they read.

use clap::{CommandFactory, Parser};
use trilogue_analysis::Dialect;

use crate::dialects;

/// The first is the default.
static DIALECTS: &[Dialect] = &[
    Dialect { profile: &trilogue_nu::PROFILE, rules: &trilogue_nu::analysis::RULES },
    Dialect { profile: &trilogue_sicstus::PROFILE, rules: &trilogue_sicstus::analysis::RULES },
    Dialect { profile: &trilogue_sicstus::RELEASE_3, rules: &trilogue_sicstus::analysis::RELEASE_3_RULES },
    Dialect { profile: &trilogue_als::PROFILE, rules: &trilogue_als::analysis::RULES },
    Dialect { profile: &trilogue_als::CLASSIC, rules: &trilogue_als::analysis::CLASSIC_RULES },
];

fn from_environment<Arguments: CommandFactory>() -> Option<String> {
    dialects::from_environment(Arguments::command).map(|profile| profile.name.to_owned())
}

pub fn nit() -> ! {
    let mut arguments = trilogue_nit::Arguments::parse();
    arguments.dialect = arguments.dialect.or_else(from_environment::<trilogue_nit::Arguments>);
    std::process::exit(trilogue_nit::run(&arguments, DIALECTS))
}

pub fn nac() -> ! {
    let mut arguments = trilogue_nac::Arguments::parse();
    arguments.dialect = arguments.dialect.or_else(from_environment::<trilogue_nac::Arguments>);
    std::process::exit(trilogue_nac::run(&arguments, DIALECTS))
}
