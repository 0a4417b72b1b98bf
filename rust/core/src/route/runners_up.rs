//! A hub's few neighbours that can be nearest to the targets of an arc, for detours.
//!
//! A key is at least `weight × target's weight × sin²(Δθ / 2)`. Over an arc that does not hold the
//! neighbour, the sine is least at one of the ends. A list is sorted by that bound, so a search can
//! stop where the bound passes the best key so far. It is made when it is first needed.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::table::{log_scale, offset};
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::geometry::Point;
use crate::network::{Network, cached};

/// With fewer neighbours, it is as quick to look at all.
const HUB_DEGREE: u32 = 32;
const LISTED: usize = 16;
/// No more lists are made than this, or one for every eight nodes.
const MOST_LISTS: usize = 1 << 16;
/// Far above the error of a sine that is worked out from two points.
const SINE_ERROR: f64 = 1e-14;

/// Neighbours, each with a bound on its key over the target's weight. The last bounds all others too.
type List = [(u32, f32); LISTED];

#[derive(Debug)]
pub struct RunnersUp {
    /// By hub: the position in `lists` for offset 0.
    centres: Vec<u32>,
    lists: Vec<OnceLock<Box<List>>>,
    made: AtomicUsize,
}

/// A hub's arcs are equally long on the `log_scale`, and it has about as many as neighbours.
fn arc_of(offset: i32, degree: u32) -> i32 {
    log_scale(offset) >> (f32::MANTISSA_DIGITS - 1 - (degree / HUB_DEGREE).ilog2().min(20))
}

impl RunnersUp {
    fn new(network: &Network) -> Self {
        let (graph, mut count) = (&network.graph, 0);
        let centre = |node: u32| {
            let degree = graph.degree(node);
            let farthest = network.n_nodes() as i32 / 2;
            let each_side = if degree < HUB_DEGREE { 0 } else { arc_of(farthest, degree) + 1 };
            count += 2 * each_side as u32;
            count - each_side as u32
        };
        let centres = graph.nodes().map(centre).collect();
        Self { centres, lists: (0..count).map(|_| OnceLock::new()).collect(), made: 0.into() }
    }
}

/// The list for a holder and a target. It is empty if the holder is no hub, or memory is used up.
#[inline]
pub fn of<'a>(network: &'a Network, pair: (u32, u32), control: &Control) -> &'a [(u32, f32)] {
    let ((holder, target), degree) = (pair, network.graph.degree(pair.0));
    if degree < HUB_DEGREE {
        return &[];
    }
    let (cache, n) = (&network.tables.runners_up, network.n_nodes());
    let all = cached(cache, || Ok(RunnersUp::new(network))).expect("that cannot fail");
    let arc = arc_of(offset(holder, target, n as u32), degree);
    let own = &all.lists[all.centres[holder as usize].wrapping_add_signed(arc) as usize];
    if own.get().is_none() && all.made.load(Relaxed) < MOST_LISTS.max(n / 8) {
        all.made.fetch_add(1, Relaxed);
        control.counts().add(FastPaths::RUNNERS_UP, 1);
        // If another thread was quicker, it has made the same list.
        own.set(Box::new(list(network, holder, arc))).ok();
    }
    own.get().map_or(&[], |list| &list[..])
}

#[cold]
fn list(network: &Network, holder: u32, arc: i32) -> List {
    let (n, degree) = (network.n_nodes() as i32, network.graph.degree(holder));
    let first_offset_of = |arc: i32| {
        let (mut low, mut high) = (-(n / 2), n - n / 2);
        while low < high {
            let middle = low + (high - low) / 2;
            (low, high) =
                if arc_of(middle, degree) < arc { (middle + 1, high) } else { (low, middle) };
        }
        low
    };
    let offsets = first_offset_of(arc)..first_offset_of(arc + 1);
    let point = |offset: i32| &network.points[(holder as i32 + offset).rem_euclid(n) as usize];
    let ends = [point(offsets.start), point(offsets.end - 1)];
    let bounded = |&node: &u32| {
        let own = &network.points[node as usize];
        let sine = |end: &Point| (own.sin * end.cos - own.cos * end.sin).abs();
        let least = (sine(ends[0]).min(sine(ends[1])) - SINE_ERROR).max(0.0);
        let is_inside = offsets.contains(&offset(holder, node, n as u32));
        let bound = if is_inside { 0.0 } else { own.weight * least * least };
        // Two steps down cover all roundings.
        (node, (bound as f32).next_down().next_down())
    };
    let mut all = Vec::from_iter(network.graph.neighbours(holder).iter().map(bounded));
    let by_bound = |a: &(u32, f32), b: &(u32, f32)| a.1.total_cmp(&b.1);
    all.select_nth_unstable_by(LISTED - 1, by_bound);
    all[..LISTED].sort_unstable_by(by_bound);
    std::array::from_fn(|place| all[place])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::{Purpose, Stream};
    use crate::route::rule::nearest;
    use crate::route::{NO_HOP, routing_of};
    use crate::testing::networks;

    proptest! {
        #[test]
        fn the_first_open_neighbour_is_the_nearest_of_all_open_ones(
            network in networks(400), share in 0.0..1.0, seed: u64,
        ) {
            let (graph, control) = (&network.graph, Control::default());
            let draws = Stream::new(seed, 0, Purpose::Pairs);
            let avoided = Vec::from_iter(graph.nodes().map(|v| u64::from(draws.uniform(v.into()) < share)));
            let routing = routing_of(&network, None, 0.0, &control).unwrap();
            let preferences = routing.guarantees().preferences.unwrap();
            let hub = graph.nodes().max_by_key(|&node| graph.degree(node)).unwrap();
            let mut open = graph.neighbours(hub).to_vec();
            open.retain(|&node| avoided[node as usize] == 0);
            for target in graph.nodes() {
                let plain = if open.is_empty() { NO_HOP } else { nearest(&network, &open, target) };
                prop_assert_eq!(preferences.first_open(hub, target, &avoided, 1), plain);
            }
            let made = control.counts().of(FastPaths::RUNNERS_UP);
            prop_assert_eq!(made > 0, graph.degree(hub) >= HUB_DEGREE);
        }
    }
}
