"""Files written in format version 1 must open for ever. Never write these samples again."""

import json
import shutil
import warnings
from pathlib import Path

import numpy as np
import xarray as xr
from study_cases import record_realizations

import pgr_rs as pgr
from pgr_rs._results.replay import replay_of

SAMPLES = Path(__file__).parents[1] / "formats"
TRIANGLE = pgr.Network(
    [[0, 1], [1, 2], [0, 2]], r=[1, 2, 3], theta=[0, 2, 4], labels=["007", "=1+1", "Zürich"]
)
NETWORKS = {"triangle": TRIANGLE, "model": pgr.H2(n=50, calibrate=True)}
SWEEP = {"b": 30, "c0": [1, 0], "rounds": 4, "realizations": 2}
POINTS = {"b": [30, 0, 30], "c0": [1, 0.7, 0], "fee": [None, 1, None]}


def test_the_simulate_sample():
    run = pgr.load(SAMPLES / "result-1-simulate.nc")
    assert (run.attrs["kind"], run.attrs["format_version"]) == ("simulate", 1)
    assert json.loads(run.attrs["parameters"])["network"]["fingerprint"] == TRIANGLE.fingerprint
    assert run.label.values.tolist() == ["007", "=1+1", "Zürich"]
    assert run.r.values.tolist() == [[1, 2, 3]]
    assert run.functional.values.tolist() == [True]
    assert run.payoff.sum() == 3 * (30 - 1)  # three messages of one hop each


def test_the_sweep_and_critical_mass_samples():
    grid = pgr.load(SAMPLES / "result-1-sweep.nc")
    assert (grid.attrs["kind"], grid.attrs["seed"]) == ("sweep", "5")
    assert grid.functional.dtype == bool
    triangle = grid.sel(network="triangle", placement="random", b=30)
    np.testing.assert_array_equal(triangle.stationary_success, [[1, 1], [0, 0]])
    np.testing.assert_array_equal(triangle.stationary_hops, [[1, 1], [np.nan, np.nan]])

    masses = pgr.load(SAMPLES / "result-1-critical-mass.nc")
    assert (masses.attrs["kind"], masses.attrs["confidence"]) == ("critical_mass", 0.95)
    assert masses.threshold.sel(network="triangle").item() == 0.5


def test_the_advice_sample(tmp_path):
    advice = pgr.load(SAMPLES / "result-1-recruit.nc")
    assert (advice.attrs["kind"], advice.attrs["format_version"]) == ("recruit", 1)
    assert advice.reason.values.tolist() == ["the reward is too low", ""]
    assert advice.label.values[advice.chosen.sel(b=30)].tolist() == ["007"]
    pgr.save(advice, tmp_path / "advice.csv")
    assert (tmp_path / "advice.csv").read_text() == (SAMPLES / "result-1-recruit.csv").read_text()


def test_the_sample_of_advice_for_a_budget(tmp_path):
    advice = pgr.load(SAMPLES / "result-1-recruit-budget.nc")
    assert advice.label.values.tolist() == ["007", "=1+1", "Zürich", "a\0b", "hub"]
    assert advice.recommended == advice.b and advice.adopters == 4
    assert advice.label.values[advice.agreed].tolist() == ["a\0b"]
    assert advice.key_at_once.values.tolist() == [0.8, 0.8, 0.8, 0.8, 0.2]
    assert advice.committed_b <= advice.recommended
    replay = replay_of(advice)
    assert replay.rounds == list(range(40)) and (replay.cooperators[0] == advice.chosen[0]).all()
    pgr.save(advice, tmp_path / "advice.csv")
    written = (tmp_path / "advice.csv").read_text()
    assert written == (SAMPLES / "result-1-recruit-budget.csv").read_text()


def test_the_csv_sample_is_still_what_save_writes(tmp_path):
    pgr.save(pgr.load(SAMPLES / "result-1-sweep.nc"), tmp_path / "sweep.csv")
    assert (tmp_path / "sweep.csv").read_text() == (SAMPLES / "result-1-sweep.csv").read_text()


def test_the_checkpoint_sample_resumes(tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLES / "checkpoint-1", tmp_path / "checkpoint")
    played = record_realizations(monkeypatch)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*from stream version")
        grid = pgr.sweep(NETWORKS, **SWEEP, checkpoint=folder)
    assert played == []
    assert grid.attrs["seed"] == "5"
    xr.testing.assert_equal(grid, pgr.load(SAMPLES / "result-1-sweep.nc"))


def test_the_samples_of_points_with_times(tmp_path, monkeypatch):
    stored = pgr.load(SAMPLES / "result-1-points.nc")
    np.testing.assert_array_equal(stored.fee, [np.nan, 1, np.nan])
    np.testing.assert_array_equal(stored.takeover[[0, 2], 0], [0, np.nan])
    np.testing.assert_array_equal(stored.collapse[[0, 2], 0], [np.nan, 0])
    pgr.save(stored, tmp_path / "points.csv")
    assert (tmp_path / "points.csv").read_text() == (SAMPLES / "result-1-points.csv").read_text()

    folder = shutil.copytree(SAMPLES / "checkpoint-1-points", tmp_path / "checkpoint")
    played = record_realizations(monkeypatch)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*from stream version")
        asked = {"points": POINTS, "times": True, "rounds": 8, "realizations": 1}
        resumed = pgr.sweep(TRIANGLE, **asked, checkpoint=folder)
    assert played == []
    xr.testing.assert_equal(resumed, stored)
