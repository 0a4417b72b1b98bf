//! How a realization's work is divided, and the memory that takes.

use super::bits::LANES;
use super::passes::KEPT_WORDS;
use super::quiet::census_bytes;
use super::rows::GROUP;

/// A block's accounts take 12 bytes per node, lane and worker. Large networks use fewer
/// lanes to stay near this many accounts.
const MAX_ACCOUNTS: usize = 1 << 24;
/// The strategies of the cells played together stay below this many bytes.
const MAX_STRATEGY_BYTES: usize = 1 << 28;
/// A thread is worth its own ledger from this many messages a round.
const MESSAGES_PER_WORKER: usize = 4096;
const MAX_WORKERS: usize = 8;
/// A journal is one thread's, and beats the books of about this many.
const MAX_WORKERS_FOR_JOURNAL: usize = 3;
const MAX_JOURNAL_SENDS: usize = 1 << 21;

/// How the work on a network of some size is divided. No result depends on it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    pub workers: usize,
    /// Lanes used in a block.
    pub width: usize,
    /// Cells played against one routing of the messages.
    pub cells_at_once: usize,
    /// The most sends of a round for which a journal is kept.
    pub journal_room: usize,
}

impl Plan {
    pub fn new(n_nodes: usize, threads: usize) -> Self {
        let workers = threads.min(n_nodes / MESSAGES_PER_WORKER).clamp(1, MAX_WORKERS);
        let width = (MAX_ACCOUNTS / n_nodes).clamp(GROUP, LANES) / GROUP * GROUP;
        let has_journal = workers <= MAX_WORKERS_FOR_JOURNAL && n_nodes <= MAX_JOURNAL_SENDS / 4;
        let journal_room = if has_journal { MAX_JOURNAL_SENDS.min(64 * n_nodes) } else { 0 };
        Self {
            workers,
            width,
            journal_room,
            cells_at_once: width * (MAX_STRATEGY_BYTES / (8 * n_nodes)).max(1),
        }
    }
}

/// An estimate of the bytes that playing one realization takes, beside its network and table.
pub fn working_bytes(n_nodes: usize, n_cells: usize, threads: usize) -> usize {
    let plan = Plan::new(n_nodes.max(1), threads);
    let blocks = n_cells.min(plan.cells_at_once).div_ceil(plan.width);
    let kept_routes = if blocks > 1 { 4 * KEPT_WORDS } else { 0 };
    let lanes = if n_cells == 1 { 1 } else { n_cells.min(plan.width).next_multiple_of(GROUP) };
    let ledgers = plan.workers * (28 + 12 * lanes) + 8 * lanes; // a journal takes about as much
    n_nodes * (80 + 16 * blocks + kept_routes + ledgers)
        + n_cells * (200 + n_nodes / 64)
        + census_bytes(n_nodes)
}
