//! Who cooperates at the start.

use std::f64::consts::TAU;

use super::earnings::Ledger;
use super::rules::Rulebook;
use crate::Result;
use crate::error::ensure;
use crate::geometry::wrap;
use crate::network::Network;
use crate::random::{Purpose, Stream};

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

    pub(super) fn needs_ledger(&self) -> bool {
        matches!(self, Self::Placed { placement: Placement::Earners, .. })
    }
}

/// Gives the starts of one realization's cells.
pub(super) struct Seeder<'a> {
    network: &'a Network,
    rulebook: &'a Rulebook,
    ledger: Option<&'a Ledger>,
    draws: Stream,
    /// Under the placement and reward last used: each rank's place in the order, or its angle for a
    /// sector.
    standings: Option<((Placement, f64), Vec<f64>)>,
}

impl<'a> Seeder<'a> {
    /// `ledger` must be there if a start needs it.
    pub fn new(
        network: &'a Network,
        rulebook: &'a Rulebook,
        ledger: Option<&'a Ledger>,
        (seed, realization): (u64, u64),
    ) -> Self {
        let draws = Stream::new(seed, realization, Purpose::Placement);
        Self { network, rulebook, ledger, draws, standings: None }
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
        ensure!((0.0..=1.0).contains(&c0), "c0" => "must be from 0 to 1, got {c0:?}");
        let limit = match placement {
            Placement::Sector => TAU * c0,
            _ => (c0 * self.network.n_nodes() as f64 + 0.5).floor(),
        };
        let key = (placement, if placement == Placement::Earners { b } else { 0.0 });
        let standings = match self.standings.take() {
            Some((last, standings)) if last == key => standings,
            _ => self.standings(placement, b),
        };
        let cooperators = standings.iter().map(|&standing| standing < limit).collect();
        self.standings = Some((key, standings));
        Ok(cooperators)
    }

    /// Refusers stand beyond every limit, and take no place in the order.
    fn standings(&self, placement: Placement, b: f64) -> Vec<f64> {
        let Self { network, rulebook, draws, .. } = *self;
        let n = network.n_nodes() as u32;
        let index = |rank: u32| network.index_of[rank as usize];
        let angle = |rank: u32| wrap(network.theta()[index(rank) as usize]);
        let willing = |rank: &u32| !rulebook.refusers.contains(*rank as usize);
        let sorted_by = |key: &dyn Fn(u32) -> u64| {
            let mut keyed: Vec<_> = (0..n).map(|rank| (key(rank), index(rank), rank)).collect();
            keyed.sort_unstable();
            keyed.into_iter().map(|(.., rank)| rank).collect::<Vec<u32>>()
        };
        let hubs = || sorted_by(&|rank| (n - network.graph.degree(rank)).into());
        let order = match placement {
            Placement::Sector => {
                return (0..n)
                    .map(|rank| if willing(&rank) { angle(rank) } else { f64::INFINITY })
                    .collect();
            }
            Placement::Random => {
                let mut order: Vec<u32> = (0..n).collect();
                for last in 1..n {
                    order.swap(last as usize, draws.below(last.into(), last + 1) as usize);
                }
                order
            }
            Placement::Clustered => {
                let mut order = sorted_by(&|rank| angle(rank).to_bits());
                order.rotate_left(draws.below(0, n) as usize);
                order
            }
            Placement::Hubs => hubs(),
            Placement::Earners => {
                let ledger = self.ledger.expect("a start of earners comes with a ledger");
                // Adding 0 clears the sign of −0. The sort is stable.
                let incomes: Vec<f64> =
                    (0..n).map(|rank| ledger.income(rulebook, b, rank) + 0.0).collect();
                let mut order = hubs();
                order.sort_by(|&u, &v| incomes[v as usize].total_cmp(&incomes[u as usize]));
                order
            }
        };
        let mut places = vec![f64::INFINITY; n as usize];
        (0..n)
            .zip(order.into_iter().filter(willing))
            .for_each(|(place, rank)| places[rank as usize] = f64::from(place));
        places
    }
}
