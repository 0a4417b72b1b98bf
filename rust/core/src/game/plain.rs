//! The game with no shortcut, one cell and one message at a time: the twin of all the fast paths.

use super::placement::Seeder;
use super::record::{Records, Tally};
use super::rules::{Account, Draws, Fate, Revision, Rulebook, Takings, richest};
use super::stage::Stage;
use super::{Cell, Game, Record, Snapshot, Stepper, Turn, Update};
use crate::control::Control;
use crate::geometry::key;
use crate::network::Network;
use crate::route::Message;

/// One round of one cell, by rank.
struct PlainRound<'a> {
    network: &'a Network,
    rulebook: &'a Rulebook,
    draws: Draws,
    cooperators: &'a [bool],
}

impl PlainRound<'_> {
    fn defects(&self, node: u32) -> bool {
        !self.cooperators[node as usize]
    }

    fn next_hop(&self, holder: u32, target: u32) -> Option<u32> {
        let (network, reputation) = (self.network, self.rulebook.reputation);
        let neighbours = network.graph.neighbours(holder);
        if neighbours.contains(&target) {
            return Some(target);
        }
        let order = |&node: &u32| {
            let key = key(&network.points[node as usize], &network.points[target as usize]);
            (key.to_bits(), network.index_of[node as usize])
        };
        let avoided = |node| self.defects(node) && reputation.avoids(node, &self.draws);
        neighbours.iter().copied().filter(|&node| !avoided(node)).min_by_key(order)
    }

    /// The message, its senders, and the defector that dropped it. A `helper` passes it on anyway.
    fn send(
        &self,
        (source, target): (u32, u32),
        helper: Option<u32>,
    ) -> (Message, Vec<u32>, Option<u32>) {
        let shunned = self.defects(target) && self.rulebook.reputation.shuns(target, &self.draws);
        let (mut holder, mut senders, mut dropper) = (source, Vec::new(), None);
        while !shunned && holder != target && !senders.contains(&holder) {
            if self.defects(holder) && Some(holder) != helper {
                dropper = Some(holder);
                break;
            }
            let Some(next) = self.next_hop(holder, target) else { break };
            senders.push(holder);
            holder = next;
        }
        let (sends, delivered) = (senders.len() as u32, holder == target);
        (Message { source, target, sends, delivered }, senders, dropper)
    }

    /// The accounts of payoffs and of gains, the deliveries, and each node's drops.
    fn settle(&self) -> (Vec<Account>, Vec<Account>, Tally, Vec<i64>) {
        let (n, tariff) = (self.network.n_nodes(), &self.rulebook.tariff);
        let entry = |message: Message, sender| {
            let rewards = tariff.rewards(message);
            let credit = if sender == message.source { rewards.source } else { rewards.relay };
            Account { credit, sends: 1 }
        };
        let (mut payoffs, mut gains) = (vec![Account::default(); n], vec![Account::default(); n]);
        let (mut tally, mut drops) = (Tally::default(), vec![0; n]);
        for number in 0..self.rulebook.traffic.count {
            let pair = self.rulebook.traffic.pair(number, &self.draws);
            let (message, senders, dropper) = self.send(pair, None);
            tally += Tally::of(message);
            payoffs[message.target as usize].credit += tariff.rewards(message).target;
            for sender in senders {
                payoffs[sender as usize] += entry(message, sender);
                gains[sender as usize] += entry(message, sender);
            }
            if let Some(dropper) = dropper {
                drops[dropper as usize] += 1;
                let (helped, senders, _) = self.send(pair, Some(dropper));
                if senders.contains(&dropper) {
                    gains[dropper as usize] += entry(helped, dropper);
                }
            }
        }
        (payoffs, gains, tally, drops)
    }

    /// The next strategy of a node that is free to change.
    fn revise(&self, node: u32, b: f64, payoffs: &[Account], gains: &[Account]) -> bool {
        let (graph, revision, draws) = (&self.network.graph, self.rulebook.revision, &self.draws);
        let worth = |accounts: &[Account], node: u32| {
            let payoff = self.rulebook.tariff.payoff(accounts[node as usize], b, node);
            revision.standings([payoff], graph, node)[0]
        };
        let (decision, neighbours) = (revision.decision(node, draws), graph.neighbours(node));
        let copy = |model: u32| {
            let copies = decision.passes(worth(payoffs, model) - worth(payoffs, node));
            !self.defects(if copies { model } else { node })
        };
        match (revision.fate(node, draws), revision.update) {
            (Fate::Keeps, _) => !self.defects(node),
            (Fate::Takes(cooperates), _) => cooperates,
            (_, Update::Imitate) => copy(Revision::partner(node, neighbours, draws)),
            (_, Update::ImitateBest) => {
                copy(richest(node, neighbours, |v| worth(payoffs, v), draws).0)
            }
            (_, Update::BestResponse) if gains[node as usize].sends == 0 => !self.defects(node),
            (_, Update::BestResponse) => decision.passes(worth(gains, node)),
        }
    }
}

