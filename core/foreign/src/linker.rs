//! Making a shared library with the system's C compiler.

use std::ffi::OsString;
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
    /// The output is replaced only if the compiler succeeds, which prints its own messages.
    pub fn run(self) -> io::Result<()> {
        replace::file_by_name(self.output, Access::Program, |draft| self.build(draft))
    }

    fn build(self, library: &Path) -> io::Result<()> {
        let folder = library.parent().unwrap_or(library);
        write_headers(folder, self.headers)?;
        let compiler = self.compiler.or_else(|| std::env::var_os("CC")).unwrap_or_else(|| "cc".into());
        let mut command = Command::new(&compiler);
        command.args(["-shared", "-fPIC", "-I"]).arg(folder).arg("-o").arg(library);
        command.arg(trilogue_system::SHARED_LIBRARY_OPTION).args(self.arguments).arg("-lm");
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
