//! What is kept of one cell in one realization.

use super::Game;
use crate::route::Message;

/// Deliveries in one round.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Tally {
    pub delivered: u64,
    pub hops: u64,
}

impl Tally {
    /// The message's part under full cooperation.
    #[inline(always)]
    pub fn of(message: Message) -> Self {
        let delivered = u64::from(message.delivered);
        Self { delivered, hops: delivered * u64::from(message.sends) }
    }
}

impl std::ops::AddAssign for Tally {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.delivered += other.delivered;
        self.hops += other.hops;
    }
}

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
    /// Sums over the stationary rounds.
    messages: u64,
    cooperators: u64,
    delivered: u64,
    mean_hops: f64,
    rounds_with_deliveries: u32,
}

impl Record {
    pub(super) fn note(
        &mut self,
        game: &Game,
        round: u32,
        n: usize,
        cooperators: u32,
        tally: Tally,
    ) {
        let hops =
            if tally.delivered > 0 { tally.hops as f64 / tally.delivered as f64 } else { f64::NAN };
        if game.series {
            let (success, cooperation) =
                (tally.delivered as f64 / n as f64, f64::from(cooperators) / n as f64);
            self.series.push(Figures { success, cooperation, hops });
        }
        if round >= game.burn_in {
            self.messages += n as u64;
            self.cooperators += u64::from(cooperators);
            self.delivered += tally.delivered;
            if tally.delivered > 0 {
                self.mean_hops += hops;
                self.rounds_with_deliveries += 1;
            }
        }
    }

    /// The means over the rounds from `burn_in` on; for hops, over those with a delivery.
    pub fn stationary(&self) -> Figures {
        let rounds = f64::from(self.rounds_with_deliveries);
        Figures {
            success: self.delivered as f64 / self.messages as f64,
            cooperation: self.cooperators as f64 / self.messages as f64,
            hops: if rounds > 0.0 { self.mean_hops / rounds } else { f64::NAN },
        }
    }
}
