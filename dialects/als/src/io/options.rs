//! Reading the option lists of the stream builtins.

use trilogue_engine::{Problem, Term};

/// Applies `take` to each option of a list. One that it does not know is a domain error.
pub fn each_option(
    options: Term,
    domain: &'static str,
    mut take: impl FnMut((&str, usize), Term) -> Option<()>,
) -> Result<(), Problem> {
    let (_, rest) = options.skip_list();
    if !rest.is_nil() {
        return Err(if rest.is_variable() { Problem::unbound(rest) } else { Problem::Type("list", options) });
    }
    for option in options.elements() {
        if option.functor().and_then(|functor| take(functor.parts(), option)).is_none() {
            return Err(if option.is_variable() {
                Problem::unbound(option)
            } else {
                Problem::Domain(domain, option)
            });
        }
    }
    Ok(())
}

/// The value that goes with the name in an option's first argument.
pub fn choice<T: Copy>(option: Term, values: &[(&str, T)]) -> Option<T> {
    let name = option.argument(0).as_atom()?;
    values.iter().find(|(known, _)| *known == name.name()).map(|(_, value)| *value)
}

pub fn switch(option: Term) -> Option<bool> {
    choice(option, &[("true", true), ("false", false)])
}

/// An option's first argument, if that is an integer of at least `least`.
pub fn count(option: Term, least: usize) -> Option<usize> {
    usize::try_from(option.argument(0).as_integer()?).ok().filter(|count| *count >= least)
}
