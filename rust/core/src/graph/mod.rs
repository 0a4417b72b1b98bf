//! Simple graphs in compressed sparse rows. They are undirected, but for the two of a `Directed`.

mod directed;

use std::ops::Range;

pub use directed::Directed;

use crate::control::Control;
use crate::error::ensure;
use crate::{MAX_EDGES, MAX_NODES, Result, memory};

/// Items handled between two looks at the stop request.
const STRIDE: usize = 1 << 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    offsets: Vec<u32>,
    neighbours: Vec<u32>,
}

/// Connected components, numbered by their first node.
#[derive(Debug, Clone)]
pub struct Components {
    pub of_node: Vec<u32>,
    pub sizes: Vec<u32>,
    /// One of those with most nodes.
    pub a_largest: u32,
}

impl Graph {
    /// Builds the graph on nodes `0..n`, without self-loops and repeated links.
    pub fn from_edges(n: usize, edges: &[[u32; 2]], control: &Control) -> Result<Self> {
        Self::from_rows(n, edges, |[u, v]| [(u, v), (v, u)], control)
    }

    /// `entries` gives the rows in which a link is entered, each with the neighbour to enter.
    fn from_rows<const N: usize>(
        n: usize,
        edges: &[[u32; 2]],
        entries: impl Fn([u32; 2]) -> [(u32, u32); N],
        control: &Control,
    ) -> Result<Self> {
        ensure!(n <= MAX_NODES, "a network has at most {MAX_NODES} nodes, got {n}");
        ensure!(
            edges.len() <= MAX_EDGES,
            "edges" => "has at most {MAX_EDGES} rows, got {}",
            edges.len()
        );
        let mut offsets = memory::filled(0u32, n + 1);
        for chunk in edges.chunks(STRIDE) {
            control.check()?;
            for &ends in chunk {
                let node = ends[0].max(ends[1]);
                ensure!((node as usize) < n, "edges" => "holds node {node}, but there are {n} nodes");
                entries(ends).into_iter().for_each(|(row, _)| offsets[row as usize] += 1);
            }
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset;
            *offset = total;
        }
        // Rows fill from their ends, which leaves each offset at its row's start.
        let mut neighbours = memory::filled(0, total as usize);
        for chunk in edges.chunks(STRIDE).rev() {
            control.check()?;
            for &ends in chunk.iter().rev() {
                for (from, to) in entries(ends) {
                    offsets[from as usize] -= 1;
                    neighbours[offsets[from as usize] as usize] = to;
                }
            }
        }
        let mut graph = Self { offsets, neighbours };
        graph.sort_and_simplify(control)?;
        Ok(graph)
    }

    fn sort_and_simplify(&mut self, control: &Control) -> Result<()> {
        let n = self.n_nodes();
        let mut kept = 0;
        for node in 0..n {
            control.check()?;
            let row = self.offsets[node] as usize..self.offsets[node + 1] as usize;
            self.neighbours[row.clone()].sort_unstable();
            self.offsets[node] = kept as u32;
            let mut last = u32::MAX;
            for at in row {
                let neighbour = self.neighbours[at];
                self.neighbours[kept] = neighbour;
                kept += usize::from(neighbour != last && neighbour != node as u32);
                last = neighbour;
            }
        }
        self.offsets[n] = kept as u32;
        self.neighbours.truncate(kept);
        self.neighbours.shrink_to_fit();
        Ok(())
    }

