//! How a realization's work is divided among threads and blocks.

use crate::bits::LANES;
use crate::game::state::GROUP;

/// A block's accounts take 12 bytes per node, lane and worker. Large networks use fewer
/// lanes to stay near this many accounts.
const MAX_ACCOUNTS: usize = 1 << 24;
/// The strategies of the cells played together stay below this many bytes.
const MAX_STRATEGY_BYTES: usize = 1 << 28;
/// A thread is worth its own accounts from this many messages a round.
const MESSAGES_PER_WORKER: usize = 4096;
const MAX_WORKERS: usize = 8;
/// A journal is one thread's, and beats the books of about this many.
const MAX_WORKERS_FOR_JOURNAL: usize = 3;
const MAX_JOURNAL_SENDS: usize = 1 << 21;
/// With fewer nodes, the routing table mostly stays in the cache.
const FEWEST_NODES_TO_SORT: usize = 1 << 16;

/// It follows the network's size. No result depends on it.
#[derive(Debug, Clone, Copy)]
pub struct Division {
    pub workers: usize,
    /// Lanes used in a block.
    pub width: usize,
    /// Cells played against one routing of the messages.
    pub cells_at_once: usize,
    /// The most sends of a round for which a journal is kept. It is 0 if one thread is too few.
    pub journal_room: usize,
    /// Whether it pays to sort a round's messages by source.
    pub sorts: bool,
}

impl Division {
    pub fn new(n_nodes: usize, threads: usize) -> Self {
        let workers = threads.min(n_nodes / MESSAGES_PER_WORKER).clamp(1, MAX_WORKERS);
        let width = (MAX_ACCOUNTS / n_nodes).clamp(GROUP, LANES) / GROUP * GROUP;
        let has_journal = workers <= MAX_WORKERS_FOR_JOURNAL && n_nodes <= MAX_JOURNAL_SENDS / 4;
        let journal_room = if has_journal { MAX_JOURNAL_SENDS.min(64 * n_nodes) } else { 0 };
        Self {
            workers,
            width,
            journal_room,
            sorts: n_nodes >= FEWEST_NODES_TO_SORT,
            cells_at_once: width * (MAX_STRATEGY_BYTES / (8 * n_nodes)).max(1),
        }
    }
}
