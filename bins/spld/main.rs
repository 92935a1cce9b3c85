//! `spld`: makes an executable of a SICStus program. That is a copy of `spld` itself, with the program at its end.

#![forbid(unsafe_code)]

mod command_line;
mod gathering;

use trilogue_engine::{Machine, Options, Stop};
use trilogue_sicstus::application::Application;
use trilogue_sicstus::{SICSTUS, c_build};
use trilogue_stream::names;
use trilogue_tool::command_line::{environment_variant, write_manuals_if_asked};
use trilogue_tool::{ERROR, Exit, FAILED, complain, install, report, session};

use command_line::Arguments;

fn main() {
    match Application::own() {
        Some(Ok(application)) => start(application),
        Some(Err(fault)) => {
            eprintln!("{}", fault.about(program_name().as_ref()));
            std::process::exit(ERROR)
        }
        None => link(),
    }
}

fn program_name() -> String {
    std::env::args_os().next().map(names::text).unwrap_or_default()
}

fn link() -> ! {
    write_manuals_if_asked::<Arguments>();
    let arguments: Arguments = c_build::parse();
    let dialect = environment_variant(trilogue::DIALECTS, &SICSTUS);
    session("spld", Options::default(), |machine| {
        let application = gathering::application(machine, &arguments, dialect);
        let application = application.map_err(|reason| complain(machine, &reason))?;
        application
            .write(&arguments.output)
            .map_err(|fault| complain(machine, &fault.about(&arguments.output)))
    })
}

fn start(mut application: Application) -> ! {
    let dialect = trilogue::DIALECTS.find(&application.dialect).unwrap_or(&SICSTUS);
    if application.is_development {
        let line = trilogue_sicstus::command_line::parse();
        session("np", line.options(), |machine| {
            unpack(machine, &mut application)?;
            line.prepare(machine).map_err(|reason| complain(machine, &reason))?;
            let scope = install(machine, dialect.profile)?;
            line.run(machine, scope).map_err(|stop| report(machine, stop, scope))
        })
    }
    let arguments = std::env::args_os().skip(1).map(names::text).collect();
    session(
        "np",
        Options { batch: true, program: program_name(), arguments, ..Options::default() },
        |machine| {
            unpack(machine, &mut application)?;
            let scope = install(machine, dialect.profile)?;
            match application.run(machine, scope) {
                Ok(true) => Ok(()),
                Ok(false) => Err(FAILED),
                Err(Stop::Halt(status)) => Err(status),
                Err(stop) => Err(report(machine, stop, scope).min(FAILED)),
            }
        },
    )
}

fn unpack(machine: &mut Machine, application: &mut Application) -> Result<(), Exit> {
    let unpacked = application.unpack(machine);
    unpacked.map_err(|error| complain(machine, &format!("cannot unpack the foreign resources: {error}")))
}
