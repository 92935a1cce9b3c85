//! Runs the conformance cases against the binaries that Cargo has just built, or those in the folder
//! `TRILOGUE_TEST_BINARIES`.

use std::path::Path;

fn main() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance/cases");
    let built = Path::new(env!("CARGO_BIN_EXE_np")).parent().expect("a binary is in a directory");
    let chosen = std::env::var_os("TRILOGUE_TEST_BINARIES");
    trilogue_conformance::main(&cases, chosen.as_ref().map_or(built, Path::new));
}
