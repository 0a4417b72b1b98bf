//! The cost of being linked to nobody, summed in bulk (the method of Barnes and Hut).
//!
//! Nodes are split into bands of similar weight, and each band into a binary tree of arcs. An arc
//! that is narrow for its distance counts as so many nodes at its centre. So a sum takes O(log N)
//! terms a band, however the nodes crowd.
//!
//! Each node is thus charged as if it lay up to 1 / `OPENING` of the arc's distance nearer or
//! farther, and had another weight of its band. The errors mostly cancel, and a sum is off by a few
//! percent. A crowd of unequal nodes at one angle can put it off by a quarter or more.

use rayon::prelude::*;

use super::angle::{Angle, gap};
use super::law::Law;
use crate::Result;
use crate::control::Control;

/// An arc counts as a whole from this many times its half-width away.
const OPENING: f32 = 2.5;

struct Cell {
    centre: Angle,
    /// From this far away the cell counts as a whole.
    whole_from: f32,
    inverse_weight: f32,
    size: f32,
    /// Cells are stored in preorder; this many, the cell included, make up its subtree.
    subtree: u32,
}

pub struct Field {
    bands: Vec<Vec<Cell>>,
}

impl Field {
    pub fn new(angles: &[Angle], inverse_weights: &[f32], control: &Control) -> Result<Self> {
        let mut members = vec![Vec::new(); 128];
        for (&angle, &inverse_weight) in angles.iter().zip(inverse_weights) {
            members[band_of(inverse_weight)].push((angle, inverse_weight));
        }
        members.retain(|band| !band.is_empty());
        let bands = members.into_par_iter().map(|mut band| {
            band.par_sort_unstable_by_key(|&(angle, inverse)| {
                u64::from(angle) << 32 | u64::from(inverse.to_bits())
            });
            control.check()?;
            let mut cells = Vec::with_capacity(2 * band.len());
            add_subtree(&band, &mut cells);
            Ok(cells)
        });
        Ok(Self { bands: bands.collect::<Result<_>>()? })
    }

    /// What a node at `angle` pays for being linked to none of the field's nodes.
    pub fn cost(&self, angle: Angle, inverse_weight: f32, law: &Law) -> f32 {
        let mut total = 0.0;
        for cells in &self.bands {
            let mut next = 0;
            while let Some(cell) = cells.get(next) {
                let apart = gap(angle, cell.centre);
                if apart >= cell.whole_from {
                    total += cell.size * law.unlinked(apart * cell.inverse_weight * inverse_weight);
                    next += cell.subtree as usize;
                } else {
                    next += 1;
                }
            }
        }
        total
    }
}

/// A band spans two binary exponents: a factor of four.
fn band_of(inverse_weight: f32) -> usize {
    (inverse_weight.to_bits() >> 24) as usize
}

