"""What the disc, the angular histogram and the animation plot."""

import shutil
import subprocess

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageSequence

import pgr_rs as pgr
from pgr_rs import plot


def positions(network):
    points = network.r * np.exp(1j * network.theta)
    return np.column_stack([points.real, points.imag])


def drawn_links(ax):
    lines = [each for each in ax.collections if isinstance(each, LineCollection)]
    return lines[0].get_segments() if lines else []


def drawn_strategies(ax, network):
    """Each node's strategy as a reader gets it: its mark by position, the colour by the legend."""
    (marks,) = [each for each in ax.collections if isinstance(each, PathCollection)]
    legend = ax.get_legend()
    names = {
        to_hex(handle.get_color()): text.get_text()
        for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=True)
    }
    offsets = np.asarray(marks.get_offsets())
    assert len(offsets) == network.n_nodes
    gaps = np.linalg.norm(positions(network)[:, None] - offsets[None], axis=2)
    assert gaps.min(axis=1).max() < 1e-9
    colours = marks.get_facecolor()[gaps.argmin(axis=1)]
    return np.array([names[to_hex(colour)] == "Cooperator" for colour in colours])


@pytest.mark.parametrize("realization", [0, 1, 2])
def test_disc_of_a_synthetic_run_shows_that_realizations_network(
    synthetic_run, small_model, realization
):
    network = small_model.generate(seed=5, realization=realization)
    ax = plot.disc(synthetic_run, realization=realization, snapshot=4)
    played = synthetic_run.cooperator.sel(realization=realization, snapshot=4)
    assert_array_equal(drawn_strategies(ax, network), played[: network.n_nodes] == 1)
    assert_allclose(drawn_links(ax), positions(network)[network.edges], atol=1e-12)
    assert ax.get_title() == "$t$ = 4"


def test_disc_of_a_loaded_selection_defaults_to_its_latest_snapshot(
    synthetic_run, small_model, tmp_path
):
    pgr.save(synthetic_run, tmp_path / "run.nc")
    ax = plot.disc(pgr.load(tmp_path / "run.nc").sel(realization=2))
    assert ax.get_title() == "$t$ = 11"
    assert len(drawn_links(ax)) == small_model.generate(seed=5, realization=2).n_edges
    assert not drawn_links(plot.disc(synthetic_run, links=False))


def test_a_fixed_network_gives_its_links_only_if_it_is_the_right_one(fixed_run, awkward_network):
    assert not drawn_links(plot.disc(fixed_run))
    assert len(drawn_links(plot.disc(fixed_run, network=awkward_network))) == 5
    with pytest.raises(ValueError, match="links=True needs network="):
        plot.disc(fixed_run, links=True)
    rewired = pgr.Network(
        awkward_network.edges[:-1], r=awkward_network.r, theta=awkward_network.theta
    )
    with pytest.raises(ValueError, match="not the one this run was played on"):
        plot.disc(fixed_run, network=rewired)


def test_links_of_another_seed_are_never_drawn(synthetic_run):
    with pytest.raises(ValueError, match="links=False"):
        plot.disc(synthetic_run.assign_attrs(seed="6"))


def test_route_and_strategies_on_a_network(awkward_network):
    strategies = [True, True, False, True, True]
    route = awkward_network.route(0, 2, cooperators=strategies)
    ax = plot.disc(awkward_network, cooperators=strategies, route=route)
    assert_array_equal(drawn_strategies(ax, awkward_network), strategies)
    (line,) = [line for line in ax.lines if line.get_label() == "Route (delivered)"]
    assert_allclose(line.get_xydata(), positions(awkward_network)[[0, 1, 2]])


@pytest.mark.parametrize(("relays", "end"), [(True, "Target"), (False, "Lost")])
def test_the_legend_explains_both_ends_of_a_route(awkward_network, svg_texts, relays, end):
    route = awkward_network.route(0, 2, cooperators=[True, relays, True, True, True])
    texts = set(svg_texts(plot.disc(awkward_network, route=route)))
    assert texts & {"Source", "Target", "Lost"} == {"Source", end}


def test_node_names_stay_text(awkward_network, fixed_run, svg_texts):
    names = {"$x$", "=1+1", r"$\broken{$", "_under", r"bell\x07"}
    assert names <= set(svg_texts(plot.disc(awkward_network)))
    assert names <= set(svg_texts(plot.disc(fixed_run)))
    (name,) = plot.disc(awkward_network, labels=[1]).texts
    assert name.get_text() == "=1+1"
    assert_allclose(name.xy, positions(awkward_network)[1])
    assert not plot.disc(awkward_network, labels=False).texts


