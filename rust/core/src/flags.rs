//! Finds the items that a pass has flagged, with few branches that could be mispredicted.

/// Shows `visit` the positions of the flags that are 1. All others must be 0.
/// It suits few flags, and branches once for 64 items.
#[inline(always)]
pub fn for_each_set(flags: &[u8], mut visit: impl FnMut(usize)) {
    let (whole, rest) = flags.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    for number in 0..=whole.len() {
        let (sixteens, _) = whole.get(number).unwrap_or(&last).as_chunks();
        let mut set = (0..4).fold(0, |set, k| set | as_bits(sixteens[k]) << (16 * k));
        while set != 0 {
            visit(64 * number + set.trailing_zeros() as usize);
            set &= set - 1;
        }
    }
}

#[inline(always)]
fn as_bits(flags: [u8; 16]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE2 is part of x86-64, and any 16 bytes are a vector.
    unsafe {
        use std::arch::x86_64::{__m128i, _mm_movemask_epi8, _mm_slli_epi64};
        _mm_movemask_epi8(_mm_slli_epi64::<7>(std::mem::transmute::<[u8; 16], __m128i>(flags)))
            as u64
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        // The product gathers the lowest bits of eight bytes in its highest.
        let bits = |eight: u64| eight.wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let both = u128::from_le_bytes(flags);
        bits(both as u64) | bits((both >> 64) as u64) << 8
    }
}

/// The positions that are wanted, listed without a branch.
#[inline(always)]
pub fn pick(memory: &mut Vec<u32>, wanted: impl ExactSizeIterator<Item = bool>) -> &[u32] {
    memory.resize(memory.len().max(wanted.len()), 0);
    let (list, mut count) = (&mut memory[..], 0);
    for (position, wanted) in wanted.enumerate() {
        list[count] = position as u32;
        count += usize::from(wanted);
    }
    &list[..count]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_visits_what_a_filter_does(flags in prop::collection::vec(0..2u8, 0..200)) {
            let mut visited = Vec::new();
            for_each_set(&flags, |position| visited.push(position));
            prop_assert!(visited.into_iter().eq((0..flags.len()).filter(|&at| flags[at] == 1)));
        }
    }
}
