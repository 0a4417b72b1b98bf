//! The hops from the largest hubs to every target, if all cooperate. Most routes meet one soon.

use super::{Deliveries, Router};
use crate::Result;
use crate::memory::{self, prefetch};

const NO_COLUMN: u32 = u32::MAX;
/// In place of hops.
const LOST: u8 = u8::MAX;
const UNKNOWN: u8 = LOST - 1;
/// Messages that are followed together.
pub const BATCH: usize = 1024;

pub struct Outcomes {
    /// By node.
    columns: Vec<u32>,
    width: usize,
    /// A row for each target, and then a 0.
    hops: Vec<u8>,
}

impl Outcomes {
    /// For this many hubs, which may be all nodes. `None` if some route is too long for a byte.
    /// The router must have a table, and rows times columns must stay below 2³².
    pub fn new(router: &Router, width: usize) -> Result<Option<Self>> {
        let (graph, n) = (&router.network.graph, router.network.n_nodes());
        let mut hubs: Vec<u32> = graph.nodes().collect();
        hubs.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
        hubs.truncate(width);
        let mut columns = vec![NO_COLUMN; n];
        (0..).zip(&hubs).for_each(|(column, &hub)| columns[hub as usize] = column);
        let mut hops = memory::with_capacity(n * width + 1);
        let (mut goals, mut next) = (vec![0; width], vec![0; width]);
        let (mut known, mut path, mut others) = (vec![UNKNOWN; n], Vec::new(), Vec::new());
        for target in graph.nodes() {
            router.control.check()?;
            goals.fill(target);
            router.next_hops(&hubs, &goals, &mut next)?;
            known[target as usize] = 0;
            for (&hub, &first) in hubs.iter().zip(&next) {
                // A hub mostly passes to a larger one, which came before it.
                if known[hub as usize] == UNKNOWN && known[first as usize] < UNKNOWN - 1 {
                    known[hub as usize] = known[first as usize] + 1;
                }
                // A node on the path counts as lost until the end is found, which settles loops.
                let mut holder = hub;
                while known[holder as usize] == UNKNOWN {
                    known[holder as usize] = LOST;
                    path.push(holder);
                    holder =
                        next.get(columns[holder as usize] as usize).copied().unwrap_or_else(|| {
                            others.push(holder);
                            router.next_hop(holder, target)
                        });
                }
                let mut onward = known[holder as usize];
                while let Some(node) = path.pop() {
                    onward = onward.saturating_add(1);
                    if onward == UNKNOWN {
                        return Ok(None);
                    }
                    known[node as usize] = onward;
                }
            }
            hops.extend(
                hubs.iter().map(|&hub| std::mem::replace(&mut known[hub as usize], UNKNOWN)),
            );
            others.drain(..).chain([target]).for_each(|node| known[node as usize] = UNKNOWN);
        }
        hops.push(0);
        Ok(Some(Self { columns, width, hops }))
    }

    /// The deliveries and hops of up to `BATCH` messages. It uses up their sources and targets.
    #[inline(always)]
    pub fn count(
        &self,
        router: &Router,
        holders: &mut [u32],
        goals: &mut [u32],
    ) -> Result<Deliveries> {
        let (columns, arrived) = (&self.columns[..], self.hops.len() as u32 - 1);
        let (mut previous, mut next, mut cells) = ([0; BATCH], [0; BATCH], [0; BATCH]);
        let (mut delivered, mut hops, mut moving) = (0, 0, holders.len());
        previous[..moving].fill(u32::MAX);
        next[..moving].copy_from_slice(holders);
        holders.fill(u32::MAX);
        for so_far in 0.. {
            let (mut kept, mut ended) = (0, 0);
            for i in 0..moving.min(BATCH) {
                let (from, at, goal) = (holders[i], next[i], goals[i]);
                let (column, loops) = (columns[at as usize], at == previous[i]);
                let is_known = (at == goal) | (column != NO_COLUMN);
                let cell = (goal * self.width as u32).wrapping_add(column);
                cells[ended % BATCH] = std::hint::select_unpredictable(at == goal, arrived, cell);
                (previous[kept % BATCH], holders[kept], goals[kept]) = (from, at, goal);
                ended += usize::from(is_known);
                kept += usize::from(!is_known & !loops);
            }
            for (i, &cell) in cells[..ended].iter().enumerate() {
                prefetch(&self.hops, cells[(i + 32).min(ended - 1)] as usize);
                let further = self.hops[cell as usize];
                let arrives = u64::from(further != LOST);
                (delivered, hops) =
                    (delivered + arrives, hops + arrives * (so_far + u64::from(further)));
            }
            if kept == 0 {
                break;
            }
            moving = kept;
            router.next_hops(&holders[..kept], &goals[..kept], &mut next[..kept])?;
        }
        Ok(Deliveries { delivered, hops: hops.into(), ..Deliveries::default() })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::route::{Pairs, navigability};
    use crate::testing::{networks, ring};

    proptest! {
        #[test]
        fn any_number_of_hubs_counts_what_all_routes_do(network in networks(32), hubs: prop::sample::Index) {
            let (control, graph) = (Control::default(), &network.graph);
            let router = Router::new(&network, f64::INFINITY, &control).unwrap();
            let outcomes = Outcomes::new(&router, hubs.index(graph.n_nodes() + 1)).unwrap().unwrap();
            let pairs = graph.nodes().flat_map(|s| graph.nodes().map(move |t| (s, t)));
            let (mut sources, mut targets): (Vec<_>, Vec<_>) = pairs.filter(|(s, t)| s != t).unzip();
            let found = outcomes.count(&router, &mut sources, &mut targets).unwrap();
            let expected = navigability(&network, Pairs::All, None, &control).unwrap();
            prop_assert_eq!((found.delivered, found.hops), (expected.delivered, expected.hops));
        }
    }

    #[test]
    fn routes_too_long_for_a_byte_get_none() {
        let control = Control::default();
        for (n, fits) in [(507, true), (508, false)] {
            let network = ring(n);
            let router = Router::new(&network, f64::INFINITY, &control).unwrap();
            assert_eq!(Outcomes::new(&router, n as usize).unwrap().is_some(), fits);
        }
    }
}
