//! Samples every pair's link independently, in expected time O(nodes + links).
//!
//! Nodes are grouped in bands of κ, each sorted by angle. Walking away from a node through a band,
//! the link probability is under a bound that only falls. A geometric skip under that bound finds
//! the next candidate, and thinning accepts it with the exact probability. The heavier node of a
//! pair does the walk, so the number of walks is linear in the number of nodes.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use super::law::Law;
use crate::Result;
use crate::control::Control;
use crate::random::Stream;

/// Above this bound, trying the very next node is cheaper than drawing a skip.
const DENSE: f64 = 0.3;
const CHUNK: usize = 4096;

#[derive(Clone, Copy)]
struct Member {
    angle: f64,
    /// `κ₀/κ`
    lightness: f64,
    rank: u32,
}

/// The nodes whose κ/κ₀ lies between two neighbouring powers of 2, by angle.
#[derive(Clone)]
struct Band {
    members: Vec<Member>,
    least_lightness: f64,
}

struct Walker<'a> {
    law: &'a Law,
    per_radian: f64,
    node: Member,
    draws: Stream,
    drawn: u64,
    edges: &'a mut Vec<[u32; 2]>,
}

impl Walker<'_> {
    #[inline(always)]
    fn uniform(&mut self) -> f64 {
        self.drawn += 1;
        self.draws.uniform(self.drawn)
    }

    /// Tries up to `count` members from position `start` on, round the circle in one direction.
    #[inline(always)]
    fn walk<const FORWARD: bool>(&mut self, band: &Band, start: usize, count: usize) {
        let size = band.members.len();
        let scale = self.per_radian * self.node.lightness;
        let origin = self.node.angle;
        let member = |step: usize| {
            let at = if FORWARD { start + step } else { start + size - 1 - step };
            let other = band.members[if at < size { at } else { at - size }];
            let direct = (other.angle - origin).abs();
            // The walk from each side takes the pairs that are nearer that way round.
            if (at < size) == FORWARD {
                (other, direct, direct <= PI)
            } else {
                (other, TAU - direct, direct > PI)
            }
        };
        let mut step = 0;
        while step < count {
            let (mut other, mut gap, mut within) = member(step);
            let bounds = self.law.bounds(gap * scale * band.least_lightness);
            let mut ceiling = 1.0;
            if bounds.high < DENSE {
                ceiling = bounds.high;
                let skip = libm::log(self.uniform()) * bounds.skip_scale;
                if ceiling == 0.0 || skip >= (count - step) as f64 {
                    return;
                }
                step += skip as usize;
                (other, gap, within) = member(step);
            }
            if !within {
                return;
            }
            let level = self.uniform() * ceiling;
            if self.law.exceeds(gap * scale * other.lightness, level) {
                self.edges.push([self.node.rank, other.rank]);
            }
            step += 1;
        }
    }
}

fn split_into_bands(nodes: &[(f64, f64)]) -> Vec<Band> {
    let mut bands = Vec::new();
    for (rank, &(angle, kappa)) in (0..).zip(nodes) {
        let level = (kappa.to_bits() >> 52) as usize - 1023;
        if level >= bands.len() {
            bands.resize(level + 1, Band { members: Vec::new(), least_lightness: 1.0 });
        }
        let (band, lightness) = (&mut bands[level], 1.0 / kappa);
        band.members.push(Member { angle, lightness, rank });
        band.least_lightness = band.least_lightness.min(lightness);
    }
    bands
}

