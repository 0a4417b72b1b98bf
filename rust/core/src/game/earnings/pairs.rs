//! The messages of all pairs, each with a whole number for its weight, and their plain sum.

use crate::control::Control;
use crate::game::rules::{Account, Conditions, Draws, Rulebook, Takings};
use crate::graph::Graph;
use crate::route::{Routing, Trail};
use crate::{Result, memory};

/// The largest weight. With it, all pairs of 10,000 nodes still fit the sums.
const WHOLE: f64 = (1u64 << 32) as f64;
/// Rounding the weights up may add at most one part in this many to their total.
const PRECISION: i128 = 1024;

pub struct AllPairs<'a> {
    pub graph: &'a Graph,
    pub rulebook: &'a Rulebook,
    /// By rank. A target's weight counts only the messages that no boycott holds back.
    sends: Vec<u64>,
    pub receives: Vec<u64>,
    /// The weight of all pairs.
    pub total: i128,
}

/// Each rank's takings from some messages, and the weight of those that arrive.
pub type Taken = (Vec<Takings>, i128);

fn whole(weight: f64) -> u64 {
    (weight * WHOLE).ceil() as u64
}

impl<'a> AllPairs<'a> {
    /// `None` if the weights are too far apart to be counted in whole numbers.
    pub fn new(graph: &'a Graph, rulebook: &'a Rulebook) -> Option<Self> {
        let weights = || graph.nodes().map(|node| rulebook.traffic.weights(node));
        let (sends, wanted): (Vec<u64>, Vec<u64>) =
            weights().map(|[sends, receives]| (whole(sends), whole(receives))).unzip();
        let [all_sends, all_wanted] = [&sends, &wanted].map(|own| own.iter().sum::<u64>());
        let pairs_from = |(&sends, &own)| i128::from(sends) * i128::from(all_wanted - own);
        let (total, rounding): (i128, i128) = match rulebook.traffic.demanded() {
            None => (
                sends.iter().zip(&wanted).map(pairs_from).sum(),
                sends.len() as i128 * i128::from(all_sends + all_wanted),
            ),
            Some(demanded) => (
                demanded.weights.iter().map(|&weight| i128::from(whole(weight))).sum::<i128>()
                    * WHOLE as i128,
                demanded.weights.len() as i128 * WHOLE as i128,
            ),
        };
        let shunned = |node| f64::from(rulebook.refusers.contains(node));
        let sent_to = |(node, [_, receives]): (usize, [f64; 2])| {
            whole(receives * (1.0 - shunned(node) * rulebook.reputation.boycott))
        };
        let receives = weights().enumerate().map(sent_to).collect();
        (total >= PRECISION * rounding).then_some(Self { graph, rulebook, sends, receives, total })
    }

    /// Each rank's weight as a source of messages to this target.
    pub fn sources<'s>(&'s self, target: u32, memory: &'s mut Vec<u64>) -> &'s [u64] {
        let Some(demanded) = self.rulebook.traffic.demanded() else { return &self.sends };
        memory::refill(memory, 0, self.sends.len());
        demanded
            .toward(target)
            .for_each(|(source, weight)| memory[source as usize] = whole(weight));
        memory
    }
}

/// Follows every message to these targets, one by one.
pub fn take_plainly(
    pairs: &AllPairs,
    (routing, control): (&dyn Routing, &Control),
    targets: &[u32],
) -> Result<Taken> {
    let &AllPairs { graph, rulebook, .. } = pairs;
    let (n, tariff) = (graph.n_nodes(), &rulebook.tariff);
    let cooperators: &Vec<bool> = &(0..n).map(|node| !rulebook.refusers.contains(node)).collect();
    // The journeys are certain, so any draws will do.
    let conditions = Conditions { rulebook, draws: &Draws::new(0, 0, 0), cooperators };
    let (mut takings, mut delivered, mut trail) =
        (vec![Takings::default(); n], 0, Trail::default());
    let mut memory = Vec::new();
    for &target in targets {
        let sources = pairs.sources(target, &mut memory);
        for source in
            graph.nodes().filter(|&source| source != target && sources[source as usize] > 0)
        {
            control.check()?;
            conditions.route(routing, (source, target), &mut trail);
            let journey = conditions.journey((source, target), &trail, None);
            let (sends, receives) = (sources[source as usize], pairs.receives[target as usize]);
            let mut enter = |node: u32, account| {
                takings[node as usize] += tariff.takings(account, sends).times(receives);
            };
            enter(target, Account { credit: tariff.rewards(journey.message).target, sends: 0 });
            journey
                .senders
                .iter()
                .for_each(|&node| enter(node, tariff.entry(journey.message, node)));
            delivered +=
                i128::from(journey.message.delivered) * i128::from(sends) * i128::from(receives);
        }
    }
    Ok((takings, delivered))
}
