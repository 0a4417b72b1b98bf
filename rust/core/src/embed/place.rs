//! The most likely angle of one node, given the nodes placed so far.

use super::angle::{Angle, HALF_TURN, gap, shifted};
use super::draws::Draws;
use super::field::Field;
use super::law::Law;
use crate::graph::Graph;

/// At most this many angles near neighbours are judged by the node's links alone, which is cheap.
const CANDIDATES: usize = 16;
/// The best of them are judged by all pairs.
const FINALISTS: usize = 4;
/// How far a candidate may lie from its neighbour, in reaches.
const SPREAD: f32 = 0.4;
/// The winner then tries these steps to either side, in its shortest reach.
const STEPS: [f32; 2] = [0.5, 0.2];

/// What a node sees while it is being placed.
pub struct Scene<'a> {
    pub graph: &'a Graph,
    pub law: &'a Law,
    /// The nodes `0..in_field.len()`, at the angles `in_field`. It may lag behind `angles`.
    pub field: &'a Field,
    pub in_field: &'a [Angle],
    pub angles: &'a [Angle],
}

/// Another node, as the node being placed sees it.
#[derive(Clone, Copy)]
struct Partner {
    angle: Angle,
    inverse_reach: f32,
}

impl Partner {
    fn reach(&self) -> f32 {
        self.inverse_reach.recip().min(HALF_TURN)
    }

    fn reaches_from(&self, angle: Angle) -> f32 {
        gap(angle, self.angle) * self.inverse_reach
    }
}

/// Working space that one thread keeps between nodes.
#[derive(Default)]
pub struct Placer {
    links: Vec<Partner>,
    /// Those that the field charges for although they are neighbours, or the node itself.
    refunds: Vec<Partner>,
    candidates: Vec<(f32, Angle)>,
}

impl Placer {
    /// Places `node` against its neighbours below `visible`. With none, it stays where it is.
    pub fn place(&mut self, scene: &Scene, node: u32, visible: u32, mut draws: Draws) -> Angle {
        let Self { links, refunds, candidates } = self;
        let law = scene.law;
        let partner = |angles: &[Angle], other: u32| {
            let angle = *angles.get(other as usize)?;
            Some(Partner { angle, inverse_reach: law.inverse_reach(node, other) })
        };
        let neighbours =
            scene.graph.neighbours(node).iter().copied().take_while(|&other| other < visible);
        links.clear();
        links.extend(neighbours.clone().filter_map(|other| partner(scene.angles, other)));
        refunds.clear();
        refunds.extend(neighbours.chain([node]).filter_map(|other| partner(scene.in_field, other)));
        if links.is_empty() {
            return scene.angles[node as usize];
        }

        let links_cost =
            |angle| -> f32 { links.iter().map(|link| law.linked(link.reaches_from(angle))).sum() };
        let others_cost = |angle| {
            let refund: f32 =
                refunds.iter().map(|other| law.unlinked(other.reaches_from(angle))).sum();
            scene.field.cost(angle, law.inverse_weights()[node as usize], law) - refund
        };

        let n_candidates = (2 * links.len()).clamp(FINALISTS, CANDIDATES);
        candidates.clear();
        candidates.extend((0..n_candidates).map(|turn| {
            let link = links[if links.len() <= n_candidates {
                turn % links.len()
            } else {
                draws.below(links.len())
            }];
            let angle = shifted(link.angle, link.reach() * SPREAD * draws.signed() as f32);
            (links_cost(angle), angle)
        }));
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut best = (f32::INFINITY, candidates[0].1);
        let consider = |best: &mut (f32, Angle), (links_cost, angle): (f32, Angle)| {
            let cost =
                if links_cost < best.0 { links_cost + others_cost(angle) } else { links_cost };
            if cost < best.0 {
                *best = (cost, angle);
            }
        };
        if let Some(&present) = scene.in_field.get(node as usize) {
            consider(&mut best, (links_cost(present), present));
        }
        for &finalist in &candidates[..FINALISTS] {
            consider(&mut best, finalist);
        }
        let shortest_reach = links.iter().map(Partner::reach).fold(HALF_TURN, f32::min);
        for step in STEPS {
            let (from, by) = (best.1, shortest_reach * step * (1.0 + 0.3 * draws.signed() as f32));
            for angle in [shifted(from, by), shifted(from, -by)] {
                if best.1 == from {
                    consider(&mut best, (links_cost(angle), angle));
                }
            }
        }
        best.1
    }
}
