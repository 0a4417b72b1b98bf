//! A *contest* is a node that could change its strategy in some lanes.

use super::revisers::Revisers;
use crate::bits::Bits;
use crate::game::accounts::Wanted;
use crate::game::round::Round;
use crate::game::rules::{Revision, Update};
use crate::game::state::Block;

#[derive(Clone, Copy, Default)]
pub struct Contest {
    pub node: u32,
    /// Under `Update::Imitate`.
    pub partner: u32,
    /// Those in which the node could change and, once decided, those in which it does.
    pub lanes: u64,
}

#[derive(Default)]
pub struct Contests {
    /// Longer than `count`.
    list: Vec<Contest>,
    count: usize,
}

impl Contests {
    /// Lists the nodes that could change. To copy, a node needs a model that plays differently.
    #[inline(always)]
    pub fn find(&mut self, round: &Round, block: &Block, revisers: &Revisers) {
        let (graph, strategies) = (round.graph(), &block.strategies[..]);
        let (restless, following) = (&block.restless, &revisers.following);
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
            let lanes = lanes & !block.committed_in(node);
            list[count] = Contest { node: node as u32, partner, lanes };
            count += usize::from(lanes != 0);
        });
        self.count = count;
    }

    /// Asks for the accounts that decide the contests.
    #[inline(always)]
    pub fn want(&self, round: &Round, wanted: &mut Wanted) {
        let contests = self.list[..self.count].iter();
        match round.rulebook.revision.update {
            Update::Imitate => {
                wanted.set(contests.flat_map(|c| [(c.node, c.lanes), (c.partner, c.lanes)]))
            }
            Update::ImitateBest => wanted.set(contests.flat_map(|contest| {
                let nodes = round.graph().neighbours(contest.node).iter();
                nodes.chain([&contest.node]).map(|&node| (node, contest.lanes))
            })),
            Update::BestResponse => wanted.set(contests.map(|c| (c.node, c.lanes))),
        }
    }

    pub fn as_mut_slice(&mut self) -> &mut [Contest] {
        &mut self.list[..self.count]
    }

    #[inline(always)]
    pub fn apply(&mut self, round: &Round, block: &mut Block, revisers: &Revisers) {
        if 2 * self.count > block.strategies.len() {
            block.mark_all_restless();
        }
        // Whether a node changes is hard to predict, so those that do are listed without a branch.
        let (list, mut changing) = (&mut self.list[..self.count], 0);
        for position in 0..list.len() {
            list[changing] = list[position];
            changing += usize::from(list[position].lanes != 0);
        }
        for contest in &list[..changing] {
            block.flip(round.graph(), contest.node, contest.lanes);
        }
        for &(node, cooperates) in &revisers.tosses {
            let tossed = u64::from(cooperates).wrapping_neg();
            let free = block.in_use & !block.committed_in(node as usize);
            block.flip(round.graph(), node, (block.strategies[node as usize] ^ tossed) & free);
        }
    }
}
