"""One seed, one answer."""

import hashlib
import json

import numpy as np
import pytest
import xarray as xr
from engine_cases import PLACEMENTS, run_python

import pgr_rs as pgr
from pgr_rs import _core

SMALL = pgr.H2(n=400, calibrate=True)
GAME = {"b": 20, "c0": 0.5, "rounds": 30, "snapshots": [29, 3], "seed": 11}


def digest(run):
    """Of every bit of every variable, with NaN in one form."""
    parts = [
        np.nan_to_num(run[name].values, nan=-7).astype("<f8") for name in sorted(run.data_vars)
    ]
    return hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()[:16]


# These pin stream version 1. A change that moves any of them must raise the stream version.


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (pgr.H2(), (9502, 28654, "5a62fe0ac729b1de")),
        (pgr.H2(n=2000, temperature=0, keep="giant"), (1750, 5620, "72d040554a4a7de2")),
        (
            pgr.H2(n=2000, gamma=2.1, temperature=0.9, keep="all", calibrate=True),
            (2000, 6069, "b5cbd7031d03e018"),
        ),
    ],
)
def test_known_networks(model, expected):
    network = model.generate(seed=1, realization=2)
    assert (network.n_nodes, network.n_edges, network.fingerprint[:16]) == expected


@pytest.mark.parametrize(
    ("placement", "expected"),
    [
        ("random", (0.9279187817258884, "c9e560bcb7352830")),
        ("clustered", (0.9287648054145516, "910cdf1c461a5755")),
        ("sector", (0.9133671742808799, "651eee21188a634a")),
        ("hubs", (0.9285956006768189, "501651a0b323f2b6")),
    ],
)
def test_known_runs(placement, expected):
    run = pgr.simulate(SMALL, placement=placement, realizations=2, **GAME)
    assert run.attrs["stream_version"] == 1
    assert (run["stationary_success"].values[0], digest(run)) == expected


def test_known_samples_of_pairs():
    network = SMALL.generate(seed=2**64 - 1)
    assert pgr.navigability(network, pairs=5000, seed=3) == pgr.Navigability(
        success_rate=0.9626, mean_hops=2.5466445044670682, seed=3
    )
    assert pgr.stretch(network, pairs=5000, seed=3) == pgr.Stretch(
        mean=1.0218124523858885, max=2.0, seed=3
    )


def everything(threads):
    """Work of each kind, large enough to be split among threads and to fill vector lanes."""
    network = pgr.H2(n=12_000).generate(seed=1, threads=threads)
    common = {"rounds": 12, "seed": 2, "threads": threads}
    axes = {"b": [5, 15, 30], "c0": np.linspace(0, 1, 9), "placement": PLACEMENTS}
    return [
        network.fingerprint,
        repr(pgr.navigability(network, pairs=40_000, seed=1, threads=threads)),
        repr(pgr.stretch(network, pairs=20_000, seed=1, threads=threads)),
        digest(pgr.simulate(network, b=20, c0=0.6, snapshots=[11], **common)),
        digest(pgr.simulate(SMALL, b=20, c0=0.6, snapshots=[11], realizations=5, **common)),
        digest(pgr.sweep(SMALL, **axes, realizations=3, **common)),
    ]


@pytest.fixture(scope="module")
def on_one_thread():
    return everything(1)


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_change_nothing(on_one_thread, threads):
    assert everything(threads) == on_one_thread


@pytest.mark.parametrize("kernels", ["scalar", "avx2"])
def test_narrower_kernels_change_nothing(on_one_thread, kernels):
    levels = ["scalar", "avx2", "avx512"]
    if levels.index(_core.KERNELS) <= levels.index(kernels):
        pytest.skip(f"this process already runs the {_core.KERNELS} kernels")
    code = """
        import json, pgr_rs._core, test_seeds
        print(json.dumps([pgr_rs._core.KERNELS, test_seeds.everything(1)]))
    """
    assert json.loads(run_python(code, PGR_SIMD=kernels)) == [kernels, on_one_thread]


def test_a_realization_does_not_depend_on_how_many_are_run():
    few, many = (pgr.simulate(SMALL, realizations=count, **GAME) for count in (2, 7))
    xr.testing.assert_equal(few, many.sel(realization=few["realization"], node=few["node"]))
    assert len(set(many["stationary_success"].values)) == 7


def test_a_longer_run_extends_a_shorter_one():
    short, long = (pgr.simulate(SMALL, **GAME | {"rounds": rounds}) for rounds in (30, 45))
    names = ["cooperation", "success", "hops", "cooperator", "payoff"]
    xr.testing.assert_equal(short[names], long[names].isel(round=slice(30)))


def test_generate_gives_the_network_that_a_realization_plays_on():
    fresh = pgr.simulate(SMALL, realizations=3, **GAME).sel(realization=2)
    network = SMALL.generate(seed=GAME["seed"], realization=2)
    fixed = pgr.simulate(network, realizations=3, **GAME).sel(realization=2)
    xr.testing.assert_equal(fresh.isel(node=slice(network.n_nodes)), fixed.drop_vars("label"))


@pytest.mark.parametrize("measure", [pgr.navigability, pgr.stretch])
def test_a_drawn_seed_is_kept_with_the_measurement(measure):
    network = SMALL.generate(seed=1)
    first, second = measure(network, pairs=2000), measure(network, pairs=2000)
    assert first.seed != second.seed
    assert measure(network, pairs=2000, seed=first.seed) == first


def test_a_run_on_a_model_is_run_again_from_its_attributes():
    run = pgr.simulate(SMALL, b=9.5, c0=0.4, placement="sector", noise=0.3, rounds=9, snapshots=[2])
    parameters = json.loads(run.attrs["parameters"])
    fields = parameters.pop("network")
    assert fields.pop("kind") == "H2"
    again = pgr.simulate(pgr.H2(**fields), **parameters, seed=int(run.attrs["seed"]))
    xr.testing.assert_identical(again, run)
    assert run.attrs["pgr_version"] == pgr.__version__


def test_a_run_from_a_given_start_is_run_again_from_its_attributes():
    network = SMALL.generate(seed=1)
    run = pgr.simulate(network, b=9, cooperators=network.degree > 3, rounds=9, burn_in=2)
    parameters = json.loads(run.attrs["parameters"])
    assert parameters.pop("network")["fingerprint"] == network.fingerprint
    again = pgr.simulate(network, **parameters, seed=int(run.attrs["seed"]))
    xr.testing.assert_identical(again, run)
