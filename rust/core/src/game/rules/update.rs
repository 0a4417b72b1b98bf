//! Who changes strategy. All nodes decide at once, from the old strategies.
//!
//! Nodes without a link, refusers and committed first adopters keep theirs. Each other node draws
//! an `Action`.

use std::sync::LazyLock;

use super::draws::Draws;
use super::fields::{Rules, Update, check_amount, check_chance};
use super::payment::Measure;
use crate::bits::lanes_above;
use crate::graph::Graph;
use crate::simd::Kernels;
use crate::{Result, series};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Keeps,
    /// By the toss of a coin: whether it will cooperate.
    Tosses(bool),
    FollowsUpdate,
}

#[derive(Clone, Copy)]
pub struct Revision {
    pub update: Update,
    pub commitment: u32,
    noise: f64,
    per_link: bool,
    mutation: f64,
    chance: f64,
    logits: &'static Logits,
}

impl Revision {
    pub fn new(rules: &Rules) -> Result<Self> {
        Ok(Self {
            update: rules.update,
            commitment: rules.commitment,
            noise: check_amount("noise", rules.noise)?,
            per_link: rules.per_link,
            mutation: check_chance("mutation", rules.mutation)?,
            chance: check_chance("revision", rules.revision)?,
            logits: &LOGITS,
        })
    }

    /// What the nodes decide by.
    #[inline(always)]
    pub fn measure(self) -> Measure {
        match self.update {
            Update::Imitate | Update::ImitateBest => Measure::Payoffs,
            Update::BestResponse => Measure::Gains,
        }
    }

    /// The next strategy of a node that is free to change. `worth` is any node's `measure`, and
    /// `held_any` whether this one has a send in it.
    pub fn revise(
        self,
        node: u32,
        graph: &Graph,
        draws: &Draws,
        cooperators: &[bool],
        (worth, held_any): (impl Fn(u32) -> f64, bool),
    ) -> bool {
        let standing = |node: u32| self.standings([worth(node)], graph, node)[0];
        let (decision, neighbours) = (self.decision(node, draws), graph.neighbours(node));
        let copy = |model: u32| {
            let copies = decision.passes(standing(model) - standing(node));
            cooperators[if copies { model } else { node } as usize]
        };
        match (self.action(node, draws), self.update) {
            (Action::Keeps, _) => cooperators[node as usize],
            (Action::Tosses(cooperates), _) => cooperates,
            (_, Update::Imitate) => copy(Self::partner(node, neighbours, draws)),
            (_, Update::ImitateBest) => copy(richest(node, neighbours, standing, draws).0),
            (_, Update::BestResponse) if held_any => decision.passes(standing(node)),
            (_, Update::BestResponse) => cooperators[node as usize],
        }
    }

    /// Whether every node's action is `FollowsUpdate`.
    pub fn is_certain(self) -> bool {
        self.chance == 1.0 && self.mutation == 0.0
    }

    #[inline(always)]
    pub fn action(self, node: u32, draws: &Draws) -> Action {
        if self.chance < 1.0 && draws.revisions.uniform(node.into()) >= self.chance {
            Action::Keeps
        } else if self.mutation > 0.0 && draws.mutations.uniform(node.into()) < self.mutation {
            Action::Tosses(draws.coins.uniform(node.into()) < 0.5)
        } else {
            Action::FollowsUpdate
        }
    }

    /// Writes 1 for each node whose action is not `FollowsUpdate`, and 0 for the others.
    #[inline(always)]
    pub fn flag_deviants(self, draws: &Draws, flags: &mut [u8]) {
        flags.fill(0);
        if self.chance < 1.0 {
            let drawn = flags.iter_mut().zip(draws.revisions.uniforms());
            drawn.for_each(|(flag, uniform)| *flag = u8::from(uniform >= self.chance));
        }
        if self.mutation > 0.0 {
            let drawn = flags.iter_mut().zip(draws.mutations.uniforms());
            drawn.for_each(|(flag, uniform)| *flag |= u8::from(uniform < self.mutation));
        }
    }

    /// A node's payoffs or gains as they are compared.
    #[inline(always)]
    pub fn standings<const N: usize>(
        self,
        mut amounts: [f64; N],
        graph: &Graph,
        node: u32,
    ) -> [f64; N] {
        if self.per_link {
            let degree = f64::from(graph.degree(node));
            amounts.iter_mut().for_each(|amount| *amount /= degree);
        }
        amounts
    }

    /// A uniform one of the neighbours, of which there must be one.
    #[inline(always)]
    pub fn partner(node: u32, neighbours: &[u32], draws: &Draws) -> u32 {
        neighbours[draws.partners.below(node.into(), neighbours.len() as u32) as usize]
    }

    #[inline(always)]
    pub fn decision(self, node: u32, draws: &Draws) -> Decision {
        Decision::new(self.noise, draws.decisions.uniform(node.into()), self.logits)
    }
}

/// Uniform draws are cut into so many equal parts.
const PARTS: usize = 512;
/// The logit at the edges of the parts.
type Logits = [f64; PARTS + 1];
static LOGITS: LazyLock<Logits> =
    LazyLock::new(|| std::array::from_fn(|edge| libm::log(edge as f64 / (PARTS - edge) as f64)));
