//! A node's next hops from the bisectors between its neighbours, in a few steps for each.
//!
//! For a target at infinity, a node's key orders as `e^(−r) + 2 sinh r·sin²(Δθ/2)`. One node beats
//! another that is nearer the centre on a single arc round its own angle, whose ends solve a
//! quadratic. So the neighbours are laid down from the centre outwards, each on the arc where it
//! beats what lies there.
//!
//! Each arc is found twice, with the margins of `arcs` for and against. Both are half-planes, so a
//! target is in doubt only if its shadow on the `Horizon` meets the gap between their ends. Those
//! few are settled by the exact key.

use std::hint::select_unpredictable;

use super::arcs::{MARGIN, SINE_SLACK};
use super::horizon::{Horizon, place};
use super::scanner::Scanner;
use super::spans::{Span, push};
use crate::geometry::Point;
use crate::network::Network;

/// Each target in doubt costs a scan of the neighbours.
const MOST_DOUBTS: usize = 400;
const STEPS_PER_NEIGHBOUR: i64 = 60;

/// Consecutive targets, in a list that goes round the circle. The first starts at rank 0.
#[derive(Clone, Copy)]
struct Piece {
    start: u32,
    end: u32,
    owner: u32,
    before: u32,
    after: u32,
}

/// Working memory.
pub struct Envelope<'a> {
    network: &'a Network,
    horizon: &'a Horizon,
    pieces: Vec<Piece>,
    /// Each neighbour's position, below its weight.
    order: Vec<u64>,
    /// By neighbour: the last one before it that is laid down earlier, and a piece at or before it.
    elders: Vec<u32>,
    homes: Vec<u32>,
    doubts: Vec<u32>,
    scanner: Scanner,
    budget: i64,
}

/// The half-angle vectors, as `[sin, cos]`, of the ends of the arc on which `outer` beats `inner`
/// with the margins against it (`side` 1) or for it (−1). A negative `cos` is beyond the seam.
/// Also whether the arc holds the node's angle, and whether it leaves out the opposite one.
#[inline(always)]
fn arc(outer: &Point, inner: &Point, side: f64) -> ([[f64; 2]; 2], bool, bool) {
    let form = |node: &Point, side: f64| {
        let factor = 1.0 + side * 3.0 * MARGIN;
        (node.decay * node.decay * factor + side * SINE_SLACK * node.weight, node.weight * factor)
    };
    let ((theirs, a), (own, b)) = (form(inner, -side), form(outer, side));
    let sin = inner.sin * outer.cos - inner.cos * outer.sin;
    let (cos, lead) = (inner.sin * outer.sin + inner.cos * outer.cos, theirs - own);
    // At the half angle arctan u from `outer`, it wins where far·u² − 2·skew·u + near > 0.
    let (far, skew, near) = (lead + a * cos * cos - b, a * cos * sin, lead + a * sin * sin);
    let sum = skew.abs() + (a * b * sin * sin + lead * (b - a - lead)).sqrt();
    let turned = |up: f64, along: f64| {
        [outer.sin * along + outer.cos * up, outer.cos * along - outer.sin * up]
    };
    let pick = |one, other| select_unpredictable(skew >= 0.0, one, other);
    let ends =
        [turned(-pick(sum, near), pick(-far, sum)), turned(pick(near, sum), pick(sum, -far))];
    (ends, near > 0.0 && sum > 0.0, far < 0.0)
}

impl<'a> Envelope<'a> {
    pub fn new(network: &'a Network, horizon: &'a Horizon) -> Self {
        let (pieces, order, elders, homes, doubts, scanner) = Default::default();
        Self { network, horizon, pieces, order, elders, homes, doubts, scanner, budget: 0 }
    }

