//! How many messages arrive, and in how many hops.

use std::ops::Range;

use rayon::prelude::*;

use super::all_pairs::over_all_pairs;
use super::by_target::count_by_target;
use super::deliveries::{Conduct, Deliveries};
use super::single::outcome_of;
use super::tracer::one_by_one;
use super::{Batch, Outcome, Protocol, Tracer, Trail, routing_of};
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::simd::Kernels;

/// Messages per unit of parallel work.
const SHARE: u64 = 1 << 14;

/// The source and target pairs to measure.
#[derive(Debug, Clone, Copy)]
pub enum Pairs {
    All,
    Sample { count: u64, seed: u64 },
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
    let conduct = |(rank, &index): (u32, &u32)| match cooperators.is_none_or(|c| c[index as usize])
    {
        false => Conduct::Drops,
        true if network.graph.degree(rank) == 0 => Conduct::HasNoLink,
        true => Conduct::Forwards,
    };
    let conduct: Vec<Conduct> = network.graph.nodes().zip(&network.index_of).map(conduct).collect();
    if matches!(pairs, Pairs::All) && control.takes(FastPaths::ALL_PAIRS) {
        return match network.protocol {
            Protocol::Hyperbolic => over_all_pairs(network, &conduct, control),
            _ => count_by_target(network, &conduct, control),
        };
    }
    message_by_message(network, pairs, &conduct, control)
}

fn message_by_message(
    network: &Network,
    pairs: Pairs,
    conduct: &[Conduct],
    control: &Control,
) -> Result<Deliveries> {
    let routing = routing_of(network, None, pairs.count(network) as f64, control)?;
    let forwards = |node: usize| conduct[node] == Conduct::Forwards;
    let all_forward = (0..conduct.len()).all(forwards);
    let draw = pairs.numbering(network);
    if !routing.guarantees().ends_by_turning_back {
        // A batch does not tell a loop from a dead end.
        let count_share = |trail: &mut Trail, numbers: Range<u64>| {
            let mut total = Deliveries::default();
            for pair in numbers.map(draw) {
                control.check()?;
                routing.route(pair, &|_| false, trail);
                let (outcome, hops) =
                    outcome_of(trail, |node| conduct[node as usize] != Conduct::Drops);
                total.delivered += u64::from(outcome == Outcome::Delivered);
                total.hops += hops as u128 * u128::from(outcome == Outcome::Delivered);
                total.dropped += u64::from(outcome == Outcome::Defector);
                total.dead_ends += u64::from(outcome == Outcome::DeadEnd);
            }
            Ok(total)
        };
        let shares = pairs.shares(network).map_init(Trail::default, count_share);
        return shares.try_reduce(Deliveries::default, |a, b| Ok(a + b));
    }
    let count_share = |tracer: &mut Tracer, numbers: Range<u64>| {
        let mut total = Deliveries::default();
        for (source, _) in numbers.clone().take_while(|_| !all_forward).map(draw) {
            total.dropped += u64::from(conduct[source as usize] == Conduct::Drops);
            total.dead_ends += u64::from(conduct[source as usize] == Conduct::HasNoLink);
        }
        let count = |batch: &Batch| {
            let mut unbroken = vec![true; batch.len()];
            batch.sends().for_each(|(m, sender)| unbroken[m] &= forwards(sender));
            for (message, unbroken) in batch.messages().zip(unbroken) {
                let arrives = unbroken & message.delivered;
                total.delivered += u64::from(arrives);
                total.hops += u128::from(message.sends * u32::from(arrives));
                total.dropped += u64::from(!unbroken);
            }
            Ok(())
        };
        let sends = |source| forwards(source as usize);
        tracer.for_each_batch(
            (&*routing, control),
            numbers,
            one_by_one(draw),
            Some(sends),
            count,
        )?;
        Ok(total)
    };
    let kernels = Kernels::allowed(control);
    let shares = pairs.shares(network).map_init(|| Tracer::new(kernels), count_share);
    shares.try_reduce(Deliveries::default, |a, b| Ok(a + b))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::route::route;
    use crate::testing::any_networks;

    proptest! {
        #[test]
        fn the_counts_are_those_of_single_routes(
            network in any_networks(130), strategies in prop::collection::vec(prop::bool::weighted(0.85), 130),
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
                    expected.dropped += u64::from(route.outcome == Outcome::Defector);
                    expected.dead_ends += u64::from(route.outcome == Outcome::DeadEnd);
                }
                let found = navigability(&network, pairs, cooperators, &Control::default());
                prop_assert_eq!(found, Ok(expected));
            }
        }
    }
}
