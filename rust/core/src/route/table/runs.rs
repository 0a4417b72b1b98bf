//! A run of targets with one next hop, and the search of a window of runs.

use super::WINDOW;

/// The targets after the previous run, up to and with the offset `last`, go to `next`.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub struct Run {
    pub last: i32,
    pub next: u32,
}

/// The position of the first run that reaches the offset, or `WINDOW` or more for none.
#[inline(always)]
pub fn search(window: &[Run; WINDOW], offset: i32) -> usize {
    let bit = |i: usize| u32::from(window[i].last >= offset) << i;
    (0..WINDOW).fold(0, |reaching, i| reaching | bit(i)).trailing_zeros() as usize
}

/// The same as `search`.
///
/// # Safety
/// The processor must have AVX2.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub unsafe fn search_avx2(window: &[Run; WINDOW], offset: i32) -> usize {
    use std::arch::x86_64::*;
    // SAFETY: a window is 64 bytes of integers without padding, and the caller ensures AVX2.
    unsafe {
        let [low, high]: [__m256; 2] = std::mem::transmute(*window);
        // The even lanes hold the offsets. The shuffle picks them; the permutation orders them.
        let picked = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(low, high));
        let lasts = _mm256_permute4x64_epi64::<0b11_01_10_00>(picked);
        let short = _mm256_cmpgt_epi32(_mm256_set1_epi32(offset), lasts);
        _mm256_movemask_ps(_mm256_castsi256_ps(short)).trailing_ones() as usize
    }
}
