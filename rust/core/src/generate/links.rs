//! Samples every pair's link independently, in expected time O(nodes + links).
//!
//! Nodes are grouped in bands of κ, each sorted by angle. Walking away from a node through a band,
//! the link probability is under a bound that only falls. A geometric skip under that bound finds
//! the next candidate, and thinning accepts it with the exact probability. The heavier node of a
//! pair does the walk, so the number of walks is linear in the number of nodes.

use std::f64::consts::{PI, TAU};
use std::hint::select_unpredictable;

use rayon::prelude::*;

use super::law::Law;
use crate::Result;
use crate::control::Control;
use crate::memory::{self, prefetch};
use crate::random::Stream;
use crate::series;
use crate::simd::Kernels;

/// Nodes per unit of parallel work. This and the next are part of the stream version.
const CHUNK: usize = 4096;
/// Walks that advance in turn. One step waits on the last, but different walks overlap.
const INTERLEAVED: usize = 64;

#[derive(Clone, Copy)]
struct Member {
    angle: f64,
    /// `κ₀/κ`
    lightness: f64,
    rank: u32,
}

/// The nodes whose κ/κ₀ lies between two neighbouring powers of 2, by angle.
struct Band {
    members: Vec<Member>,
    least_lightness: f64,
}

/// One node's walk through one band, round the circle in one direction.
#[derive(Clone, Copy)]
struct Walk<'a> {
    band: &'a Band,
    rank: u32,
    origin: f64,
    /// A member's `x` is this times its angular gap and its lightness.
    scale: f64,
    /// 1 or −1.
    direction: isize,
    /// The candidate's position, which leaves `0..len` when the walk wraps round.
    at: isize,
    /// Members after the candidate.
    left: isize,
    /// The bound under which the candidate was found.
    ceiling: f64,
}

impl Walk<'_> {
    #[inline(always)]
    fn position(&self) -> (usize, bool) {
        let len = self.band.members.len() as isize;
        let position = self.at + (len & (self.at >> 63)) - (len & ((len - 1 - self.at) >> 63));
        (position as usize, position != self.at)
    }

    /// Tries the candidate and skips to the next. Returns the pair, whether it links, and
    /// whether the walk goes on.
    #[inline(always)]
    fn step(&mut self, law: &Law, uniform: f64, log_uniform: f64) -> ([u32; 2], bool, bool) {
        let (position, wrapped) = self.position();
        let other = self.band.members[position];
        let direct = (other.angle - self.origin).abs();
        // The walk from each side takes the pairs that are nearer that way round.
        let within = wrapped == (direct > PI);
        let reach = if wrapped { TAU - direct } else { direct } * self.scale;

        let linked = within & law.exceeds(reach * other.lightness, uniform * self.ceiling);

        let bounds = law.bounds(reach * self.band.least_lightness);
        let passed = (log_uniform * bounds.skip_scale) as i32 as isize;
        let skip = 1 + select_unpredictable(passed < self.left, passed, self.left);
        self.ceiling = bounds.high;
        self.at += skip * self.direction;
        self.left -= skip;
        // Clamped, because even a prefetch outside the band would walk the page tables.
        let is_inside = (self.at as usize) < self.band.members.len();
        prefetch(
            &self.band.members,
            select_unpredictable(is_inside & within, self.at as usize, position),
        );
        ([self.rank, other.rank], linked, within & (self.left >= 0))
    }
}

/// The walks under way in one chunk, and what they found.
struct Walks<'a> {
    law: &'a Law,
    draws: Stream,
    drawn: u64,
    under_way: Vec<Walk<'a>>,
    edges: Vec<[u32; 2]>,
}

impl Walks<'_> {
    /// Steps the walks in turn until fewer than `fewest` remain.
    #[inline(always)]
    fn advance(&mut self, fewest: usize) {
        while self.under_way.len() >= fewest {
            let count = self.under_way.len().min(INTERLEAVED);
            let (mut uniforms, mut logs) = ([0.0; INTERLEAVED], [0.0; INTERLEAVED]);
            for i in 0..count {
                uniforms[i] = self.draws.uniform(self.drawn + i as u64);
                logs[i] = self.draws.uniform(self.drawn + (count + i) as u64);
            }
            logs[..count].iter_mut().for_each(|uniform| *uniform = series::ln(*uniform));
            self.drawn += 2 * count as u64;

            // Sorting out comes afterwards: a store whose address waits for a step would hold up
            // the loads of the next.
            let (mut pairs, mut linked, mut ended) = ([[0; 2]; INTERLEAVED], 0u64, 0u64);
            for (i, walk) in self.under_way[..count].iter_mut().enumerate() {
                let (pair, links, goes_on) = walk.step(self.law, uniforms[i], logs[i]);
                pairs[i] = pair;
                linked |= u64::from(links) << i;
                ended |= u64::from(!goes_on) << i;
            }
            while linked != 0 {
                self.edges.push(pairs[linked.trailing_zeros() as usize]);
                linked &= linked - 1;
            }
            while let Some(last) = ended.checked_ilog2() {
                self.under_way.swap_remove(last as usize);
                ended ^= 1 << last;
            }
        }
    }
}

