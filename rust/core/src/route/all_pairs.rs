//! Deliveries over all pairs, without following each route.
//!
//! The next hops toward one target form a forest, and the sources that reach it are its tree. From
//! one target to the next only a few next hops change, so the forest is updated, not rebuilt.

use std::ops::Range;

use rayon::prelude::*;

use super::deliveries::{Conduct, Deliveries};
use super::greedy::Greedy;
use super::protocol::Order;
use super::routing::Routing;
use super::table::Table;
use crate::Result;
use crate::control::Control;
use crate::network::Network;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The nodes of its subtree, itself included, and the sum of their hops to it.
    size: u32,
    hops: u64,
}

struct Forest<'a> {
    conduct: &'a [Conduct],
    /// The nodes in the trees of defectors, which are always roots.
    under_defectors: u32,
    nodes: Vec<Node>,
    /// Equal to the parent, except that one node of a loop has no parent.
    next: Vec<u32>,
}

impl Forest<'_> {
    /// Adds the node's subtree to all its ancestors, or takes it from them.
    fn carry(&mut self, node: u32, sign: i32) {
        let Node { mut parent, size, mut hops } = self.nodes[node as usize];
        let mut root = NONE;
        while parent != NONE {
            let ancestor = &mut self.nodes[parent as usize];
            hops += u64::from(size);
            ancestor.size = ancestor.size.wrapping_add_signed(sign * size as i32);
            ancestor.hops = ancestor.hops.wrapping_add_signed(i64::from(sign) * hops as i64);
            (root, parent) = (parent, ancestor.parent);
        }
        if self.conduct.get(root as usize) == Some(&Conduct::Drops) {
            self.under_defectors = self.under_defectors.wrapping_add_signed(sign * size as i32);
        }
    }

    /// Removes the node's next hop. Returns the other node of the loop that this opens, if any.
    fn cut(&mut self, node: u32) -> Option<u32> {
        self.carry(node, -1);
        self.nodes[node as usize].parent = NONE;
        let old = std::mem::replace(&mut self.next[node as usize], NONE);
        (old != NONE && self.next[old as usize] == node).then_some(old)
    }

    /// Hangs a root under its next hop, unless that would close a loop, which always has two nodes.
    fn attach(&mut self, node: u32) {
        let next = self.next[node as usize];
        let is_root = self.nodes[node as usize].parent == NONE;
        if is_root && next != NONE && self.nodes[next as usize].parent != node {
            self.nodes[node as usize].parent = next;
            self.carry(node, 1);
        }
    }
}

pub fn over_all_pairs(
    network: &Network,
    conduct: &[Conduct],
    control: &Control,
) -> Result<Deliveries> {
    let table = Table::of(network, control)?;
    let greedy = Greedy::new(Order { network, bypass: None, messages: f64::INFINITY, control })?;
    let mut changes = Vec::new();
    table.for_each_run(|node, target, next| {
        let forwards = conduct[node as usize] == Conduct::Forwards;
        changes.extend(forwards.then_some((target, node, next.is_none())));
    });
    control.check()?;
    changes.par_sort_unstable_by_key(|&(target, ..)| target);
    let (n, parts) = (network.n_nodes(), rayon::current_num_threads());
    let bound = |part: usize| (n as u64 * part as u64 / parts as u64) as u32;
    let count_part = |part| count_targets(&greedy, conduct, &changes, bound(part)..bound(part + 1));
    (0..parts).into_par_iter().map(count_part).try_reduce(Deliveries::default, |a, b| Ok(a + b))
}

/// `changes` holds the start of every run, as `(target, node, scans)` by rising target.
fn count_targets(
    greedy: &Greedy,
    conduct: &[Conduct],
    changes: &[(u32, u32, bool)],
    targets: Range<u32>,
) -> Result<Deliveries> {
    let n = conduct.len();
    let forwards = |node: u32| conduct[node as usize] == Conduct::Forwards;
    let count = |kind| conduct.iter().filter(|&&own| own == kind).count() as u32;
    let (under_defectors, linkless) = (count(Conduct::Drops), count(Conduct::HasNoLink));
    let root = Node { parent: NONE, size: 1, hops: 0 };
    let mut forest = Forest { conduct, under_defectors, nodes: vec![root; n], next: vec![NONE; n] };
    let (earlier, mut changes) = changes.split_at(changes.partition_point(|c| c.0 < targets.start));
    // The runs in force at the first target are the last ones to start, round the circle.
    let mut scans = vec![false; n];
    changes.iter().chain(earlier).for_each(|&(_, node, scanning)| scans[node as usize] = scanning);

    let mut unsure: Vec<u32> = (0..n as u32).filter(|&node| forwards(node)).collect();
    let (mut goals, mut next, mut loose) = (Vec::new(), Vec::new(), Vec::new());
    let mut total = Deliveries::default();
    for target in targets {
        while let [(start, node, scanning), rest @ ..] = changes
            && *start == target
        {
            // One that scanned for the last target is listed already.
            unsure.extend((!scans[*node as usize]).then_some(node));
            (scans[*node as usize], changes) = (*scanning, rest);
        }
        unsure.retain(|&node| node != target);
        goals.clear();
        goals.resize(unsure.len(), target);
        next.resize(unsure.len(), 0);
        greedy.next_hops(&unsure, &goals, &mut next)?;
        // All cuts come first, so that no passing state holds a longer loop.
        loose.extend(forest.cut(target));
        for (&node, &to) in unsure.iter().zip(&next) {
            if forest.next[node as usize] != to {
                greedy.control.check()?;
                loose.extend(forest.cut(node).into_iter().chain([node]));
                forest.next[node as usize] = to;
            }
        }
        for node in loose.drain(..) {
            greedy.control.check()?;
            forest.attach(node);
        }
        let Node { size, hops, .. } = forest.nodes[target as usize];
        let own = |kind| u32::from(conduct[target as usize] == kind);
        total = total
            + Deliveries {
                delivered: (size - 1).into(),
                hops: hops.into(),
                dropped: (forest.under_defectors - size * own(Conduct::Drops)).into(),
                dead_ends: (linkless - own(Conduct::HasNoLink)).into(),
            };
        unsure.retain(|&node| scans[node as usize]);
        unsure.extend(forwards(target).then_some(target));
    }
    Ok(total)
}
