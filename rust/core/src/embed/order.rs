//! The order in which nodes are placed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::random::Stream;

/// The `n_hubs` nodes of highest degree, then always the node of highest degree among those with a
/// neighbour already listed. Ties fall at random, so the caller's numbering plays no part.
pub fn growth_order(
    graph: &Graph,
    n_hubs: usize,
    stream: Stream,
    control: &Control,
) -> Result<Vec<u32>> {
    let mut by_degree: Vec<(Reverse<u32>, u32, u32)> = graph
        .nodes()
        .map(|node| (Reverse(graph.degree(node)), stream.bits(node.into()) as u32, node))
        .collect();
    by_degree.par_sort_unstable();
    control.check()?;
    let mut rank = vec![0; graph.n_nodes()];
    for (position, &(.., node)) in by_degree.iter().enumerate() {
        rank[node as usize] = position as u32;
    }

    let mut frontier: BinaryHeap<Reverse<u32>> = (0..n_hubs as u32).map(Reverse).collect();
    let mut reached: Vec<bool> = rank.iter().map(|&rank| (rank as usize) < n_hubs).collect();
    let mut order = Vec::with_capacity(graph.n_nodes());
    while let Some(Reverse(position)) = frontier.pop() {
        control.check()?;
        let node = by_degree[position as usize].2;
        order.push(node);
        for &neighbour in graph.neighbours(node) {
            if !std::mem::replace(&mut reached[neighbour as usize], true) {
                frontier.push(Reverse(rank[neighbour as usize]));
            }
        }
    }
    Ok(order)
}

/// The graph with its nodes numbered by their place in `order`, and each old node's new number.
pub fn renumbered(graph: Graph, order: &[u32], control: &Control) -> Result<(Graph, Vec<u32>)> {
    let mut arrival = vec![0; order.len()];
    for (position, &node) in (0..).zip(order) {
        arrival[node as usize] = position;
    }
    let edges = edges_as(&graph, &arrival, control)?;
    drop(graph);
    Ok((Graph::from_edges(order.len(), &edges, control)?, arrival))
}

/// Each link once, with node `i` called `names[i]`.
pub fn edges_as(graph: &Graph, names: &[u32], control: &Control) -> Result<Vec<[u32; 2]>> {
    let mut edges = Vec::with_capacity(graph.n_edges());
    for node in graph.nodes() {
        control.check()?;
        let lower = graph.neighbours(node).iter().take_while(|&&other| other < node);
        edges.extend(lower.map(|&other| [names[other as usize], names[node as usize]]));
    }
    Ok(edges)
}
