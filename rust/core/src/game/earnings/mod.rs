//! What each node forwards and earns in a round when all but the refusers cooperate.
//!
//! Sums are integers, so nodes in equal positions tie exactly, on any number of threads.

mod forests;
mod pairs;
mod totals;

pub use totals::{Earnings, Totals};
