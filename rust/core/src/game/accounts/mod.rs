//! Adds up what the nodes of a block earn in a round. There are three ways, behind `Booking`:
//!
//! - `flat`: a lone cell, or a few, go through every send.
//! - `journal`: the sends are listed by node once, and each block adds its accounts up from those.
//! - `sifted`: each block books only the messages that concern it. This way suits any block.

mod batches;
mod booking;
mod by_component;
mod by_source;
mod drops;
mod flat;
mod group;
mod journal;
mod reach;
mod sifted;
mod wanted;

pub use batches::Batches;
pub use booking::{Booking, Job, NEEDS};
pub use drops::add_drops_at_source;
pub use flat::{FLAT_NEEDS, Flat, FlatFew, MOST_FLAT_LANES};
pub use group::Group;
pub use journal::{Item, JOURNAL_NEEDS, Journal};
pub use sifted::{KEPT_WORDS, Sifted};
pub use wanted::Wanted;
