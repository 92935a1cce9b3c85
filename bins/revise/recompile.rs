//! Compiling the changes to a file, and saying what was done.

use std::path::Path;

use trilogue_dialect::tool_chain::Failure;
use trilogue_nu::compiler::revise::{self, Effort, Products};

pub fn recompile(source: &Path, products: Products) -> Result<(), Failure> {
    let Effort { compiled, blocks } = revise::recompile(source, products)?;
    println!("{} updated: {compiled} of {blocks} blocks compiled", source.with_extension("ns").display());
    println!("Backup file {} updated", source.with_extension("nl@").display());
    Ok(())
}
