//! The parts of a command line that every program takes alike.

use clap::CommandFactory;
use clap::error::ErrorKind;
use trilogue_dialect::{Dialect, Dialects};

pub use crate::manuals::write_manuals_if_asked;

/// The dialect that `--dialect` names. A wrong name ends the process.
pub fn named_dialect<Arguments: CommandFactory>(dialects: Dialects, name: &str) -> &'static Dialect {
    dialect_or_exit::<Arguments>(dialects, name, "'--dialect <NAME>'")
}

/// The dialect that `TRILOGUE_DIALECT` names. A wrong name ends the process.
pub fn environment_dialect<Arguments: CommandFactory>(dialects: Dialects) -> Option<&'static Dialect> {
    let name = environment_name()?;
    Some(dialect_or_exit::<Arguments>(dialects, &name, "TRILOGUE_DIALECT"))
}

/// The dialect for a tool of one original system: the variant that `TRILOGUE_DIALECT` names, or else `usual`.
/// A name that is no dialect's ends the process.
pub fn environment_variant(dialects: Dialects, usual: &'static Dialect) -> &'static Dialect {
    let Some(name) = environment_name() else { return usual };
    match dialects.named(&name) {
        Ok(named) if named.base_name() == usual.base_name() => named,
        Ok(_) => usual,
        Err(message) => {
            eprintln!("TRILOGUE_DIALECT: {message}");
            std::process::exit(crate::ERROR)
        }
    }
}

fn environment_name() -> Option<String> {
    std::env::var("TRILOGUE_DIALECT").ok().filter(|name| !name.is_empty())
}

fn dialect_or_exit<Arguments: CommandFactory>(
    dialects: Dialects,
    name: &str,
    setting: &str,
) -> &'static Dialect {
    dialects.find(name).unwrap_or_else(|| {
        let message = format!("invalid value '{name}' for {setting}: {}", dialects.choices());
        Arguments::command().error(ErrorKind::InvalidValue, message).exit()
    })
}
