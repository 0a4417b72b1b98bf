//! The game with no shortcut, one cell and one message at a time, and the test that both agree.

use proptest::prelude::*;

use super::imitation::Decision;
use super::ledger::{Account, share};
use super::placement::Seeder;
use super::plan::Plan;
use super::record::Tally;
use super::rounds::play_with;
use super::{Cell, Game, Placement, Record, Snapshot, Start};
use crate::control::Control;
use crate::generate::{Model, Parameters};
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::{Message, Outcome, Router, route};
use crate::simd::Kernels;
use crate::testing::{networks, ring};

fn play_plainly(network: &Network, game: &Game, cell: Cell) -> Record {
    let n = network.n_nodes();
    let stream = |purpose| Stream::new(game.seed, 0, purpose);
    let index = |rank: u32| network.index_of[rank as usize];
    let start = Seeder::new(network, stream(Purpose::Placement)).cooperators(cell.start).unwrap();
    let mut cooperators = network.by_index(|rank| start[rank]);
    let mut record = Record::default();
    for round in 0..game.rounds {
        let draws = |purpose| stream(purpose).child(round.into());
        let (mut accounts, mut tally) = (vec![Account::default(); n], Tally::default());
        for number in 0..n as u64 {
            let (source, target) = draws(Purpose::Messages).pair(number, n as u32);
            let route = route(network, index(source), index(target), Some(&cooperators)).unwrap();
            let (sends, delivered) = (route.path.len() - 1, route.outcome == Outcome::Delivered);
            let message = Message { source, target, sends: sends as u32, delivered };
            for (hop, &node) in route.path.iter().enumerate() {
                accounts[node as usize] +=
                    Account { shares: share(message), sends: (hop < sends).into() };
            }
            tally += Tally::of(message);
        }
        let payoffs: Vec<f64> = accounts.iter().map(|account| account.payoff(cell.b)).collect();
        record.note(game, round, n, cooperators.iter().map(|&c| u32::from(c)).sum(), tally);
        let old = Snapshot { cooperators: cooperators.clone(), payoffs };
        for node in network.graph.nodes().filter(|&node| network.graph.degree(node) > 0) {
            let choice = draws(Purpose::Partners).below(node.into(), network.graph.degree(node));
            let (i, j) = (
                index(node) as usize,
                index(network.graph.neighbours(node)[choice as usize]) as usize,
            );
            let decision =
                Decision::new(game.noise, draws(Purpose::Decisions).uniform(node.into()));
            if decision.copies(old.payoffs[i], old.payoffs[j]) {
                cooperators[i] = old.cooperators[j];
            }
        }
        record.snapshots.extend(game.snapshots.contains(&round).then_some(old));
    }
    record
}

fn assert_engine_is_plain(network: &Network, game: &Game, plan: Plan) {
    let control = Control::default();
    let mut router = Router::new(network, f64::INFINITY, &control).unwrap();
    let plain: Vec<_> = game.cells.iter().map(|&cell| play_plainly(network, game, cell)).collect();
    for kernels in [Kernels::PORTABLE, Kernels::detect()] {
        router.kernels = kernels;
        for (found, expected) in play_with(&router, game, 0, plan).unwrap().iter().zip(&plain) {
            // The text of a float is exact, and equal for NaNs.
            assert_eq!(format!("{found:?}"), format!("{expected:?}"));
        }
    }
}

fn cells() -> impl Strategy<Value = Cell<'static>> {
    use Placement::*;
    let placement = prop::sample::select(vec![Random, Clustered, Sector, Hubs]);
    let c0 = prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 0.7..1.0];
    (prop_oneof![Just(0.0), Just(6.0), 0.0..40.0], placement, c0)
        .prop_map(|(b, placement, c0)| Cell { b, start: Start::Placed { placement, c0 } })
}

fn grid(b: &[f64], c0: &[f64], rounds: u32) -> Game<'static> {
    let cell = |b, c0| Cell { b, start: Start::Placed { placement: Placement::Random, c0 } };
    let cells = b.iter().flat_map(|&b| c0.iter().map(move |&c0| cell(b, c0))).collect();
    Game {
        cells,
        noise: 1.0,
        rounds,
        burn_in: rounds / 2,
        seed: 3,
        series: true,
        snapshots: vec![1],
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]
    #[test]
    fn every_division_of_the_work_plays_the_plain_game(
        network in networks(70),
        cells in prop::collection::vec(cells(), 1..80),
        noise in prop_oneof![Just(0.0), Just(1.0), 0.0..5.0],
        (seed, series, burn_in) in (any::<u64>(), any::<bool>(), 0..25u32),
        snapshots in prop::sample::subsequence(vec![0, 3, 20], 0..3),
        (workers, width, blocks) in (1..4usize, prop_oneof![1..5usize, Just(64)], 1..30usize),
    ) {
        let game = Game { cells, noise, rounds: 25, burn_in, seed, series, snapshots };
        assert_engine_is_plain(&network, &game, Plan { workers, width, cells_at_once: width * blocks });
    }
}

#[test]
fn a_grid_on_a_generated_network_plays_the_plain_game() {
    let model = Model::new(Parameters { n: 1500, ..Parameters::default() }).unwrap();
    let network = model.generate(1, 0, &Control::default()).unwrap();
    let game = grid(
        &[4.0, 8.0, 12.0, 16.0, 20.0, 30.0, 40.0],
        &[0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.95],
        40,
    );
    assert_engine_is_plain(&network, &game, Plan::new(network.n_nodes(), 1));
}

#[test]
fn routes_too_long_to_keep_are_routed_again_for_each_block() {
    let game = grid(&[500.0], &[0.5, 0.999, 1.0], 4);
    assert_engine_is_plain(&ring(1200), &game, Plan { workers: 1, width: 2, cells_at_once: 4 });
}
