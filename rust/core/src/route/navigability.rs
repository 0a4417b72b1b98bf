//! How many messages arrive, and in how many hops.

use std::ops::Range;

use rayon::prelude::*;

use super::{Batch, Router, Tracer};
use crate::Result;
use crate::control::Control;
use crate::network::Network;
use crate::random::{Purpose, Stream};

/// Messages per unit of parallel work.
const SHARE: u64 = 1 << 14;

/// The source and target pairs to measure.
#[derive(Debug, Clone, Copy)]
pub enum Pairs {
    All,
    Sample { count: u64, seed: u64 },
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Deliveries {
    pub delivered: u64,
    /// Summed over the delivered messages.
    pub hops: u128,
}

impl std::ops::Add for Deliveries {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { delivered: self.delivered + other.delivered, hops: self.hops + other.hops }
    }
}

impl Pairs {
    pub fn count(self, network: &Network) -> u64 {
        let n = network.n_nodes() as u64;
        match self {
            Self::All => n * (n - 1),
            Self::Sample { count, .. } => count,
        }
    }

    /// The function from a pair's number to its source and target.
    pub(super) fn numbering(self, network: &Network) -> impl Fn(u64) -> (u32, u32) + Copy {
        let n = network.n_nodes() as u64;
        let draws = match self {
            Self::All => None,
            Self::Sample { seed, .. } => Some(Stream::new(seed, 0, Purpose::Pairs)),
        };
        move |number| match draws {
            Some(draws) => draws.pair(number, n as u32),
            None => {
                let (source, other) = ((number / (n - 1)) as u32, (number % (n - 1)) as u32);
                (source, other + u32::from(other >= source))
            }
        }
    }

    /// The pairs' numbers, in shares for parallel work.
    pub(super) fn shares(self, network: &Network) -> impl ParallelIterator<Item = Range<u64>> {
        let count = self.count(network);
        (0..count.div_ceil(SHARE))
            .into_par_iter()
            .map(move |i| i * SHARE..count.min((i + 1) * SHARE))
    }
}

/// Counts the deliveries among `pairs`. Without `cooperators`, every node cooperates.
pub fn navigability(
    network: &Network,
    pairs: Pairs,
    cooperators: Option<&[bool]>,
    control: &Control,
) -> Result<Deliveries> {
    cooperators.map(|given| network.check_cooperators(given)).transpose()?;
    let forwards: Vec<bool> = (network.graph.nodes().zip(&network.index_of))
        .map(|(rank, &i)| {
            network.graph.degree(rank) > 0 && cooperators.is_none_or(|c| c[i as usize])
        })
        .collect();
    let router = Router::new(network, pairs.count(network) as f64, control)?;
    match pairs {
        Pairs::All => over_all_pairs(&router, &forwards),
        Pairs::Sample { .. } => message_by_message(&router, pairs, &forwards),
    }
}

fn message_by_message(router: &Router, pairs: Pairs, forwards: &[bool]) -> Result<Deliveries> {
    let draw = pairs.numbering(router.network);
    let count_share = |tracer: &mut Tracer, numbers| {
        let mut total = Deliveries::default();
        let count = |batch: &Batch| {
            let mut arrives: Vec<bool> =
                batch.messages().map(|message| message.delivered).collect();
            batch.sends().for_each(|(m, sender)| arrives[m] &= forwards[sender]);
            for (message, arrives) in batch.messages().zip(arrives) {
                total.delivered += u64::from(arrives);
                total.hops += u128::from(message.sends * u32::from(arrives));
            }
        };
        tracer.for_each_batch(router, numbers, draw, |source| forwards[source as usize], count)?;
        Ok(total)
    };
    let shares = pairs.shares(router.network).map_init(Tracer::default, count_share);
    shares.try_reduce(Deliveries::default, |a, b| Ok(a + b))
}

/// All routes to one target form a forest, so each node's hops follow from its next hop's.
fn over_all_pairs(router: &Router, forwards: &[bool]) -> Result<Deliveries> {
    const UNKNOWN: u32 = u32::MAX;
    // Above any number of hops, even after one is added for every node.
    const FAILS: u32 = 1 << 30;
    let network = router.network;
    // Next hops mostly lead inward, so going outward finds them known.
    let mut holders: Vec<u32> = network.graph.nodes().filter(|&v| forwards[v as usize]).collect();
    holders.par_sort_by_key(|&v| network.points[v as usize].grow.to_bits());
    // Nodes are renumbered by their place in `holders`; all others share one failing place.
    let mut place = vec![holders.len() as u32; network.n_nodes()];
    (0..).zip(&holders).for_each(|(at, &holder)| place[holder as usize] = at);

    let count_target = |[targets, next, hops, trail]: &mut [Vec<u32>; 4], target: u32| {
        router.control.check()?;
        let arrived = holders.len() + 1;
        targets.fill(target);
        router.next_hops(&holders, targets, next)?;
        for to in next.iter_mut() {
            *to = if *to == target { arrived as u32 } else { place[*to as usize] };
        }
        hops.clear();
        hops.resize(holders.len(), UNKNOWN);
        hops.extend([FAILS, 0]);
        hops[place[target as usize] as usize] = FAILS;
        let (mut delivered, mut total_hops) = (0, 0);
        for source in 0..holders.len() {
            if hops[source] == UNKNOWN {
                let mut at = next[source] as usize;
                // A node on the trail counts as failing, which is right if the route returns to it.
                hops[source] = FAILS;
                while hops[at] == UNKNOWN {
                    hops[at] = FAILS;
                    trail.push(at as u32);
                    at = next[at] as usize;
                }
                let mut onward = hops[at] + 1;
                while let Some(node) = trail.pop() {
                    hops[node as usize] = onward;
                    onward += 1;
                }
                hops[source] = onward;
            }
            delivered += u64::from(hops[source] < FAILS);
            total_hops += u64::from(if hops[source] < FAILS { hops[source] } else { 0 });
        }
        Ok(Deliveries { delivered, hops: total_hops.into() })
    };
    let scratch = || [vec![0; holders.len()], vec![0; holders.len()], Vec::new(), Vec::new()];
    let counts = network.graph.nodes().into_par_iter().map_init(scratch, count_target);
    counts.try_reduce(Deliveries::default, |a, b| Ok(a + b))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::route::{Outcome, route};
    use crate::testing::networks;

    proptest! {
        #[test]
        fn the_counts_are_those_of_single_routes(
            network in networks(50), strategies in prop::collection::vec(prop::bool::weighted(0.85), 50),
        ) {
            let cooperators = Some(&strategies[..network.n_nodes()]);
            for pairs in [Pairs::All, Pairs::Sample { count: 300, seed: 2 }] {
                let mut expected = Deliveries::default();
                for (source, target) in (0..pairs.count(&network)).map(pairs.numbering(&network)) {
                    let [source, target] = [source, target].map(|v| network.index_of[v as usize]);
                    let route = route(&network, source, target, cooperators).unwrap();
                    if route.outcome == Outcome::Delivered {
                        expected.delivered += 1;
                        expected.hops += route.path.len() as u128 - 1;
                    }
                }
                let found = navigability(&network, pairs, cooperators, &Control::default());
                prop_assert_eq!(found, Ok(expected));
            }
        }
    }
}
