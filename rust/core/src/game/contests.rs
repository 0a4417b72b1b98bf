//! The update of a block: which nodes could change in which lanes, and then which do.

use super::bits::Bits;
use super::block::Block;
use super::books::Accounts;
use super::demand::Demand;
use super::estimates::Estimates;
use super::journal::Journal;
use super::round::Round;
use super::rows::{GROUP, Group, groups_for};
use super::rules::{Account, Fate, Revision, Update};
use super::standings::{Contest, Standings};

/// The fates of a round's nodes, which all blocks share.
pub struct Turnout {
    /// The nodes that have a link and are no refusers.
    eligible: Bits,
    following: Bits,
    tosses: Vec<(u32, bool)>,
}

impl Turnout {
    pub fn new(eligible: Bits) -> Self {
        Self { following: eligible.clone(), eligible, tosses: Vec::new() }
    }

    #[inline(always)]
    pub fn draw(&mut self, round: &Round) {
        let revision = round.rulebook.revision;
        if revision.is_certain() {
            return;
        }
        self.tosses.clear();
        self.following.clone_from(&self.eligible);
        self.following.retain(|node| {
            let fate = revision.fate(node as u32, &round.draws);
            if let Fate::Takes(cooperates) = fate {
                self.tosses.push((node as u32, cooperates));
            }
            fate == Fate::FollowsUpdate
        });
    }
}

#[derive(Default)]
pub struct Contests {
    /// Longer than `count`.
    list: Vec<Contest>,
    count: usize,
    singles: Standings<1>,
    groups: Standings<GROUP>,
}

impl Contests {
    /// Lists the nodes that could change. To copy, a node needs a model that plays differently.
    #[inline(always)]
    pub fn find(&mut self, round: &Round, block: &Block, turnout: &Turnout) {
        let (graph, strategies) = (round.graph(), &block.strategies[..]);
        let (restless, following) = (&block.restless, &turnout.following);
        match round.rulebook.revision.update {
            Update::Imitate => self.list(block, restless, following, |node| {
                let partner = Revision::partner(node, graph.neighbours(node), &round.draws);
                (partner, strategies[node as usize] ^ strategies[partner as usize])
            }),
            Update::ImitateBest => {
                self.list(block, restless, following, |node| (node, block.differing(graph, node)))
            }
            Update::BestResponse => {
                self.list(block, following, following, |node| (node, block.in_use))
            }
        }
    }

    #[inline(always)]
    fn list(&mut self, block: &Block, nodes: &Bits, among: &Bits, of: impl Fn(u32) -> (u32, u64)) {
        self.list.resize(self.list.len().max(nodes.count()), Contest::default());
        let (list, mut count) = (&mut self.list[..], 0);
        nodes.for_each_also_in(among, |node| {
            let (partner, lanes) = of(node as u32);
            let lanes = lanes & !block.pledged_in(node);
            list[count] = Contest { node: node as u32, partner, lanes };
            count += usize::from(lanes != 0);
        });
        self.count = count;
    }

    /// Asks for the accounts that `decide` will read.
    #[inline(always)]
    pub fn demand(&self, round: &Round, demand: &mut Demand) {
        let contests = self.list[..self.count].iter();
        match round.rulebook.revision.update {
            Update::Imitate => {
                demand.want(contests.flat_map(|c| [(c.node, c.lanes), (c.partner, c.lanes)]))
            }
            Update::ImitateBest => demand.want(contests.flat_map(|contest| {
                let nodes = round.graph().neighbours(contest.node).iter();
                nodes.chain([&contest.node]).map(|&node| (node, contest.lanes))
            })),
            Update::BestResponse => demand.want(contests.map(|c| (c.node, c.lanes))),
        }
    }

    /// Under a best response the accounts must be of gains, and else of payoffs.
    #[inline(always)]
    pub fn decide(&mut self, round: &Round, accounts: &Accounts) {
        let (contests, block) = (&mut self.list[..self.count], accounts.job.block);
        let asked = (block, accounts.job.demand);
        if groups_for(block.in_use) == 0 {
            self.singles.decide(round, asked, contests, |node, _| {
                let Account { credit, sends } = accounts.of(node, 0);
                ([credit], [sends])
            });
        } else {
            self.groups.decide(
                round,
                asked,
                contests,
                #[inline(always)]
                |node, group| {
                    let Group { credit, sends } = accounts.of_group(node, group);
                    (credit, sends)
                },
            );
        }
    }

    /// The same from a journal that is open for the block.
    #[inline(always)]
    pub fn decide_from(
        &mut self,
        round: &Round,
        asked: (&Block, &Demand),
        journal: &mut Journal,
        estimates: &mut Estimates,
    ) {
        let (contests, revision) = (&mut self.list[..self.count], round.rulebook.revision);
        // Estimates cannot tell ties, which decide among the richest, and often without noise.
        if round.needs_gains() || (revision.update == Update::Imitate && revision.noise > 0.0) {
            return estimates.decide(round, asked, journal, contests);
        }
        self.groups.decide(
            round,
            asked,
            contests,
            #[inline(always)]
            |node, group| {
                let Group { credit, sends } = journal.group(asked.0, node, group);
                (credit, sends)
            },
        );
    }

    /// Carries out what was decided, and the tosses.
    #[inline(always)]
    pub fn apply(&self, round: &Round, block: &mut Block, turnout: &Turnout) {
        if 2 * self.count > block.strategies.len() {
            block.stir();
        }
        for contest in &self.list[..self.count] {
            block.flip(round.graph(), contest.node, contest.lanes);
        }
        for &(node, cooperates) in &turnout.tosses {
            let tossed = u64::from(cooperates).wrapping_neg();
            let free = block.in_use & !block.pledged_in(node as usize);
            block.flip(round.graph(), node, (block.strategies[node as usize] ^ tossed) & free);
        }
    }
}
