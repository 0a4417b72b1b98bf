//! Counter-based random numbers: every draw has an address, so no order of work can change it.
//!
//! A stream is a SplitMix64 sequence (Steele, Lea and Flood, 2014) read at any position.

/// Raised by any change to the numbers that a seed gives.
pub const STREAM_VERSION: u32 = 1;

const GOLDEN_GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;

/// What a stream's numbers are for, outside the rounds of the game. The values are part of the
/// stream version. A new one takes a number above 64, since `game::RoundPurpose` has the others.
#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    Positions = 0,
    Links = 1,
    Placement = 2,
    Pairs = 6,
    Embedding = 7,
    Ties = 64,
}

impl From<Purpose> for u64 {
    fn from(purpose: Purpose) -> Self {
        purpose as Self
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Stream(u64);

#[inline(always)]
fn mix(mut z: u64) -> u64 {
    z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

/// The whole and fractional parts of `bits / 2⁶⁴ · n`.
#[inline(always)]
fn scale(bits: u64, n: u32) -> (u32, u64) {
    let product = u128::from(bits) * u128::from(n);
    ((product >> 64) as u32, product as u64)
}

impl Stream {
    pub fn new(seed: u64, realization: u64, purpose: impl Into<u64>) -> Self {
        Self(mix(seed)).child(realization).child(purpose.into())
    }

    /// An independent stream for one round, node or other unit of work.
    #[inline(always)]
    pub fn child(self, index: u64) -> Self {
        Self(self.bits(index))
    }

    #[inline(always)]
    pub fn bits(self, index: u64) -> u64 {
        mix(self.0.wrapping_add(index.wrapping_add(1).wrapping_mul(GOLDEN_GAMMA)))
    }

    /// Uniform on (0, 1). It is an odd multiple of 2⁻⁵³, so never 0, ½ or 1.
    #[inline(always)]
    pub fn uniform(self, index: u64) -> f64 {
        // Equal to ((bits >> 11) | 1) / 2⁵³, in a form that vectorises.
        f64::from_bits(1f64.to_bits() | self.bits(index) >> 12) - (1.0 - f64::EPSILON / 2.0)
    }

    /// The uniform draws from index 0 on.
    #[inline(always)]
    pub fn uniforms(self) -> impl Iterator<Item = f64> {
        (0..u32::MAX).map(move |index| self.uniform(index.into()))
    }

    /// Uniform on `0..n`.
    #[inline(always)]
    pub fn below(self, index: u64, n: u32) -> u32 {
        scale(self.bits(index), n).0
    }

    /// A uniform ordered pair of distinct values of `0..n`, for `n ≥ 2`.
    #[inline(always)]
    pub fn pair(self, index: u64, n: u32) -> (u32, u32) {
        let (first, rest) = scale(self.bits(index), n);
        let (other, _) = scale(rest, n - 1);
        (first, other + u32::from(other >= first))
    }

    /// The pairs from an index on, by products of 32 bits, which vectorise.
    #[inline(always)]
    pub fn fill_pairs(self, first: u64, n: u32, pairs: &mut [(u32, u32)]) {
        let scale = |high: u64, low: u64, n: u32| {
            let [high, low] = [high, low].map(|half| u64::from(half as u32) * u64::from(n));
            (high + (low >> 32), low)
        };
        let mut state = self.0.wrapping_add(first.wrapping_mul(GOLDEN_GAMMA));
        for pair in pairs {
            state = state.wrapping_add(GOLDEN_GAMMA);
            let bits = mix(state);
            let (high, low) = scale(bits >> 32, bits, n);
            let (first, other) = (high >> 32, scale(high, low, n - 1).0 >> 32);
            *pair = (first as u32, (other + u64::from(other >= first)) as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::simd::Kernels;

    proptest! {
        #[test]
        fn pairs_in_bulk_are_those_drawn_singly(state: u64, n in prop_oneof![2..9u32, 2..=u32::MAX]) {
            for kernels in Kernels::supported() {
                let mut pairs = [(0, 0); 100];
                kernels.run_widest(#[inline(always)] || Stream(state).fill_pairs(7, n, &mut pairs));
                prop_assert!((7..107).map(|index| Stream(state).pair(index, n)).eq(pairs));
            }
        }
    }

    #[test]
    fn a_stream_is_splitmix64() {
        let first = [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4, 0x06C4_5D18_8009_454F];
        assert_eq!([0, 1, 2].map(|index| Stream(0).bits(index)), first);
    }

    #[test]
    fn pairs_are_distinct_and_uniform() {
        let stream = Stream::new(1, 0, Purpose::Pairs);
        let mut counts = [[0.0_f64; 5]; 5];
        for index in 0..200_000 {
            let (source, target) = stream.pair(index, 5);
            counts[source as usize][target as usize] += 1.0;
        }
        let mut chi_square = 0.0;
        for (source, row) in counts.iter().enumerate() {
            assert_eq!(row[source], 0.0);
            let others = (0..5).filter(|&target| target != source);
            chi_square += others.map(|target| (row[target] - 1e4).powi(2) / 1e4).sum::<f64>();
        }
        assert!(chi_square < 43.8, "{chi_square} is past the 99.9% point for 19 degrees");
    }
}
