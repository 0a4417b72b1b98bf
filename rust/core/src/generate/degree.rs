//! The exact expected degree of the model at finite size, and its inverse.
//!
//! Two nodes link when `x = extent · U · e^(−G)` falls below `e^(T·L)`. Here `U` is their angle as
//! a share of π, `G = ln(κκ'/κ₀²)` is Gamma(2, γ − 1), and `L` is standard logistic. So the
//! probability is the mean over `L` of `P(G − ln U > ln extent − T·L)`, which has a closed form.

use libm::exp;

/// The logistic density is below 10⁻³⁴ beyond this.
const TAIL: f64 = 80.0;
const STEPS: u32 = 1600;

/// `P(G + E > z)` for `G` Gamma(2, `rate`) and `E` standard exponential.
fn survival(z: f64, rate: f64) -> f64 {
    if z <= 0.0 {
        return 1.0;
    }
    let y = (rate - 1.0) * z;
    // (1 − e⁻ʸ(1 + y)) / y², by its series where the difference would cancel.
    let ratio =
        if y < 1e-3 { 0.5 - y / 3.0 + y * y / 8.0 } else { (1.0 - exp(-y) * (1.0 + y)) / (y * y) };
    exp(-rate * z) * (1.0 + rate * z) + rate * rate * z * z * exp(-z) * ratio
}

/// The chance that two random nodes are linked.
pub fn link_probability(log_extent: f64, gamma: f64, temperature: f64) -> f64 {
    // The trapezoid rule converges fast on a smooth integrand that vanishes at both ends.
    let step = 2.0 * TAIL / f64::from(STEPS);
    let term = |i: u32| {
        let logistic = f64::from(i) * step - TAIL;
        let tail = exp(-logistic.abs());
        let density = tail / ((1.0 + tail) * (1.0 + tail));
        density * survival(log_extent - temperature * logistic, gamma - 1.0)
    };
    (0..=STEPS).map(term).sum::<f64>() * step
}

/// The log extent at which two random nodes link with the given probability.
pub fn log_extent_for(probability: f64, gamma: f64, temperature: f64) -> f64 {
    let (mut low, mut high) = (-50.0, 200.0);
    for _ in 0..48 {
        let middle = (low + high) / 2.0;
        if link_probability(middle, gamma, temperature) > probability {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
