//! `nac`: adds control to pure predicates, and ports programs to other dialects.

#![forbid(unsafe_code)]

mod command_line;
mod control;
mod output;
mod port;
mod rewrite;

use std::path::Path;

use clap::Parser;
use trilogue_analysis::{FaultKind, Input, Program, Request, System, load};
use trilogue_dialect::Dialects;
use trilogue_tool::command_line::{environment_dialect, write_manuals_if_asked};

use command_line::Arguments;
pub use port::{Target, differences};

/// Does what the process's command line asks, and ends the process.
pub fn main(dialects: Dialects) -> ! {
    write_manuals_if_asked::<Arguments>();
    let mut arguments = Arguments::parse();
    if arguments.dialect.is_none() {
        arguments.dialect =
            environment_dialect::<Arguments>(dialects).map(|dialect| dialect.name().to_owned());
    }
    std::process::exit(run(&arguments, dialects))
}

/// Does what the arguments ask, and gives the exit status.
fn run(arguments: &Arguments, dialects: Dialects) -> i32 {
    match work(arguments, dialects) {
        Ok(is_clean) => i32::from(!is_clean),
        Err(message) => {
            output::complain(&format!("nac: {message}"));
            2
        }
    }
}

/// Says whether all is well.
fn work(arguments: &Arguments, dialects: Dialects) -> Result<bool, String> {
    let implied = || arguments.files.first().and_then(|path| dialects.of_source(path));
    let named = arguments.dialect.as_ref().map(|name| dialects.named(name)).transpose()?;
    let dialect = named.or_else(implied).unwrap_or(dialects.first());
    let system = dialect.system()?;
    let request =
        Request { inputs: inputs(arguments)?, encoding: arguments.encoding.clone(), ..Request::default() };
    let program = load_whole(&system, &request)?;
    let chosen = output::chosen_files(&program, &request, arguments)?;
    let rewrite = match arguments.to {
        Some(target) => port::port(&program, &chosen, target, arguments.out_dir.is_some(), dialects)?,
        None => control::add(&program, &chosen, arguments)?,
    };
    output::deliver(&program, &chosen, &rewrite, arguments)
}

fn inputs(arguments: &Arguments) -> Result<Vec<Input>, String> {
    if arguments.files.is_empty() {
        return Ok(vec![Input::standard()?]);
    }
    let read = |path: &Path| if path == "-" { Input::standard() } else { Input::read(path.to_owned()) };
    arguments.files.iter().map(|path| read(path)).collect()
}

/// Reads a program, of which no clause may be unreadable.
fn load_whole<'a>(system: &'a System, request: &'a Request) -> Result<Program<'a>, String> {
    let program = load(system, request);
    let errors = program.faults.iter().filter(|fault| fault.kind == FaultKind::Syntax).chain(&program.doubts);
    let report = |fault: &trilogue_analysis::Fault| {
        output::complain(&format!(
            "{}: syntax error: {}",
            output::locate(&program, &fault.place),
            fault.message
        ));
    };
    let mut has_errors = false;
    for fault in errors {
        report(fault);
        has_errors = true;
    }
    if has_errors {
        return Err("nothing is written, because the program cannot be read whole".to_owned());
    }
    Ok(program)
}
