//! Greedy routing in a `Space`, over links that may lead one way.

use super::hop_table::{HopTable, Shape};
use super::protocol::{Order, Protocol};
use super::routing::{Guarantees, NO_HOP, Routing, Trail};
use super::space::Space;
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::graph::Directed;
use crate::network::Network;

/// A larger table is not built, since its entries would come no faster than by scanning.
pub const MOST_TABLE_BYTES: usize = 1 << 26;
/// A route has at least about this many hops.
const HOPS: f64 = 4.0;

/// The network of these one-way links.
pub fn by_position(arcs: &[[u32; 2]], space: Space, control: &Control) -> Result<Network> {
    let links = Directed::new(space.n_nodes(), arcs, control)?;
    Network::routed(links, Protocol::Position(space), control)
}

pub(super) struct Nearest<'a> {
    space: &'a Space,
    order: Order<'a>,
    table: Option<&'a HopTable>,
}

impl<'a> Nearest<'a> {
    pub fn new(space: &'a Space, order: Order<'a>) -> Result<Self> {
        let (scanning, out) = (Self { space, order, table: None }, order.network.out());
        let (shape, n) = (Shape { out, may_lack: false }, out.n_nodes() as f64);
        let fill = |(): &mut (), target: u32, places: &mut [u32]| {
            scanning.scan_many(out.nodes(), target, |holder, next| {
                places[holder] = out.place_of(holder as u32, next).unwrap_or(0);
            });
            Ok(())
        };
        let pays = || order.messages * HOPS > n * n && shape.bytes() <= MOST_TABLE_BYTES;
        let table =
            HopTable::for_order(order, pays, || HopTable::build(shape, order.control, fill))?;
        Ok(Self { table, ..scanning })
    }

    fn scan(&self, holder: u32, target: u32) -> u32 {
        let links = self.order.network.out().neighbours(holder);
        let next = match self.order.bypass.filter(|_| links.binary_search(&target).is_err()) {
            None => self.space.nearest(links.iter().copied(), target),
            Some(bypass) => self.space.nearest(bypass.allowed(links), target),
        };
        next.unwrap_or(NO_HOP)
    }

    /// `found` is told each holder's position among these, and its next hop.
    fn scan_many(
        &self,
        holders: impl Iterator<Item = u32>,
        target: u32,
        mut found: impl FnMut(usize, u32),
    ) {
        let Order { network, bypass, control, .. } = self.order;
        if bypass.is_none() && control.takes(FastPaths::DISTANCES) {
            let note = |position, next: Option<u32>| found(position, next.unwrap_or(NO_HOP));
            return self.space.nearest_of_each((network.out(), holders), target, note);
        }
        holders
            .enumerate()
            .for_each(|(position, holder)| found(position, self.scan(holder, target)));
    }

    #[inline]
    fn first_choice(&self, holder: u32, target: u32) -> u32 {
        self.table.map_or_else(|| self.scan(holder, target), |table| table.next_hop(holder, target))
    }
}

impl Routing for Nearest<'_> {
    fn guarantees(&self) -> Guarantees<'_> {
        let links = self.order.network.directed.as_ref();
        Guarantees {
            // All holders share one order of the nodes for each target.
            ends_by_turning_back: links.is_none(),
            stable_detours: links.is_none_or(|links| !links.has_sink),
            ..Guarantees::default()
        }
    }

    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        self.order.control.check()?;
        let are_most = 2 * holders.len() >= self.order.network.n_nodes();
        if self.table.is_none() && are_most && targets.iter().all(|&target| target == targets[0]) {
            self.scan_many(holders.iter().copied(), targets[0], |position, hop| {
                next[position] = hop
            });
            return Ok(());
        }
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            *next = self.first_choice(holder, target);
        }
        Ok(())
    }

    fn route(&self, pair @ (_, target): (u32, u32), avoided: &dyn Fn(u32) -> bool, to: &mut Trail) {
        to.follow(pair, |holder| {
            let first = self.first_choice(holder, target);
            if first == target || first == NO_HOP || !avoided(first) {
                return first;
            }
            let links = self.order.network.out().neighbours(holder).iter().copied();
            self.space.nearest(links.filter(|&node| !avoided(node)), target).unwrap_or(NO_HOP)
        });
    }
}
