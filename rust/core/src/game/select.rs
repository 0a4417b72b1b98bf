//! The one place that turns rules, routing and state into a plan for a round.
//!
//! A plan is the set of fast paths to take. The empty plan is the plain game, and every path has to
//! earn its way in: first the rules and the routing must allow it, and then it must pay.

use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths as Path;
use crate::game::round::Round;
use crate::game::rules::{Measure, Properties, Rulebook};
use crate::game::shortcuts::{bypass, frozen, quiet, twins};
use crate::game::state::Block;
use crate::game::{accounts, update};
use crate::network::Network;
use crate::route::{Guarantees, routing_of};

/// Rounds between two searches for cells that need not be played.
pub const ROUNDS_PER_SEARCH: u32 = 8;

/// In a network this small, most messages meet a wanted node, so sifting them is not worth it.
const MOST_NODES_UNSIFTED: usize = 1000;

/// How much of a round the caller reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Nothing,
    Deliveries,
    Payoffs,
    PayoffsAndDrops,
}

/// The state in which a round begins.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub blocks: &'a [Block],
    pub detail: Detail,
    /// The paths that were tried, and turned out not to fit.
    pub declined: Path,
    /// `None` for a round on its own, which takes no shortcut.
    pub run: Option<RunSoFar>,
}

#[derive(Clone, Copy)]
pub struct RunSoFar {
    pub round: u32,
    pub avoids_hub: bool,
    /// The nodes that cooperate in some frozen cell.
    pub frozen_cooperators: usize,
    /// The most defectors with which a round may be quiet, if any round may.
    pub quiet_room: Option<usize>,
    pub has_later_snapshots: bool,
    pub wants_only_verdicts: bool,
    pub all_arrive: bool,
}

/// The paths that give the plain game's numbers here, and are switched on.
fn allowed(rulebook: &Rulebook, routing: Guarantees, control: &Control) -> Path {
    let has = |properties| rulebook.has(properties);
    let is_on = |path| control.switched_on().contains(path);
    let lanes = is_on(Path::LANES)
        && has(accounts::NEEDS)
        && (has(Properties::FIXED_ROUTES) || routing.stable_detours);
    let refusers_divert = !has(Properties::ROUTES_IGNORE_REFUSERS);
    let bypass =
        has(accounts::NEEDS) && refusers_divert && has(bypass::NEEDS) && is_on(Path::BYPASS);
    let forests = has(accounts::NEEDS) && (bypass || !refusers_divert);
    control.switched_on()
        & those([
            (Path::LANES | Path::CONTESTED | Path::THRIVING | Path::KEPT_ROUTES, lanes),
            (Path::BY_SOURCE, lanes),
            (Path::FLAT | Path::FLAT_FEW, lanes && has(accounts::FLAT_NEEDS)),
            (Path::JOURNAL, lanes && has(accounts::JOURNAL_NEEDS)),
            (Path::ESTIMATES, lanes && has(update::ESTIMATES_NEED)),
            (Path::BYPASS, bypass),
            (Path::HUB_BYPASS, lanes && refusers_divert && !has(bypass::NEEDS)),
            (Path::QUIET, lanes && has(quiet::NEEDS) && routing.runs.is_some()),
            (Path::ALL_ARRIVE, !refusers_divert),
            (Path::FROZEN, lanes && has(frozen::NEEDS)),
            (Path::WRITE_OFF, lanes && has(frozen::WRITE_OFF_NEEDS)),
            (Path::TWINS, has(twins::NEEDS)),
            (Path::VERDICTS, true),
            (Path::FORESTS, forests),
        ])
}

/// The same before any round, and so before a routing is made ready.
pub fn allowed_on(network: &Network, rulebook: &Rulebook, control: &Control) -> Result<Path> {
    Ok(allowed(rulebook, routing_of(network, None, 0.0, control)?.guarantees(), control))
}

