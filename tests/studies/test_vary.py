"""Sweeps under other rules, over varied fields, and from a given start."""

import itertools
import json

import numpy as np
import pytest
import xarray as xr
from study_cases import MODEL, contents, record_realizations, small_sweep

import pgr_rs as pgr

VARY = {"fee": [None, 2], "gamma": [2.7, 2.3], "update": ["imitate", "best_response"]}
NETWORK = MODEL.generate(seed=1)


@pytest.fixture(scope="module")
def grid():
    return small_sweep(vary=VARY, rules=pgr.Rules(mutation=0.01))


def test_each_combination_is_the_sweep_of_those_rules_and_that_model(grid):
    assert grid.functional.dims == (*VARY, "placement", "b", "c0", "realization")
    for fee, gamma, update in itertools.product(*VARY.values()):
        model = pgr.H2(n=MODEL.n, gamma=gamma, calibrate=True)
        alone = small_sweep(model, rules=pgr.Rules(mutation=0.01, fee=fee, update=update))
        part = grid.sel(fee=fee or np.nan, gamma=gamma, update=update, drop=True)
        xr.testing.assert_equal(part, alone)


@pytest.mark.parametrize(
    "vary",
    [
        VARY,
        {"noise": np.array([0, 2.5]), "commitment": range(2), "sends": [None, "degree"]},
        {"n": [150, 200], "keep": ["giant", "all"], "calibrate": True, "cost": [0.5]},
    ],
    ids=lambda vary: ",".join(vary),
)
def test_varied_dimensions_are_saved_and_run_again(tmp_path, vary):
    result = small_sweep({"model": MODEL}, vary=vary, realizations=2)
    assert result.functional.dims[: len(vary) + 2] == ("network", *vary, "placement")
    pgr.save(result, tmp_path / "grid.nc")
    xr.testing.assert_identical(pgr.load(tmp_path / "grid.nc"), result)
    pgr.save(result, tmp_path / "grid.csv")
    assert (tmp_path / "grid.csv").read_text().startswith(",".join(["network", *vary]))
    parameters = json.loads(result.attrs["parameters"])
    del parameters["network"]
    xr.testing.assert_identical(pgr.sweep({"model": MODEL}, **parameters, seed=7), result)


def test_critical_masses_and_figures_carry_them(grid):
    masses = pgr.critical_mass(grid)
    assert masses.threshold.dims == (*VARY, "placement", "b")
    one = {"fee": 2, "gamma": 2.3, "update": "imitate"}
    xr.testing.assert_equal(masses.sel(one), pgr.critical_mass(grid.sel(one)))
    titles = [ax.get_title() for ax in pgr.plot.phase_diagram(grid, colorbar=False).axes]
    assert len(set(titles)) == 8
    assert "fee = none, gamma = 2.7, update = imitate" in titles[0].replace("\n", " ")
    legend = pgr.plot.critical_mass(masses.sel(fee=2, gamma=2.3)).get_legend()
    assert any("update = best_response" in text.get_text() for text in legend.get_texts())


def test_a_checkpoint_resumes_and_knows_its_rules(grid, tmp_path, monkeypatch):
    call = {"vary": VARY, "rules": pgr.Rules(mutation=0.01), "checkpoint": tmp_path}
    small_sweep(**call, realizations=4)
    played = record_realizations(monkeypatch)
    xr.testing.assert_identical(small_sweep(**call), grid)
    assert played == [4, 5] * 8
    before = contents(tmp_path)
    for change, message in [
        ({"rules": pgr.Rules(mutation=0.02)}, "rules.mutation is 0.01 there and 0.02 here"),
        ({"rules": None}, "rules is .* there and not given here"),
        ({"vary": VARY | {"fee": [None, 3]}}, r"vary.fee\[1\] is 2.0 there and 3.0 here"),
        ({"vary": dict(reversed(VARY.items()))}, "the order of vary"),
    ]:
        with pytest.raises(ValueError, match=message):
            small_sweep(**call | change)
    assert contents(tmp_path) == before


def test_a_given_start_has_neither_c0_nor_placement(tmp_path):
    start, call = (
        set(np.flatnonzero(NETWORK.degree > 8).tolist()),
        {"c0": None, "checkpoint": tmp_path},
    )
    grid = small_sweep(NETWORK, cooperators=start, vary={"commitment": [0, 5]}, **call)
    assert grid.functional.dims == ("commitment", "b", "realization")
    for use in (pgr.critical_mass, pgr.plot.phase_diagram):
        with pytest.raises(ValueError, match="named recruits"):
            use(grid)
    rules = pgr.Rules(commitment=5)
    run = pgr.simulate(
        NETWORK, b=8, cooperators=start, rules=rules, rounds=20, realizations=6, seed=7
    )
    np.testing.assert_array_equal(
        grid.stationary_success.sel(commitment=5, b=8), run.stationary_success
    )
    with pytest.raises(ValueError, match=r"cooperators\[\d+\] is 1 there and 0 here"):
        small_sweep(NETWORK, cooperators=start - {max(start)}, vary={"commitment": [0, 5]}, **call)


def test_labels_are_found_in_each_network_of_a_mapping():
    n = NETWORK.n_nodes
    turned = pgr.Network(
        n - 1 - NETWORK.edges,
        r=NETWORK.r[::-1],
        theta=NETWORK.theta[::-1],
        labels=range(n - 1, -1, -1),
    )
    hub = int(NETWORK.degree.argmax())
    grid = small_sweep({"own": NETWORK, "turned": turned}, rules=pgr.Rules(refusers={hub}))
    xr.testing.assert_equal(*(grid.sel(network=name, drop=True) for name in ("own", "turned")))
    recorded = json.loads(grid.attrs["parameters"])["network"]
    assert [each["rules"]["refusers"].index(1) for each in recorded] == [hub, n - 1 - hub]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vary": {"mutations": [0]}}, "vary has 'mutations'.*mutation"),
        ({"vary": {"b": [1]}}, "vary has 'b'"),
        ({"vary": {"refusers": [None]}}, "vary has 'refusers'"),
        ({"vary": {"gamma": [2.5]}, "network": NETWORK}, "vary has 'gamma'.*fixed Network"),
        ({"vary": {"gamma": [2.5, 2]}}, "gamma must be above 2"),
        ({"vary": {"mutation": [0, 2]}}, "mutation must be"),
        ({"vary": {"mutation": []}}, "mutation is empty"),
        ({"vary": {"mutation": [0, 0.0]}}, r"vary\['mutation'\] repeats"),
        ({"vary": {"cost": [[1, 2]]}}, r"vary\['cost'\] must list single values"),
        ({"vary": {"messages": [1, 1e7]}}, "messages.*account"),
        ({"vary": {"noise": [1]}, "noise": 2}, "noise is given twice"),
        ({"vary": {"fee": range(1000), "cost": range(1000)}}, "vary gives more than"),
        ({"vary": {"fee": itertools.count()}}, r"vary\['fee'\] yields more"),
        ({"vary": ["mutation"]}, "vary must map"),
        ({"c0": None}, "give c0"),
        ({"cooperators": {0}, "network": NETWORK}, "not both"),
        ({"cooperators": {0}, "c0": None}, "cooperators needs a Network"),
        ({"cooperators": {0}, "c0": None, "network": NETWORK, "placement": ["hubs"]}, "placement"),
    ],
)
def test_mistakes_are_named_before_any_work(arguments, message, monkeypatch):
    played = record_realizations(monkeypatch)
    with pytest.raises((ValueError, TypeError), match=message):
        small_sweep(**arguments)
    assert played == []
