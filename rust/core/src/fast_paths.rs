//! The ways in which the engine saves work. Each can be switched off, and no result depends on any.

bitflags::bitflags! {
    /// `game/select.rs` says when those of the game are taken. A comment ends with what is counted.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub struct FastPaths: u32 {
        /// Kernels for AVX2. Times chosen.
        const AVX2 = 1 << 0;
        /// Kernels for AVX-512. Times chosen.
        const AVX512 = 1 << 1;

        /// Next hops come from a table. Times chosen.
        const TABLE = 1 << 2;
        /// The ends of its runs are solved for. Tables.
        const ENVELOPE = 1 << 3;
        /// All pairs are counted by updating one forest. Calls.
        const ALL_PAIRS = 1 << 4;

        /// A round is routed once, in batches, and up to 64 cells share a word. Rounds.
        const LANES = 1 << 5;
        /// Only the accounts that decide an update are booked. Rounds.
        const CONTESTED = 1 << 6;
        /// A lone cell books every send without a branch. Rounds.
        const FLAT = 1 << 7;
        /// Many cells add their accounts up by node. Rounds.
        const JOURNAL = 1 << 8;
        /// They compare them in single precision. Rounds.
        const ESTIMATES = 1 << 9;
        /// A cell with many cooperators books what it lacks of full cooperation. Blocks and rounds.
        const THRIVING = 1 << 10;
        /// Sifted routes are kept for the round's other blocks. Times read again.
        const KEPT_ROUTES = 1 << 11;
        /// The routing leaves out refusers that are always avoided. Times chosen.
        const BYPASS = 1 << 12;
        /// It leaves out the largest refuser in the rounds that avoid it. Rounds.
        const HUB_BYPASS = 1 << 13;
        /// Only the messages that can meet one of a few defectors are played. Rounds.
        const QUIET = 1 << 14;
        /// A cell that cannot change is no longer played. Cells.
        const FROZEN = 1 << 15;
        /// A component that defects for good is played as if it cooperated. Components and cells.
        const WRITE_OFF = 1 << 16;
        /// Of two equal cells one plays for both. Cells.
        const TWINS = 1 << 17;
        /// A cell stops once its verdict is fixed. Cells.
        const VERDICTS = 1 << 18;
        /// Earnings are summed over the forest of each target. Calls.
        const FORESTS = 1 << 19;
        /// Cheapest paths are found for many targets at once. Groups of targets.
        const SWEEPS = 1 << 20;
        /// A small network's next hops come from a full square. Times chosen.
        const SQUARE = 1 << 21;
        /// A hub's detour looks only at the neighbours that can be nearest. Lists made.
        const RUNNERS_UP = 1 << 22;
        /// A large network's messages are routed in the order of their sources. Rounds.
        const BY_SOURCE = 1 << 23;
        /// A few cells enter their sends without a branch. Rounds.
        const FLAT_FEW = 1 << 24;
        /// A message's cheapest path is sought from both its ends. Times chosen.
        const BOTH_ENDS = 1 << 25;
        /// A middling network's next hops come from tiles of targets. Tables.
        const TILES = 1 << 26;
        /// A small network keeps the routes of all pairs. Times chosen.
        const ATLAS = 1 << 27;
        /// By position, all holders share the distances to one target. Targets.
        const DISTANCES = 1 << 28;
        /// A quiet round counts no deliveries where all messages are known to arrive. Rounds.
        const ALL_ARRIVE = 1 << 29;
    }
}

/// How often each fast path was taken.
#[derive(Debug, Clone, Default)]
pub struct Counts([u64; 32]);

impl Counts {
    pub fn add(&mut self, paths: FastPaths, times: usize) {
        crate::bits::lanes(paths.bits().into()).for_each(|bit| self.0[bit] += times as u64);
    }

    pub fn absorb(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(own, more)| *own += more);
    }

    /// The count of a single path.
    pub fn of(&self, path: FastPaths) -> u64 {
        self.0[path.bits().trailing_zeros() as usize]
    }
}
