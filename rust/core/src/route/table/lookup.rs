//! Looks up many next hops at once, in short passes whose cache misses overlap.

use super::runs::{self, Run};
use super::{FIRST_MARK, SCAN_ALL, SHORTLIST, Table, WINDOW, log_scale, offset};
use crate::Result;
use crate::memory::prefetch;
use crate::route::greedy::Greedy;
use crate::route::rule::nearest;

/// Look-ups per pass: enough to overlap, few enough to stay in the first-level cache.
const BLOCK: usize = 128;
/// Heads beyond this size are worth a pass of prefetches.
const CACHED_BYTES: usize = 1 << 19;

/// Calls `step` for `0..count`, four to an iteration: these loops are bound by their instructions.
#[inline(always)]
fn for_each_unrolled(count: usize, mut step: impl FnMut(usize)) {
    for group in 0..count / 4 {
        step(4 * group);
        step(4 * group + 1);
        step(4 * group + 2);
        step(4 * group + 3);
    }
    for rest in count / 4 * 4..count {
        step(rest);
    }
}

impl Table {
    pub(in crate::route) fn next_hops(
        &self,
        greedy: &Greedy,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        if let Some(tiles) = self.tiles(holders.len(), greedy.control)? {
            greedy.kernels.run(
                #[inline(always)]
                || tiles.next_hops(holders, targets, next),
            );
            return Ok(());
        }
        #[cfg(target_arch = "x86_64")]
        if greedy.kernels.avx2() {
            // SAFETY: these kernels exist only on a processor with AVX2 and BMI1.
            let search = |window: &_, offset| unsafe { runs::search_avx2(window, offset) };
            return greedy.kernels.run(
                #[inline(always)]
                || self.look_up(greedy, holders, targets, next, search),
            );
        }
        self.look_up(greedy, holders, targets, next, runs::search)
    }

    #[inline(always)]
    fn look_up(
        &self,
        greedy: &Greedy,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
        search: impl Fn(&[Run; WINDOW], i32) -> usize,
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
            let mut highest = 0;
            for i in 0..count {
                let offset = offset(holders[i], targets[i], n);
                (offsets[i], scaled[i]) = (offset, log_scale(offset));
                highest = highest.max(holders[i]).max(targets[i]);
            }
            assert!(highest < n, "holders and targets are nodes");
            if size_of_val(heads) > CACHED_BYTES {
                holders.iter().for_each(|&holder| prefetch(heads, holder as usize));
                for (&holder, &scaled) in holders.iter().zip(&scaled) {
                    prefetch(buckets, heads[holder as usize].slot(scaled));
                }
            }
            for_each_unrolled(
                count,
                #[inline(always)]
                |i| {
                    // SAFETY: `i < count ≤ BLOCK`. The holder is a node, as asserted. So is the target,
                    // and `push_index` makes a bucket for the offset of every node.
                    unsafe {
                        let head = heads.get_unchecked(*holders.get_unchecked(i) as usize);
                        let bucket = *buckets.get_unchecked(head.slot(*scaled.get_unchecked(i)));
                        let start = head.first_run + bucket;
                        *starts.get_unchecked_mut(i) = start;
                        prefetch(runs, start as usize);
                        prefetch(runs, start as usize + WINDOW - 1);
                    }
                },
            );
            for_each_unrolled(
                count,
                #[inline(always)]
                |i| {
                    // SAFETY: `i < count ≤ BLOCK`. A bucket leads to one of its node's runs, and
                    // `WINDOW` runs of padding follow the last node's.
                    unsafe {
                        let start = *starts.get_unchecked(i) as usize;
                        let window = &*runs
                            .get_unchecked(start..start + WINDOW)
                            .as_ptr()
                            .cast::<[Run; WINDOW]>();
                        *next.get_unchecked_mut(i) =
                            match window.get(search(window, *offsets.get_unchecked(i))) {
                                Some(run) => run.next,
                                None => self.search_bucket(holders[i], targets[i]),
                            };
                    }
                },
            );
            if next.iter().fold(0, |marks, next| marks | next) >= FIRST_MARK {
                self.scan(greedy, holders, targets, next)?;
            }
        }
        Ok(())
    }

    pub(in crate::route) fn next_hop(&self, greedy: &Greedy, holder: u32, target: u32) -> u32 {
        let offset = offset(holder, target, self.heads.len() as u32);
        let head = self.heads[holder as usize];
        let start = head.first_run + self.buckets[head.slot(log_scale(offset))];
        let window = self.runs[start as usize..].first_chunk().expect("the runs are padded");
        let run = window.get(runs::search(window, offset));
        match run.map_or_else(|| self.search_bucket(holder, target), |run| run.next) {
            next @ ..FIRST_MARK => next,
            mark => self.scan_one(greedy, holder, target, mark),
        }
    }

    /// The nearest of the neighbours that a mark stands for.
    fn scan_one(&self, greedy: &Greedy, holder: u32, target: u32, mark: u32) -> u32 {
        if mark == SCAN_ALL {
            return greedy.scan(holder, target);
        }
        let list = &self.shortlists[(SHORTLIST - mark) as usize..];
        nearest(greedy.network, &list[1..=list[0] as usize], target)
    }

    /// The search of a bucket with more runs than a window.
    #[cold]
    fn search_bucket(&self, holder: u32, target: u32) -> u32 {
        let offset = offset(holder, target, self.heads.len() as u32);
        let head = self.heads[holder as usize];
        let [first, last] =
            [0, 1].map(|k| head.first_run + self.buckets[head.slot(log_scale(offset)) + k]);
        let runs = &self.runs[first as usize..=last as usize];
        runs[runs.partition_point(|run| run.last < offset)].next
    }

    /// Replaces the marks in `next` by the nearest of the neighbours they stand for.
    #[inline(never)]
    fn scan(
        &self,
        greedy: &Greedy,
        holders: &[u32],
        targets: &[u32],
        next: &mut [u32],
    ) -> Result<()> {
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            if *next >= FIRST_MARK {
                greedy.control.check()?;
                *next = self.scan_one(greedy, holder, target, *next);
            }
        }
        Ok(())
    }
}
