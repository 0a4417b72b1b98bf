//! Routing by cost: the least total length, then the fewest hops, then a seeded hash.

mod both_ends;
mod cheapest;
mod costs;
mod sweeps;
mod table;

pub(super) use cheapest::Cheapest;
pub use costs::{Costs, by_cost};
