//! Rows of accounts, one for each lane of a block, to which an entry is added in many lanes at once.

use super::rules::Account;
use crate::memory;

/// Lanes that are added and read together. A row is a whole number of groups, or a single lane.
pub const GROUP: usize = 8;

/// By a mask of `N` lanes: −1 in each that is set.
macro_rules! spread_table {
    ($type:ty, $lanes:expr) => {{
        let mut table = [[0; $lanes]; 1 << $lanes];
        let mut entry = 0;
        while entry < $lanes << $lanes {
            let (mask, lane) = (entry / $lanes, entry % $lanes);
            table[mask][lane] = -((mask >> lane & 1) as $type);
            entry += 1;
        }
        Aligned(table)
    }};
}

#[repr(align(32))]
struct Aligned<T>(T);

static WIDE: Aligned<[[i64; 4]; 16]> = spread_table!(i64, 4);
static NARROW: Aligned<[[i32; GROUP]; 256]> = spread_table!(i32, GROUP);

/// −1 in each lane of a group that is set in the lowest bits of the mask.
#[inline(always)]
pub fn spread(mask: u64) -> [i32; GROUP] {
    NARROW.0[mask as u8 as usize]
}

#[inline(always)]
fn spread_wide(mask: u64) -> [i64; GROUP] {
    let halves = [WIDE.0[mask as usize & 15], WIDE.0[mask as usize >> 4 & 15]];
    std::array::from_fn(|lane| halves[lane / 4][lane % 4])
}

/// The accounts of a group of lanes, laid out for vector instructions.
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

#[derive(Default)]
pub struct Rows {
    /// Groups in a row, or 0 for a single lane. One of the two lists is empty.
    groups_each: usize,
    groups: Vec<Group>,
    singles: Vec<Account>,
}

/// The groups in a row that holds these lanes, or 0 for lane 0 alone.
pub fn groups_for(lanes: u64) -> usize {
    if lanes <= 1 { 0 } else { lanes.ilog2() as usize / GROUP + 1 }
}

impl Rows {
    /// Becomes `count` empty rows that hold these lanes.
    pub fn reset(&mut self, count: usize, lanes: u64) {
        self.groups_each = groups_for(lanes);
        memory::refill(&mut self.groups, Group::default(), count * self.groups_each);
        memory::refill(
            &mut self.singles,
            Account::default(),
            if self.groups_each == 0 { count } else { 0 },
        );
    }

    /// Adds the entry's sends in the lanes `sending`, and its credit in the lanes `earning`.
    #[inline(always)]
    pub fn enter(&mut self, row: usize, entry: Account, mut sending: u64, mut earning: u64) {
        if self.groups_each == 0 {
            let Account { credit, sends } = entry;
            self.singles[row] +=
                Account { credit: credit * earning as i64, sends: sends * sending as i32 };
            return;
        }
        for group in &mut self.groups[row * self.groups_each..][..self.groups_each] {
            group.enter(sending, entry.sends, earning, entry.credit);
            (sending, earning) = (sending >> GROUP, earning >> GROUP);
        }
    }

    /// The rows of a single lane.
    pub fn singles(&mut self) -> &mut [Account] {
        &mut self.singles
    }

    pub fn absorb(&mut self, other: &Self) {
        self.singles.iter_mut().zip(&other.singles).for_each(|(own, &more)| *own += more);
        for (own, more) in self.groups.iter_mut().zip(&other.groups) {
            own.credit = std::array::from_fn(|lane| own.credit[lane] + more.credit[lane]);
            own.sends = std::array::from_fn(|lane| own.sends[lane] + more.sends[lane]);
        }
    }

    #[inline(always)]
    pub fn account(&self, row: usize, lane: usize) -> Account {
        if self.groups_each == 0 {
            return self.singles[row];
        }
        let group = self.group(row, lane / GROUP);
        Account { credit: group.credit[lane % GROUP], sends: group.sends[lane % GROUP] }
    }

    /// Of a row of groups.
    #[inline(always)]
    pub fn group(&self, row: usize, group: usize) -> &Group {
        &self.groups[row * self.groups_each + group]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_row_adds_as_its_lanes_do_one_by_one(
            width in prop_oneof![Just(1), 1..=64usize],
            entries in prop::collection::vec((any::<i32>(), -1..2, any::<[u64; 2]>()), 0..9),
            thriving: u64,
        ) {
            let (lanes, mut rows) = (u64::MAX >> (64 - width), Rows::default());
            rows.reset(2, lanes);
            let mut expected = vec![Account::default(); width];
            for (credit, sends, [sending, earning]) in entries {
                let credit = i64::from(credit) << 20;
                rows.enter(1, Account { credit, sends }, sending & lanes, earning & lanes);
                for (lane, account) in expected.iter_mut().enumerate() {
                    account.credit += if earning >> lane & 1 == 1 { credit } else { 0 };
                    account.sends += if sending >> lane & 1 == 1 { sends } else { 0 };
                }
            }
            let full = Account { credit: 77, sends: 5 };
            for (lane, account) in expected.into_iter().enumerate() {
                prop_assert_eq!((rows.account(0, lane), rows.account(1, lane)), (Account::default(), account));
                if width > 1 {
                    let (k, first) = (lane % GROUP, lane / GROUP * GROUP);
                    let left = rows.group(1, lane / GROUP).taken_from(full, thriving >> first);
                    let plain = if thriving >> lane & 1 == 1 { full - account } else { account };
                    prop_assert_eq!((left.credit[k], left.sends[k]), (plain.credit, plain.sends));
                }
            }
        }
    }
}
