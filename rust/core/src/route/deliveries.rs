//! What becomes of the messages between many pairs.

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
