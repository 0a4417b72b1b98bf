//! Who cooperates at the start.

use std::f64::consts::TAU;

use super::bits::Bits;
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
}

#[derive(Debug, Clone, Copy)]
pub enum Start<'a> {
    Placed {
        placement: Placement,
        c0: f64,
    },
    /// By index.
    Given(&'a [bool]),
}

/// Gives the starts of one realization's cells.
pub struct Seeder<'a> {
    network: &'a Network,
    refusers: &'a Bits,
    draws: Stream,
    /// Under the placement last used: each rank's place in the order, or its angle for a sector.
    standings: Option<(Placement, Vec<f64>)>,
}

impl<'a> Seeder<'a> {
    pub(super) fn new(
        network: &'a Network,
        rulebook: &'a Rulebook,
        seed: u64,
        realization: u64,
    ) -> Self {
        let draws = Stream::new(seed, realization, Purpose::Placement);
        Self { network, refusers: &rulebook.refusers, draws, standings: None }
    }

    /// Whether each rank cooperates.
    pub fn cooperators(&mut self, start: Start) -> Result<Vec<bool>> {
        let network = self.network;
        match start {
            Start::Given(given) => {
                let cooperators = network.by_rank("cooperators", given)?;
                let mut refusing = false;
                self.refusers.for_each(|refuser| refusing |= cooperators[refuser]);
                ensure!(!refusing, "cooperators names one of the refusers, who never cooperate");
                Ok(cooperators)
            }
            Start::Placed { placement, c0 } => {
                ensure!((0.0..=1.0).contains(&c0), "c0 must be from 0 to 1, got {c0:?}");
                let limit = match placement {
                    Placement::Sector => TAU * c0,
                    _ => (c0 * network.n_nodes() as f64 + 0.5).floor(),
                };
                self.standings.take_if(|(last, _)| *last != placement);
                let compute =
                    || (placement, standings(network, self.refusers, placement, self.draws));
                let (_, standings) = self.standings.get_or_insert_with(compute);
                Ok(standings.iter().map(|&standing| standing < limit).collect())
            }
        }
    }
}

/// Refusers stand beyond every limit, and take no place in the order.
fn standings(network: &Network, refusers: &Bits, placement: Placement, draws: Stream) -> Vec<f64> {
    let n = network.n_nodes() as u32;
    let index = |rank: u32| network.index_of[rank as usize];
    let angle = |rank: u32| wrap(network.theta()[index(rank) as usize]);
    let willing = |rank: &u32| !refusers.contains(*rank as usize);
    let sorted_by = |key: &dyn Fn(u32) -> u64| {
        let mut keyed: Vec<_> = (0..n).map(|rank| (key(rank), index(rank), rank)).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(.., rank)| rank).collect::<Vec<u32>>()
    };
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
        Placement::Hubs => sorted_by(&|rank| (n - network.graph.degree(rank)).into()),
    };
    let mut places = vec![f64::INFINITY; n as usize];
    (0..n)
        .zip(order.into_iter().filter(willing))
        .for_each(|(place, rank)| places[rank as usize] = f64::from(place));
    places
}
