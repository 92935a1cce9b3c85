//! `initdb`: makes an SQL database ready for NU-Prolog programs.

#![forbid(unsafe_code)]

use std::io::Write;
use std::path::PathBuf;

use clap::Parser;
use trilogue_tool::command_line::write_manuals_if_asked;
use trilogue_tool::{ERROR, VERSION};

/// Checks that an SQL database can be used, and lists the predicates that dbCons/1 will make of its tables
///
/// An SQLite file is made if there is none. Programs read the tables afresh, so this need not be run again
/// when those change.
#[derive(Parser)]
#[command(name = "initdb", version = VERSION)]
struct Arguments {
    /// An SQLite file, or the URL of a PostgreSQL database
    database: PathBuf,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let listed = trilogue_external::create_and_list(&Arguments::parse().database).and_then(|listing| {
        for omission in &listing.omissions {
            eprintln!("initdb: {omission}");
        }
        let lines: String = listing.tables.iter().map(|(name, arity)| format!("{name}/{arity}\n")).collect();
        match std::io::stdout().write_all(lines.as_bytes()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.to_string()),
            _ => Ok(()),
        }
    });
    if let Err(reason) = listed {
        eprintln!("initdb: {reason}");
        std::process::exit(ERROR);
    }
}