    /// Fills `spans` with the nearest of the `candidates`, which rise, for each target but those.
    /// `None` if the positions leave too much in doubt.
    #[inline(always)]
    pub fn find(&mut self, candidates: &[u32], spans: &mut Vec<Span>) -> Option<()> {
        let (points, n) = (&self.network.points, self.network.n_nodes() as u32);
        if self.horizon.on_seam.len() > MOST_DOUBTS {
            return None;
        }
        self.budget = STEPS_PER_NEIGHBOUR * candidates.len() as i64;
        self.doubts.clone_from(&self.horizon.on_seam);
        self.order.clear();
        self.order.extend((0..).zip(candidates).map(|(at, &rank)| {
            u64::from((points[rank as usize].grow as f32).to_bits()) << 32 | at
        }));
        self.elders.clear();
        for (at, own) in self.order.iter().enumerate() {
            let mut elder = (at as u32).wrapping_sub(1);
            while self.order.get(elder as usize).is_some_and(|other| other > own) {
                elder = self.elders[elder as usize];
            }
            self.elders.push(elder);
        }
        self.order.sort_unstable();
        self.homes.clear();
        self.homes.resize(candidates.len(), 0);
        self.pieces.clear();
        let owner = candidates[self.order[0] as u32 as usize];
        self.pieces.push(Piece { start: 0, end: n, owner, before: 0, after: 0 });
        for turn in 1..candidates.len() {
            let at = self.order[turn] as u32 as usize;
            let from = self.homes.get(self.elders[at] as usize).copied().unwrap_or(0);
            self.homes[at] = self.lay(candidates[at], from)?;
        }

        self.doubts.sort_unstable();
        self.doubts.dedup();
        self.doubts.retain(|target| candidates.binary_search(target).is_err());
        if self.doubts.len() > MOST_DOUBTS {
            return None;
        }
        if !self.doubts.is_empty() {
            self.scanner.load(self.network, candidates);
        }
        spans.clear();
        let (mut doubts, mut at) = (self.doubts.iter().copied().peekable(), 0);
        for _ in 0..self.pieces.len() {
            let Piece { mut start, end, owner, after, .. } = self.pieces[at];
            while let Some(target) = doubts.next_if(|&target| target < end) {
                if start < target {
                    push(spans, target, owner);
                }
                start = target + 1;
                push(spans, start, self.scanner.nearest(self.network, candidates, target));
            }
            if start < end {
                push(spans, end, owner);
            }
            at = after as usize;
        }
        Some(())
    }

    /// Gives a node the targets for which it beats the owners so far. `home` is a piece that starts
    /// at or before its rank, and so is the one returned.
    #[inline(always)]
    fn lay(&mut self, node: u32, mut home: u32) -> Option<u32> {
        let n = self.network.n_nodes() as i64;
        while self.pieces[home as usize].end <= node {
            (home, self.budget) = (self.pieces[home as usize].after, self.budget - 1);
        }
        let rival = self.pieces[home as usize].owner;
        let nearby = self.beats(node, rival)?;
        let (own, goes_on) = self.claim(node, home, nearby);
        for side in [0, 1].into_iter().filter(|&side| goes_on[side]) {
            let (mut at, mut turn, mut last) = (own, 0, (rival, nearby));
            loop {
                let Piece { start, end, before, after, .. } = self.pieces[at as usize];
                at = [before, after][side];
                turn += [-n * i64::from(start == 0), n * i64::from(i64::from(end) == n)][side];
                last = self.against(node, at, last)?;
                let (won, goes_on) = self.claim(node, at, last.1.map(|rank| rank - turn));
                if !goes_on[side] {
                    break;
                }
                at = won;
            }
        }
        Some(own)
    }

    /// Gives the node a piece's part of these ranks. Returns that part, and whether it reaches the
    /// piece's start and its end.
    #[inline(always)]
    fn claim(&mut self, node: u32, at: u32, [low, high]: [i64; 2]) -> (u32, [bool; 2]) {
        let Piece { start, end, .. } = self.pieces[at as usize];
        let reaches = [low <= start.into(), high >= end.into()];
        if high <= start.into() || low >= end.into() {
            return (at, [false; 2]);
        }
        if !reaches[1] {
            self.split(at, high as u32);
        }
        let won = if reaches[0] { at } else { self.split(at, low as u32) };
        self.pieces[won as usize].owner = node;
        (won, reaches)
    }

    /// `beats` for a piece's owner, unless that is the last rival.
    #[inline(always)]
    fn against(&mut self, node: u32, at: u32, last: (u32, [i64; 2])) -> Option<(u32, [i64; 2])> {
        let rival = self.pieces[at as usize].owner;
        self.budget -= 1;
        match rival {
            _ if self.budget <= 0 || rival == node => None,
            _ if rival == last.0 => Some(last),
            _ => Some((rival, self.beats(node, rival)?)),
        }
    }

