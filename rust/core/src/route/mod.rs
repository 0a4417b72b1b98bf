//! Routing: the interface that the game sees, the protocols behind it, and measures of a network.

// The interface, and the choice of a protocol.
mod protocol;
mod routing;

// Greedy routing in the hyperbolic plane.
mod all_pairs;
pub(crate) mod census;
mod cover;
mod greedy;
mod rule;
mod runners_up;
mod table;

// The other protocols.
mod cost;
mod given;
mod hop_table;
mod position;
mod search;
mod space;

// What works on any.
mod atlas;
mod batch;
mod by_target;
mod deliveries;
mod hop;
mod navigability;
mod nearness;
mod single;
mod square;
mod stretch;
mod tracer;

pub(crate) use batch::{Batch, Message};
pub use by_target::next_hops_by_target;
pub use cost::by_cost;
pub(crate) use cover::Cover;
pub use deliveries::Deliveries;
pub(crate) use deliveries::Tally;
pub use given::by_table;
pub use navigability::{Pairs, navigability};
pub use nearness::distance;
pub(crate) use nearness::{cluster_order, nearest_gateways};
pub use position::by_position;
pub(crate) use protocol::{Bypass, Protocol, Tables, routing_of};
pub use protocol::{build_table, packed_table_bytes};
pub(crate) use routing::{Ending, Guarantees, NO_HOP, Preferences, Routing, Trail};
pub use single::{Outcome, Route, route};
pub use space::Space;
pub(crate) use square::square_bytes;
pub use stretch::{Stretch, stretch};
pub(crate) use table::{Comparer, Table, tiles_bytes};
pub(crate) use tracer::Tracer;
