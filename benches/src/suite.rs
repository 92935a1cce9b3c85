//! What is measured, and the command with which each system runs it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt};

const DIALECTS: [&str; 3] = ["nu", "sicstus", "als"];
const FACT_COUNT: u64 = 200_000;

/// GNU Prolog's stacks (in kilobytes) and its atom table do not grow.
const GPLC_SIZES: [(&str, &str); 4] =
    [("GLOBALSZ", "1000000"), ("LOCALSZ", "250000"), ("TRAILSZ", "250000"), ("MAX_ATOM", "262144")];
const GPLC_ENTRY: &str = ":- initialization((catch(run, _, fail) -> halt ; halt(1))).\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum System {
    Np,
    Swipl,
    Gplc,
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            Self::Np => "np",
            Self::Swipl => "swipl",
            Self::Gplc => "gplc",
        }
    }

    pub fn installed_peers() -> Vec<Self> {
        let path = env::var_os("PATH").unwrap_or_default();
        let installed =
            |peer: &Self| env::split_paths(&path).any(|folder| folder.join(peer.name()).is_file());
        [Self::Swipl, Self::Gplc].into_iter().filter(installed).collect()
    }
}

impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

pub enum Benchmark {
    /// A file whose `run/0` prints a checksum.
    Program(PathBuf),
    /// A finite-domain model, which each system runs with its own names for the constraints.
    Model(PathBuf),
    /// Eight queens with `when` declarations, beside the same search with `freeze/2`.
    Coroutining,
    /// Starting in a dialect, and stopping.
    StartUp(&'static str),
    /// Loading a large generated file of facts.
    LoadFacts,
}

impl Benchmark {
    pub fn all() -> io::Result<Vec<Self>> {
        let programs = sources_in("programs")?.into_iter().map(Self::Program);
        Ok(programs
            .chain([Self::Coroutining])
            .chain(DIALECTS.map(Self::StartUp))
            .chain([Self::LoadFacts])
            .collect())
    }

    pub fn models() -> io::Result<Vec<Self>> {
        Ok(sources_in("constraints")?.into_iter().map(Self::Model).collect())
    }

    pub fn name(&self) -> String {
        match self {
            Self::Program(file) | Self::Model(file) => {
                file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
            }
            Self::Coroutining => "when-queens".to_owned(),
            Self::StartUp(dialect) => format!("start-{dialect}"),
            Self::LoadFacts => "load-facts".to_owned(),
        }
    }

    /// A run of a few milliseconds is noisy, so it is repeated more often.
    pub fn repetitions(&self) -> u32 {
        if matches!(self, Self::StartUp(_)) { 10 } else { 1 }
    }
}

pub struct Suite<'a> {
    pub np: PathBuf,
    pub peers: &'a [System],
    pub scratch: &'a Path,
}

