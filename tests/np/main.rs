//! End-to-end tests of `np`. What one program prints is better put as a case in `conformance/`.

mod builtins;
mod command_line;
mod compiler;
mod databases;
mod dispatch;
mod dynamic_code;
mod embedding;
mod limits;
mod mixing;
mod reference_interpreter;
mod stores;
mod terminal;
mod writing;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A finished run.
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

/// The binary that Cargo has built, or the one in the folder `TRILOGUE_TEST_BINARIES`.
fn np() -> PathBuf {
    let chosen = std::env::var_os("TRILOGUE_TEST_BINARIES");
    chosen.map_or_else(|| env!("CARGO_BIN_EXE_np").into(), |folder| Path::new(&folder).join("np"))
}

/// Runs a shell command, with `$NP` naming the binary, in a new folder that holds these files.
fn shell(files: &[(&str, &str)], command: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let output = Command::new("sh")
        .args(["-c", command])
        .env("NP", np())
        .env_remove("TRILOGUE_DIALECT")
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Run {
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!((self.status, &*self.stdout), (Some(0), expected), "{}", self.stderr);
    }

    #[track_caller]
    fn complains(&self, status: i32, expected: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(expected), "{}", self.stderr);
    }
}
