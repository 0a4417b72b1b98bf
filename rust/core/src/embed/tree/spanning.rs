//! Spanning trees of shortest paths from a root.

use crate::Result;
use crate::control::Control;
use crate::graph::Graph;

pub struct Tree {
    /// Every node after its parent, from the root on.
    pub order: Vec<u32>,
    /// By node. The root is its own.
    pub parent: Vec<u32>,
    /// By node: the nodes of its subtree, itself included.
    pub size: Vec<u32>,
}

/// The nodes of a connected graph by rising hops from the root, and those hops.
pub fn by_depth(graph: &Graph, root: u32, control: &Control) -> Result<(Vec<u32>, Vec<u32>)> {
    let (mut order, mut depth) = (vec![root], vec![u32::MAX; graph.n_nodes()]);
    depth[root as usize] = 0;
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        control.check()?;
        for &neighbour in graph.neighbours(node) {
            if depth[neighbour as usize] == u32::MAX {
                depth[neighbour as usize] = depth[node as usize] + 1;
                order.push(neighbour);
            }
        }
        done += 1;
    }
    Ok((order, depth))
}

impl Tree {
    /// Each node hangs from the neighbour of highest merit among those nearer the root.
    pub fn new(
        graph: &Graph,
        root: u32,
        merit: impl Fn(u32) -> u64,
        control: &Control,
    ) -> Result<Self> {
        let (order, depth) = by_depth(graph, root, control)?;
        let (mut parent, mut size) = (vec![root; order.len()], vec![1; order.len()]);
        for &node in order[1..].iter().rev() {
            control.check()?;
            let above = graph
                .neighbours(node)
                .iter()
                .filter(|&&v| depth[v as usize] < depth[node as usize]);
            let best = *above.max_by_key(|&&v| merit(v)).expect("some neighbour reached it");
            parent[node as usize] = best;
            size[best as usize] += size[node as usize];
        }
        Ok(Self { order, parent, size })
    }

    pub fn children<'a>(&'a self, graph: &'a Graph, node: u32) -> impl Iterator<Item = u32> + 'a {
        graph.neighbours(node).iter().copied().filter(move |&v| self.parent[v as usize] == node)
    }
}
