//! The random numbers of one round.

use crate::random::Stream;

/// What a round's streams are for. The values are part of the stream version. A new one takes the
/// next number; those that are missing here belong to `random::Purpose`.
#[derive(Debug, Clone, Copy)]
pub enum RoundPurpose {
    Messages = 3,
    Partners = 4,
    Decisions = 5,
    Reputations = 8,
    WeightedMessages = 9,
    Revisions = 10,
    Mutations = 11,
    Coins = 12,
    DemandedMessages = 13,
}

impl From<RoundPurpose> for u64 {
    fn from(purpose: RoundPurpose) -> Self {
        purpose as Self
    }
}

/// The streams of one round. All but those of the messages are read at a node's rank.
#[derive(Clone, Copy)]
pub struct Draws {
    pub(super) reputations: Stream,
    pub(super) messages: Stream,
    pub(super) weighted_messages: Stream,
    pub(super) demanded_messages: Stream,
    pub(super) revisions: Stream,
    pub(super) mutations: Stream,
    pub(super) coins: Stream,
    pub(super) partners: Stream,
    pub(super) decisions: Stream,
}

impl Draws {
    pub fn new(seed: u64, realization: u64, round: u32) -> Self {
        let stream = |purpose| Stream::new(seed, realization, purpose).child(round.into());
        Self {
            reputations: stream(RoundPurpose::Reputations),
            messages: stream(RoundPurpose::Messages),
            weighted_messages: stream(RoundPurpose::WeightedMessages),
            demanded_messages: stream(RoundPurpose::DemandedMessages),
            revisions: stream(RoundPurpose::Revisions),
            mutations: stream(RoundPurpose::Mutations),
            coins: stream(RoundPurpose::Coins),
            partners: stream(RoundPurpose::Partners),
            decisions: stream(RoundPurpose::Decisions),
        }
    }
}
