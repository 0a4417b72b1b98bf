//! What is kept of one cell in one realization.

use super::request::{Game, Keep};
use crate::route::Tally;

/// The figures of one round, or their means over the stationary rounds.
#[derive(Debug, Clone, Copy)]
pub struct Figures {
    pub success: f64,
    pub cooperation: f64,
    /// Of the delivered messages. NaN if there are none.
    pub hops: f64,
}

/// The strategies played in one round and their payoffs, by index.
#[derive(Debug, Clone, PartialEq)]
pub struct Snapshot {
    pub cooperators: Vec<bool>,
    pub payoffs: Vec<f64>,
}

#[derive(Debug, Clone, Default)]
pub struct Record {
    pub series: Vec<Figures>,
    pub snapshots: Vec<Snapshot>,
    /// Under `Keep::Times`: the first round in which all willing nodes of the largest component
    /// cooperate, and the first in which none does.
    pub takeover: Option<u32>,
    pub collapse: Option<u32>,
    /// Set if the cell was stopped early, and then the sums are unfinished.
    verdict: Option<bool>,
    /// Sums over the stationary rounds.
    messages: u64,
    nodes: u64,
    cooperators: u64,
    delivered: u64,
    mean_hops: f64,
    rounds_with_deliveries: u32,
    /// The cooperators over the later half of those rounds, less those over the earlier half.
    rise: i64,
    /// The nodes, summed over one such half.
    nodes_in_half: u64,
}

impl Record {
    /// Whether the stationary success is above the share that `Keep::Success` named.
    pub fn is_above(&self, share: f64) -> bool {
        self.verdict.unwrap_or(self.stationary().success > share)
    }

    /// By how much the share of cooperators rose from the earlier half of the stationary rounds to
    /// the later. NaN if there is only one such round.
    pub fn drift(&self) -> f64 {
        self.rise as f64 / self.nodes_in_half as f64
    }

    /// The means over the rounds from `burn_in` on; for hops, over those with a delivery.
    pub fn stationary(&self) -> Figures {
        let rounds = f64::from(self.rounds_with_deliveries);
        Figures {
            success: self.delivered as f64 / self.messages as f64,
            cooperation: self.cooperators as f64 / self.nodes as f64,
            hops: if rounds > 0.0 { self.mean_hops / rounds } else { f64::NAN },
        }
    }
}

/// The records of a realization's cells while they are written.
pub(super) struct Records<'a> {
    game: &'a Game<'a>,
    n_nodes: u64,
    n_messages: u64,
    pub of_cell: Vec<Record>,
}

impl<'a> Records<'a> {
    pub fn new(game: &'a Game, n_nodes: usize, n_messages: u64) -> Self {
        let of_cell = vec![Record::default(); game.cells.len()];
        Self { game, n_nodes: n_nodes as u64, n_messages, of_cell }
    }

    /// Whether the cell's verdict is fixed, after all rounds before `round` were noted. `outlook` is
    /// whether all later messages arrive or none, if either is known.
    pub fn judge(&mut self, cell: usize, round: u32, outlook: Option<bool>) -> bool {
        let (Game { rounds, burn_in, .. }, record) = (self.game, &mut self.of_cell[cell]);
        let [all, later] =
            [*burn_in, round.max(*burn_in)].map(|from| u64::from(rounds - from) * self.n_messages);
        let least = record.delivered + later * u64::from(outlook == Some(true));
        let most = record.delivered + later * u64::from(outlook != Some(false));
        let Some(above) = self.game.verdict_above() else { return false };
        let [least, most] = [least, most].map(|delivered| delivered as f64 / all as f64);
        if record.verdict.is_none() && (least > above || most <= above) {
            record.verdict = Some(least > above);
        }
        record.verdict.is_some()
    }

    pub fn note(&mut self, cell: usize, round: u32, cooperators: u32, tally: Tally) {
        let (record, (success, hops)) =
            (&mut self.of_cell[cell], tally.success_and_hops(self.n_messages));
        if self.game.keep == Keep::Series {
            let cooperation = f64::from(cooperators) / self.n_nodes as f64;
            record.series.push(Figures { success, cooperation, hops });
        }
        if round >= self.game.burn_in {
            record.messages += self.n_messages;
            record.nodes += self.n_nodes;
            record.cooperators += u64::from(cooperators);
            record.delivered += tally.delivered as u64;
            // The middle one of an odd number of rounds is in neither half.
            let side = (round - self.game.burn_in).cmp(&(self.game.rounds - 1 - round)) as i64;
            record.rise += side * i64::from(cooperators);
            record.nodes_in_half += self.n_nodes * u64::from(side > 0);
            if tally.delivered > 0 {
                record.mean_hops += hops;
                record.rounds_with_deliveries += 1;
            }
        }
    }
}
