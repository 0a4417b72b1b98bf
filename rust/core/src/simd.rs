//! The run-time choice between vector kernels and their portable twins.

use std::sync::OnceLock;

/// Which kernels to run. Every choice gives the same numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernels {
    avx2: bool,
}

impl Kernels {
    pub const PORTABLE: Self = Self { avx2: false };

    /// The best for this processor, unless `PGR_SIMD=scalar` is set at the first call.
    pub fn detect() -> Self {
        static CHOICE: OnceLock<Kernels> = OnceLock::new();
        *CHOICE.get_or_init(|| {
            let scalar = std::env::var("PGR_SIMD").is_ok_and(|v| v.eq_ignore_ascii_case("scalar"));
            if scalar { Self::PORTABLE } else { Self { avx2: supports_avx2() } }
        })
    }

    /// True only on a processor with AVX2, BMI1, BMI2 and POPCNT.
    #[inline(always)]
    pub(crate) fn avx2(self) -> bool {
        self.avx2
    }

    pub fn name(self) -> &'static str {
        if self.avx2 { "avx2" } else { "scalar" }
    }

    /// Runs `work` compiled for these kernels. Only what is inlined into it benefits.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `avx2` is set only after these features were detected.
            return unsafe { with_avx2(work) };
        }
        work()
    }
}

fn supports_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
