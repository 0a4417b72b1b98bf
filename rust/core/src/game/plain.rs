//! A round with no shortcut, one cell and one message at a time. It runs wherever nothing faster
//! is allowed, and every fast path must give its numbers.

use crate::Result;
use crate::game::round::Round;
use crate::game::rules::{Account, Conditions, Measure};
use crate::route::{Tally, Trail};

/// What a round's messages come to. Nodes are by rank.
pub struct Settlement {
    pub payoffs: Vec<Account>,
    pub gains: Vec<Account>,
    pub drops: Vec<u32>,
    pub tally: Tally,
}

/// Sends every message of the round.
pub fn settle(round: &Round, cooperators: &[bool]) -> Result<Settlement> {
    let (n, tariff) = (cooperators.len(), &round.rulebook.tariff);
    let conditions = Conditions { rulebook: round.rulebook, draws: &round.draws, cooperators };
    let (mut payoffs, mut gains) = (vec![Account::default(); n], vec![Account::default(); n]);
    let (mut drops, mut tally, mut trail) = (vec![0; n], Tally::default(), Trail::default());
    for number in 0..round.n_messages() {
        round.control.check()?;
        let pair @ (_, target) = round.pair(number);
        if !conditions.is_sent(target) {
            continue;
        }
        conditions.route(round.routing, pair, &mut trail);
        let journey = conditions.journey(pair, &trail, None);
        tally += Tally::of(journey.message);
        payoffs[target as usize].credit += tariff.rewards(journey.message).target;
        for &sender in journey.senders {
            payoffs[sender as usize] += tariff.entry(journey.message, sender);
            gains[sender as usize] += tariff.entry(journey.message, sender);
        }
        if let Some(dropper) = journey.dropper {
            drops[dropper as usize] += 1;
            let helped = conditions.journey(pair, &trail, Some(dropper));
            if helped.senders.len() > journey.senders.len() {
                gains[dropper as usize] += tariff.entry(helped.message, dropper);
            }
        }
    }
    tariff.check_hops(tally.hops)?;
    Ok(Settlement { payoffs, gains, drops, tally })
}

/// The strategies of the next round. All nodes decide at once, from the old ones.
pub fn update(
    round: &Round,
    (cooperators, b): (&[bool], f64),
    is_committed: impl Fn(u32) -> bool,
    settlement: &Settlement,
) -> Vec<bool> {
    let (graph, rulebook) = (round.graph(), round.rulebook);
    let accounts = match rulebook.revision.measure() {
        Measure::Payoffs => &settlement.payoffs,
        Measure::Gains => &settlement.gains,
    };
    let worth = |node: u32| rulebook.tariff.payoff(accounts[node as usize], b, node);
    let next = |node: u32| {
        if rulebook.may_revise(graph, node) && !is_committed(node) {
            let held_any = accounts[node as usize].sends > 0;
            rulebook.revision.revise(node, graph, &round.draws, cooperators, (worth, held_any))
        } else {
            cooperators[node as usize]
        }
    };
    graph.nodes().map(next).collect()
}
