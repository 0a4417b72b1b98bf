//! Who cooperates in which cell. Up to 64 cells form a `Block`, in which each has a *lane*: one bit
//! of every node's word.

mod block;
mod groups;

pub use block::{Block, consolidate};
pub use groups::{GROUP, groups_for, spread, spread_wide};