    /// Cuts a piece in two, and returns the upper. The lower keeps its place in the list.
    #[inline(always)]
    fn split(&mut self, at: u32, rank: u32) -> u32 {
        let (piece, new) = (self.pieces[at as usize], self.pieces.len() as u32);
        self.pieces.push(Piece { start: rank, before: at, ..piece });
        self.pieces[piece.after as usize].before = new;
        self.pieces[at as usize].end = rank;
        self.pieces[at as usize].after = new;
        new
    }

    /// The ranks for which the node beats a rival nearer the centre. They may run beyond the seam.
    #[inline(always)]
    fn beats(&mut self, node: u32, rival: u32) -> Option<[i64; 2]> {
        let (points, n) = (&self.network.points, self.network.n_nodes() as i64);
        let (own, other) = (&points[node as usize], &points[rival as usize]);
        let (most, holds_node, is_bounded) = arc(own, other, -1.0);
        let (least, is_certain, _) = arc(own, other, 1.0);
        if !(holds_node && is_bounded) {
            return None;
        }
        let least = if is_certain { least } else { [[own.sin, own.cos.max(0.0)]; 2] };
        let mut ranks = [0; 2];
        for (end, direction) in [(0, -1), (1, 1)] {
            let ([sin, cos], [other_sin, other_cos]) = (most[end], least[end]);
            let beyond = cos < 0.0;
            let sign = if beyond { -1.0 } else { 1.0 };
            let (one, two) =
                (place(sign * sin, cos.abs()), place(sign * other_sin, other_cos.abs()));
            if beyond != (other_cos < 0.0) || (one + two).is_nan() {
                return None;
            }
            let doubt = |target| self.doubts.extend((target != node).then_some(target));
            let rank = self.horizon.cut([one.min(two), one.max(two)], &mut self.budget, doubt)?;
            ranks[end] = i64::from(rank) + i64::from(beyond) * direction * n;
        }
        Some([ranks[0].min(node.into()), ranks[1].max(i64::from(node) + 1)])
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::generate::{Model, Parameters};
    use crate::route::rule::nearest;

    /// Whether the envelope settles these candidates. If it does, it must follow the rule.
    fn settles(network: &Network, horizon: &Horizon, candidates: &[u32]) -> bool {
        let mut spans = Vec::new();
        let found = Envelope::new(network, horizon).find(candidates, &mut spans).is_some();
        for target in network.graph.nodes().filter(|t| found && !candidates.contains(t)) {
            let span = spans[spans.partition_point(|span| span.end <= target)];
            assert_eq!(span.next, nearest(network, candidates, target), "target {target}");
        }
        found
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]
        /// Nodes lie on a grid of any scale, so that many targets are on bisectors or just beside.
        #[test]
        fn the_envelope_follows_the_rule_among_ties_and_shadows(
            (scale, centre) in (0..15, prop_oneof![Just(0.0), 0.0..TAU]),
            nodes in prop::collection::vec((-40..40, -2..3, 0..12, prop::bool::weighted(0.1)), 3..120),
            nudge in prop_oneof![Just(0.0), Just(1e-15), Just(1e-9), Just(0.01)],
        ) {
            let step = 0.07 * 0.1f64.powi(scale);
            let angle = |place, side| centre + step * (f64::from(place) + nudge * f64::from(side));
            let theta = nodes.iter().map(|node| angle(node.0, node.1)).collect();
            let r = nodes.iter().map(|node| (f64::from(node.2) - 3.0 - step.ln()).max(0.0)).collect();
            let network = Network::new(vec![[0, 1]], r, theta, &Control::default()).unwrap();
            let chosen = |&rank: &u32| rank == 0 || nodes[network.index_of[rank as usize] as usize].3;
            let candidates: Vec<u32> = network.graph.nodes().filter(chosen).collect();
            settles(&network, &Horizon::new(&network.points), &candidates);
        }
    }

    #[test]
    fn it_settles_nearly_every_node_of_a_generated_network() {
        let model = Model::new(Parameters { n: 2000, ..Parameters::default() }).unwrap();
        let network = model.generate(1, 0, &Control::default()).unwrap();
        let (graph, horizon) = (&network.graph, Horizon::new(&network.points));
        let left =
            graph.nodes().filter(|&node| !settles(&network, &horizon, graph.neighbours(node)));
        assert!(left.count() < 5);
    }
}
