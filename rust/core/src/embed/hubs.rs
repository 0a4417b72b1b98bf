//! Angles of the hubs: the arrangement that fits their common neighbours best, found by annealing.

use libm::{exp, log1p, pow};
use rayon::prelude::*;

use super::angle::Angle;
use super::draws::Draws;
use super::kinship::{Profile, SLOTS, add_turned, pair_costs};
use super::spectral::spectral_angles;
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::random::Stream;

const SWEEPS: usize = 60;
const FINAL_HEAT: f64 = 0.3;

/// Where a run of annealing begins. A random start can end wound twice round the circle or folded,
/// and a spectral one can be led astray by a tight group, so the best of several runs is taken.
#[derive(Clone, Copy)]
enum Start {
    Random,
    /// From the pairs' attractions, passed through this function.
    Spectral(fn(f64) -> f64),
}

const STARTS: [Start; 4] =
    [Start::Spectral(std::convert::identity), Start::Spectral(log1p), Start::Random, Start::Random];

/// How many of a graph's `n` nodes count as hubs.
pub fn count(n: usize) -> usize {
    n.div_ceil(8).min(64)
}

/// The angles of the nodes `0..n_hubs`.
pub fn place_hubs(
    graph: &Graph,
    weights: &[f64],
    beta: f64,
    n_hubs: usize,
    stream: Stream,
    control: &Control,
) -> Result<Vec<Angle>> {
    let pairs = Pairs(pair_costs(graph, weights, beta, n_hubs, control)?);
    let runs = STARTS
        .into_par_iter()
        .enumerate()
        .map(|(run, start)| pairs.anneal(start, Draws::new(stream.child(1 + run as u64)), control));
    let runs: Vec<Vec<usize>> = runs.collect::<Result<_>>()?;
    let best = runs.into_iter().min_by(|a, b| pairs.cost(a).total_cmp(&pairs.cost(b)));
    let mut draws = Draws::new(stream.child(0));
    let within =
        |slot: usize| (slot as f64 + draws.uniform()) / SLOTS as f64 * f64::from(Angle::MAX);
    Ok(best.into_iter().flatten().map(within).map(|angle| angle as Angle).collect())
}

/// The lower triangle of the hubs' pair costs.
struct Pairs(Vec<Vec<Profile>>);

impl Pairs {
    fn of(&self, i: usize, j: usize) -> &Profile {
        &self.0[i.max(j)][i.min(j)]
    }

    fn cost(&self, slots: &[usize]) -> f64 {
        let pairs = (0..slots.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.map(|(i, j)| f64::from(self.of(i, j)[slots[i].abs_diff(slots[j])])).sum()
    }

    /// Even spacing in the spectral order.
    fn spectral_slots(&self, scale: fn(f64) -> f64, draws: &mut Draws) -> Vec<usize> {
        let n = self.0.len();
        let attraction = |i, j| -f64::from(self.of(i, j).iter().copied().fold(0.0, f32::min));
        // The small constant keeps hubs that share nothing connected.
        let affinity = |i, j| if i == j { 0.0 } else { scale(attraction(i, j)) + 0.01 };
        let matrix: Vec<Vec<f64>> =
            (0..n).map(|i| (0..n).map(|j| affinity(i, j)).collect()).collect();
        let angles = spectral_angles(&matrix, draws);
        let rank = |angle: &f64| angles.iter().filter(|&other| other < angle).count();
        angles.iter().map(|angle| rank(angle) * SLOTS / n).collect()
    }

    /// One run of heat-bath annealing. Returns each hub's slot.
    fn anneal(&self, start: Start, mut draws: Draws, control: &Control) -> Result<Vec<usize>> {
        let n = self.0.len();
        // The heat must melt a random start, and leave the large-scale order of a spectral one.
        let (mut slots, warmth) = match start {
            Start::Random => ((0..n).map(|_| draws.below(SLOTS)).collect(), 0.3),
            Start::Spectral(scale) => (self.spectral_slots(scale, &mut draws), 0.03),
        };
        let depth =
            |pair: &Profile| f64::from(pair.iter().map(|cost| cost.abs()).fold(0.0, f32::max));
        let first_heat =
            (warmth * self.0.iter().flatten().map(depth).sum::<f64>() / n as f64).max(1.0);
        for sweep in 0..SWEEPS {
            control.check()?;
            let heat =
                first_heat * pow(FINAL_HEAT / first_heat, sweep as f64 / (SWEEPS - 1) as f64);
            for hub in 0..n {
                let mut costs = [0.0; SLOTS];
                for other in (0..n).filter(|&other| other != hub) {
                    add_turned(&mut costs, self.of(hub, other), slots[other], 1.0);
                }
                let least = costs.iter().copied().fold(f32::INFINITY, f32::min);
                let mut total = 0.0;
                let cumulative = costs.map(|cost| {
                    total += exp(f64::from(least - cost) / heat);
                    total
                });
                let drawn = draws.uniform() * total;
                slots[hub] = cumulative.partition_point(|&sum| sum < drawn);
            }
        }
        Ok(slots)
    }
}
