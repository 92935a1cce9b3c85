//! What `nc` and `revise` do with files: from source (`.nl`) to assembly text (`.ns`) to an object (`.no`).

mod blocks;
pub mod revise;
pub(crate) mod state;
mod translate;

use std::path::Path;

use trilogue_dialect::has_suffix;
use trilogue_dialect::tool_chain::{CompileOptions, Failure};
use trilogue_engine::{Machine, Options, Response, Scope, Stop, Term};
use trilogue_store::assembly::Listing;
use trilogue_store::{Encoder, Fault, Kind, Stored, Terms};

use crate::PROFILE;
use crate::errors::report_uncaught;
use blocks::Blocks;

/// As much as a process's first thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Does the work in a Prolog system of its own, so that no file's goals can affect the next, or a running program.
fn in_isolation<T: Send>(
    work: impl FnOnce(&mut Machine, Scope) -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let isolated = || {
        let mut machine =
            Machine::new(Options::default()).map_err(|error| format!("cannot start: {error}"))?;
        let scope = machine.install(&PROFILE).map_err(|stop| format!("cannot start: {stop:?}"))?;
        let result = work(&mut machine, scope);
        let flushed = machine.streams.flush_all().map_err(|error| format!("cannot write: {error}"));
        result.and_then(|value| flushed.map(|()| value))
    };
    // A thread can run only one machine.
    std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(threads, isolated);
        let thread = thread.map_err(|error| format!("cannot start: {error}"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Reports how a pass over a file ended, and fails if it had any error.
fn verdict(
    machine: &mut Machine,
    scope: Scope,
    path: &Path,
    result: Result<(), Stop>,
) -> Result<(), Failure> {
    let Err(stop) = result else {
        return if machine.load_errors == 0 { Ok(()) } else { Err(format!("{} has errors", path.display())) };
    };
    if let Response::Stop(Stop::Throw(ball)) = machine.present(stop, Term::TRUE, scope) {
        report_uncaught(machine, scope, ball);
    }
    Err(format!("the compilation of {} was stopped", path.display()))
}

fn about<Cause: Into<Fault>>(path: &Path) -> impl Fn(Cause) -> Failure {
    |cause| cause.into().about(path)
}

pub(crate) fn assembled(machine: &mut Machine, listing: &Listing) -> Result<Terms, Fault> {
    let mut encoder = Encoder::default();
    listing.assemble(machine, |_, sentence| encoder.push(sentence))?;
    Ok(encoder.finish())
}

fn write_object(path: &Path, terms: Terms) -> Result<(), Failure> {
    Stored { kind: Kind::Object, dialect: PROFILE.name.to_owned(), terms }.write(path).map_err(about(path))
}

fn write_listing(path: &Path, listing: &Listing) -> Result<(), Failure> {
    trilogue_stream::replace::file(path, listing.to_string().as_bytes()).map_err(about(path))
}

fn read_listing(path: &Path) -> Result<Listing, Failure> {
    Listing::parse(&std::fs::read(path).map_err(about(path))?).map_err(about(path))
}

/// Takes a source file, an assembly text or an object as far as the options ask.
pub fn build(file: &Path, options: &CompileOptions) -> Result<(), Failure> {
    if has_suffix(file, "no") {
        return Ok(());
    }
    let mut text = file.to_owned();
    if !has_suffix(file, "ns") {
        compile(file, options)?;
        text.set_extension("ns");
    }
    if options.stops_at_assembly { Ok(()) } else { assemble(&text) }
}

/// Makes `NAME.ns` from `NAME.nl`. Meanwhile `option(Flag)` holds for each of the flags.
fn compile(source: &Path, options: &CompileOptions) -> Result<(), Failure> {
    let blocks = Blocks::of(&std::fs::read(source).map_err(about(source))?).map_err(about(source))?;
    let listing = translate::translate(source, &blocks, |_| true, options)?;
    write_listing(&source.with_extension("ns"), &listing)
}

/// Makes `NAME.no` from `NAME.ns`.
fn assemble(text: &Path) -> Result<(), Failure> {
    let listing = read_listing(text)?;
    let terms = in_isolation(|machine, _| assembled(machine, &listing).map_err(about(text)))?;
    write_object(&text.with_extension("no"), terms)
}

/// Writes a source file on standard output, with clauses in the place of its grammar rules.
pub(crate) fn expand_grammar(source: &Path) -> Result<(), Failure> {
    in_isolation(|machine, scope| {
        let text = machine.read_source(source, scope).map_err(about(source))?;
        let result = machine.load(text, scope, &mut translate::GrammarPrinter);
        verdict(machine, scope, source, result)
    })
}
