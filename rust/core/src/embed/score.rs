//! How well any map explains its links: the log-likelihood under the law
//! `p(d) = 1 / (1 + exp((d − R) / 2T))` of the hyperbolic distance `d`, at the best `R` and `T`.
//!
//! That needs only histograms of the distances of linked and of unlinked pairs. Links and pairs
//! near in angle are counted one by one. Farther pairs are taken in runs that grow with the
//! separation, each stood for by one member drawn at random. So the histogram is unbiased, and
//! takes O(N log² N) distances.

use libm::{exp, log, log1p};
use rayon::prelude::*;

use super::draws::Draws;
use crate::Result;
use crate::control::Control;
use crate::geometry::key;
use crate::network::Network;
use crate::random::{Purpose, Stream};

const BINS_PER_UNIT: f64 = 32.0;
/// A run is 1 / (this ÷ N) of its separation long, and at most half: small maps are counted whole.
const FINENESS: usize = 1 << 14;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Score {
    pub log_likelihood: f64,
    /// The distance `R` at which a link has probability one half.
    pub radius: f64,
    pub temperature: f64,
}

struct Bin {
    distance: f64,
    linked: f64,
    unlinked: f64,
}

#[derive(Clone, Copy)]
struct Effort {
    /// The unlinked pairs of at most this many nodes of a band stand for all of it.
    per_band: usize,
    bins_merged: usize,
}

pub fn score(network: &Network, control: &Control) -> Result<Score> {
    with_effort(network, Effort { per_band: usize::MAX, bins_merged: 1 }, control)
}

/// For a map that took less time to make than `score` would.
pub fn rough_score(network: &Network, control: &Control) -> Result<Score> {
    with_effort(network, Effort { per_band: 2048, bins_merged: 8 }, control)
}

fn with_effort(network: &Network, effort: Effort, control: &Control) -> Result<Score> {
    let rim = network.r().iter().copied().fold(0.0, f64::max);
    let n_bins = ((2.0 * rim + 1.0) * BINS_PER_UNIT) as usize;
    let mut linked = vec![0u64; n_bins];
    for node in network.graph.nodes() {
        control.check()?;
        for &other in network.graph.neighbours(node).iter().take_while(|&&other| other < node) {
            linked[bin(network, node, other)] += 1;
        }
    }
    let unlinked = unlinked_histogram(network, n_bins, effort.per_band, control)?;
    let merged = linked.chunks(effort.bins_merged).zip(unlinked.chunks(effort.bins_merged));
    let bins = merged.enumerate().map(|(bin, (linked, unlinked))| Bin {
        distance: (bin as f64 + 0.5) * effort.bins_merged as f64 / BINS_PER_UNIT,
        linked: linked.iter().sum::<u64>() as f64,
        unlinked: unlinked.iter().sum::<u64>() as f64,
    });
    let bins = bins.filter(|bin| bin.linked + bin.unlinked > 0.0);
    best_law(&bins.collect::<Vec<_>>(), control)
}

fn bin(network: &Network, a: u32, b: u32) -> usize {
    // The key is e^d − 2 + e^−d.
    let key = key(&network.points[a as usize], &network.points[b as usize]);
    let exp_d = if key > 1e4 { key } else { 1.0 + key / 2.0 + (key + key * key / 4.0).sqrt() };
    (log(exp_d) * BINS_PER_UNIT) as usize
}

fn unlinked_histogram(
    network: &Network,
    n_bins: usize,
    per_band: usize,
    control: &Control,
) -> Result<Vec<u64>> {
    let graph = &network.graph;
    let fineness = (FINENESS / graph.n_nodes()).max(2);
    // Ranks rise with the angle, so each band of radius comes out sorted by angle.
    let mut bands = vec![Vec::new(); n_bins];
    for node in graph.nodes() {
        bands[(network.r()[network.index_of[node as usize] as usize] / 2.0) as usize].push(node);
    }
    bands.retain(|band| !band.is_empty());
    // Each pair of bands is walked from the smaller one.
    bands.sort_by_key(Vec::len);

    let stride = |band: usize| bands[band].len().div_ceil(per_band);
    let add_pairs = |mut counts: Vec<u64>, (band, index): (usize, usize)| {
        control.check()?;
        let (own, node) = (&bands[band], bands[band][index]);
        let mut draws = Draws::new(Stream::new(0, node.into(), Purpose::Embedding));
        let mut walk = |others: &[u32], start: usize, length: usize, forwards: bool| {
            let mut done = 0;
            while done < length {
                let run = (1 + done / fineness).min(length - done);
                let step = done + draws.below(run);
                let at = start + if forwards { step } else { others.len() - 1 - step };
                let other = others[at.checked_sub(others.len()).unwrap_or(at)];
                if graph.neighbours(node).binary_search(&other).is_err() {
                    counts[bin(network, node, other)] += (run * stride(band)) as u64;
                }
                done += run;
            }
        };
        // Half of its own band lies ahead of a node. Of two that lie opposite, the first counts.
        walk(own, index + 1, (own.len() - usize::from(2 * index >= own.len())) / 2, true);
        for others in &bands[band + 1..] {
            let start = others.partition_point(|&other| other < node);
            walk(others, start, others.len() / 2, true);
            walk(others, start, others.len().div_ceil(2), false);
        }
        Ok(counts)
    };
    (0..bands.len())
        .into_par_iter()
        .flat_map(|band| {
            (0..bands[band].len())
                .into_par_iter()
                .step_by(stride(band))
                .map(move |index| (band, index))
        })
        .try_fold(|| vec![0; n_bins], add_pairs)
        .try_reduce(|| vec![0; n_bins], |a, b| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect()))
}

fn best_law(bins: &[Bin], control: &Control) -> Result<Score> {
    let log_likelihood = |radius: f64, temperature: f64| -> f64 {
        let of_bin = |bin: &Bin| {
            let log_odds = (radius - bin.distance) / (2.0 * temperature);
            let against = bin.unlinked * log_odds.max(0.0) - bin.linked * log_odds.min(0.0);
            -against - (bin.linked + bin.unlinked) * log1p(exp(-log_odds.abs()))
        };
        bins.iter().map(of_bin).sum()
    };
    let widest = bins.last().map_or(0.0, |bin| bin.distance) + 200.0;
    let best_radius = |temperature| {
        control.check()?;
        maximize(-widest, widest, |radius| Ok(log_likelihood(radius, temperature)))
    };
    let temperature = maximize(0.05, 5.0, |temperature| Ok(best_radius(temperature)?.1))?.0;
    let (radius, log_likelihood) = best_radius(temperature)?;
    Ok(Score { log_likelihood, radius, temperature })
}

/// Golden-section search for the one peak of a function. Returns where it is, and its value.
fn maximize(
    mut low: f64,
    mut high: f64,
    function: impl Fn(f64) -> Result<f64>,
) -> Result<(f64, f64)> {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let at = |x: f64| function(x).map(|value| (x, value));
    let (mut left, mut right) =
        (at(high - GOLDEN * (high - low))?, at(low + GOLDEN * (high - low))?);
    while high - low > 2e-3 {
        if left.1 < right.1 {
            (low, left) = (left.0, right);
            right = at(low + GOLDEN * (high - low))?;
        } else {
            (high, right) = (right.0, left);
            left = at(high - GOLDEN * (high - low))?;
        }
    }
    Ok(left)
}
