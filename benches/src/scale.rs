//! How time and memory grow with the size of the work in `scale.pl`.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use crate::measure;
use crate::suite::System;

const SIZES: [u32; 2] = [100_000, 1_000_000];

pub fn run(np: &Path, filter: &str, runs: u32) -> io::Result<()> {
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("scale.pl");
    let (text, scratch) = (fs::read_to_string(&program)?, tempfile::tempdir()?);
    let names = text.lines().filter_map(|line| Some(line.strip_prefix("scale(")?.split_once(',')?.0));
    println!("{:<24}{:>9}{:>9}{:>9}{:>9}", "work", "seconds", "x time", "MB", "x memory");
    for name in names.filter(|name| name.contains(filter)) {
        let [small, large] = SIZES.map(|size| {
            let mut command = Command::new(np);
            command.arg(&program).args(["-g", &format!("scale({name}, {size})")]).current_dir(scratch.path());
            measure::race(vec![(System::Np, command)], runs, scratch.path())
        });
        let (small, large) = (&small?[&System::Np], &large?[&System::Np]);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!("{name:<24}{:>9.2}{time:>9.1}{:>9.0}{memory:>9.1}", large.seconds, large.megabytes);
    }
    Ok(())
}