/// Appends the tree over `members`, sorted by angle. Returns their total squared weight, which is
/// how a node counts from afar at T = 1/2, and its centre.
fn add_subtree(members: &[(Angle, f32)], cells: &mut Vec<Cell>) -> (f64, f64) {
    let (first, last) = (members[0].0, members[members.len() - 1].0);
    let size = members.len() as f32;
    let index = cells.len();
    cells.push(Cell { centre: first, whole_from: 0.0, inverse_weight: 0.0, size, subtree: 1 });
    let (mass, centre) = if first == last {
        (
            members.iter().map(|&(_, inverse)| 1.0 / f64::from(inverse * inverse)).sum(),
            f64::from(first),
        )
    } else {
        let middle = first.midpoint(last);
        let (left, right) =
            members.split_at(members.partition_point(|&(angle, _)| angle <= middle));
        let (left, right) = (add_subtree(left, cells), add_subtree(right, cells));
        let mass = left.0 + right.0;
        (mass, left.1 + (right.1 - left.1) * right.0 / mass)
    };
    let subtree = (cells.len() - index) as u32;
    let whole_from = OPENING * (centre - f64::from(first)).max(f64::from(last) - centre) as f32;
    cells[index] = Cell {
        centre: centre as Angle,
        whole_from,
        inverse_weight: (size / mass as f32).sqrt(),
        size,
        subtree,
    };
    (mass, centre)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::strategy::ValueTree;

    use super::*;

    fn nodes() -> impl Strategy<Value = Vec<(Angle, f64)>> {
        let across_zero = (-500_000..500_000).prop_map(|angle: i32| angle as Angle);
        let angle = prop_oneof![any::<Angle>(), across_zero, Just(7 << 28)];
        prop::collection::vec((angle, (-6.0..0.0).prop_map(libm::exp)), 100..400)
    }

    /// The bulk sum for node 0 at `at`, and the plain one with each other node's `x` changed.
    fn sums<const N: usize>(
        (nodes, at, beta): (&[(Angle, f64)], Angle, f64),
        changes: impl Fn(&[f32], f32) -> [f32; N],
    ) -> (f32, [f32; N]) {
        let (angles, weights): (Vec<_>, Vec<_>) = nodes.iter().copied().unzip();
        let law = Law::new(beta, weights);
        let inverses = law.inverse_weights();
        let mut plain = [0.0; N];
        for (&angle, &inverse) in angles.iter().zip(inverses) {
            let x = gap(at, angle) * inverse * inverses[0];
            for (sum, factor) in plain.iter_mut().zip(changes(inverses, inverse)) {
                *sum += law.unlinked(x * factor);
            }
        }
        let field = Field::new(&angles, inverses, &Control::default()).unwrap();
        (field.cost(at, inverses[0], &law), plain)
    }

    fn relative_error(nodes: &[(Angle, f64)], at: Angle, beta: f64) -> f32 {
        let (bulk, [plain]) = sums((nodes, at, beta), |_, _| [1.0]);
        (bulk / plain - 1.0).abs()
    }

    /// The least and the most by which counting in bulk can multiply a node's `x`.
    fn distortions(inverses: &[f32], own: f32) -> [f32; 2] {
        let band = || inverses.iter().copied().filter(|other| band_of(*other) == band_of(own));
        let (least, most) = (band().fold(own, f32::min), band().fold(own, f32::max));
        assert!(most < 4.0 * least);
        // The true distance is from 0.6 to 1.4 times the arc's. The margin is for rounding.
        [0.999 * least / own / 1.4, 1.001 * most / own / 0.6]
    }

    proptest! {
        #[test]
        fn bulk_sum_lies_between_its_bounds(
            mut nodes in nodes(), equal_weights: bool, at: Angle, beta in 1.1..6.0f64,
        ) {
            if equal_weights {
                nodes.iter_mut().for_each(|(_, weight)| *weight = 0.05);
            }
            for at in [at, nodes[1].0] {
                let (bulk, [most, least]) = sums((&nodes, at, beta), distortions);
                prop_assert!(0.999 * least <= bulk && bulk <= 1.001 * most, "{least} {bulk} {most}");
            }
        }

        /// There a node costs its squared weight, and only the law's table rounds.
        #[test]
        fn a_crowd_counts_right_from_afar(weights in prop::collection::vec(0.001..0.1f64, 1..300)) {
            let nodes: Vec<_> = weights.into_iter().map(|weight| (1 << 30, weight)).collect();
            prop_assert!(relative_error(&nodes, 3 << 30, 2.0) < 1.0 / 32.0);
        }
    }

    #[test]
    fn bulk_sum_is_usually_within_a_few_percent() {
        let mut runner = proptest::test_runner::TestRunner::deterministic();
        let cases = (nodes(), any::<Angle>(), 1.4..2.0f64);
        let mut errors = Vec::from_iter((0..400).map(|_| {
            let (nodes, at, beta) = cases.new_tree(&mut runner).unwrap().current();
            relative_error(&nodes, at, beta)
        }));
        errors.sort_by(f32::total_cmp);
        assert!(errors[200] < 0.02 && errors[380] < 0.1, "{} {}", errors[200], errors[380]);
    }
}
