//! What the rules say, for one node or one message at a time. Nothing here knows of lanes.
//!
//! `fields` lists the rules, and `properties` says what they guarantee. A round goes through
//! `traffic`, `reputation`, `journey`, `payment` and `update`, in that order.

#[cfg(test)]
pub mod arbitrary;
mod demand;
mod draws;
mod fields;
mod journey;
mod payment;
mod properties;
mod reputation;
mod rulebook;
mod sums;
mod traffic;
mod update;

pub use draws::{Draws, RoundPurpose};
pub use fields::{Cost, Demand, MAX_AMOUNT, Rules, Update, Weights, check_amount, check_chance};
pub use journey::Conditions;
pub use payment::{Account, Measure, Takings};
pub use properties::Properties;
pub use rulebook::Rulebook;
pub use update::{Action, Revision, richest};
