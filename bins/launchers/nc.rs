//! `nc`: compiles and links programs.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("nc")
}
