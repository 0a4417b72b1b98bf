//! The game: many (placement, b, C₀) cells played against one set of routed messages.
//!
//! Up to 64 cells form a `Block`, a bit each. A round goes like this for each block:
//!
//! 1. `imitation` finds the nodes whose partner plays differently. Only they can change, so only
//!    their payoffs and their partners' are wanted.
//! 2. `traffic` routes the round's messages, once for all blocks, and `settle` books them.
//! 3. `imitation` compares the payoffs and updates the strategies.
//!
//! A cell in which every component is uniform can never change again. It moves to `frozen`, where
//! its deliveries are counted without any ledger.

mod bits;
mod block;
mod demand;
mod frozen;
mod imitation;
mod ledger;
mod payoffs;
mod placement;
#[cfg(test)]
mod plain;
mod plan;
mod realizations;
mod record;
mod rounds;
mod settle;
mod traffic;

pub use payoffs::payoffs;
pub use placement::{Placement, Start};
pub use plan::working_bytes;
pub use realizations::{Source, play_realizations};
pub use record::{Figures, Record, Snapshot};
pub use rounds::play;

use crate::Result;
use crate::error::ensure;

/// The largest reward and noise: payoffs and their differences stay finite.
pub const MAX_AMOUNT: f64 = 1e100;

#[derive(Debug, Clone, Copy)]
pub struct Cell<'a> {
    pub b: f64,
    pub start: Start<'a>,
}

#[derive(Debug, Clone)]
pub struct Game<'a> {
    pub cells: Vec<Cell<'a>>,
    /// The paper's K.
    pub noise: f64,
    pub rounds: u32,
    pub burn_in: u32,
    pub seed: u64,
    /// Whether to keep every round's figures, beside the stationary means.
    pub series: bool,
    /// The rounds at which to keep every node's strategy and payoff, ascending.
    pub snapshots: Vec<u32>,
}

fn check_amount(name: &str, value: f64) -> Result<()> {
    ensure!((0.0..=MAX_AMOUNT).contains(&value), "{name} must be from 0 to 1e100, got {value:?}");
    Ok(())
}

impl Game<'_> {
    fn check(&self) -> Result<()> {
        let Self { rounds, burn_in, .. } = *self;
        ensure!(burn_in < rounds, "burn_in must be below rounds = {rounds}, got {burn_in}");
        ensure!(
            self.snapshots.is_sorted_by(|a, b| a < b) && self.snapshots.iter().all(|&t| t < rounds),
            "snapshots must rise and stay below rounds = {rounds}"
        );
        check_amount("noise", self.noise)?;
        self.cells.iter().try_for_each(|cell| check_amount("b", cell.b))
    }
}
