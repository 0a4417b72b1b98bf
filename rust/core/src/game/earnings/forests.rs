//! The messages of all pairs at once, when all but the refusers cooperate.
//!
//! The next hops toward one target form a forest. A node sends what its subtree does, so adding up
//! from the leaves gives every node's takings without following any route.

use super::pairs::{AllPairs, Taken};
use crate::Result;
use crate::control::Control;
use crate::game::rules::{Account, Properties, Takings};
use crate::route::{Message, NO_HOP, Routing};

/// In place of a count of hops.
const NEVER: u32 = u32::MAX;

/// A node in the forest of one target.
#[derive(Clone, Copy)]
struct Node {
    next: u32,
    children: u32,
    /// To the target, or `NEVER` if its messages do not arrive.
    hops: u32,
    /// Of the messages that it is handed: their weight, and what it gains from them.
    handed: u64,
    gains: Takings,
}

/// The sums of `take_plainly`. If refusers are avoided, the routing must leave them out.
pub fn take_by_forests(
    pairs: &AllPairs,
    (routing, control): (&dyn Routing, &Control),
    targets: &[u32],
) -> Result<Taken> {
    let (graph, rulebook, tariff) = (pairs.graph, pairs.rulebook, &pairs.rulebook.tariff);
    let refuses = |node: u32| rulebook.refusers.contains(node as usize);
    let forwards = |node: u32| graph.degree(node) > 0 && !refuses(node);
    let is_avoided = |node: u32| rulebook.has(Properties::ALWAYS_AVOIDS) && refuses(node);
    let idle =
        Node { next: NO_HOP, children: 0, hops: NEVER, handed: 0, gains: Takings::default() };
    let n = graph.n_nodes();
    let (mut takings, mut delivered) = (vec![Takings::default(); n], 0);
    let (mut nodes, mut holders, mut order) = (vec![idle; n], Vec::new(), Vec::new());
    let (mut goals, mut next, mut memory) = (Vec::new(), Vec::new(), Vec::new());
    for &target in targets {
        control.check()?;
        holders.clear();
        holders.extend(graph.nodes().filter(|&node| node != target && forwards(node)));
        goals.clear();
        goals.resize(holders.len(), target);
        next.resize(holders.len(), 0);
        routing.next_hops(&holders, &goals, &mut next)?;
        nodes.fill(idle);
        for (&holder, &to) in holders.iter().zip(&next) {
            // One whose neighbours are all avoided keeps the message.
            if to != NO_HOP && (!is_avoided(to) || to == target) {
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

        let (sources, weight) =
            (pairs.sources(target, &mut memory), pairs.receives[target as usize]);
        let mut to_target = Takings::default();
        for &node in &order {
            let Node { next, hops, handed, gains, .. } = nodes[node as usize];
            let own = sources[node as usize];
            let mut taken = Takings { sends: (handed + own).into(), ..gains };
            nodes[next as usize].handed += handed + own;
            if hops != NEVER {
                let message = Message { source: node, target, sends: hops, delivered: true };
                let rewards = tariff.rewards(message);
                let of = |credit| tariff.takings(Account { credit, sends: 0 }, own);
                taken += of(rewards.source);
                to_target += of(rewards.target);
                nodes[next as usize].gains += gains;
                nodes[next as usize].gains += of(rewards.relay);
            }
            takings[node as usize] += taken.times(weight);
        }
        takings[target as usize] += to_target.times(weight);
        delivered += i128::from(nodes[target as usize].handed) * i128::from(weight);

        // What is left are loops. Each node of one sends whatever reaches any of them.
        for &holder in &holders {
            if take_loop(&mut nodes, holder, &mut order) {
                let reaching = |&node: &u32| nodes[node as usize].handed + sources[node as usize];
                let sends =
                    i128::from(order.iter().map(reaching).sum::<u64>()) * i128::from(weight);
                order.iter().for_each(|&node| takings[node as usize].sends += sends);
            }
        }
    }
    Ok((takings, delivered))
}

/// If the node is in a loop that was not taken yet, lists that loop's `members`.
#[inline(always)]
fn take_loop(nodes: &mut [Node], mut node: u32, members: &mut Vec<u32>) -> bool {
    members.clear();
    while let Node { next, children: 1.., .. } = nodes[node as usize]
        && next != NO_HOP
    {
        nodes[node as usize].children = 0;
        members.push(node);
        node = next;
    }
    !members.is_empty()
}

/// Lists the nodes with a next hop, each after its children. Only those in loops keep a child.
fn leaves_first(nodes: &mut [Node], order: &mut Vec<u32>) {
    let is_ready = |node: &Node| node.children == 0 && node.next != NO_HOP;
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
