//! Who sends to whom: pairs of distinct nodes, in proportion to a demand or to `sends[s] · receives[t]`.

use super::demand::Demanded;
use super::draws::Draws;
use super::fields::{Rules, Weights, check_amount};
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
            Pattern::Weighted(weighted, _) => weighted.fill(first, draws.weighted_messages, pairs),
            _ => (first..).zip(pairs).for_each(|(number, pair)| *pair = self.pair(number, draws)),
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
    first_targets: Sums,
    last_targets: Sums,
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
        Ok(Self { sources, first_targets, last_targets })
    }

    #[inline(always)]
    fn at(&self, [u, v]: [f64; 2]) -> (u32, u32) {
        let source = self.sources.item_of(u);
        (source as u32, self.target_of(source, v) as u32)
    }

    #[inline(always)]
    fn target_of(&self, source: usize, uniform: f64) -> usize {
        let last = self.sources.sums.len() - 2;
        let (before, after) =
            (self.first_targets.sums[source], self.last_targets.sums[last - source]);
        let place = uniform * (before + after);
        let side = usize::from((place >= before) & (after != 0.0));
        let sums = [&self.first_targets, &self.last_targets][side];
        let item = sums.item_at([place, place - before][side], [before, after][side]);
        [item, last - item][side]
    }

    /// All sources first: shorter chains of steps let the processor work on several pairs at once.
    #[inline(never)]
    fn fill(&self, first: u64, stream: Stream, pairs: &mut [(u32, u32)]) {
        for (number, (source, _)) in (first..).zip(&mut *pairs) {
            *source = self.sources.item_of(stream.uniform(2 * number)) as u32;
        }
        for (number, (source, target)) in (first..).zip(pairs) {
            *target = self.target_of(*source as usize, stream.uniform(2 * number + 1)) as u32;
        }
    }
}

/// Running sums of weights, from 0, with a guide that starts a search near its end.
struct Sums {
    sums: Vec<f64>,
    scale: f64,
    /// For each bucket, how many sums lie in the buckets before it.
    guide: Vec<u32>,
}

impl Sums {
    fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut sums = vec![0.0];
        weights.for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
        let n = sums.len() - 1;
        // A few items get more buckets each, since those still fit in the cache.
        let buckets = n.max((8 * n).min(1 << 14));
        let mut new = Self { scale: buckets as f64 / sums[n], sums, guide: vec![0; buckets + 2] };
        for item in 0..=n {
            let bucket = new.bucket(new.sums[item]);
            new.guide[bucket + 1] += 1;
        }
        (0..=buckets).for_each(|bucket| new.guide[bucket + 1] += new.guide[bucket]);
        new
    }

    /// It never falls as `place` rises, which is all that the search needs of it.
    #[inline(always)]
    fn bucket(&self, place: f64) -> usize {
        ((place * self.scale) as u32 as usize).min(self.guide.len() - 2)
    }

    /// The item that a uniform draw picks.
    #[inline(always)]
    fn item_of(&self, uniform: f64) -> usize {
        let total = self.sums[self.sums.len() - 1];
        self.item_at(uniform * total, total)
    }

    /// The item whose weight covers `place`. Rounding may not carry that up to `end`.
    #[inline(always)]
    fn item_at(&self, place: f64, end: f64) -> usize {
        let place = if place < end { place } else { end.next_down() };
        let bucket = self.bucket(place);
        let (first, last) = (self.guide[bucket] as usize, self.guide[bucket + 1] as usize);
        // Most buckets hold two sums at most, which are counted without a branch.
        if let (..=2, Some(&[one, two])) = (last - first, self.sums.get(first..first + 2)) {
            return first + usize::from(one <= place) + usize::from(two <= place) - 1;
        }
        first + self.sums[first..last].partition_point(|&sum| sum <= place) - 1
    }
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
        fn the_guide_finds_what_a_scan_finds(
            weights in prop::collection::vec(weights(), 1..40), u in uniforms(),
        ) {
            let sums = Sums::new(weights.into_iter());
            let total = sums.sums[sums.sums.len() - 1];
            for &place in sums.sums.iter().chain([&(u * total)]).filter(|&&place| place < total) {
                let scanned = sums.sums.iter().rposition(|&sum| sum <= place);
                prop_assert_eq!(Some(sums.item_at(place, total)), scanned);
            }
        }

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
    }
}
