//! What all realizations on one network share.

use super::earnings::Ledger;
use super::quiet::Shortcuts;
use super::rules::Rulebook;
use super::{Game, Keep};
use crate::Result;
use crate::control::Control;
use crate::network::Network;

pub(super) struct Stage {
    pub rulebook: Rulebook,
    pub ledger: Option<Ledger>,
    pub shortcuts: Shortcuts,
}

impl Stage {
    /// It also fills the network's caches, so that all threads work on them together.
    pub fn new(network: &Network, game: &Game, runs: usize, control: &Control) -> Result<Self> {
        let rulebook = Rulebook::new(game.rules, network)?;
        let messages = f64::from(game.rounds) * rulebook.traffic.count as f64;
        rulebook.router(network, messages * runs as f64, control)?;
        rulebook.occasional_router(network, messages * runs as f64, control)?;
        // A search stops most runs early.
        let in_full = if matches!(game.keep, Keep::Verdict { .. }) { 1 } else { runs };
        let shortcuts = Shortcuts::new(&network.graph, messages * in_full as f64);
        network.components(control)?;
        let needed = game.cells.iter().any(|cell| cell.start.needs_ledger());
        let ledger = needed.then(|| Ledger::new(network, &rulebook, control)).transpose()?;
        Ok(Self { rulebook, ledger, shortcuts })
    }
}
