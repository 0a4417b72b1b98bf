//! Who cooperates at the start.

use crate::Result;
use crate::error::ensure;
use crate::game::earnings::Totals;
use crate::game::rules::{Rulebook, check_chance};
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::cluster_order;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Random,
    Clustered,
    Sector,
    Hubs,
    Earners,
}

#[derive(Debug, Clone, Copy)]
pub enum Start<'a> {
    Placed {
        placement: Placement,
        c0: f64,
    },
    /// By index.
    Given(&'a [bool]),
    /// The indices of the cooperators.
    Named(&'a [u32]),
}

impl Start<'_> {
    /// Sorted by this, cells with like starts share a block, in which few nodes then differ between
    /// lanes. Those that share an order of the nodes stay together, so that it is found once.
    pub(super) fn likeness(&self, b: f64) -> (u8, u64, u64) {
        match *self {
            Self::Placed { placement: Placement::Earners, c0 } => {
                (u8::MAX, b.to_bits(), c0.to_bits())
            }
            Self::Placed { placement, c0 } => (placement as u8, 0, c0.to_bits()),
            Self::Given(_) => (0, 0, 0),
            Self::Named(nodes) => (0, 0, nodes.len() as u64),
        }
    }

    pub(super) fn needs_earnings(&self) -> bool {
        matches!(self, Self::Placed { placement: Placement::Earners, .. })
    }
}

/// Gives the starts of one realization's cells.
pub(super) struct Seeder<'a> {
    network: &'a Network,
    rulebook: &'a Rulebook,
    earnings: Option<&'a Totals>,
    draws: Stream,
    /// Under the placement and reward last used: the willing ranks, first adopters first.
    order: Option<((Placement, f64), Vec<u32>)>,
}

impl<'a> Seeder<'a> {
    /// `earnings` must be there if a start needs them.
    pub fn new(
        network: &'a Network,
        rulebook: &'a Rulebook,
        earnings: Option<&'a Totals>,
        (seed, realization): (u64, u64),
    ) -> Self {
        let draws = Stream::new(seed, realization, Purpose::Placement);
        Self { network, rulebook, earnings, draws, order: None }
    }

    /// Whether each rank cooperates.
    pub fn cooperators(&mut self, start: Start, b: f64) -> Result<Vec<bool>> {
        let network = self.network;
        let cooperators = match start {
            Start::Placed { placement, c0 } => return self.placed(placement, c0, b),
            Start::Given(given) => network.by_rank("cooperators", given)?,
            Start::Named(indices) => {
                let mut named = vec![false; network.n_nodes()];
                for &index in indices {
                    named[network.rank("a node in cooperators", index)? as usize] = true;
                }
                named
            }
        };
        let mut refusing = false;
        self.rulebook.refusers.for_each(|refuser| refusing |= cooperators[refuser]);
        ensure!(!refusing, "cooperators" => "names one of the refusers, who never cooperate");
        Ok(cooperators)
    }

    fn placed(&mut self, placement: Placement, c0: f64, b: f64) -> Result<Vec<bool>> {
        let (n, c0) = (self.network.n_nodes(), check_chance("c0", c0)?);
        let key = (placement, if placement == Placement::Earners { b } else { 0.0 });
        let order = match self.order.take() {
            Some((last, order)) if last == key => order,
            _ => self.order(placement, b),
        };
        let count = if placement == Placement::Sector {
            let end = self.network.sector_end(c0)?;
            order.partition_point(|&rank| rank < end)
        } else {
            (c0 * n as f64 + 0.5).floor() as usize
        };
        let mut cooperators = vec![false; n];
        order.iter().take(count).for_each(|&rank| cooperators[rank as usize] = true);
        self.order = Some((key, order));
        Ok(cooperators)
    }

    /// Refusers take no place in it.
    fn order(&self, placement: Placement, b: f64) -> Vec<u32> {
        let Self { network, rulebook, draws, .. } = *self;
        let n = network.n_nodes() as u32;
        let hubs = || {
            let key =
                |rank| (n - network.graph.degree(rank), network.index_of[rank as usize], rank);
            let mut keyed: Vec<_> = (0..n).map(key).collect();
            keyed.sort_unstable();
            keyed.into_iter().map(|(.., rank)| rank).collect::<Vec<u32>>()
        };
        let mut order = match placement {
            Placement::Sector => (0..n).collect(),
            Placement::Random => {
                let mut order: Vec<u32> = (0..n).collect();
                for last in 1..n {
                    order.swap(last as usize, draws.below(last.into(), last + 1) as usize);
                }
                order
            }
            Placement::Clustered => cluster_order(network, draws.below(0, n)),
            Placement::Hubs => hubs(),
            Placement::Earners => {
                let earnings = self.earnings.expect("a start of earners comes with the earnings");
                // Adding 0 clears the sign of −0. The sort is stable.
                let incomes: Vec<f64> =
                    (0..n).map(|rank| earnings.income(rulebook, b, rank) + 0.0).collect();
                let mut order = hubs();
                order.sort_by(|&u, &v| incomes[v as usize].total_cmp(&incomes[u as usize]));
                order
            }
        };
        order.retain(|&rank| !rulebook.refusers.contains(rank as usize));
        order
    }
}
