//! Rounds in which a few minor nodes defect. Most messages meet no node whose account is read, and
//! no defector, so they go as under full cooperation in every cell, and need only be counted.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::Result;
use crate::flags::for_each_set;
use crate::game::round::Round;
use crate::game::rules::{Draws, Properties, Revision};
use crate::game::state::Block;
use crate::graph::{Components, Graph};
use crate::network::cached;
use crate::route::census::{Census, Changes, MOST_ROUNDS};
use crate::route::{Cover, Table, Tally};

pub const NEEDS: Properties = Properties::ONE_PARTNER.union(Properties::ONLY_DEFECTORS_DROP);

/// Beyond these a census leaves the cache, or is not worth laying the table out by target.
const MOST_NODES: usize = 1 << 17;
const MESSAGES_PER_LINK: f64 = 20.0;
/// A census takes as many rounds as it can, up to this many messages.
const MESSAGES_AHEAD: usize = 1 << 21;
/// All covers together stay below this, though each could hold a sixth of the nodes.
const COVER_BYTES_PER_NODE: usize = 1024;
const AS_SOURCE: u8 = 1;
const AS_TARGET: u8 = AS_SOURCE << 1;
const OUTSIDE: u8 = AS_TARGET << 1;

/// The bytes of a census with a message for each node and round.
pub fn census_bytes(n_nodes: usize) -> usize {
    if n_nodes <= MOST_NODES { 12 * MESSAGES_AHEAD.min(MOST_ROUNDS * n_nodes) } else { 0 }
}

/// The most bytes of a `QuietCache`. The table by target takes 8 for each run.
pub fn cache_bytes(n_nodes: usize, n_edges: usize) -> usize {
    if n_nodes <= MOST_NODES { (COVER_BYTES_PER_NODE + 32) * n_nodes + 64 * n_edges } else { 0 }
}

/// What the realizations on one network find out for each other.
pub struct QuietCache {
    /// A round is quiet while the covers hold no more sources and targets than this.
    room: usize,
    /// By node. With none, no round is quiet.
    covers: Vec<OnceLock<Option<Box<Cover>>>>,
    /// Of all the covers that were found. Those beyond the limit were not kept.
    cover_bytes: AtomicUsize,
    changes: OnceLock<Changes>,
}

impl QuietCache {
    /// For about this many messages.
    pub fn new(graph: &Graph, messages: f64) -> Self {
        let n = graph.n_nodes();
        let pays = n <= MOST_NODES && messages >= MESSAGES_PER_LINK * graph.n_edges() as f64;
        Self::with(if pays { n } else { 0 }, n / 3)
    }

    pub fn with(n_nodes: usize, room: usize) -> Self {
        let covers = (0..n_nodes).map(|_| OnceLock::new()).collect();
        Self { room, covers, cover_bytes: AtomicUsize::new(0), changes: OnceLock::new() }
    }

    pub fn room(&self) -> Option<usize> {
        (!self.covers.is_empty()).then_some(self.room)
    }

    fn cover_of(&self, graph: &Graph, table: &Table, node: u32) -> Option<&Cover> {
        let fits = |cover: &Cover| {
            let before = self.cover_bytes.fetch_add(cover.bytes(), Relaxed);
            before + cover.bytes() <= COVER_BYTES_PER_NODE * self.covers.len()
        };
        let find = || Cover::new(graph, table, node, self.room / 2).filter(fits).map(Box::new);
        self.covers[node as usize].get_or_init(find).as_deref()
    }
}

pub struct Quiet<'a> {
    cache: &'a QuietCache,
    /// The component of all the messages that are left out.
    pub component: u32,
    /// By node: `OUTSIDE` that component, and then `AS_SOURCE` too if it has a link.
    outside: Vec<u8>,
    n_outside: usize,
    /// By node: in which roles it has its messages played.
    roles: Vec<u8>,
    /// The messages of some rounds from `first` on, and their deliveries if they were counted.
    first: u32,
    pairs: Vec<(u32, u32)>,
    counts: Vec<Tally>,
    census: Census,
    /// By message of the round: 1 if it is played.
    matters: Vec<u8>,
    /// Those messages.
    pub picked: Vec<(u32, u32)>,
}

