//! How the cost of a lookup in an external database grows with the number of facts.

use std::io;
use std::path::Path;
use std::process::Command;

use crate::measure;
use crate::suite::System;

pub fn run(np: &Path, runs: u32) -> io::Result<()> {
    println!("{:<12}{:>9}{:>9}", "facts", "seconds", "MB");
    for size in [100_000, 1_000_000] {
        let scratch = tempfile::tempdir()?;
        let time = |goal: &str, runs: u32| {
            let mut command = Command::new(np);
            command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("lookups.nl")).current_dir(scratch.path());
            command.args(["-g", &format!("{goal}({size})")]);
            measure::race(vec![(System::Np, command)], runs, scratch.path())
        };
        time("fill", 1)?;
        let best = &time("look_up", runs)?[&System::Np];
        println!("{size:<12}{:>9.2}{:>9.0}", best.seconds, best.megabytes);
    }
    Ok(())
}
