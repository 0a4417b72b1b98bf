//! What each node does in a round's update. All blocks share the draws.

use crate::bits::Bits;
use crate::game::round::Round;
use crate::game::rules::{Action, Rulebook};
use crate::graph::Graph;

pub struct Revisers {
    eligible: Bits,
    /// The nodes that follow the rules' update.
    pub following: Bits,
    /// Those that toss a coin, and whether they will cooperate.
    pub tosses: Vec<(u32, bool)>,
}

impl Revisers {
    pub fn new(graph: &Graph, rulebook: &Rulebook) -> Self {
        let mut eligible = Bits::full(graph.n_nodes());
        eligible.retain(|node| rulebook.may_revise(graph, node as u32));
        Self { following: eligible.clone(), eligible, tosses: Vec::new() }
    }

    #[inline(always)]
    pub fn draw(&mut self, round: &Round) {
        let revision = round.rulebook.revision;
        if revision.is_certain() {
            return;
        }
        self.tosses.clear();
        self.following.clone_from(&self.eligible);
        self.following.retain(|node| {
            let action = revision.action(node as u32, &round.draws);
            if let Action::Tosses(cooperates) = action {
                self.tosses.push((node as u32, cooperates));
            }
            action == Action::FollowsUpdate
        });
    }
}
