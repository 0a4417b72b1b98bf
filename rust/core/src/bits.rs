//! Sets held as bits: of a block's lanes in one word, and of nodes in many.

use crate::simd::Kernels;

pub const LANES: usize = 64;

/// The set bits of a mask, ascending.
#[inline(always)]
pub fn lanes(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % LANES);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// The lanes among the first `N`, at most eight, that pass a test.
#[inline(always)]
pub fn lanes_where<const N: usize>(test: impl Fn(usize) -> bool) -> u64 {
    let mut mask = 0u8;
    for lane in 0..N {
        mask |= u8::from(test(lane)) << lane;
    }
    mask.into()
}

/// The lanes, at most eight, whose values are above a bound.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn lanes_above<const N: usize>(kernels: Kernels, values: [f64; N], bound: f64) -> u64 {
    // The compiler does not find these instructions by itself.
    #[cfg(target_arch = "x86_64")]
    if let (([low, high], []), true) = (values.as_chunks::<4>(), kernels.avx2()) {
        use std::arch::x86_64::*;
        // SAFETY: these kernels exist only on a processor with AVX2, and each half has four values.
        return unsafe {
            let bound = _mm256_set1_pd(bound);
            let low = _mm256_cmp_pd::<_CMP_GT_OQ>(_mm256_loadu_pd(low.as_ptr()), bound);
            let high = _mm256_cmp_pd::<_CMP_GT_OQ>(_mm256_loadu_pd(high.as_ptr()), bound);
            (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u64
        };
    }
    lanes_where::<N>(|k| values[k] > bound)
}

#[derive(Debug, Clone, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn empty(n: usize) -> Self {
        Self(vec![0; n.div_ceil(64)])
    }

    pub fn full(n: usize) -> Self {
        Self((0..n).step_by(64).map(|first| u64::MAX >> (first + 64).saturating_sub(n)).collect())
    }

    #[inline(always)]
    pub fn contains(&self, item: usize) -> bool {
        self.0[item / 64] >> (item % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn insert(&mut self, item: usize) {
        self.0[item / 64] |= 1 << (item % 64);
    }

    /// Grows, if need be, so that it can hold the item.
    #[inline(always)]
    pub fn make_room(&mut self, item: usize) {
        if self.0.len() <= item / 64 {
            self.0.resize(item / 64 + 1, 0);
        }
    }

    pub fn remove(&mut self, item: usize) {
        self.0[item / 64] &= !(1 << (item % 64));
    }

    /// Inserts the positions of the values that pass the test.
    #[inline(always)]
    pub fn insert_where<T: Copy>(&mut self, values: &[T], test: impl Fn(T) -> bool) {
        for (word, chunk) in self.0.iter_mut().zip(values.chunks(64)) {
            for (bit, &value) in chunk.iter().enumerate() {
                *word |= u64::from(test(value)) << bit;
            }
        }
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn unite(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn intersect(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }

    #[inline(always)]
    pub fn for_each(&self, visit: impl FnMut(usize)) {
        self.for_each_also_in(self, visit);
    }

    #[inline(always)]
    pub fn for_each_also_in(&self, other: &Self, mut visit: impl FnMut(usize)) {
        for (position, (word, other)) in self.0.iter().zip(&other.0).enumerate() {
            for bit in lanes(word & other) {
                visit(64 * position + bit);
            }
        }
    }

    #[inline(always)]
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        for (position, word) in self.0.iter_mut().enumerate() {
            for bit in lanes(*word) {
                *word ^= u64::from(!keep(64 * position + bit)) << bit;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn lanes_are_above_a_bound_as_they_are_one_by_one(values: [f64; 8], tied in 0..8usize) {
            let bound = values[tied];
            let one_by_one = lanes_where::<8>(|k| values[k] > bound);
            for kernels in Kernels::supported() {
                prop_assert_eq!(lanes_above(kernels, values, bound), one_by_one);
            }
        }
    }
}
