"""`Game` and a sweep's cell both equal `simulate`, and a `Game` can be changed between rounds."""

import hashlib
import json

import numpy as np
import pytest
from engine_cases import each_rule, run_python

import pgr_rs as pgr

NETWORK = pgr.H2(n=300, calibrate=True).generate(seed=1)


def step(game, rounds):
    rows = []
    for _ in range(rounds):
        played = game.play()
        rows.append((game.cooperators, played.payoff, played.success, played.hops))
        game.update()
    return [np.array(column) for column in zip(*rows, strict=True)]


def agreeing_runs(network, threads, rounds, rule_numbers=slice(None)):
    """A digest of a run under each rule, after checking that the three ways to play it agree."""
    digests = []
    for rules in each_rule(network)[rule_numbers]:
        common = {"rules": rules, "seed": 5, "threads": threads}
        run = pgr.simulate(network, b=20, c0=0.6, rounds=rounds, snapshots=range(rounds), **common)
        stepped = step(pgr.Game(network, b=20, c0=0.6, **common), rounds)
        for name, found in zip(("cooperator", "payoff", "success", "hops"), stepped, strict=True):
            np.testing.assert_array_equal(found, run[name][0], err_msg=f"{name}, {rules}")
        axes = {"b": [4, 20], "c0": [0.1, 0.6, 0.61, 0.95], "placement": ["hubs", "random"]}
        grid = pgr.sweep(network, **axes, rounds=rounds, realizations=1, **common)
        cell = grid.sel(b=20, c0=0.6, placement="random")
        for name in ("stationary_success", "stationary_cooperation", "stationary_hops"):
            np.testing.assert_array_equal(cell[name], run[name], err_msg=f"{name}, {rules}")
        parts = (stepped[1], grid["stationary_success"].values)
        digests.append(hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()[:12])
    return digests


def everything(threads):
    """Long runs, in which cells freeze and meet, and rounds large enough to share among threads."""
    return [
        *agreeing_runs(NETWORK, threads, 60),
        *agreeing_runs(pgr.H2(n=9000).generate(seed=1), threads, 3),
        *agreeing_runs(
            pgr.H2(n=54_000, gamma=2.8, calibrate=True).generate(seed=1),
            threads,
            2,
            slice(-1, None),
        ),
    ]


@pytest.fixture(scope="module")
def on_one_thread():
    return everything(1)


def test_a_cell_and_a_game_equal_simulate_under_each_rule_on_two_threads(on_one_thread):
    assert everything(2) == on_one_thread


def test_and_with_the_portable_kernels(on_one_thread):
    code = "import json, test_stepping; print(json.dumps(test_stepping.everything(2)))"
    assert json.loads(run_python(code, PGR_SIMD="scalar")) == on_one_thread


def test_the_seeded_numbers_of_each_rule_are_pinned(on_one_thread):
    assert (
        hashlib.sha256("".join(on_one_thread[:17]).encode()).hexdigest()[:16] == "991519b939a322f5"
    )


def test_a_game_on_a_model_plays_that_realizations_network():
    model, cell = pgr.H2(n=300, calibrate=True), {"b": 20, "c0": 0.5, "placement": "clustered"}
    game = pgr.Game(model, **cell, realization=2)
    run = pgr.simulate(model, **cell, rounds=9, realizations=3, seed=game.seed)
    np.testing.assert_array_equal(step(game, 9)[2], run["success"][2])
    assert (game.round, game.b, game.rules) == (9, 20, pgr.Rules())


def test_playing_again_changes_nothing_and_the_counts_add_up():
    game = pgr.Game(NETWORK, b=20, c0=0.8, seed=1)
    played, again = game.play(), game.play()
    np.testing.assert_array_equal(played.payoff, again.payoff)
    assert not played.sent[~game.cooperators].any() and not played.dropped[game.cooperators].any()
    delivered = played.success * NETWORK.n_nodes
    assert played.payoff.sum() == pytest.approx(20 * delivered - played.sent.sum())
    assert 0 < played.dropped.sum() <= NETWORK.n_nodes - delivered


def test_strategies_of_ones_own_take_the_place_of_the_update():
    game = pgr.Game(NETWORK, b=20, c0=0.5, seed=1)
    mine = NETWORK.degree > 4
    game.update(cooperators=mine)
    mine[:] = False
    assert game.round == 1
    np.testing.assert_array_equal(game.cooperators, NETWORK.degree > 4)
    with pytest.raises(ValueError, match="read-only"):
        game.cooperators[0] = True


def test_strategies_set_before_the_first_update_are_the_first_adopters():
    rules, hubs = pgr.Rules(commitment=4), NETWORK.degree > 9
    game = pgr.Game(NETWORK, b=2, c0=0.5, rules=rules, seed=1)
    game.cooperators = hubs
    run = pgr.simulate(
        NETWORK, b=2, cooperators=hubs, rules=rules, rounds=7, snapshots=range(7), seed=1
    )
    np.testing.assert_array_equal(step(game, 7)[0], run["cooperator"][0])


def test_after_a_swap_the_game_goes_on_as_on_the_new_network():
    other = pgr.Network(NETWORK.edges[::2], r=NETWORK.r, theta=NETWORK.theta[::-1])
    rules = pgr.Rules(sends="degree", cost=np.arange(NETWORK.n_nodes) % 3, refusers={0})
    swapped, twin = (pgr.Game(each, b=20, c0=0.7, rules=rules, seed=1) for each in (NETWORK, other))
    step(swapped, 1)
    swapped.network = other
    twin.update(cooperators=swapped.cooperators)
    for found, expected in zip(step(swapped, 4), step(twin, 4), strict=True):
        np.testing.assert_array_equal(found, expected)


def test_mistakes_are_named_and_leave_the_game_as_it_was():
    line = pgr.Network([(0, 1), (1, 2)], r=[2, 0, 2], theta=[0, 0, 3], labels=list("abc"))
    game = pgr.Game(line, b=9, cooperators={"a"}, rules=pgr.Rules(refusers={"c"}), seed=1)
    for mistake, message in [
        (game.update, r"call play\(\) first"),
        (lambda: game.play(sources=[0]), "both sources and targets"),
        (lambda: game.play(sources=[0], targets=[0]), "must differ"),
        (lambda: game.play(sources=[0], targets=[3]), "targets"),
        (lambda: game.update(cooperators={"c"}), "refusers"),
        (lambda: setattr(game, "cooperators", [True]), "cooperators.*3 nodes"),
        (lambda: setattr(game, "network", NETWORK), "network must have the game's 3 nodes"),
    ]:
        with pytest.raises(ValueError, match=message):
            mistake()
    assert (game.round, game.network, game.cooperators.tolist()) == (0, line, [True, False, False])
    for name in ("cooperators", "network"):
        game.play()
        setattr(game, name, getattr(game, name))
        with pytest.raises(ValueError, match="again after changing"):
            game.update()


def test_a_network_with_the_labels_in_another_order_is_brought_into_the_games():
    order = np.random.default_rng(1).permutation(NETWORK.n_nodes)
    links, r, theta = np.argsort(order)[NETWORK.edges], NETWORK.r[order], NETWORK.theta[order]
    game = pgr.Game(NETWORK, b=9, c0=0.5, seed=1)
    game.network = pgr.Network(links, r=r, theta=theta, labels=order)
    assert game.network.fingerprint == NETWORK.fingerprint
