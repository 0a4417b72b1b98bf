//! Cheapest paths, from a table or by a search for each message.

use super::both_ends;
use super::costs::Costs;
use crate::Result;
use crate::fast_paths::FastPaths;
use crate::route::hop_table::HopTable;
use crate::route::protocol::Order;
use crate::route::routing::{Guarantees, NO_HOP, Routing, Trail};
use crate::route::search::Step;

pub struct Cheapest<'a> {
    costs: &'a Costs,
    order: Order<'a>,
    table: Option<&'a HopTable>,
    from_both_ends: bool,
}

impl<'a> Cheapest<'a> {
    pub(in crate::route) fn new(costs: &'a Costs, order: Order<'a>) -> Result<Self> {
        // A row takes one search, as a message does.
        let pays = || order.messages > order.network.n_nodes() as f64;
        let table = HopTable::for_order(order, pays, || super::table::build(costs, order))?;
        Ok(Self { costs, order, table, from_both_ends: order.control.takes(FastPaths::BOTH_ENDS) })
    }

    /// The route in the network without the avoided nodes.
    fn search(&self, pair: (u32, u32), avoided: &dyn Fn(u32) -> bool, trail: &mut Trail) {
        let ((source, target), network) = (pair, self.order.network);
        let [mut ahead, mut search] = std::mem::take(&mut trail.searches);
        let (forward, backward) = (self.costs.forward(network), self.costs.backward(network));
        let open = |node: u32| {
            node == source || node == target || !(self.order.bypasses(node) || avoided(node))
        };
        if self.from_both_ends {
            both_ends::search((&mut ahead, forward), (&mut search, backward), pair, open);
        } else {
            let visit = |node, _| if node == source { Step::Stop } else { Step::Continue };
            search.run(backward, &[target], open, visit);
        }
        let key = self.costs.key_of(target);
        trail.follow(pair, |holder| {
            let chosen = self.costs.choose((forward, &search), holder, key, |_| true);
            chosen.map_or(NO_HOP, |place| forward.graph.neighbours(holder)[place as usize])
        });
        trail.searches = [ahead, search];
    }
}

impl Routing for Cheapest<'_> {
    fn guarantees(&self) -> Guarantees<'_> {
        // There are no loops, and only a bypass can part a source from its target.
        let ends_by_turning_back = self.order.bypass.is_none();
        Guarantees { ends_by_turning_back, stable_detours: true, ..Guarantees::default() }
    }

    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        if let Some(table) = self.table {
            table.next_hops(holders, targets, next);
            return Ok(());
        }
        let mut trail = Trail::default();
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            self.order.control.check()?;
            self.search((holder, target), &|_| false, &mut trail);
            let after = trail.senders.get(1).copied().unwrap_or(target);
            *next = if trail.senders.is_empty() { NO_HOP } else { after };
        }
        Ok(())
    }

    fn route(&self, pair @ (_, target): (u32, u32), avoided: &dyn Fn(u32) -> bool, to: &mut Trail) {
        if let Some(table) = self.table {
            to.follow(pair, |holder| table.next_hop(holder, target));
            if !to.passed_to().any(avoided) {
                return;
            }
        }
        self.search(pair, avoided, to);
    }
}
