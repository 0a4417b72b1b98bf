//! The payoff rule, in integers: they add up to the same total in any order.

use crate::route::Message;

/// Units in a whole reward. 720720 makes chains of up to 16 nodes exact, and the power of two is
/// the largest with which a round of `MAX_NODES` messages cannot overflow.
const UNITS: i64 = 720_720 << 17;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(16))]
pub struct Account {
    /// Parts of rewards, in `1 / UNITS`.
    pub shares: i64,
    pub sends: i64,
}

impl Account {
    /// Subtracting before dividing keeps equal payoffs equal, which matters at zero noise.
    #[inline(always)]
    pub fn payoff(self, b: f64) -> f64 {
        (b * self.shares as f64 - self.sends as f64 * UNITS as f64) / UNITS as f64
    }
}

impl std::ops::AddAssign for Account {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.shares += other.shares;
        self.sends += other.sends;
    }
}

const fn nearest_share(chain: usize) -> i64 {
    (UNITS + chain as i64 / 2) / chain as i64
}

/// What each node of the message's chain gains if all of them forward it.
#[inline(always)]
pub fn share(message: Message) -> i64 {
    const SHORT: [i64; 64] = {
        let (mut shares, mut sends) = ([0; 64], 0);
        while sends < shares.len() {
            shares[sends] = nearest_share(sends + 1);
            sends += 1;
        }
        shares
    };
    let sends = message.sends as usize;
    let full = if sends < SHORT.len() { SHORT[sends] } else { nearest_share(sends + 1) };
    full & -i64::from(message.delivered)
}
