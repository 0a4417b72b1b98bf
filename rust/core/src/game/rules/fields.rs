//! The rules as the caller gives them. `Rules::default()` is the paper's game.

use crate::Result;
use crate::error::ensure;

/// The largest reward, noise, fee, cost and weight: payoffs and their differences stay finite.
pub const MAX_AMOUNT: f64 = 1e100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Update {
    /// Copy a random `partner`, if its lead in payoff passes the `Decision`.
    Imitate,
    /// The same, with the `richest` neighbour.
    ImitateBest,
    /// Cooperate if the gain from doing so passes the `Decision`, and else defect. The gain is the
    /// account of the messages that the node held and had a next hop for, had it passed them all
    /// on. A node that held none keeps its strategy.
    BestResponse,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Weights {
    Equal,
    Degree,
    ByNode(Vec<f64>),
}

/// Of one send.
#[derive(Debug, Clone)]
pub enum Cost {
    Equal(f64),
    ByNode(Vec<f64>),
}

/// Who sends to whom, in place of `sends` and `receives`.
#[derive(Debug, Clone)]
pub enum Demand {
    /// Sources and targets, each pair once, with their weights.
    Pairs(Vec<(u32, u32, f64)>),
    /// Whether each node is a gateway. Every other one talks to its nearest.
    Gateways(Vec<bool>),
}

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
    pub demand: Option<Demand>,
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
            demand: None,
            cost: Cost::Equal(1.0),
            refusers: None,
        }
    }
}

pub fn check_amount(name: &str, value: f64) -> Result<f64> {
    ensure!((0.0..=MAX_AMOUNT).contains(&value), name => "must be from 0 to 1e100, got {value:?}");
    Ok(value)
}

pub fn check_chance(name: &str, value: f64) -> Result<f64> {
    ensure!((0.0..=1.0).contains(&value), name => "must be from 0 to 1, got {value:?}");
    Ok(value)
}