/// Links among `nodes`, given as `(θ, κ/κ₀)` by rising angle.
///
/// A pair's scaled distance is `x = per_radian · Δθ · κ₀²/κκ'`.
pub fn sample(
    nodes: &[(f64, f64)],
    per_radian: f64,
    temperature: f64,
    draws: Stream,
    control: &Control,
) -> Result<Vec<[u32; 2]>> {
    let law = Law::new(temperature);
    let bands = split_into_bands(nodes);
    let chunks: Vec<_> = (0..bands.len())
        .flat_map(|level| (0..bands[level].members.len()).step_by(CHUNK).map(move |at| (level, at)))
        .collect();
    let sample_chunk = |&(level, first): &(usize, usize)| {
        let (own, lighter) = (&bands[level], &bands[..level]);
        let mut edges = Vec::new();
        let mut starts = vec![0; level];
        for (at, &node) in own.members.iter().enumerate().skip(first).take(CHUNK) {
            control.check()?;
            let draws = draws.child(node.rank.into());
            let mut walker =
                Walker { law: &law, per_radian, node, draws, drawn: 0, edges: &mut edges };
            // Within a band, each pair is met once by walking one way only.
            walker.walk::<true>(own, at + 1, own.members.len() - 1);
            for (band, start) in lighter.iter().zip(&mut starts) {
                let before = |other: &Member| other.rank < node.rank;
                if at == first {
                    *start = band.members.partition_point(before);
                }
                *start += band.members[*start..].iter().take_while(|other| before(other)).count();
                walker.walk::<true>(band, *start, band.members.len());
                walker.walk::<false>(band, *start, band.members.len());
            }
        }
        Ok(edges)
    };
    let parts: Vec<Vec<[u32; 2]>> = chunks.par_iter().map(sample_chunk).collect::<Result<_>>()?;
    let mut edges = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    for part in parts {
        control.check()?;
        edges.extend(part);
    }
    Ok(edges)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::Purpose;

    fn scaled_distance(a: (f64, f64), b: (f64, f64), per_radian: f64) -> f64 {
        per_radian * (PI - (PI - (a.0 - b.0).abs()).abs()) / (a.1 * b.1)
    }

    fn links(nodes: &[(f64, f64)], per_radian: f64, temperature: f64, seed: u64) -> Vec<[u32; 2]> {
        let draws = Stream::new(seed, 0, Purpose::Links);
        let mut edges = sample(nodes, per_radian, temperature, draws, &Control::default()).unwrap();
        edges.iter_mut().for_each(|edge| edge.sort_unstable());
        edges.sort_unstable();
        edges
    }

    fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..n).flat_map(move |i| (i + 1..n).map(move |j| (i, j)))
    }

    proptest! {
        #[test]
        fn at_zero_temperature_the_links_are_those_of_the_all_pairs_rule(
            mut nodes in prop::collection::vec((0.0..TAU, 1.0..20.0), 2..60), per_radian in 0.1..300.0,
        ) {
            nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let expected: Vec<_> = pairs(nodes.len())
                .filter(|&(i, j)| scaled_distance(nodes[i], nodes[j], per_radian) < 1.0)
                .map(|(i, j)| [i as u32, j as u32])
                .collect();
            prop_assert_eq!(links(&nodes, per_radian, 0.0, 1), expected);
        }
    }

    #[test]
    fn every_pair_links_with_its_own_probability() {
        const SAMPLES: u64 = 20_000;
        let draws = Stream::new(5, 0, Purpose::Positions);
        let mut nodes: Vec<_> =
            (0..24).map(|i| (TAU * draws.uniform(i), draws.uniform(i + 24).powf(-0.8))).collect();
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut counts = [[0.0; 24]; 24];
        for [i, j] in (0..SAMPLES).flat_map(|seed| links(&nodes, 12.0, 0.7, seed)) {
            counts[i as usize][j as usize] += 1.0;
        }
        for (i, j) in pairs(24) {
            let p = 1.0 / (1.0 + scaled_distance(nodes[i], nodes[j], 12.0).powf(1.0 / 0.7));
            let (mean, variance) = (SAMPLES as f64 * p, SAMPLES as f64 * p * (1.0 - p));
            assert!((counts[i][j] - mean).abs() < 4.5 * variance.sqrt(), "pair {i}, {j}");
        }
    }
}
