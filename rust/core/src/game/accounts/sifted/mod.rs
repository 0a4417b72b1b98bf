//! Books only the messages that concern a block, and in them only the wanted accounts.
//!
//! `sieve` finds those messages, once for all blocks. `books` enters them in a block's `rows`, and
//! `detours` or `rerouting` follows those again that a reputation diverts.

mod booking;
mod books;
mod detours;
mod rerouting;
mod rows;
mod sieve;

pub use booking::{KEPT_WORDS, Sifted};
