//! Decides contests from the `Journal` in single precision, a whole block's lanes at a time.
//!
//! Each estimate has a bound on its error. The few lanes in which a lead comes that close to the
//! threshold are decided again from the exact accounts, so the outcome is that of `standings`.

use super::contests::Contest;
use super::floats::{Arithmetic, Floats, Portable, WIDTH};
use crate::bits::{LANES, lanes, lanes_where};
use crate::game::accounts::{Booking, Item, Job, Journal};
use crate::game::round::Round;
use crate::game::rules::{Measure, Properties};
use crate::game::state::{GROUP, groups_for};
use crate::memory;

/// Estimates cannot tell ties. They serve one random partner, or a node's own gain.
pub const ESTIMATES_NEED: Properties = Properties::RARE_TIES;

/// With more items than this, a node's error and the cost of deciding again grow too large, so its
/// standings are exact from the start.
const MOST_ITEMS: usize = 64;
/// Four roundings. An item takes three at most, and the rest of a comparison under sixteen.
const ROUNDING: f32 = 2.0 * f32::EPSILON;

/// What goes with a row of estimates.
#[derive(Clone, Copy, Default)]
struct Note {
    error: f32,
    /// Its row in `exact`, if it has one.
    exact: Option<u32>,
    /// The lanes in which the node sends at all.
    sending: u64,
}

#[derive(Default)]
pub struct Estimates {
    rows: Vec<Floats>,
    notes: Vec<Note>,
    exact: Vec<[f64; LANES]>,
    /// By node, once a block has needed it in this round. Else NaN, or there are none yet.
    thresholds: Vec<f32>,
}

/// A block in play, with its rewards as they are estimated. Its lanes fit in `V` vectors.
struct Estimator<'a, A, const V: usize> {
    math: A,
    round: &'a Round<'a>,
    job: &'a Job<'a>,
    b: [Floats; V],
    most_b: f32,
}

impl Estimates {
    pub fn begin(&mut self) {
        self.thresholds.clear();
    }

