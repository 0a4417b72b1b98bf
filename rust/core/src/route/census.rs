//! Counts the deliveries of many rounds at once, if all cooperate, one target after another.
//!
//! From one target to the next only a few next hops change. So they are kept in one array, and a
//! hop is a single load in place of a search of the table.

use std::hint::select_unpredictable;

use super::{Routing, Table, Tally};
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;

/// A round's number takes this many bits beside a source.
const ROUND_BITS: u32 = 6;
pub const MOST_ROUNDS: usize = 1 << ROUND_BITS;
/// Hops that every message takes without a branch. Longer routes are followed on singly.
const STEPS: u32 = 10;

/// Messages that step in turn, so that their loads overlap.
const ABREAST: usize = 4;
/// A score counts a delivery above its hops, which in a round add up to less.
const DELIVERY: u64 = 1 << 32;
/// By the place that a message reaches, from `LOST` on.
const SCORES: [u64; STEPS as usize + 1] = {
    let (mut scores, mut hops) = ([0; STEPS as usize + 1], 0);
    while hops < STEPS {
        scores[(STEPS - hops) as usize] = DELIVERY + hops as u64;
        hops += 1;
    }
    scores
};

/// The table by target. A node that scans for its next hop has the number of nodes in its place.
pub struct Changes {
    /// By node, for the last target. One without links is its own.
    last: Vec<u32>,
    /// By target: where its changes end.
    ends: Vec<u32>,
    /// A node and its new next hop.
    changes: Vec<[u32; 2]>,
}

impl Changes {
    pub fn new(graph: &Graph, table: &Table, control: &Control) -> Result<Self> {
        let n = graph.n_nodes();
        let mut ends = vec![0; n];
        table.for_each_run(|node, target, _| {
            ends[target as usize] += u32::from(graph.degree(node) > 0);
        });
        control.check()?;
        let mut total = 0;
        ends.iter_mut().for_each(|end| (*end, total) = (total, total + *end));
        let mut changes = vec![[0; 2]; total as usize];
        table.for_each_run(|node, target, next| {
            if graph.degree(node) > 0 {
                changes[ends[target as usize] as usize] = [node, next.unwrap_or(n as u32)];
                ends[target as usize] += 1;
            }
        });
        assert!(changes.iter().all(|&[_, next]| next as usize <= n));
        let mut last: Vec<u32> = graph.nodes().collect();
        changes.iter().for_each(|&[node, next]| last[node as usize] = next);
        Ok(Self { last, ends, changes })
    }
}

/// The places that follow the nodes in `Census::next`. A message that needs a scan goes round the
/// first three, so that it never looks settled. One that is past its target walks on from `PAST`,
/// and its place tells its hops.
const SCANNING: u32 = 3;
const LOST: u32 = SCANNING;
const PAST: u32 = LOST + 1;

/// Working memory.
#[derive(Default)]
pub struct Census {
    /// By node and further place. No entry points outside.
    next: Vec<u32>,
    /// Each message's source and round, by target, with lost ones that fill a target's last group.
    entries: Vec<[u32; ABREAST]>,
    /// By target: where its messages end.
    ends: Vec<u32>,
}

impl Census {
    /// The deliveries and hops of each `per_round` of these sources and targets.
    #[inline(never)]
    pub fn count(
        &mut self,
        (routing, control): (&dyn Routing, &Control),
        changes: &Changes,
        pairs: &[(u32, u32)],
        per_round: usize,
    ) -> Result<Vec<Tally>> {
        let (n, rounds) = (changes.last.len() as u32, pairs.len() / per_round);
        assert!(rounds <= MOST_ROUNDS && n.leading_zeros() > ROUND_BITS && per_round < 1 << 27);
        self.sort(n, pairs, per_round);
        self.next.clone_from(&changes.last);
        let onward = (1..STEPS).chain([STEPS - 1]).map(|step| PAST + step);
        self.next.extend([1, 2, 0, LOST].into_iter().chain(onward).map(|place| n + place));
        let (next, mut far) = (&mut self.next[..], vec![Tally::default(); rounds]);
        let (mut near, mut changed, mut counted) = ([0; MOST_ROUNDS], 0, 0);
        for (target, (&changes_end, &end)) in changes.ends.iter().zip(&self.ends).enumerate() {
            control.check()?;
            for &[node, hop] in &changes.changes[changed..changes_end as usize] {
                next[node as usize] = hop;
            }
            let own = std::mem::replace(&mut next[target], n + PAST);
            let end = (end as usize).div_ceil(ABREAST);
            for entries in &self.entries[counted..end] {
                // SAFETY: `sort` checked the sources, and `next` holds only places in itself.
                let step = |holder: u32| unsafe { *next.get_unchecked(holder as usize) };
                let sources = entries.map(|entry| entry >> ROUND_BITS);
                let earlier = (2..STEPS).fold(sources, |holders, _| holders.map(step));
                let holders = earlier.map(step).map(step);
                for k in 0..ABREAST {
                    let place =
                        select_unpredictable(holders[k] == earlier[k], n + LOST, holders[k]);
                    let round = entries[k] as usize % MOST_ROUNDS;
                    match SCORES.get(place.wrapping_sub(n + LOST) as usize) {
                        Some(score) => near[round] += score,
                        None => {
                            let from = if place < n { (place, STEPS) } else { (sources[k], 0) };
                            control.check()?;
                            far[round] +=
                                follow(routing, &next[..n as usize], from, target as u32)?;
                        }
                    }
                }
            }
            next[target] = own;
            (changed, counted) = (changes_end as usize, end);
        }
        for (total, near) in far.iter_mut().zip(near) {
            *total += Tally { delivered: (near / DELIVERY) as i64, hops: (near % DELIVERY) as i64 };
        }
        Ok(far)
    }

