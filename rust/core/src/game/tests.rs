//! The engine plays the plain game, under any rules and however its work is divided.

use std::sync::Arc;

use proptest::prelude::*;

use super::earnings::Ledger;
use super::plain::{play_plainly, take_plainly};
use super::plan::Plan;
use super::quiet::Shortcuts;
use super::realization::play_with;
use super::rules::Rulebook;
use super::stage::Stage;
use super::{Cell, Cost, Game, Keep, Placement, Rules, Start, Update, Weights};
use crate::control::Control;
use crate::generate::{Model, Parameters};
use crate::network::Network;
use crate::route::{Pairs, navigability};
use crate::simd::Kernels;
use crate::testing::{networks, ring};

fn assert_engine_is_plain(network: &Network, game: &Game, plan: Plan) {
    let control = Control::default();
    let stage = Stage::new(network, game, 1, &control).unwrap();
    // With room for everything, every round that the rules allow is quiet.
    let (n, usual) = (network.n_nodes(), Stage::new(network, game, 1, &control).unwrap());
    let stage = Stage { shortcuts: Shortcuts::with(n, 20 * n), ..stage };
    let mut router = stage.rulebook.router(network, f64::INFINITY, &control).unwrap();
    let plain = play_plainly(network, &stage, game);
    for (kernels, stage) in Kernels::supported().flat_map(|k| [(k, &usual), (k, &stage)]) {
        router.kernels = kernels;
        let records = play_with(&router, stage, game, 0, plan).unwrap();
        for (found, expected) in records.iter().zip(&plain) {
            // The text of a float is exact, and equal for NaNs.
            assert_eq!(format!("{found:?}"), format!("{expected:?}"));
        }
    }
    let pairs = Pairs::All.count(network);
    let all_arrive = navigability(network, Pairs::All, None, &control).unwrap().delivered == pairs;
    let search = Game { keep: Keep::Verdict { all_arrive }, snapshots: vec![], ..game.clone() };
    for (found, expected) in
        play_with(&router, &stage, &search, 0, plan).unwrap().iter().zip(&plain)
    {
        assert_eq!(found.is_functional(), expected.stationary().success > 0.5);
    }
}

fn cells() -> impl Strategy<Value = Cell<'static>> {
    use Placement::*;
    let placement = prop::sample::select(vec![Random, Clustered, Sector, Hubs, Earners]);
    let c0 = prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 0.7..1.0];
    (
        prop_oneof![
            Just(0.0),
            Just(6.0),
            0.0..40.0,
            0.0..40.0,
            prop::sample::select(vec![1e-44, 3e38, 1e100])
        ],
        placement,
        c0,
    )
        .prop_map(|(b, placement, c0)| Cell { b, start: Start::Placed { placement, c0 } })
}

/// Each field is often the paper's.
fn rules(n: usize) -> impl Strategy<Value = Rules> {
    use Update::*;
    let by_node = || prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), 0.0..4.0], n);
    let chance = |usual: f64| prop_oneof![2 => Just(usual), 1 => Just(1.0 - usual), 1 => 0.0..1.0];
    let weights = || {
        // Two positive weights always allow a pair.
        let given = by_node().prop_map(|mut weights| {
            weights[..2].fill(0.5);
            Weights::ByNode(weights)
        });
        prop_oneof![2 => Just(Weights::Equal), 1 => Just(Weights::Degree), 1 => given]
    };
    let updating = (
        prop_oneof![Just(0.0), Just(1.0), 0.0..5.0],
        prop::sample::select(vec![Imitate, ImitateBest, BestResponse]),
        any::<bool>(),
        prop_oneof![3 => Just(0.0), 2 => 0.0..0.1, 1 => Just(1.0)],
        prop_oneof![Just(1.0), 0.0..1.0],
        prop_oneof![Just(0), 0..30u32],
        prop::option::of(prop::collection::vec(prop::bool::weighted(0.1), n)),
    );
    let sending = (
        prop::option::of(prop_oneof![Just(1.0), 0.0..5.0]),
        (chance(0.0), chance(0.0)),
        prop_oneof![Just(1.0), 0.001..3.0],
        (weights(), weights()),
        prop_oneof![
            Just(Cost::Equal(1.0)),
            (0.0..3.0).prop_map(Cost::Equal),
            by_node().prop_map(Cost::ByNode)
        ],
    );
    let any = (updating, sending).prop_map(|(updating, sending)| {
        let (noise, update, per_link, mutation, revision, commitment, refusers) = updating;
        let (fee, (detour, boycott), messages, (sends, receives), cost) = sending;
        Rules {
            noise,
            update,
            per_link,
            mutation,
            revision,
            commitment,
            fee,
            detour,
            boycott,
            messages,
            sends,
            receives,
            cost,
            refusers,
        }
    });
    prop_oneof![1 => Just(Rules::default()), 5 => any]
}

fn grid<'a>(rules: &'a Rules, b: &[f64], c0: &[f64], rounds: u32) -> Game<'a> {
    let cell = |b, c0| Cell { b, start: Start::Placed { placement: Placement::Random, c0 } };
    let cells = b.iter().flat_map(|&b| c0.iter().map(move |&c0| cell(b, c0))).collect();
    Game {
        cells,
        rules,
        rounds,
        burn_in: rounds / 2,
        seed: 3,
        keep: Keep::Series,
        snapshots: vec![1],
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]
    #[test]
    fn every_division_of_the_work_plays_the_plain_game(
        (network, rules) in networks(70).prop_map(Arc::new).prop_flat_map(|network| {
            (Just(network.clone()), rules(network.n_nodes()))
        }),
        cells in prop_oneof![prop::collection::vec(cells(), 1..80), prop::collection::vec(cells(), 1..3)],
        (seed, series, burn_in) in (any::<u64>(), any::<bool>(), 0..25u32),
        snapshots in prop::sample::subsequence(vec![0, 3, 20], 0..3),
        (workers, width, blocks) in (1..4usize, prop_oneof![1..5usize, 5..64usize, Just(64)], 1..30usize),
        journal_room in prop_oneof![1 => Just(0), 1 => 0..300usize, 3 => Just(usize::MAX)],
    ) {
        let keep = if series { Keep::Series } else { Keep::Means };
        let game = Game { cells, rules: &rules, rounds: 25, burn_in, seed, keep, snapshots };
        assert_engine_is_plain(&network, &game, Plan { workers, width, journal_room, cells_at_once: width * blocks });
    }

    #[test]
    fn the_forests_take_what_all_pairs_do_one_by_one(
        (network, mut rules) in networks(40).prop_map(Arc::new).prop_flat_map(|network| {
            (Just(network.clone()), rules(network.n_nodes()))
        }),
    ) {
        (rules.detour, rules.boycott) = (rules.detour.round(), rules.boycott.round());
        let rulebook = Rulebook::new(&rules, &network).unwrap();
        let ledger = Ledger::new(&network, &rulebook, &Control::default()).unwrap();
        prop_assert!(ledger.is_exact);
        prop_assert_eq!((ledger.takings, ledger.delivered), take_plainly(&network, &rulebook));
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
        assert_engine_is_plain(&network, &game, Plan::new(network.n_nodes(), 1));
    }
}

#[test]
fn routes_too_long_to_keep_are_routed_again_for_each_block() {
    let rules = Rules::default();
    let game = grid(&rules, &[500.0], &[0.5, 0.999, 1.0], 4);
    assert_engine_is_plain(
        &ring(1200),
        &game,
        Plan { workers: 1, width: 2, cells_at_once: 4, journal_room: 9 },
    );
}
