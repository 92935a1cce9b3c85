//! Gathering what an executable is to carry: its state, and its data and foreign resources.

use std::path::{Path, PathBuf};

use trilogue_dialect::{Dialect, has_suffix};
use trilogue_engine::Machine;
use trilogue_sicstus::application::{self, Application, RESOURCE_URL, SharedLibrary};
use trilogue_sicstus::c_build::Build;
use trilogue_store::{Fault, Kind, Stored};
use trilogue_stream::names;

use crate::command_line::{Arguments, Main};

/// A foreign resource's name, and the place where it is looked for first.
type Wanted = (String, PathBuf);

/// What the arguments describe, or why it cannot be made. A state's own dialect takes the place of `dialect`.
pub fn application(
    machine: &mut Machine,
    arguments: &Arguments,
    mut dialect: &'static Dialect,
) -> Result<Application, String> {
    if arguments.shared || matches!(arguments.main, Some(Main::User | Main::None)) {
        return Err("Trilogue cannot be started from a main program in C".to_owned());
    }
    let mut application = Application { is_interactive: arguments.interactive, ..Application::default() };
    let mut wanted = Vec::new();
    for resource in arguments.resources.iter().filter(|resource| !resource.is_empty()) {
        match resource.split_once('=') {
            Some((file, name)) => application.data.push((name.to_owned(), read(arguments, file.as_ref())?)),
            None => wanted.push(named_resource(resource)),
        }
    }
    let mut c_inputs = Vec::new();
    for file in &arguments.files {
        if has_suffix(file, "sav") {
            add_state(&mut application, arguments, file)?;
        } else if ["pl", "pro", "po"].iter().any(|suffix| has_suffix(file, suffix)) {
            application.files.push(names::text(file));
        } else {
            c_inputs.push(file.clone());
        }
    }
    choose_main(&mut application, arguments)?;
    if let Some(state) = stored_state(&application)? {
        let own = trilogue::DIALECTS.find(&state.dialect);
        dialect = (own.filter(|own| own.base_name() == dialect.base_name() && state.kind == Kind::State))
            .ok_or_else(|| Fault::Unsuitable(state.kind, state.dialect.clone()).to_string())?;
        if arguments.takes_resources_from_state() {
            let saved = application::foreign_resources(machine, &state.terms);
            for (name, file) in saved.map_err(|_| Fault::Damaged.to_string())? {
                if wanted.iter().all(|(known, _)| *known != name) {
                    wanted.push((name, file.with_file_name("")));
                }
            }
        }
    }
    application.dialect = dialect.name().to_owned();
    application.libraries = libraries(arguments, dialect, wanted, c_inputs)?;
    Ok(application)
}

fn read(arguments: &Arguments, file: &Path) -> Result<Vec<u8>, String> {
    if file
        .canonicalize()
        .is_ok_and(|file| arguments.output.canonicalize().is_ok_and(|output| output == file))
    {
        return Err(format!("-o {} would overwrite an input", arguments.output.display()));
    }
    std::fs::read(file).map_err(|error| format!("{}: {error}", file.display()))
}

fn named_resource(path: &str) -> Wanted {
    let (directory, file) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let name = [".so", ".s.o"].iter().find_map(|suffix| file.strip_suffix(suffix)).unwrap_or(file);
    (name.to_owned(), directory.into())
}

fn add_state(application: &mut Application, arguments: &Arguments, file: &Path) -> Result<(), String> {
    if application.state.is_some() {
        return Err("give one .sav file at most".to_owned());
    }
    if arguments.embeds_state() {
        let name = format!("/{}", names::text(file.file_name().unwrap_or_default()));
        application.state = Some(format!("{RESOURCE_URL}{name}"));
        application.data.push((name, read(arguments, file)?));
    } else {
        application.state = Some(names::text(file));
    }
    Ok(())
}

/// Settles whether there is a top level, and which state is restored.
fn choose_main(application: &mut Application, arguments: &Arguments) -> Result<(), String> {
    if arguments.development || arguments.main == Some(Main::Prolog) {
        if application.state.is_some() || !application.files.is_empty() {
            return Err("a development system loads no files at the start; leave out them or -D".to_owned());
        }
        application.is_development = true;
        return Ok(());
    }
    if arguments.main == Some(Main::Load) {
        application.state = None;
    } else if application.state.is_none() {
        let embedded = application.data.iter().find(|(name, _)| name.ends_with(".sav"));
        application.state = embedded.map(|(name, _)| format!("{RESOURCE_URL}{name}"));
    }
    if application.state.is_none() && (application.files.is_empty() || arguments.main == Some(Main::Restore))
    {
        return Err("give a .sav file to restore, Prolog files to load, or -D for a top level".to_owned());
    }
    Ok(())
}

/// The state that is restored at the start. One that is not embedded need not exist until then.
fn stored_state(application: &Application) -> Result<Option<Stored>, String> {
    let Some(state) = &application.state else { return Ok(None) };
    let file = names::path(state.trim_start_matches(RESOURCE_URL));
    let embedded = application.data.iter().find(|(name, _)| state.strip_prefix(RESOURCE_URL) == Some(name));
    let stored = match embedded {
        Some((_, bytes)) => Stored::from_bytes(bytes),
        None if file.exists() => Stored::read(&file),
        None => return Ok(None),
    };
    stored.map(Some).map_err(|fault| fault.about(&file))
}

/// A copy of each dynamic resource, and one library for all the static ones and the C code.
fn libraries(
    arguments: &Arguments,
    dialect: &Dialect,
    wanted: Vec<Wanted>,
    mut c_inputs: Vec<PathBuf>,
) -> Result<Vec<SharedLibrary>, String> {
    let mut libraries = Vec::new();
    let mut static_resources = Vec::new();
    for (name, directory) in wanted {
        match resource_file(arguments, &name, &directory) {
            Some(file) if has_suffix(&file, "so") => {
                libraries.push(SharedLibrary { resources: vec![name], bytes: read(arguments, &file)? });
            }
            Some(object) => {
                c_inputs.retain(|input| input.canonicalize().ok() != object.canonicalize().ok());
                c_inputs.insert(0, object);
                static_resources.push(name);
            }
            None if dialect.profile.libraries.iter().any(|library| library.name == name) => {}
            None => return Err(format!("there is no {name}.so or {name}.s.o; --respath says where to look")),
        }
    }
    if static_resources.is_empty() {
        return match c_inputs.first() {
            Some(input) => Err(format!("{}: there is no static resource to link it with", input.display())),
            None => Ok(libraries),
        };
    }
    let bytes = link(arguments, dialect, &c_inputs).map_err(|error| error.to_string())?;
    libraries.push(SharedLibrary { resources: static_resources, bytes });
    Ok(libraries)
}

fn resource_file(arguments: &Arguments, name: &str, directory: &Path) -> Option<PathBuf> {
    let suffixes = if arguments.is_static { ["s.o", "so"] } else { ["so", "s.o"] };
    let places = || [directory].into_iter().chain(arguments.respath.iter().map(PathBuf::as_path));
    suffixes.iter().find_map(|suffix| {
        places().map(|place| place.join(format!("{name}.{suffix}"))).find(|file| file.is_file())
    })
}

fn link(arguments: &Arguments, dialect: &Dialect, inputs: &[PathBuf]) -> std::io::Result<Vec<u8>> {
    let _postponed = trilogue_stream::termination::Postponed::begin();
    let scratch = tempfile::tempdir()?;
    let library = scratch.path().join("resources.so");
    Build::new(&arguments.compiler, dialect, scratch.path())?.shared_library(inputs, &library)?;
    std::fs::read(library)
}
