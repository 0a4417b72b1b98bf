//! The steps of an update, in their order, each compiled for the processor's kernels.

use super::contests::Contests;
use super::estimates::Estimates;
use super::revisers::Revisers;
use super::standings::Standings;
use crate::game::accounts::{Booking, Group, Job, Journal, Wanted};
use crate::game::round::Round;
use crate::game::rules::{Account, Rulebook};
use crate::game::state::{Block, GROUP, groups_for};
use crate::graph::Graph;

pub struct Updater {
    revisers: Revisers,
    contests: Contests,
    singles: Standings<1>,
    groups: Standings<GROUP>,
    estimates: Estimates,
}

impl Updater {
    pub fn new(graph: &Graph, rulebook: &Rulebook) -> Self {
        let (contests, singles, groups, estimates) = Default::default();
        Self { revisers: Revisers::new(graph, rulebook), contests, singles, groups, estimates }
    }

    pub fn begin(&mut self, round: &Round) {
        self.estimates.begin();
        round.kernels.run(
            #[inline(always)]
            || self.revisers.draw(round),
        );
    }

    /// Finds the block's contests, and makes the accounts that decide them the `wanted` ones.
    pub fn find(&mut self, round: &Round, block: &Block, wanted: Option<&mut Wanted>) {
        round.kernels.run(
            #[inline(always)]
            || {
                self.contests.find(round, block, &self.revisers);
                if let Some(wanted) = wanted {
                    self.contests.want(round, wanted);
                }
            },
        );
    }

    /// Decides the contests from a settled job, whose measure must be the one that nodes go by.
    pub fn decide(&mut self, round: &Round, job: &Job, booking: &impl Booking) {
        let Self { contests, singles, groups, .. } = self;
        let contests = contests.as_mut_slice();
        match groups_for(job.block.in_use) {
            0 => singles.decide::<false>(
                round,
                job,
                contests,
                #[inline(always)]
                |node, _| {
                    let Account { credit, sends } = booking.account(job, node, 0);
                    ([credit], [sends])
                },
            ),
            1 => groups.decide::<false>(round, job, contests, in_groups(job, booking)),
            _ => groups.decide::<true>(round, job, contests, in_groups(job, booking)),
        }
    }

    /// In place of `decide`, and with the same outcome.
    pub fn estimate(&mut self, round: &Round, job: &Job, journal: &mut Journal) {
        self.estimates.decide(round, job, journal, self.contests.as_mut_slice());
    }

    /// Carries out what was decided, and the tosses.
    pub fn apply(&mut self, round: &Round, block: &mut Block) {
        round.kernels.run(
            #[inline(always)]
            || self.contests.apply(round, block, &self.revisers),
        );
    }
}

#[inline(always)]
fn in_groups(
    job: &Job,
    booking: &impl Booking,
) -> impl Fn(u32, usize) -> ([i64; GROUP], [i32; GROUP]) {
    #[inline(always)]
    move |node, group| {
        let Group { credit, sends } = booking.group(job, node, group);
        (credit, sends)
    }
}
