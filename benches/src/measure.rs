//! Runs commands in turn, and takes their processor time and peak memory.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{io, mem};

use nix::libc;
use nix::sys::resource::{Resource, getrlimit, setrlimit};

use crate::suite::System;

/// Keeps a ratio finite where the clock shows no time at all.
const SHORTEST_SECONDS: f64 = 0.0001;
const MEMORY_UNITS_IN_A_MEGABYTE: f64 = ((1 << 20) / trilogue_system::RESIDENT_SIZE_UNIT) as f64;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub seconds: f64,
    pub megabytes: f64,
}

/// The fastest run of each system.
pub type Best = BTreeMap<System, Sample>;

/// Limits each process that is started from now on.
pub fn limit_processor_time(seconds: u64) -> io::Result<()> {
    let (_, hard) = getrlimit(Resource::RLIMIT_CPU)?;
    Ok(setrlimit(Resource::RLIMIT_CPU, (seconds as libc::rlim_t).min(hard), hard)?)
}

/// Runs each command in turn, `runs` times over. All must succeed, and print the same.
pub fn race(mut commands: Vec<(System, Command)>, runs: u32, scratch: &Path) -> io::Result<Best> {
    let mut best = Best::new();
    let mut first = None;
    for _ in 0..runs {
        for (system, command) in &mut commands {
            let (sample, checksum) =
                measure(command, scratch).map_err(|error| io::Error::other(format!("{system}: {error}")))?;
            let (witness, expected) = first.get_or_insert_with(|| (*system, checksum.clone()));
            if checksum != *expected {
                return Err(io::Error::other(format!(
                    "{witness} printed {expected:?}, {system} {checksum:?}"
                )));
            }
            if best.get(system).is_none_or(|earlier| sample.seconds < earlier.seconds) {
                best.insert(*system, sample);
            }
        }
    }
    Ok(best)
}

/// One run, and what it printed.
fn measure(command: &mut Command, scratch: &Path) -> io::Result<(Sample, String)> {
    let stdout = scratch.join("out");
    let stderr = scratch.join("err");
    command.current_dir(scratch).stdin(Stdio::null());
    let (status, usage) =
        reap(command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?).spawn()?)?;
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).trim().to_owned());
    if !status.success() {
        return Err(io::Error::other(format!("{status} {:.400}", text(&stderr)?)));
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let sample = Sample {
        seconds: (seconds(usage.ru_utime) + seconds(usage.ru_stime)).max(SHORTEST_SECONDS),
        megabytes: usage.ru_maxrss as f64 / MEMORY_UNITS_IN_A_MEGABYTE,
    };
    Ok((sample, text(&stdout)?))
}

/// Waits with `wait4`, the one call that gives the peak memory of a single child.
fn reap(child: Child) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is valid.
    let mut usage = unsafe { mem::zeroed() };
    // SAFETY: both pointers are to live locals of the types that `wait4` writes.
    if unsafe { libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race_scripts(ours: &str, theirs: &str) -> io::Result<Best> {
        let commands = [(System::Np, ours), (System::Swipl, theirs)].map(|(system, script)| {
            let mut command = Command::new("sh");
            command.args(["-c", script]);
            (system, command)
        });
        race(commands.into(), 2, tempfile::tempdir()?.path())
    }

    #[test]
    fn a_result_counts_only_if_every_run_succeeds_with_one_checksum() {
        assert_eq!(race_scripts("echo 1", "echo 1").unwrap().len(), 2);
        let error = |ours, theirs| race_scripts(ours, theirs).unwrap_err().to_string();
        assert_eq!(error("echo 1", "echo 2"), r#"np printed "1", swipl "2""#);
        assert_eq!(error("echo why >&2; exit 3", "true"), "np: exit status: 3 why");
    }
}
