//! Payoffs from given messages.

use super::block::Block;
use super::check_amount;
use super::demand::Demand;
use super::settle::Books;
use crate::control::Control;
use crate::error::ensure;
use crate::network::Network;
use crate::route::{Router, Tracer};
use crate::{MAX_NODES, Result};

/// Each node's payoff from the messages `sources[k]` to `targets[k]`.
pub fn payoffs(
    network: &Network,
    cooperators: &[bool],
    sources: &[u32],
    targets: &[u32],
    b: f64,
    control: &Control,
) -> Result<Vec<f64>> {
    let count = sources.len();
    check_amount("b", b)?;
    network.check_cooperators(cooperators)?;
    ensure!(targets.len() == count, "sources has {count} values but targets has {}", targets.len());
    ensure!(count <= MAX_NODES, "sources has {count} values, but the most is {MAX_NODES}");
    let ranked = |(k, (&source, &target))| {
        ensure!(
            source != target,
            "sources[{k}] and targets[{k}] must differ, but both are {source}"
        );
        Ok((network.rank("a node in sources", source)?, network.rank("a node in targets", target)?))
    };
    let messages: Vec<(u32, u32)> =
        sources.iter().zip(targets).enumerate().map(ranked).collect::<Result<_>>()?;

    let mut block = Block::new(network.n_nodes());
    block.add(0, b, network.index_of.iter().map(|&i| cooperators[i as usize]));
    let mut demand = Demand::new(network.components(control)?);
    demand.want_all(&block);
    let mut books = Books::default();
    books.open(&demand);
    let router = Router::new(network, count as f64, control)?;
    Tracer::default().for_each_batch(
        &router,
        0..count as u64,
        |k| messages[k as usize],
        |source| network.graph.degree(source) > 0,
        |batch| books.settle(batch, &block, &demand),
    )?;
    Ok(network.by_index(|rank| books.payoff(&block, demand.of(rank), 0)))
}
