//! Refusers are avoided in every cell alike. A routing that leaves them out spares all cells those
//! detours, at the price of a table of its own.

use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::game::rules::{Properties, Rulebook};
use crate::network::Network;
use crate::route::{Bypass, Routing, routing_of};

/// To leave all refusers out for good. Otherwise only the one with most links is left out, in the
/// rounds that avoid it.
pub const NEEDS: Properties = Properties::ALWAYS_AVOIDS;

pub struct Bypasses {
    all_refusers: Option<Bypass>,
    hub: Option<(u32, Bypass)>,
}

impl Bypasses {
    pub fn new(network: &Network, rulebook: &Rulebook, allowed: FastPaths) -> Self {
        let graph = &network.graph;
        let refuses = |node: u32| rulebook.refusers.contains(node as usize);
        let of = |is_in: &dyn Fn(u32) -> bool| Bypass::new(graph.nodes().map(is_in).collect());
        let hub = || graph.nodes().filter(|&v| refuses(v)).max_by_key(|&v| graph.degree(v));
        let hub = allowed.contains(FastPaths::HUB_BYPASS).then(hub).flatten();
        Self {
            all_refusers: allowed.contains(FastPaths::BYPASS).then(|| of(&refuses)),
            hub: hub.map(|hub| (hub, of(&|node| node == hub))),
        }
    }

    /// The routing of all other rounds, made ready for about this many messages.
    pub fn usual_routing<'a>(
        &'a self,
        network: &'a Network,
        messages: f64,
        control: &'a Control,
    ) -> Result<Box<dyn Routing + 'a>> {
        let bypass = self.all_refusers.as_ref().filter(|_| control.takes(FastPaths::BYPASS));
        routing_of(network, bypass, messages, control)
    }

    pub fn hub(&self) -> Option<u32> {
        self.hub.as_ref().map(|&(hub, _)| hub)
    }

    /// The routing of the rounds that avoid the hub, out of so many messages in all rounds.
    pub fn hub_routing<'a>(
        &'a self,
        (network, rulebook): (&'a Network, &Rulebook),
        messages: f64,
        control: &'a Control,
    ) -> Result<Option<Box<dyn Routing + 'a>>> {
        let messages = messages * rulebook.reputation.detour;
        let ready = |(_, bypass): &'a (_, _)| routing_of(network, Some(bypass), messages, control);
        self.hub.as_ref().map(ready).transpose()
    }
}
