//! Sorts a round's messages by their sources. On a large network a source's part of the routing
//! table and its account are then read in order, where they would each miss the cache.

use std::ops::Range;

use crate::game::round::Round;
use crate::memory;

/// Sources are sorted into at most so many ranges, each of which is written at its own place.
const RANGES: usize = 1 << 12;

#[derive(Default)]
pub struct BySource {
    drawn: Vec<(u32, u32)>,
    sorted: Vec<(u32, u32)>,
}

impl BySource {
    #[inline(always)]
    pub fn sort(&mut self, round: &Round, numbers: Range<u64>) -> &[(u32, u32)] {
        let count = (numbers.end - numbers.start) as usize;
        for list in [&mut self.drawn, &mut self.sorted] {
            if list.len() < count {
                *list = memory::filled((0, 0), count);
            }
        }
        let (drawn, sorted) = (&mut self.drawn[..count], &mut self.sorted[..count]);
        let shift = round.network.n_nodes().div_ceil(RANGES).next_power_of_two().ilog2();
        let mut ends = [0u32; RANGES];
        round.fill(numbers.start, drawn);
        drawn.iter().for_each(|pair| ends[(pair.0 >> shift) as usize] += 1);
        (1..RANGES).for_each(|range| ends[range] += ends[range - 1]);
        for &pair in &*drawn {
            let end = &mut ends[(pair.0 >> shift) as usize];
            *end -= 1;
            sorted[*end as usize] = pair;
        }
        sorted
    }
}
