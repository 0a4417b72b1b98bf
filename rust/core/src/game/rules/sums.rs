//! Picks an item in proportion to its weight.

use crate::bits::lanes_above;
use crate::simd::Kernels;

/// Sums that are compared at once.
const WINDOW: usize = 8;

/// Running sums of weights, from 0, with a guide that starts a search near its end.
pub struct Sums {
    /// A window of infinities follows the total.
    pub sums: Vec<f64>,
    total: f64,
    pub ruler: Ruler,
    /// For each bucket, how many sums lie in the buckets before it.
    guide: Vec<u32>,
}

/// Cuts the places into buckets of equal width.
#[derive(Clone, Copy)]
pub struct Ruler {
    scale: f64,
    last: f64,
}

impl Ruler {
    /// It never falls as the place rises from 0, which is all that the search needs of it.
    #[inline(always)]
    pub fn bucket(self, place: f64) -> u32 {
        let scaled = place * self.scale;
        // The sum has a whole number in its lowest bits, and unlike a cast it vectorises.
        ((if scaled < self.last { scaled } else { self.last }) + (1u64 << 52) as f64).to_bits()
            as u32
    }
}

/// Rounding may not carry a place up to the `end` of its sums, which is above 0.
#[inline(always)]
pub fn below(place: f64, end: f64) -> f64 {
    let most = f64::from_bits(end.to_bits().wrapping_sub(1));
    if place < most { place } else { most }
}

impl Sums {
    pub fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut sums = vec![0.0];
        weights.for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
        let n = sums.len() - 1;
        sums.extend([f64::INFINITY; WINDOW]);
        let (ruler, mut guide) =
            (Ruler { scale: n as f64 / sums[n], last: n as f64 }, vec![0; n + 2]);
        sums[..=n].iter().for_each(|&sum| guide[ruler.bucket(sum) as usize + 1] += 1);
        (0..=n).for_each(|bucket| guide[bucket + 1] += guide[bucket]);
        Self { total: sums[n], sums, ruler, guide }
    }

    /// The item that a uniform draw picks.
    #[inline(always)]
    pub fn item_of(&self, uniform: f64) -> usize {
        self.item_at(self.place_of(uniform))
    }

    #[inline(always)]
    pub fn place_of(&self, uniform: f64) -> f64 {
        below(uniform * self.total, self.total)
    }

    /// The item whose weight covers a place below the total.
    #[inline(always)]
    pub fn item_at(&self, place: f64) -> usize {
        self.search(self.ruler.bucket(place), place)
    }

    /// The same in bulk, given the place's bucket. Most buckets fit a window, which takes no branch.
    #[inline(always)]
    pub fn item_in(&self, kernels: Kernels, bucket: u32, place: f64) -> usize {
        let start = self.guide[bucket as usize] as usize;
        let window: [f64; WINDOW] = self.sums[start..start + WINDOW].try_into().expect("a window");
        match lanes_above(kernels, window, place) {
            0 => self.search(bucket, place),
            above => start + above.trailing_zeros() as usize - 1,
        }
    }

    #[cold]
    fn search(&self, bucket: u32, place: f64) -> usize {
        let [start, end] = [0, 1].map(|k| self.guide[bucket as usize + k] as usize);
        start + self.sums[start..end].partition_point(|&sum| sum <= place) - 1
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn weights() -> impl Strategy<Value = f64> {
        prop_oneof![Just(0.0), Just(1.0), Just(5e-324), Just(1e-200), 0.0..1.0, 0.0..1e3]
    }

    fn uniforms() -> impl Strategy<Value = f64> {
        prop_oneof![Just(f64::EPSILON / 2.0), Just(1f64.next_down()), 0.0..1.0]
    }

    proptest! {
        #[test]
        fn the_guide_finds_what_a_scan_finds(
            weights in prop::collection::vec(weights(), 1..60), u in uniforms(),
        ) {
            let sums = Sums::new(weights.into_iter());
            let drawn = sums.place_of(u);
            prop_assert!(drawn < sums.total || sums.total == 0.0);
            for &place in sums.sums.iter().chain([&drawn]).filter(|&&place| place < sums.total) {
                let scanned = sums.sums.iter().rposition(|&sum| sum <= place);
                prop_assert_eq!(Some(sums.item_at(place)), scanned);
                for kernels in Kernels::supported() {
                    let found = sums.item_in(kernels, sums.ruler.bucket(place), place);
                    prop_assert_eq!(Some(found), scanned);
                }
            }
        }
    }
}
