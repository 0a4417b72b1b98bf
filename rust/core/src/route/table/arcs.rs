//! Arcs of consecutive targets, and a proof that one neighbour beats another on a whole arc.
//!
//! With `ε = e^(−2·r_target)` and `S = sin(Δθ/2)`, a node's key orders as
//!
//! `f = (key + 2) / e^(r_target) = e^(−r) + ε·e^r + (1 − ε)·2 sinh r·S²`.
//!
//! This is linear in `ε`, so the arc's least and greatest `ε` suffice. In the target's half-angle
//! vector `α·first + β·last` (`α, β ≥ 0`) it is a quadratic form, and so is the difference of two
//! nodes' `f`. That difference is positive on the arc exactly when its matrix is copositive.

use crate::geometry::Point;

/// Targets in an arc of level 0. Each level joins two arcs of the one below.
pub const LEAF: usize = 8;

/// The relative lead that a proof demands: far more than the rounding of a computed key.
pub const MARGIN: f64 = 1e-9;
/// `S` is off by at most δ = 4·10⁻¹⁵, so `S²` is off by at most `MARGIN·S² + δ²/MARGIN`.
pub const SINE_SLACK: f64 = 2e-20;
/// Covers the rounding of the form's own entries, which may cancel inside the arc.
const CANCELLATION: f64 = 1e-12;

#[derive(Clone, Copy)]
pub struct Arc {
    sin: [f64; 2],
    cos: [f64; 2],
    epsilon: [f64; 2],
    one_angle: bool,
}

/// A node's `f` on an arc, as `constant + factor·S²` at both ends of the range of `ε`.
#[derive(Clone, Copy)]
pub struct Form {
    constant: [f64; 2],
    factor: [f64; 2],
    sine: [f64; 2],
}

impl Arc {
    fn of(point: &Point) -> Self {
        let epsilon = (point.decay * point.decay).powi(2);
        Self { sin: [point.sin; 2], cos: [point.cos; 2], epsilon: [epsilon; 2], one_angle: true }
    }

    fn join(self, next: Self) -> Self {
        Self {
            sin: [self.sin[0], next.sin[1]],
            cos: [self.cos[0], next.cos[1]],
            epsilon: [self.epsilon[0].min(next.epsilon[0]), self.epsilon[1].max(next.epsilon[1])],
            one_angle: self.one_angle
                && next.one_angle
                && (self.sin, self.cos) == (next.sin, next.cos),
        }
    }

    #[inline(always)]
    fn cosine(&self) -> f64 {
        self.sin[0] * self.sin[1] + self.cos[0] * self.cos[1]
    }

    /// The error bounds hold for arcs of up to half the circle.
    #[inline(always)]
    pub fn allows_proofs(&self) -> bool {
        self.cosine() >= 0.0
    }

    #[inline(always)]
    fn sines(&self, node: &Point) -> [f64; 2] {
        [0, 1].map(|end| node.sin * self.cos[end] - node.cos * self.sin[end])
    }

    /// Roughly the node's `f` on the arc: the least of these makes a good champion.
    #[inline(always)]
    pub fn estimate(&self, node: &Point) -> f64 {
        let [first, last] = self.sines(node);
        node.decay * node.decay
            + node.weight * (self.epsilon[0] + 0.5 * (first * first + last * last))
    }

    /// A bound on the computed `f`: from above for `side` 1, from below for −1.
    #[inline(always)]
    pub fn bound(&self, node: &Point, side: f64) -> Form {
        // A node at the one angle of all the arc's targets has a sine of exactly 0 in its key.
        let sine = self.sines(node);
        let slack = if self.one_angle && sine[0] == 0.0 { 0.0 } else { side * SINE_SLACK };
        let (grow, decay) = (node.grow * node.grow, node.decay * node.decay);
        let weight = self.epsilon.map(|epsilon| node.weight * (1.0 - epsilon));
        let constant = |end: usize| {
            (decay + self.epsilon[end] * grow) * (1.0 + side * MARGIN) + weight[end] * slack
        };
        Form {
            constant: [0, 1].map(constant),
            factor: weight.map(|weight| weight * (1.0 + side * 3.0 * MARGIN)),
            sine,
        }
    }

    /// Whether `lower` is above `upper` for every target of the arc.
    #[inline(always)]
    pub fn separates(&self, upper: &Form, lower: &Form) -> bool {
        let holds = |end: usize| {
            let constant = lower.constant[end] - upper.constant[end];
            let entry = |i: usize, j: usize, safety: f64| {
                lower.factor[end] * (lower.sine[i] * lower.sine[j] * (1.0 - safety))
                    - upper.factor[end] * (upper.sine[i] * upper.sine[j] * (1.0 + safety))
            };
            let first = constant + entry(0, 0, CANCELLATION);
            let last = constant + entry(1, 1, CANCELLATION);
            let mixed = constant * self.cosine() + entry(0, 1, 0.0);
            (first > 0.0) & (last > 0.0) & ((mixed >= 0.0) | (mixed * mixed < first * last))
        };
        holds(0) & holds(1)
    }
}

/// All levels of arcs over the targets, up to one arc for the whole circle.
pub fn levels(points: &[Point]) -> Vec<Vec<Arc>> {
    let leaf = |targets: &[Point]| targets.iter().map(Arc::of).reduce(Arc::join);
    let mut levels = vec![points.chunks(LEAF).filter_map(leaf).collect::<Vec<_>>()];
    while let Some(below) = levels.last().filter(|level| level.len() > 1) {
        let joined = below.chunks(2).filter_map(|pair| pair.iter().copied().reduce(Arc::join));
        levels.push(joined.collect());
    }
    levels
}
