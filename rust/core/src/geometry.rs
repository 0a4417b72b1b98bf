//! Distances in the hyperbolic plane of curvature −1.

use std::f64::consts::{PI, TAU};

use crate::series;

/// The largest radius. Keys grow as `e^(2r)` and must stay finite.
pub const MAX_RADIUS: f64 = 300.0;

/// An angle brought into `[0, 2π)`.
#[inline]
pub fn wrap(theta: f64) -> f64 {
    if 0.0 < theta && theta < TAU {
        return theta;
    }
    // A tiny negative angle rounds up to 2π, and adding 0 clears the sign of −0.
    let angle = theta.rem_euclid(TAU);
    if angle < TAU { angle + 0.0 } else { 0.0 }
}

/// A position, in the form that makes `key` cheap.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// `e^(r/2)`
    pub grow: f64,
    /// `e^(−r/2)`
    pub decay: f64,
    /// `2 sinh r`
    pub weight: f64,
    /// Sine and cosine of `(θ − π)/2`. The shift cancels in differences.
    pub sin: f64,
    pub cos: f64,
}

impl Point {
    pub fn new(r: f64, theta: f64) -> Self {
        Self::several([(r, theta)])[0]
    }

    #[inline(always)]
    pub fn several<const N: usize>(positions: [(f64, f64); N]) -> [Self; N] {
        let grow = series::exp(positions.map(|(r, _)| r / 2.0));
        let (sin, cos) = series::sin_cos(positions.map(|(_, theta)| (wrap(theta) - PI) / 2.0));
        std::array::from_fn(|k| {
            let (grow, decay) = (grow[k], 1.0 / grow[k]);
            Self { grow, decay, weight: (grow - decay) * (grow + decay), sin: sin[k], cos: cos[k] }
        })
    }
}

/// `4 sinh²(d/2)` for the distance `d`: the one expression by which neighbours are ranked.
///
/// Equal radii and equal angles cancel exactly, at any radius.
#[inline(always)]
pub fn key(node: &Point, target: &Point) -> f64 {
    let radial = node.grow * target.decay - node.decay * target.grow;
    let angular = node.sin * target.cos - node.cos * target.sin;
    radial * radial + (node.weight * target.weight) * (angular * angular)
}

/// The distance between two positions `(r, θ)`.
pub fn distance((r1, theta1): (f64, f64), (r2, theta2): (f64, f64)) -> f64 {
    let radial = libm::sinh((r1 - r2) / 2.0);
    let angular =
        if wrap(theta1) == wrap(theta2) { 0.0 } else { sine_of_sum(theta1 / 2.0, -theta2 / 2.0) };
    let across = libm::sinh(r1).sqrt() * libm::sinh(r2).sqrt() * angular;
    2.0 * libm::asinh(libm::hypot(radial, across))
}

/// `sin(a + b)`, keeping the digits that the sum drops: they matter for angles a turn apart.
fn sine_of_sum(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let kept_of_b = sum - a;
    let dropped = (a - (sum - kept_of_b)) + (b - kept_of_b);
    libm::sin(sum) * libm::cos(dropped) + libm::cos(sum) * libm::sin(dropped)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn equal_angles_are_a_radial_step_apart() {
        assert!((distance((100.0, 1.0), (97.0, 1.0)) - 3.0).abs() < 1e-14);
        assert_eq!(distance((100.0, 0.0), (100.0, TAU)), 0.0);
        assert_eq!(key(&Point::new(100.0, 1.0), &Point::new(100.0, 1.0)), 0.0);
    }

    proptest! {
        #[test]
        fn the_key_is_a_rising_function_of_distance(
            r1 in 0.0..MAX_RADIUS, r2 in 0.0..MAX_RADIUS, theta in -20.0..20.0, gap in 1e-4..6.2,
        ) {
            let (a, b) = ((r1, theta), (r2, theta + gap));
            let expected = 4.0 * libm::sinh(distance(a, b) / 2.0).powi(2);
            let found = key(&Point::new(a.0, a.1), &Point::new(b.0, b.1));
            prop_assert!((found / expected - 1.0).abs() < 1e-9);
        }
    }
}
