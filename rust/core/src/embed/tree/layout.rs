//! Positions at which each link of a tree has a bisector that parts the child's subtree from the rest.
//!
//! Every node gets an arc of the boundary, inside its parent's and apart from its siblings'. It lies
//! at its parent's mirror image in the geodesic over that arc, which is thus the bisector. The
//! children's arcs lie to both sides of the node's own angle, so that none of them covers it.
//! (R. Kleinberg 2007; Cvetkovski and Crovella 2009.)
//!
//! Equal shares would use up a double's digits within some dozens of levels. They last if an arc is
//! as wide as its subtree is large. A child that is most of its parent's subtree lies outermost, and so near
//! the parent that it finds its own angle at the inner end of its arc, with the room all on one side.
//! So only a step to a subtree of half the size or less can waste a constant part of the width.

use std::f64::consts::{PI, TAU};

use libm::{atan2, exp, log, sincos, tan};

use super::spanning::Tree;
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;

/// An arc's margin at each end, in the width of a leaf. Along a path, three make up a step.
const MARGIN: f64 = 1.0 / 3.0;
/// The least margin of a light child, as a part of its width. It keeps the bisectors of the paths
/// inside away from the nodes outside.
const LIGHT_MARGIN: f64 = 0.03;

/// What siblings' arcs are in proportion to. The more even kinds often give shorter routes, but on
/// a deep tree they run out of digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Widths {
    Size,
    RootOfSize,
    Equal,
}

impl Widths {
    fn weight(self, size: u32) -> f64 {
        match self {
            Self::Size => size.into(),
            Self::RootOfSize => f64::from(size).sqrt(),
            Self::Equal => 1.0,
        }
    }
}

pub struct Positions {
    pub r: Vec<f64>,
    pub theta: Vec<f64>,
}

/// `rank` orders siblings, from the lowest angle on.
pub fn lay_out(
    graph: &Graph,
    tree: &Tree,
    widths: Widths,
    rank: impl Fn(u32) -> u64,
    control: &Control,
) -> Result<Positions> {
    let n = graph.n_nodes();
    let (mut r, mut theta, mut arcs) = (vec![0.0; n], vec![0.0; n], vec![(0.0, TAU); n]);
    let weight = |node: u32| widths.weight(tree.size[node as usize]);
    let mut children = Vec::new();
    for &node in &tree.order {
        control.check()?;
        children.clear();
        children.extend(tree.children(graph, node));
        children.sort_by_cached_key(|&child| rank(child));
        let (own, (low, high)) = ((r[node as usize], theta[node as usize]), arcs[node as usize]);
        let is_heavy = |child: u32| 2 * tree.size[child as usize] > tree.size[node as usize];
        let rooms = [own.1 - low, high - own.1];
        if let Some(heavy) = children.iter().position(|&child| is_heavy(child)) {
            if rooms[0] > rooms[1] {
                children[..=heavy].rotate_right(1)
            } else {
                children[heavy..].rotate_left(1)
            }
        }
        let (before, after) =
            children.split_at(best_split(children.iter().map(|&c| weight(c)), rooms));
        for (side, mut start, room) in [(before, low, rooms[0]), (after, own.1, rooms[1])] {
            let unit = room / side.iter().map(|&child| weight(child)).sum::<f64>();
            for &child in side {
                let width = unit * weight(child);
                let margin =
                    (MARGIN * unit).max(if is_heavy(child) { 0.0 } else { LIGHT_MARGIN * width });
                // The root lies outside a geodesic only if that spans less than half the circle.
                let (middle, half) = (start + width / 2.0, (width / 2.0 - margin).min(0.4 * PI));
                arcs[child as usize] = (middle - half, middle + half);
                (r[child as usize], theta[child as usize]) = mirror_image(own, middle, half);
                start += width;
            }
        }
    }
    Ok(Positions { r, theta })
}

/// How many of the children go in the first room, so that the tighter room is as wide as can be.
fn best_split(sizes: impl Iterator<Item = f64> + Clone, rooms: [f64; 2]) -> usize {
    let total: f64 = sizes.clone().sum();
    let (mut best, mut widest, mut first) = (0, rooms[1] / total, 0.0);
    for (count, size) in (1..).zip(sizes) {
        first += size;
        let unit = (rooms[0] / first).min(rooms[1] / (total - first));
        if unit > widest {
            (best, widest) = (count, unit);
        }
    }
    best
}

/// The image of a position `(r, θ)` in the geodesic from `middle − half` to `middle + half`.
///
/// In the half-plane that has the centre at i and the angle `middle` at 0, the geodesic is a circle
/// round 0. Small arcs keep their digits there.
fn mirror_image((r, theta): (f64, f64), middle: f64, half: f64) -> (f64, f64) {
    let (depth, (sin, cos)) = (exp(-r), sincos((theta - middle) / 2.0));
    let scale = tan(half / 2.0).powi(2) / (sin * sin + (depth * cos).powi(2));
    let (x, y) = (scale * sin * cos * (1.0 - depth * depth), scale * depth);
    let cosh = (x * x + y * y + 1.0) / (2.0 * y);
    (log(cosh + (cosh * cosh - 1.0).sqrt()), middle + atan2(2.0 * x, 1.0 - x * x - y * y))
}
