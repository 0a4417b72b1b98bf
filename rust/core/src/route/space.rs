//! Spaces to route greedily in, other than the hyperbolic plane.

use std::f64::consts::PI;
use std::hint::select_unpredictable;

use crate::Result;
use crate::error::ensure;
use crate::graph::Graph;
use crate::series::sin_cos;

/// Squares of larger coordinates could overflow.
const MAX_COORDINATE: f64 = 1e100;

/// The nodes' positions.
#[derive(Debug)]
pub struct Space(Points);

#[derive(Debug)]
enum Points {
    Euclidean {
        dimensions: usize,
        coordinates: Vec<f64>,
    },
    /// In three dimensions, where a chord ranks pairs as their arc does.
    Sphere(Vec<[f64; 3]>),
    Ring {
        period: f64,
        places: Vec<f64>,
    },
    /// The most significant word first.
    Xor(Vec<[u64; 4]>),
}

/// Evaluates `$body` with `$key` as a function that ranks nodes by their distance from `$goal`.
/// Floats that are not negative have the order of their bits.
macro_rules! with_key {
    ($space:expr, $goal:expr, |$key:ident| $body:expr) => {
        match &$space.0 {
            Points::Euclidean { dimensions, coordinates } => {
                let point = |node: u32| &coordinates[node as usize * dimensions..][..*dimensions];
                let $key = |node: u32| squared_distance(point(node), point($goal)).to_bits();
                $body
            }
            Points::Sphere(points) => {
                let $key = |node: u32| {
                    squared_distance(&points[node as usize], &points[$goal as usize]).to_bits()
                };
                $body
            }
            Points::Ring { period, places } => {
                let $key = |node: u32| {
                    round_ring(places[node as usize], places[$goal as usize], *period).to_bits()
                };
                $body
            }
            Points::Xor(ids) => {
                let $key = |node: u32| -> [u64; 4] {
                    std::array::from_fn(|k| ids[node as usize][k] ^ ids[$goal as usize][k])
                };
                $body
            }
        }
    };
}

impl Space {
    /// The coordinates of one node after another.
    pub fn euclidean(dimensions: usize, coordinates: Vec<f64>) -> Result<Self> {
        let fits = dimensions > 0 && coordinates.len().is_multiple_of(dimensions);
        ensure!(fits, "positions" => "must have as many coordinates for each node, and at least one");
        check(&coordinates, MAX_COORDINATE)?;
        Ok(Self(Points::Euclidean { dimensions, coordinates }))
    }

    /// Latitudes and longitudes, in degrees.
    pub fn sphere(places: &[[f64; 2]]) -> Result<Self> {
        let point = |&[latitude, longitude]: &[f64; 2]| {
            check(&[latitude], 90.0).and(check(&[longitude], MAX_COORDINATE))?;
            // The series hold up to a right angle, so the longitude is halved.
            let half = (longitude.rem_euclid(360.0) - 180.0) * (PI / 360.0);
            let ([z, sin], [width, cos]) = sin_cos([latitude * (PI / 180.0), half]);
            Ok([width * (cos * cos - sin * sin), width * (2.0 * sin * cos), z])
        };
        Ok(Self(Points::Sphere(places.iter().map(point).collect::<Result<_>>()?)))
    }

    pub fn ring(period: f64, places: &[f64]) -> Result<Self> {
        ensure!(period > 0.0 && period <= MAX_COORDINATE, "period" => "must be above 0, got {period}");
        check(places, MAX_COORDINATE)?;
        let places = places.iter().map(|place| place.rem_euclid(period)).collect();
        Ok(Self(Points::Ring { period, places }))
    }

    pub fn xor(ids: Vec<[u64; 4]>) -> Self {
        Self(Points::Xor(ids))
    }

    pub(super) fn n_nodes(&self) -> usize {
        match &self.0 {
            Points::Euclidean { dimensions, coordinates } => coordinates.len() / dimensions,
            Points::Sphere(points) => points.len(),
            Points::Ring { places, .. } => places.len(),
            Points::Xor(ids) => ids.len(),
        }
    }

