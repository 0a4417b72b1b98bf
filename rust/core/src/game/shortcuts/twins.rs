//! Cells that have met. All cells share their draws, so two with the same reward and the same
//! strategies stay the same for good, and one can play for both.

use crate::bits::lanes;
use crate::game::rules::Properties;
use crate::game::state::Block;

pub const NEEDS: Properties = Properties::NO_HIDDEN_STATE;

/// A cell is compared with at most this many others of its reward and count of cooperators.
const MOST_COMPARED: usize = 4;

#[derive(Clone, Copy)]
struct Seat {
    likeness: (u64, u32),
    block: usize,
    lane: usize,
}

/// By cell: the others that it plays for.
pub struct Twins(Vec<Vec<usize>>);

impl Twins {
    pub fn new(n_cells: usize) -> Self {
        Self(vec![Vec::new(); n_cells])
    }

    /// The cell and those that it plays for.
    pub fn with(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.0[cell].iter().copied().chain([cell])
    }

    /// Takes each cell that equals another out of its lane, and returns how many. No node may still
    /// be committed.
    pub fn merge(&mut self, blocks: &mut [Block]) -> usize {
        let mut seats = Vec::new();
        for (position, block) in blocks.iter().enumerate() {
            seats.extend(lanes(block.in_use).map(|lane| Seat {
                likeness: (block.b[lane].to_bits(), block.cooperators[lane]),
                block: position,
                lane,
            }));
        }
        seats.sort_by_key(|seat| seat.likeness);
        let number = |seat: &Seat| blocks[seat.block].cells[seat.lane];
        let same = |one: &Seat, other: &Seat| {
            let (ones, others) = (&blocks[one.block].strategies, &blocks[other.block].strategies);
            ones.chunks(64).zip(others.chunks(64)).all(|(ones, others)| {
                let differences =
                    ones.iter().zip(others).map(|(a, b)| a >> one.lane ^ b >> other.lane);
                differences.fold(0, |any, difference| any | difference) & 1 == 0
            })
        };
        let mut removed = vec![0u64; blocks.len()];
        for alike in seats.chunk_by(|a, b| a.likeness == b.likeness) {
            let mut distinct: Vec<&Seat> = Vec::new();
            for seat in alike {
                match distinct.iter().rev().take(MOST_COMPARED).find(|other| same(other, seat)) {
                    Some(other) => {
                        let further = std::mem::take(&mut self.0[number(seat)]);
                        self.0[number(other)].extend(further.into_iter().chain([number(seat)]));
                        removed[seat.block] |= 1 << seat.lane;
                    }
                    None => distinct.push(seat),
                }
            }
        }
        for (block, mask) in blocks.iter_mut().zip(&removed).filter(|(_, mask)| **mask != 0) {
            block.remove(*mask);
        }
        removed.iter().map(|mask| mask.count_ones() as usize).sum()
    }
}
