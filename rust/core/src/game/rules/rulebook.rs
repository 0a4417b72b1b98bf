//! The rules, checked and fitted to one network.

use super::fields::Rules;
use super::payment::Tariff;
use super::properties::Properties;
use super::reputation::Reputation;
use super::traffic::Traffic;
use super::update::Revision;
use crate::Result;
use crate::bits::Bits;
use crate::error::ensure;
use crate::graph::Graph;
use crate::network::Network;

/// Nodes are by rank.
pub struct Rulebook {
    pub properties: Properties,
    pub traffic: Traffic,
    pub reputation: Reputation,
    pub tariff: Tariff,
    pub revision: Revision,
    pub refusers: Bits,
}

impl Rulebook {
    pub fn new(rules: &Rules, network: &Network) -> Result<Self> {
        let mut refusers = Bits::empty(network.n_nodes());
        if let Some(given) = &rules.refusers {
            refusers.insert_where(&network.by_rank("refusers", given)?, |refuses| refuses);
        }
        let detours = rules.detour == 0.0 || network.has_detours();
        ensure!(detours, "detour" => "has no meaning on a network that routes by a given table");
        Ok(Self {
            properties: Properties::of(rules),
            traffic: Traffic::new(rules, network, &refusers)?,
            reputation: Reputation::new(rules)?,
            tariff: Tariff::new(rules, network)?,
            revision: Revision::new(rules)?,
            refusers,
        })
    }

    /// Whether the node can ever change its strategy.
    pub fn may_revise(&self, graph: &Graph, node: u32) -> bool {
        graph.degree(node) > 0 && !self.refusers.contains(node as usize)
    }

    #[inline(always)]
    pub fn has(&self, properties: Properties) -> bool {
        self.properties.contains(properties)
    }
}
