//! Generation, routing and a round on one thread, beside the plain loop. Run with `cargo bench`.

#[path = "plain_loop/game.rs"]
mod plain_loop;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use pgr_core::control::Control;
use pgr_core::game::{Cell, Game, Keep, Placement, Rules, Start, play};
use pgr_core::generate::{Model, Parameters};
use pgr_core::network::Network;
use pgr_core::random::{Purpose, Stream};
use pgr_core::route::{Pairs, navigability};
use plain_loop::PlainLoop;

const SEED: u64 = 1;

fn paper_network() -> Network {
    Model::new(Parameters::default()).unwrap().generate(SEED, 0, &Control::default()).unwrap()
}

fn generation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("generation");
    group.throughput(Throughput::Elements(paper_network().n_edges() as u64));
    group.bench_function("engine", |bencher| bencher.iter(paper_network));
}

fn routing(criterion: &mut Criterion) {
    const MESSAGES: u64 = 100_000;
    let (network, control) = (paper_network(), Control::default());
    let mut group = criterion.benchmark_group("routing");
    group.throughput(Throughput::Elements(MESSAGES));
    let pairs = Pairs::Sample { count: MESSAGES, seed: SEED };
    group.bench_function("engine", |bencher| {
        bencher.iter(|| navigability(&network, pairs, None, &control))
    });
    let (plain, n) = (PlainLoop::new(&network), network.n_nodes());
    let (everyone, mut senders) = (vec![true; n], Vec::new());
    let draws = Stream::new(SEED, 0, Purpose::Pairs);
    let mut arrives = |number| plain.send(draws.pair(number, n as u32), &everyone, &mut senders);
    group.bench_function("plain loop", |bencher| {
        bencher.iter(|| (0..MESSAGES).filter(|&number| arrives(number)).count());
    });
}

/// Criterion's elements per second are rounds per second here, over the first rounds of a run.
fn round(criterion: &mut Criterion) {
    const ROUNDS: u32 = 20;
    let (network, control) = (paper_network(), Control::default());
    let mut group = criterion.benchmark_group("round");
    group.throughput(Throughput::Elements(ROUNDS.into()));
    let game = Game {
        cells: vec![Cell {
            b: 30.0,
            start: Start::Placed { placement: Placement::Random, c0: 0.9 },
        }],
        rules: &Rules::default(),
        rounds: ROUNDS,
        burn_in: 0,
        seed: SEED,
        keep: Keep::Series,
        snapshots: Vec::new(),
    };
    group
        .bench_function("engine", |bencher| bencher.iter(|| play(&network, &game, 0, 1, &control)));
    let plain = PlainLoop::new(&network);
    group.bench_function("plain loop", |bencher| {
        bencher.iter(|| plain.play(30.0, 0.9, ROUNDS.into(), SEED))
    });
}

fn on_one_thread(criterion: &mut Criterion) {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    generation(criterion);
    routing(criterion);
    round(criterion);
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = on_one_thread
}
criterion_main!(benches);
