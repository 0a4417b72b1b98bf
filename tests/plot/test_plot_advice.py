"""What the figures of `recruit`'s advice plot."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from PIL import Image

import pgr_rs as pgr
from pgr_rs import plot
from pgr_rs._cli import main


def marks(ax):
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines[1:]}


def test_adopters_shows_every_reward_with_its_order(advice):
    ax = plot.adopters(advice)
    assert marks(ax) == {
        "Hubs first": [[10, 120]],
        "Top earners first": [[20, 12]],
        "Given ranking": [[30, 2]],
        "None needed": [[40, 0]],
        "Nothing shown to work": [[5, 0.96]],
    }
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list(marks(ax))
    assert [text.get_text() for text in ax.texts] == ["120", "12", "2", "0"]
    assert (ax.get_yscale(), ax.get_ylim()[0]) == ("symlog", 0)
    assert ax.get_xlim()[0] < 5
    assert plot.adopters(advice, log=False).get_yscale() == "linear"


@pytest.mark.parametrize("b", [5, 40, [5], [5, 20]])
@pytest.mark.parametrize("draw", [plot.adopters, plot.stress, plot.disc])
def test_any_selection_is_drawn_without_pyplot(advice, draw, b):
    figure = Figure(layout="constrained")
    ax = figure.add_subplot()
    assert draw(advice.sel(b=b), ax=ax) is ax
    figure.draw_without_rendering()
    if draw is plot.adopters:
        assert ax.get_xlim()[0] < np.min(b) <= np.max(b) < ax.get_xlim()[1]
    assert pyplot.get_fignums() == []


def test_stress_has_a_bar_for_each_scenario_and_working_reward(advice, svg_texts):
    ax = plot.stress(advice.transpose("scenario", ...), colors={"met": "lime", "missed": "red"})
    rows = [label.get_text() for label in ax.get_yticklabels()]
    columns = [float(label.get_text()) for label in ax.get_xticklabels()]
    assert (rows, columns) == (["No stress", *advice.scenario.values], [5, 10, 20, 30, 40])
    tracks, bars = ax.containers
    assert len(bars) == 16
    for track, bar, goal in zip(tracks, bars, ax.collections[0].get_segments(), strict=True):
        column, row = np.round(track.get_center()).astype(int)
        part = advice.sel(b=columns[column])
        share = part.p_stressed.sel(scenario=rows[row]) if row else part.p_functional
        assert_allclose(bar.get_width() / track.get_width(), share, atol=1e-12)
        assert_allclose((goal[0, 0] - track.get_x()) / track.get_width(), 0.9)
        assert to_hex(bar.get_facecolor()) == ("#00ff00" if share >= 0.9 else "#ff0000")
    shown = set(svg_texts(ax))
    assert {"$2 a $hop", "_mine", "89%", "57%", "Goal, 90%", "none"} <= shown
    assert "30%" not in shown  # The best share at a reward that does not work is no advice.


def test_stress_words_its_rows_as_the_report_does():
    star = pgr.route_by_cost([("hub", leaf) for leaf in "abcd"])
    stress = {"a": "per_link", "b": "first_refuses", "mutation": {"cost": 2}}
    found = pgr.recruit(star, b=90, agreed={"a"}, stress=stress, rounds=10, seed=1)
    assert [" ".join(row.get_text().split()) for row in plot.stress(found).get_yticklabels()] == [
        "No stress",
        "Nodes compare their earnings per link",
        "The first node to persuade refuses",
        "mutation",
    ]
    robust = pgr.recruit(star, b=90, robust="mutation", stress=stress, rounds=10, seed=1)
    assert plot.stress(robust).get_yticklabels()[0].get_text() == "Worst case that had to pass"


def test_stress_of_one_scenario(advice):
    ax = plot.stress(advice.sel(scenario="per_link", b=20))
    assert [text.get_text() for text in ax.texts] == ["97%", "20%"]


def test_disc_marks_the_recruits_and_names_the_first(advice, advised_network, svg_texts):
    ax = plot.disc(advice, b=20, colors={"recruit": "red"})
    (nodes,) = ax.collections
    red = (nodes.get_facecolor() == (1, 0, 0, 1)).all(axis=1)
    radii = np.hypot(*np.asarray(nodes.get_offsets())[red].T)
    assert_allclose(np.sort(radii), np.sort(advice.r[advice.chosen.sel(b=20)]))
    assert ax.get_title() == "$b$ = 20: 12 recruits"
    assert len(ax.texts) == 8
    assert {"$x$ (#1)", "_under (#2)"} <= set(svg_texts(ax))
    linked = plot.disc(advice, network=advised_network)
    assert linked.get_title() == "$b$ = 10: 120 recruits"
    assert isinstance(linked.collections[0], LineCollection)
    assert plot.disc(advice, b=5).get_title() == "$b$ = 5: nothing was shown to work"
    assert plot.disc(advice, b=40).get_title() == "$b$ = 40: no recruit is needed"


def test_mistakes_are_named(advice, synthetic_run, awkward_network):
    for message, call in [
        ("'adopters'.*recruit", lambda: plot.adopters(synthetic_run)),
        ("with a stress test", lambda: plot.stress(advice.drop_dims("scenario"))),
        ("b must be one of.*got 7", lambda: plot.disc(advice, b=7)),
        ("b goes with a result of recruit", lambda: plot.disc(synthetic_run, b=25)),
        ("snapshot does not go", lambda: plot.disc(advice, snapshot=0)),
        ("given to recruit", lambda: plot.disc(advice, network=awkward_network)),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    for name in set(plot.__all__) - {"adopters", "stress", "disc"}:
        with pytest.raises(ValueError, match=r"is that of recruit; draw it with plot\.adopters"):
            getattr(plot, name)(advice)
    assert pyplot.get_fignums() == []


def test_the_command_draws_advice(advice, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pgr, "load", lambda path: advice)
    for flags, expected in [
        ("", plot.adopters(advice)),
        ("--kind stress", plot.stress(advice)),
        ("--kind disc --b 20", plot.disc(advice, b=20)),
    ]:
        assert main(f"plot advice.nc {flags} --dpi 40 -o found.png".split()) == 0
        expected.figure.savefig("expected.png", dpi=40)
        with Image.open("found.png") as found, Image.open("expected.png") as wanted:
            assert np.array_equal(found, wanted)
    assert main(["plot", "advice.nc", "--kind", "phase-diagram", "-o", "no.png"]) != 0
    assert "suits adopters, stress, disc" in capsys.readouterr().err


def test_a_saved_result_of_recruit_is_drawn(advised_network, tmp_path):
    found = pgr.recruit(advised_network, b=[1, 40], stress=True, rounds=30, seed=1)
    pgr.save(found, tmp_path / "advice.nc")
    loaded = pgr.load(tmp_path / "advice.nc")
    count = found.adopters.sel(b=40).item()
    assert list(marks(plot.adopters(loaded)).values()) == [[[40, count]], [[1, 0.96]]]
    assert len(plot.stress(loaded).containers[1]) == 1 + found.sizes["scenario"]
    first = found.label[found.priority.sel(b=40) == 1].item()
    assert plot.disc(loaded, network=advised_network).texts[0].get_text() == f"{first} (#1)"