impl Suite<'_> {
    /// Prepares the benchmark, and returns the command of each system that takes part.
    pub fn commands(&self, benchmark: &Benchmark) -> io::Result<Vec<(System, Command)>> {
        let mut np = Command::new(&self.np);
        let mut swipl = Command::new("swipl");
        swipl.args(["-q", "-f", "none", "-t", "halt"]);
        let mut peers = self.peers.to_vec();
        let mut native = None;
        match benchmark {
            Benchmark::Program(file) => {
                let text = fs::read_to_string(file)?;
                peers.retain(|&peer| !skips(&text, peer));
                np.args(["--dialect", "sicstus"]).arg(file).args(["-g", "run"]);
                swipl.args(["-O", "-g", "run"]).arg(file);
                native = peers.contains(&System::Gplc).then(|| self.compile_natively(file)).transpose()?;
            }
            Benchmark::Model(file) => {
                np.args(["--dialect", "sicstus"]).arg(self.model_for(System::Np, file)?).args(["-g", "run"]);
                swipl.args(["-O", "-g", "run"]).arg(self.model_for(System::Swipl, file)?);
                let compile = || self.compile_natively(&self.model_for(System::Gplc, file)?);
                native = peers.contains(&System::Gplc).then(compile).transpose()?;
            }
            Benchmark::Coroutining => {
                let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("coroutining");
                np.arg(folder.join("queens.nl")).args(["-g", "run"]);
                swipl.args(["-O", "-g", "run"]).arg(folder.join("queens.pl"));
            }
            Benchmark::StartUp(dialect) => {
                np.args(["--dialect", dialect, "-g", "true"]);
                swipl.args(["-g", "true"]);
            }
            Benchmark::LoadFacts => {
                let file = self.scratch.join("facts.pl");
                write_facts(&mut BufWriter::new(File::create(&file)?))?;
                np.args(["--dialect", "sicstus"]).arg(&file).args(["-g", "run"]);
                swipl.args(["-g", "run"]).arg(&file);
            }
        }
        let swipl = peers.contains(&System::Swipl).then_some(swipl);
        let commands = [(System::Np, Some(np)), (System::Swipl, swipl), (System::Gplc, native)];
        Ok(commands.into_iter().filter_map(|(system, command)| Some((system, command?))).collect())
    }

    /// Writes one file with a model and all that it needs on this system.
    fn model_for(&self, system: System, model: &Path) -> io::Result<PathBuf> {
        let name = format!("{system}.pl");
        let folder = model.with_file_name("systems");
        let parts = [folder.join(&name), folder.join("shared.pl"), model.to_owned()];
        let file = self.scratch.join(name);
        fs::write(&file, parts.iter().map(fs::read_to_string).collect::<io::Result<String>>()?)?;
        Ok(file)
    }

    fn compile_natively(&self, program: &Path) -> io::Result<Command> {
        let entry = self.scratch.join("entry.pl");
        let executable = self.scratch.join("native");
        fs::write(&entry, GPLC_ENTRY)?;
        let built = Command::new("gplc")
            .args(["--no-top-level", "-o"])
            .args([&executable, program, &entry])
            .output()?;
        if !built.status.success() {
            let messages = [built.stdout, built.stderr].concat();
            return Err(io::Error::other(format!("gplc: {}", String::from_utf8_lossy(&messages))));
        }
        let mut command = Command::new(executable);
        command.envs(GPLC_SIZES);
        Ok(command)
    }
}

/// The Prolog files in a folder of this package, in order.
fn sources_in(folder: &str) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "pl"));
    files.sort();
    Ok(files)
}

/// Whether the program opens with `% skip:` and the name of this peer.
fn skips(program: &str, peer: System) -> bool {
    let names = program.lines().next().and_then(|line| line.strip_prefix("% skip:")).unwrap_or_default();
    names.split([' ', ',']).any(|name| name == peer.name())
}

/// Writes the facts, and a `run/0` that prints the last, so that they have to be ready for a call.
fn write_facts(out: &mut impl Write) -> io::Result<()> {
    for key in 1..=FACT_COUNT {
        let name = key * 7919 % 50_021;
        let town = key % 997;
        let amount = key * 31 % 10_007;
        writeln!(out, "fact({key}, n{name}, 'Town {town}', [{amount}, kg(2)]).")?;
    }
    writeln!(out, "run :- fact({FACT_COUNT}, Name, _, [Amount|_]), write(Name-Amount), nl.")?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_first_line_can_leave_out_a_peer() {
        assert!(skips("% skip: swipl, gplc\n", System::Gplc));
        assert!(!skips("% skip: gplc\n", System::Swipl));
        assert!(!skips("run.\n% skip: gplc\n", System::Gplc));
    }

    #[test]
    fn the_facts_have_the_documented_size() {
        let mut text = Vec::new();
        write_facts(&mut text).unwrap();
        assert!((9_550_000..9_650_000).contains(&text.len()), "{}", text.len());
    }
}
