//! The arguments of directives: the predicates that they declare, and the files that they load.

use trilogue_analysis::{Indicator, Target, Term, Value};

use super::plan::{Action, Plan, Role, Seat};
use super::table::indicator_of;

fn is_sequence(term: Term) -> bool {
    matches!(term.value(), Value::List { .. }) || term.parts() == Some((",", 2))
}

impl<'a> Plan<'a> {
    /// Renames what indicators, or heads with modes, stand for.
    pub fn indicators(&mut self, term: Term<'a>, seat: Seat) {
        if is_sequence(term) || term.parts() == Some((".", 2)) {
            return self.seat_arguments(term, seat, Role::Indicators);
        }
        let (named, indicator) = match term.indicator() {
            Some(indicator) => (term.argument(0), Some(indicator)),
            None => (term, indicator_of(term)),
        };
        for part in term.subterms().skip(1) {
            self.seat(part, seat, Role::Name);
        }
        if let Some(Target::Defined(key)) =
            indicator.map(|indicator| self.porter.program.lookup((seat.module, indicator)))
            && let Some(name) = self.porter.renames.get(&key)
        {
            self.act(named, Action::Rename(name));
        }
    }

    /// Takes the source's suffixes off the names of files.
    pub fn files(&mut self, term: Term<'a>, seat: Seat) {
        let setting = self.porter.setting;
        if is_sequence(term) {
            return self.seat_arguments(term, seat, Role::Files);
        } else if term.parts() == Some(("library", 1)) {
            self.warn(term, "this library is not ported; load it by a directive of its own".to_owned());
        } else if !setting.has_every_file {
            self.warn(term, "this file must be ported with the program: use --out-dir".to_owned());
        }
        let suffixes = setting.source.profile.suffixes;
        let stem = |name: &'static str| {
            name.rsplit_once('.').filter(|parts| suffixes.contains(&parts.1)).map_or(name, |parts| parts.0)
        };
        match (term.text(), term.parts()) {
            (Some(name), _) => self.act(term, Action::Rename(Indicator::new(stem(name), 0).0)),
            (_, Some(("-" | "+", 1))) => self.only_first(term, seat),
            (_, Some((".", 2))) if term.argument(1).atom().is_some_and(|last| suffixes.contains(&last)) => {
                self.only_first(term, seat)
            }
            _ => self.seat_arguments(term, seat, Role::Data),
        }
    }

    fn only_first(&mut self, term: Term<'a>, seat: Seat) {
        self.seat(term.argument(0), seat, Role::Files);
        self.act(term, Action::Only(term.argument(0)));
    }
}
