//! What `splfr` and `spld` share: the spelling of their options, and how they run the C compiler.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};

use clap::{ArgAction, Args, Command, Parser};
use trilogue_dialect::{Dialect, has_suffix};
use trilogue_foreign::linker::Job;

use crate::SICSTUS_3;
use crate::foreign::HEADERS;

/// The options about C.
#[derive(Args)]
pub struct CompilerOptions {
    /// Options for the compiler, with commas or blanks between them
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    cflag: Vec<String>,

    /// The same, for C++ alone
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    cxxflag: Vec<String>,

    /// Give the rest of the command line to the linker; also -LD and --
    #[arg(long = "LD", value_name = "WORD", num_args = 0.., allow_hyphen_values = true)]
    linker_words: Vec<OsString>,

    /// Set CC, CXX, CFLAGS or SPLIT_OPT_CFLAG. Other settings have no effect
    #[arg(long, value_name = "NAME=VALUE")]
    conf: Vec<String>,

    /// Read such settings from the lines of a file
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,

    /// Compile and link with the C++ compiler
    #[arg(long, overrides_with = "nocxx")]
    cxx: bool,

    /// Use the C compiler for C++ sources too
    #[arg(long)]
    nocxx: bool,

    /// Do not have the directories of -L searched at run time
    #[arg(long, visible_alias = "moveable")]
    no_rpath: bool,

    /// Accepted, and without effect: no other Prolog is run
    #[arg(long, value_name = "PROGRAM")]
    sicstus: Option<OsString>,

    /// Accepted, and without effect: a process has one Prolog
    #[arg(long)]
    multi_sp_aware: bool,

    /// Print the compiler's commands
    #[arg(short, long, alias = "vv", action = ArgAction::Count)]
    verbose: u8,
}

/// Reads the process's command line. A long option may have one hyphen, and any other word with one is the linker's.
pub fn parse<Arguments: Parser>() -> Arguments {
    let mut command = Arguments::command();
    command.build();
    let mut given = std::env::args_os();
    let mut words = Vec::from_iter(given.next());
    let mut linker_words = Vec::new();
    while let Some(word) = given.next() {
        let text = word.to_string_lossy().into_owned();
        match text.as_str() {
            "--" | "-LD" | "--LD" => linker_words.extend(given.by_ref()),
            "-?" => words.push("--help".into()),
            _ if !text.starts_with('-') => words.push(word),
            _ => match option_named(&command, &text) {
                Some((spelling, wants_value)) => {
                    words.push(spelling.into());
                    if wants_value {
                        words.extend(given.next());
                    }
                }
                None if text.starts_with("--") || text.starts_with("-o") => words.push(word),
                None => linker_words.push(word),
            },
        }
    }
    if !linker_words.is_empty() {
        words.push("--LD".into());
        words.extend(linker_words);
    }
    Arguments::parse_from(words)
}

/// The usual spelling of an option, and whether its value is the next word.
fn option_named(command: &Command, word: &str) -> Option<(String, bool)> {
    let bare = word.trim_start_matches('-');
    let name = bare.split('=').next()?;
    command.get_arguments().find_map(|option| {
        let mut long_names =
            option.get_long().into_iter().chain(option.get_all_aliases().unwrap_or_default());
        let spelling = if long_names.any(|long| long == name) {
            format!("--{bare}")
        } else if option.get_short().is_some_and(|short| name.chars().eq([short])) {
            format!("-{bare}")
        } else {
            return None;
        };
        Some((spelling, option.get_action().takes_values() && name == bare))
    })
}

fn is_cxx_source(file: &Path) -> bool {
    ["cc", "cpp", "cxx", "c++"].iter().any(|suffix| has_suffix(file, suffix))
}

/// The runs of the compiler that make one library or object.
pub struct Build<'a> {
    options: &'a CompilerOptions,
    /// `NAME=VALUE`, of which the last for a name holds.
    settings: Vec<String>,
    /// What every source is compiled with, before the user's own flags.
    common_flags: Vec<OsString>,
    /// A folder for the objects.
    scratch: &'a Path,
}

