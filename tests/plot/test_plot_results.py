"""What the figures of runs and sweeps plot."""

import numpy as np
import pytest
import xarray as xr
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import pgr_rs as pgr
from pgr_rs import plot


def artists(ax, kind):
    return [child for child in ax.get_children() if isinstance(child, kind)]


def legend_texts(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.fixture(scope="module")
def grid(small_model):
    """Its axes are out of order on purpose."""
    return pgr.sweep(
        {"$x$": small_model, "_b": pgr.H2(n=300, gamma=2.2, calibrate=True)},
        b=[40, 10, 20],
        c0=[0.9, 0.01, 0.3, 0.6],
        placement=["random", "hubs"],
        rounds=40,
        realizations=6,
        seed=2,
    )


def test_time_series_of_one_realization(synthetic_run):
    ax = plot.time_series(synthetic_run, realization=1)
    assert legend_texts(ax) == ["Cooperation", "Delivery success"]
    for line, variable in zip(ax.lines, ("cooperation", "success"), strict=True):
        assert_array_equal(line.get_xdata(), np.arange(12))
        assert_array_equal(line.get_ydata(), synthetic_run[variable][1])


def test_time_series_of_several_shows_each_state_and_no_level_between():
    ends = xr.DataArray([0.9, 0.0, 1.0, 0.0, 0.95, 0.4], dims="realization")
    shares = 0.3 + (ends - 0.3) * xr.DataArray([0, 0.5, 1], coords={"round": [0, 1, 2]})
    run = xr.Dataset({"cooperation": shares, "success": shares**2, "functional": ends > 0.5})
    for result in (run.transpose("round", ...), run.drop_vars("functional")):
        ax = plot.time_series(result)
        assert {line.get_label(): line.get_ydata()[-1] for line in ax.lines} == pytest.approx(
            {
                "Cooperation, functional": 0.95,
                "Delivery success, functional": 0.95**2,
                "Cooperation, not functional": 0,
                "Delivery success, not functional": 0,
            }
        )
        traces = [segment[:, 1] for segment in artists(ax, LineCollection)[2].get_segments()]
        assert_array_equal(traces, shares[[1, 3, 5]])
        assert ax.get_ylim() == (0, 1)
    # Early on no run is functional yet, but it is known how each ends.
    early = plot.time_series(run.sel(round=0))
    assert legend_texts(early)[:2] == ["Functional (3)", "Not functional (3)"]
    assert legend_texts(plot.time_series(run.isel(realization=[0, 2])))[1] == "Not functional (0)"


def test_a_long_run_gives_its_first_ten_rounds_a_third_of_the_axis(small_model):
    run = pgr.simulate(small_model, b=25, c0=0.4, rounds=250, seed=1)
    ax = plot.time_series(run)
    assert ax.get_xlim() == pytest.approx((0, 249))
    assert (ax.transScale + ax.transLimits).transform((10, 0))[0] > 1 / 3
    assert {"0", "1", "10", "100"} <= {label.get_text() for label in ax.get_xticklabels()}
    assert plot.time_series(run, log=False).get_xscale() == "linear"
    assert plot.time_series(run.sel(round=slice(100, None))).get_xscale() == "linear"


def test_time_series_follows_a_selection(synthetic_run):
    ax = plot.time_series(synthetic_run.sel(realization=2, round=slice(3, 5)))
    assert_array_equal(ax.lines[0].get_xdata(), [3, 4, 5])
    assert_array_equal(ax.lines[0].get_ydata(), synthetic_run.cooperation[2, 3:6])


def test_phase_diagram_puts_each_value_at_its_b_and_c0(grid):
    ax = plot.phase_diagram(grid, network="$x$", placement="random", log=False)
    (mesh,) = artists(ax, QuadMesh)
    corners = mesh.get_coordinates()
    assert_allclose(corners[0, :, 0], [5, 15, 30, 50])
    assert_allclose(corners[:, 0, 1], [0, 0.155, 0.45, 0.75, 1])
    share = grid.p_functional.sel(network="$x$", placement="random")
    expected = [[share.sel(b=b, c0=c0) for b in (10, 20, 40)] for c0 in (0.01, 0.3, 0.6, 0.9)]
    assert np.ptp(expected) > 0.5
    assert_array_equal(mesh.get_array(), expected)
    assert mesh.get_clim() == (0, 1)


def test_contour_is_where_the_share_is_one_half():
    b, c0 = np.array([30.0, 10, 20]), np.linspace(0, 0.6, 7)
    share = 0.5 + (c0[None, :] - (0.5 - b[:, None] / 110))
    grid = xr.Dataset(
        {"p_functional": (("b", "c0"), share)}, {"b": b, "c0": c0, "placement": "random"}
    )
    (contour,) = artists(plot.phase_diagram(grid), ContourSet)
    x, y = contour.get_paths()[0].vertices.T
    assert (x.min(), x.max()) == (10, 30)
    assert_allclose(y, 0.5 - x / 110)
    assert not artists(plot.phase_diagram(grid * 0.1), ContourSet)


def test_phase_diagram_has_a_panel_for_each_placement_and_network(grid, svg_texts):
    figure = plot.phase_diagram(grid)
    assert isinstance(figure, Figure)
    titles = [
        f"{name}, {start} placement" for name in ("$x$", "_b") for start in ("random", "hubs")
    ]
    assert [ax.get_title() for ax in figure.axes[:4]] == titles
    assert set(titles) <= set(svg_texts(figure))
    last = grid.p_functional.sel(network="_b", placement="hubs").sortby(["b", "c0"])
    assert_array_equal(artists(figure.axes[3], QuadMesh)[0].get_array(), last.T)


@pytest.mark.parametrize("cut", [{"b": [20]}, {"b": 20}, {"c0": 0.3}, {"b": 20, "c0": [0.3]}])
def test_phase_diagram_of_a_single_row_or_cell_is_visible(grid, cut):
    part = grid.sel(network="_b", placement="random", **cut)
    (mesh,) = artists(plot.phase_diagram(part), QuadMesh)
    assert mesh.get_array().size == part.p_functional.size
    assert (np.ptp(mesh.get_coordinates().reshape(-1, 2), axis=0) > 0).all()


def test_critical_mass_of_a_sweep_has_a_curve_for_each_placement_and_network(grid, svg_texts):
    ax = plot.critical_mass(grid)
    expected = pgr.critical_mass(grid).threshold.sortby("b").values.reshape(4, 3)
    assert np.isfinite(expected).any()
    assert_array_equal([line.get_ydata() for line in ax.lines], expected)
    assert_array_equal(ax.lines[0].get_xdata(), [10, 20, 40])
    assert len({(line.get_color(), line.get_linestyle()) for line in ax.lines}) == 4
    assert legend_texts(ax)[:4] == ["$x$", "_b", "random", "hubs"]
    assert {"$x$", "_b"} <= set(svg_texts(ax))


def test_critical_mass_intervals_gaps_and_open_ends():
    masses = xr.Dataset(
        {
            "threshold": ("b", [0.2, np.nan, 0.5]),
            "low": ("b", [0.15, np.nan, 0.4]),
            "high": ("b", [0.3, np.nan, np.nan]),
        },
        {"b": [30, 5, 10], "placement": "sector"},
    )
    ax = plot.critical_mass(masses)
    assert_array_equal(ax.lines[0].get_ydata(), [np.nan, 0.5, 0.2])
    bounded, open_end = (lines.get_segments() for lines in artists(ax, LineCollection))
    assert_allclose(bounded, [[[10, 0.4], [10, 0.5]], [[30, 0.15], [30, 0.3]]])
    assert_allclose(open_end, [[[10, 0.5], [10, 1]]])
    assert ax.get_xlim()[0] <= 5
    assert legend_texts(ax) == ["sector", "Off the grid"]
    assert "does not bracket" in plot.critical_mass(masses * np.nan).texts[0].get_text()


@pytest.mark.parametrize("log", [False, True])
def test_success_histogram_counts_every_run_in_its_state(log):
    success = xr.DataArray([[0.0, 0.1, 0.5], [0.55, 0.9, 1.0]], dims=("b", "realization"))
    result = xr.Dataset({"stationary_success": success, "functional": success > 0.5})
    ax = plot.success_histogram(result, bins=4, log=log)
    failed, functional = ax.containers
    assert [bar.get_height() for bar in failed] == [2, 0, 1, 0]
    assert [bar.get_height() for bar in functional] == [0, 0, 1, 2]
    assert [bar.get_x() for bar in functional] == [0, 0.25, 0.5, 0.75]
    assert functional[2].get_y() == 1
    assert ax.get_yscale() == ("log" if log else "linear")
    assert legend_texts(ax) == ["Not functional (3)", "Functional (3)"]


def test_each_figure_draws_on_the_given_axes_and_opens_no_other(synthetic_run, grid):
    one = grid.sel(network="_b", placement="hubs")
    for draw, result in [
        (plot.time_series, synthetic_run),
        (plot.disc, synthetic_run),
        (plot.angular_histogram, synthetic_run),
        (plot.success_histogram, grid),
        (plot.phase_diagram, one),
        (plot.critical_mass, grid),
    ]:
        ax = Figure().add_subplot()
        assert draw(result, ax=ax) is ax
        assert ax.has_data()
        assert not ax.axison or (ax.get_xlabel() and ax.get_ylabel())
    assert pyplot.get_fignums() == []
    assert isinstance(plot.time_series(synthetic_run), Axes)


def test_mistakes_are_named_before_a_figure_is_opened(synthetic_run, grid):
    ax = Figure().add_subplot()
    for error, message, call in [
        (ValueError, "'cooperation'.*simulate", lambda: plot.time_series(grid)),
        (ValueError, "'p_functional'.*sweep", lambda: plot.phase_diagram(synthetic_run)),
        (ValueError, "sweep or critical_mass", lambda: plot.critical_mass(synthetic_run)),
        (TypeError, "run must be.*got str", lambda: plot.time_series("run.nc")),
        (TypeError, "ax must be", lambda: plot.time_series(synthetic_run, ax=[ax])),
        (ValueError, r"\(0, 1, 2\), got 3", lambda: plot.time_series(synthetic_run, realization=3)),
        (ValueError, "random, hubs", lambda: plot.phase_diagram(grid, placement="sector")),
        (ValueError, "the grid has 4", lambda: plot.phase_diagram(grid, ax=ax)),
        (ValueError, "empty along 'b'", lambda: plot.phase_diagram(grid.isel(b=[]))),
        (ValueError, "bins", lambda: plot.success_histogram(grid, bins=0)),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert pyplot.get_fignums() == []
