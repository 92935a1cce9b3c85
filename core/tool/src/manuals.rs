//! Man pages and shell completions, which are made from the same descriptions as `--help`.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;

use crate::ERROR;

/// `PROGRAM --write-manuals SHARE NAME_PREFIX` is how `make install` has a program write its own under a `share`
/// directory. If that is the command line, this does so and ends the process.
pub fn write_manuals_if_asked<Arguments: CommandFactory>() {
    let words: Vec<OsString> = std::env::args_os().collect();
    let [_, option, share, prefix] = &words[..] else { return };
    if option != "--write-manuals" {
        return;
    }
    if let Err(error) = write_for(Arguments::command(), share.as_ref(), &prefix.to_string_lossy()) {
        eprintln!("{}: cannot write in {}: {error}", Arguments::command().get_name(), share.display());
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
