//! `loadForeignFiles/2`: linking object files, and defining the predicates that call their functions.

use std::ffi::OsString;

use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_foreign::linker::{Header, Job};
use trilogue_stream::bytes::{os_string_of, text_of_os};

use crate::database::define_as;
use crate::load::{expanded, path_text};

pub const HEADERS: &[Header] = &[("public.h", include_str!("../include/public.h"))];

/// An argument of a declared head, such as `+integer`, in the form that `'$call_foreign'/5` takes.
fn parameter(call: &mut Call, declared: Term) -> Option<Term> {
    let (direction, kind) = match (declared.as_cons(), declared.unpack(Atom::new("+"))) {
        (Some((only, Term::NIL)), _) => ("result", only.unpack::<1>(Atom::MINUS)?[0]),
        (_, Some([kind])) => ("in", kind),
        _ => ("out", declared.unpack::<1>(Atom::MINUS)?[0]),
    };
    let word = [Term::count(size_of::<usize>())];
    let kind = match kind.as_name()? {
        "integer" => call.structure("signed", &word),
        "pointer" => call.structure("unsigned", &word),
        "atom" => call.structure("atom", &word),
        "float" | "double" => Term::atom("double"),
        "string" => Term::atom("name"),
        "term" => Term::atom("handle"),
        "single" => kind,
        _ => return None,
    };
    Some(call.structure(direction, &[kind]))
}

fn words(call: &Call, index: usize) -> Result<Vec<String>, Stop> {
    call.list(index)?;
    call.typed(index, "list_of_file_names", |list| list.elements().map(path_text).collect())
}

/// Links the files into a library beside the first, and gives its name.
fn link(call: &Call) -> Result<Atom, Stop> {
    let absolute = |name: &String| std::path::absolute(expanded(name)).unwrap_or_default();
    let files: Vec<_> = words(call, 0)?.iter().map(absolute).collect();
    let output =
        files.first().ok_or(Problem::Domain("list_of_file_names", call.term(0)))?.with_added_extension("so");
    let libraries = words(call, 1)?.into_iter().map(|library| os_string_of(&library));
    let arguments = files.iter().map(OsString::from).chain(libraries).collect();
    let job = Job { compiler: None, headers: HEADERS, arguments, output: &output, is_verbose: false };
    job.run().map_err(|error| Problem::System(error.to_string()))?;
    Ok(Atom::new(&text_of_os(output)))
}

builtins!(
    /// `'$load_foreign'(+Files, +Libraries, +Functions)`: Links the files, and defines a predicate for each
    /// `Function-Head`.
    fn load_foreign(call: &mut Call) -> Outcome {
        let library = Term::from(link(call)?);
        let system = call.scope();
        let unlink = call.structure("$unlink_foreign", &[library]);
        call.solve(unlink, system)?;
        for [function, declared] in call.list(2)?.into_iter().filter_map(|pair| pair.unpack(Atom::MINUS)) {
            let functor = declared.functor().ok_or(Problem::Existence("declaration_of", function))?;
            let parameters: Option<Vec<Term>> = declared.arguments().map(|it| parameter(call, it)).collect();
            let parameters =
                call.list_of(&parameters.ok_or(Problem::Domain("foreign_declaration", declared))?);
            let check = call.structure("$link_foreign", &[library, function, parameters]);
            if !call.solve(check, system)? {
                return Ok(false);
            }
            let head = call.most_general(functor);
            let body = call.structure("$call_foreign", &[library, function, parameters, Term::FAIL, head]);
            define_as(call, functor, (head, body))?;
        }
        Ok(true)
    }
);
