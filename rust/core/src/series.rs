//! Elementary functions from `+`, `×` and `÷` alone.
//!
//! Maths libraries differ in their last digit, which decides near ties between neighbours. These
//! series give the same bits on every platform, and in `pgr_rs.reference`. Each step of one waits
//! for the last, so those that take several values at once are faster.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// `eˣ` for `0 ≤ x ≤ 700`, to about 2 units in the last place.
#[inline(always)]
pub fn exp<const N: usize>(x: [f64; N]) -> [f64; N] {
    // ln 2 in two parts; the first has 32 bits, so its multiples are exact.
    const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
    const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
    let twos = x.map(|x| (x / LN_2_HIGH + 0.5) as u32);
    let rest: [f64; N] =
        from_fn(|k| x[k] - f64::from(twos[k]) * LN_2_HIGH - f64::from(twos[k]) * LN_2_LOW);
    let mut sum = [1.0; N];
    for n in (1..15).rev() {
        sum = from_fn(|k| 1.0 + sum[k] * (rest[k] * (1.0 / f64::from(n))));
    }
    from_fn(|k| sum[k] * f64::from_bits(u64::from(1023 + twos[k]) << 52))
}

/// `(sin x, cos x)` for `|x| ≤ π/2`, each within 4·10⁻¹⁶.
#[inline(always)]
pub fn sin_cos<const N: usize>(x: [f64; N]) -> ([f64; N], [f64; N]) {
    let square = x.map(|x| x * x);
    let (mut sin, mut cos) = ([1.0; N], [1.0; N]);
    for half in (1..12).rev() {
        let n = f64::from(2 * half);
        sin = from_fn(|k| 1.0 - sin[k] * (square[k] * (1.0 / (n * (n + 1.0)))));
        cos = from_fn(|k| 1.0 - cos[k] * (square[k] * (1.0 / (n * (n - 1.0)))));
    }
    (from_fn(|k| x[k] * sin[k]), cos)
}

/// `ln x` for a positive normal `x`, to about 2 units in the last place. It vectorises.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2ᵏ·m with m within a factor √2 of 1, and ln m = 2 artanh((m − 1)/(m + 1)).
    let biased = (x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits())) >> 52;
    let m = f64::from_bits(x.to_bits() + 1f64.to_bits() - (biased << 52));
    let whole = (1u64 << 52) as f64;
    let k = f64::from_bits(whole.to_bits() | biased) - (whole + 1023.0);
    let ratio = (m - 1.0) / (m + 1.0);
    let square = ratio * ratio;
    let sum = (0..10).rev().fold(0.0, |sum, n| sum * square + 2.0 / f64::from(2 * n + 1));
    k * LN_2 + ratio * sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_match_the_maths_library() {
        for step in 0..=100_000 {
            let share = f64::from(step) / 100_000.0;
            assert!((exp([700.0 * share])[0] / libm::exp(700.0 * share) - 1.0).abs() < 5e-16);
            let small = libm::exp(-40.0 * share * share);
            assert!((ln(small) - libm::log(small)).abs() <= 6e-16 * -libm::log(small));
            let x = (share - 0.5) * std::f64::consts::PI;
            let ([sin], [cos]) = sin_cos([x]);
            assert!((sin - libm::sin(x)).abs() < 4e-16 && (cos - libm::cos(x)).abs() < 4e-16);
        }
    }
}
