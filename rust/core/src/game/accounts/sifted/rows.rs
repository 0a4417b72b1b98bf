//! Rows of accounts, one for each lane of a block, to which an entry is added in many lanes at once.

use crate::game::accounts::group::Group;
use crate::game::rules::Account;
use crate::game::state::{GROUP, groups_for};
use crate::memory;

#[derive(Default)]
pub struct Rows {
    /// Groups in a row, or 0 for a single lane. One of the two lists is empty.
    groups_each: usize,
    groups: Vec<Group>,
    singles: Vec<Account>,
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
