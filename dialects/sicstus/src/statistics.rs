//! Time and memory: `statistics/2`, and asking for a collection.

use std::time::{Duration, Instant};

use nix::time::{ClockId, clock_gettime};
use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Term, builtins};

const MOST_ATOMS: usize = u32::MAX as usize;

const KEYS: &[&str] = &[
    "runtime",
    "total_runtime",
    "walltime",
    "global_stack",
    "local_stack",
    "trail",
    "choice",
    "memory",
    "core",
    "program",
    "heap",
    "garbage_collection",
    "stack_shifts",
    "atoms",
    "atom_garbage_collection",
    "defragmentation",
    "memory_used",
    "memory_free",
    "global_stack_used",
    "global_stack_free",
    "local_stack_used",
    "local_stack_free",
    "trail_used",
    "trail_free",
    "choice_used",
    "choice_free",
    "atoms_used",
    "atoms_nbused",
    "atoms_nbfree",
    "ss_global",
    "ss_local",
    "ss_choice",
    "ss_time",
    "gc_count",
    "gc_freed",
    "gc_time",
    "agc_count",
    "agc_nbfreed",
    "agc_freed",
    "agc_time",
    "defrag_count",
    "defrag_time",
    "dpgc_count",
    "dpgc_time",
    "dcgc_count",
    "dcgc_time",
    "memory_culprit",
    "memory_buckets",
    "jit_count",
    "jit_time",
];

/// When the system started, and what each clock showed when it was last read.
pub struct Clocks {
    start: Instant,
    readings: FxHashMap<&'static str, usize>,
}

impl Default for Clocks {
    fn default() -> Clocks {
        Clocks { start: Instant::now(), readings: FxHashMap::default() }
    }
}

fn milliseconds(duration: Duration) -> usize {
    duration.as_millis() as usize
}

pub fn processor_time() -> Duration {
    clock_gettime(ClockId::CLOCK_PROCESS_CPUTIME_ID).map(Duration::from).unwrap_or_default()
}

/// The time on a clock, and how far it has gone since it was last read.
fn lap(machine: &mut Machine, clock: &'static str, time: Duration) -> Vec<usize> {
    let now = milliseconds(time);
    let before = machine.state::<Clocks>().readings.insert(clock, now).unwrap_or(0);
    vec![now, now.saturating_sub(before)]
}

/// The figures under a key. Choice points share the local stack, and no stack is ever shifted, so several
/// of them are always 0.
fn figures(machine: &mut Machine, key: &'static str) -> Vec<usize> {
    let usage = machine.usage();
    let total = usage.heap + usage.heap_free + usage.stack + usage.stack_free + usage.trail + usage.program;
    let atom_count = || Atom::all().len();
    let atom_bytes = || Atom::all().iter().map(|atom| atom.name().len()).sum();
    match key {
        "runtime" => lap(machine, key, processor_time().saturating_sub(usage.collecting)),
        "total_runtime" => lap(machine, key, processor_time()),
        "walltime" => {
            let elapsed = machine.state::<Clocks>().start.elapsed();
            lap(machine, key, elapsed)
        }
        "global_stack" => vec![usage.heap, usage.heap_free],
        "local_stack" => vec![usage.stack, usage.stack_free],
        "trail" => vec![usage.trail, 0],
        "choice" | "defragmentation" => vec![0, 0],
        "memory" | "core" => vec![total, 0],
        "program" | "heap" => vec![usage.program, 0],
        "garbage_collection" => vec![usage.collections, usage.collected, milliseconds(usage.collecting)],
        "stack_shifts" => vec![0, 0, 0],
        "atoms" => vec![atom_count(), atom_bytes(), MOST_ATOMS - atom_count()],
        "atom_garbage_collection" => vec![usage.atom_collections, 0, 0],
        "memory_used" => vec![total],
        "global_stack_used" => vec![usage.heap],
        "global_stack_free" => vec![usage.heap_free],
        "local_stack_used" => vec![usage.stack],
        "local_stack_free" => vec![usage.stack_free],
        "trail_used" => vec![usage.trail],
        "atoms_used" => vec![atom_bytes()],
        "atoms_nbused" => vec![atom_count()],
        "atoms_nbfree" => vec![MOST_ATOMS - atom_count()],
        "gc_count" => vec![usage.collections],
        "gc_freed" => vec![usage.collected],
        "gc_time" => vec![milliseconds(usage.collecting)],
        "agc_count" => vec![usage.atom_collections],
        "jit_count" => vec![machine.native_statistics().count],
        "jit_time" => vec![milliseconds(machine.native_statistics().time)],
        _ => vec![0],
    }
}

/// One figure alone, and several as a list. The program space is all in one bucket.
fn value(machine: &mut Machine, key: &'static str) -> Term {
    if key == "memory_buckets" {
        let bucket = [Term::atom("program"), Term::count(machine.usage().program)];
        let bucket = machine.compound(Atom::MINUS, &bucket);
        return machine.list_of(&[bucket]);
    }
    match figures(machine, key)[..] {
        [figure] => Term::count(figure),
        ref several => machine.list_onto(several.iter().copied().map(Term::count), Term::NIL),
    }
}

builtins!(
    /// `statistics(?Key, ?Value)`: A measure of the time or memory used, in milliseconds or bytes.
    fn statistics(call: &mut Call) -> Outcome {
        let wanted = call.optional(0, Call::name)?;
        let keys = KEYS.iter().filter(|key| wanted.is_none_or(|wanted| wanted == **key));
        let rows: Vec<_> = keys.map(|key| [Term::atom(key), value(call, key)]).collect();
        if rows.is_empty() {
            Err(Problem::Domain("statistics_key", call.term(0)).at(0))
        } else {
            call.unify_each(0, &rows)
        }
    }

    /// `'$processor_time'(-Time)`: The processor time so far. This disturbs no clock of `statistics/2`.
    fn time_so_far(call: &mut Call) -> Outcome {
        call.unify_count(0, milliseconds(processor_time()))
    }

    /// `garbage_collect`, `garbage_collect_atoms`, `trimcore`: Reclaims the memory that is no longer in use.
    fn garbage_collect(call: &mut Call) -> Outcome {
        call.request_collection();
        Ok(true)
    }
);
