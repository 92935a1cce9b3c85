//! `nc`, `revise`, stored files and installing, as a user meets them.

mod formats;
mod installing;
mod linking;
mod revising;

use std::path::Path;
use std::process::{Command, Stdio};

/// A directory to work in, with the tools first on the path.
struct Workshop(tempfile::TempDir);

fn binaries() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_nc")).parent().unwrap()
}

impl Workshop {
    fn with(files: &[(&str, &str)]) -> Workshop {
        let workshop = Workshop(tempfile::tempdir().unwrap());
        for (name, text) in files.iter() {
            workshop.write(name, text);
        }
        workshop
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    /// What a script prints, errors included. `$PROJECT` is the checkout, and `$BINARIES` has the tools.
    fn run(&self, script: &str) -> String {
        let output = Command::new("/bin/sh")
            .args(["-c", &format!("exec 2>&1; PATH=\"$BINARIES:$PATH\"\n{script}")])
            .current_dir(self.0.path())
            .envs([("BINARIES", binaries()), ("PROJECT", Path::new(env!("CARGO_MANIFEST_DIR")))])
            .env_remove("VISUAL")
            .env_remove("TRILOGUE_DIALECT")
            .env_remove("MAKEFLAGS")
            .env_remove("MAKELEVEL")
            .stdin(Stdio::null())
            .output();
        String::from_utf8_lossy(&output.unwrap().stdout).into_owned()
    }
}