impl<'a> Build<'a> {
    pub fn new(options: &'a CompilerOptions, dialect: &Dialect, scratch: &'a Path) -> io::Result<Build<'a>> {
        let mut settings = Vec::new();
        if let Some(file) = &options.config {
            let text = std::fs::read_to_string(file)
                .map_err(|error| io::Error::other(format!("{}: {error}", file.display())))?;
            settings.extend(text.lines().map(str::to_owned));
        }
        settings.extend_from_slice(&options.conf);
        let mut build = Build { options, settings, common_flags: vec!["-O2".into()], scratch };
        if *dialect == SICSTUS_3 {
            build.common_flags.push("-DTRILOGUE_SICSTUS_3".into());
        }
        build.include(scratch);
        Ok(build)
    }

    /// Has headers looked for in this directory.
    pub fn include(&mut self, directory: &Path) {
        self.common_flags.extend(["-I".into(), directory.into()]);
    }

    /// Makes a shared library of sources, objects and libraries.
    pub fn shared_library(&self, inputs: &[PathBuf], output: &Path) -> io::Result<()> {
        // The linker needs such flags as -fopenmp too.
        let mut arguments = self.flags(false);
        arguments.extend(self.objects(inputs)?);
        arguments.extend_from_slice(&self.options.linker_words);
        if !self.options.no_rpath {
            for directory in self.linker_values("-L") {
                let directory = std::path::absolute(directory)?;
                arguments.extend(["-Xlinker".into(), "-rpath".into(), "-Xlinker".into(), directory.into()]);
            }
        }
        let is_cxx = self.options.cxx || inputs.iter().any(|file| is_cxx_source(file));
        self.job(is_cxx, arguments, output).run()
    }

    /// Makes one object of sources and objects. The libraries that they need are named when that is linked.
    pub fn static_object(&self, inputs: &[PathBuf], output: &Path) -> io::Result<()> {
        self.job(false, self.objects(inputs)?, output).combine()
    }

    /// The inputs, with an object in the place of each source.
    fn objects(&self, inputs: &[PathBuf]) -> io::Result<Vec<OsString>> {
        let mut objects = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            // A file's name must not be taken for an option.
            let input = Path::new(".").join(input);
            if !has_suffix(&input, "c") && !is_cxx_source(&input) {
                objects.push(input.into());
                continue;
            }
            let is_cxx = self.options.cxx || is_cxx_source(&input);
            let mut arguments = self.flags(is_cxx);
            for option in ["-I", "-D", "-U", "-std=", "-O", "-f"] {
                arguments
                    .extend(self.linker_values(option).iter().map(|value| format!("{option}{value}").into()));
            }
            arguments.push(input.clone().into());
            let object = self.scratch.join(format!("{index}.o"));
            self.job(is_cxx, arguments, &object)
                .compile()
                .map_err(|error| io::Error::other(format!("{}: {error}", input.display())))?;
            objects.push(object.into());
        }
        Ok(objects)
    }

    fn job<'b>(&self, is_cxx: bool, arguments: Vec<OsString>, output: &'b Path) -> Job<'b> {
        let compiler = if is_cxx && !self.options.nocxx {
            let named = self.setting("CXX").map(OsString::from).or_else(|| std::env::var_os("CXX"));
            named.or_else(|| Some("c++".into()))
        } else {
            self.setting("CC").map(OsString::from)
        };
        Job { compiler, headers: HEADERS, arguments, output, is_verbose: self.options.verbose > 0 }
    }

    fn setting(&self, name: &str) -> Option<&str> {
        self.settings.iter().rev().find_map(|setting| setting.strip_prefix(name)?.strip_prefix('='))
    }

    fn flags(&self, is_cxx: bool) -> Vec<OsString> {
        let splits_at_commas = self.setting("SPLIT_OPT_CFLAG") != Some("0");
        let cxx_flags = if is_cxx { &self.options.cxxflag[..] } else { &[] };
        let mut words: Vec<&str> = self.setting("CFLAGS").unwrap_or_default().split_whitespace().collect();
        for flags in self.options.cflag.iter().chain(cxx_flags) {
            for flag in flags.split(|letter| letter == ',' && splits_at_commas) {
                words.extend(split_at_blanks(flag));
            }
        }
        // What each run makes is for us to say.
        words.retain(|word| *word != "-c");
        self.common_flags.iter().cloned().chain(words.into_iter().map(OsString::from)).collect()
    }

    /// The values of an option among the linker's words, whether joined to it or the next word.
    fn linker_values(&self, option: &str) -> Vec<&str> {
        let mut values = Vec::new();
        let mut words = self.options.linker_words.iter().map(OsString::as_os_str).filter_map(OsStr::to_str);
        while let Some(word) = words.next() {
            match word.strip_prefix(option) {
                Some("") if option != "-O" => values.extend(words.next()),
                value => values.extend(value),
            }
        }
        values
    }
}

/// The words of a flag. One that names a directory with blanks in it, or defines a string, stays whole.
fn split_at_blanks(flag: &str) -> Vec<&str> {
    let names_directory = flag.contains(' ') && flag.get(2..).is_some_and(|rest| Path::new(rest).is_dir());
    let is_one_string = flag.ends_with('"') && !flag.contains(" -");
    if names_directory || is_one_string { vec![flag] } else { flag.split_whitespace().collect() }
}
