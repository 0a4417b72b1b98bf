//! What is known of defectors. One draw a node and round decides both of its consequences.

use super::draws::Draws;
use super::fields::{Rules, check_chance};
use crate::Result;

#[derive(Clone, Copy)]
pub struct Reputation {
    /// The chances that a defector is avoided, and that it is shunned.
    pub detour: f64,
    pub boycott: f64,
}

impl Reputation {
    pub fn new(rules: &Rules) -> Result<Self> {
        let detour = check_chance("detour", rules.detour)?;
        Ok(Self { detour, boycott: check_chance("boycott", rules.boycott)? })
    }

    /// Whether holders route round the node if it defects, unless it is the target.
    #[inline(always)]
    pub fn avoids(self, node: u32, draws: &Draws) -> bool {
        draws.reputations.uniform(node.into()) < self.detour
    }

    /// Whether messages to the node are not sent if it defects.
    #[inline(always)]
    pub fn shuns(self, node: u32, draws: &Draws) -> bool {
        self.boycott > 0.0 && draws.reputations.uniform(node.into()) < self.boycott
    }
}
