//! The game: many (placement, b, C₀) cells played against one set of routed messages.
//!
//! `rules` says what happens, and `plain` plays it. All else makes that fast, and is used only
//! where `select` finds it allowed. Each module imports only from those listed before it.
//! docs/architecture.md follows one round through them.

// The game itself.
mod rules;

mod round;

mod plain;

// The parts of a fast round.
mod state;

mod accounts;

mod update;

mod shortcuts;

// Choosing among them, and carrying that out.
mod division;

mod select;

mod executor;

// Many rounds.
mod earnings;

mod run;

#[cfg(test)]
mod tests;

pub use earnings::Earnings;
pub use rules::{Cost, Demand, MAX_AMOUNT, RoundPurpose, Rules, Update, Weights};
pub use run::{
    Cell, Figures, Game, Keep, Placement, Played, Record, Snapshot, Source, Start, Stepper, Turn,
    play, play_realizations, shared_bytes, working_bytes,
};