def test_angular_histogram_wraps_angles(awkward_network):
    ax = plot.angular_histogram(awkward_network, cooperators=[1, 0, 0, 1, 1], bins=4)
    counts = {patch.get_label(): patch.get_data().values.tolist() for patch in ax.patches}
    assert counts == {"All nodes": [2, 2, 0, 1], "Cooperators": [1, 1, 0, 1]}


@pytest.mark.parametrize("realization", [0, 1, 2])
def test_angular_histogram_of_a_run_leaves_out_the_padding(synthetic_run, realization):
    ax = plot.angular_histogram(synthetic_run, realization=realization, snapshot=4)
    everyone, cooperators = (patch.get_data().values.sum() for patch in ax.patches)
    run = synthetic_run.sel(realization=realization)
    assert everyone == run.n_nodes
    assert cooperators == round(float(run.cooperation[4] * run.n_nodes))


def test_mistakes_are_named(synthetic_run, small_model, awkward_network):
    bare = pgr.simulate(small_model, b=1, c0=0.5, rounds=2, seed=1)
    foreign = pgr.Network([(0, 2)], r=[1, 1, 1], theta=[0, 1, 2]).route(0, 2)
    for error, message, source, options in [
        (ValueError, r"snapshots=\[", bare, {}),
        (ValueError, r"snapshot must be.*\(0, 4, 11\), got 5", synthetic_run, {"snapshot": 5}),
        (ValueError, "holds its own", synthetic_run, {"cooperators": [True]}),
        (TypeError, r"generate\(\)", small_model, {}),
        (ValueError, "cooperators", awkward_network, {"cooperators": [0, 1, 2, 3, 4]}),
        (ValueError, "cooperators", awkward_network, {"cooperators": [True]}),
        (ValueError, "snapshot and realization", awkward_network, {"snapshot": 0}),
        (ValueError, "does not follow", awkward_network, {"route": foreign}),
        (TypeError, "route must be", awkward_network, {"route": [0, 1]}),
        (ValueError, "labels", awkward_network, {"labels": [5]}),
    ]:
        with pytest.raises(error, match=message):
            plot.disc(source, **options)
    assert pyplot.get_fignums() == []


def test_each_frame_shows_its_snapshot_and_marks_its_round(synthetic_run, small_model):
    network = small_model.generate(seed=5, realization=1)
    animation = plot.animate(synthetic_run, realization=1)
    left, right = pyplot.gcf().axes
    frames = []

    class Recorder(matplotlib.animation.PillowWriter):
        def grab_frame(self, **_):
            frames.append((right.lines[-1].get_xdata()[0], drawn_strategies(left, network)))

        def finish(self):
            pass

    animation.save("never-written.gif", writer=Recorder())
    run = synthetic_run.sel(realization=1)
    assert [t for t, _ in frames] == [0, 4, 11]
    assert_array_equal([shown for _, shown in frames], run.cooperator[:, : network.n_nodes])
    assert_array_equal(right.lines[0].get_ydata(), run.cooperation)


def test_gif_needs_no_other_program_and_mp4_says_it_does(synthetic_run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    plot.animate(synthetic_run, tmp_path / "run.gif", fps=4, dpi=40)
    with Image.open(tmp_path / "run.gif") as gif:
        frames = {frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)}
        assert (len(frames), gif.size, gif.info["duration"]) == (3, (384, 184), 250)
    with pytest.raises(OSError, match=r"ffmpeg.*\.gif"):
        plot.animate(synthetic_run, tmp_path / "run.mp4")
    with pytest.raises(ValueError, match=r"\.gif or \.mp4"):
        plot.animate(synthetic_run, tmp_path / "run.png")
    assert [path.name for path in tmp_path.iterdir()] == ["run.gif"]
    assert pyplot.get_fignums() == []


@pytest.mark.skipif(not (shutil.which("ffmpeg") and shutil.which("ffprobe")), reason="needs ffmpeg")
def test_mp4_has_a_frame_for_each_snapshot(synthetic_run, tmp_path):
    plot.animate(synthetic_run, tmp_path / "run.mp4", dpi=45)
    query = ["-v", "error", "-show_entries", "stream=codec_name,nb_frames", "-of", "csv=p=0"]
    answer = subprocess.check_output(["ffprobe", *query, tmp_path / "run.mp4"], text=True)
    assert answer.strip() == "h264,3"
