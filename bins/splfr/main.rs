//! `splfr`: builds a foreign resource for a SICStus program.

#![forbid(unsafe_code)]

use std::path::{Path, PathBuf};

use clap::Parser;
use trilogue_dialect::{Dialect, has_suffix};
use trilogue_engine::{Machine, Options};
use trilogue_sicstus::c_build::{self, Build, CompilerOptions};
use trilogue_sicstus::{SICSTUS, foreign};
use trilogue_tool::command_line::{environment_variant, write_manuals_if_asked};
use trilogue_tool::{ERROR, Exit, VERSION, install, report, session};

/// Builds a foreign resource, which load_foreign_resource/1 links, from C code and the Prolog that declares it
#[derive(Parser)]
#[command(name = "splfr", version = VERSION, infer_long_args = true, args_override_self = true)]
struct Arguments {
    /// One Prolog file, and any C or C++ sources, objects and libraries
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The name of the resource [default: that of the Prolog file]
    #[arg(long, value_name = "NAME")]
    resource: Option<String>,

    /// Where to put it [default: NAME.so, or NAME.s.o]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Make an object for spld --static, in place of a shared library
    #[arg(short = 'S', long = "static")]
    is_static: bool,

    /// The name of the header that declares the functions [default: NAME_glue.h]
    #[arg(long, value_name = "FILE")]
    header: Option<PathBuf>,

    /// Use this in place of NAME in the name of the header
    #[arg(long, value_name = "BASE")]
    namebase: Option<String>,

    /// Leave the header in the current directory
    #[arg(long)]
    keep: bool,

    /// Write the header, and compile nothing
    #[arg(long)]
    nocompile: bool,

    /// Accepted, as is --objects. Declarations of types are always read
    #[arg(long, alias = "objects")]
    structs: bool,

    #[command(flatten)]
    compiler: CompilerOptions,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let arguments: Arguments = c_build::parse();
    let dialect = environment_variant(trilogue::DIALECTS, &SICSTUS);
    session("splfr", Options::default(), |machine| arguments.build(machine, dialect))
}

fn refuse(message: impl std::fmt::Display) -> Exit {
    eprintln!("splfr: {message}");
    ERROR
}

fn write_glue(
    machine: &mut Machine,
    dialect: &Dialect,
    source: &Path,
    resource: &str,
    header: &Path,
) -> Result<(), Exit> {
    let scope = install(machine, dialect.profile)?;
    let is_written = foreign::write_glue(machine, scope, source, resource, header)
        .map_err(|stop| report(machine, stop, scope))?;
    if is_written {
        Ok(())
    } else {
        Err(refuse(format!("the declarations in {} are not well formed", source.display())))
    }
}

impl Arguments {
    fn build(self, machine: &mut Machine, dialect: &Dialect) -> Result<(), Exit> {
        let (sources, inputs): (Vec<_>, Vec<_>) =
            self.files.into_iter().partition(|file| has_suffix(file, "pl") || has_suffix(file, "pro"));
        let [source] = &sources[..] else { return Err(refuse("give exactly one Prolog file")) };
        let name =
            self.resource.unwrap_or_else(|| source.file_stem().unwrap_or_default().to_string_lossy().into());
        let base =
            self.namebase.unwrap_or_else(|| if self.is_static { format!("{name}_s") } else { name.clone() });
        let header = self.header.unwrap_or_else(|| format!("{base}_glue.h").into());
        let _postponed = trilogue_stream::termination::Postponed::begin();
        let scratch = tempfile::tempdir().map_err(refuse)?;
        let header = match self.keep || self.nocompile {
            true => std::path::absolute(header).map_err(refuse)?,
            false => scratch.path().join(header.file_name().unwrap_or_default()),
        };
        write_glue(machine, dialect, source, &name, &header)?;
        if self.nocompile {
            return Ok(());
        }

        let mut build = Build::new(&self.compiler, dialect, scratch.path()).map_err(refuse)?;
        build.include(&header.with_file_name(""));
        if !self.is_static {
            let output = self.output.unwrap_or_else(|| format!("{name}.so").into());
            return build.shared_library(&inputs, &output).map_err(refuse);
        }
        // The same source serves for both kinds of resource, so it includes the header by the usual name.
        let usual_header = scratch.path().join(format!("{name}_glue.h"));
        if usual_header != header {
            std::fs::copy(&header, usual_header).map_err(refuse)?;
        }
        let output = self.output.unwrap_or_else(|| format!("{name}.s.o").into());
        build.static_object(&inputs, &output).map_err(refuse)
    }
}