    #[inline(never)]
    fn sort(&mut self, n: u32, pairs: &[(u32, u32)], per_round: usize) {
        self.ends.clear();
        self.ends.resize(n as usize, 0);
        let ends = &mut self.ends[..];
        pairs.iter().for_each(|&(_, target)| ends[target as usize] += 1);
        self.entries.resize(pairs.len() / ABREAST + n as usize, [0; ABREAST]);
        let mut groups = 0;
        for end in &mut *ends {
            let count = std::mem::replace(end, (ABREAST * groups) as u32) as usize;
            groups += count.div_ceil(ABREAST);
            self.entries[groups.saturating_sub(1)] = [(n + LOST) << ROUND_BITS; ABREAST];
        }
        let entries = self.entries.as_flattened_mut();
        for (round, pairs) in (0..).zip(pairs.chunks(per_round)) {
            for &(source, target) in pairs {
                assert!(source < n);
                let end = &mut ends[target as usize];
                entries[*end as usize] = source << ROUND_BITS | round;
                *end += 1;
            }
        }
    }
}

/// Follows a message on from a holder that it has reached in some hops.
#[cold]
#[inline(never)]
fn follow(
    routing: &dyn Routing,
    next: &[u32],
    (mut holder, mut hops): (u32, u32),
    target: u32,
) -> Result<Tally> {
    let mut previous = u32::MAX;
    while holder != target {
        let mut to = [next[holder as usize]];
        if to[0] as usize == next.len() {
            routing.next_hops(&[holder], &[target], &mut to)?;
        }
        if to[0] == previous {
            return Ok(Tally::default());
        }
        (previous, holder, hops) = (holder, to[0], hops + 1);
    }
    Ok(Tally { delivered: 1, hops: hops.into() })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::network::Network;
    use crate::random::{Purpose, Stream};
    use crate::route::{Outcome, route, routing_of};
    use crate::testing::{networks, ring};

    fn assert_counts_are_those_of_single_routes(network: &Network, rounds: usize, each: usize) {
        let (control, draws) = (Control::default(), Stream::new(1, 0, Purpose::Pairs));
        let routing = routing_of(network, None, f64::INFINITY, &control).unwrap();
        let changes = Changes::new(&network.graph, routing.guarantees().runs.unwrap(), &control);
        let draw = |number| draws.pair(number as u64, network.n_nodes() as u32);
        let pairs: Vec<_> = (0..rounds * each).map(draw).collect();
        let one = |&(source, target): &(u32, u32)| {
            let [source, target] = [source, target].map(|rank| network.index_of[rank as usize]);
            let found = route(network, source, target, None).unwrap();
            let arrival = Tally { delivered: 1, hops: found.path.len() as i64 - 1 };
            (found.outcome == Outcome::Delivered).then_some(arrival)
        };
        let of_round = |pairs: &[_]| pairs.iter().filter_map(one).sum();
        let expected: Vec<Tally> = pairs.chunks(each).map(of_round).collect();
        let found = Census::default().count((&*routing, &control), &changes.unwrap(), &pairs, each);
        assert_eq!(found, Ok(expected));
    }

    proptest! {
        #[test]
        fn each_round_counts_what_its_routes_do(
            network in networks(400), rounds in 1..=MOST_ROUNDS, each in 1..100usize,
        ) {
            assert_counts_are_those_of_single_routes(&network, rounds, each);
        }
    }

    #[test]
    fn routes_of_every_length_are_counted() {
        assert_counts_are_those_of_single_routes(&ring(90), 3, 2000);
    }
}
