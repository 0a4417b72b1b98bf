//! Routing: the interface that the game sees, greedy routing, and measures of a whole network.

mod all_pairs;
mod batch;
pub(crate) mod census;
mod cover;
mod deliveries;
mod greedy;
mod hop;
mod navigability;
mod routing;
mod rule;
mod stretch;
mod table;

pub(crate) use batch::{Batch, Message, Tracer};
pub(crate) use cover::Cover;
pub use deliveries::Deliveries;
pub(crate) use deliveries::Tally;
pub(crate) use greedy::{Bypass, routing_of};
pub use navigability::{Pairs, navigability};
pub(crate) use routing::{Ending, Guarantees, NO_HOP, Preferences, Routing, Trail};
pub use rule::{Outcome, Route, route};
pub use stretch::{Stretch, stretch};
pub(crate) use table::{Comparer, Table};
