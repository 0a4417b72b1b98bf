"""Small figures: nothing is cut off, and no legend leaves its panel or hides data."""

import io
import itertools
import pickle

import pytest
from matplotlib.figure import Figure

import pgr_rs as pgr
from pgr_rs import plot


@pytest.fixture(scope="module")
def figures(small_model, synthetic_run, advice, advised_network):
    grid = pgr.sweep(
        small_model,
        b=[2, 20, 40],
        c0=[0.1, 0.4, 0.9],
        placement=["random", "hubs"],
        vary={"compare": ["total", "per_link"]},
        rounds=20,
        realizations=4,
        seed=1,
    )
    plain, route = grid.sel(compare="total"), advised_network.route(0, 99)
    return {
        "one run": lambda ax: plot.time_series(synthetic_run, realization=0, ax=ax),
        "runs": lambda ax: plot.time_series(synthetic_run, ax=ax),
        "mass": lambda ax: plot.critical_mass(plain, ax=ax),
        "masses": lambda ax: plot.critical_mass(grid, ax=ax),
        "phases": lambda ax: plot.phase_diagram(plain, placement="random", ax=ax),
        "states": lambda ax: plot.success_histogram(grid, ax=ax),
        "angles": lambda ax: plot.angular_histogram(synthetic_run, ax=ax),
        "adopters": lambda ax: plot.adopters(advice, ax=ax),
        "stress": lambda ax: plot.stress(advice, ax=ax),
        "disc": lambda ax: plot.disc(advice, network=advised_network, route=route, ax=ax),
    }


def assert_tidy(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=figure.dpi)
    page = figure.bbox.padded(1)
    for ax in figure.axes:
        around = [each for each in (ax.get_legend(), ax.title, ax._left_title) if each]
        boxes = [box for each in around if (box := each.get_window_extent()).width]
        assert all(page.count_contains(box.corners()) == 4 for box in boxes)
        for one, other in itertools.combinations([*boxes, ax.bbox.padded(-1)], 2):
            assert not one.overlaps(other)
        if legend := ax.get_legend():
            panel = ax.get_position(original=True).transformed(figure.transFigure).padded(4)
            assert panel.x0 <= legend.get_window_extent().x0
            assert legend.get_window_extent().x1 <= panel.x1
            assert panel.height > figure.bbox.height / 3
        for row in (ax.get_xticklabels(), [each for each in ax.texts if "%" in each.get_text()]):
            boxes = [each.get_window_extent() for each in row if each.get_text() and ax.axison]
            assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


NAMES = ["one run", "runs", "mass", "masses", "phases", "states", "angles", "adopters", "disc"]


@pytest.mark.parametrize("name", [*NAMES, "stress"])
def test_one_column(figures, name):
    figure = Figure((3.4, 3), layout="constrained")
    figures[name](figure.add_subplot())
    assert_tidy(figure)
    own = figures[name](None).figure
    own.savefig(io.BytesIO(), format="png")
    own.set_size_inches(3.4, 3)
    assert_tidy(own)


@pytest.mark.parametrize("name", NAMES)
def test_three_panels_in_seven_inches(figures, name):
    figure = Figure((7, 2.8), layout="constrained")
    for ax in figure.subplots(1, 3):
        figures[name](ax)
    assert_tidy(figure)


def test_a_figure_made_wide_again_gets_its_lettering_back(figures):
    figure = figures["masses"](None).figure

    def lettering(size):
        figure.set_size_inches(size)
        figure.draw_without_rendering()
        figure.draw_without_rendering()
        legend = figure.axes[0].get_legend()
        is_beside = legend.get_window_extent().x0 > figure.axes[0].bbox.x1
        return is_beside, [(each.get_text(), each.get_fontsize()) for each in legend.get_texts()]

    wide = lettering((7.6, 4.2))
    narrow = lettering((2.3, 3))
    assert (wide[0], narrow[0]) == (True, False) and wide[1] != narrow[1]
    figure = pickle.loads(pickle.dumps(figure))
    assert lettering((7.6, 4.2)) == wide


def test_a_callers_own_changes_stay(figures):
    figure = Figure((3.4, 3), layout="constrained")
    ax = figures["mass"](figure.add_subplot())
    ax.set_title("Too long a title for one line of so small a panel, $a + b, c$")
    assert_tidy(figure)
    assert ax.get_title().endswith("$a + b, c$") and "\n" in ax.get_title()
    ax.set_title("Short", fontsize=7)
    ax.get_legend().set_bbox_to_anchor((1, 0.3), ax.transAxes)
    figure.draw_without_rendering()
    assert (ax.get_title(), ax.title.get_fontsize()) == ("Short", 7)
    assert ax.bbox.containsy(ax.get_legend().get_window_extent().y0)


def test_a_logarithmic_colour_scale_has_two_numbers_at_least(awkward_network):
    ax = Figure((3.4, 1.8), layout="constrained").add_subplot()
    plot.disc(awkward_network, values=[2, 2, 3, 3, 90], ax=ax)
    ax.figure.draw_without_rendering()
    assert list(ax.figure.axes[1].get_yticks()) == [3, 10, 30]
