//! What each node forwards and earns in a round when all but the refusers cooperate.
//!
//! Sums are integers, so nodes in equal positions tie exactly, on any number of threads.

mod forests;
mod pairs;
mod totals;

#[cfg(test)]
pub use pairs::AllPairs;
pub use totals::{Earnings, Totals};
#[cfg(test)]
pub use {forests::take_by_forests, pairs::take_plainly};
