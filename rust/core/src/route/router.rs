//! The choice between scanning neighbours at every hop and building the table first.

use super::rule::next_hop;
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::network::Network;
use crate::simd::Kernels;

/// Building the table costs about as much, per link, as scanning this many neighbours.
const SCANS_PER_LINK: f64 = 400.0;

#[derive(Clone, Copy)]
pub struct Router<'a> {
    pub network: &'a Network,
    pub kernels: Kernels,
    pub control: &'a Control,
    table: Option<&'a Table>,
}

impl<'a> Router<'a> {
    /// The cheaper router for about this many messages. A table is kept with the network.
    pub fn new(network: &'a Network, messages: f64, control: &'a Control) -> Result<Self> {
        let graph = &network.graph;
        let links = graph.n_edges() as f64;
        // A message meets about four nodes, each with a chance in proportion to its degree.
        let scans = || {
            let squares: f64 = graph.nodes().map(|v| f64::from(graph.degree(v)).powi(2)).sum();
            messages * 2.0 * squares / links
        };
        let table = if network.table.get().is_some() || scans() > SCANS_PER_LINK * links {
            Some(Table::of(network, control)?)
        } else {
            None
        };
        Ok(Self { network, kernels: Kernels::detect(), control, table })
    }

    /// Fills `next` with each holder's next hop. Every holder must have a link.
    pub fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        if let Some(table) = self.table {
            return table.next_hops(self, holders, targets, next);
        }
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            self.control.check()?;
            *next = next_hop(self.network, holder, target);
        }
        Ok(())
    }
}
