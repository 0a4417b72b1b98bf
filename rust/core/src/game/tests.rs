//! The fast paths play the plain game, under any rules and however the work is divided.

use std::sync::Arc;

use proptest::prelude::*;

use super::division::Division;
use super::earnings::Totals;
use super::rules::Rulebook;
use super::rules::arbitrary::rules;
use super::run::{Prepared, play_prepared};
use super::shortcuts::quiet::QuietCache;
use super::{Cell, Game, Keep, Placement, Record, Rules, Start, Stepper, Turn, Update};
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::generate::{Model, Parameters};
use crate::network::Network;
use crate::route::{Pairs, navigability};
use crate::testing::{any_networks, ring};

/// With `eager`, every round that the rules allow is quiet.
fn play(network: &Network, game: &Game, how: (Division, FastPaths, bool)) -> Vec<Record> {
    let ((division, off, eager), n) = (how, network.n_nodes());
    let control = Control::without(off);
    // So many runs always pay for a table.
    let mut prepared = Prepared::new(network, game, usize::MAX, &control).unwrap();
    if eager {
        prepared.quiet = QuietCache::with(n, 20 * n);
    }
    play_prepared(&prepared, game, 0, division, &control).unwrap()
}

fn assert_engine_is_plain(network: &Network, game: &Game, division: Division, some: FastPaths) {
    let plain = play(network, game, (division, FastPaths::all(), false));
    for off in [FastPaths::empty(), FastPaths::AVX512, FastPaths::AVX2, FastPaths::FLAT_FEW, some] {
        for eager in [false, true] {
            for (found, expected) in play(network, game, (division, off, eager)).iter().zip(&plain)
            {
                // The text of a float is exact, and equal for NaNs.
                assert_eq!(format!("{found:?}"), format!("{expected:?}"), "without {off:?}");
            }
        }
    }
    let arriving = navigability(network, Pairs::All, None, &Control::default()).unwrap().delivered;
    let all_arrive = arriving == Pairs::All.count(network);
    let [verdicts, successes] = [Some(0.5), None].map(|above| {
        let keep = Keep::Success { above, all_arrive };
        play(network, &Game { keep, snapshots: vec![], ..game.clone() }, (division, some, true))
    });
    for ((verdict, found), expected) in verdicts.iter().zip(&successes).zip(&plain) {
        assert_eq!(verdict.is_above(0.5), expected.stationary().success > 0.5);
        assert_eq!(found.stationary().success, expected.stationary().success);
    }
}

fn games(max_nodes: u32) -> impl Strategy<Value = (Arc<Network>, Rules)> {
    any_networks(max_nodes).prop_map(Arc::new).prop_flat_map(|network| {
        let detours = f64::from(network.has_detours());
        let fitting = move |rules: Rules| Rules { detour: rules.detour * detours, ..rules };
        (Just(network.clone()), rules(network.n_nodes()).prop_map(fitting))
    })
}

fn cells() -> impl Strategy<Value = Cell<'static>> {
    use Placement::*;
    let placement = prop::sample::select(vec![Random, Clustered, Sector, Hubs, Earners]);
    let c0 = prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 0.7..1.0];
    let extreme = prop::sample::select(vec![1e-44, 3e38, 1e100]);
    (prop_oneof![Just(0.0), Just(6.0), 0.0..40.0, 0.0..40.0, extreme], placement, c0)
        .prop_map(|(b, placement, c0)| Cell { b, start: Start::Placed { placement, c0 } })
}

/// The same cell, unless it needs angles that the network lacks.
fn fitted<'a>(cell: Cell<'a>, network: &Network) -> Cell<'a> {
    match cell.start {
        Start::Placed { placement: Placement::Sector, c0 } if network.theta().is_empty() => {
            Cell { start: Start::Placed { placement: Placement::Clustered, c0 }, ..cell }
        }
        _ => cell,
    }
}

fn a_few_paths() -> impl Strategy<Value = FastPaths> {
    prop::sample::subsequence(Vec::from_iter(FastPaths::all()), 0..5).prop_map(FastPaths::from_iter)
}

