//! `nc`: compiles source files, and links them into a stand-alone program.

#![forbid(unsafe_code)]

mod command_line;
mod link;

use clap::Parser;
use trilogue_dialect::tool_chain::{CompileOptions, Failure, Objects};
use trilogue_dialect::{Dialect, Dialects};
use trilogue_tool::command_line::{environment_dialect, named_dialect, write_manuals_if_asked};
use trilogue_tool::{FAILED, linked};

use command_line::Arguments;
pub use command_line::Build;

/// Does what the process's command line asks. It returns only if all went well.
pub fn main(dialects: Dialects) {
    linked::run_if_linked(dialects);
    write_manuals_if_asked::<Arguments>();
    let arguments = Arguments::parse();
    let dialect = chosen_dialect(&arguments, dialects);
    let Arguments { build, expands_grammar, flags, groups_sql, .. } = arguments;
    let files = build.files.iter();
    let unsupported =
        |option: &str| fail(&format!("{option} is not available for the dialect {}", dialect.name()));
    match dialect.tool_chain.objects {
        Objects::Compiled(compiler) if expands_grammar => {
            return finish_all("nc", files.map(|file| (compiler.expand_grammar)(file)));
        }
        Objects::Compiled(compiler) => {
            let options = CompileOptions { flags, groups_sql, stops_at_assembly: build.stops_at_assembly };
            finish_all("nc", files.map(|file| (compiler.compile)(file, &options)));
        }
        _ if expands_grammar || build.stops_at_assembly || !flags.is_empty() => unsupported("-D, -F or -S"),
        Objects::None if build.stops_at_objects => unsupported("-c"),
        Objects::None | Objects::Saved { .. } => {}
    }
    build.link(dialect);
}

fn chosen_dialect(arguments: &Arguments, dialects: Dialects) -> &'static Dialect {
    let named = arguments.dialect.as_ref().map(|name| named_dialect::<Arguments>(dialects, name));
    named.or_else(|| environment_dialect::<Arguments>(dialects)).unwrap_or_else(|| {
        let files = &arguments.build.files;
        let implied = dialects.implied_by(&files[0]);
        if files.iter().any(|file| dialects.implied_by(file) != implied) {
            fail("the files of one program must be in one dialect");
        }
        implied
    })
}

fn fail(message: &str) -> ! {
    eprintln!("nc: {message}");
    std::process::exit(FAILED)
}

/// Says what went wrong with each job that failed, and then ends the process if any did.
pub fn finish_all(program: &str, jobs: impl Iterator<Item = Result<(), Failure>>) {
    let mut has_failed = false;
    for failure in jobs.filter_map(Result::err) {
        eprintln!("{program}: {failure}");
        has_failed = true;
    }
    if has_failed {
        std::process::exit(FAILED);
    }
}
