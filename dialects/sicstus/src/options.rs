//! Lists of options, each of the form `name(Value)`.

use trilogue_engine::{Call, Problem, Stop, Term};

/// One option, which knows how to complain about itself.
#[derive(Clone, Copy)]
pub struct Setting {
    pub value: Term,
    whole: Term,
    domain: &'static str,
    argument: usize,
}

/// The options in an argument, or none if the call has no such argument. `domain` names them in errors.
pub fn at(call: &Call, argument: usize, domain: &'static str) -> Result<Vec<Setting>, Stop> {
    if argument >= call.arity() {
        return Ok(Vec::new());
    }
    of(call.list(argument)?, argument, domain)
}

/// The same as [`at`], for options that stand somewhere within an argument.
pub fn of(
    options: impl IntoIterator<Item = Term>,
    argument: usize,
    domain: &'static str,
) -> Result<Vec<Setting>, Stop> {
    let setting = |whole: Term| match whole.functor() {
        Some(functor) if functor.arity() == 1 => {
            Ok(Setting { value: whole.argument(0), whole, domain, argument })
        }
        _ if whole.is_variable() => Err(Problem::unbound(whole).at(argument)),
        _ => Err(Problem::Domain(domain, whole).at(argument)),
    };
    options.into_iter().map(setting).collect()
}

impl Setting {
    pub fn name(&self) -> &str {
        self.whole.parts().map_or("", |(name, _)| name)
    }

    pub fn invalid(&self) -> Stop {
        Problem::Domain(self.domain, self.whole).at(self.argument)
    }

    pub fn unbound(&self) -> Stop {
        Problem::unbound(self.value).at(self.argument)
    }

    /// The value as `read` understands it.
    pub fn parsed<T>(&self, read: impl FnOnce(Term) -> Option<T>) -> Result<T, Stop> {
        if self.value.is_variable() {
            Err(self.unbound())
        } else {
            read(self.value).ok_or_else(|| self.invalid())
        }
    }

    /// What a table gives for the value, which is an atom.
    pub fn one_of<T: Copy>(&self, table: &[(&str, T)]) -> Result<T, Stop> {
        self.parsed(|value| {
            table.iter().find(|(name, _)| value.as_name() == Some(name)).map(|(_, meaning)| *meaning)
        })
    }

    pub fn boolean(&self) -> Result<bool, Stop> {
        self.one_of(&[("true", true), ("false", false)])
    }
}