    #[inline]
    pub fn n_nodes(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn n_edges(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Its links, counted in each direction that they lead.
    pub fn n_arcs(&self) -> usize {
        self.neighbours.len()
    }

    /// Those links, in rising order.
    pub fn arcs(&self) -> impl Iterator<Item = [u32; 2]> {
        self.nodes().flat_map(|from| self.neighbours(from).iter().map(move |&to| [from, to]))
    }

    /// The places of a node's links among all `arcs`.
    #[inline(always)]
    pub fn row(&self, node: u32) -> Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    /// A node's neighbours, ascending.
    #[inline(always)]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[self.row(node)]
    }

    /// The place of a node among another's neighbours.
    pub fn place_of(&self, node: u32, neighbour: u32) -> Option<u32> {
        self.neighbours(node).binary_search(&neighbour).ok().map(|place| place as u32)
    }

    #[inline(always)]
    pub fn degree(&self, node: u32) -> u32 {
        self.offsets[node as usize + 1] - self.offsets[node as usize]
    }

    pub fn nodes(&self) -> Range<u32> {
        0..self.n_nodes() as u32
    }

    pub fn components(&self, control: &Control) -> Result<Components> {
        // Union-find in which the smaller root wins, so that parents precede their children.
        let mut parent: Vec<u32> = self.nodes().collect();
        for node in self.nodes() {
            control.check()?;
            let mut root = node;
            for &neighbour in self.neighbours(node).iter().take_while(|&&other| other < node) {
                let mut other = neighbour;
                while parent[other as usize] != other {
                    parent[other as usize] = parent[parent[other as usize] as usize];
                    other = parent[other as usize];
                }
                parent[root.max(other) as usize] = root.min(other);
                root = root.min(other);
            }
        }
        let mut sizes = Vec::new();
        let mut of_node = parent;
        for node in 0..self.n_nodes() {
            if of_node[node] as usize == node {
                of_node[node] = sizes.len() as u32;
                sizes.push(0);
            } else {
                of_node[node] = of_node[of_node[node] as usize];
            }
            sizes[of_node[node] as usize] += 1;
        }
        let a_largest = (0..sizes.len() as u32).max_by_key(|&k| sizes[k as usize]).unwrap_or(0);
        Ok(Components { of_node, sizes, a_largest })
    }

    /// The graph on the kept nodes, in their order. No link may join a kept node to another.
    pub(crate) fn retain(mut self, keep: &[bool], control: &Control) -> Result<Self> {
        let (renumbered, mut ends) = (positions_among_kept(keep), 0);
        if self.nodes().all(|node| keep[node as usize] | (self.degree(node) == 0)) {
            ends = self.neighbours.len();
        } else {
            for (node, &kept) in keep.iter().enumerate() {
                control.check()?;
                let row = self.offsets[node] as usize..self.offsets[node + 1] as usize;
                self.offsets[node] = ends as u32;
                if kept {
                    self.neighbours.copy_within(row.clone(), ends);
                    ends += row.len();
                }
            }
        }
        self.neighbours.truncate(ends);
        self.neighbours.shrink_to_fit();
        for some in self.neighbours.chunks_mut(STRIDE) {
            control.check()?;
            some.iter_mut().for_each(|node| *node = renumbered[*node as usize]);
        }
        compact(&mut self.offsets, keep);
        self.offsets.push(ends as u32);
        Ok(self)
    }
}

/// Leaves the kept items, without a branch for each.
pub(crate) fn compact<T: Copy>(items: &mut Vec<T>, keep: &[bool]) {
    let mut count = 0;
    for (at, &kept) in keep.iter().enumerate() {
        items[count] = items[at];
        count += usize::from(kept);
    }
    items.truncate(count);
}

/// For each item, how many kept items precede it.
pub(crate) fn positions_among_kept(keep: &[bool]) -> Vec<u32> {
    let mut count = 0;
    let position = |&kept: &bool| {
        count += u32::from(kept);
        count - u32::from(kept)
    };
    keep.iter().map(position).collect()
}

impl Components {
    /// The largest component. Among equals it is the one met first along `nodes`.
    pub fn largest(&self, nodes: impl IntoIterator<Item = u32>) -> Option<u32> {
        let size = *self.sizes.iter().max()?;
        let mut met = nodes.into_iter().map(|node| self.of_node[node as usize]);
        met.find(|&component| self.sizes[component as usize] == size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_and_repeats_are_dropped_and_components_found() {
        let control = Control::default();
        let edges = [[4, 1], [1, 4], [2, 2], [5, 3], [0, 5], [3, 0], [4, 1]];
        let graph = Graph::from_edges(6, &edges, &control).unwrap();
        let rows: Vec<_> = graph.nodes().map(|node| graph.neighbours(node)).collect();
        assert_eq!(rows, [&[3, 5][..], &[4], &[], &[0, 5], &[1], &[0, 3]]);
        let components = graph.components(&control).unwrap();
        assert_eq!(components.of_node, [0, 1, 2, 0, 1, 0]);
        assert_eq!(components.sizes, [3, 2, 1]);
    }

    #[test]
    fn a_node_out_of_range_is_an_error() {
        assert!(Graph::from_edges(2, &[[0, 2]], &Control::default()).is_err());
    }
}
