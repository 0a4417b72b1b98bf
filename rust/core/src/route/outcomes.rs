//! The hops from the largest hubs to every target, if all cooperate. Most routes meet one soon.

use std::hint::select_unpredictable;

use super::{Deliveries, Router};
use crate::Result;
use crate::flags::for_each_set;
use crate::memory;

/// An outcome takes four bits, so that more of them stay in the cache. These stand in for hops.
const FAR: u8 = 14;
const LOST: u8 = 15;
const UNKNOWN: u8 = 16;
/// A row starts with these, and then has the hubs. The first is for the nodes that are no hub.
const FIXED: [u8; 2] = [FAR, 0];
const ARRIVED: u32 = 1;
/// Messages that are followed together.
pub const BATCH: usize = 1024;

pub struct Outcomes {
    /// By node: twice its column. A leaf has that of its neighbour, plus 1 for the hop there.
    columns: Vec<u16>,
    width: u32,
    /// A row for each target, with two outcomes in a byte.
    hops: Vec<u8>,
}

impl Outcomes {
    /// For up to this many hubs. The router must have a table, and the outcomes must be below 2³².
    pub fn new(router: &Router, most_hubs: usize) -> Result<Self> {
        let (graph, n) = (&router.network.graph, router.network.n_nodes());
        let mut hubs: Vec<u32> = graph.nodes().filter(|&node| graph.degree(node) > 1).collect();
        hubs.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
        hubs.truncate(most_hubs.min(i16::MAX as usize - FIXED.len()));
        let mut places = vec![usize::MAX; n];
        hubs.iter().enumerate().for_each(|(place, &hub)| places[hub as usize] = place);
        let width = (FIXED.len() + hubs.len()).next_multiple_of(2);
        let (mut hops, mut row) = (memory::with_capacity(n * width / 2), vec![0; width]);
        row[..FIXED.len()].copy_from_slice(&FIXED);
        let (mut goals, mut next) = (vec![0; hubs.len()], vec![0; hubs.len()]);
        let (mut known, mut path, mut others) = (vec![UNKNOWN; n], Vec::new(), Vec::new());
        let before = |onward: u8| onward + u8::from(onward < FAR);
        for target in graph.nodes() {
            router.control.check()?;
            goals.fill(target);
            router.next_hops(&hubs, &goals, &mut next)?;
            known[target as usize] = 0;
            for (&hub, &first) in hubs.iter().zip(&next) {
                // A hub mostly passes to a larger one, which came before it.
                if known[first as usize] != UNKNOWN && hub != target {
                    known[hub as usize] = before(known[first as usize]);
                    continue;
                }
                // A node on the path counts as lost until the end is found, which settles loops.
                let mut holder = hub;
                while known[holder as usize] == UNKNOWN {
                    known[holder as usize] = LOST;
                    path.push(holder);
                    holder = next.get(places[holder as usize]).copied().unwrap_or_else(|| {
                        others.push(holder);
                        router.next_hop(holder, target)
                    });
                }
                let mut onward = known[holder as usize];
                while let Some(node) = path.pop() {
                    onward = before(onward);
                    known[node as usize] = onward;
                }
            }
            for (outcome, &hub) in row[FIXED.len()..].iter_mut().zip(&hubs) {
                *outcome = std::mem::replace(&mut known[hub as usize], UNKNOWN);
            }
            hops.extend(row.as_chunks().0.iter().map(|[low, high]| low | high << 4));
            others.drain(..).chain([target]).for_each(|node| known[node as usize] = UNKNOWN);
        }
        let column = |node: u32| places[node as usize].checked_add(FIXED.len()).unwrap_or(0) as u16;
        let columns = graph.nodes().map(|node| match graph.neighbours(node) {
            &[only] => 2 * column(only) + 1,
            _ => 2 * column(node),
        });
        Ok(Self { columns: columns.collect(), width: width as u32, hops })
    }

    /// Whether `prefetch` is worth its time.
    pub fn is_large(&self) -> bool {
        self.hops.len() > 1 << 20
    }

