//! Lays out the results as a table, and takes their means.

use std::collections::BTreeMap;
use std::iter;

use crate::measure::Best;
use crate::suite::{Benchmark, System};

pub struct Table<'a> {
    peers: &'a [System],
    /// How many times faster than each peer `np` was, on each program so far.
    speed_ups: BTreeMap<System, Vec<f64>>,
}

impl<'a> Table<'a> {
    pub fn new(peers: &'a [System]) -> Self {
        Self { peers, speed_ups: BTreeMap::new() }
    }

    pub fn heading(&self) -> String {
        let times = self.systems().map(|system| format!("{system} ms"));
        let ratios = self.peers.iter().map(|peer| format!("x {peer}"));
        let memory = self.systems().map(|system| format!("{system} MB"));
        line("benchmark", times.chain(ratios).chain(memory))
    }

    /// Formats a result. That of a program also counts towards the summary.
    pub fn row(&mut self, benchmark: &Benchmark, best: &Best) -> String {
        let speed_up = |peer| Some(best.get(peer)?.seconds / best.get(&System::Np)?.seconds);
        if matches!(benchmark, Benchmark::Program(_) | Benchmark::Model(_)) {
            for (peer, ratio) in self.peers.iter().filter_map(|peer| Some((*peer, speed_up(peer)?))) {
                self.speed_ups.entry(peer).or_default().push(ratio);
            }
        }
        let samples = || self.systems().map(|system| best.get(&system));
        let times = samples().map(|sample| figure(sample.map(|sample| sample.seconds * 1000.0), 1));
        let ratios = self.peers.iter().map(|peer| figure(speed_up(peer), 2));
        let memory = samples().map(|sample| figure(sample.map(|sample| sample.megabytes), 0));
        line(&benchmark.name(), times.chain(ratios).chain(memory))
    }

    pub fn summary(&self) -> String {
        let sentence = |(peer, ratios): (&System, &Vec<f64>)| {
            let count = ratios.len();
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp();
            format!("speed-up over {peer}: {mean:.2} (geometric mean of {count})\n")
        };
        self.speed_ups.iter().map(sentence).collect()
    }

    fn systems(&self) -> impl Iterator<Item = System> {
        iter::once(System::Np).chain(self.peers.iter().copied())
    }
}

fn line(name: &str, cells: impl Iterator<Item = String>) -> String {
    iter::once(format!("{name:<14}")).chain(cells.map(|cell| format!("{cell:>10}"))).collect()
}

fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Sample;

    #[test]
    fn the_mean_is_geometric_and_covers_only_programs_that_the_peer_ran() {
        let sample = |seconds| Sample { seconds, megabytes: 1.0 };
        let against = |seconds| Best::from([(System::Np, sample(1.0)), (System::Swipl, sample(seconds))]);
        let mut table = Table::new(&[System::Swipl, System::Gplc]);
        table.row(&Benchmark::Program("a.pl".into()), &against(2.0));
        table.row(&Benchmark::Program("b.pl".into()), &against(8.0));
        table.row(&Benchmark::LoadFacts, &against(100.0));
        assert_eq!(table.summary(), "speed-up over swipl: 4.00 (geometric mean of 2)\n");
    }
}
