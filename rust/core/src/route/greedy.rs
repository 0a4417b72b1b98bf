//! Greedy routing in the hyperbolic plane, by scanning neighbours at every hop or by a table.

use std::sync::OnceLock;

use super::routing::{Guarantees, Preferences, Routing, Trail};
use super::rule::{nearest, next_hop};
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::geometry::key;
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

/// The network's routing, made ready for about this many messages.
pub fn routing_of<'a>(
    network: &'a Network,
    bypass: Option<&'a Bypass>,
    messages: f64,
    control: &'a Control,
) -> Result<Box<dyn Routing + 'a>> {
    Ok(Box::new(Greedy::new(network, bypass, messages, control)?))
}

pub(super) struct Greedy<'a> {
    pub network: &'a Network,
    pub kernels: Kernels,
    pub control: &'a Control,
    bypass: Option<&'a Bypass>,
    table: Option<&'a Table>,
}

impl<'a> Greedy<'a> {
    /// It builds a table if that is cheaper than scanning. The network keeps it, or the bypass.
    pub fn new(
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
        let pays = cache.get().is_some() || scans() > SCANS_PER_LINK * links;
        let table = (pays && control.takes(FastPaths::TABLE))
            .then(|| cached(cache, || Table::build(network, bypass, control)))
            .transpose()?;
        Ok(Self { network, kernels: Kernels::allowed(control), control, bypass, table })
    }

    /// The next hop, found without the table.
    pub fn scan(&self, holder: u32, target: u32) -> u32 {
        let neighbours = self.network.graph.neighbours(holder);
        match self.bypass.filter(|_| neighbours.binary_search(&target).is_err()) {
            None => next_hop(self.network, holder, target),
            Some(bypass) => {
                nearest(self.network, &bypass.allowed(neighbours).collect::<Vec<_>>(), target)
            }
        }
    }
}

impl Routing for Greedy<'_> {
    fn guarantees(&self) -> Guarantees<'_> {
        // Links lead both ways, and all holders share one order of the nodes for each target.
        Guarantees { ends_by_turning_back: true, preferences: Some(self), runs: self.table }
    }

    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        if let Some(table) = self.table {
            return table.next_hops(self, holders, targets, next);
        }
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            self.control.check()?;
            *next = self.scan(holder, target);
        }
        Ok(())
    }

    fn route(&self, pair @ (_, target): (u32, u32), avoided: &dyn Fn(u32) -> bool, to: &mut Trail) {
        to.follow(pair, |holder| {
            let neighbours = self.network.graph.neighbours(holder);
            let first = neighbours.first().map(|_| self.first_choice(holder, target))?;
            if first == target || !avoided(first) {
                return Some(first);
            }
            let open: Vec<u32> = neighbours.iter().copied().filter(|&v| !avoided(v)).collect();
            open.first().map(|_| nearest(self.network, &open, target))
        });
    }
}

impl Preferences for Greedy<'_> {
    #[inline]
    fn first_choice(&self, holder: u32, target: u32) -> u32 {
        match self.table {
            Some(table) => table.next_hop(self, holder, target),
            None => self.scan(holder, target),
        }
    }

    fn keys(&self, holder: u32, target: u32, keys: &mut Vec<f64>) {
        let (points, neighbours) = (&self.network.points, self.network.graph.neighbours(holder));
        let goal = &points[target as usize];
        self.kernels.run(
            #[inline(always)]
            || keys.extend(neighbours.iter().map(|&node| key(&points[node as usize], goal))),
        );
    }
}
