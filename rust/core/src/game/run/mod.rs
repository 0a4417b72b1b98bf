//! Runs of many rounds: what is asked, where cells start, and what is kept of them.

mod memory;
mod parallel;
mod placement;
mod prepared;
mod realization;
mod record;
mod request;
mod stepper;
mod times;

pub use memory::{shared_bytes, working_bytes};
pub use parallel::{Source, play, play_realizations};
pub use placement::{Placement, Start};
pub use record::{Figures, Record, Snapshot};
pub use request::{Cell, Game, Keep};
pub use stepper::{Played, Stepper, Turn};
#[cfg(test)]
pub use {prepared::Prepared, realization::play_prepared};
