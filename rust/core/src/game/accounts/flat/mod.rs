//! Looks at every send of a round, in passes without branches. That suits a block of few cells.

mod few;
mod lone;

pub use few::{FlatFew, MOST_FLAT_LANES};
pub use lone::Flat;

use crate::game::rules::Properties;

pub const FLAT_NEEDS: Properties = Properties::FIXED_ROUTES;
