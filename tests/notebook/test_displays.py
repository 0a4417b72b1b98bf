"""What a notebook shows of each object, and of work in progress."""

import json
import re
import sys
from html import unescape
from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr
from engine_cases import run_python
from IPython.core.formatters import DisplayFormatter
from towns import ODD_NAMES, town

import pgr_rs as pgr
from pgr_rs._notebook import summaries
from pgr_rs._support import display, progress


def rows(html):
    found = (re.findall(r"<td.*?>(.*?)</td>", row) for row in html.split("<tr>"))
    return [list(map(unescape, cells)) for cells in found if cells]


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    return town(tmp_path_factory.mktemp("town"), ODD_NAMES)


@pytest.fixture(scope="module")
def advice(mesh):
    return pgr.recruit(mesh, b=[1, 30], agreed={ODD_NAMES[0]}, rounds=20, seed=1)


@pytest.fixture
def as_html(monkeypatch):
    formatter = DisplayFormatter()
    monkeypatch.setattr(display, "shell", lambda: SimpleNamespace(display_formatter=formatter))
    summaries.register()
    return formatter.formatters["text/html"]


@pytest.mark.filterwarnings("ignore:the graph is not connected")
def test_every_public_object_is_shown_briefly(small_model, tmp_path):
    network = small_model.generate(seed=1)
    n, game = network.n_nodes, pgr.Game(network, b=9, c0=0.5, seed=1)
    np.savetxt(tmp_path / "links.txt", network.edges, "%d")
    big = pgr.Rules(cost=np.arange(n), refusers=set(range(99)), demand=np.ones((n, n)))
    things = [small_model, network, network.routing, network.route(0, 1), game, game.play(), big]
    things += [pgr.navigability(network), pgr.stretch(network), pgr.embed(network, seed=1).fit]
    things.append(pgr.read_edges(tmp_path / "links.txt"))
    classes = {each for name in pgr.__all__ if isinstance(each := getattr(pgr, name), type)}
    unseen = classes - set(map(type, things))
    assert {each for each in unseen if not issubclass(each, Exception)} == {pgr.Report}
    for thing in things:
        assert len(repr(thing)) < 300 and " at 0x" not in repr(thing)
        assert len(re.sub("<.*?>", "", getattr(thing, "_repr_html_", str)())) < 500
    assert f"success={game.play().success:.4g}" in repr(game.play())


def test_tables_hold_the_values(mesh):
    assert dict(rows(mesh._repr_html_())).items() >= {("nodes", "120"), ("gateways", "3")}
    measured = pgr.Navigability(0.123456, 1234.5, None)
    shown = {name: value for name, value, _ in rows(measured._repr_html_())}
    assert (shown["success_rate"], shown["mean_hops"], "seed" in shown) == (
        "0.1235",
        "1,234",
        False,
    )
    assert [row[:2] for row in rows(pgr.Rules(fee=2)._repr_html_())] == [["fee", "2.0"]]


def test_names_stay_text():
    html = pgr.route_by_cost([(ODD_NAMES[1], ODD_NAMES[3])])._repr_html_()
    assert dict(rows(html))["labels"] == f"{ODD_NAMES[1]}, roof\\u202egnp.exe"
    assert "<img" not in html + pgr.Rules(refusers={"<img>"})._repr_html_()


def test_advice_names_its_recruits_in_order(advice, as_html, tmp_path):
    own = advice.sel(b=30)
    names = own.name[own.chosen].sortby(own.priority[own.chosen]).values.tolist()
    assert type(advice) is xr.Dataset and names[0] == ODD_NAMES[0]
    pgr.save(advice, tmp_path / "advice.nc")
    for result in (advice, own, advice.sortby("degree"), pgr.load(tmp_path / "advice.nc")):
        html = as_html(result)
        reward, count, _, who = rows(html)[result.b.size - 1]
        assert (reward.split()[0], count) == ("30", str(len(names)))
        assert who.startswith(", ".join(names[:8]))
        assert "xarray.Dataset" in html and "<script" not in html
    assert rows(as_html(advice))[0][-1] == "nothing was shown to work"


