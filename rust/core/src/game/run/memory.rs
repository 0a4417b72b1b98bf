//! Estimates of the memory that a game takes, beside the network and its routing tables.

use crate::game::accounts::KEPT_WORDS;
use crate::game::division::Division;
use crate::game::shortcuts::quiet::{cache_bytes, census_bytes};
use crate::game::state::GROUP;
use crate::route::{square_bytes, tiles_bytes};

/// What all realizations on one network share.
pub fn shared_bytes(n_nodes: usize, n_edges: usize) -> usize {
    cache_bytes(n_nodes, n_edges) + square_bytes(n_nodes) + tiles_bytes(n_nodes)
}

/// What each realization takes while it is played.
pub fn working_bytes(n_nodes: usize, n_cells: usize, threads: usize) -> usize {
    let division = Division::new(n_nodes.max(1), threads);
    let blocks = n_cells.min(division.cells_at_once).div_ceil(division.width);
    let kept_routes = if blocks > 1 { 4 * KEPT_WORDS } else { 0 };
    let lanes = if n_cells == 1 { 1 } else { n_cells.min(division.width).next_multiple_of(GROUP) };
    let accounts = division.workers * (28 + 12 * lanes) + 8 * lanes; // a journal takes about as much
    let sorted = if division.sorts { 16 } else { 0 };
    n_nodes * (80 + sorted + 16 * blocks + kept_routes + accounts)
        + n_cells * (200 + n_nodes / 64)
        + census_bytes(n_nodes)
}
