//! Who sends to whom: pairs of distinct nodes, in proportion to a demand or to `sends[s] · receives[t]`.

use std::hint::select_unpredictable;

use super::demand::Demanded;
use super::draws::Draws;
use super::fields::{Rules, Weights, check_amount};
use super::sums::{Sums, below};
use crate::bits::Bits;
use crate::error::ensure;
use crate::network::Network;
use crate::random::Stream;
use crate::simd::Kernels;
use crate::{MAX_MESSAGES, Result};

impl Weights {
    /// By rank, and scaled to a largest of 1 so that no product overflows.
    fn scaled(&self, name: &str, network: &Network) -> Result<Vec<f64>> {
        let graph = &network.graph;
        let mut weights = match self {
            Self::Equal => vec![1.0; graph.n_nodes()],
            Self::Degree => graph.nodes().map(|node| graph.degree(node).into()).collect(),
            Self::ByNode(given) => network.by_rank(name, given)?,
        };
        weights.iter().try_for_each(|&weight| check_amount(name, weight).map(drop))?;
        let largest = weights.iter().copied().fold(0.0, f64::max);
        ensure!(largest > 0.0, name => "is 0 for every node; give at least one a weight above 0");
        weights.iter_mut().for_each(|weight| *weight /= largest);
        Ok(weights)
    }
}

pub struct Traffic {
    /// Messages a round.
    pub count: u64,
    n_nodes: u32,
    pattern: Pattern,
}

enum Pattern {
    Uniform,
    /// With each rank's weight as a source and as a target.
    Weighted(WeightedPairs, Vec<[f64; 2]>),
    Demanded(Demanded, Sums),
}

impl Traffic {
    pub fn new(rules: &Rules, network: &Network, refusers: &Bits) -> Result<Self> {
        let (each, n) = (rules.messages, network.n_nodes());
        let count = (each * n as f64 + 0.5).floor();
        ensure!(
            each > 0.0 && count <= MAX_MESSAGES as f64,
            "messages" => "must be above 0 and give at most {MAX_MESSAGES} a round, got {each:?} for \
             each of {n} nodes"
        );
        let is_weighted = (&rules.sends, &rules.receives) != (&Weights::Equal, &Weights::Equal);
        let pattern = if let Some(demand) = &rules.demand {
            ensure!(!is_weighted, "demand" => "replaces sends and receives, so give only one kind");
            let demanded = Demanded::new(demand, network, refusers)?;
            let sums = Sums::new(demanded.weights.iter().copied());
            Pattern::Demanded(demanded, sums)
        } else if is_weighted {
            let sends = rules.sends.scaled("sends", network)?;
            let receives = rules.receives.scaled("receives", network)?;
            let pairs = WeightedPairs::new(&sends, &receives)?;
            Pattern::Weighted(
                pairs,
                sends.into_iter().zip(receives).map(<[f64; 2]>::from).collect(),
            )
        } else {
            Pattern::Uniform
        };
        Ok(Self { count: (count as u64).max(1), n_nodes: n as u32, pattern })
    }

    /// A node's weight as a source and as a target, each at most 1. Under a demand both are 1.
    pub fn weights(&self, node: u32) -> [f64; 2] {
        if let Pattern::Weighted(_, weights) = &self.pattern {
            weights[node as usize]
        } else {
            [1.0; 2]
        }
    }

    pub fn demanded(&self) -> Option<&Demanded> {
        if let Pattern::Demanded(demanded, _) = &self.pattern { Some(demanded) } else { None }
    }

    /// The source and target of each of a round's messages from the `first` on.
    #[inline(always)]
    pub fn fill(&self, first: u64, draws: &Draws, kernels: Kernels, pairs: &mut [(u32, u32)]) {
        match &self.pattern {
            Pattern::Uniform if kernels.avx2() => kernels.run_widest(
                #[inline(always)]
                || draws.messages.fill_pairs(first, self.n_nodes, pairs),
            ),
            Pattern::Weighted(weighted, _) => kernels.run(
                #[inline(always)]
                || weighted.fill(kernels, first, draws.weighted_messages, pairs),
            ),
            Pattern::Demanded(demanded, sums) => kernels.run(
                #[inline(always)]
                || {
                    for (number, pair) in (first..).zip(pairs) {
                        let place = sums.place_of(draws.demanded_messages.uniform(number));
                        *pair =
                            demanded.pairs[sums.item_in(kernels, sums.ruler.bucket(place), place)];
                    }
                },
            ),
            Pattern::Uniform => {
                (first..).zip(pairs).for_each(|(number, pair)| *pair = self.pair(number, draws))
            }
        }
    }

    /// The source and target of a round's message.
    #[inline(always)]
    pub fn pair(&self, number: u64, draws: &Draws) -> (u32, u32) {
        match &self.pattern {
            Pattern::Uniform => draws.messages.pair(number, self.n_nodes),
            Pattern::Weighted(pairs, _) => {
                pairs.at([0, 1].map(|k| draws.weighted_messages.uniform(2 * number + k)))
            }
            Pattern::Demanded(demanded, sums) => {
                demanded.pairs[sums.item_of(draws.demanded_messages.uniform(number))]
            }
        }
    }
}

/// Draws the source by its share of all pairs, then the target among the others, so no pair is
/// ever rejected. The targets before and after the source are summed apart, each from its own end:
/// taking the source's weight from a total would lose the others' if it dwarfs them.
struct WeightedPairs {
    sources: Sums,
    /// From the first node on, and from the last back.
    targets: [Sums; 2],
    last: usize,
}

