//! What a caller asks to be played.

use super::placement::Start;
use crate::Result;
use crate::error::ensure;
use crate::game::rules::{Rulebook, Rules, check_amount};

#[derive(Debug, Clone, Copy)]
pub struct Cell<'a> {
    pub b: f64,
    pub start: Start<'a>,
}

/// What is wanted of each cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Keep {
    /// Only the stationary success, or only whether it is `above` a share. The cell then stops once
    /// no later round can change that verdict. With `all_arrive` the caller vouches that every
    /// message arrives if all nodes cooperate.
    Success { above: Option<f64>, all_arrive: bool },
    /// The stationary means.
    Means,
    /// The means, and the first rounds of takeover and collapse.
    Times,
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

impl Game<'_> {
    /// Whether a round's figures are kept.
    pub(super) fn records(&self, round: u32) -> bool {
        self.keep == Keep::Series || round >= self.burn_in
    }

    /// The share that a verdict is about, if only that is wanted.
    pub(super) fn verdict_above(&self) -> Option<f64> {
        if let Keep::Success { above, .. } = self.keep { above } else { None }
    }

    /// Whether all messages arrive under full cooperation, and nobody reads their hops.
    pub(super) fn all_arrive(&self) -> bool {
        matches!(self.keep, Keep::Success { all_arrive: true, .. })
    }

    pub(super) fn has_snapshot(&self, round: u32) -> bool {
        self.snapshots.binary_search(&round).is_ok()
    }

    /// Those of one realization.
    pub(super) fn messages(&self, rulebook: &Rulebook) -> f64 {
        rulebook.traffic.count as f64 * f64::from(self.rounds)
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self { rounds, burn_in, .. } = *self;
        ensure!(burn_in < rounds, "burn_in" => "must be below rounds = {rounds}, got {burn_in}");
        ensure!(
            self.snapshots.is_sorted_by(|a, b| a < b) && self.snapshots.iter().all(|&t| t < rounds),
            "snapshots" => "must rise and stay below rounds = {rounds}"
        );
        self.cells.iter().try_for_each(|cell| check_amount("b", cell.b).map(drop))
    }
}
