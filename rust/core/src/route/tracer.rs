//! Routes many messages together, as if every node cooperated.

use std::ops::Range;

use super::atlas::Scratch;
use super::batch::Batch;
use super::hop::Hop;
use super::routing::{Ending, Guarantees, Routing, Trail};
use crate::Result;
use crate::control::Control;
use crate::simd::Kernels;

/// Messages routed together, when routes are short.
const MAX_MESSAGES: usize = 1024;
/// A batch of several messages is halved when its sends pass this, so long routes cost no memory.
const MAX_SENDS: usize = 1 << 18;
const CACHED_SENDS: usize = 1 << 14;
const FEW_MESSAGES: usize = 256;

/// A `draw` for `Tracer::for_each_batch`, from one that gives a single message's pair.
#[inline(always)]
pub fn one_by_one(pair_of: impl Fn(u64) -> (u32, u32)) -> impl Fn(u64, &mut [(u32, u32)]) {
    #[inline(always)]
    move |first, pairs| (first..).zip(pairs).for_each(|(number, pair)| *pair = pair_of(number))
}

/// Routes batches.
pub struct Tracer {
    kernels: Kernels,
    batch: Batch,
    /// How often the batch size is halved now.
    halvings: u32,
    pairs: Vec<(u32, u32)>,
    /// By message still travelling.
    goals: Vec<u32>,
    previous: Vec<u32>,
    next: Vec<u32>,
    ended: Vec<u32>,
    trail: Trail,
    scratch: Scratch,
}

impl Tracer {
    pub fn new(kernels: Kernels) -> Self {
        let (batch, halvings, pairs, goals, previous, next, ended, trail, scratch) =
            Default::default();
        Self { kernels, batch, halvings, pairs, goals, previous, next, ended, trail, scratch }
    }

    /// Routes the numbered messages and shows them to `visit` in batches.
    ///
    /// `draw` fills in the sources and targets from some number on. `sends` says whether a source
    /// sends at all, and must be false for one without links. Without it, all do.
    #[inline(always)]
    pub fn for_each_batch(
        &mut self,
        (routing, control): (&dyn Routing, &Control),
        mut numbers: Range<u64>,
        draw: impl Fn(u64, &mut [(u32, u32)]),
        sends: Option<impl Fn(u32) -> bool>,
        mut visit: impl FnMut(&Batch) -> Result<()>,
    ) -> Result<()> {
        let Guarantees { ends_by_turning_back, atlas, .. } = routing.guarantees();
        while !numbers.is_empty() {
            control.check()?;
            let size = (numbers.end - numbers.start).min((MAX_MESSAGES >> self.halvings) as u64);
            self.batch.make_room(size as usize);
            self.batch.targets.resize(size as usize, 0);
            self.pairs.resize(size as usize, (0, 0));
            draw(numbers.start, &mut self.pairs);
            let (sources, targets) = (&mut self.batch.senders[..], &mut self.batch.targets[..]);
            if let Some(sends) = &sends {
                let mut count = 0;
                for &(source, target) in &self.pairs {
                    (sources[count], targets[count]) = (source, target);
                    count += usize::from(sends(source));
                }
                self.batch.targets.truncate(count);
            } else {
                for ((source, target), &pair) in sources.iter_mut().zip(targets).zip(&self.pairs) {
                    (*source, *target) = pair;
                }
            }
            let fits = if let Some(atlas) = atlas {
                atlas.copy_routes(&mut self.batch, &mut self.scratch);
                true
            } else if ends_by_turning_back {
                self.trace_together(routing)?
            } else {
                self.trace_singly(routing)
            };
            if fits {
                visit(&self.batch)?;
                numbers.start += size;
                self.adapt_size();
            } else {
                self.halvings += 1;
            }
        }
        Ok(())
    }

    /// Aims at sends that stay in the cache, unless that leaves too few messages to route together.
    fn adapt_size(&mut self) {
        let (size, sends) = (MAX_MESSAGES >> self.halvings, self.batch.n_sends);
        if size > FEW_MESSAGES && sends > CACHED_SENDS {
            self.halvings += 1;
        } else if 4 * sends < if size < FEW_MESSAGES { MAX_SENDS } else { CACHED_SENDS } {
            self.halvings = self.halvings.saturating_sub(1);
        }
    }

