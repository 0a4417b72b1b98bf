//! The engine of pgr-rs: networks in the hyperbolic plane, greedy routing and the game on it.
//!
//! Modules depend one way: `geometry`, `graph`, `random` → `network` → `generate`, `route` → `game`.
//! `embed` stands on `network` and `route`.

mod bits;
pub mod control;
pub mod embed;
mod error;
pub mod fast_paths;
mod flags;
pub mod game;
pub mod generate;
pub mod geometry;
pub mod graph;
mod memory;
pub mod network;
pub mod random;
pub mod route;
mod series;
pub mod simd;
#[cfg(test)]
mod testing;
pub mod text;

pub use error::{Error, Result};

/// A round's messages stay below this, so that their shares fit an `i64`.
pub const MAX_MESSAGES: usize = 100_000_000;
/// The paper's game sends a message for each node.
pub const MAX_NODES: usize = MAX_MESSAGES;
/// Link counts stay below this, so that both directions can be indexed by a `u32`.
pub const MAX_EDGES: usize = 1_000_000_000;