    pub fn decide(
        &mut self,
        round: &Round,
        job: &Job,
        journal: &mut Journal,
        contests: &mut [Contest],
    ) {
        if self.thresholds.is_empty() {
            memory::refill(&mut self.thresholds, f32::NAN, round.network.n_nodes());
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(math) = super::floats::Avx512::of(round.kernels) {
            return self.decide_with(math, (round, job), journal, contests);
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(math) = super::floats::Avx2::of(round.kernels) {
            return self.decide_with(math, (round, job), journal, contests);
        }
        self.decide_with(Portable, (round, job), journal, contests)
    }

    fn decide_with<A: Arithmetic>(
        &mut self,
        math: A,
        (round, job): (&Round, &Job),
        journal: &mut Journal,
        contests: &mut [Contest],
    ) {
        macro_rules! decide_in {
            ($vectors:literal) => {{
                let estimator = Estimator::<A, $vectors>::new(math, round, job);
                math.run(
                    #[inline(always)]
                    || self.decide_in(&estimator, journal, contests),
                )
            }};
        }
        match groups_for(job.block.in_use).div_ceil(WIDTH / GROUP) {
            ..=1 => decide_in!(1),
            2 => decide_in!(2),
            _ => decide_in!(4),
        }
    }

    #[inline(always)]
    fn decide_in<A: Arithmetic, const V: usize>(
        &mut self,
        estimator: &Estimator<A, V>,
        journal: &mut Journal,
        contests: &mut [Contest],
    ) {
        let Estimator { math, round, job: job @ &Job { block, wanted, .. }, .. } = *estimator;
        let responds = job.measure == Measure::Gains;
        let n_rows = if responds { 0 } else { wanted.n_rows };
        self.rows.resize(self.rows.len().max(V * n_rows), Floats::default());
        self.notes.resize(self.notes.len().max(n_rows), Note::default());
        self.exact.clear();
        let (rows, _) = self.rows.as_chunks_mut::<V>();
        if !responds {
            wanted.nodes.for_each(
                #[inline(always)]
                |node| {
                    let slot = wanted.of(node);
                    (rows[slot.row], self.notes[slot.row]) =
                        estimator.estimate(journal, node as u32, slot.lanes, &mut self.exact);
                },
            );
        }
        // In a pass of their own, the logarithms overlap.
        for &Contest { node, .. } in &*contests {
            let threshold = &mut self.thresholds[node as usize];
            if threshold.is_nan() {
                *threshold = round.rulebook.revision.decision(node, &round.draws).rough_threshold();
            }
        }
        let nothing = ([Floats::default(); V], Note::default());
        for Contest { node, partner, lanes: contested } in contests {
            // A gain is a lead over nothing.
            let gain;
            let ((ahead, first), (behind, second)) = if responds {
                gain = estimator.estimate(journal, *node, *contested, &mut self.exact);
                *contested &= gain.1.sending;
                ((&gain.0, gain.1), (&nothing.0, nothing.1))
            } else {
                let [theirs, own] = [*partner, *node].map(|node| wanted.of(node as usize).row);
                ((&rows[theirs], self.notes[theirs]), (&rows[own], self.notes[own]))
            };
            let decision = || round.rulebook.revision.decision(*node, &round.draws);
            let rough = self.thresholds[*node as usize];
            let error = first.error + second.error + ROUNDING * rough.abs() + f32::MIN_POSITIVE;
            let (mut passing, mut failing) = (0, 0);
            let (high, low) = (math.splat(rough + error), math.splat(rough - error));
            for k in 0..V {
                let lead = math.sub(math.load(ahead[k]), math.load(behind[k]));
                passing |= math.above(lead, high) << (WIDTH * k);
                failing |= math.above(low, lead) << (WIDTH * k);
            }
            // An overflow leaves a lane in neither.
            for lane in lanes(*contested & !(passing | failing)) {
                let exact = |node, note: Note| match note.exact {
                    Some(row) => self.exact[row as usize][lane],
                    None => standing(round, job, journal, node, lane),
                };
                let own = if responds { 0.0 } else { exact(*node, second) };
                passing |= u64::from(decision().passes(exact(*partner, first) - own)) << lane;
            }
            *contested &= passing ^ if responds { block.strategies[*node as usize] } else { 0 };
        }
    }
}

#[cold]
fn standing(round: &Round, job: &Job, journal: &Journal, node: u32, lane: usize) -> f64 {
    let payoff =
        round.rulebook.tariff.payoff(journal.account(job, node, lane), job.block.b[lane], node);
    round.rulebook.revision.standings([payoff], round.graph(), node)[0]
}

impl<'a, A: Arithmetic, const V: usize> Estimator<'a, A, V> {
    #[inline(always)]
    fn new(math: A, round: &'a Round, job: &'a Job) -> Self {
        let block = job.block;
        let rewards = |vector| Floats(std::array::from_fn(|k| block.b[WIDTH * vector + k] as f32));
        let most_b = lanes(block.in_use).map(|lane| block.b[lane] as f32).fold(0.0, f32::max);
        Self { math, round, job, b: std::array::from_fn(rewards), most_b }
    }

    /// A node's standings. Only those in the `wanted` lanes mean anything.
    #[inline(always)]
    fn estimate(
        &self,
        journal: &mut Journal,
        node: u32,
        wanted: u64,
        exact: &mut Vec<[f64; LANES]>,
    ) -> ([Floats; V], Note) {
        let (tariff, revision) = (&self.round.rulebook.tariff, self.round.rulebook.revision);
        let count = journal.items(self.job.block, node).len();
        if count > MOST_ITEMS {
            return self.math.run(
                #[inline(always)]
                || self.work_out(journal, node, wanted, exact),
            );
        }
        let math = self.math;
        let mut sums = [math.splat(0.0); V];
        let scale = revision.standings([1.0], self.round.graph(), node)[0];
        let (cost, mut gross, mut any) = ((tariff.cost(node) * scale) as f32, 0.0, 0);
        for Item { sending, earning, credit } in journal.items(self.job.block, node) {
            let [part, fees] = tariff.rates(credit);
            let (part, fees) = ((part * scale) as f32, (fees * scale) as f32);
            (gross, any) = (gross + (self.most_b * part + fees.abs() + cost), any | sending);
            for (k, sum) in sums.iter_mut().enumerate() {
                let gain =
                    math.add(math.mul(math.load(self.b[k]), math.splat(part)), math.splat(fees));
                let gained = math.only(gain, earning >> (WIDTH * k));
                let paid = math.only(math.splat(cost), sending >> (WIDTH * k));
                *sum = math.add(*sum, math.sub(gained, paid));
            }
        }
        let mut row = [Floats::default(); V];
        (0..V).for_each(|k| row[k] = math.store(sums[k]));
        let error = (count + 4) as f32 * (ROUNDING * gross + f32::MIN_POSITIVE);
        (row, Note { error, exact: None, sending: any })
    }

    /// The same from exact standings, which are kept.
    #[inline(always)]
    fn work_out(
        &self,
        journal: &mut Journal,
        node: u32,
        wanted: u64,
        exact: &mut Vec<[f64; LANES]>,
    ) -> ([Floats; V], Note) {
        let (tariff, revision) = (&self.round.rulebook.tariff, self.round.rulebook.revision);
        let (mut standings, mut sending) = ([0.0; LANES], 0);
        journal.groups(
            self.round.kernels,
            self.job,
            (node, wanted),
            #[inline(always)]
            |group, sums| {
                let b = &self.job.block.b.as_chunks().0[group];
                let payoffs = tariff.payoffs(sums.credit, sums.sends, b, node);
                standings.as_chunks_mut::<GROUP>().0[group] =
                    revision.standings(payoffs, self.round.graph(), node);
                sending |= lanes_where::<GROUP>(|k| sums.sends[k] > 0) << (GROUP * group);
            },
        );
        let row = std::array::from_fn(|vector| {
            Floats(std::array::from_fn(|k| standings[WIDTH * vector + k] as f32))
        });
        let largest = lanes(wanted).map(|lane| standings[lane].abs() as f32).fold(0.0, f32::max);
        exact.push(standings);
        (row, Note { error: ROUNDING * largest, exact: Some(exact.len() as u32 - 1), sending })
    }
}
