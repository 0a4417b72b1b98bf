//! After a hop, parts the messages that go on from those that end, keeping their order.

use crate::simd::Kernels;

/// One hop of a batch. All slices have one entry for each message that took it.
pub struct Hop<'a> {
    pub senders: &'a [u32],
    pub messages: &'a [u32],
    pub next: &'a [u32],
    /// These two shrink in place to the messages that go on.
    pub goals: &'a mut [u32],
    pub previous: &'a mut [u32],
    /// Receives the number that each message's next send has, if there is one.
    pub onward: &'a mut [u32],
    pub new_senders: &'a mut [u32],
    pub new_messages: &'a mut [u32],
    /// Receives, for each message that ends, twice its number, plus 1 if it arrived.
    pub ended: &'a mut [u32],
    pub first_new_send: u32,
}

impl Hop<'_> {
    /// Returns how many messages go on.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
    pub fn sort_out(mut self, kernels: Kernels) -> usize {
        let (done, mut kept) = match kernels.avx2() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: these kernels exist only on a processor with AVX2 and POPCNT.
            true => unsafe { avx2::sort_out(&mut self) },
            _ => (0, 0),
        };
        for i in done..self.next.len() {
            let (to, goal, message) = (self.next[i], self.goals[i], self.messages[i]);
            let goes_on = (to != goal) & (to != self.previous[i]);
            self.ended[i - kept] = 2 * message + u32::from(to == goal);
            self.onward[i] = self.first_new_send + kept as u32;
            (self.new_senders[kept], self.new_messages[kept]) = (to, message);
            (self.goals[kept], self.previous[kept]) = (goal, self.senders[i]);
            kept += usize::from(goes_on);
        }
        kept
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::Hop;

    /// By a mask of eight lanes: the set lanes in order, and how many set lanes precede each.
    static ORDERS: [[[u8; 8]; 2]; 256] = {
        let mut orders = [[[0; 8]; 2]; 256];
        let mut entry = 0;
        while entry < 256 * 8 {
            let (mask, lane) = (entry / 8, entry % 8);
            let before = (mask & ((1usize << lane) - 1)).count_ones() as usize;
            orders[mask][0][before] = lane as u8;
            orders[mask][1][lane] = before as u8;
            entry += 1;
        }
        orders
    };

    #[target_feature(enable = "avx2")]
    fn widen(bytes: [u8; 8]) -> __m256i {
        _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(bytes)))
    }

    /// Handles whole groups of eight. Returns how many messages that is, and how many go on.
    #[target_feature(enable = "avx2,popcnt")]
    pub fn sort_out(hop: &mut Hop) -> (usize, usize) {
        let count = hop.next.len();
        let inputs = [hop.senders, hop.messages, hop.goals, hop.previous];
        let outputs = [&*hop.onward, hop.new_senders, hop.new_messages, hop.ended];
        assert!(inputs.iter().chain(&outputs).all(|column| column.len() == count));
        let load = |column: &[u32], at: usize| {
            debug_assert!(at + 8 <= column.len());
            // SAFETY: every column has `count` entries, and `at + 8 ≤ done + 8 ≤ count`.
            unsafe { _mm256_loadu_si256(column.as_ptr().add(at).cast()) }
        };
        let store = |column: &mut [u32], at: usize, values: __m256i| {
            debug_assert!(at + 8 <= column.len());
            // SAFETY: as for `load`, since neither `kept` nor `done − kept` exceeds `done`.
            unsafe { _mm256_storeu_si256(column.as_mut_ptr().add(at).cast(), values) }
        };
        let (mut done, mut kept) = (0, 0);
        while done + 8 <= count {
            let (to, goals) = (load(hop.next, done), load(hop.goals, done));
            let (senders, messages) = (load(hop.senders, done), load(hop.messages, done));
            let arrives = _mm256_cmpeq_epi32(to, goals);
            let ends = _mm256_or_si256(arrives, _mm256_cmpeq_epi32(to, load(hop.previous, done)));
            let ends = _mm256_movemask_ps(_mm256_castsi256_ps(ends)) as u8;
            let [order, before] = ORDERS[usize::from(!ends)];
            let going_on = |values| _mm256_permutevar8x32_epi32(values, widen(order));
            let first = _mm256_set1_epi32((hop.first_new_send + kept as u32) as i32);
            store(hop.onward, done, _mm256_add_epi32(first, widen(before)));
            store(hop.new_senders, kept, going_on(to));
            store(hop.new_messages, kept, going_on(messages));
            store(hop.goals, kept, going_on(goals));
            store(hop.previous, kept, going_on(senders));
            // A true comparison is −1.
            let endings = _mm256_sub_epi32(_mm256_add_epi32(messages, messages), arrives);
            let order = widen(ORDERS[usize::from(ends)][0]);
            store(hop.ended, done - kept, _mm256_permutevar8x32_epi32(endings, order));
            (done, kept) = (done + 8, kept + ends.count_zeros() as usize);
        }
        (done, kept)
    }
}