impl WeightedPairs {
    fn new(sends: &[f64], receives: &[f64]) -> Result<Self> {
        let n = sends.len();
        let first_targets = Sums::new(receives.iter().copied());
        let last_targets = Sums::new(receives.iter().rev().copied());
        let others = |node: usize| first_targets.sums[node] + last_targets.sums[n - 1 - node];
        let sources = Sums::new((0..n).map(|node| sends[node] * others(node)));
        ensure!(
            sources.sums[n] > 0.0,
            "sends and receives allow no pair: the only node that sends is the only one that receives"
        );
        Ok(Self { sources, targets: [first_targets, last_targets], last: n - 1 })
    }

    #[inline(always)]
    fn at(&self, [u, v]: [f64; 2]) -> (u32, u32) {
        let source = self.sources.item_of(u);
        let (side, place) = place_of_target(self.weights_beside(source), v);
        (source as u32, self.target(side, self.targets[side as usize].item_at(place)))
    }

    /// Of the targets before the source, and of those after it.
    #[inline(always)]
    fn weights_beside(&self, source: usize) -> [f64; 2] {
        [self.targets[0].sums[source], self.targets[1].sums[self.last - source]]
    }

    #[inline(always)]
    fn target(&self, side: u32, item: usize) -> u32 {
        select_unpredictable(side == 0, item, self.last.wrapping_sub(item)) as u32
    }

    /// In short passes, so that the arithmetic is done in vectors and the reads overlap.
    #[inline(always)]
    fn fill(&self, kernels: Kernels, first: u64, stream: Stream, pairs: &mut [(u32, u32)]) {
        const BLOCK: usize = 64;
        let [mut places, mut before, mut after] = [[0.0; BLOCK]; 3];
        let [mut sides, mut buckets] = [[0; BLOCK]; 2];
        let (sources, rulers) = (&self.sources, self.targets.each_ref().map(|sums| sums.ruler));
        for (first, pairs) in (first..).step_by(BLOCK).zip(pairs.chunks_mut(BLOCK)) {
            let uniform = |k: usize, end: u64| stream.uniform(2 * (first + k as u64) + end);
            let count = pairs.len().min(BLOCK).next_multiple_of(8);
            for k in 0..count {
                places[k] = sources.place_of(uniform(k, 0));
                buckets[k] = sources.ruler.bucket(places[k]);
            }
            for (k, pair) in pairs.iter_mut().enumerate() {
                pair.0 = sources.item_in(kernels, buckets[k], places[k]) as u32;
            }
            for (k, pair) in pairs.iter().enumerate() {
                [before[k], after[k]] = self.weights_beside(pair.0 as usize);
            }
            for k in 0..count {
                (sides[k], places[k]) = place_of_target([before[k], after[k]], uniform(k, 1));
            }
            for k in 0..count {
                let (one, other) = (rulers[0].bucket(places[k]), rulers[1].bucket(places[k]));
                buckets[k] = if sides[k] == 0 { one } else { other };
            }
            for (k, pair) in pairs.iter_mut().enumerate() {
                let sums = &self.targets[sides[k] as usize % 2];
                pair.1 = self.target(sides[k], sums.item_in(kernels, buckets[k], places[k]));
            }
        }
    }
}

/// On which side of the source the target lies, 0 or 1, and where in that side's sums.
#[inline(always)]
fn place_of_target([before, after]: [f64; 2], uniform: f64) -> (u32, f64) {
    let place = uniform * (before + after);
    let is_after = (place >= before) & (after != 0.0);
    let (place, end) = if is_after { (place - before, after) } else { (place, before) };
    (is_after.into(), below(place, end))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn weights() -> impl Strategy<Value = f64> {
        prop_oneof![Just(0.0), Just(1.0), Just(5e-324), Just(1e-200), 0.0..1.0]
    }

    fn uniforms() -> impl Strategy<Value = f64> {
        prop_oneof![Just(f64::EPSILON / 2.0), Just(1f64.next_down()), 0.0..1.0]
    }

    proptest! {
        #[test]
        fn a_pair_is_two_nodes_of_positive_weight(
            both in prop::collection::vec((weights(), weights()), 2..9), u in uniforms(), v in uniforms(),
        ) {
            let (sends, receives): (Vec<f64>, Vec<f64>) = both.into_iter().unzip();
            if let Ok(pairs) = WeightedPairs::new(&sends, &receives) {
                let (source, target) = pairs.at([u, v]);
                prop_assert_ne!(source, target);
                prop_assert!(sends[source as usize] > 0.0 && receives[target as usize] > 0.0);
            }
        }

        #[test]
        fn pairs_in_bulk_are_those_drawn_singly(
            both in prop::collection::vec((weights(), weights()), 2..60), seed: u64,
        ) {
            let (sends, receives): (Vec<f64>, Vec<f64>) = both.into_iter().unzip();
            let Ok(weighted) = WeightedPairs::new(&sends, &receives) else { return Ok(()) };
            let (stream, mut pairs) = (Stream::new(seed, 0, 0u64), [(0, 0); 300]);
            let single = |number: u64| weighted.at([0, 1].map(|k| stream.uniform(2 * number + k)));
            for kernels in Kernels::supported() {
                weighted.fill(kernels, 7, stream, &mut pairs);
                prop_assert!((7..307).map(single).eq(pairs));
            }
        }
    }
}
