//! Man pages and shell completions, which are made from the same descriptions as `--help`.

use std::io;
use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;

use crate::{ERROR, command_line, nc, revise};

const TOOLS: &[fn() -> Command] = &[
    command_line::Arguments::command,
    nc::Arguments::command,
    trilogue_nit::Arguments::command,
    trilogue_nac::Arguments::command,
    revise::Revise::command,
    revise::Redit::command,
    revise::Rnc::command,
    crate::initdb::Arguments::command,
    crate::splfr::Arguments::command,
];

/// Writes them under a `share` directory, for tools whose names have this prefix, and ends the process.
pub fn write(share: &Path, prefix: &str) -> ! {
    if let Err(error) = TOOLS.iter().try_for_each(|tool| write_for(tool(), share, prefix)) {
        eprintln!("np: cannot write in {}: {error}", share.display());
        std::process::exit(ERROR);
    }
    std::process::exit(0)
}

fn write_for(tool: Command, share: &Path, prefix: &str) -> io::Result<()> {
    let name = format!("{prefix}{}", tool.get_name());
    let mut tool = tool.display_name(&name).bin_name(&name);
    let put = |directory: &str, file: &str, text: &[u8]| {
        std::fs::create_dir_all(share.join(directory))?;
        trilogue_stream::replace::file(&share.join(directory).join(file), text)
    };
    let mut page = Vec::new();
    clap_mangen::Man::new(tool.clone()).render(&mut page)?;
    put("man/man1", &format!("{name}.1"), &page)?;
    for (shell, directory, file) in [
        (Shell::Bash, "bash-completion/completions", name.clone()),
        (Shell::Zsh, "zsh/site-functions", format!("_{name}")),
        (Shell::Fish, "fish/vendor_completions.d", format!("{name}.fish")),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut tool, &name, &mut script);
        put(directory, &file, &script)?;
    }
    Ok(())
}
