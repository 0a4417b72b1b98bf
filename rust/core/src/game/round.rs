//! What all cells share in one round.

use crate::control::Control;
use crate::game::rules::{Draws, Rulebook};
use crate::graph::Graph;
use crate::network::Network;
use crate::route::Routing;
use crate::simd::Kernels;

#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub network: &'a Network,
    pub routing: &'a dyn Routing,
    pub rulebook: &'a Rulebook,
    pub draws: Draws,
    /// Sources and targets to send in place of the drawn ones.
    pub given: Option<&'a [(u32, u32)]>,
    pub kernels: Kernels,
    pub control: &'a Control,
}

impl Round<'_> {
    #[inline(always)]
    pub fn graph(&self) -> &Graph {
        &self.network.graph
    }

    pub fn n_messages(&self) -> u64 {
        self.given.map_or(self.rulebook.traffic.count, |given| given.len() as u64)
    }

    /// The sources and targets of the messages from the `first` on.
    #[inline(always)]
    pub fn fill(&self, first: u64, pairs: &mut [(u32, u32)]) {
        match self.given {
            None => self.rulebook.traffic.fill(first, &self.draws, self.kernels, pairs),
            Some(given) => pairs.copy_from_slice(&given[first as usize..][..pairs.len()]),
        }
    }

    /// The source and target of a message.
    #[inline(always)]
    pub fn pair(&self, number: u64) -> (u32, u32) {
        match self.given {
            None => self.rulebook.traffic.pair(number, &self.draws),
            Some(given) => given[number as usize],
        }
    }
}
