//! `initdb`: makes an SQL database ready for NU-Prolog programs.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("initdb")
}
