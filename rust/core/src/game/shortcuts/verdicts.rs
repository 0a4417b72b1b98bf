//! A search asks only whether a cell is functional, so the cell stops once no later round can
//! change that. This is arithmetic on the deliveries so far, and needs nothing of the rules.

use super::frozen::Frozen;
use super::twins::Twins;
use crate::bits::lanes;
use crate::game::state::Block;

/// Stops the cells that `is_decided` says are, and returns how many. It is also told whether all
/// of a cell's later messages arrive or none, if either is known.
///
/// With `all_arrive`, every message arrives if all nodes cooperate.
pub fn stop_decided(
    blocks: &mut [Block],
    (frozen, twins): (&mut Frozen, &Twins),
    all_arrive: bool,
    mut is_decided: impl FnMut(usize, Option<bool>) -> bool,
) -> usize {
    let mut stopped = 0;
    for block in blocks {
        let decided = lanes(block.in_use)
            .filter(|&lane| twins.with(block.cells[lane]).all(|cell| is_decided(cell, None)));
        let mask: u64 = decided.fold(0, |mask, lane| mask | 1 << lane);
        if mask != 0 {
            block.remove(mask);
            stopped += mask.count_ones() as usize;
        }
    }
    let mut cells = std::mem::take(&mut frozen.cells);
    let outlook = |cell| match frozen.defectors(cell) {
        0 => all_arrive.then_some(true),
        defectors => (defectors == frozen.n_nodes()).then_some(false),
    };
    let decided =
        |played: &mut usize| twins.with(*played).all(|cell| is_decided(cell, outlook(cell)));
    stopped += cells.extract_if(.., decided).count();
    frozen.cells = cells;
    stopped
}
