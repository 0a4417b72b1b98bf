//! Greedy routing: the rule, its fast form for many messages, and measures of a whole network.

mod all_pairs;
mod batch;
pub(crate) mod census;
mod cover;
mod deliveries;
mod hop;
mod navigability;
mod router;
mod rule;
mod stretch;
mod table;

pub(crate) use batch::{Batch, Message, Tracer};
pub(crate) use cover::Cover;
pub use deliveries::Deliveries;
pub use navigability::{Pairs, navigability};
pub(crate) use router::{Bypass, Router};
pub use rule::{Outcome, Route, route};
pub use stretch::{Stretch, stretch};
pub(crate) use table::{Comparer, Table};
