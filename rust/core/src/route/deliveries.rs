//! What becomes of the messages between many pairs.

use super::batch::{Batch, Message};

/// What a node does with a message for another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conduct {
    Forwards,
    Drops,
    HasNoLink,
}

/// The messages that are not counted here end in a loop.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Deliveries {
    pub delivered: u64,
    /// Summed over the delivered messages.
    pub hops: u128,
    /// Messages that a defector dropped, and those whose source cooperates but has no link.
    pub dropped: u64,
    pub dead_ends: u64,
}

impl std::ops::Add for Deliveries {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            delivered: self.delivered + other.delivered,
            hops: self.hops + other.hops,
            dropped: self.dropped + other.dropped,
            dead_ends: self.dead_ends + other.dead_ends,
        }
    }
}

/// The messages of one round that arrive, and their hops in all.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub delivered: i64,
    pub hops: i64,
}

impl Tally {
    /// The message's part under full cooperation.
    #[inline(always)]
    pub fn of(message: Message) -> Self {
        let delivered = i64::from(message.delivered);
        Self { delivered, hops: delivered * i64::from(message.sends) }
    }

    /// The same for a batch, whose sends fit 32 bits.
    #[inline(always)]
    pub fn of_all(batch: &Batch) -> Self {
        let (mut delivered, mut hops) = (0, 0);
        for message in batch.messages() {
            delivered += u32::from(message.delivered);
            hops += message.sends * u32::from(message.delivered);
        }
        Self { delivered: delivered.into(), hops: hops.into() }
    }

    /// The share of the messages that arrived, and their mean hops. Each is NaN if it has no base.
    pub fn success_and_hops(self, messages: u64) -> (f64, f64) {
        let ratio =
            |part: i64, whole: f64| if whole > 0.0 { part as f64 / whole } else { f64::NAN };
        (ratio(self.delivered, messages as f64), ratio(self.hops, self.delivered as f64))
    }
}

impl std::ops::AddAssign for Tally {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.delivered += other.delivered;
        self.hops += other.hops;
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        let mut total = Self::default();
        tallies.for_each(|tally| total += tally);
        total
    }
}

impl std::ops::Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { delivered: self.delivered - other.delivered, hops: self.hops - other.hops }
    }
}
