//! A round's routes, kept whole and listed by node, for rounds with many cells.
//!
//! Booking message by message touches accounts all over memory. Here each account is added up at
//! once from its node's entries, which all blocks share.

mod entries;
mod sums;

pub use entries::{JOURNAL_NEEDS, Journal};
pub use sums::Item;
