//! Every node's next hop for every target, exact and in about two runs per link end.
//!
//! A node's runs are sorted by the target's signed offset from it round the circle. They crowd at
//! small offsets, so the node's index has buckets on a logarithmic scale, each of which leads to a
//! window of runs that one vector comparison searches.

mod arcs;
mod build;
mod compare;
mod envelope;
mod horizon;
mod lookup;
mod resolve;
mod runs;
mod scanner;
mod spans;
mod tiles;

use std::ops::Range;

pub use compare::Comparer;
use runs::Run;
use tiles::LazyTiles;
pub use tiles::tiles_bytes;

/// Runs searched at once.
const WINDOW: usize = 8;
/// As a run's next hop: all the holder's neighbours are scanned.
const SCAN_ALL: u32 = u32::MAX;
/// As a run's next hop, less a position in `shortlists`: that list is scanned.
const SHORTLIST: u32 = SCAN_ALL - 1;
/// Next hops from here on are such marks.
const FIRST_MARK: u32 = 1 << 31;

#[derive(Debug, Clone, Copy, Default)]
struct Head {
    first_run: u32,
    /// The position in `buckets` of the bucket for offset 0.
    centre: u32,
    shift: u32,
}

impl Head {
    /// The position in `buckets` for an offset's `log_scale`.
    #[inline(always)]
    fn slot(self, scaled: i32) -> usize {
        self.centre.wrapping_add_signed(scaled >> self.shift) as usize
    }
}

#[derive(Debug, Default)]
pub struct Table {
    heads: Vec<Head>,
    /// For each bucket, the first of the node's runs that reaches it.
    buckets: Vec<u32>,
    /// Padded, so that a window may start at any node's last run.
    runs: Vec<Run>,
    shortlists: Vec<u32>,
    tiles: LazyTiles,
}

impl Table {
    /// A node's runs, each with the offset of its first target.
    fn runs_of(&self, node: u32) -> impl Iterator<Item = (i32, Run)> {
        let n = self.heads.len() as i32;
        let runs = &self.runs[self.heads[node as usize].first_run as usize..];
        runs.iter().scan(-(n / 2), move |first, &run| {
            (*first < n - n / 2).then(|| (std::mem::replace(first, run.last + 1), run))
        })
    }

    /// Calls `visit(node, target, next)` for the first target of every run. From there on, round
    /// the circle, the node passes to `next`. Without one it scans for each target.
    pub fn for_each_run(&self, mut visit: impl FnMut(u32, u32, Option<u32>)) {
        let n = self.heads.len() as i32;
        for node in 0..n {
            for (first, run) in self.runs_of(node as u32) {
                let next = Some(run.next).filter(|&next| next < FIRST_MARK);
                visit(node as u32, (node + first).rem_euclid(n) as u32, next);
            }
        }
    }

    /// Calls `visit` for ranges that hold every target for which the holder passes to `next`.
    pub fn for_each_range_to(&self, holder: u32, next: u32, mut visit: impl FnMut(Range<u32>)) {
        self.for_each_range(holder, |targets, own| {
            if own == next || own >= FIRST_MARK {
                visit(targets);
            }
        });
    }

    /// Calls `visit` with the targets of each of the holder's runs, and its next hop or mark. A run
    /// that passes the last target comes in two parts.
    #[inline(always)]
    fn for_each_range(&self, holder: u32, mut visit: impl FnMut(Range<u32>, u32)) {
        let n = self.heads.len() as u32;
        for (first, run) in self.runs_of(holder) {
            let start = holder as i32 + first;
            let start = (start + if start < 0 { n as i32 } else { 0 }) as u32;
            let start = if start < n { start } else { start - n };
            let end = start + (run.last + 1 - first) as u32;
            visit(start..end.min(n), run.next);
            if end > n {
                visit(0..end - n, run.next);
            }
        }
    }
}

/// The target's signed distance from the holder, in ranks, the shorter way round.
#[inline(always)]
pub(super) fn offset(holder: u32, target: u32, n: u32) -> i32 {
    let (n, half) = (n as i32, (n / 2) as i32);
    let raw = target as i32 - holder as i32;
    raw + if raw < -half { n } else { 0 } - if raw >= n - half { n } else { 0 }
}

/// A rising function of the offset, roughly its signed logarithm. Its top bits are the bucket.
#[inline(always)]
pub(super) fn log_scale(offset: i32) -> i32 {
    let sign = offset >> 31;
    ((((offset ^ sign) + 4) as f32).to_bits() - 4f32.to_bits()) as i32 ^ sign
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::tiles::Tiles;
    use super::*;
    use crate::control::Control;
    use crate::fast_paths::FastPaths;
    use crate::generate::{Model, Parameters};
    use crate::network::Network;
    use crate::route::Bypass;
    use crate::route::greedy::Greedy;
    use crate::route::protocol::Order;
    use crate::simd::Kernels;
    use crate::testing::networks;

    fn assert_table_follows_the_rule(network: &Network, bypass: Option<&Bypass>) {
        let control = Control::without(FastPaths::TILES);
        let halved = Table::lay_out(network, bypass, None, &control).unwrap();
        let solved = Table::build(network, bypass, &control).unwrap();
        let mut greedy =
            Greedy::new(Order { network, bypass, messages: 0.0, control: &control }).unwrap();
        let (graph, tiles) = (&network.graph, Tiles::of(&solved));
        assert_eq!(tiles.is_some(), solved.runs.iter().all(|run| run.next < FIRST_MARK));
        for holder in graph.nodes().filter(|&node| graph.degree(node) > 0) {
            let targets: Vec<u32> = graph.nodes().filter(|&node| node != holder).collect();
            let expected: Vec<u32> = targets.iter().map(|&t| greedy.scan(holder, t)).collect();
            if let Some(tiles) = &tiles {
                let mut found = vec![0; targets.len()];
                tiles.next_hops(&vec![holder; targets.len()], &targets, &mut found);
                assert_eq!(found, expected, "holder {holder}");
            }
            for (table, kernels) in [&halved, &solved]
                .into_iter()
                .flat_map(|t| Kernels::supported().map(move |k| (t, k)))
            {
                greedy.kernels = kernels;
                let mut found = vec![0; targets.len()];
                table
                    .next_hops(&greedy, &vec![holder; targets.len()], &targets, &mut found)
                    .unwrap();
                assert_eq!(found, expected, "holder {holder}");
                let singly = targets.iter().map(|&target| table.next_hop(&greedy, holder, target));
                assert!(singly.eq(found), "holder {holder}");
            }
        }
    }

    proptest! {
        #[test]
        fn the_table_follows_the_rule_on_any_network(
            network in networks(400),
            bypassed in prop::option::of(prop::collection::vec(prop::bool::weighted(0.3), 400)),
        ) {
            assert_table_follows_the_rule(&network, bypassed.map(Bypass::new).as_ref());
        }
    }

    #[test]
    fn the_table_follows_the_rule_on_generated_networks() {
        for (gamma, temperature) in [(2.05, 0.0), (2.5, 0.4), (3.5, 0.95)] {
            let parameters = Parameters {
                n: 3000,
                gamma,
                temperature,
                calibrate: true,
                ..Parameters::default()
            };
            let network = Model::new(parameters).unwrap().generate(1, 0, &Control::default());
            assert_table_follows_the_rule(&network.unwrap(), None);
        }
    }
}
