//! Runs the conformance cases against the binaries that Cargo has just built.

use std::path::Path;

fn main() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance/cases");
    let binaries = Path::new(env!("CARGO_BIN_EXE_np")).parent().expect("a binary is in a directory");
    trilogue_conformance::main(&cases, binaries);
}
