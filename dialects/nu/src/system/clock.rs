//! The calendar, and the time and memory that the process has used.

use std::time::SystemTime;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use trilogue_engine::{Call, Machine, Outcome, Term, builtins};

use super::unify_fields;

const DAYS: [&str; 7] = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

/// The milliseconds in the program and in the system, when statistics were last taken.
#[derive(Default)]
struct LastTimes([i64; 2]);

fn local_time(seconds: libc::time_t) -> Option<libc::tm> {
    // SAFETY: all zeros is a valid `tm`, and both pointers are to locals of the right types.
    unsafe {
        let mut fields = std::mem::zeroed();
        (!libc::localtime_r(&raw const seconds, &raw mut fields).is_null()).then_some(fields)
    }
}

fn measures(machine: &mut Machine) -> [(&'static str, [i64; 2]); 8] {
    let times = getrusage(UsageWho::RUSAGE_SELF).map(|used| [used.user_time(), used.system_time()]);
    let [user, system] = times.map_or([0; 2], |times| times.map(|time| time.num_milliseconds()));
    let [last_user, last_system] = std::mem::replace(&mut machine.state::<LastTimes>().0, [user, system]);
    let used = machine.usage();
    let bytes = |first: usize, second: usize| [first as i64, second as i64];
    [
        ("memory", bytes(used.heap + used.stack + used.trail + used.program, 0)),
        ("program", bytes(used.program, 0)),
        ("global", bytes(used.heap, used.heap_free)),
        ("local", bytes(used.stack, used.stack_free)),
        ("trail", bytes(used.trail, used.heap_free)),
        ("utime", [user, user - last_user]),
        ("stime", [system, system - last_system]),
        ("time", [user + system, user + system - last_user - last_system]),
    ]
}

builtins!(
    /// `time(?Time)`, `time(+Seconds, ?Time)`: The local time, now or so many seconds from 1970, as a list of
    /// `Name = Value` for `year`, `month`, `date`, `day`, `hour`, `minute`, `second` and `yearDate`.
    fn time(call: &mut Call) -> Outcome {
        let now = || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
        let Some(time) = local_time(if call.arity() == 2 { call.integer(0)? } else { now() }) else {
            return Ok(false);
        };
        let number = |value: i32, origin: i64| Term::small(i64::from(value) + origin);
        let fields = [
            ("year", number(time.tm_year, 1900)),
            ("month", number(time.tm_mon, 1)),
            ("date", number(time.tm_mday, 0)),
            ("day", Term::atom(DAYS[time.tm_wday as usize % DAYS.len()])),
            ("hour", number(time.tm_hour, 0)),
            ("minute", number(time.tm_min, 0)),
            ("second", number(time.tm_sec, 0)),
            ("yearDate", number(time.tm_yday, 1)),
        ];
        unify_fields(call, &fields)
    }

    /// `statistics(?Measures)`: A list of `Name = [First, Second]`: the bytes used and free of `memory`,
    /// `program`, `global`, `local` and `trail`, and the milliseconds in all and since the last call of
    /// `utime`, `stime` and `time`.
    fn statistics(call: &mut Call) -> Outcome {
        let fields = measures(call).map(|(name, values)| (name, call.list_of(&values.map(Term::small))));
        unify_fields(call, &fields)
    }

    /// `statistics`: Shows what `statistics/1` gives.
    fn show_statistics(call: &mut Call) -> Outcome {
        let line = |(name, [first, second]): (&str, [i64; 2])| format!("{name:<8}{first:>12}{second:>12}\n");
        let chosen = call.output_stream(None)?;
        let text = measures(call).map(line).concat();
        call.put_text(chosen, &text)
    }
);
