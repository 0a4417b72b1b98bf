//! Exact sums of a journal's items, in many lanes at once.

use crate::game::accounts::group::Group;
use crate::game::rules::Account;
use crate::game::state::GROUP;
use crate::simd::Kernels;

/// An entry as it turns out in one block: the lanes in which the node sends, and earns the credit.
#[derive(Debug, Clone, Copy, Default)]
pub struct Item {
    pub sending: u64,
    pub earning: u64,
    pub credit: i64,
}

#[inline(always)]
pub fn add_up(items: impl Iterator<Item = Item>, group: usize) -> Group {
    let mut sums = Group::default();
    for Item { sending, earning, credit } in items {
        sums.enter(sending >> (GROUP * group), 1, earning >> (GROUP * group), credit);
    }
    sums
}

/// Shows `visit` at least the groups that have one of the `lanes`. Only those lanes mean anything.
///
/// A thriving lane adds what it lacks of all items together, so that most items drop out.
#[inline(always)]
pub fn add_up_many(
    kernels: Kernels,
    items: impl ExactSizeIterator<Item = Item>,
    (lanes, thriving): (u64, u64),
    memory: &mut Vec<Item>,
    mut visit: impl FnMut(usize, Group),
) {
    memory.resize(memory.len().max(items.len()), Item::default());
    let mut most = Account { credit: 0, sends: items.len() as i32 };
    let (kept, mut count) = (&mut memory[..], 0);
    for Item { sending, earning, credit } in items {
        most.credit += credit;
        let (sending, earning) = (sending ^ thriving, earning ^ thriving);
        kept[count] = Item { sending, earning, credit };
        count += usize::from((sending | earning) & lanes != 0);
    }
    let wanted = |group: &usize| (lanes >> (GROUP * group)) as u8 != 0;
    match kernels.avx512() {
        #[cfg(target_arch = "x86_64")]
        true => {
            for first in (0..GROUP).step_by(2).filter(|first| wanted(first) || wanted(&(first + 1)))
            {
                // SAFETY: these kernels exist only on a processor with AVX-512 and BMI2.
                let pair = unsafe { add_up_two(&kept[..count], first) };
                for (group, sums) in (first..).zip(pair) {
                    visit(group, sums.taken_from(most, thriving >> (GROUP * group)));
                }
            }
        }
        _ => {
            for group in (0..GROUP).filter(wanted) {
                let sums = add_up(kept[..count].iter().copied(), group);
                visit(group, sums.taken_from(most, thriving >> (GROUP * group)));
            }
        }
    }
}

/// `add_up` for a group and the next. A mask register selects lanes without a table.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,bmi2")]
fn add_up_two(items: &[Item], first: usize) -> [Group; 2] {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    let [mut low, mut high, mut sends] = [_mm512_setzero_si512(); 3];
    for item in items {
        let (sending, earning) = (item.sending >> (GROUP * first), item.earning >> (GROUP * first));
        let credit = _mm512_set1_epi64(item.credit);
        low = _mm512_mask_add_epi64(low, earning as u8, low, credit);
        high = _mm512_mask_add_epi64(high, (earning >> GROUP) as u8, high, credit);
        sends = _mm512_mask_add_epi32(sends, sending as u16, sends, _mm512_set1_epi32(1));
    }
    // SAFETY: any bytes are integers.
    let (credit, sends) = unsafe {
        (
            transmute::<[__m512i; 2], [[i64; GROUP]; 2]>([low, high]),
            transmute::<__m512i, [[i32; GROUP]; 2]>(sends),
        )
    };
    [0, 1].map(|k| Group { credit: credit[k], sends: sends[k] })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::bits::{LANES, lanes};

    fn masks() -> impl Strategy<Value = u64> {
        prop_oneof![Just(0), Just(u64::MAX), (0..64).prop_map(|lane| 1u64 << lane), any::<u64>()]
    }

    fn items() -> impl Strategy<Value = Item> {
        (masks(), masks(), -1i64 << 40..1 << 40).prop_map(|(sending, earning, credit)| Item {
            sending,
            earning,
            credit,
        })
    }

    proptest! {
        #[test]
        fn every_kernel_adds_as_the_lanes_do_one_by_one(
            items in prop::collection::vec(items(), 0..20), wanted in masks(), thriving in masks(),
        ) {
            for kernels in Kernels::supported() {
                let mut found = [None; LANES];
                let keep = |group: usize, Group { credit, sends }| {
                    (0..GROUP).for_each(|k| found[GROUP * group + k] = Some((credit[k], sends[k])));
                };
                add_up_many(kernels, items.iter().copied(), (wanted, thriving), &mut vec![], keep);
                for lane in lanes(wanted) {
                    let earned = items.iter().filter(|item| item.earning >> lane & 1 == 1);
                    let sends = items.iter().filter(|item| item.sending >> lane & 1 == 1).count();
                    let plain = (earned.map(|item| item.credit).sum(), sends as i32);
                    prop_assert_eq!(found[lane], Some(plain));
                }
            }
        }
    }
}
