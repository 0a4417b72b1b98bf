//! The link probability of the S1 model, tabulated for the search.
//!
//! Nodes of weights `v` and `w` have the *reach* `v * w`, an angle. At `x` reaches apart they are
//! linked with probability `1 / (1 + x^beta)`, where `beta = 1 / T`.

use std::f64::consts::PI;

use libm::{exp, log, log1p, pow};

use super::angle::PER_RADIAN;

/// The tables are indexed by the exponent and the six leading mantissa bits of an `f32`.
const DROPPED_BITS: u32 = 17;
const ENTRIES: usize = 1 << (31 - DROPPED_BITS);

/// Real graphs have unlinked twins, which the model would charge without bound at `x = 0`.
const LEAST_ODDS_AGAINST: f64 = 0.002;

/// The nodes' weights, and the cost (negative log-likelihood) of one pair as a function of `x`.
pub struct Law {
    /// Scaled so that reaches come out in the units of an `Angle`.
    inverse_weights: Vec<f32>,
    linked: Box<[f32; ENTRIES]>,
    unlinked: Box<[f32; ENTRIES]>,
}

impl Law {
    pub fn new(beta: f64, weights: Vec<f64>) -> Self {
        let (mut linked, mut unlinked) = (Box::new([0.0; ENTRIES]), Box::new([0.0; ENTRIES]));
        for entry in 0..ENTRIES {
            let middle = f32::from_bits((entry as u32) << DROPPED_BITS | 1 << (DROPPED_BITS - 1));
            let odds_against = pow(middle.min(f32::MAX).into(), beta) + LEAST_ODDS_AGAINST;
            linked[entry] = log1p(odds_against) as f32;
            unlinked[entry] = log1p(1.0 / odds_against) as f32;
        }
        let inverse = |weight: &f64| (weight * PER_RADIAN.sqrt()).recip() as f32;
        Self { inverse_weights: weights.iter().map(inverse).collect(), linked, unlinked }
    }

    pub fn inverse_weights(&self) -> &[f32] {
        &self.inverse_weights
    }

    #[inline]
    pub fn inverse_reach(&self, a: u32, b: u32) -> f32 {
        self.inverse_weights[a as usize] * self.inverse_weights[b as usize]
    }

    #[inline]
    pub fn linked(&self, x: f32) -> f32 {
        self.linked[entry(x)]
    }

    #[inline]
    pub fn unlinked(&self, x: f32) -> f32 {
        self.unlinked[entry(x)]
    }
}

#[inline]
fn entry(x: f32) -> usize {
    (x.to_bits() >> DROPPED_BITS) as usize % ENTRIES
}

pub fn probability(x: f64, beta: f64) -> f64 {
    1.0 / (1.0 + pow(x, beta))
}

/// The integral of the link probability from 0 to `x`, tabulated over `ln x`.
pub struct Integral {
    values: Vec<f64>,
}

impl Integral {
    const LOWEST: f64 = -20.0;
    const STEP: f64 = 1.0 / 32.0;
    const STEPS: usize = 60 * 32;

    pub fn new(beta: f64) -> Self {
        let mut total = exp(Self::LOWEST);
        let mut values = vec![total];
        for step in 0..Self::STEPS {
            let from = exp(Self::LOWEST + step as f64 * Self::STEP);
            let to = from * exp(Self::STEP);
            total += (to - from) * probability((from * to).sqrt(), beta);
            values.push(total);
        }
        Self { values }
    }

    pub fn up_to(&self, x: f64) -> f64 {
        let position = (log(x) - Self::LOWEST) / Self::STEP;
        if position <= 0.0 {
            return x;
        }
        let step = (position as usize).min(Self::STEPS - 1);
        let part = (position - step as f64).min(1.0);
        self.values[step] * (1.0 - part) + self.values[step + 1] * part
    }

    /// The `x` up to which the integral is `value`.
    pub fn inverse(&self, value: f64) -> f64 {
        let step = self.values.partition_point(|&v| v < value).clamp(1, Self::STEPS) - 1;
        let rise = (self.values[step + 1] - self.values[step]).max(f64::MIN_POSITIVE);
        let part = ((value - self.values[step]) / rise).clamp(0.0, 1.0);
        exp(Self::LOWEST + (step as f64 + part) * Self::STEP)
    }

    /// The probability of a link between two nodes at random angles, given their reach in radians.
    pub fn mean_probability(&self, reach: f64) -> f64 {
        self.up_to(PI / reach) * reach / PI
    }
}
