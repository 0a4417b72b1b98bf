//! What the rules say, for one node or one message at a time. Nothing here knows of lanes.
//!
//! A round goes through the files in this order: `reputation`, `traffic`, `payment`, `update`.
//! `Rules::default()` is the paper's game.

mod payment;
mod reputation;
mod traffic;
mod update;

pub use payment::Cost;
pub(super) use payment::{Account, Takings, Tariff};
pub(super) use reputation::Reputation;
pub(super) use traffic::Traffic;
pub use traffic::Weights;
pub use update::Update;
pub(super) use update::{Fate, Revision, richest};

use super::bits::Bits;
use super::check_amount;
use crate::Result;
use crate::control::Control;
use crate::error::ensure;
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::{Bypass, Router};

/// Values by node are by index.
#[derive(Debug, Clone)]
pub struct Rules {
    /// The paper's K.
    pub noise: f64,
    pub update: Update,
    /// Whether payoffs and gains are divided by the node's degree before they are compared.
    pub per_link: bool,
    pub mutation: f64,
    pub revision: f64,
    /// First adopters keep their strategy in the rounds below this.
    pub commitment: u32,
    /// What the source pays each relay. Without a fee the chain shares the reward.
    pub fee: Option<f64>,
    pub detour: f64,
    pub boycott: f64,
    /// Messages a round, for each node.
    pub messages: f64,
    pub sends: Weights,
    pub receives: Weights,
    pub cost: Cost,
    pub refusers: Option<Vec<bool>>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            noise: 1.0,
            update: Update::Imitate,
            per_link: false,
            mutation: 0.0,
            revision: 1.0,
            commitment: 0,
            fee: None,
            detour: 0.0,
            boycott: 0.0,
            messages: 1.0,
            sends: Weights::Equal,
            receives: Weights::Equal,
            cost: Cost::Equal(1.0),
            refusers: None,
        }
    }
}

/// The rules as they apply to one network, by rank.
pub(super) struct Rulebook {
    pub reputation: Reputation,
    pub traffic: Traffic,
    pub tariff: Tariff,
    pub revision: Revision,
    pub refusers: Bits,
    /// The refusers, if they are avoided in every round. All cells' routes can then leave them out.
    bypass: Option<Bypass>,
    /// Else the refuser with most links, which they can leave out in the rounds that avoid it.
    occasional: Option<(u32, Bypass)>,
}

impl Rulebook {
    pub fn new(rules: &Rules, network: &Network) -> Result<Self> {
        let Rules { mutation, revision, detour, boycott, .. } = *rules;
        check_amount("noise", rules.noise)?;
        let names = ["mutation", "revision", "detour", "boycott"];
        for (name, chance) in names.into_iter().zip([mutation, revision, detour, boycott]) {
            ensure!((0.0..=1.0).contains(&chance), name => "must be from 0 to 1, got {chance:?}");
        }
        let mut refusers = Bits::empty(network.n_nodes());
        let refusing =
            rules.refusers.as_ref().map(|given| network.by_rank("refusers", given)).transpose()?;
        refusers.insert_where(refusing.as_deref().unwrap_or_default(), |refuses| refuses);
        let graph = &network.graph;
        let at_times =
            |&node: &u32| detour > 0.0 && detour < 1.0 && refusers.contains(node as usize);
        let occasional = graph.nodes().filter(at_times).max_by_key(|&node| graph.degree(node));
        let alone = |hub| (hub, Bypass::new(graph.nodes().map(|node| node == hub).collect()));
        Ok(Self {
            occasional: occasional.map(alone),
            reputation: Reputation { detour, boycott },
            traffic: Traffic::new(rules, network)?,
            tariff: Tariff::new(rules, network)?,
            revision: Revision::new(rules),
            refusers,
            bypass: refusing.filter(|_| detour == 1.0).map(Bypass::new),
        })
    }

    /// The router for about this many messages.
    pub fn router<'a>(
        &'a self,
        network: &'a Network,
        messages: f64,
        control: &'a Control,
    ) -> Result<Router<'a>> {
        Router::bypassing(network, self.bypass.as_ref(), messages, control)
    }

    /// A refuser that only some rounds avoid, and the router for those, out of so many messages.
    pub fn occasional_router<'a>(
        &'a self,
        network: &'a Network,
        messages: f64,
        control: &'a Control,
    ) -> Result<Option<(u32, Router<'a>)>> {
        let Some((hub, bypass)) = &self.occasional else { return Ok(None) };
        let messages = messages * self.reputation.detour;
        Ok(Some((*hub, Router::bypassing(network, Some(bypass), messages, control)?)))
    }
}

/// The streams of one round. All but those of the messages are read at a node's rank.
#[derive(Clone, Copy)]
pub(super) struct Draws {
    reputations: Stream,
    messages: Stream,
    weighted_messages: Stream,
    revisions: Stream,
    mutations: Stream,
    coins: Stream,
    partners: Stream,
    decisions: Stream,
}

impl Draws {
    pub fn new(seed: u64, realization: u64, round: u32) -> Self {
        let stream = |purpose| Stream::new(seed, realization, purpose).child(round.into());
        Self {
            reputations: stream(Purpose::Reputations),
            messages: stream(Purpose::Messages),
            weighted_messages: stream(Purpose::WeightedMessages),
            revisions: stream(Purpose::Revisions),
            mutations: stream(Purpose::Mutations),
            coins: stream(Purpose::Coins),
            partners: stream(Purpose::Partners),
            decisions: stream(Purpose::Decisions),
        }
    }
}