    /// Follows the batch's messages to their ends, and leaves out those that cannot set out.
    /// Returns false if they take too many sends.
    fn trace_singly(&mut self, routing: &dyn Routing) -> bool {
        let Self { batch, next: relays, trail, .. } = self;
        relays.clear();
        batch.endings.clear();
        for m in 0..batch.len() {
            let (pair, kept) = ((batch.senders[m], batch.targets[m]), batch.endings.len());
            routing.route(pair, &|_| false, trail);
            if let Some((_, later)) = trail.senders.split_first() {
                (batch.senders[kept], batch.targets[kept]) = pair;
                batch
                    .endings
                    .push(2 * trail.senders.len() as u32 + u32::from(trail.end == Ending::Target));
                relays.extend_from_slice(later);
            }
            if relays.len() > MAX_SENDS && batch.len() > 1 {
                return false;
            }
        }
        let count = batch.endings.len();
        batch.targets.truncate(count);
        batch.make_room(count + relays.len());
        batch.senders[count..][..relays.len()].copy_from_slice(relays);
        batch.n_sends = count;
        for m in 0..count {
            (batch.messages[m], batch.onward[m]) = (m as u32, batch.n_sends as u32);
            for _ in 1..batch.endings[m] / 2 {
                let send = batch.n_sends;
                (batch.messages[send], batch.onward[send]) = (m as u32, send as u32 + 1);
                batch.n_sends += 1;
            }
        }
        true
    }

    /// The same a hop at a time, under a routing that `ends_by_turning_back`.
    fn trace_together(&mut self, routing: &dyn Routing) -> Result<bool> {
        let Self { kernels, batch, goals, previous, next, ended, .. } = self;
        let count = batch.len();
        batch.endings.resize(count, 0);
        batch.messages.iter_mut().zip(0..count as u32).for_each(|(slot, m)| *slot = m);
        goals.clone_from(&batch.targets);
        previous.clear();
        previous.resize(count, u32::MAX);
        next.resize(count, 0);
        ended.resize(count, 0);
        let (mut start, mut end, mut hop) = (0, count, 1);
        while start < end {
            if end > MAX_SENDS && count > 1 {
                return Ok(false);
            }
            let moving = end - start;
            batch.make_room(end + moving);
            let (senders, new_senders) = batch.senders[start..end + moving].split_at_mut(moving);
            let (messages, new_messages) = batch.messages[start..end + moving].split_at_mut(moving);
            routing.next_hops(senders, &goals[..moving], &mut next[..moving])?;
            let hop_taken = Hop {
                senders,
                messages,
                next: &next[..moving],
                goals: &mut goals[..moving],
                previous: &mut previous[..moving],
                onward: &mut batch.onward[start..end],
                new_senders,
                new_messages,
                ended: &mut ended[..moving],
                first_new_send: end as u32,
            };
            let kept = hop_taken.sort_out(*kernels);
            for &end in &ended[..moving - kept] {
                batch.endings[end as usize / 2] = 2 * hop + end % 2;
            }
            (start, end, hop) = (end, end + kept, hop + 1);
        }
        batch.n_sends = end;
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::fast_paths::FastPaths;
    use crate::network::Network;
    use crate::random::{Purpose, Stream};
    use crate::route::{Outcome, route, routing_of};
    use crate::testing::{any_networks, ring};

    /// Returns the number of messages seen.
    fn check_against_single_routes(network: &Network, messages: u64, expected: f64) -> usize {
        let control = Control::default();
        let routing = routing_of(network, None, expected, &control).unwrap();
        let draws = Stream::new(1, 0, Purpose::Pairs);
        let index = |rank: usize| network.index_of[rank];
        let mut seen = 0;
        let visit = |batch: &Batch| {
            for (m, message) in batch.messages().enumerate() {
                let (source, target) = (message.source as usize, message.target as usize);
                let plain = route(network, index(source), index(target), None).unwrap();
                let senders: Vec<u32> = batch.senders_of(m).map(index).collect();
                assert_eq!(senders, plain.path[..plain.path.len() - 1]);
                assert_eq!(message.delivered, plain.outcome == Outcome::Delivered);
                seen += 1;
            }
            Ok(())
        };
        let draw = |number| draws.pair(number, network.n_nodes() as u32);
        let linked = |source| network.graph.degree(source) > 0;
        let mut tracer = Tracer::new(Kernels::detect());
        tracer
            .for_each_batch(
                (&*routing, &control),
                0..messages,
                one_by_one(draw),
                Some(linked),
                visit,
            )
            .unwrap();
        seen
    }

    proptest! {
        #[test]
        fn a_batch_holds_the_routes_of_its_messages(network in any_networks(60)) {
            check_against_single_routes(&network, 1500, f64::INFINITY);
            // So many messages pay for a square and an atlas.
            check_against_single_routes(&network, 1500, 1e12);
        }
    }

    #[test]
    fn long_routes_split_the_batch_and_lose_no_message() {
        assert_eq!(check_against_single_routes(&ring(6000), 2500, f64::INFINITY), 2500);
    }

    #[test]
    fn an_atlas_is_kept_only_if_all_routes_fit() {
        for (n_nodes, fits) in [(90, true), (128, false)] {
            let (network, control) = (ring(n_nodes), Control::default());
            let routing = routing_of(&network, None, 1e12, &control).unwrap();
            assert_eq!(routing.guarantees().atlas.is_some(), fits);
            assert_eq!(control.counts().of(FastPaths::ATLAS), u64::from(fits));
            assert_eq!(check_against_single_routes(&network, 2500, 1e12), 2500);
        }
    }
}
