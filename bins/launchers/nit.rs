//! `nit`: checks programs.

mod launch;

fn main() -> std::process::ExitCode {
    launch::launch("nit")
}
