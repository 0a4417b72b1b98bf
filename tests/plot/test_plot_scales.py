"""Logarithmic shares, thresholds off the grid, and the names of varied values."""

import json

import numpy as np
import pytest
import xarray as xr
from matplotlib.collections import QuadMesh
from numpy.testing import assert_allclose

import pgr_rs as pgr
from pgr_rs import plot

DECADES = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]


def sweep_with(masses, c0=DECADES, b=(10, 20, 30)):
    """A sweep in which every run is functional from these masses on, by placement and b."""
    mass = xr.DataArray(list(masses.values()), {"placement": list(masses), "b": list(b)})
    share = xr.DataArray(c0, {"c0": c0}) >= mass
    functional = share.expand_dims(realization=range(4))
    return xr.Dataset({"functional": functional, "p_functional": share.astype(float)})


def height(ax, value):
    return (ax.transScale + ax.transLimits).transform((20, value))[1]


def off_grid(ax):
    return {
        (marks.get_label()[1:], *marks.get_offsets()[0].tolist())
        for marks in ax.collections
        if marks.get_label()[1:] in ("above", "below", "zero")
    }


def legend_texts(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_hub_curves_stand_clear_of_the_axis():
    grid = sweep_with({"random": [1, 0.3, 0.3], "earners": [0.03, 0.01, 0.003]})
    ax = plot.critical_mass(grid)
    heights = [height(ax, value) for value in ax.lines[1].get_ydata()]
    assert min(heights) > 0.1
    assert (-np.diff(heights) > 0.1).all()
    assert 0 < ax.get_ylim()[0] < ax.get_ylim()[1] <= 1
    assert height(plot.critical_mass(grid, log=False), 0.002) < 0.01
    assert plot.critical_mass(grid.sel(placement="random")).get_yscale() == "linear"


def test_a_threshold_off_the_grid_is_marked_at_the_end_it_lies_beyond():
    grid = sweep_with({"hubs": [2, 0.03, 0]})
    ax = plot.critical_mass(grid)
    assert off_grid(ax) == {("above", 10, 1), ("zero", 30, 0)}
    assert legend_texts(ax) == ["hubs", "Above the grid", "None needed"]
    assert (ax.get_yscale(), ax.get_ylim()) == ("symlog", (0, 1))
    ax = plot.critical_mass(grid.sel(c0=[0.3, 0.003, 0.1, 0.01]))
    assert off_grid(ax) == {("above", 10, 0.3), ("below", 30, 0.003)}
    assert 0 < height(ax, 0.003) < height(ax, 0.3) < 1


def test_the_side_is_that_of_the_fit_and_not_of_the_first_cell():
    outcomes = xr.DataArray(
        [[1, 0, 0], [1, 0, 0], [1, 0, 0], [0, 0, 0]], dims=("realization", "c0")
    )
    grid = xr.Dataset(
        {"functional": outcomes == 1, "p_functional": outcomes.mean("realization")},
        {"c0": [0.1, 0.2, 0.3], "b": 20, "placement": "random"},
    )
    assert off_grid(plot.critical_mass(grid)) == {("above", 20, 0.3)}


def test_confidence_sets_the_intervals(small_model):
    c0 = np.linspace(0, 1, 21)
    grid = pgr.sweep(small_model, b=20, c0=c0, rounds=20, realizations=12, seed=1)
    masses = pgr.critical_mass(grid, confidence=0.5)
    (bar,) = plot.critical_mass(grid, confidence=0.5).collections[0].get_segments()
    assert_allclose(bar[:, 1], [masses.low.item(), masses.high.item()])
    assert np.ptp(bar[:, 1]) < np.ptp(
        plot.critical_mass(grid).collections[0].get_segments()[0][:, 1]
    )
    with pytest.raises(ValueError, match="confidence goes with a result of sweep"):
        plot.critical_mass(masses, confidence=0.5)


@pytest.mark.parametrize("c0", [DECADES, DECADES[1:]])
def test_every_row_of_a_phase_diagram_over_decades_can_be_seen(c0):
    ax = plot.phase_diagram(sweep_with({"hubs": [0.03, 0.01, 0.003]}, c0))
    (mesh,) = [each for each in ax.collections if isinstance(each, QuadMesh)]
    edges = mesh.get_coordinates()[:, 0, 1]
    assert ((edges[:-1] <= c0) & (c0 <= edges[1:])).all()
    assert np.diff([height(ax, edge) for edge in edges]).min() > 0.05
    assert 0 <= ax.get_ylim()[0] < ax.get_ylim()[1] == 1


@pytest.mark.parametrize("c0", [np.arange(0.025, 0.9, 0.05), np.linspace(0, 1, 101), [0], [1]])
def test_an_even_grid_stays_linear_and_within_0_to_1(c0):
    grid = sweep_with({"hubs": [0.5, 0.3, 0.1]}, c0, b=(0, 10, 20))
    ax = plot.phase_diagram(grid)
    assert (ax.get_yscale(), ax.get_xlim()[0]) == ("linear", 0)
    for drawn in (ax, plot.phase_diagram(grid, log=True), plot.critical_mass(grid, log=True)):
        drawn.figure.draw_without_rendering()
        assert 0 <= drawn.get_ylim()[0] < drawn.get_ylim()[1] <= 1


def test_varied_values_are_named_where_they_differ_and_where_they_are_shared():
    vary = {"fee": list(range(14)), "update": ["imitate", "best_response"]}
    grid = sweep_with({"random": [1, 0.3, 0.1]}).expand_dims(vary)
    grid = grid.assign(stationary_success=grid.functional * 0.9)
    grid = grid.assign_attrs(parameters=json.dumps({"vary": vary})).sel(update="best_response")
    ax = plot.critical_mass(grid, colors={"fee = 3": "#123456"})
    assert legend_texts(ax)[:14] == [f"fee = {fee}" for fee in range(14)]
    assert ax.get_title() == "update = best_response"
    assert len({line.get_color() for line in ax.lines}) == 14
    assert ax.lines[3].get_color() == "#123456ff"
    assert plot.success_histogram(grid).get_title() == "update = best_response, pooled over fee"
    title = plot.phase_diagram(grid.sel(fee=12)).get_title()
    assert title == "fee = 12, update = best_response, random placement"
