//! The link probability `1 / (1 + x^(1/T))`, with tabulated bounds that spare most evaluations.

/// Bins are the floats that share an exponent and three leading bits: eight to an octave.
const BIN_SHIFT: u32 = 49;
/// The bins cover 2⁻¹⁶ to 2⁴⁸, and the two at the ends reach on to 0 and infinity.
const FIRST_BIN: u64 = (1023 - 16) << 3;
const BINS: usize = 64 << 3;

/// What holds for every `x` of one bin.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
    /// `1 / ln(1 − high)`: times the log of a uniform draw, the trials that fail before a success.
    pub skip_scale: f64,
}

pub struct Law {
    temperature: f64,
    bins: [Bounds; BINS],
}

impl Law {
    pub fn new(temperature: f64) -> Self {
        let mut law = Self { temperature, bins: [Bounds::default(); BINS] };
        let at_edge = |bin: usize| match bin {
            0 => 1.0,
            BINS => 0.0,
            _ => law.probability(f64::from_bits((FIRST_BIN + bin as u64) << BIN_SHIFT)),
        };
        let edges: Vec<f64> = (0..=BINS).map(at_edge).collect();
        let bounds = |pair: &[f64]| Bounds {
            low: pair[1],
            high: pair[0],
            // The sign is kept at a bound of 0, where no trial ever succeeds.
            skip_scale: -(1.0 / libm::log1p(-pair[0])).abs(),
        };
        law.bins = std::array::from_fn(|bin| bounds(&edges[bin..]));
        law
    }

    #[cold]
    pub fn probability(&self, x: f64) -> f64 {
        if self.temperature == 0.0 {
            f64::from(x < 1.0)
        } else {
            1.0 / (1.0 + libm::exp(libm::log(x) / self.temperature))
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
        let bounds = self.bounds(x);
        // One rarely taken branch, where two tests in turn would both be unpredictable.
        let (surely, perhaps) = (level < bounds.low, level < bounds.high);
        if surely != perhaps {
            return level < self.probability(x);
        }
        surely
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
            let level = (law.probability(x) * factor).min(0.999_999);
            prop_assert_eq!(law.exceeds(x, level), level < law.probability(x));
            prop_assert!(law.probability(x) <= law.bounds(x).high);
        }
    }
}
