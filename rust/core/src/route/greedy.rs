//! Greedy routing in the hyperbolic plane, by scanning neighbours at every hop or by a table.

use std::hint::select_unpredictable;

use super::protocol::{Bypass, Order};
use super::routing::{Guarantees, NO_HOP, Preferences, Routing, Trail};
use super::rule::{nearest, next_hop};
use super::runners_up;
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::geometry::{Point, key};
use crate::network::{Network, cached};
use crate::simd::Kernels;

/// Building the table costs about as much, per link, as scanning this many neighbours.
const SCANS_PER_LINK: f64 = 60.0;

pub(super) struct Greedy<'a> {
    pub network: &'a Network,
    pub kernels: Kernels,
    pub control: &'a Control,
    bypass: Option<&'a Bypass>,
    table: Option<&'a Table>,
}

impl<'a> Greedy<'a> {
    /// It builds a table if that is cheaper than scanning. The network keeps it, or the bypass.
    pub fn new(order: Order<'a>) -> Result<Self> {
        let Order { network, bypass, messages, control } = order;
        let (graph, cache) = (&network.graph, &order.tables().runs);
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

    /// None, unless the holder is a hub.
    #[inline]
    fn runners_up(&self, holder: u32, target: u32) -> &[(u32, f32)] {
        let Self { network, control, .. } = *self;
        let is_on = control.switched_on().contains(FastPaths::RUNNERS_UP);
        if is_on { runners_up::of(network, (holder, target), control) } else { &[] }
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
        Guarantees {
            ends_by_turning_back: true,
            stable_detours: true,
            preferences: Some(self),
            runs: self.table,
            atlas: None,
        }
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
            if neighbours.is_empty() {
                return NO_HOP;
            }
            let first = self.first_choice(holder, target);
            if first == target || !avoided(first) {
                return first;
            }
            let open: Vec<u32> = neighbours.iter().copied().filter(|&v| !avoided(v)).collect();
            open.first().map_or(NO_HOP, |_| nearest(self.network, &open, target))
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

    fn first_open(&self, holder: u32, target: u32, avoided: &[u64], lanes: u64) -> u32 {
        let (network, goal) = (self.network, &self.network.points[target as usize]);
        let mut best = Best { node: NO_HOP, key: f64::INFINITY };
        let is_open = |node: u32| lanes & !avoided[node as usize] != 0;
        for &(node, bound) in self.runners_up(holder, target) {
            if f64::from(bound) * goal.weight > best.key {
                return best.node;
            }
            best.consider(network, goal, node, is_open(node));
        }
        for &node in network.graph.neighbours(holder) {
            best.consider(network, goal, node, is_open(node));
        }
        best.node
    }
}

/// The nearest open neighbour so far, by the rule of `nearest`.
struct Best {
    node: u32,
    key: f64,
}

impl Best {
    #[inline(always)]
    fn consider(&mut self, network: &Network, goal: &Point, node: u32, is_open: bool) {
        let own = key(&network.points[node as usize], goal);
        let index = |node: u32| network.index_of[node as usize];
        let is_nearer = own < self.key || (own == self.key && index(node) < index(self.node));
        (self.node, self.key) =
            select_unpredictable(is_nearer & is_open, (node, own), (self.node, self.key));
    }
}
