//! `nac`: adds control to programs, and ports them.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("nac")
}
