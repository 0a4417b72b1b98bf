"""Colours, names that keep apart, and fonts."""

import io
import itertools
import pickle

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import LogNorm, Normalize, SymLogNorm, to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.testing import assert_allclose
from PIL import Image

import pgr_rs as pgr
from pgr_rs import plot
from pgr_rs._cli import main


def fills(ax, network):
    """Each node's colour, found by its position."""
    marks = ax.collections[-1]
    points = np.asarray(marks.get_offsets()) @ [1, 1j]
    at = np.abs(points - (network.r * np.exp(1j * network.theta))[:, None]).argmin(axis=1)
    return [to_hex(colour) for colour in marks.get_facecolor()[at]]


def pixels(drawn):
    file = io.BytesIO()
    drawn.figure.savefig(file, format="png", dpi=100)
    return np.asarray(Image.open(file).convert("RGB"))


@pytest.fixture(scope="module")
def grid(small_model):
    return pgr.sweep(small_model, b=[5, 30], c0=[0, 0.4, 0.9], rounds=20, realizations=4, seed=1)


def test_the_boundary_passes_through_the_outermost_node(awkward_network):
    (circle,) = plot.disc(awkward_network).patches
    assert (circle.center, circle.radius) == ((0, 0), 5)


def test_numbers_colour_their_own_nodes_in_any_form(awkward_network):
    labels, amounts = list(awkward_network.labels), [4, 0, np.nan, 2, 1]
    expected = [to_hex(matplotlib.colormaps["magma"](each / 4)) for each in amounts]
    expected[2] = "#bbbbbb"
    backwards = pd.Series(amounts, labels, name="$load$")[::-1]
    nullable = backwards.astype("Int64")
    masked = np.ma.masked_equal([4, 0, 9, 2, 1], 9)
    for values in (amounts, masked, backwards.dropna().to_dict(), nullable, backwards):
        ax = plot.disc(awkward_network, values=values, cmap="magma")
        assert fills(ax, awkward_network) == expected
    scale = ax.figure.axes[1]
    assert (scale.get_ylabel(), scale.get_ylim()) == ("$load$", (0, 4))
    assert not scale.yaxis.label.get_parse_math()


@pytest.mark.parametrize(
    ("values", "kind", "middle"),
    [
        ([1, 2, 3, 4, 5], Normalize, 3),
        ([1, 1, 2, 3, 400], LogNorm, 20),
        ([-1, 0, 1, 2, 8], Normalize, 0),
        ([-1, 0, 1, 2, 800], SymLogNorm, 0),
        ([7] * 5, Normalize, 7),
        ([0] * 5, Normalize, 0),
    ],
)
def test_the_colour_scale_suits_the_values(awkward_network, values, kind, middle):
    ax = plot.disc(awkward_network, values=values)
    bar = ax.figure.axes[1]._colorbar
    assert type(bar.norm) is kind
    assert bar.norm(middle) == pytest.approx(0.5)
    assert fills(ax, awkward_network) == [to_hex(bar.mappable.to_rgba(each)) for each in values]


def test_categories_get_a_legend(awkward_network, svg_texts):
    ax = plot.disc(awkward_network, values=["$a$", "_b", None, "_b", "$a$"], colors={"_b": "red"})
    assert fills(ax, awkward_network) == ["#0072b2", "#ff0000", "#bbbbbb", "#ff0000", "#0072b2"]
    assert {"$a$", "_b", "No value"} <= set(svg_texts(ax))


def test_a_runs_payoffs_leave_out_the_padding_and_outline_cooperators(synthetic_run, small_model):
    smallest = int(synthetic_run.n_nodes.argmin("realization"))
    network = small_model.generate(seed=5, realization=smallest)
    state = synthetic_run.sel(realization=smallest, snapshot=4, node=range(network.n_nodes))
    ax = plot.disc(synthetic_run, realization=smallest, snapshot=4, values="payoff")
    assert fills(ax, network) == fills(plot.disc(network, values=state.payoff), network)
    assert ax.collections[-1].get_edgecolor()[:, 3].sum() == state.cooperator.sum()


def shown_boxes(ax):
    ax.figure.draw_without_rendering()
    return [Text.get_window_extent(name) for name in ax.texts if name.get_visible()]


def test_names_on_one_ray_keep_apart_at_any_size():
    labels = [f"router-{node}" for node in range(12)]
    edges = list(itertools.pairwise(range(12)))
    ray = pgr.Network(edges, r=[0, *np.linspace(9, 10, 10), 20], theta=np.ones(12), labels=labels)
    ax = plot.disc(ray)
    assert len(shown_boxes(ax)) == 12
    for size, dpi in [(2, 300), (6, 50)]:
        ax.figure.set(size_inches=(size, size), dpi=dpi)
        boxes = shown_boxes(ax)
        assert ax.texts[0].get_visible()
        assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
        assert all(ax.bbox.count_contains(box.corners()) == 4 for box in boxes)
    assert len(boxes) == 12


@pytest.mark.filterwarnings("ignore:the graph is not connected")
@pytest.mark.parametrize("file", ["infrastructure/leipzig.edges", "internet-2015/ipv6.edges"])
def test_names_keep_apart_on_real_tree_maps(data_dir, file):
    network = pgr.embed(pgr.read_edges(data_dir / file), objective="tree", seed=1)
    hubs = np.argsort(-network.degree)[:15]
    boxes = shown_boxes(plot.disc(network, labels=hubs, links=False))
    assert len(boxes) == 15
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_even_angles_keep_the_order_and_the_radii(awkward_network):
    ax = plot.disc(awkward_network, even_angles=True, labels=range(5))
    points = np.array([name.xy for name in ax.texts]) @ [1, 1j]
    assert_allclose(points, awkward_network.r * np.exp(2j * np.pi * (np.arange(5) + 0.5) / 5))


