//! A block's lanes in groups of eight, which one vector instruction handles.

/// Lanes that are added and read together.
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
pub fn spread_wide(mask: u64) -> [i64; GROUP] {
    let halves = [WIDE.0[mask as usize & 15], WIDE.0[mask as usize >> 4 & 15]];
    std::array::from_fn(|lane| halves[lane / 4][lane % 4])
}

/// The groups that hold these lanes, or 0 for lane 0 alone.
pub fn groups_for(lanes: u64) -> usize {
    if lanes <= 1 { 0 } else { lanes.ilog2() as usize / GROUP + 1 }
}
