//! A first arrangement on the circle, from the two slowest modes of a random walk.

use libm::atan2;

use super::draws::Draws;

/// An angle in radians for each row of a small symmetric matrix of non-negative affinities.
pub fn spectral_angles(affinity: &[Vec<f64>], draws: &mut Draws) -> Vec<f64> {
    const STEPS: usize = 400;
    let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
    let totals: Vec<f64> = affinity.iter().map(|row| row.iter().sum::<f64>() + 1e-9).collect();
    let inner = |a: &[f64], b: &[f64]| -> f64 {
        a.iter().zip(b).zip(&totals).map(|((a, b), total)| a * b * total).sum()
    };
    let mut random = || totals.iter().map(|_| draws.signed()).collect::<Vec<f64>>();
    let mut modes = [vec![1.0; totals.len()], random(), random()];
    for _ in 0..STEPS {
        for mode in 1..3 {
            // A lazy walk has no negative eigenvalue, so repeating it brings out the slow modes.
            let old = &modes[mode];
            let mut new: Vec<f64> = affinity
                .iter()
                .zip(&totals)
                .zip(old)
                .map(|((row, total), own)| own + dot(row, old) / total)
                .collect();
            for slower in &modes[..mode] {
                let overlap = inner(&new, slower) / inner(slower, slower).max(f64::MIN_POSITIVE);
                new.iter_mut().zip(slower).for_each(|(value, slower)| *value -= overlap * slower);
            }
            let norm = inner(&new, &new).sqrt().max(f64::MIN_POSITIVE);
            modes[mode] = new.iter().map(|value| value / norm).collect();
        }
    }
    modes[1].iter().zip(&modes[2]).map(|(&x, &y)| atan2(y, x)).collect()
}