impl<'a> Quiet<'a> {
    pub fn new(cache: &'a QuietCache, components: &Components) -> Self {
        let Components { ref of_node, ref sizes, a_largest: component } = *components;
        let role = |&own: &u32| OUTSIDE | (AS_SOURCE * u8::from(sizes[own as usize] > 1));
        let outside: Vec<u8> =
            of_node.iter().map(|own| role(own) * u8::from(*own != component)).collect();
        let n_outside = outside.iter().filter(|&&role| role & AS_SOURCE != 0).count();
        let (roles, first, pairs, counts, census, matters, picked) = Default::default();
        Self {
            cache,
            component,
            outside,
            n_outside,
            roles,
            first,
            pairs,
            counts,
            census,
            matters,
            picked,
        }
    }

    /// Whether the messages that matter are few, in which case `pick_messages` may follow.
    pub fn cover(&mut self, round: &Round, blocks: &[Block]) -> bool {
        round.kernels.run(
            #[inline(always)]
            || self.mark_roles(round, blocks).is_some(),
        )
    }

    /// Lists the messages that matter in the first of these `rounds`. It gives the deliveries of all
    /// its messages under full cooperation, or nothing in their place unless they are `counted`.
    pub fn pick_messages(
        &mut self,
        round: &Round,
        (rounds, draws): (Range<u32>, impl Fn(u32) -> Draws),
        counted: bool,
    ) -> Result<Tally> {
        let each = round.n_messages() as usize;
        if rounds.start.wrapping_sub(self.first) as usize >= self.counts.len() {
            let ahead = if counted { (MESSAGES_AHEAD / each).clamp(1, MOST_ROUNDS) } else { 1 };
            self.first = rounds.start;
            self.pairs.resize(each * ahead.min(rounds.len()), (0, 0));
            self.counts.clear();
            for (number, pairs) in rounds.clone().zip(self.pairs.chunks_mut(each)) {
                round.rulebook.traffic.fill(0, &draws(number), round.kernels, pairs);
            }
            if counted {
                let table = round.routing.guarantees().runs.expect("the covers came from one");
                let lay_out = || Changes::new(round.graph(), table, round.control);
                let changes = cached(&self.cache.changes, lay_out)?;
                let routing = (round.routing, round.control);
                self.counts = self.census.count(routing, changes, &self.pairs, each)?;
            }
        }
        let place = (rounds.start - self.first) as usize;
        let (pairs, roles) = (&self.pairs[place * each..][..each], &self.roles[..]);
        self.matters.resize(each, 0);
        self.picked.clear();
        round.kernels.run(
            #[inline(always)]
            || {
                for (matters, &(source, target)) in self.matters.iter_mut().zip(pairs) {
                    *matters = (roles[source as usize] | roles[target as usize] >> 1) & AS_SOURCE;
                }
                for_each_set(&self.matters, |k| self.picked.push(pairs[k]));
            },
        );
        Ok(self.counts.get(place).copied().unwrap_or_default())
    }

    /// Covers each defector, and each node that compares itself with one or is its model.
    #[inline(always)]
    fn mark_roles(&mut self, round: &Round, blocks: &[Block]) -> Option<()> {
        let (graph, table, cache) = (round.graph(), round.routing.guarantees().runs?, self.cache);
        self.roles.clone_from(&self.outside);
        let (roles, mut left) = (&mut self.roles[..], cache.room.checked_sub(self.n_outside)?);
        let mut cover = |node: u32| {
            round.control.check().ok()?;
            let Cover { sources, targets } = cache.cover_of(graph, table, node)?;
            let mut added = 0;
            for &source in sources {
                added += usize::from(roles[source as usize] & AS_SOURCE == 0);
                roles[source as usize] |= AS_SOURCE;
            }
            for target in targets.iter().cloned().flatten() {
                added += usize::from(roles[target as usize] & AS_TARGET == 0);
                roles[target as usize] |= AS_TARGET;
            }
            left = left.checked_sub(added)?;
            Some(())
        };
        let partner = |node: u32| Revision::partner(node, graph.neighbours(node), &round.draws);
        for Block { strategies, in_use, .. } in blocks {
            for (first, some) in (0..).step_by(16).zip(strategies.chunks(16)) {
                if some.iter().fold(*in_use, |all, strategy| all & strategy) == *in_use {
                    continue;
                }
                for (node, strategy) in (first..).zip(some).filter(|(_, own)| *own != in_use) {
                    // All messages that can get there are played anyway.
                    if self.outside[node as usize] != 0 {
                        continue;
                    }
                    cover(node)?;
                    for &other in graph.neighbours(node) {
                        let differs = strategies[other as usize] != *strategy;
                        if differs && (partner(node) == other || partner(other) == node) {
                            cover(other)?;
                        }
                    }
                }
            }
        }
        Some(())
    }
}
