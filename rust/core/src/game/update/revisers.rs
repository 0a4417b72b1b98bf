//! What each node does in a round's update. All blocks share the draws.

use crate::bits::Bits;
use crate::flags::for_each_set;
use crate::game::round::Round;
use crate::game::rules::{Action, Rulebook};
use crate::graph::Graph;

pub struct Revisers {
    eligible: Bits,
    /// The nodes that follow the rules' update.
    pub following: Bits,
    /// Those that toss a coin, and whether they will cooperate.
    pub tosses: Vec<(u32, bool)>,
    /// By node: 1 if it does not follow the update.
    deviates: Vec<u8>,
}

impl Revisers {
    pub fn new(graph: &Graph, rulebook: &Rulebook) -> Self {
        let mut eligible = Bits::full(graph.n_nodes());
        eligible.retain(|node| rulebook.may_revise(graph, node as u32));
        Self { following: eligible.clone(), eligible, tosses: Vec::new(), deviates: Vec::new() }
    }

    #[inline(always)]
    pub fn draw(&mut self, round: &Round) {
        let revision = round.rulebook.revision;
        if revision.is_certain() {
            return;
        }
        self.tosses.clear();
        self.following.clone_from(&self.eligible);
        self.deviates.resize(round.network.n_nodes(), 0);
        revision.flag_deviants(&round.draws, &mut self.deviates);
        for_each_set(&self.deviates, |node| {
            self.following.remove(node);
            if let Action::Tosses(cooperates) = revision.action(node as u32, &round.draws)
                && self.eligible.contains(node)
            {
                self.tosses.push((node as u32, cooperates));
            }
        });
    }
}