fn grid<'a>(rules: &'a Rules, b: &[f64], c0: &[f64], rounds: u32) -> Game<'a> {
    let cell = |b, c0| Cell { b, start: Start::Placed { placement: Placement::Random, c0 } };
    let cells = b.iter().flat_map(|&b| c0.iter().map(move |&c0| cell(b, c0))).collect();
    let burn_in = rounds / 2;
    Game { cells, rules, rounds, burn_in, seed: 3, keep: Keep::Series, snapshots: vec![1] }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]
    #[test]
    fn every_division_of_the_work_plays_the_plain_game(
        (network, rules) in games(70),
        cells in prop_oneof![prop::collection::vec(cells(), 1..80), prop::collection::vec(cells(), 1..3)],
        (seed, burn_in) in (any::<u64>(), 0..25u32),
        keep in prop::sample::select(vec![Keep::Means, Keep::Times, Keep::Series]),
        snapshots in prop::sample::subsequence(vec![0, 3, 20], 0..3),
        (workers, width, blocks) in (1..4usize, prop_oneof![1..5usize, 5..64usize, Just(64)], 1..30usize),
        journal_room in prop_oneof![1 => Just(0), 1 => 0..300usize, 3 => Just(usize::MAX)],
        (off, sorts) in (a_few_paths(), any::<bool>()),
    ) {
        let cells = cells.into_iter().map(|cell| fitted(cell, &network)).collect();
        let game = Game { cells, rules: &rules, rounds: 25, burn_in, seed, keep, snapshots };
        let division = Division { workers, width, journal_room, sorts, cells_at_once: width * blocks };
        assert_engine_is_plain(&network, &game, division, off);
    }

    #[test]
    fn a_stepper_plays_the_plain_game(
        (network, rules) in games(70), cell in cells(), seed: u64, off in a_few_paths(),
    ) {
        let [plain, fast] = [FastPaths::all(), off].map(|off| {
            let control = Control::without(off);
            let mut stepper = Stepper::new(&network, &rules, cell.b, (seed, 0), 1, &control).unwrap();
            let first_adopters = &stepper.start(&network, fitted(cell, &network).start, &control).unwrap();
            let mut now = first_adopters.clone();
            Vec::from_iter((0..25).map(|round| {
                let turn = Turn { round, cooperators: &now, first_adopters, messages: None };
                let played = stepper.play(&network, turn, &control).unwrap();
                now.clone_from(&played.next);
                format!("{played:?}")
            }))
        });
        prop_assert_eq!(fast, plain);
    }

    #[test]
    fn the_forests_take_what_all_pairs_do_one_by_one((network, mut rules) in games(40)) {
        (rules.detour, rules.boycott) = (rules.detour.round(), rules.boycott.round());
        let rulebook = Rulebook::new(&rules, &network).unwrap();
        let [plain, fast] = [FastPaths::all(), FastPaths::empty()].map(Control::without);
        let totals = |control| Totals::new(&network, &rulebook, control).unwrap();
        let (expected, found) = (totals(&plain), totals(&fast));
        prop_assert_eq!(fast.counts().of(FastPaths::FORESTS), 1);
        prop_assert_eq!((found.takings, found.delivered), (expected.takings, expected.delivered));
    }

}

#[test]
fn a_grid_on_a_generated_network_plays_the_plain_game() {
    let model = Model::new(Parameters { n: 1500, ..Parameters::default() }).unwrap();
    let network = model.generate(1, 0, &Control::default()).unwrap();
    let paper = Rules::default;
    let c0 = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.95];
    for (rules, rounds) in [
        (paper(), 40),
        (Rules { update: Update::BestResponse, detour: 0.5, fee: Some(2.0), ..paper() }, 18),
        (Rules { update: Update::ImitateBest, boycott: 0.5, mutation: 0.01, ..paper() }, 18),
    ] {
        let game = grid(&rules, &[4.0, 8.0, 12.0, 16.0, 20.0, 30.0, 40.0], &c0, rounds);
        let division = Division::new(network.n_nodes(), 1);
        assert_engine_is_plain(&network, &game, division, FastPaths::JOURNAL);
    }
}

#[test]
fn routes_too_long_to_keep_are_routed_again_for_each_block() {
    let rules = Rules::default();
    let game = grid(&rules, &[500.0], &[0.5, 0.999, 1.0], 4);
    let division =
        Division { workers: 1, width: 2, cells_at_once: 4, journal_room: 9, sorts: false };
    assert_engine_is_plain(&ring(1200), &game, division, FastPaths::CONTESTED);
}