/// Far above the rounding error of a logit.
const SLACK: f64 = 1e-9;

/// One uniform draw u as a test of leads, which all cells share.
///
/// `lead > K·logit(u)` has the Fermi probability `1 / (1 + exp(−lead/K))`.
#[derive(Clone, Copy)]
pub struct Decision {
    noise: f64,
    uniform: f64,
    /// Bounds on the threshold, which spare most leads its logarithm.
    low: f64,
    high: f64,
}

impl Decision {
    #[inline(always)]
    fn new(noise: f64, uniform: f64, logits: &Logits) -> Self {
        if noise == 0.0 {
            // Ties are then common, so the bounds are the threshold itself.
            let tie = tie_threshold(uniform);
            return Self { noise, uniform, low: tie, high: tie };
        }
        // The highest bits of the fraction. The sum is exact, since draws are odd multiples of 2⁻⁵³.
        let bits = (uniform + (1.0 - f64::EPSILON / 2.0)).to_bits();
        let part = (bits >> (52 - PARTS.ilog2())) as usize % PARTS;
        // A tiny noise can round the threshold to 0, and that of a tie lies just below.
        Self {
            noise,
            uniform,
            low: noise * (logits[part] - SLACK) - f64::MIN_POSITIVE,
            high: noise * (logits[part + 1] + SLACK),
        }
    }

    /// A lead passes if it is above this.
    #[cold]
    #[inline(never)]
    fn threshold(self) -> f64 {
        let threshold = self.noise * libm::log(self.uniform / (1.0 - self.uniform));
        if threshold == 0.0 { tie_threshold(self.uniform) } else { threshold }
    }

    /// The threshold to single precision, in a third of the time.
    #[inline(always)]
    pub fn rough_threshold(self) -> f32 {
        (self.noise * series::ln(self.uniform / (1.0 - self.uniform))) as f32
    }

    /// Which of up to eight leads pass, as bits.
    #[inline(always)]
    pub fn passing<const N: usize>(self, kernels: Kernels, leads: [f64; N]) -> u64 {
        let surely = lanes_above(kernels, leads, self.high);
        if surely == lanes_above(kernels, leads, self.low) {
            surely
        } else {
            lanes_above(kernels, leads, self.threshold())
        }
    }

    #[inline(always)]
    pub fn passes(self, lead: f64) -> bool {
        lead > self.high || (lead > self.low && lead > self.threshold())
    }
}

/// Without noise, a tie passes half the time: then this is the float just below 0, and else 0.
#[inline(always)]
fn tie_threshold(uniform: f64) -> f64 {
    f64::from_bits(u64::from(uniform < 0.5) * (1 << 63 | 1))
}

/// The neighbour of highest standing, a uniform one among equals, and that standing.
#[inline(always)]
pub fn richest(
    node: u32,
    neighbours: &[u32],
    standing: impl Fn(u32) -> f64,
    draws: &Draws,
) -> (u32, f64) {
    let (mut best, mut most, mut equals) = (node, f64::NEG_INFINITY, 0);
    for &neighbour in neighbours {
        let own = standing(neighbour);
        if own > most {
            (best, most, equals) = (neighbour, own, 0);
        }
        equals += u32::from(own == most);
    }
    if equals > 1 {
        let choice = draws.partners.below(node.into(), equals) as usize;
        let mut tied = neighbours.iter().filter(|&&neighbour| standing(neighbour) == most);
        best = *tied.nth(choice).expect("the choice is among the equals");
    }
    (best, most)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn assert_decides_by_threshold(noise: f64, uniform: f64) {
        let decision = Decision::new(noise, uniform, &LOGITS);
        let threshold = decision.threshold();
        for lead in [threshold.next_down(), threshold, threshold.next_up(), 0.0] {
            assert_eq!(decision.passes(lead), lead > threshold, "{noise} {uniform}");
            let passing = decision.passing(Kernels::detect(), [lead; 8]);
            assert_eq!(passing, 255 * u64::from(lead > threshold), "{noise} {uniform}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]
        #[test]
        fn the_bounds_decide_as_the_threshold_does(
            noise in prop_oneof![Just(0.0), Just(5e-324), Just(1e100), 0.0..9.0],
            bits: u64,
            shift in prop_oneof![Just(11), 11..64],
            mirrored: bool,
        ) {
            let uniform = (bits >> shift | 1) as f64 / (1u64 << 53) as f64;
            assert_decides_by_threshold(noise, if mirrored { 1.0 - uniform } else { uniform });
        }
    }

    #[test]
    fn the_bounds_hold_for_the_first_and_last_draw_of_each_part() {
        let (edge, step) = (|part| part as f64 / PARTS as f64, f64::EPSILON / 2.0);
        for noise in [0.0, 5e-324, 1e-310, 0.1, 1.0, 7.3, 1e100] {
            for part in 0..PARTS {
                assert_decides_by_threshold(noise, edge(part) + step);
                assert_decides_by_threshold(noise, edge(part + 1) - step);
            }
        }
    }
}
