//! The kinds of routing that a network can have, and each made ready for some messages.

use std::sync::OnceLock;

use super::atlas::Atlas;
use super::cost::{Cheapest, Costs};
use super::given::Given;
use super::greedy::Greedy;
use super::hop_table::{HopTable, Shape};
use super::position::{MOST_TABLE_BYTES, Nearest};
use super::routing::Routing;
use super::runners_up::RunnersUp;
use super::space::Space;
use super::square::squared;
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::network::Network;

#[derive(Debug)]
pub enum Protocol {
    /// Greedy, by the network's own radii and angles.
    Hyperbolic,
    /// Greedy in another space.
    Position(Space),
    Cost(Costs),
    /// The caller's own next hops, which the network's `Tables` hold from the start.
    Given,
}

/// Next hops that were worked out once. A protocol uses one of the first two.
#[derive(Debug, Default)]
pub struct Tables {
    pub(super) runs: OnceLock<Table>,
    pub(super) packed: OnceLock<HopTable>,
    pub(super) square: OnceLock<Vec<i16>>,
    pub(super) atlas: OnceLock<Option<Atlas>>,
    pub(super) runners_up: OnceLock<RunnersUp>,
}

/// Nodes that a routing leaves out, unless they are a message's target.
///
/// A greedy holder still turns to one if it has no other neighbour. All holders share one order of
/// the nodes for each target as before, so loops get no longer.
pub struct Bypass {
    /// By rank.
    nodes: Vec<bool>,
    tables: Tables,
}

impl Bypass {
    pub fn new(nodes: Vec<bool>) -> Self {
        Self { nodes, tables: Tables::default() }
    }

    pub(super) fn contains(&self, node: u32) -> bool {
        self.nodes[node as usize]
    }

    /// Those of the neighbours that a greedy message may go to.
    pub(super) fn allowed<'a>(&'a self, neighbours: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        let has_choice = neighbours.iter().any(|&node| !self.contains(node));
        neighbours.iter().copied().filter(move |&node| !self.contains(node) || !has_choice)
    }
}

/// What a routing is made ready for.
#[derive(Clone, Copy)]
pub(super) struct Order<'a> {
    pub network: &'a Network,
    pub bypass: Option<&'a Bypass>,
    /// About how many will be routed. It is infinite when the table itself is the work.
    pub messages: f64,
    pub control: &'a Control,
}

impl<'a> Order<'a> {
    pub fn tables(&self) -> &'a Tables {
        self.bypass.map_or(&self.network.tables, |bypass| &bypass.tables)
    }

    pub fn bypasses(&self, node: u32) -> bool {
        self.bypass.is_some_and(|bypass| bypass.contains(node))
    }
}

/// The network's routing, made ready for about this many messages.
pub fn routing_of<'a>(
    network: &'a Network,
    bypass: Option<&'a Bypass>,
    messages: f64,
    control: &'a Control,
) -> Result<Box<dyn Routing + 'a>> {
    let order = Order { network, bypass, messages, control };
    let routing: Box<dyn Routing> = match &network.protocol {
        Protocol::Hyperbolic => Box::new(Greedy::new(order)?),
        Protocol::Position(space) => Box::new(Nearest::new(space, order)?),
        Protocol::Cost(costs) => Box::new(Cheapest::new(costs, order)?),
        Protocol::Given => Box::new(Given::of(network)),
    };
    squared(routing, order)
}

/// Builds the network's table now, if its protocol has use for one. Progress is counted in targets.
pub fn build_table(network: &Network, control: &Control) -> Result<()> {
    routing_of(network, None, f64::INFINITY, control).map(drop)
}

/// Outside the hyperbolic plane: the bytes of a table that is still to be built, for the network
/// itself or for a bypass.
pub fn packed_table_bytes(network: &Network, for_bypass: bool) -> usize {
    let shape = |may_lack| Shape { out: network.out(), may_lack };
    match network.protocol {
        _ if !for_bypass && network.tables.packed.get().is_some() => 0,
        Protocol::Cost(_) => shape(for_bypass).bytes(),
        Protocol::Position(_) => shape(false).bytes().min(MOST_TABLE_BYTES),
        Protocol::Hyperbolic | Protocol::Given => 0,
    }
}
