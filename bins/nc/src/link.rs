//! Loading the files of a program, and writing it as one executable.

use std::path::{Path, PathBuf};

use trilogue_dialect::tool_chain::{EntryPoint, Objects};
use trilogue_dialect::{Dialect, has_suffix};
use trilogue_engine::{Atom, Functor, Machine, Options, Outcome, Scope, Term};
use trilogue_store::executable;
use trilogue_tool::{Exit, FAILED, complain, install, report, session};

use crate::Build;

impl Build {
    /// Links the files, unless the options stop short of that. A dialect's compiler has made its objects already.
    pub fn link(&self, dialect: &Dialect) {
        let files: Vec<PathBuf> = match dialect.tool_chain.objects {
            Objects::Compiled(_) if self.stops_at_objects || self.stops_at_assembly => return,
            Objects::Compiled(compiler) => {
                self.files.iter().map(|file| file.with_extension(compiler.object_suffix)).collect()
            }
            Objects::None | Objects::Saved { .. } => self.files.clone(),
        };
        session("nc", Options::default(), |machine| {
            let scope = install(machine, dialect.profile)?;
            for name in &self.libraries {
                step(machine, scope, |machine| (dialect.tool_chain.load_library)(machine, scope, name))?;
            }
            for file in &files {
                self.load(machine, scope, dialect, file)?;
            }
            if self.stops_at_objects { Ok(()) } else { self.write_program(machine, scope, dialect) }
        })
    }

    /// Loads one file, and with `-c` saves its object.
    fn load(&self, machine: &mut Machine, scope: Scope, dialect: &Dialect, file: &Path) -> Result<(), Exit> {
        if let Err(error) = file.metadata() {
            return Err(refuse(machine, &format!("{}: {error}", file.display())));
        }
        step(machine, scope, |machine| {
            (dialect.profile.hooks.load_file)(machine, scope, file).map(|()| true)
        })?;
        if machine.load_errors > 0 {
            return Err(refuse(machine, &format!("{} has errors", file.display())));
        }
        match dialect.tool_chain.objects {
            Objects::Saved { suffix, save } if self.stops_at_objects && !has_suffix(file, suffix) => {
                step(machine, scope, |machine| save(machine, scope, file, &file.with_extension(suffix)))
            }
            _ => Ok(()),
        }
    }

    fn write_program(&self, machine: &mut Machine, scope: Scope, dialect: &Dialect) -> Result<(), Exit> {
        if self.files.iter().any(|file| is_same_file(file, &self.output)) {
            return Err(refuse(machine, &format!("-o {} would overwrite an input", self.output.display())));
        }
        let start = self.start(machine, scope, &dialect.tool_chain.entry)?;
        let state = dialect.tool_chain.keeper.state(machine, scope, start);
        let state = state.map_err(|stop| report(machine, stop, scope))?;
        executable::write(&self.output, &state).map_err(|fault| refuse(machine, &fault.about(&self.output)))
    }

    /// The program's goal, and the variable in it for the command line. With none it enters the top level.
    fn start(
        &self,
        machine: &mut Machine,
        scope: Scope,
        usual: &EntryPoint,
    ) -> Result<Option<[Term; 2]>, Exit> {
        let words = machine.variable();
        let (name, argument) = match &self.entry {
            Some(name) => (name.as_str(), words),
            None => (usual.name, usual.argument.map_or(words, Term::atom)),
        };
        let is_defined = |arity: &usize| {
            let id = machine.lookup(scope, Functor::named(name, *arity));
            id.is_some_and(|id| self.entry.is_some() || !machine.is_system(id))
        };
        match usual.arities.iter().copied().find(is_defined) {
            Some(arity) => Ok(Some([machine.compound(Atom::new(name), &[argument][..arity]), words])),
            None if self.entry.is_none() && !usual.is_required => Ok(None),
            None => Err(refuse(
                machine,
                &format!("the entry predicate {name}/1 is not defined; -e names another"),
            )),
        }
    }
}

fn refuse(machine: &mut Machine, message: &str) -> Exit {
    complain(machine, message);
    FAILED
}

/// Runs a step of loading or saving, which has said why if it fails.
fn step(machine: &mut Machine, scope: Scope, work: impl FnOnce(&mut Machine) -> Outcome) -> Result<(), Exit> {
    let is_done = work(machine).map_err(|stop| report(machine, stop, scope).min(FAILED))?;
    if is_done { Ok(()) } else { Err(FAILED) }
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    left.canonicalize().is_ok_and(|left| right.canonicalize().is_ok_and(|right| left == right))
}
