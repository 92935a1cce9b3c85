//! `splfr`: builds a foreign resource for a SICStus program.

#![forbid(unsafe_code)]

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;
use trilogue_dialect::has_suffix;
use trilogue_engine::{Machine, Options};
use trilogue_foreign::linker::Job;
use trilogue_sicstus::{SICSTUS, foreign};
use trilogue_tool::command_line::write_manuals_if_asked;
use trilogue_tool::{ERROR, Exit, VERSION, install, report, session};

/// Builds a foreign resource, which load_foreign_resource/1 links, from C code and the Prolog that declares it
#[derive(Parser)]
#[command(name = "splfr", version = VERSION, infer_long_args = true)]
struct Arguments {
    /// One Prolog file, and any C or C++ sources, objects and libraries
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The name of the resource [default: that of the Prolog file]
    #[arg(long, value_name = "NAME")]
    resource: Option<String>,

    /// Where to put it [default: NAME.so]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Options for the compiler, with commas between them
    #[arg(long, alias = "cxxflag", value_name = "FLAG", allow_hyphen_values = true, value_delimiter = ',')]
    cflag: Vec<OsString>,

    /// Give the rest of the command line to the compiler; also -LD
    #[arg(long = "LD", value_name = "WORD", num_args = 0.., allow_hyphen_values = true)]
    linker_words: Vec<OsString>,

    /// CC=COMPILER names the compiler [default: $CC, then cc]
    #[arg(long, value_name = "SETTING")]
    conf: Vec<String>,

    /// Compile and link as C++, as is done anyway if a source is
    #[arg(long)]
    cxx: bool,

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

    /// Accepted, as are --objects, --moveable, --no-rpath and --nocxx. Declarations of types are always read
    #[arg(long, aliases = ["objects", "moveable", "no-rpath", "nocxx"], action = clap::ArgAction::Count)]
    structs: u8,

    /// Print the compiler's command
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbose: u8,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let words = std::env::args_os().map(|word| if word == "-LD" { "--LD".into() } else { word });
    let arguments = Arguments::parse_from(words);
    session("splfr", Options::default(), |machine| arguments.build(machine))
}

fn refuse(message: impl std::fmt::Display) -> Exit {
    eprintln!("splfr: {message}");
    ERROR
}

fn write_glue(machine: &mut Machine, source: &Path, resource: &str, header: &Path) -> Result<(), Exit> {
    let scope = install(machine, SICSTUS.profile)?;
    let is_written = foreign::write_glue(machine, scope, source, resource, header)
        .map_err(|stop| report(machine, stop, scope))?;
    if is_written {
        Ok(())
    } else {
        Err(refuse(format!("the declarations in {} are not well formed", source.display())))
    }
}

impl Arguments {
    fn build(self, machine: &mut Machine) -> Result<(), Exit> {
        let (sources, others): (Vec<_>, Vec<_>) =
            self.files.iter().partition(|file| has_suffix(file, "pl") || has_suffix(file, "pro"));
        let [source] = sources[..] else { return Err(refuse("give exactly one Prolog file")) };
        let name =
            self.resource.unwrap_or_else(|| source.file_stem().unwrap_or_default().to_string_lossy().into());
        let header = self
            .header
            .unwrap_or_else(|| format!("{}_glue.h", self.namebase.as_ref().unwrap_or(&name)).into());
        let _postponed = trilogue_stream::termination::Postponed::begin();
        let temporary = tempfile::tempdir().map_err(refuse)?;
        let header = match self.keep || self.nocompile {
            true => std::path::absolute(header).map_err(refuse)?,
            false => temporary.path().join(header.file_name().unwrap_or_default()),
        };
        write_glue(machine, source, &name, &header)?;
        if self.nocompile {
            return Ok(());
        }

        let is_cxx = self.cxx
            || others.iter().any(|file| ["cc", "cpp", "cxx", "c++"].iter().any(|it| has_suffix(file, it)));
        let named = self
            .conf
            .iter()
            .rev()
            .find_map(|setting| setting.strip_prefix(if is_cxx { "CXX=" } else { "CC=" }));
        let mut arguments: Vec<OsString> = vec!["-O2".into(), "-I".into(), header.with_file_name("").into()];
        arguments.extend(self.cflag);
        // A file's name must not be taken for an option.
        arguments.extend(others.into_iter().map(|file| Path::new(".").join(file).into()));
        arguments.extend(self.linker_words);
        let job = Job {
            compiler: named.or(is_cxx.then_some("c++")).map(OsString::from),
            headers: foreign::HEADERS,
            arguments,
            output: &self.output.unwrap_or_else(|| format!("{name}.so").into()),
            is_verbose: self.verbose > 0,
        };
        job.run().map_err(refuse)
    }
}
