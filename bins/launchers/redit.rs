//! `redit`: edits source files, keeping backups.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("redit")
}
