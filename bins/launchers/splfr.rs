//! `splfr`: builds a foreign resource for a SICStus program.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("splfr")
}
