//! Whether one node is nearer than another to a whole range of targets, without visiting them all.

use std::ops::Range;

use super::arcs::{self, Arc, LEAF};
use crate::geometry::{Point, key};
use crate::network::Network;

pub struct Comparer<'a> {
    points: &'a [Point],
    levels: Vec<Vec<Arc>>,
}

impl<'a> Comparer<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { points: &network.points, levels: arcs::levels(&network.points) }
    }

    /// Whether the computed key of `near` is below that of `far` for every one of the targets.
    pub fn is_nearer(&self, near: u32, far: u32, targets: Range<u32>) -> bool {
        let nodes = [near, far].map(|node| &self.points[node as usize]);
        self.holds_on(
            self.levels.len() - 1,
            0,
            nodes,
            &(targets.start as usize..targets.end as usize),
        )
    }

    fn holds_on(
        &self,
        level: usize,
        position: usize,
        [near, far]: [&Point; 2],
        targets: &Range<usize>,
    ) -> bool {
        let whole =
            (position * LEAF) << level..(((position + 1) * LEAF) << level).min(self.points.len());
        let part = whole.start.max(targets.start)..whole.end.min(targets.end);
        if part.len() <= LEAF {
            return part
                .map(|target| &self.points[target])
                .all(|goal| key(near, goal) < key(far, goal));
        }
        let arc = &self.levels[level][position];
        (part == whole
            && arc.allows_proofs()
            && arc.separates(&arc.bound(near, 1.0), &arc.bound(far, -1.0)))
            || (0..2)
                .all(|half| self.holds_on(level - 1, 2 * position + half, [near, far], targets))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::networks;

    proptest! {
        #[test]
        fn it_says_what_the_keys_say_one_by_one(network in networks(300), picks: [prop::sample::Index; 3]) {
            let (n, points, comparer) = (network.n_nodes(), &network.points, Comparer::new(&network));
            let [near, far, first] = picks.map(|pick| pick.index(n));
            let mut holds = true;
            for last in first..n {
                holds &= key(&points[near], &points[last]) < key(&points[far], &points[last]);
                prop_assert_eq!(comparer.is_nearer(near as u32, far as u32, first as u32..last as u32 + 1), holds);
            }
        }
    }
}
