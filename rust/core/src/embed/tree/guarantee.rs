//! The proof that a finished map delivers every message, with the key that routing itself uses.
//!
//! For each link of the tree, the child must be nearer than its parent to every node of its subtree,
//! and farther from all others. Every holder then has a neighbour strictly nearer the target than
//! itself. So has the greedy choice, and a key that falls at each hop cannot come round in a loop.

use rayon::prelude::*;

use super::spanning::Tree;
use crate::Result;
use crate::control::Control;
use crate::network::Network;
use crate::route::Comparer;

/// The tree's nodes are the network's indices.
pub fn holds(network: &Network, tree: &Tree, control: &Control) -> Result<bool> {
    let (rank, n) = (|node: u32| network.rank_of[node as usize], network.n_nodes() as u32);
    let mut spans: Vec<[u32; 2]> = (0..n).map(|node| [rank(node), rank(node) + 1]).collect();
    for &node in tree.order[1..].iter().rev() {
        let (own, parent) = (spans[node as usize], &mut spans[tree.parent[node as usize] as usize]);
        *parent = [parent[0].min(own[0]), parent[1].max(own[1])];
    }
    let comparer = Comparer::new(network);
    let parts = |&node: &u32| {
        control.check()?;
        let (child, parent) = (rank(node), rank(tree.parent[node as usize]));
        // A subtree has an arc to itself, so its ranks follow each other.
        let [first, end] = spans[node as usize];
        Ok(child == parent
            || (end - first == tree.size[node as usize]
                && comparer.is_nearer(child, parent, first..end)
                && comparer.is_nearer(parent, child, 0..first)
                && comparer.is_nearer(parent, child, end..n)))
    };
    network.index_of.par_iter().map(parts).try_reduce(|| true, |a, b| Ok(a && b))
}
