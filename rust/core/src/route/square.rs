//! The next hops of a small network as a full square table, in which a look-up is one read.

use rayon::prelude::*;

use super::atlas::{self, Atlas};
use super::protocol::Order;
use super::routing::{Guarantees, NO_HOP, Routing, Trail};
use crate::Result;
use crate::fast_paths::FastPaths;
use crate::network::cached;

/// A larger square would not stay in the cache.
const MOST_NODES: usize = 1200;

/// So many messages save the time that it takes to put a route in an atlas.
const MESSAGES_PER_ROUTE: f64 = 8.0;

/// The most bytes of the square and the atlas, if a network of this size can have them.
pub fn square_bytes(n_nodes: usize) -> usize {
    if n_nodes <= MOST_NODES { size_of::<i16>() * n_nodes * n_nodes + atlas::MOST_BYTES } else { 0 }
}

/// Any routing, with its next hops read from the square.
struct Squared<'a> {
    inner: Box<dyn Routing + 'a>,
    n_nodes: usize,
    /// A row for each holder, so that those of the hubs stay in the cache. −1 widens to `NO_HOP`.
    next: &'a [i16],
    atlas: Option<&'a Atlas>,
}

/// The same routing, with a square if the order has one or pays for it.
pub(super) fn squared<'a>(
    inner: Box<dyn Routing + 'a>,
    order: Order<'a>,
) -> Result<Box<dyn Routing + 'a>> {
    let (graph, n_nodes) = (&order.network.graph, order.network.n_nodes());
    let cache = &order.tables().square;
    // A message saves about the time that an entry takes.
    let pays = order.messages.is_finite() && order.messages > (n_nodes * n_nodes) as f64;
    if n_nodes > MOST_NODES
        || !(pays || cache.get().is_some())
        || !order.control.takes(FastPaths::SQUARE)
    {
        return Ok(inner);
    }
    let fill = |(holder, row): (usize, &mut [i16])| {
        order.control.check()?;
        let (holder, mut next) = (holder as u32, vec![NO_HOP; n_nodes - 1]);
        let targets = Vec::from_iter(graph.nodes().filter(|&target| target != holder));
        if graph.degree(holder) > 0 {
            inner.next_hops(&vec![holder; targets.len()], &targets, &mut next)?;
        }
        targets.iter().zip(next).for_each(|(&target, next)| row[target as usize] = next as i16);
        Ok(())
    };
    let next = cached(cache, || {
        let mut next = crate::memory::filled(-1, n_nodes * n_nodes);
        next.par_chunks_mut(n_nodes).enumerate().try_for_each(fill)?;
        Ok(next)
    })?;
    let mut squared = Squared { inner, n_nodes, next, atlas: None };
    let cache = &order.tables().atlas;
    let pays = pays && order.messages > MESSAGES_PER_ROUTE * (n_nodes * n_nodes) as f64;
    if (pays || cache.get().is_some()) && order.control.switched_on().contains(FastPaths::ATLAS) {
        squared.atlas = cached(cache, || Atlas::new(&squared, graph, order.control))?.as_ref();
        order.control.counts().add(FastPaths::ATLAS, usize::from(squared.atlas.is_some()));
    }
    Ok(Box::new(squared))
}

impl Routing for Squared<'_> {
    fn guarantees(&self) -> Guarantees<'_> {
        Guarantees { atlas: self.atlas, ..self.inner.guarantees() }
    }

    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()> {
        let (square, n_nodes) = (self.next, self.n_nodes);
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            *next = square[holder as usize * n_nodes + target as usize] as u32;
        }
        Ok(())
    }

    fn route(&self, pair: (u32, u32), avoided: &dyn Fn(u32) -> bool, trail: &mut Trail) {
        self.inner.route(pair, avoided, trail);
    }
}
