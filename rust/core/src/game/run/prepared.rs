//! What all realizations on one network share.

use super::request::{Game, Keep};
use super::times::Watch;
use crate::Result;
use crate::control::Control;
use crate::game::earnings::Totals;
use crate::game::rules::Rulebook;
use crate::game::select::allowed_on;
use crate::game::shortcuts::bypass::Bypasses;
use crate::game::shortcuts::quiet::QuietCache;
use crate::network::Network;

pub struct Prepared<'a> {
    pub network: &'a Network,
    pub rulebook: Rulebook,
    /// If some start needs them.
    pub earnings: Option<Totals>,
    pub bypasses: Bypasses,
    pub quiet: QuietCache,
    /// If the times are kept.
    pub watch: Option<Watch>,
}

impl<'a> Prepared<'a> {
    /// It also fills the network's caches, so that all threads work on them together.
    pub fn new(network: &'a Network, game: &Game, runs: usize, control: &Control) -> Result<Self> {
        let rulebook = Rulebook::new(game.rules, network)?;
        let bypasses = Bypasses::new(network, &rulebook, allowed_on(network, &rulebook, control)?);
        let messages = game.messages(&rulebook);
        bypasses.usual_routing(network, messages * runs as f64, control)?;
        bypasses.hub_routing((network, &rulebook), messages * runs as f64, control)?;
        // A search stops most runs early.
        let in_full = if game.verdict_above().is_some() { 1 } else { runs };
        let quiet = QuietCache::new(&network.graph, messages * in_full as f64);
        network.components(control)?;
        let needed = game.cells.iter().any(|cell| cell.start.needs_earnings());
        let earnings = needed.then(|| Totals::new(network, &rulebook, control)).transpose()?;
        let watch = || Watch::new(network, &rulebook.refusers, control);
        let watch = (game.keep == Keep::Times).then(watch).transpose()?;
        Ok(Self { network, rulebook, earnings, bypasses, quiet, watch })
    }
}
