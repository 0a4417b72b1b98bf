//! The choice between scanning neighbours at every hop and building the table first.

use std::sync::OnceLock;

use super::rule::{nearest, next_hop};
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::network::{Network, cached};
use crate::simd::Kernels;

/// Building the table costs about as much, per link, as scanning this many neighbours.
const SCANS_PER_LINK: f64 = 60.0;

/// Nodes that a holder turns to only if it has no other neighbour, or they are the target.
///
/// All holders still share one order of the nodes for each target, so a loop still has two nodes.
pub struct Bypass {
    /// By rank.
    nodes: Vec<bool>,
    table: OnceLock<Table>,
}

impl Bypass {
    pub fn new(nodes: Vec<bool>) -> Self {
        Self { nodes, table: OnceLock::new() }
    }

    /// Those of the neighbours that a message may go to.
    pub(super) fn allowed<'a>(&'a self, neighbours: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        let is_open = |node: u32| !self.nodes[node as usize];
        let has_choice = neighbours.iter().copied().any(is_open);
        neighbours.iter().copied().filter(move |&node| is_open(node) || !has_choice)
    }
}

#[derive(Clone, Copy)]
pub struct Router<'a> {
    pub network: &'a Network,
    pub kernels: Kernels,
    pub control: &'a Control,
    bypass: Option<&'a Bypass>,
    table: Option<&'a Table>,
}

impl<'a> Router<'a> {
    /// The cheaper router for about this many messages. A table is kept with the network.
    pub fn new(network: &'a Network, messages: f64, control: &'a Control) -> Result<Self> {
        Self::bypassing(network, None, messages, control)
    }

    /// The same with a bypass, which keeps a table of its own.
    pub fn bypassing(
        network: &'a Network,
        bypass: Option<&'a Bypass>,
        messages: f64,
        control: &'a Control,
    ) -> Result<Self> {
        let (graph, cache) =
            (&network.graph, bypass.map_or(&network.table, |bypass| &bypass.table));
        let links = graph.n_edges() as f64;
        // A message meets about four nodes, each with a chance in proportion to its degree.
        let scans = || {
            let squares: f64 = graph.nodes().map(|v| f64::from(graph.degree(v)).powi(2)).sum();
            messages * 2.0 * squares / links
        };
        let table = if cache.get().is_some() || scans() > SCANS_PER_LINK * links {
            Some(cached(cache, || Table::build(network, bypass, control))?)
        } else {
            None
        };
        Ok(Self { network, kernels: Kernels::detect(), control, bypass, table })
    }

    pub fn table(&self) -> Option<&'a Table> {
        self.table
    }

    /// The next hop, found without the table.
    pub(super) fn scan(&self, holder: u32, target: u32) -> u32 {
        let neighbours = self.network.graph.neighbours(holder);
        match self.bypass.filter(|_| neighbours.binary_search(&target).is_err()) {
            None => next_hop(self.network, holder, target),
            Some(bypass) => {
                nearest(self.network, &bypass.allowed(neighbours).collect::<Vec<_>>(), target)
            }
        }
    }

    /// Where one holder, which must have a link, passes a message.
    #[inline]
    pub fn next_hop(&self, holder: u32, target: u32) -> u32 {
        match self.table {
            Some(table) => table.next_hop(self, holder, target),
            None => self.scan(holder, target),
        }
    }

    /// Fills `next` with each holder's next hop. Every holder must have a link.
    pub fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        if let Some(table) = self.table {
            return table.next_hops(self, holders, targets, next);
        }
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            self.control.check()?;
            *next = self.scan(holder, target);
        }
        Ok(())
    }
}
