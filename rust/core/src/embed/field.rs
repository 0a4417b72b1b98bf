//! The cost of being linked to nobody, summed in bulk (the method of Barnes and Hut).
//!
//! Nodes are split into bands of similar weight, and each band into a binary tree of arcs. An arc
//! that is narrow for its distance counts as so many nodes at its centre. So a sum takes O(log N)
//! terms a band, however the nodes crowd.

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
        // A band spans two binary exponents: a factor of four.
        let mut members = vec![Vec::new(); 128];
        for (&angle, &inverse_weight) in angles.iter().zip(inverse_weights) {
            members[(inverse_weight.to_bits() >> 24) as usize].push((angle, inverse_weight));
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

    use super::*;

    fn nodes() -> impl Strategy<Value = Vec<(Angle, f64)>> {
        let across_zero = (-500_000..500_000).prop_map(|angle: i32| angle as Angle);
        let angle = prop_oneof![any::<Angle>(), across_zero, Just(7 << 28)];
        prop::collection::vec((angle, (-6.0..0.0).prop_map(libm::exp)), 100..400)
    }

    proptest! {
        #[test]
        fn bulk_sum_is_near_the_sum_over_all_nodes(nodes in nodes(), at: Angle, beta in 1.4..2.0f64) {
            let (angles, weights): (Vec<_>, Vec<_>) = nodes.into_iter().unzip();
            let law = Law::new(beta, weights);
            let field = Field::new(&angles, law.inverse_weights(), &Control::default()).unwrap();
            for at in [at, angles[1]] {
                let cost = |(other, &angle)| law.unlinked(gap(at, angle) * law.inverse_reach(0, other));
                let plain: f32 = (0..).zip(&angles).map(cost).sum();
                let bulk = field.cost(at, law.inverse_weights()[0], &law);
                prop_assert!((bulk / plain - 1.0).abs() < 0.2, "{bulk} against {plain}");
            }
        }
    }
}
