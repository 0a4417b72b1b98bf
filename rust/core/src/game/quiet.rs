//! Rounds in which a few minor nodes defect. Most messages meet no node whose account is read, and
//! no defector, so they go as under full cooperation in every cell, and need only their outcome.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::bits::lanes;
use super::block::Block;
use super::record::Tally;
use super::round::Round;
use super::rules::{Revision, Update};
use crate::Result;
use crate::flags::for_each_set;
use crate::graph::Components;
use crate::route::outcomes::{BATCH, Outcomes};
use crate::route::{Cover, Router};

/// More would leave the cache, and reading one would then take as long as three hops.
const MOST_OUTCOMES: usize = 1 << 23;
/// With more hubs, finding their outcomes takes longer than it saves.
const MESSAGES_PER_OUTCOME: f64 = 5.0;
const FEWEST_HUBS: usize = 32;
const AS_SOURCE: u8 = 1;
const AS_TARGET: u8 = AS_SOURCE << 1;

/// What the realizations on one network find out for each other.
pub struct Shortcuts {
    /// The hubs that get outcomes. With none, no round is quiet.
    hubs: usize,
    /// A round is quiet while the covers hold no more sources and targets than this.
    room: usize,
    covers: Vec<OnceLock<Option<Box<Cover>>>>,
    outcomes: OnceLock<Outcomes>,
    /// Whether some thread is finding the outcomes. The others do without, rather than wait.
    begun: AtomicBool,
}

impl Shortcuts {
    /// For about this many messages.
    pub fn new(n_nodes: usize, messages: f64) -> Self {
        let outcomes = ((messages / MESSAGES_PER_OUTCOME) as usize).min(MOST_OUTCOMES);
        let hubs = (outcomes / n_nodes).min(n_nodes);
        Self::with(n_nodes, if hubs < FEWEST_HUBS { 0 } else { hubs }, n_nodes / 3)
    }

    pub fn with(n_nodes: usize, hubs: usize, room: usize) -> Self {
        let covers = (0..if hubs > 0 { n_nodes } else { 0 }).map(|_| OnceLock::new()).collect();
        Self { hubs, room, covers, outcomes: OnceLock::new(), begun: AtomicBool::new(false) }
    }

    fn outcomes(&self, router: &Router) -> Result<Option<&Outcomes>> {
        if !self.begun.swap(true, Relaxed) {
            let found = Outcomes::new(router, self.hubs)?;
            self.outcomes.get_or_init(|| found);
        }
        Ok(self.outcomes.get())
    }
}

pub struct Quiet<'a> {
    shortcuts: &'a Shortcuts,
    /// The component of all the messages that are left out.
    pub largest: u32,
    /// By node: `AS_SOURCE` outside that component.
    outside: Vec<u8>,
    n_outside: usize,
    /// By node: in which roles it has its messages played.
    roles: Vec<u8>,
    /// The messages that are still to be played.
    pub rest: Vec<(u32, u32)>,
}

impl<'a> Quiet<'a> {
    pub fn new(shortcuts: &'a Shortcuts, Components { of_node, sizes }: &Components) -> Self {
        let (largest, size) = (0..).zip(sizes).max_by_key(|(_, size)| **size).expect("has a node");
        let outside = of_node.iter().map(|&own| AS_SOURCE * u8::from(own != largest)).collect();
        let n_outside = of_node.len() - *size as usize;
        Self { shortcuts, largest, outside, n_outside, roles: Vec::new(), rest: Vec::new() }
    }

    /// If the round is quiet, lists its `rest`. Then it gives the deliveries of all other messages,
    /// or nothing in their place unless they are `counted`.
    #[inline(always)]
    pub fn thin(
        &mut self,
        round: &Round,
        blocks: &[Block],
        counted: bool,
    ) -> Result<Option<Tally>> {
        if self.mark(round, blocks).is_none() {
            return Ok(None);
        }
        let outcomes = if counted { self.shortcuts.outcomes(round.router)? } else { None };
        if counted && outcomes.is_none() {
            return Ok(None);
        }
        self.rest.clear();
        let distant = outcomes.filter(|outcomes| outcomes.is_large());
        let (mut tally, roles) = (Tally::default(), &self.roles[..]);
        let (mut ends, mut matters) = ([[0; BATCH]; 2], [0; BATCH]);
        for first in (0..round.n_messages()).step_by(BATCH) {
            round.router.control.check()?;
            let size = (round.n_messages() - first).min(BATCH as u64) as usize;
            let ([sources, targets], earlier) = (&mut ends, self.rest.len());
            round.rulebook.traffic.for_each_pair(
                first..first + size as u64,
                &round.draws,
                #[inline(always)]
                |k, (source, target)| {
                    (sources[k % BATCH], targets[k % BATCH]) = (source, target);
                    matters[k % BATCH] =
                        (roles[source as usize] | roles[target as usize] >> 1) & AS_SOURCE;
                    distant.inspect(|outcomes| outcomes.prefetch(source, target));
                },
            );
            for_each_set(&matters[..size], |k| {
                self.rest.push((sources[k], targets[k]));
                // It then counts as a delivery without a hop, which is taken off again.
                sources[k] = targets[k];
            });
            if let Some(outcomes) = outcomes {
                let found = outcomes.count(round.router, &mut ends, size)?;
                let delivered = found.delivered as usize - (self.rest.len() - earlier);
                tally += Tally { delivered: delivered as i64, hops: found.hops as i64 };
            }
        }
        Ok(Some(tally))
    }

    /// Covers each defector, and each node that compares itself with one or is its model.
    fn mark(&mut self, round: &Round, blocks: &[Block]) -> Option<()> {
        let (graph, Shortcuts { hubs, room, covers, .. }) = (round.graph(), self.shortcuts);
        let (table, n) = (round.router.table()?, graph.n_nodes());
        let has_few_defectors = |block: &Block| {
            lanes(block.in_use).all(|lane| n - block.cooperators[lane] as usize <= *room)
        };
        // The rest is held in memory, which must stay linear in the nodes.
        let suits = *hubs > 0 && round.n_messages() <= 16 * n as u64;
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