    /// Of some rising candidates, the target itself or else the first of the nearest to it.
    #[inline]
    pub(super) fn nearest(
        &self,
        candidates: impl Iterator<Item = u32>,
        target: u32,
    ) -> Option<u32> {
        with_key!(self, target, |key| {
            let mut best = None;
            for node in candidates {
                if node == target {
                    return Some(node);
                }
                let own = key(node);
                if best.is_none_or(|(least, _)| own < least) {
                    best = Some((own, node));
                }
            }
            best.map(|(_, node)| node)
        })
    }

    /// The same for the links of many holders, with each node's distance worked out once.
    /// `found` is told each holder's position among them, and its nearest.
    pub(super) fn nearest_of_each(
        &self,
        (out, holders): (&Graph, impl Iterator<Item = u32>),
        target: u32,
        mut found: impl FnMut(usize, Option<u32>),
    ) {
        with_key!(self, target, |key| {
            let keys = Vec::from_iter(out.nodes().map(key));
            for (position, links) in holders.map(|holder| out.neighbours(holder)).enumerate() {
                let nearer =
                    |best: (_, u32), own: (_, u32)| select_unpredictable(own.0 < best.0, own, best);
                let best = links.iter().map(|&node| (keys[node as usize], node)).reduce(nearer);
                // The target wins over others that lie where it does.
                let is_linked = |least| least == keys[target as usize] && links.contains(&target);
                found(
                    position,
                    best.map(|(least, node)| if is_linked(least) { target } else { node }),
                );
            }
        })
    }

    /// Sorts nodes by their distance from `centre`. Equals keep their order.
    pub(super) fn sort_around(&self, centre: u32, nodes: &mut [u32]) {
        with_key!(self, centre, |key| {
            nodes.sort_by_key(|&node| key(node));
        })
    }

    /// On the sphere it is the angle, in radians.
    pub(super) fn distance(&self, i: u32, j: u32) -> f64 {
        let [i, j] = [i, j].map(|node| node as usize);
        match &self.0 {
            Points::Euclidean { dimensions, coordinates } => {
                let [a, b] = [i, j].map(|node| &coordinates[node * dimensions..][..*dimensions]);
                squared_distance(a, b).sqrt()
            }
            Points::Sphere(points) => {
                let chord = |to: [f64; 3]| squared_distance(&points[i], &to).sqrt();
                2.0 * libm::atan2(chord(points[j]), chord(points[j].map(|x| -x)))
            }
            Points::Ring { period, places } => round_ring(places[i], places[j], *period),
            Points::Xor(ids) => {
                (0..4).fold(0.0, |sum, k| sum * 2f64.powi(64) + (ids[i][k] ^ ids[j][k]) as f64)
            }
        }
    }
}

fn check(values: &[f64], most: f64) -> Result<()> {
    for value in values {
        ensure!(value.abs() <= most, "positions" => "holds {value}, which is not within ±{most:e}");
    }
    Ok(())
}

#[inline(always)]
fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + (a - b) * (a - b))
}

#[inline(always)]
fn round_ring(a: f64, b: f64, period: f64) -> f64 {
    let apart = (a - b).abs();
    apart.min(period - apart)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::any_networks;

    proptest! {
        #[test]
        fn shared_distances_give_the_nearest_of_each_holder_on_its_own(
            network in any_networks(30),
            // So few values make ties, and nodes at one place.
            values in prop::collection::vec(prop_oneof![Just(-0.0), (0..4).prop_map(f64::from)], 60),
        ) {
            let (out, n) = (network.out(), network.n_nodes());
            let (pairs, single) = (&values[..2 * n], &values[..n]);
            for space in [
                Space::euclidean(2, pairs.to_vec()).unwrap(),
                Space::sphere(pairs.as_chunks().0).unwrap(),
                Space::ring(3.0, single).unwrap(),
                Space::xor(pairs.chunks(2).map(|id| [id[0] as u64, 0, 0, id[1] as u64]).collect()),
            ] {
                for target in out.nodes() {
                    let mut found = Vec::new();
                    space.nearest_of_each((out, out.nodes()), target, |_, next| found.push(next));
                    let alone = |holder| space.nearest(out.neighbours(holder).iter().copied(), target);
                    prop_assert_eq!(found, Vec::from_iter(out.nodes().map(alone)));
                }
            }
        }
    }
}
