//! Looks up many next hops at once, in short passes whose cache misses overlap.

use super::runs::Run;
use super::{FIRST_MARK, Layout, SCAN_ALL, SHORTLIST, Table, WINDOW, log_scale, offset};
use crate::Result;
use crate::memory::prefetch;
use crate::route::Router;
use crate::route::rule::nearest;

/// Look-ups per pass: enough to overlap, few enough to stay in the first-level cache.
const BLOCK: usize = 128;
/// Heads beyond this size are worth a pass of prefetches.
const CACHED_BYTES: usize = 1 << 19;

impl Table {
    pub(in crate::route) fn next_hops(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        match self {
            Self::Wide(layout) => layout.next_hops(router, holders, targets, next),
            Self::Narrow(layout) => layout.next_hops(router, holders, targets, next),
        }
    }
}

impl<R: Run> Layout<R> {
    fn next_hops(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        #[cfg(target_arch = "x86_64")]
        if router.kernels.avx2() {
            // SAFETY: these kernels exist only on a processor with AVX2 and BMI1.
            let search = |window: &_, offset| unsafe { R::search_avx2(window, offset) };
            return router.kernels.run(
                #[inline(always)]
                || self.look_up(router, holders, targets, next, search),
            );
        }
        self.look_up(router, holders, targets, next, R::search)
    }

    #[inline(always)]
    fn look_up(
        &self,
        router: &Router,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
        search: impl Fn(&[R; WINDOW], i32) -> usize,
    ) -> Result<()> {
        let (heads, buckets, runs) = (&self.heads[..], &self.buckets[..], &self.runs[..]);
        let n = heads.len() as u32;
        let (mut offsets, mut scaled) = ([0; BLOCK], [0; BLOCK]);
        let mut starts = [0u32; BLOCK];
        let blocks = holders.chunks(BLOCK).zip(targets.chunks(BLOCK)).zip(next.chunks_mut(BLOCK));
        for ((holders, targets), next) in blocks {
            let count = holders.len().min(BLOCK);
            let (holders, targets, next) =
                (&holders[..count], &targets[..count], &mut next[..count]);
            for i in 0..count {
                offsets[i] = offset(holders[i], targets[i], n);
                scaled[i] = log_scale(offsets[i]);
            }
            if size_of_val(heads) > CACHED_BYTES {
                holders.iter().for_each(|&holder| prefetch(heads, holder as usize));
            }
            for i in 0..count {
                let head = heads[holders[i] as usize];
                starts[i] = head.first_run + buckets[head.slot(scaled[i])].into();
                prefetch(runs, starts[i] as usize);
                if size_of::<[R; WINDOW]>() > 32 {
                    prefetch(runs, starts[i] as usize + WINDOW - 1);
                }
            }
            let mut marks = 0;
            for i in 0..count {
                let start = starts[i] as usize;
                let window =
                    runs[start..start + WINDOW].first_chunk().expect("it is a window long");
                next[i] = match window.get(search(window, offsets[i])) {
                    Some(run) => run.next(),
                    None => self.search_bucket(holders[i], offsets[i]),
                };
                marks |= next[i];
            }
            if marks >= FIRST_MARK {
                self.scan(router, holders, targets, next)?;
            }
        }
        Ok(())
    }

    /// The search of a bucket with more runs than a window.
    #[cold]
    fn search_bucket(&self, holder: u32, offset: i32) -> u32 {
        let head = self.heads[holder as usize];
        let [first, last] =
            [0, 1].map(|k| head.first_run + self.buckets[head.slot(log_scale(offset)) + k].into());
        let runs = &self.runs[first as usize..=last as usize];
        runs[runs.partition_point(|run| run.last() < offset)].next()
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
                ..FIRST_MARK => continue,
                SCAN_ALL => router.network.graph.neighbours(holder),
                mark => {
                    let list = &self.shortlists[(SHORTLIST - mark) as usize..];
                    &list[1..=list[0] as usize]
                }
            };
            router.control.check()?;
            *next = nearest(router.network, candidates, target);
        }
        Ok(())
    }
}
