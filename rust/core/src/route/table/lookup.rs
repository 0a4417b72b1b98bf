//! Looks up many next hops at once, in short passes whose cache misses overlap.

use super::{Run, SCAN_ALL, SHORTLIST, Table, WINDOW, log_scale, offset};
use crate::Result;
use crate::memory::prefetch;
use crate::route::Router;
use crate::route::rule::nearest;

/// Look-ups per pass: enough to overlap, few enough to stay in the first-level cache.
const BLOCK: usize = 128;

/// The position of the window's first run that reaches the offset, or `WINDOW` or more for none.
#[inline(always)]
fn search(window: &[Run; WINDOW], offset: i32) -> usize {
    let reaching =
        (0..WINDOW).fold(0u32, |bits, i| bits | u32::from(window[i].last >= offset) << i);
    reaching.trailing_zeros() as usize
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1")]
#[inline]
fn search_avx2(window: &[Run; WINDOW], offset: i32) -> usize {
    use std::arch::x86_64::*;
    // SAFETY: a window is 64 bytes of integers without padding, valid as two vectors.
    let [low, high]: [__m256i; 2] = unsafe { std::mem::transmute(*window) };
    let offset = _mm256_set1_epi32(offset);
    let short = |half| _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(offset, half)));
    // The even lanes hold the offsets.
    let reaching = !(short(low) | short(high) << 8) & 0x5555;
    reaching.trailing_zeros() as usize / 2
}

impl Table {
    pub(in crate::route) fn next_hops(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        #[cfg(target_arch = "x86_64")]
        if router.kernels.avx2() {
            // SAFETY: these kernels exist only on a processor with AVX2 and BMI1.
            let search = |window: &_, offset| unsafe { search_avx2(window, offset) };
            return router.kernels.run(
                #[inline(always)]
                || self.look_up(router, holders, targets, next, search),
            );
        }
        self.look_up(router, holders, targets, next, search)
    }

    #[inline(always)]
    fn look_up(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
        search: impl Fn(&[Run; WINDOW], i32) -> usize,
    ) -> Result<()> {
        let (heads, buckets, runs) = (&self.heads[..], &self.buckets[..], &self.runs[..]);
        let n = heads.len() as u32;
        let (mut offsets, mut scaled) = ([0; BLOCK], [0; BLOCK]);
        let (mut slots, mut starts) = ([0u32; BLOCK], [0u32; BLOCK]);
        let blocks = holders.chunks(BLOCK).zip(targets.chunks(BLOCK)).zip(next.chunks_mut(BLOCK));
        for ((holders, targets), next) in blocks {
            let count = holders.len().min(BLOCK);
            let (holders, targets, next) =
                (&holders[..count], &targets[..count], &mut next[..count]);
            for i in 0..count {
                offsets[i] = offset(holders[i], targets[i], n);
                scaled[i] = log_scale(offsets[i]);
            }
            for i in 0..count {
                let head = heads[holders[i] as usize];
                slots[i] = head.centre.wrapping_add_signed(scaled[i] >> head.shift);
                starts[i] = head.first_run;
            }
            for i in 0..count {
                starts[i] += buckets[slots[i] as usize];
                prefetch(runs, starts[i] as usize);
                prefetch(runs, starts[i] as usize + WINDOW - 1);
            }
            let mut marks = 0;
            for i in 0..count {
                let start = starts[i] as usize;
                let window: &[Run; WINDOW] =
                    runs[start..start + WINDOW].try_into().expect("the length is WINDOW");
                next[i] = match window.get(search(window, offsets[i])) {
                    Some(run) => run.next,
                    None => self.search_bucket(start, slots[i] as usize, offsets[i]),
                };
                marks |= next[i];
            }
            if marks >= SHORTLIST {
                self.scan(router, holders, targets, next)?;
            }
        }
        Ok(())
    }

    /// The search of a bucket with more runs than a window.
    #[cold]
    fn search_bucket(&self, start: usize, slot: usize, offset: i32) -> u32 {
        let runs =
            &self.runs[start..=start + (self.buckets[slot + 1] - self.buckets[slot]) as usize];
        runs[runs.partition_point(|run| run.last < offset)].next
    }

    /// Replaces the marks in `next` by the nearest of the neighbours they stand for.
    #[inline(never)]
    fn scan(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            let candidates = match *next {
                ..SHORTLIST => continue,
                SCAN_ALL => router.network.graph.neighbours(holder),
                mark => {
                    let list = &self.shortlists[(mark - SHORTLIST) as usize..];
                    &list[1..=list[0] as usize]
                }
            };
            router.control.check()?;
            *next = nearest(router.network, candidates, target);
        }
        Ok(())
    }
}
