"""Runs that still drift are warned of, and runs that rest between the two states are not."""

import warnings

import numpy as np
import pytest
from study_cases import record_realizations

import pgr_rs as pgr
from pgr_rs._results.settling import SAMPLE, Settling

NETWORK = pgr.H2(n=300, calibrate=True, keep="giant").generate(seed=3)
#: Cooperation soon rests near 69%.
RESTING = {"b": 8, "c0": 0.5, "rules": {"update": "best_response"}, "seed": 1}
#: Few nodes revise in a round, so every run is still climbing at the end.
CLIMBING = {"b": 30, "c0": 0.5, "rules": {"revision": 0.005}, "seed": 1}


def heard(play, *network, **arguments):
    """A result, and the texts of its warnings that runs have not settled."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = play(*network, **arguments)
    return result, [str(w.message) for w in caught if w.category is pgr.UnsettledWarning]


def share_between(result):
    cooperation = result.stationary_cooperation
    return float(((cooperation > 0.1) & (cooperation < 0.75)).mean())


@pytest.mark.parametrize("play", [pgr.simulate, pgr.sweep])
def test_following_the_advice_ends_the_warning(play):
    _, (text,) = heard(play, NETWORK, **RESTING, rounds=50, realizations=50)
    assert text.endswith("by round 50; try rounds=500")
    result, texts = heard(play, NETWORK, **RESTING, rounds=500, realizations=50)
    assert share_between(result) == 1 and texts == []


@pytest.mark.filterwarnings("ignore:.*share their labels")
@pytest.mark.parametrize(
    ("file", "map_seed", "game", "level"),
    [
        ("Cogentco.gml", 3, {"b": 40, "c0": 0.9}, 0.74),
        ("leipzig.edges", 1, {"b": 25, "c0": 0.5, "rules": {"mutation": 0.01}}, 0.27),  # it swings
    ],
)
def test_on_a_real_mesh_it_asks_once(data_dir, file, map_seed, game, level):
    mesh = pgr.embed(data_dir / "infrastructure" / file, objective="tree", seed=map_seed)
    _, (text,) = heard(pgr.simulate, mesh, **game, realizations=50, seed=1)
    assert text.endswith("try rounds=5000")
    run, texts = heard(pgr.simulate, mesh, **game, rounds=5000, realizations=50, seed=1)
    mixed = [share for share in run.stationary_cooperation.values if 0.1 < share < 0.75]
    assert len(mixed) > 5 and np.median(mixed) == pytest.approx(level, abs=0.01)
    assert texts == []


def test_a_slow_trend_is_warned_of_though_no_run_moves_far():
    slow = {"b": 1, "c0": 0.6, "rules": {"revision": 0.0005}, "realizations": 20, "seed": 1}
    run, (text,) = heard(pgr.simulate, NETWORK, **slow, rounds=400)
    earlier, later = (run.cooperation[:, at : at + 100].mean("round") for at in (200, 300))
    assert abs(later - earlier).max() < 0.02
    assert f" and {int((abs(later - earlier) > 0.005).sum())} of those still drifted" in text
    longer, _ = heard(pgr.simulate, NETWORK, **slow, rounds=4000)
    assert longer.stationary_cooperation.mean() < run.stationary_cooperation.mean() - 0.1


def test_the_papers_grid_has_settled_by_the_papers_round():
    grid = {"b": [15, 25, 40], "c0": [0.05, 0.2, 0.5], "realizations": 10, "seed": 1}
    assert heard(pgr.sweep, **grid, rounds=20)[1]
    assert heard(pgr.sweep, **grid)[1] == []


@pytest.mark.parametrize(
    ("drift", "others", "rounds", "doubtful"),
    [
        ([0.3], 0, 250, True),
        ([0.015], 0, 250, False),
        ([0.03], 0, 250, True),
        ([0.03], 0, 2500, False),
        ([0.07], 0, 2500, True),
        ([0.3, -0.3, 0.3], 47, 250, True),
        ([0.3, -0.3], 48, 250, False),  # under 5% of the runs
        ([0.01, 0.012] * 5, 0, 2500, True),  # a trend
        ([0.01, -0.012] * 5, 0, 250, False),
        ([0.2, -0.2] * 5, 0, 2500, False),  # they swing
        ([0.2, -0.2] * 5, 1, 2500, True),  # they may be parting, since one has arrived
        ([0.2, -0.2] * 5, 0, 250, True),  # or since none has had the time
        ([0.2, -0.2] + [0] * 18, 0, 2500, True),  # a few leave
        ([0.3] * 16 + [-0.05] * 4, 0, 2500, True),  # a swing with a trend
    ],
)
def test_the_rule(drift, others, rounds, doubtful):
    """`others` have reached one of the two states, so their drift does not count."""
    between = np.arange(len(drift) + others) < len(drift)
    drifts = np.array(drift + [0.5] * others, dtype=np.float32)
    assert Settling.of(between, drifts, rounds).doubtful == doubtful


def test_refusers_do_not_make_full_cooperation_a_state_between():
    leaves = set(np.argsort(NETWORK.degree, kind="stable")[:100].tolist())
    game = {"b": 100, "c0": 0.9, "rules": {"refusers": leaves}, "rounds": 2, "burn_in": 0}
    run, texts = heard(pgr.simulate, NETWORK, **game, realizations=20, seed=1)
    assert share_between(run) == 1 and texts == []


@pytest.mark.parametrize(("game", "drifts"), [(CLIMBING, True), (RESTING, False)])
def test_a_resumed_sweep_replays_a_few_runs(tmp_path, monkeypatch, game, drifts):
    asked = {**game, "rounds": 1000, "realizations": 20, "checkpoint": tmp_path}
    played = record_realizations(monkeypatch, replays=True)
    first, texts = heard(pgr.sweep, NETWORK, **asked)
    assert bool(texts) == drifts and len(played) == 20
    stored = {path: path.read_bytes() for path in tmp_path.iterdir()}

    played.clear()
    again, texts = heard(pgr.sweep, NETWORK, **asked)
    assert bool(texts) == drifts and len(played) == SAMPLE
    assert again.identical(first)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == stored

    played.clear()
    _, texts = heard(pgr.sweep, NETWORK, **asked | {"realizations": 20 + SAMPLE})
    assert bool(texts) == drifts and min(played) == 20  # the new runs speak for the stored ones


def test_nothing_is_replayed_if_no_run_lies_between(tmp_path, monkeypatch):
    asked = {"b": [1, 60], "c0": 0.9, "realizations": 8, "seed": 1, "checkpoint": tmp_path}
    pgr.sweep(NETWORK, **asked)
    played = record_realizations(monkeypatch, replays=True)
    assert heard(pgr.sweep, NETWORK, **asked)[1] == [] and played == []
