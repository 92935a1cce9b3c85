//! `rnc`: compiles again what has changed.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("rnc")
}
