//! Decides a block's contests, `N` lanes at a time.

use super::contests::Contest;
use crate::bits::{lanes, lanes_above};
use crate::game::accounts::Job;
use crate::game::round::Round;
use crate::game::rules::{Update, richest};
use crate::memory;

/// What the wanted nodes compare, in the rows of their accounts.
#[derive(Default)]
pub struct Standings<const N: usize>(Vec<[f64; N]>);

/// The groups of `N` lanes from the first to the last that has a lane of the mask, which has one.
#[inline(always)]
fn groups<const N: usize, const SEVERAL: bool>(mask: u64) -> std::ops::Range<usize> {
    if SEVERAL { mask.trailing_zeros() as usize / N..mask.ilog2() as usize / N + 1 } else { 0..1 }
}

impl<const N: usize> Standings<N> {
    /// `account` gives a node's credit and sends in one group. Without `SEVERAL`, there is only one.
    pub fn decide<const SEVERAL: bool>(
        &mut self,
        round: &Round,
        job: &Job,
        contests: &mut [Contest],
        account: impl Fn(u32, usize) -> ([i64; N], [i32; N]),
    ) {
        round.kernels.run(
            #[inline(always)]
            || self.compare::<SEVERAL>(round, job, contests, account),
        );
    }

    #[inline(always)]
    fn compare<const SEVERAL: bool>(
        &mut self,
        round: &Round,
        &Job { block, wanted, .. }: &Job,
        contests: &mut [Contest],
        account: impl Fn(u32, usize) -> ([i64; N], [i32; N]),
    ) {
        let (graph, draws, revision) = (round.graph(), &round.draws, round.rulebook.revision);
        let kernels = round.kernels;
        let (tariff, (b, _)) = (&round.rulebook.tariff, block.b.as_chunks::<N>());
        let (width, by_gains) =
            (groups::<N, SEVERAL>(block.in_use).end, revision.update == Update::BestResponse);
        let count = width * if by_gains { contests.len() } else { wanted.n_rows };
        if self.0.len() < count {
            memory::refill(&mut self.0, [0.0; N], count);
        }
        // In two passes, since the compiler makes vectors only of standings that are stored.
        if by_gains {
            for (Contest { node, lanes, .. }, row) in
                contests.iter_mut().zip(self.0.chunks_exact_mut(width))
            {
                let mut held = 0;
                for group in groups::<N, SEVERAL>(*lanes) {
                    let (credit, sends) = account(*node, group);
                    let gains = tariff.payoffs(credit, sends, &b[group], *node);
                    row[group] = revision.standings(gains, graph, *node);
                    held |= lanes_above(kernels, sends.map(f64::from), 0.0) << (N * group);
                }
                *lanes &= held;
            }
            for (Contest { node, lanes, .. }, row) in
                contests.iter_mut().zip(self.0.chunks_exact(width))
            {
                let (decision, mut cooperates) = (revision.decision(*node, draws), 0);
                for group in groups::<N, SEVERAL>(block.in_use) {
                    cooperates |= decision.passing(kernels, row[group]) << (N * group);
                }
                *lanes &= cooperates ^ block.strategies[*node as usize];
            }
            return;
        }
        // More may be wanted than is compared, but a node and its random partner are both restless.
        let compared =
            if revision.update == Update::Imitate { &block.restless } else { &wanted.nodes };
        wanted.nodes.for_each_also_in(
            compared,
            #[inline(always)]
            |node| {
                let (slot, node) = (wanted.of(node), node as u32);
                for group in groups::<N, SEVERAL>(slot.lanes) {
                    let (credit, sends) = account(node, group);
                    let payoffs = tariff.payoffs(credit, sends, &b[group], node);
                    self.0[slot.row * width + group] = revision.standings(payoffs, graph, node);
                }
            },
        );
        let row = |node: u32| &self.0[wanted.of(node as usize).row * width..][..width];
        for contest in contests {
            let (node, mut copies) = (contest.node, 0);
            let (decision, own) = (revision.decision(node, draws), row(node));
            if revision.update == Update::Imitate {
                let partner = row(contest.partner);
                for group in groups::<N, SEVERAL>(contest.lanes) {
                    let (own, partner) = (&own[group], &partner[group]);
                    copies |= decision
                        .passing::<N>(kernels, std::array::from_fn(|k| partner[k] - own[k]))
                        << (N * group);
                }
            } else {
                for lane in lanes(contest.lanes) {
                    let standing = |node| row(node).as_flattened()[lane];
                    let (model, most) = richest(node, graph.neighbours(node), standing, draws);
                    let differs =
                        block.strategies[model as usize] ^ block.strategies[node as usize];
                    copies |= differs & u64::from(decision.passes(most - standing(node))) << lane;
                }
            }
            contest.lanes &= copies;
        }
    }
}
