//! The targets as seen from the circle at infinity: each has a place there, and casts a shadow.
//!
//! A target lies beyond the geodesic between the ends of its shadow, which reaches the angle of
//! parallelism to either side. So a geodesic that ends outside the shadow leaves the target on the
//! side of its place. Shadows are narrow but for hubs, and hardly any geodesic ends in one.

use crate::geometry::Point;
use crate::memory;

const NONE: u32 = u32::MAX;
const FEW: usize = 4;
/// Covers the rounding of two places.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy)]
struct Target {
    place: f64,
    shadow: f32,
    /// The nearest targets before and after it whose shadows reach it, or `NONE`.
    casters: [u32; 2],
}

pub struct Horizon {
    targets: Vec<Target>,
    /// For each of as many equal buckets of places: the targets in the buckets before it.
    guide: Vec<u32>,
    /// The targets whose shadows cross the angle 0, where places start again.
    pub on_seam: Vec<u32>,
}

/// For a half-angle vector with `cos ≥ 0`. It rises from −1 to 1, no faster than the half angle.
#[inline(always)]
pub fn place(sin: f64, cos: f64) -> f64 {
    sin / (sin.abs() + cos)
}

impl Target {
    #[inline(always)]
    fn shades(&self, place: f64) -> bool {
        (self.place - place).abs() <= f64::from(self.shadow)
    }
}

impl Horizon {
    pub fn new(points: &[Point]) -> Self {
        let (n, mut last) = (points.len(), -1.0f64);
        let mut targets = memory::with_capacity(n);
        targets.extend(points.iter().map(|point| {
            last = last.max(place(point.sin, point.cos.max(0.0)));
            // Half the angle of parallelism is arctan e^(−r).
            let shadow = ((point.decay * point.decay + ROUNDING) * 1.001) as f32;
            Target { place: last, shadow, casters: [NONE; 2] }
        }));
        let mut horizon = Self { targets, guide: memory::filled(0, n + 1), on_seam: Vec::new() };
        horizon.find_casters(0, 0..n);
        horizon.find_casters(1, (0..n).rev());
        for rank in 0..n {
            let target = horizon.targets[rank];
            let bucket = horizon.bucket(target.place);
            horizon.guide[bucket + 1] += 1;
            horizon
                .on_seam
                .extend((target.shades(-1.0) || target.shades(1.0)).then_some(rank as u32));
        }
        (0..n).for_each(|bucket| horizon.guide[bucket + 1] += horizon.guide[bucket]);
        horizon
    }

    fn find_casters(&mut self, side: usize, ranks: impl Iterator<Item = usize>) {
        let mut previous = NONE;
        for rank in ranks {
            let (place, mut caster) = (self.targets[rank].place, previous);
            while let Some(other) = self.targets.get(caster as usize).filter(|t| !t.shades(place)) {
                caster = other.casters[side];
            }
            (self.targets[rank].casters[side], previous) = (caster, rank as u32);
        }
    }

    #[inline(always)]
    fn bucket(&self, place: f64) -> usize {
        let n = self.targets.len();
        (((place + 1.0) * (0.5 * n as f64)) as u32 as usize).min(n - 1)
    }

    /// The first rank from the place `low` on. Each target whose shadow meets `low..=high` is shown
    /// to `doubt`, but for those on the seam. `None` if that takes more steps than `budget`.
    #[inline(always)]
    pub fn cut(
        &self,
        [low, high]: [f64; 2],
        budget: &mut i64,
        mut doubt: impl FnMut(u32),
    ) -> Option<u32> {
        let bucket = self.bucket(low);
        let (from, to) = (self.guide[bucket] as usize, self.guide[bucket + 1] as usize);
        // Most buckets hold a few places, which are counted without a branch.
        let first = from
            + match self.targets.get(from..from + FEW) {
                Some(few) if to - from <= FEW => {
                    few.iter().filter(|target| target.place < low).count()
                }
                _ => self.targets[from..to].partition_point(|target| target.place < low),
            };
        let mut beyond = first;
        while *budget > 0 && self.targets.get(beyond).is_some_and(|target| target.place <= high) {
            doubt(beyond as u32);
            (beyond, *budget) = (beyond + 1, *budget - 1);
        }
        for (side, mut rank, end) in [(0, first.wrapping_sub(1), low), (1, beyond, high)] {
            while let Some(target) = self.targets.get(rank).filter(|_| *budget > 0) {
                if target.shades(end) {
                    doubt(rank as u32);
                }
                (rank, *budget) = (target.casters[side] as usize, *budget - 1);
            }
        }
        (*budget > 0).then_some(first as u32)
    }
}
