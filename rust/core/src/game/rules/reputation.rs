//! What is known of defectors. One draw a node and round decides both of its consequences.

use super::Draws;

#[derive(Clone, Copy)]
pub struct Reputation {
    pub detour: f64,
    pub boycott: f64,
}

impl Reputation {
    /// Whether holders route round the node if it defects, unless it is the target.
    #[inline(always)]
    pub fn avoids(self, node: u32, draws: &Draws) -> bool {
        draws.reputations.uniform(node.into()) < self.detour
    }

    /// Whether messages to the node are not sent if it defects.
    #[inline(always)]
    pub fn shuns(self, node: u32, draws: &Draws) -> bool {
        draws.reputations.uniform(node.into()) < self.boycott
    }
}
