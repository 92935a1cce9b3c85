//! Handing over to the `np` beside this program, which holds every tool. So the engine is installed only once.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

/// Becomes `np`, under the name of the tool.
pub fn launch(tool: &str) -> ExitCode {
    let error =
        np(tool).map_or_else(|error| error, |mut np| np.arg0(tool).args(std::env::args_os().skip(1)).exec());
    eprintln!("{tool}: cannot run np, which must be installed in the same directory: {error}");
    ExitCode::from(2)
}

/// `np`, with the prefix that this program's name was given when it was installed.
fn np(tool: &str) -> io::Result<Command> {
    let own = std::env::current_exe()?;
    let prefix = own.file_name().and_then(|name| name.to_str()?.strip_suffix(tool)).unwrap_or_default();
    Ok(Command::new(own.with_file_name(format!("{prefix}np"))))
}
