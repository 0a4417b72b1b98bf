//! The game: many (placement, b, C₀) cells played against one set of routed messages.
//!
//! `rules` says what happens. The other files make that fast, and `plain` is their slow twin.
//!
//! Up to 64 cells form a `Block`, a bit each. A `round` goes like this for each block:
//!
//! 1. `contests` finds the nodes that could change. Only the accounts that decide it are wanted.
//! 2. `passes` routes the round's messages, once for all blocks; in a `quiet` round, only those
//!    that matter.
//! 3. The accounts are added up. Several cells read them by node from a `journal`, and a lone busy
//!    cell books every send (`single`). Otherwise `sieve` finds the messages that go in the
//!    `books`, and `detours` walks those again that a reputation diverts.
//! 4. `standings` compares the accounts, or `estimates` does, and `contests` updates the strategies.
//!
//! A cell that can never change again moves to `frozen`, where its deliveries are counted without
//! any ledger. One that equals another leaves its rounds to that one: see `twins`.

mod bits;
mod block;
mod books;
mod contests;
mod demand;
mod detours;
mod earnings;
mod estimates;
mod floats;
mod flows;
mod frozen;
mod items;
mod journal;
mod passes;
mod placement;
#[cfg(test)]
mod plain;
mod plan;
mod quiet;
mod realization;
mod realizations;
mod record;
mod round;
mod rows;
mod rules;
mod sieve;
mod single;
mod stage;
mod standings;
mod stepper;
#[cfg(test)]
mod tests;
mod twins;

pub use earnings::Earnings;
pub use placement::{Placement, Start};
pub use plan::working_bytes;
pub use realization::play;
pub use realizations::{Source, play_realizations};
pub use record::{Figures, Record, Snapshot};
pub use rules::{Cost, Rules, Update, Weights};
pub use stepper::{Played, Stepper, Turn};

use crate::Result;
use crate::error::ensure;

/// The largest reward, noise, fee, cost and weight: payoffs and their differences stay finite.
pub const MAX_AMOUNT: f64 = 1e100;

#[derive(Debug, Clone, Copy)]
pub struct Cell<'a> {
    pub b: f64,
    pub start: Start<'a>,
}

/// What is wanted of each cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Only whether it is functional, so it stops once no later round can change that. With
    /// `all_arrive` the caller vouches that every message arrives if all nodes cooperate.
    Verdict { all_arrive: bool },
    /// The stationary means.
    Means,
    /// Every round's figures too.
    Series,
}

#[derive(Debug, Clone)]
pub struct Game<'a> {
    pub cells: Vec<Cell<'a>>,
    pub rules: &'a Rules,
    pub rounds: u32,
    pub burn_in: u32,
    pub seed: u64,
    pub keep: Keep,
    /// The rounds at which to keep every node's strategy and payoff, ascending.
    pub snapshots: Vec<u32>,
}

fn check_amount(name: &str, value: f64) -> Result<()> {
    ensure!((0.0..=MAX_AMOUNT).contains(&value), name => "must be from 0 to 1e100, got {value:?}");
    Ok(())
}

impl Game<'_> {
    fn check(&self) -> Result<()> {
        let Self { rounds, burn_in, .. } = *self;
        ensure!(burn_in < rounds, "burn_in" => "must be below rounds = {rounds}, got {burn_in}");
        ensure!(
            self.snapshots.is_sorted_by(|a, b| a < b) && self.snapshots.iter().all(|&t| t < rounds),
            "snapshots" => "must rise and stay below rounds = {rounds}"
        );
        self.cells.iter().try_for_each(|cell| check_amount("b", cell.b))
    }
}