def test_a_dataset_that_the_table_would_misstate_gets_none(advice, as_html):
    cut = advice.isel(node=slice(5))
    for other in (cut, advice.isel(node=0), advice[["income"]], advice * 2, xr.Dataset()):
        assert as_html(other).startswith(other._repr_html_()[:100])
    assert not as_html(advice).startswith(advice._repr_html_()[:100])


def test_key_nodes_are_named(mesh, as_html):
    key = pgr.key_nodes(mesh, b=20, top=2, rounds=10, realizations=4, seed=1)
    wanted = [[key.name.values[row], f"{int(100 * key.at_once[row])}%"] for row in range(2)]
    assert [row[:2] for row in rows(as_html(key))[:2]] == wanted


def test_a_formatter_of_the_users_own_stays(advice, as_html):
    as_html.for_type(xr.Dataset, lambda _: "mine")
    summaries.register()
    assert as_html(advice) == "mine"


def test_a_label_from_any_result_finds_its_node(small_model):
    plain = small_model.generate(seed=2)
    labels = [(node, "x") if node % 2 else 1000 - node for node in range(plain.n_nodes)]
    odd = pgr.Network(plain.edges, r=plain.r, theta=plain.theta, labels=labels)
    for network in (plain, odd):
        for result in (
            pgr.earnings(network, b=9),
            pgr.simulate(network, b=9, c0=1, rounds=1, snapshots=[0]),
            pgr.key_nodes(network, b=9, top=3, rounds=2, realizations=1),
        ):
            nodes = result.node.values.tolist()
            assert list(map(network.index, result.label.values)) == nodes
            assert [network.index(result.label[2]), network.index(result.label[2].values)] == [
                nodes[2]
            ] * 2


@pytest.fixture
def cell(monkeypatch):
    """What a kernel would send to the cell, and a clock to move."""
    cell = SimpleNamespace(sent=[], now=100.0)

    def publish(bundle, update=False, **_):
        cell.sent.append((update, bundle["text/plain"]))

    monkeypatch.setattr(display, "shell", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(sys.modules["IPython.core.display_functions"], "display", publish)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: cell.now))
    return cell


def test_a_notebooks_bar_comes_after_a_second_and_changes_in_place(cell, capsys):
    with progress.progress_bar(None, total=4, label="quick") as advance:
        advance(4)
    with progress.progress_bar(None, total=4, label="work") as advance:
        for seconds in (0.5, 9.5, 0.01):
            cell.now += seconds
            advance(1)
    assert cell.sent == [(False, "work: 50%, about 00:10 left"), (True, "work: done in 00:10")]
    assert capsys.readouterr() == ("", "")


def test_a_notebooks_bar_tells_of_an_interruption(cell):
    with pytest.raises(KeyboardInterrupt), progress.progress_bar(True, total=4, label="work"):
        raise KeyboardInterrupt
    assert cell.sent == [(False, "work: 0%"), (True, "work: stopped after 00:00")]


def test_under_ipython_each_figure_is_shown_once(tmp_path):
    code = """
        import json, warnings
        from IPython.core.interactiveshell import InteractiveShell

        warnings.simplefilter("ignore")
        shell, shown = InteractiveShell.instance(), []
        shell.enable_gui = lambda gui: None
        shell.display_formatter.active_types = shell.display_formatter.format_types
        shell.display_pub.publish = lambda data, *_, **__: shown[-1].extend(data)
        shell.displayhook.write_format_data = shell.display_pub.publish
        for cell in [
            "%matplotlib inline\\nimport pgr_rs as pgr; model = pgr.H2(n=99, calibrate=True)",
            "grid = pgr.sweep(model, b=9, c0=0.5, placement=['random', 'hubs'], rounds=2)",
            "pgr.plot.phase_diagram(grid)",
            "figure = pgr.plot.phase_diagram(grid)",
            "pgr.plot.success_histogram(grid)",
            "pgr.plot.success_histogram(grid).figure",
            "pgr.plot.animate(pgr.simulate(model, b=9, c0=0.5, rounds=2, snapshots=[1]), dpi=20)",
        ]:
            shown.append([])
            shell.run_cell(cell).raise_error()
        print()
        print(json.dumps([[kind for kind in each if kind != "text/plain"] for each in shown]))
    """
    shown = json.loads(run_python(code, IPYTHONDIR=str(tmp_path)).splitlines()[-1])
    assert shown == [[], [], *[["image/png"]] * 4, ["text/html"]]