    /// Starts loading a message's first outcome, which may then overlap other work.
    #[inline(always)]
    pub fn prefetch(&self, source: u32, target: u32) {
        let column = u32::from(self.columns[source as usize]);
        let cell = select_unpredictable(column < 2, 0, 2 * target * self.width + column);
        memory::prefetch(&self.hops, cell as usize / 4);
    }

    /// The deliveries and hops of the first `count` messages, which are used up. One whose source
    /// is its target arrives at once.
    #[inline(always)]
    pub fn count(
        &self,
        router: &Router,
        [holders, goals]: &mut [[u32; BATCH]; 2],
        mut count: usize,
    ) -> Result<Deliveries> {
        let (columns, table) = (&self.columns[..], &self.hops[..]);
        let (mut senders, mut previous) = ([u32::MAX; BATCH], [u32::MAX; BATCH]);
        let (mut cells, mut found, mut goes_on) = ([0; BATCH], [0; BATCH], [0; BATCH]);
        let mut total = Deliveries::default();
        // Each step is a pass of its own, so that its loads overlap or its arithmetic vectorises.
        for so_far in 0.. {
            count = count.min(BATCH);
            (0..count).for_each(|i| cells[i] = u32::from(columns[holders[i] as usize]));
            for i in 0..count {
                let is_there = holders[i] == goals[i];
                let cell = 2 * goals[i] * self.width + cells[i];
                // The first row's fixed columns are always at hand.
                let cell = select_unpredictable(cells[i] < 2, 0, cell);
                cells[i] = select_unpredictable(is_there, 2 * ARRIVED, cell);
            }
            (0..count).for_each(|i| found[i] = table[cells[i] as usize / 4]);
            let (mut delivered, mut hops) = (0, 0);
            for i in 0..count {
                let further = u32::from(found[i]) >> (2 * (cells[i] & 2)) & 15;
                let arrives = u32::from(further < FAR.into());
                (delivered, hops) =
                    (delivered + arrives, hops + arrives * (further + cells[i] % 2));
                goes_on[i] = u8::from(further == FAR.into()) & u8::from(holders[i] != previous[i]);
            }
            total.delivered += u64::from(delivered);
            total.hops += u128::from(hops) + so_far * u128::from(delivered);
            let mut kept = 0;
            for_each_set(&goes_on[..count], |i| {
                let (i, to) = (i % BATCH, kept % BATCH);
                (previous[to], senders[to], goals[to]) = (senders[i], holders[i], goals[i]);
                kept += 1;
            });
            if kept == 0 {
                break;
            }
            count = kept;
            router.next_hops(&senders[..kept], &goals[..kept], &mut holders[..kept])?;
        }
        Ok(total)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::network::Network;
    use crate::route::{Pairs, navigability};
    use crate::testing::{networks, ring};

    fn assert_all_pairs_are_counted(network: &Network, hubs: usize) {
        let (control, graph) = (Control::default(), &network.graph);
        let router = Router::new(network, f64::INFINITY, &control).unwrap();
        let (outcomes, mut found) = (Outcomes::new(&router, hubs).unwrap(), Deliveries::default());
        for source in graph.nodes() {
            let mut ends = [[source; BATCH], std::array::from_fn(|target| target as u32)];
            found = found + outcomes.count(&router, &mut ends, graph.n_nodes()).unwrap();
            found.delivered -= 1;
        }
        let expected = navigability(network, Pairs::All, None, &control).unwrap();
        assert_eq!((found.delivered, found.hops), (expected.delivered, expected.hops));
    }

    proptest! {
        #[test]
        fn any_number_of_hubs_counts_what_all_routes_do(network in networks(150), hubs in 0..150usize) {
            assert_all_pairs_are_counted(&network, hubs);
        }
    }

    #[test]
    fn routes_too_long_for_an_outcome_are_followed_until_they_fit() {
        assert_all_pairs_are_counted(&ring(700), 500);
    }
}
