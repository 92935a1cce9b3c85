//! Embeds every file under `library/`, so that adding a library takes no other change.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=library");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("library");
    let mut table = String::new();
    for entry in WalkDir::new(&root).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "pl") {
            let name = path.strip_prefix(&root)?.with_extension("");
            writeln!(table, "Library {{ name: {name:?}, text: include_str!({path:?}) }},")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("libraries.rs"), format!("&[\n{table}]"))?)
}
