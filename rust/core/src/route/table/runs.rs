//! The two sizes of a run, and the search of a window of them.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::WINDOW;

/// The targets after the previous run, up to and with the offset `last`, go to `next`.
pub trait Run: Copy {
    /// Holds a number of one node's runs.
    type Count: Copy + Default + Into<u32> + std::fmt::Debug;

    fn last(self) -> i32;
    fn next(self) -> u32;

    /// A number that rises with `last`.
    fn key(self) -> i32;

    /// The number that the keys of exactly those runs exceed which reach the offset.
    fn probe(offset: i32) -> i32;

    /// The position of the first run whose key exceeds the probe, or `WINDOW` or more for none.
    #[inline(always)]
    fn search(window: &[Self; WINDOW], probe: i32) -> usize {
        let bit = |i: usize| u32::from(window[i].key() > probe) << i;
        (0..WINDOW).fold(0, |reaching, i| reaching | bit(i)).trailing_zeros() as usize
    }

    /// The same as `search`.
    ///
    /// # Safety
    /// The processor must have AVX2.
    #[cfg(target_arch = "x86_64")]
    unsafe fn search_avx2(window: &[Self; WINDOW], probe: i32) -> usize;
}

#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub struct WideRun {
    pub last: i32,
    pub next: u32,
}

/// `last` in the high half and `next` in the low half, both signed.
#[derive(Debug, Clone, Copy, Default)]
#[repr(transparent)]
pub struct NarrowRun(i32);

impl From<WideRun> for NarrowRun {
    fn from(run: WideRun) -> Self {
        Self(run.last << 16 | i32::from(run.next as u16))
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
fn first_above(keys: __m256i, probe: i32) -> usize {
    let above = _mm256_cmpgt_epi32(keys, _mm256_set1_epi32(probe));
    _mm256_movemask_ps(_mm256_castsi256_ps(above)).trailing_zeros() as usize
}

impl Run for WideRun {
    type Count = u32;

    fn key(self) -> i32 {
        self.last
    }

    fn probe(offset: i32) -> i32 {
        offset - 1
    }

    fn last(self) -> i32 {
        self.last
    }

    fn next(self) -> u32 {
        self.next
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn search_avx2(window: &[Self; WINDOW], probe: i32) -> usize {
        // SAFETY: a window is 64 bytes of integers without padding, and the caller ensures AVX2.
        unsafe {
            let [low, high]: [__m256; 2] = std::mem::transmute(*window);
            // The even lanes hold the offsets. The shuffle picks them; the permutation orders them.
            let lasts = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(low, high));
            first_above(_mm256_permute4x64_epi64::<0b11_01_10_00>(lasts), probe)
        }
    }
}

impl Run for NarrowRun {
    type Count = u16;

    fn key(self) -> i32 {
        self.0
    }

    fn probe(offset: i32) -> i32 {
        (offset << 16) - 1
    }

    fn last(self) -> i32 {
        self.0 >> 16
    }

    fn next(self) -> u32 {
        self.0 as i16 as u32
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn search_avx2(window: &[Self; WINDOW], probe: i32) -> usize {
        // SAFETY: a window is 32 bytes of integers, and the caller ensures AVX2.
        unsafe { first_above(std::mem::transmute::<[Self; WINDOW], __m256i>(*window), probe) }
    }
}
