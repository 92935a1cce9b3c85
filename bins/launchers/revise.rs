//! `revise`: edits source files, and compiles what has changed.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("revise")
}
