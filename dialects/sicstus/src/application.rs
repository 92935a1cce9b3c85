//! A program that `spld` has made: what it carries at the end of its file, and how it starts.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Scope, Stop, Term, builtins};
use trilogue_store::state::Entry;
use trilogue_store::{Fault, Kind, Stored, Terms, executable};
use trilogue_stream::names;

use crate::io::prompts;
use crate::saving;

/// What comes before the name of a data resource, where a file's name could stand.
pub const RESOURCE_URL: &str = "URL:x-sicstus-resource:";

/// The program carries the code that reads this, so its form may change from one release to the next.
#[derive(Default, Serialize, Deserialize)]
pub struct Application {
    pub dialect: String,
    /// Whether it takes the command line of `sicstus` and has a top level, rather than calling `runtime_entry/1`.
    pub is_development: bool,
    pub is_interactive: bool,
    /// What `restore/1` is given at the start.
    pub state: Option<String>,
    /// What is loaded after that.
    pub files: Vec<String>,
    /// Each data resource's name and contents.
    pub data: Vec<(String, Vec<u8>)>,
    pub libraries: Vec<SharedLibrary>,
}

#[derive(Serialize, Deserialize)]
pub struct SharedLibrary {
    /// The foreign resources whose code it has.
    pub resources: Vec<String>,
    pub bytes: Vec<u8>,
}

/// What the running program was built with.
#[derive(Default)]
struct Carried {
    is_runtime: bool,
    data: Vec<(String, Vec<u8>)>,
    /// Each foreign resource, with the path at which its code can be loaded.
    prelinked: Vec<(String, String)>,
    /// The files behind those paths. They have no names, and so are gone when the process ends.
    open_files: Vec<File>,
}

impl Application {
    /// Writes a copy of the running binary that starts as this application.
    pub fn write(&self, path: &Path) -> Result<(), Fault> {
        let bytes = postcard::to_stdvec(self).map_err(io::Error::other)?;
        executable::write_with(path, |file| file.write_all(&bytes))
    }

    /// The application that this process is, if it is one.
    pub fn own() -> Option<Result<Application, Fault>> {
        let bytes = executable::own_state_bytes()?;
        Some(bytes.and_then(|bytes| postcard::from_bytes(&bytes).map_err(|_| Fault::Damaged)))
    }

    /// Hands its resources to the machine.
    pub fn unpack(&mut self, machine: &mut Machine) -> io::Result<()> {
        let carried = machine.state::<Carried>();
        carried.is_runtime = !self.is_development;
        carried.data = std::mem::take(&mut self.data);
        for library in self.libraries.drain(..) {
            let mut file = tempfile::tempfile()?;
            file.write_all(&library.bytes)?;
            let path = format!("/dev/fd/{}", file.as_raw_fd());
            carried.prelinked.extend(library.resources.into_iter().map(|name| (name, path.clone())));
            carried.open_files.push(file);
        }
        Ok(())
    }

    /// Restores the state, loads the files, and calls `runtime_entry(start)`.
    pub fn run(&self, machine: &mut Machine, scope: Scope) -> Outcome {
        if self.is_interactive {
            prompts::force(machine);
        }
        let steps = (self.state.iter().map(|state| ("restore", state.as_str())))
            .chain(self.files.iter().map(|file| ("load_files", file.as_str())))
            .chain([("runtime_entry", "start")]);
        for (predicate, argument) in steps {
            let goal = machine.structure(predicate, &[Term::atom(argument)]);
            if !machine.solve(goal, scope)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The name and the file of each foreign resource that was loaded when a state was saved.
pub fn foreign_resources(machine: &mut Machine, state: &Terms) -> Result<Vec<(String, PathBuf)>, Stop> {
    let mut resources = Vec::new();
    state.for_each(machine, |_, entry| {
        let entry = Entry(entry);
        if entry.kind() == ("clause", 6) && entry.term(0).as_name() == Some("foreign_resources") {
            let fact = Entry(entry.term(1));
            if fact.kind() == ("resource", 4) {
                resources.push((fact.atom(0)?.name().to_owned(), names::path(fact.atom(1)?.name())));
            }
        }
        Ok(())
    })?;
    Ok(resources)
}

/// Makes a state call the code that the program carries, wherever its resources lay when it was saved.
pub(crate) fn use_prelinked(machine: &mut Machine, state: &mut Terms) {
    for (resource, path) in &machine.state::<Carried>().prelinked {
        let ending = format!("/{resource}.so");
        for name in state.names.iter_mut().filter(|name| name.starts_with('/') && name.ends_with(&ending)) {
            name.clone_from(path);
        }
    }
}

pub(crate) fn become_runtime(machine: &mut Machine) {
    machine.state::<Carried>().is_runtime = true;
}

/// The value of the flag `system_type`.
pub(crate) fn system_type(machine: &mut Machine) -> &'static str {
    if machine.state::<Carried>().is_runtime { "runtime" } else { "development" }
}

builtins!(
    /// `'$restore_resource'(+Name)`: Restores the saved state that the program carries under this name.
    fn restore_resource(call: &mut Call) -> Outcome {
        let name = call.name(0)?.to_owned();
        let scope = call.scope();
        let dialect = call.profile().name;
        let found = call.state::<Carried>().data.iter().find(|(known, _)| *known == name);
        let Some(stored) = found.map(|(_, bytes)| Stored::from_bytes(bytes)) else {
            return Err(Problem::Existence("data_resource", call.term(0)).at(0));
        };
        let terms = stored.and_then(|stored| stored.open(Kind::State, dialect));
        saving::restore_terms(call, scope, terms.map_err(|fault| fault.at(&names::path(&name)))?)
    }

    /// `'$prelinked_resource'(+Name, -File)`: The program carries this foreign resource, whose code is in File.
    fn prelinked_resource(call: &mut Call) -> Outcome {
        let name = call.name(0)?.to_owned();
        let found = call.state::<Carried>().prelinked.iter().find(|(known, _)| *known == name);
        let Some(path) = found.map(|(_, path)| Atom::new(path)) else { return Ok(false) };
        call.unify(1, path)
    }
);
