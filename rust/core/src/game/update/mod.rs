//! The update of a block: which nodes could change in which lanes, and then which do.
//!
//! `revisers` draws who revises. `contests` lists those that could change, and so the accounts that
//! are wanted. `standings` compares the accounts exactly, and `estimates` does so faster.

mod contests;
mod estimates;
mod floats;
mod revisers;
mod standings;
mod updater;

pub use estimates::ESTIMATES_NEED;
pub use updater::Updater;
