//! Traffic that is given pair by pair.

use super::fields::{Demand, check_amount};
use crate::Result;
use crate::bits::Bits;
use crate::error::ensure;
use crate::network::Network;
use crate::route::nearest_gateways;

/// Pairs of distinct ranks, by target and then by source, with weights above 0 whose largest is 1.
pub struct Demanded {
    /// Sources and targets.
    pub pairs: Vec<(u32, u32)>,
    pub weights: Vec<f64>,
}

impl Demanded {
    pub fn new(demand: &Demand, network: &Network, refusers: &Bits) -> Result<Self> {
        let mut entries = match demand {
            Demand::Pairs(given) => ranked(given, network)?,
            Demand::Gateways(given) => {
                to_gateways(&network.by_rank("gateways", given)?, network, refusers)?
            }
        };
        entries.retain(|&(source, target, weight)| source != target && weight > 0.0);
        ensure!(!entries.is_empty(), "demand" => "is 0 for every pair of two different nodes");
        entries.sort_by_key(|&(source, target, _)| (target, source));
        let largest = entries.iter().fold(0.0, |largest, &(.., weight)| weight.max(largest));
        let scaled = entries
            .into_iter()
            .map(|(source, target, weight)| ((source, target), weight / largest));
        let (pairs, weights) = scaled.unzip();
        Ok(Self { pairs, weights })
    }

    /// The sources of one target, with their weights.
    pub fn toward(&self, target: u32) -> impl Iterator<Item = (u32, f64)> {
        let [from, to] =
            [target, target + 1].map(|t| self.pairs.partition_point(|&(_, own)| own < t));
        (from..to).map(|k| (self.pairs[k].0, self.weights[k]))
    }
}

fn ranked(given: &[(u32, u32, f64)], network: &Network) -> Result<Vec<(u32, u32, f64)>> {
    let rank = |index| network.rank("a node in demand", index);
    let ranked = |&(source, target, weight)| {
        Ok((rank(source)?, rank(target)?, check_amount("demand", weight)?))
    };
    given.iter().map(ranked).collect()
}

/// Each client has a weight of 1 in either direction, which its nearest gateways share.
fn to_gateways(
    is_gateway: &[bool],
    network: &Network,
    refusers: &Bits,
) -> Result<Vec<(u32, u32, f64)>> {
    let serves = |&node: &u32| is_gateway[node as usize] && !refusers.contains(node as usize);
    let serving: Vec<u32> = network.graph.nodes().filter(serves).collect();
    ensure!(!serving.is_empty(), "gateways" => "holds no node that is not a refuser, so nobody is served");
    let mut served = nearest_gateways(network, &serving);
    served.retain(|&(client, _)| !is_gateway[client as usize]);
    ensure!(!served.is_empty(), "gateways" => "leaves no other node that can reach one");
    let mut counts = vec![0.0; network.n_nodes()];
    served.iter().for_each(|&(client, _)| counts[client as usize] += 1.0);
    let both_ways = |(client, gateway): (u32, u32)| {
        let weight = 1.0 / counts[client as usize];
        [(client, gateway, weight), (gateway, client, weight)]
    };
    Ok(served.into_iter().flat_map(both_ways).collect())
}
