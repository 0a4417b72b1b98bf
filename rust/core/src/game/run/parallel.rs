//! Spreads realizations over the threads of the current pool.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::prepared::Prepared;
use super::realization::play_prepared;
use super::record::Record;
use super::request::Game;
use crate::Result;
use crate::control::Control;
use crate::game::division::Division;
use crate::generate::Model;
use crate::network::Network;

/// Where a realization's network comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Fresh(&'a Model),
    Fixed(&'a Network),
}

/// Plays every cell of one realization, with up to `threads` threads of the current pool.
pub fn play(
    network: &Network,
    game: &Game,
    realization: u64,
    threads: usize,
    control: &Control,
) -> Result<Vec<Record>> {
    game.check()?;
    let prepared = Prepared::new(network, game, 1, control)?;
    play_prepared(&prepared, game, realization, Division::new(network.n_nodes(), threads), control)
}

/// Plays the realizations, at most `at_once` at a time, and hands each to `finish` as it ends.
pub fn play_realizations(
    source: Source,
    game: &Game,
    realizations: &[u64],
    at_once: usize,
    control: &Control,
    finish: impl Fn(u64, &Network, Vec<Record>) + Sync,
) -> Result<()> {
    game.check()?;
    let shared = match source {
        Source::Fixed(network) => Some(Prepared::new(network, game, realizations.len(), control)?),
        Source::Fresh(_) => None,
    };
    let at_once = at_once.min(realizations.len()).clamp(1, rayon::current_num_threads());
    let threads = rayon::current_num_threads() / at_once;
    let play_one = |realization: u64| {
        let generated;
        let network = match source {
            Source::Fixed(network) => network,
            Source::Fresh(model) => {
                generated = model.generate(game.seed, realization, control)?;
                &generated
            }
        };
        let records = match &shared {
            Some(prepared) => {
                let division = Division::new(network.n_nodes(), threads);
                play_prepared(prepared, game, realization, division, control)
            }
            None => play(network, game, realization, threads, control),
        };
        finish(realization, network, records?);
        Ok(())
    };
    let taken = AtomicUsize::new(0);
    let take_turns = |_| {
        while let Some(&realization) = realizations.get(taken.fetch_add(1, Relaxed)) {
            play_one(realization).inspect_err(|_| taken.store(realizations.len(), Relaxed))?;
        }
        Ok(())
    };
    (0..at_once).into_par_iter().with_max_len(1).try_for_each(take_turns)
}
