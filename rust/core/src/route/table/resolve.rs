//! Finds one node's next hop for every target, without visiting every target.
//!
//! The `Envelope` settles nearly every node. For the others, the circle of targets is halved again
//! and again. On each arc, the neighbours that provably lose to a champion drop out, and an arc with one neighbour left is a run. Only the small arcs where
//! the winner changes are settled target by target.
//!
//! Where the winner changes too often, as with coordinates unrelated to the links, the work and the
//! number of runs are capped: arcs then keep a shortlist, which is scanned when a message comes.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::arcs::{Arc, LEAF};
use super::envelope::Envelope;
use super::horizon::Horizon;
use super::spans::{Span, push};
use super::{SCAN_ALL, SHORTLIST};
use crate::Result;
use crate::control::Control;
use crate::network::Network;
use crate::route::Bypass;
use crate::route::rule::nearest;
use crate::simd::Kernels;

/// Up to this many neighbours, a shortlist saves nothing over scanning them all.
const SHORT_SCAN: usize = 12;

pub struct Resolver<'a> {
    network: &'a Network,
    bypass: Option<&'a Bypass>,
    levels: &'a [Vec<Arc>],
    envelope: Option<Envelope<'a>>,
    control: &'a Control,
    kernels: Kernels,
    /// The surviving neighbours of each arc on the way down, end to end.
    stack: Vec<u32>,
    spans: Vec<Span>,
    /// The neighbours from the current arc on.
    ahead: &'a [u32],
    /// Each shortlist is its length followed by its nodes.
    pub shortlists: Vec<u32>,
    /// Arcs of this level keep shortlists. `None` settles every target.
    shortlist_level: Option<usize>,
    work_left: i64,
    max_spans: usize,
    max_shortlists: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(
        network: &'a Network,
        bypass: Option<&'a Bypass>,
        (levels, horizon): (&'a [Vec<Arc>], Option<&'a Horizon>),
        control: &'a Control,
    ) -> Self {
        Self {
            network,
            bypass,
            levels,
            envelope: horizon.map(|horizon| Envelope::new(network, horizon)),
            control,
            kernels: Kernels::allowed(control),
            stack: Vec::new(),
            spans: Vec::new(),
            ahead: &[],
            shortlists: Vec::new(),
            shortlist_level: None,
            work_left: 0,
            max_spans: 0,
            max_shortlists: 0,
        }
    }

    /// Fills `spans` with the node's next hops, by rising target.
    pub fn resolve(&mut self, node: u32, spans: &mut Vec<Span>) -> Result<()> {
        let neighbours = self.network.graph.neighbours(node);
        let n = self.network.n_nodes() as u32;
        spans.clear();
        if neighbours.len() < 2 {
            spans.push(Span { end: n, next: neighbours.first().copied().unwrap_or(node) });
            return Ok(());
        }
        self.find_nearest(neighbours)?;
        // A neighbour that is the target wins outright.
        let mut direct = neighbours.iter().copied().peekable();
        let mut start = 0;
        for &Span { end, next } in &self.spans {
            while let Some(neighbour) = direct.next_if(|&neighbour| neighbour < end) {
                if start < neighbour {
                    push(spans, neighbour, next);
                }
                start = neighbour + 1;
                push(spans, start, neighbour);
            }
            if start < end {
                push(spans, end, next);
            }
            start = end;
        }
        Ok(())
    }

    /// Tries for exact spans, then for ever coarser shortlists, until one attempt fits its budget.
    fn find_nearest(&mut self, neighbours: &'a [u32]) -> Result<()> {
        if let Some(envelope) = &mut self.envelope {
            let candidates = self.bypass.map_or(neighbours, |bypass| {
                self.stack.clear();
                self.stack.extend(bypass.allowed(neighbours));
                &self.stack
            });
            let found = self.kernels.run(
                #[inline(always)]
                || envelope.find(candidates, &mut self.spans),
            );
            if found.is_some() {
                return self.control.check();
            }
        }
        let (degree, top) = (neighbours.len(), self.levels.len() - 1);
        let finest = top.saturating_sub(degree.ilog2() as usize);
        let coarser = (finest..top).step_by(3).filter(|_| degree > SHORT_SCAN).map(Some);
        let earlier = self.shortlists.len();
        for shortlist_level in [None].into_iter().chain(coarser) {
            self.shortlist_level = shortlist_level;
            self.work_left = 200 * degree as i64 + 400;
            self.max_spans = 5 * degree + 24;
            self.max_shortlists = earlier + 16 * degree;
            self.spans.clear();
            self.stack.clear();
            self.ahead = neighbours;
            match self.bypass {
                None => self.stack.extend_from_slice(neighbours),
                Some(bypass) => self.stack.extend(bypass.allowed(neighbours)),
            }
            // Of the nodes at one position, which are consecutive, only the lowest index can win.
            let Network { points, index_of, .. } = self.network;
            self.stack.dedup_by(|&mut later, &mut kept| {
                let (later, kept) = (later as usize, kept as usize);
                points[later] == points[kept] && index_of[later] > index_of[kept]
            });
            if self.descend(top, 0, 0) {
                return Ok(());
            }
            self.control.check()?;
            self.shortlists.truncate(earlier);
        }
        self.spans.clear();
        self.spans.push(Span { end: self.network.n_nodes() as u32, next: SCAN_ALL });
        Ok(())
    }

    /// Resolves one arc among the neighbours `stack[from..]`. Returns false when over budget.
    fn descend(&mut self, level: usize, position: usize, from: usize) -> bool {
        let to = self.stack.len();
        self.work_left -= (to - from) as i64;
        if self.work_left < 0 || self.spans.len() > self.max_spans || self.control.check().is_err()
        {
            return false;
        }
        let start = ((position * LEAF) << level) as u32;
        let end = (start + (LEAF << level) as u32).min(self.network.n_nodes() as u32);
        while let [passed, rest @ ..] = self.ahead
            && *passed < start
        {
            self.ahead = rest;
        }
        // Targets that are all neighbours win outright, whatever is noted here.
        if self.ahead.get((end - start - 1) as usize) == Some(&(end - 1)) {
            push(&mut self.spans, end, start);
            return true;
        }
        let arc = &self.levels[level][position];
        self.kernels.run(
            #[inline(always)]
            || self.push_survivors(arc, start..end, from),
        );
        let survivors = &self.stack[to..];
        let mut fits = true;
        if let &[winner] = survivors {
            push(&mut self.spans, end, winner);
        } else if self.shortlist_level == Some(level) {
            push(&mut self.spans, end, SHORTLIST - self.shortlists.len() as u32);
            self.shortlists.push(survivors.len() as u32);
            self.shortlists.extend_from_slice(survivors);
            fits = self.shortlists.len() <= self.max_shortlists;
        } else if level == 0 {
            self.work_left -= 2 * survivors.len() as i64;
            for target in start..end {
                push(&mut self.spans, target + 1, nearest(self.network, survivors, target));
            }
        } else {
            let mut halves = 2 * position..(2 * position + 2).min(self.levels[level - 1].len());
            fits = halves.all(|half| self.descend(level - 1, half, to));
        }
        self.stack.truncate(to);
        fits
    }

    /// Appends those of `stack[from..]` that may be nearest to some target of the arc.
    #[inline(always)]
    fn push_survivors(&mut self, arc: &Arc, targets: Range<u32>, from: usize) {
        let to = self.stack.len();
        // One that lies on the arc is nearest to itself and needs no test. The order is free.
        let candidates = &mut self.stack[from..];
        let mut on_arc = 0;
        for at in 0..candidates.len() {
            let stays = targets.contains(&candidates[at]);
            candidates.swap(on_arc, at);
            on_arc += usize::from(stays);
        }
        if on_arc == candidates.len() || !arc.allows_proofs() {
            return self.stack.extend_from_within(from..);
        }
        let point = |rank: u32| &self.network.points[rank as usize];
        let (mut champion, mut least) = (0, f64::INFINITY);
        for (at, &rank) in candidates.iter().enumerate() {
            let estimate = arc.estimate(point(rank));
            champion = select_unpredictable(estimate < least, at, champion);
            least = if estimate < least { estimate } else { least };
        }
        let upper = arc.bound(point(candidates[champion]), 1.0);
        candidates.swap(champion, on_arc.min(champion));
        let untested = on_arc + usize::from(champion >= on_arc);
        self.stack.extend_from_within(from..);
        let (survivors, mut kept) = (&mut self.stack[to..], untested);
        for at in untested..survivors.len() {
            let rank = survivors[at];
            survivors[kept] = rank;
            kept += usize::from(!arc.separates(&upper, &arc.bound(point(rank), -1.0)));
        }
        self.stack.truncate(to + kept);
    }
}
