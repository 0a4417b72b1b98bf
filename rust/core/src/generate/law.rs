//! The link probability `1 / (1 + x^(1/T))`, with tabulated bounds that spare most evaluations.

/// Bins are the floats that share an exponent and three leading bits: eight to an octave.
const BIN_SHIFT: u32 = 49;
/// The bins cover 2⁻¹⁶ to 2⁴⁸, and the two at the ends reach on to 0 and infinity.
const FIRST_BIN: u64 = (1023 - 16) << 3;
const BINS: usize = 64 << 3;
/// A bin has two to the power of this many slices, which decide all but a few trials.
const SLICE_BITS: u32 = 3;
/// Covers the rounding of a probability.
const MARGIN: f64 = 1e-9;

/// What holds for every `x` of one bin.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bounds {
    pub high: f64,
    /// `1 / ln(1 − high)`: times the log of a uniform draw, the trials that fail before a success.
    pub skip_scale: f64,
}

pub struct Law {
    temperature: f64,
    bins: [Bounds; BINS],
    /// The least and the most probability in each.
    slices: Box<[[f64; 2]; BINS << SLICE_BITS]>,
}

impl Law {
    pub fn new(temperature: f64) -> Self {
        let edges = |bits: u32| -> Vec<f64> {
            let x =
                |k: usize| f64::from_bits(((FIRST_BIN << bits) + k as u64) << (BIN_SHIFT - bits));
            let inner = (1..BINS << bits).map(|k| probability(x(k), temperature));
            [1.0].into_iter().chain(inner).chain([0.0]).collect()
        };
        let bounds = |high: f64| Bounds {
            high,
            // The sign is kept at a bound of 0, where no trial ever succeeds.
            skip_scale: -(1.0 / libm::log1p(-high)).abs(),
        };
        let (coarse, fine) = (edges(0), edges(SLICE_BITS));
        let slice = |k: usize| [fine[k + 1] * (1.0 - MARGIN), fine[k] * (1.0 + MARGIN)];
        Self {
            temperature,
            bins: std::array::from_fn(|bin| bounds(coarse[bin])),
            slices: Box::new(std::array::from_fn(slice)),
        }
    }

    #[inline(always)]
    pub fn bounds(&self, x: f64) -> &Bounds {
        let bin = (x.to_bits() >> BIN_SHIFT).saturating_sub(FIRST_BIN) as usize;
        &self.bins[bin.min(BINS - 1)]
    }

    /// Whether `level < probability(x)`.
    #[inline(always)]
    pub fn exceeds(&self, x: f64, level: f64) -> bool {
        let slice =
            (x.to_bits() >> (BIN_SHIFT - SLICE_BITS)).saturating_sub(FIRST_BIN << SLICE_BITS);
        let [low, high] = self.slices[(slice as usize).min(self.slices.len() - 1)];
        // One rarely taken branch, where two tests in turn would both be unpredictable.
        let (surely, perhaps) = (level < low, level < high);
        if surely != perhaps {
            return level < probability(x, self.temperature);
        }
        surely
    }
}

#[cold]
fn probability(x: f64, temperature: f64) -> f64 {
    if temperature == 0.0 {
        f64::from(x < 1.0)
    } else {
        1.0 / (1.0 + libm::exp(libm::log(x) / temperature))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_table_decides_as_the_formula_does(
            temperature in prop_oneof![Just(0.0), 0.0..1.0], log_x in -40.0..40.0, factor in 0.7..1.3f64,
        ) {
            let law = Law::new(temperature);
            let x = libm::exp(log_x);
            let level = (probability(x, temperature) * factor).min(0.999_999);
            prop_assert_eq!(law.exceeds(x, level), level < probability(x, temperature));
            prop_assert!(probability(x, temperature) <= law.bounds(x).high);
        }
    }
}