/// The cells' records. The first cell's rounds are checked against a `Stepper` on the way.
pub fn play_plainly(network: &Network, stage: &Stage, game: &Game) -> Vec<Record> {
    let Stage { rulebook, ledger, .. } = stage;
    let (graph, control) = (&network.graph, Control::default());
    let mut records = Records::new(game, network.n_nodes(), rulebook.traffic.count);
    for (number, &Cell { b, start }) in game.cells.iter().enumerate() {
        let mut seeder = Seeder::new(network, rulebook, ledger.as_ref(), (game.seed, 0));
        let first = seeder.cooperators(start, b).unwrap();
        let mut stepper = Stepper::new(network, game.rules, b, (game.seed, 0), 1).unwrap();
        let mut cooperators = first.clone();
        for round in 0..game.rounds {
            let draws = Draws::new(game.seed, 0, round);
            let plain = PlainRound { network, rulebook, draws, cooperators: &cooperators };
            let (accounts, gains, tally, drops) = plain.settle();
            let free = |node: u32| {
                let committed = first[node as usize] && round < rulebook.revision.commitment;
                graph.degree(node) > 0 && !rulebook.refusers.contains(node as usize) && !committed
            };
            let next = |node| {
                if free(node) {
                    plain.revise(node, b, &accounts, &gains)
                } else {
                    !plain.defects(node)
                }
            };
            let next: Vec<bool> = graph.nodes().map(next).collect();
            let snapshot = Snapshot {
                cooperators: network.by_index(|node| cooperators[node]),
                payoffs: network.by_index(|v| rulebook.tariff.payoff(accounts[v], b, v as u32)),
            };
            if number == 0 {
                let first_adopters = &network.by_index(|node| first[node]);
                let turn = Turn {
                    round,
                    cooperators: &snapshot.cooperators,
                    first_adopters,
                    messages: None,
                };
                let played = stepper.play(network, turn, &control).unwrap();
                assert_eq!(played.payoffs, snapshot.payoffs);
                assert_eq!(played.sent, network.by_index(|node| i64::from(accounts[node].sends)));
                assert_eq!(played.dropped, network.by_index(|node| drops[node]));
                assert_eq!(played.next, network.by_index(|node| next[node]));
            }
            records.note(number, round, cooperators.iter().map(|&c| u32::from(c)).sum(), tally);
            if game.snapshots.contains(&round) {
                records.of_cell[number].snapshots.push(snapshot);
            }
            cooperators = next;
        }
    }
    records.of_cell
}

/// Each rank's takings when all but the refusers cooperate, and the weight of the deliveries. No
/// reputation may be left to chance.
pub fn take_plainly(network: &Network, rulebook: &Rulebook) -> (Vec<Takings>, i128) {
    let (graph, tariff) = (&network.graph, &rulebook.tariff);
    let cooperators: &Vec<bool> =
        &(0..graph.n_nodes()).map(|node| !rulebook.refusers.contains(node)).collect();
    let plain = PlainRound { network, rulebook, draws: Draws::new(0, 0, 0), cooperators };
    let weight = |node, role: usize| (rulebook.traffic.weights(node)[role] * 2f64.powi(32)).ceil();
    let (mut takings, mut delivered) = (vec![Takings::default(); graph.n_nodes()], 0);
    for source in graph.nodes() {
        for target in graph.nodes().filter(|&target| target != source) {
            let (sends, receives) = (weight(source, 0) as u64, weight(target, 1) as u64);
            let mut enter = |node: u32, account| {
                takings[node as usize] += tariff.takings(account, sends).times(receives);
            };
            let (message, senders, _) = plain.send((source, target), None);
            let rewards = tariff.rewards(message);
            enter(target, Account { credit: rewards.target, sends: 0 });
            for sender in senders {
                let credit = if sender == source { rewards.source } else { rewards.relay };
                enter(sender, Account { credit, sends: 1 });
            }
            delivered += i128::from(message.delivered) * i128::from(sends) * i128::from(receives);
        }
    }
    (takings, delivered)
}
