//! What two hubs' common neighbours say about the angle between them.
//!
//! Hubs are linked to each other almost wherever they lie, so their links say little. But the
//! number of light nodes that two hubs share falls with the angle between them. The hubs are the
//! nodes `0..n_hubs`, and angles are counted in slots of a coarse circle.

use std::f64::consts::TAU;

use libm::{log, log1p};
use rayon::prelude::*;

use super::law::Integral;
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;

pub const SLOTS: usize = 64;
/// A function of the slot, or of the number of slots between two hubs.
pub type Profile = [f32; SLOTS];

/// Common neighbours are counted by group: degrees 2 to 3, 4 to 7, 8 to 15 and so on.
const GROUPS: usize = 12;
/// Real counts scatter more than Poisson's law allows, so they follow a negative binomial whose
/// variance is `mean + DISPERSION · mean²`.
const DISPERSION: f64 = 0.1;

#[derive(Clone, Default)]
struct Group {
    size: f64,
    total_weight: f64,
    /// A node of degree k joins k (k - 1) pairs, where independent links would join k^2.
    pairs: f64,
}

/// The link probability at each number of slots apart, averaged over a slot.
fn link_profile(reach: f64, integral: &Integral) -> Profile {
    let width = TAU / SLOTS as f64 / reach;
    let up_to = |slots: f64| integral.up_to(slots.abs() * width).copysign(slots);
    std::array::from_fn(|slot| {
        let apart = slot.min(SLOTS - slot) as f64;
        ((up_to(apart + 0.5) - up_to(apart - 0.5)) / width) as f32
    })
}

/// Adds `scale * profile`, turned by `slot`, to `total`.
#[inline]
pub fn add_turned(total: &mut Profile, profile: &Profile, slot: usize, scale: f32) {
    let (before, after) = total.split_at_mut(slot);
    for (total, value) in after.iter_mut().zip(profile) {
        *total += scale * value;
    }
    for (total, value) in before.iter_mut().zip(&profile[SLOTS - slot..]) {
        *total += scale * value;
    }
}

/// `tables[i][j]`, for `j < i`, is the cost of the two hubs by the slots between them, less their
/// cost on opposite sides.
pub fn pair_costs(
    graph: &Graph,
    weights: &[f64],
    beta: f64,
    n_hubs: usize,
    control: &Control,
) -> Result<Vec<Vec<Profile>>> {
    let mut groups = vec![Group::default(); GROUPS];
    let mut shared = vec![[0u32; GROUPS]; n_hubs * n_hubs];
    for node in n_hubs as u32..graph.n_nodes() as u32 {
        control.check()?;
        let degree = graph.degree(node);
        let Some(index) = (degree.ilog2() as usize).min(GROUPS).checked_sub(1) else { continue };
        groups[index].size += 1.0;
        groups[index].total_weight += weights[node as usize];
        groups[index].pairs += 1.0 - 1.0 / degree as f64;
        let neighbours = graph.neighbours(node);
        let hubs = &neighbours[..neighbours.partition_point(|&other| (other as usize) < n_hubs)];
        for (position, &i) in hubs.iter().enumerate() {
            for &j in &hubs[..position] {
                shared[i as usize * n_hubs + j as usize][index] += 1;
            }
        }
    }

    let integral = Integral::new(beta);
    let to_groups: Vec<Vec<Profile>> = weights[..n_hubs]
        .iter()
        .map(|weight| {
            groups
                .iter()
                .map(|group| {
                    link_profile(weight * group.total_weight / group.size.max(1.0), &integral)
                })
                .collect()
        })
        .collect();
    let pair = |i: usize, j: usize| -> Profile {
        let linked = graph.neighbours(i as u32).binary_search(&(j as u32)).is_ok();
        let link = link_profile(weights[i] * weights[j], &integral);
        let mut cost =
            link.map(|p| -log(f64::from(if linked { p } else { 1.02 - p }) + 1e-12) as f32);
        for (index, group) in groups.iter().enumerate().filter(|(_, group)| group.size > 0.0) {
            let mut expected = [1e-9; SLOTS];
            for (slot, &p) in to_groups[i][index].iter().enumerate() {
                add_turned(
                    &mut expected,
                    &to_groups[j][index],
                    slot,
                    p * (group.pairs / SLOTS as f64) as f32,
                );
            }
            let count = f64::from(shared[i * n_hubs + j][index]);
            for apart in 0..=SLOTS / 2 {
                let mean = f64::from(expected[apart]);
                cost[apart] += ((count + 1.0 / DISPERSION) * log1p(mean * DISPERSION)
                    - count * log(mean)) as f32;
            }
        }
        std::array::from_fn(|slot| cost[slot.min(SLOTS - slot)] - cost[SLOTS / 2])
    };
    (0..n_hubs)
        .into_par_iter()
        .map(|i| {
            control.check()?;
            Ok((0..i).map(|j| pair(i, j)).collect())
        })
        .collect()
}
