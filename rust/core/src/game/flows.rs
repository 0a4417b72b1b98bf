//! The messages of all pairs at once, when all but the refusers cooperate.
//!
//! The next hops toward one target form a forest. A node sends what its subtree does, so adding up
//! from the leaves gives every node's takings without following any route.

use super::rules::{Account, Rulebook, Takings};
use crate::Result;
use crate::network::Network;
use crate::route::{Message, Router};

const NONE: u32 = u32::MAX;
/// The largest weight. With it, all pairs of 10,000 nodes still fit the sums.
const WHOLE: f64 = (1u64 << 32) as f64;
/// Rounding the weights up may add at most one part in this many to their total.
const PRECISION: i128 = 1024;

pub struct Flows<'a> {
    pub network: &'a Network,
    pub rulebook: &'a Rulebook,
    /// By rank. A target's weight counts only the messages that no boycott holds back.
    sends: Vec<u64>,
    receives: Vec<u64>,
    /// The weight of all pairs.
    pub total: i128,
}

/// A node in the forest of one target.
#[derive(Clone, Copy)]
struct Node {
    next: u32,
    children: u32,
    /// To the target, or `NONE` if its messages do not arrive.
    hops: u32,
    /// Of the messages that it is handed: their weight, and what it gains from them.
    handed: u64,
    gains: Takings,
}

impl<'a> Flows<'a> {
    /// `None` if the weights are too far apart to be counted in whole numbers.
    pub fn new(network: &'a Network, rulebook: &'a Rulebook) -> Option<Self> {
        let whole = |weight: f64| (weight * WHOLE).ceil() as u64;
        let weights = || network.graph.nodes().map(|node| rulebook.traffic.weights(node));
        let (sends, wanted): (Vec<u64>, Vec<u64>) =
            weights().map(|[sends, receives]| (whole(sends), whole(receives))).unzip();
        let [all_sends, all_wanted] = [&sends, &wanted].map(|own| own.iter().sum::<u64>());
        let pairs_from = |(&sends, &own)| i128::from(sends) * i128::from(all_wanted - own);
        let total: i128 = sends.iter().zip(&wanted).map(pairs_from).sum();
        let rounding = sends.len() as i128 * i128::from(all_sends + all_wanted);
        let shunned = |node| f64::from(rulebook.refusers.contains(node));
        let sent_to = |(node, [_, receives]): (usize, [f64; 2])| {
            whole(receives * (1.0 - shunned(node) * rulebook.reputation.boycott))
        };
        let receives = weights().enumerate().map(sent_to).collect();
        (total >= PRECISION * rounding).then_some(Self {
            network,
            rulebook,
            sends,
            receives,
            total,
        })
    }

    /// Each rank's takings from the messages to these targets, and the weight of those that arrive.
    pub fn toward(
        &self,
        router: &Router,
        targets: impl Iterator<Item = u32>,
    ) -> Result<(Vec<Takings>, i128)> {
        let (graph, Rulebook { refusers, reputation, tariff, .. }) =
            (&self.network.graph, self.rulebook);
        let refuses = |node: u32| refusers.contains(node as usize);
        let forwards = |node: u32| graph.degree(node) > 0 && !refuses(node);
        let idle =
            Node { next: NONE, children: 0, hops: NONE, handed: 0, gains: Takings::default() };
        let n = graph.n_nodes();
        let (mut takings, mut delivered) = (vec![Takings::default(); n], 0);
        let (mut nodes, mut holders, mut order) = (vec![idle; n], Vec::new(), Vec::new());
        let (mut goals, mut next) = (Vec::new(), Vec::new());
        for target in targets.filter(|&target| self.receives[target as usize] > 0) {
            router.control.check()?;
            holders.clear();
            holders.extend(graph.nodes().filter(|&node| node != target && forwards(node)));
            goals.clear();
            goals.resize(holders.len(), target);
            next.resize(holders.len(), 0);
            router.next_hops(&holders, &goals, &mut next)?;
            nodes.fill(idle);
            for (&holder, &to) in holders.iter().zip(&next) {
                // One whose neighbours are all avoided keeps the message.
                if reputation.detour < 1.0 || to == target || !refuses(to) {
                    nodes[holder as usize].next = to;
                    nodes[to as usize].children += 1;
                }
            }
            leaves_first(&mut nodes, &mut order);
            nodes[target as usize].hops = 0;
            for &node in order.iter().rev() {
                let onward = nodes[nodes[node as usize].next as usize].hops;
                nodes[node as usize].hops = onward.saturating_add(1);
            }

            let demand = self.receives[target as usize];
            let mut to_target = Takings::default();
            for &node in &order {
                let Node { next, hops, handed, gains, .. } = nodes[node as usize];
                let own = self.sends[node as usize];
                let mut taken = Takings { sends: (handed + own).into(), ..gains };
                nodes[next as usize].handed += handed + own;
                if hops != NONE {
                    let message = Message { source: node, target, sends: hops, delivered: true };
                    let rewards = tariff.rewards(message);
                    let of = |credit| tariff.takings(Account { credit, sends: 0 }, own);
                    taken += of(rewards.source);
                    to_target += of(rewards.target);
                    nodes[next as usize].gains += gains;
                    nodes[next as usize].gains += of(rewards.relay);
                }
                takings[node as usize] += taken.times(demand);
            }
            takings[target as usize] += to_target.times(demand);
            delivered += i128::from(nodes[target as usize].handed) * i128::from(demand);
            // What is left are loops of two nodes, which both send whatever reaches either.
            let reaching = |node: u32| nodes[node as usize].handed + self.sends[node as usize];
            for &holder in &holders {
                let Node { next, children, .. } = nodes[holder as usize];
                if next != NONE && children > 0 {
                    takings[holder as usize].sends +=
                        i128::from(reaching(holder) + reaching(next)) * i128::from(demand);
                }
            }
        }
        Ok((takings, delivered))
    }
}

/// Lists the nodes with a next hop, each after its children. Only those in loops keep a child.
fn leaves_first(nodes: &mut [Node], order: &mut Vec<u32>) {
    let is_ready = |node: &Node| node.children == 0 && node.next != NONE;
    order.clear();
    order.extend((0..nodes.len() as u32).filter(|&node| is_ready(&nodes[node as usize])));
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        let parent = nodes[node as usize].next;
        nodes[parent as usize].children -= 1;
        order.extend(is_ready(&nodes[parent as usize]).then_some(parent));
        done += 1;
    }
}
