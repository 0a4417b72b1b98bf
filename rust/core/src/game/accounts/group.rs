//! The accounts of eight lanes, to which an entry is added at once.

use crate::game::rules::Account;
use crate::game::state::{GROUP, spread, spread_wide};

/// Laid out for vector instructions.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(32))]
pub struct Group {
    pub credit: [i64; GROUP],
    pub sends: [i32; GROUP],
}

impl Group {
    #[inline(always)]
    pub fn enter(&mut self, sending: u64, sends: i32, earning: u64, credit: i64) {
        let (sending, earning) = (spread(sending), spread_wide(earning));
        self.credit = std::array::from_fn(|lane| self.credit[lane] + (credit & earning[lane]));
        self.sends = std::array::from_fn(|lane| self.sends[lane] + (sends & sending[lane]));
    }

    /// In the lanes of the mask, what is left of `full` after these accounts; else they themselves.
    #[inline(always)]
    pub fn taken_from(&self, full: Account, mask: u64) -> Self {
        let (narrow, wide) = (spread(mask), spread_wide(mask));
        let (credit, sends) = (self.credit, self.sends);
        Self {
            credit: std::array::from_fn(|k| (credit[k] ^ wide[k]) + ((full.credit + 1) & wide[k])),
            sends: std::array::from_fn(|k| (sends[k] ^ narrow[k]) + ((full.sends + 1) & narrow[k])),
        }
    }
}
