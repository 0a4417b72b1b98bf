//! Routing by the caller's own table.

use super::hop_table::{HopTable, Shape};
use super::protocol::Protocol;
use super::routing::{Guarantees, Routing, Trail};
use crate::Result;
use crate::control::Control;
use crate::error::{ensure, mistake};
use crate::graph::Directed;
use crate::network::{Network, cached};

/// The network of these one-way links. `next_hops` has a row for each holder, with −1 for none.
pub fn by_table(
    n: usize,
    arcs: &[[u32; 2]],
    next_hops: &[i32],
    control: &Control,
) -> Result<Network> {
    ensure!(next_hops.len() == n * n, "next_hops" => "must have {n} rows and {n} columns");
    let network = Network::routed(Directed::new(n, arcs, control)?, Protocol::Given, control)?;
    let out = network.out();
    let fill = |(): &mut (), target: u32, places: &mut [u32]| {
        for (holder, place) in out.nodes().zip(places).filter(|&(holder, _)| holder != target) {
            *place = match next_hops[holder as usize * n + target as usize] {
                -1 => out.degree(holder),
                next => out.place_of(holder, next as u32).ok_or_else(
                    || mistake!("next_hops" => "leads from node {holder} to {next}, but no link does"),
                )?,
            };
        }
        Ok(())
    };
    cached(&network.tables.packed, || {
        HopTable::build(Shape { out, may_lack: true }, control, fill)
    })?;
    Ok(network)
}

pub(super) struct Given<'a>(&'a HopTable);

impl<'a> Given<'a> {
    pub fn of(network: &'a Network) -> Self {
        Self(network.tables.packed.get().expect("it was filled with the network"))
    }
}

impl Routing for Given<'_> {
    fn guarantees(&self) -> Guarantees<'_> {
        Guarantees::default()
    }

    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        self.0.next_hops(holders, targets, next);
        Ok(())
    }

    /// A table knows no detour, so the rules refuse one.
    fn route(&self, pair @ (_, target): (u32, u32), _: &dyn Fn(u32) -> bool, trail: &mut Trail) {
        trail.follow(pair, |holder| self.0.next_hop(holder, target));
    }
}
