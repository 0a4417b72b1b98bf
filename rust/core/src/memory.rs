//! Allocation and prefetching for arrays that are read at random.

use rayon::prelude::*;

/// An empty vector whose storage asks for huge pages, which spare random reads their TLB misses.
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    on_huge_pages(Vec::with_capacity(capacity))
}

/// `vec![0; len]` on huge pages, none of which is touched yet.
pub fn zeroed(len: usize) -> Vec<u8> {
    on_huge_pages(vec![0; len])
}

fn on_huge_pages<T>(vector: Vec<T>) -> Vec<T> {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = vector.as_ptr() as usize;
        let first = start.next_multiple_of(HUGE_PAGE);
        let end = (start + vector.capacity() * size_of::<T>()) / HUGE_PAGE * HUGE_PAGE;
        if first < end {
            // SAFETY: the range is page-aligned and lies inside the vector's allocation, and this
            // advice changes no contents. A refusal only leaves ordinary pages.
            unsafe { libc::madvise(first as *mut _, end - first, libc::MADV_HUGEPAGE) };
        }
    }
    vector
}

/// `vec![value; len]` on huge pages.
pub fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut vector = with_capacity(len);
    vector.resize(len, value);
    vector
}

/// Collects in parallel, on huge pages.
pub fn collect<T: Send>(items: impl IndexedParallelIterator<Item = T>) -> Vec<T> {
    let mut vector = with_capacity(items.len());
    vector.par_extend(items);
    vector
}

/// Starts loading `items[index]` into the cache. The index may be out of bounds.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint that never faults, whatever the address, and SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}

/// Writes the value at each of the places.
///
/// # Safety
/// All places must lie within `values`.
#[inline(always)]
pub unsafe fn gather(values: &[u16], places: &[u32], found: &mut [u32]) {
    // SAFETY: the caller vouches for the place. A volatile write keeps the compiler from
    // assembling vectors, which is slower.
    let one = |(&place, found): (&u32, &mut u32)| unsafe {
        std::ptr::write_volatile(found, u32::from(*values.get_unchecked(place as usize)));
    };
    let ((eights, rest), (found, last)) =
        (places.as_chunks::<8>(), found[..places.len()].as_chunks_mut::<8>());
    eights.iter().zip(found).for_each(|(places, found)| places.iter().zip(found).for_each(one));
    rest.iter().zip(last).for_each(one);
}

/// Makes the vector `len` copies of the value, on huge pages if it has to grow.
#[inline(always)]
pub fn refill<T: Clone>(vector: &mut Vec<T>, value: T, len: usize) {
    vector.clear();
    if vector.capacity() < len {
        *vector = Vec::new();
        *vector = with_capacity(len + len / 4);
    }
    vector.resize(len, value);
}
