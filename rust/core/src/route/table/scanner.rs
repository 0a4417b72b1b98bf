//! The rule's `nearest` for several targets, with the candidates laid out so that keys vectorise.

use crate::geometry::{Point, key};
use crate::network::Network;
use crate::route::rule::nearest;

#[derive(Default)]
pub struct Scanner {
    /// A column for each field of a `Point`.
    fields: [Vec<f64>; 5],
    /// As bits, which order as keys do.
    keys: Vec<i64>,
}

impl Scanner {
    #[inline(always)]
    pub fn load(&mut self, network: &Network, candidates: &[u32]) {
        self.keys.resize(candidates.len(), 0);
        self.fields.iter_mut().for_each(|field| field.resize(candidates.len(), 0.0));
        for (at, &rank) in candidates.iter().enumerate() {
            let Point { grow, decay, weight, sin, cos } = network.points[rank as usize];
            for (field, value) in self.fields.iter_mut().zip([grow, decay, weight, sin, cos]) {
                field[at] = value;
            }
        }
    }

    /// Among the candidates that were loaded.
    #[inline(always)]
    pub fn nearest(&mut self, network: &Network, candidates: &[u32], target: u32) -> u32 {
        let (goal, keys) = (network.points[target as usize], &mut self.keys[..]);
        let [grow, decay, weight, sin, cos] =
            self.fields.each_ref().map(|field| &field[..keys.len()]);
        let mut least = i64::MAX;
        for at in 0..keys.len() {
            let point = Point {
                grow: grow[at],
                decay: decay[at],
                weight: weight[at],
                sin: sin[at],
                cos: cos[at],
            };
            keys[at] = key(&point, &goal).to_bits() as i64;
            least = least.min(keys[at]);
        }
        let ranks = candidates.iter().zip(&*keys).map(|(&rank, &own)| (rank, own == least));
        let (count, sum) = ranks.fold((0, 0u32), |(count, sum), (rank, is_least)| {
            (count + u32::from(is_least), sum.wrapping_add(rank * u32::from(is_least)))
        });
        if count == 1 { sum } else { nearest(network, candidates, target) }
    }
}
