//! What is paid. Accounts are integers, which add up to the same total in any order.

use super::fields::{Cost, Rules, check_amount};
use crate::Result;
use crate::error::ensure;
use crate::network::Network;
use crate::route::Message;

/// Units in a whole reward. 720720 makes chains of up to 16 nodes exact, and the power of two is
/// the largest with which a round of `MAX_MESSAGES` cannot overflow.
const UNITS: i64 = 720_720 << 17;

/// With a fee, one of the node's own messages that arrived, as credit. The fees of a round stay far
/// below half of this, which `check_hops` makes sure of.
const ARRIVAL: i64 = 1 << 36;

/// What an account holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Payoffs,
    /// What a node would earn by passing on every message that it held, all else being as it was.
    Gains,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Account {
    /// Parts of rewards, in `1 / UNITS`. With a fee: arrivals, and fees gained less fees paid.
    pub credit: i64,
    pub sends: i32,
}

impl std::ops::AddAssign for Account {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.credit += other.credit;
        self.sends += other.sends;
    }
}

impl std::ops::Sub for Account {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { credit: self.credit - other.credit, sends: self.sends - other.sends }
    }
}

/// Accounts added up with weights, and so too large for an `Account`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Takings {
    /// In `1 / UNITS` of a reward.
    pub rewards: i128,
    pub fees: i128,
    pub sends: i128,
}

impl Takings {
    #[inline(always)]
    pub fn times(self, weight: u64) -> Self {
        let [rewards, fees, sends] =
            [self.rewards, self.fees, self.sends].map(|sum| sum * i128::from(weight));
        Self { rewards, fees, sends }
    }
}

impl std::ops::AddAssign for Takings {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.rewards += other.rewards;
        self.fees += other.fees;
        self.sends += other.sends;
    }
}

/// The credit that the nodes of a chain gain from a delivery.
#[derive(Clone, Copy)]
pub struct Rewards {
    pub source: i64,
    pub relay: i64,
    pub target: i64,
}

impl Rewards {
    #[inline(always)]
    fn of(fee: Option<f64>, sends: u32, delivered: bool) -> Self {
        let (arrives, sends) = (i64::from(delivered), i64::from(sends));
        if fee.is_some() {
            return Self { source: (ARRIVAL - (sends - 1)) & -arrives, relay: arrives, target: 0 };
        }
        // The nearest number of units to an equal part.
        let share = ((UNITS + (sends + 1) / 2) / (sends + 1)) & -arrives;
        Self { source: share, relay: share, target: share }
    }
}

/// Routes with fewer sends have their rewards worked out beforehand.
const SHORT: usize = 64;

pub struct Tariff {
    fee: Option<f64>,
    /// By rank.
    cost: Cost,
    /// By the sends of a short route, and by whether it arrives.
    rewards: [[Rewards; 2]; SHORT],
}

impl Tariff {
    pub fn new(rules: &Rules, network: &Network) -> Result<Self> {
        rules.fee.map(|fee| check_amount("fee", fee)).transpose()?;
        let cost = match &rules.cost {
            &Cost::Equal(cost) => Cost::Equal(check_amount("cost", cost)?),
            Cost::ByNode(costs) => {
                costs.iter().try_for_each(|&cost| check_amount("cost", cost).map(drop))?;
                Cost::ByNode(network.by_rank("cost", costs)?)
            }
        };
        let of =
            |sends| [false, true].map(|delivered| Rewards::of(rules.fee, sends as u32, delivered));
        Ok(Self { fee: rules.fee, cost, rewards: std::array::from_fn(of) })
    }

    /// What the message earns if all its senders pass it on: nothing, unless its route arrives.
    #[inline(always)]
    pub fn rewards(&self, message: Message) -> Rewards {
        match self.rewards.get(message.sends as usize) {
            Some(both) => both[usize::from(message.delivered)],
            None => Rewards::of(self.fee, message.sends, message.delivered),
        }
    }

    /// What one of its senders books for the message.
    pub fn entry(&self, message: Message, sender: u32) -> Account {
        let Rewards { source, relay, .. } = self.rewards(message);
        Account { credit: if sender == message.source { source } else { relay }, sends: 1 }
    }

    /// Fails if deliveries of this many hops in all could overflow an account.
    pub fn check_hops(&self, hops: i64) -> Result<()> {
        ensure!(
            self.fee.is_none() || hops < ARRIVAL / 2,
            "fee" => "cannot be counted for {hops} hops in one round; lower messages"
        );
        Ok(())
    }

    #[inline(always)]
    pub fn cost(&self, node: u32) -> f64 {
        match &self.cost {
            Cost::Equal(cost) => *cost,
            Cost::ByNode(costs) => costs[node as usize],
        }
    }

    /// The payoffs of one node's accounts under several rewards `b`.
    #[inline(always)]
    pub fn payoffs<const N: usize>(
        &self,
        credit: [i64; N],
        sends: [i32; N],
        b: &[f64; N],
        node: u32,
    ) -> [f64; N] {
        let (mut payoffs, cost, units) = ([0.0; N], self.cost(node), UNITS as f64);
        if let Some(fee) = self.fee {
            for k in 0..N {
                let (arrivals, fees) = arrivals_and_fees(credit[k]);
                payoffs[k] =
                    b[k] * arrivals as f64 + fee * fees as f64 - cost * f64::from(sends[k]);
            }
        } else {
            // Subtracting before dividing keeps equal payoffs equal, which matters at zero noise.
            // Shares are never negative, and it is the unsigned conversion that vectorises.
            for k in 0..N {
                payoffs[k] =
                    (b[k] * credit[k] as u64 as f64 - cost * f64::from(sends[k]) * units) / units;
            }
        }
        payoffs
    }

    #[inline(always)]
    pub fn payoff(&self, account: Account, b: f64, node: u32) -> f64 {
        self.payoffs([account.credit], [account.sends], &[b], node)[0]
    }

    #[inline(always)]
    pub fn takings(&self, Account { credit, sends }: Account, weight: u64) -> Takings {
        let (arrivals, fees) = arrivals_and_fees(credit);
        let (rewards, fees) =
            if self.fee.is_some() { (arrivals * UNITS, fees) } else { (credit, 0) };
        Takings { rewards: rewards.into(), fees: fees.into(), sends: sends.into() }.times(weight)
    }

    /// What a credit is worth: a multiple of the reward, and fees.
    #[inline(always)]
    pub fn rates(&self, credit: i64) -> [f64; 2] {
        let Some(fee) = self.fee else { return [credit as f64 * (1.0 / UNITS as f64), 0.0] };
        let (arrivals, fees) = arrivals_and_fees(credit);
        [arrivals as f64, fee * fees as f64]
    }

    /// What `payoff` is to an account.
    pub fn worth(&self, Takings { rewards, fees, sends }: Takings, b: f64, node: u32) -> f64 {
        let balance = self.fee.unwrap_or(0.0) * fees as f64 - self.cost(node) * sends as f64;
        (b * rewards as f64 + balance * UNITS as f64) / UNITS as f64
    }
}

#[inline(always)]
fn arrivals_and_fees(credit: i64) -> (i64, i64) {
    let arrivals = (credit + ARRIVAL / 2) >> ARRIVAL.ilog2();
    (arrivals, credit - arrivals * ARRIVAL)
}
