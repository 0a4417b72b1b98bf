//! What every way of booking does.

use super::batches::Batches;
use super::group::Group;
use super::wanted::Wanted;
use crate::Result;
use crate::bits::{LANES, lanes};
use crate::fast_paths::FastPaths;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::game::state::{Block, GROUP};
use crate::route::Tally;

pub const NEEDS: Properties = Properties::KNOWN_TO_LANES.union(Properties::ONLY_DEFECTORS_DROP);

/// What is to be booked, and for whom.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub block: &'a Block,
    pub wanted: &'a Wanted,
    pub measure: Measure,
    /// The lanes to book by what they lack of full cooperation, which is little for them.
    pub thriving: u64,
    /// Whether to count what each relay drops, in a block of one cell.
    pub counts_drops: bool,
}

/// The methods after `settle` read the job that was settled last.
pub trait Booking {
    /// Books the round's messages. It returns any fast path that only now turns out to apply.
    fn settle(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<FastPaths>;

    /// A node's account in one of its wanted lanes.
    fn account(&self, job: &Job, node: u32, lane: usize) -> Account;

    /// The same for a group of lanes, in a block of several.
    fn group(&self, job: &Job, node: u32, group: usize) -> Group {
        let accounts: [_; GROUP] =
            std::array::from_fn(|k| self.account(job, node, GROUP * group + k));
        Group { credit: accounts.map(|own| own.credit), sends: accounts.map(|own| own.sends) }
    }

    /// Every node's account in a lane in which all are wanted.
    fn list(&self, job: &Job, lane: usize, accounts: &mut Vec<Account>) {
        accounts.clear();
        accounts.extend((0..job.block.strategies.len() as u32).map(|v| self.account(job, v, lane)));
    }

    /// Writes the deliveries of each lane in use.
    fn tallies(&mut self, round: &Round, job: &Job, tallies: &mut [Tally; LANES]);

    /// By node, if the job counts them: what it dropped as a relay.
    fn drops(&self) -> &[u32];
}

/// Fails if the deliveries of some lane could have overflowed an account.
pub fn check_hops(round: &Round, job: &Job, tally: impl Fn(usize) -> Tally) -> Result<()> {
    lanes(job.block.in_use).try_for_each(|lane| round.rulebook.tariff.check_hops(tally(lane).hops))
}
