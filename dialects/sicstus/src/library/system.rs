//! The calendar, sleep and the environment.

use std::env;
use std::time::Duration;

use trilogue_engine::calendar::{self, LocalTime};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Term, builtins};
use trilogue_stream::interruption;
use trilogue_stream::names;

/// `datime(Year, Month, Day, Hour, Minute, Second)`.
pub fn datime(machine: &mut Machine, timestamp: i64) -> Option<Term> {
    let LocalTime { year, month, day, hour, minute, second } = LocalTime::at(timestamp)?;
    let fields = [year, month, day, hour, minute, second].map(|field| Term::small(field.into()));
    Some(machine.structure("datime", &fields))
}

fn timestamp(datime: Term) -> Option<i64> {
    let fields = datime.unpack(Atom::new("datime"))?.map(|field| i32::try_from(field.as_integer()?).ok());
    let [Some(year), Some(month), Some(day), Some(hour), Some(minute), Some(second)] = fields else {
        return None;
    };
    LocalTime { year, month, day, hour, minute, second }.timestamp()
}

builtins!(
    /// `'$now'(-Timestamp)`: The seconds since the start of 1970.
    fn now(call: &mut Call) -> Outcome {
        call.unify(0, Term::small(calendar::now()))
    }

    /// `'$datime'(?Timestamp, ?Datime)`: Datime is the local time at Timestamp. One of them must be given.
    fn convert(call: &mut Call) -> Outcome {
        match call.optional(0, Call::integer)? {
            Some(seconds) => {
                let time = datime(call, seconds).ok_or(Problem::Representation("datime").at(0))?;
                call.unify(1, time)
            }
            None => {
                let time = call.ground(1)?;
                call.unify(0, Term::small(timestamp(time).ok_or(Problem::Domain("datime", time).at(1))?))
            }
        }
    }

    /// `'$sleep'(+Seconds)`: Does nothing for so long, once the pending output has been written.
    fn sleep(call: &mut Call) -> Outcome {
        let time = Duration::try_from_secs_f64(call.number(0)?.to_float())
            .map_err(|_| Problem::Domain("not_less_than_zero", call.term(0)).at(0))?;
        call.flush_streams()?.map_err(|error| Problem::System(error.to_string()))?;
        let deadline = interruption::deadline_after(Some(time));
        call.waiting(|_| interruption::sleep_until(deadline))?
            .map_err(|error| Problem::System(error.to_string()))?;
        Ok(true)
    }

    /// `'$environment_variable'(?Name, ?Value)`: A variable in the environment of the process.
    fn environment_variable(call: &mut Call) -> Outcome {
        let wanted = call.optional(0, Call::name)?;
        let variables =
            env::vars_os().filter(|(name, _)| wanted.is_none_or(|wanted| *name == names::os_string(wanted)));
        let rows: Vec<[Term; 2]> = variables
            .map(|(name, value)| [name, value].map(|text| Atom::transient(&names::text(text)).into()))
            .collect();
        call.unify_each(0, &rows)
    }
);