/// The fast paths that this round takes.
pub fn plan(round: &Round, situation: Situation) -> Path {
    let Situation { blocks, detail, declined, run } = situation;
    let guarantees = round.routing.guarantees();
    // The lanes do not see a defector at a dead end.
    if detail == Detail::PayoffsAndDrops && !guarantees.ends_by_turning_back {
        return Path::empty();
    }
    let allowed = allowed(round.rulebook, guarantees, round.control) - declined;
    let n = round.network.n_nodes();
    let reads_accounts = detail >= Detail::Payoffs;
    let by_gains = round.rulebook.revision.measure() == Measure::Gains;

    let shortcuts = run.map_or(Path::empty(), |run| {
        let hub_bypass = run.avoids_hub && allowed.contains(Path::HUB_BYPASS);
        // Where only frozen defectors are left, hardly a message is sent anyway.
        let sends = !blocks.is_empty() || 2 * run.frozen_cooperators > n;
        let has_room = |room| blocks.iter().all(|block| block.most_defectors() <= room);
        // Covers are for the usual routes, and the picked messages must stay linear in the nodes.
        let suits = sends && !hub_bypass && !reads_accounts && round.n_messages() <= 16 * n as u64;
        let quiet = suits && allowed.contains(Path::QUIET) && run.quiet_room.is_some_and(has_room);
        let searches = run.round.is_multiple_of(ROUNDS_PER_SEARCH);
        // A frozen cell has no accounts to take a snapshot of.
        let freezes = searches && !run.has_later_snapshots && allowed.contains(Path::FROZEN);
        let several = blocks.iter().map(Block::n_cells).sum::<usize>() > 1;
        let is_committed = run.round + 1 < round.rulebook.revision.commitment;
        allowed
            & those([
                (Path::HUB_BYPASS, hub_bypass),
                (Path::QUIET, quiet),
                (Path::ALL_ARRIVE, quiet && run.all_arrive && detail == Detail::Deliveries),
                (Path::FROZEN, freezes),
                // It serves only to find twins.
                (Path::WRITE_OFF, freezes && several),
                (Path::TWINS, searches && several && !is_committed),
                (Path::VERDICTS, searches && run.wants_only_verdicts),
            ])
    });

    // Sifting gains nothing where most messages matter.
    let most_matter = |block: &Block| {
        by_gains
            || reads_accounts
            || shortcuts.contains(Path::QUIET)
            || 16 * block.restless.count() > n
    };
    let is_lone = |block: &Block| block.in_use == 1;
    let flat = allowed.contains(Path::FLAT)
        && matches!(blocks, [block] if is_lone(block) && most_matter(block));
    let journal = allowed.contains(Path::JOURNAL) && !reads_accounts && !blocks.iter().all(is_lone);
    let has_few = |block: &Block| {
        let is_narrow = block.in_use >> accounts::MOST_FLAT_LANES == 0;
        is_narrow && (!is_lone(block) || n <= MOST_NODES_UNSIFTED)
    };
    let flat_few = allowed.contains(Path::FLAT_FEW)
        && !(flat || reads_accounts)
        && matches!(blocks, [block] if has_few(block));
    let booking = those([
        (Path::LANES, true),
        (Path::FLAT, flat),
        (Path::FLAT_FEW, flat_few),
        (Path::JOURNAL | Path::ESTIMATES, journal && !flat_few),
        (Path::BY_SOURCE, !shortcuts.contains(Path::QUIET)),
        (Path::CONTESTED, !flat && !reads_accounts),
        (Path::THRIVING, !flat && !flat_few),
        (Path::KEPT_ROUTES, !flat && (blocks.len() > 1 || (by_gains && reads_accounts))),
    ]);
    shortcuts | (allowed & booking)
}

fn those<const N: usize>(paths: [(Path, bool); N]) -> Path {
    paths.into_iter().filter(|&(_, holds)| holds).map(|(path, _)| path).collect()
}