def test_each_colour_that_is_set_reaches_the_page(synthetic_run, grid, advice, awkward_network):
    both = synthetic_run.assign(functional=("realization", [True, False, True]))
    for draw, result, names in [
        (plot.time_series, both, ["functional", "not_functional"]),
        (plot.time_series, both.sel(realization=0), ["cooperation", "success"]),
        (plot.disc, both.sel(snapshot=0), ["cooperator", "defector"]),
        (plot.disc, awkward_network, ["node"]),
        (plot.angular_histogram, both.sel(snapshot=0), ["all", "cooperator"]),
        (plot.success_histogram, grid, ["functional", "not_functional"]),
        (plot.critical_mass, grid, ["random"]),
        (plot.adopters, advice, ["hubs", "none"]),
    ]:
        colours = dict(zip(names, [(1.0, 0, 1.0), (0, 1.0, 0)], strict=False))
        ax = draw(result, colors=colours)
        if ax.get_legend():
            ax.get_legend().remove()
        page = pixels(ax)
        for name, colour in colours.items():
            assert (page == np.multiply(colour, 255)).all(axis=2).any(), (draw, name)
    assert plot.phase_diagram(grid, cmap="cividis").collections[0].cmap.name == "cividis"


def test_mistakes_are_named_before_a_figure_is_opened(awkward_network, advised_network):
    for error, message, options in [
        (TypeError, "colors must be a mapping", {"colors": "red"}),
        (ValueError, "colors names 'hub', but.*'node'", {"colors": {"hub": "red"}}),
        (ValueError, "'reed', which is no colour", {"colors": {"node": "reed"}}),
        (ValueError, "cmap must be", {"values": "r", "cmap": "virids"}),
        (ValueError, "cmap goes with values=", {"cmap": "magma"}),
        (ValueError, "norm must be one of", {"values": "r", "norm": "ln"}),
        (ValueError, "needs positive values", {"values": range(5), "norm": "log"}),
        (ValueError, "values must be one of.*'degree'", {"values": "income"}),
        (ValueError, "each of the 5 nodes", {"values": [1, 2]}),
        (TypeError, "each of the 5 nodes", {"values": 3}),
        (ValueError, "'nobody' names no node", {"values": {"nobody": 1}}),
        (ValueError, "must be finite", {"values": [1, 2, 3, 4, np.inf]}),
        (ValueError, "no value for any node", {"values": [np.nan] * 5}),
        (TypeError, "even_angles", {"even_angles": "yes"}),
    ]:
        with pytest.raises(error, match=message):
            plot.disc(awkward_network, **options)
    with pytest.raises(ValueError, match="categories, but only 12"):
        plot.disc(advised_network, values=advised_network.labels)
    assert pyplot.get_fignums() == []


@pytest.mark.parametrize(
    ("format", "type_3", "truetype"),
    [("pdf", b"/Type3", b"/FontFile2"), ("eps", b"/FontType 3", b"/FontType 42")],
)
def test_fonts_are_truetype_in_our_figures_alone(grid, format, type_3, truetype):
    def saved(figure):
        figure.savefig(file := io.BytesIO(), format=format)
        return file.getvalue()

    own, untouched = Figure(), Figure()
    plot.critical_mass(grid, ax=own.subfigures(1, 2)[0].add_subplot())
    panels = plot.phase_diagram(grid.expand_dims(fee=[1, 2]))
    for figure in (own, pickle.loads(pickle.dumps(own)), panels):
        assert truetype in (content := saved(figure))
        assert type_3 not in content
    untouched.add_subplot()
    assert type_3 in saved(untouched)


@pytest.mark.parametrize("fonttype", [3, 42])
def test_pdf_pages_get_the_text_that_their_fonts_fit(grid, fonttype):
    def document(figure):
        file = io.BytesIO()
        with PdfPages(file, metadata={"CreationDate": None}) as pages:
            pages.savefig(figure)
        return file.getvalue()

    figure = plot.success_histogram(grid, ax=Figure().add_subplot()).figure
    with matplotlib.rc_context({"pdf.fonttype": fonttype}):
        ours = document(figure)
        del figure.savefig
        assert ours == document(figure)


def test_the_command_passes_on_the_appearance(grid, synthetic_run, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pgr.save(grid, "grid.nc")
    pgr.save(synthetic_run, "run.nc")
    for flags, expected in [
        ("grid.nc --log --cmap cividis", plot.phase_diagram(grid, log=True, cmap="cividis")),
        (
            "grid.nc --kind critical-mass --no-log --colors random=teal",
            plot.critical_mass(grid, log=False, colors={"random": "teal"}),
        ),
        (
            "run.nc --kind disc --values payoff --even-angles",
            plot.disc(synthetic_run, values="payoff", even_angles=True),
        ),
    ]:
        assert main(f"plot {flags} --dpi 100 -o found.png".split()) == 0
        with Image.open("found.png") as found:
            assert np.array_equal(found.convert("RGB"), pixels(expected))
    assert main(["plot", "run.nc", "--colors", "teal", "-o", "no.png"]) != 0
    assert "give NAME=COLOUR" in capsys.readouterr().err
