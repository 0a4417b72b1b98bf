//! The run-time choice between vector kernels and their portable twins.

use std::sync::OnceLock;

use crate::control::Control;
use crate::fast_paths::FastPaths;

/// Each level has the instructions of those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    Avx2,
    Avx512,
}

/// Which kernels to run. Every choice gives the same numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernels(Level);

impl Kernels {
    /// All that this processor can run, from the portable ones to the fastest.
    pub fn supported() -> impl Iterator<Item = Self> + Clone {
        let best = best_level();
        let levels = [Level::Portable, Level::Avx2, Level::Avx512];
        levels.into_iter().filter(move |&level| level <= best).map(Self)
    }

    /// The best for this processor, unless `PGR_SIMD` names others that it has at the first call.
    pub fn detect() -> Self {
        static CHOICE: OnceLock<Kernels> = OnceLock::new();
        *CHOICE.get_or_init(|| {
            let wanted = std::env::var("PGR_SIMD").unwrap_or_default();
            let named = Self::supported().find(|own| own.name().eq_ignore_ascii_case(&wanted));
            named.unwrap_or(Self(best_level()))
        })
    }

    /// The best of those that are not switched off.
    pub fn allowed(control: &Control) -> Self {
        let best = Self::detect();
        if !(best.avx2() && control.takes(FastPaths::AVX2)) {
            return Self(Level::Portable);
        }
        if best.avx512() && control.takes(FastPaths::AVX512) { best } else { Self(Level::Avx2) }
    }

    /// True only on a processor with AVX2, BMI1, BMI2 and POPCNT.
    #[inline(always)]
    pub(crate) fn avx2(self) -> bool {
        self.0 >= Level::Avx2
    }

    /// True only on a processor that also has the F, BW, DQ and VL parts of AVX-512.
    #[inline(always)]
    pub(crate) fn avx512(self) -> bool {
        self.0 == Level::Avx512
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "scalar",
            Level::Avx2 => "avx2",
            Level::Avx512 => "avx512",
        }
    }

    /// Runs `work` compiled for AVX2, if these kernels have it. Only what is inlined into it benefits.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.avx2() {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: this level is chosen only after these features were detected.
            return unsafe { with_avx2(work) };
        }
        work()
    }

    /// The same, up to AVX-512. That slows many loops, so it is for those that were measured.
    #[inline(always)]
    pub(crate) fn run_widest<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.avx512() {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
            fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: this level is chosen only after these features were detected.
            return unsafe { with_avx512(work) };
        }
        self.run(work)
    }
}

#[cfg(target_arch = "x86_64")]
fn best_level() -> Level {
    macro_rules! has {
        ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
    }
    if !has!("avx2", "bmi1", "bmi2", "popcnt") {
        Level::Portable
    } else if has!("avx512f", "avx512bw", "avx512dq", "avx512vl") {
        Level::Avx512
    } else {
        Level::Avx2
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn best_level() -> Level {
    Level::Portable
}
