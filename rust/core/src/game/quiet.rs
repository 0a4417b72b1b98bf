//! Rounds in which a few minor nodes defect. Most messages meet no node whose account is read, and
//! no defector, so they go as under full cooperation in every cell, and need only be counted.

use std::ops::Range;
use std::sync::OnceLock;

use super::bits::lanes;
use super::block::Block;
use super::record::Tally;
use super::round::Round;
use super::rules::{Draws, Revision, Update};
use crate::Result;
use crate::flags::for_each_set;
use crate::graph::{Components, Graph};
use crate::network::cached;
use crate::route::census::{Census, Changes, MOST_ROUNDS};
use crate::route::{Cover, Deliveries};

/// Beyond these a census leaves the cache, or is not worth laying the table out by target.
const MOST_NODES: usize = 1 << 17;
const MESSAGES_PER_LINK: f64 = 20.0;
/// A census takes as many rounds as it can, up to this many messages.
const MESSAGES_AHEAD: usize = 1 << 21;
const AS_SOURCE: u8 = 1;
const AS_TARGET: u8 = AS_SOURCE << 1;
const OUTSIDE: u8 = AS_TARGET << 1;

/// The bytes of a census with a message for each node and round.
pub fn census_bytes(n_nodes: usize) -> usize {
    if n_nodes <= MOST_NODES { 12 * MESSAGES_AHEAD.min(MOST_ROUNDS * n_nodes) } else { 0 }
}

/// What the realizations on one network find out for each other.
pub struct Shortcuts {
    /// A round is quiet while the covers hold no more sources and targets than this.
    room: usize,
    /// By node. With none, no round is quiet.
    covers: Vec<OnceLock<Option<Box<Cover>>>>,
    changes: OnceLock<Changes>,
}

impl Shortcuts {
    /// For about this many messages.
    pub fn new(graph: &Graph, messages: f64) -> Self {
        let n = graph.n_nodes();
        let pays = n <= MOST_NODES && messages >= MESSAGES_PER_LINK * graph.n_edges() as f64;
        Self::with(if pays { n } else { 0 }, n / 3)
    }

    pub fn with(n_nodes: usize, room: usize) -> Self {
        let covers = (0..n_nodes).map(|_| OnceLock::new()).collect();
        Self { room, covers, changes: OnceLock::new() }
    }
}

pub struct Quiet<'a> {
    shortcuts: &'a Shortcuts,
    /// The component of all the messages that are left out.
    pub largest: u32,
    /// By node: `OUTSIDE` that component, and then `AS_SOURCE` too if it has a link.
    outside: Vec<u8>,
    n_outside: usize,
    /// By node: in which roles it has its messages played.
    roles: Vec<u8>,
    /// The messages of some rounds from `first` on, and their deliveries if they were counted.
    first: u32,
    pairs: Vec<(u32, u32)>,
    counts: Vec<Deliveries>,
    census: Census,
    /// By message of the round: 1 if it is played.
    matters: Vec<u8>,
    /// The messages that are still to be played.
    pub rest: Vec<(u32, u32)>,
}

impl<'a> Quiet<'a> {
    pub fn new(shortcuts: &'a Shortcuts, Components { of_node, sizes }: &Components) -> Self {
        let (largest, _) = (0..).zip(sizes).max_by_key(|(_, size)| **size).expect("has a node");
        let role = |&own: &u32| OUTSIDE | (AS_SOURCE * u8::from(sizes[own as usize] > 1));
        let outside: Vec<u8> =
            of_node.iter().map(|own| role(own) * u8::from(*own != largest)).collect();
        let n_outside = outside.iter().filter(|&&role| role & AS_SOURCE != 0).count();
        let (roles, first, pairs, counts, census, matters, rest) = Default::default();
        Self {
            shortcuts,
            largest,
            outside,
            n_outside,
            roles,
            first,
            pairs,
            counts,
            census,
            matters,
            rest,
        }
    }

    /// If the first of these `rounds` is quiet, lists its `rest`. Then it gives the deliveries of all
    /// its messages under full cooperation, or nothing in their place unless they are `counted`.
    #[inline(always)]
    pub fn thin(
        &mut self,
        round: &Round,
        blocks: &[Block],
        (rounds, draws): (Range<u32>, impl Fn(u32) -> Draws),
        counted: bool,
    ) -> Result<Option<Tally>> {
        let Some(table) = round.router.table().filter(|_| self.mark(round, blocks).is_some())
        else {
            return Ok(None);
        };
        let each = round.n_messages() as usize;
        if rounds.start.wrapping_sub(self.first) as usize >= self.counts.len() {
            let ahead = if counted { (MESSAGES_AHEAD / each).clamp(1, MOST_ROUNDS) } else { 1 };
            self.first = rounds.start;
            self.pairs.resize(each * ahead.min(rounds.len()), (0, 0));
            self.counts.clear();
            for (number, pairs) in rounds.clone().zip(self.pairs.chunks_mut(each)) {
                round.rulebook.traffic.fill(&draws(number), round.router.kernels, pairs);
            }
            if counted {
                let lay_out = || Changes::new(round.router, table);
                let changes = cached(&self.shortcuts.changes, lay_out)?;
                self.counts = self.census.count(round.router, changes, &self.pairs, each)?;
            }
        }
        let place = (rounds.start - self.first) as usize;
        let (pairs, roles) = (&self.pairs[place * each..][..each], &self.roles[..]);
        self.matters.resize(each, 0);
        for (matters, &(source, target)) in self.matters.iter_mut().zip(pairs) {
            *matters = (roles[source as usize] | roles[target as usize] >> 1) & AS_SOURCE;
        }
        self.rest.clear();
        for_each_set(&self.matters, |k| self.rest.push(pairs[k]));
        let Deliveries { delivered, hops, .. } =
            self.counts.get(place).copied().unwrap_or_default();
        Ok(Some(Tally { delivered: delivered as i64, hops: hops as i64 }))
    }

    /// Covers each defector, and each node that compares itself with one or is its model.
    fn mark(&mut self, round: &Round, blocks: &[Block]) -> Option<()> {
        let (graph, Shortcuts { room, covers, .. }) = (round.graph(), self.shortcuts);
        let (table, n) = (round.router.table()?, graph.n_nodes());
        let has_few_defectors = |block: &Block| {
            lanes(block.in_use).all(|lane| n - block.cooperators[lane] as usize <= *room)
        };
        // The rest is held in memory, which must stay linear in the nodes.
        let suits = !covers.is_empty() && round.n_messages() <= 16 * n as u64;
        if !(suits
            && round.rulebook.revision.update == Update::Imitate
            && blocks.iter().all(has_few_defectors))
        {
            return None;
        }
        self.roles.clone_from(&self.outside);
        let (roles, mut left) = (&mut self.roles[..], room.checked_sub(self.n_outside)?);
        let mut cover = |node: u32| {
            round.router.control.check().ok()?;
            let find = || Cover::new(graph, table, node, room / 2).map(Box::new);
            let Cover { sources, targets } = covers[node as usize].get_or_init(find).as_deref()?;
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