fn split_into_bands(nodes: &[(f64, f64)]) -> Vec<Band> {
    let level = |kappa: f64| (kappa.to_bits() >> 52) as usize - 1023;
    let mut sizes = Vec::new();
    for &(_, kappa) in nodes {
        sizes.resize(sizes.len().max(level(kappa) + 1), 0);
        sizes[level(kappa)] += 1;
    }
    let band = |size| Band { members: memory::with_capacity(size), least_lightness: 1.0 };
    let mut bands: Vec<Band> = sizes.into_iter().map(band).collect();
    for (rank, &(angle, kappa)) in (0..).zip(nodes) {
        let (band, lightness) = (&mut bands[level(kappa)], 1.0 / kappa);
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
    kernels: Kernels,
    control: &Control,
) -> Result<Vec<[u32; 2]>> {
    let law = Law::new(temperature);
    let bands = split_into_bands(nodes);
    let chunks: Vec<_> = (0..bands.len())
        .flat_map(|level| (0..bands[level].members.len()).step_by(CHUNK).map(move |at| (level, at)))
        .collect();
    let sample_chunk = |&(level, first): &(usize, usize)| {
        let (own, lighter) = (&bands[level], &bands[..level]);
        let draws = draws.child(level as u64).child(first as u64);
        let mut walks =
            Walks { law: &law, draws, drawn: 0, under_way: Vec::new(), edges: Vec::new() };
        let advance = |walks: &mut Walks, fewest| {
            kernels.run_widest(
                #[inline(always)]
                || walks.advance(fewest),
            )
        };
        let mut starts = vec![0; level];
        for (at, &node) in own.members.iter().enumerate().skip(first).take(CHUNK) {
            control.check()?;

            let mut begin = |band, direction, at: usize, count: usize| {
                walks.under_way.extend((count > 0).then(|| Walk {
                    band,
                    rank: node.rank,
                    origin: node.angle,
                    scale: per_radian * node.lightness,
                    direction,
                    at: at as isize + direction.min(0),
                    left: count as isize - 1,
                    ceiling: 1.0,
                }));
            };
            // Within a band, each pair is met once by walking one way only.
            begin(own, 1, at + 1, own.members.len() - 1);
            for (band, start) in lighter.iter().zip(&mut starts) {
                let before = |other: &Member| other.rank < node.rank;
                if at == first {
                    *start = band.members.partition_point(before);
                }
                *start += band.members[*start..].iter().take_while(|other| before(other)).count();
                begin(band, 1, *start, band.members.len());
                begin(band, -1, *start, band.members.len());
            }
            advance(&mut walks, INTERLEAVED);
        }
        advance(&mut walks, 1);
        Ok(walks.edges)
    };
    let parts: Vec<Vec<[u32; 2]>> = chunks.par_iter().map(sample_chunk).collect::<Result<_>>()?;
    let mut edges = memory::with_capacity(parts.iter().map(Vec::len).sum());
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
        let (kernels, control) = (Kernels::detect(), Control::default());
        let mut edges = sample(nodes, per_radian, temperature, draws, kernels, &control).unwrap();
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

        #[test]
        fn all_kernels_draw_the_same_links(
            mut nodes in prop::collection::vec((0.0..TAU, 1.0..20.0), 2..200),
            per_radian in 0.1..300.0, temperature in 0.0..1.0, seed: u64,
        ) {
            nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (draws, control) = (Stream::new(seed, 0, Purpose::Links), Control::default());
            let with = |kernels| sample(&nodes, per_radian, temperature, draws, kernels, &control);
            let found: Vec<_> = Kernels::supported().map(|kernels| with(kernels).unwrap()).collect();
            prop_assert!(found.iter().all(|links| *links == found[0]));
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
