//! Making a shared library with the system's C compiler.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use trilogue_engine::Call;
use trilogue_stream::replace::{self, Access};

/// A header's name under an include directory, and its text.
pub type Header = (&'static str, &'static str);

const OWN_HEADER: Header = ("trilogue.h", include_str!("../include/trilogue.h"));

pub(crate) fn path(call: &Call, name: &str) -> PathBuf {
    trilogue_stream::names::path_in(call.profile().source.text_model, name)
}

/// Writes a dialect's headers, and the one that they include, under a directory.
pub fn write_headers(directory: &Path, headers: &[Header]) -> io::Result<()> {
    for (name, text) in headers.iter().chain([&OWN_HEADER]) {
        let file = directory.join(name);
        std::fs::create_dir_all(file.parent().unwrap_or(directory))?;
        std::fs::write(file, text)?;
    }
    Ok(())
}

/// One run of the compiler.
pub struct Job<'a> {
    /// The compiler, in place of `$CC` or `cc`.
    pub compiler: Option<OsString>,
    pub headers: &'a [Header],
    /// Options, sources, objects and libraries, each as one word.
    pub arguments: Vec<OsString>,
    pub output: &'a Path,
    pub is_verbose: bool,
}

impl Job<'_> {
    /// Makes a shared library. The output is replaced only if the compiler succeeds, which prints its own messages.
    pub fn run(mut self) -> io::Result<()> {
        self.arguments.push("-lm".into());
        self.make(&["-shared", "-fPIC", trilogue_system::SHARED_LIBRARY_OPTION], Access::Program)
    }

    /// Makes an object of one source. The output must be in a scratch folder, where the headers are put too.
    pub fn compile(self) -> io::Result<()> {
        let object = self.output;
        self.build(&["-c", "-fPIC"], object)
    }

    /// Makes one object of several.
    pub fn combine(self) -> io::Result<()> {
        self.make(&["-r", "-nostdlib"], Access::Data)
    }

    fn make(self, product_options: &[&str], access: Access) -> io::Result<()> {
        replace::file_by_name(self.output, access, |draft| self.build(product_options, draft))
    }

    fn build(self, product_options: &[&str], draft: &Path) -> io::Result<()> {
        let folder = draft.parent().unwrap_or(draft);
        write_headers(folder, self.headers)?;
        let compiler = self.compiler.or_else(|| std::env::var_os("CC")).unwrap_or_else(|| "cc".into());
        let mut command = command_of(&compiler);
        command.args(product_options).arg("-I").arg(folder).arg("-o").arg(draft).args(self.arguments);
        if self.is_verbose {
            eprintln!("{command:?}");
        }
        let name = compiler.display();
        match command
            .status()
            .map_err(|error| io::Error::other(format!("cannot run {name}: {error}")))?
            .success()
        {
            true => Ok(()),
            false => Err(io::Error::other(format!("{name} could not build {}", self.output.display()))),
        }
    }
}

/// A compiler may be named with options after it, as `make` takes `CC`.
fn command_of(compiler: &OsStr) -> Command {
    let Some(line) = compiler.to_str().filter(|line| !Path::new(line).is_file()) else {
        return Command::new(compiler);
    };
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words);
    command
}
