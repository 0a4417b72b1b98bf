"""The whole reproduction, on networks far smaller than even the quick run's."""

import dataclasses
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import pgr_rs as pgr
from pgr_rs import _reproduce
from pgr_rs._reproduce import _figures, _paper, _plan, _runner, reproduce
from pgr_rs._reproduce._experiments import read_ipv6, run_synthetic
from pgr_rs._reproduce._folder import Folder

RECORD = Path(__file__).parents[1] / "formats" / "reproduction-1.json"
TINY = _plan.Plan(**json.loads(RECORD.read_text())["plan"])
DATA_SET = [
    "IPv6: Nodes in the file",
    "IPv6: Mean degree",
    "IPv6: Clustering of nodes with two links or more",
]

# At this size the paper's uncalibrated model falls short of its mean degree, and says so.
pytestmark = pytest.mark.filterwarnings("ignore:at n=200")


@pytest.fixture(scope="module", autouse=True)
def tiny_plan():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_plan, "QUICK", TINY)
        yield


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(_reproduce, "_write_figures", lambda *_: [])


@pytest.fixture(scope="module")
def graph_file(tmp_path_factory):
    """Two layers, like the public file; the second is the graph."""
    edges = pgr.H2(n=200, gamma=2.2, keep="giant", calibrate=True).generate(seed=1).edges
    lines = [f"1 {i} {i + 1}" for i in range(100, 400)] + [f"2 {u} {v}" for u, v in edges + 100]
    path = tmp_path_factory.mktemp("input") / "Internet.edges"
    path.write_text("\n".join(lines) + "\n")
    return path


@pytest.fixture(scope="module")
def finished(tmp_path_factory, graph_file):
    folder = tmp_path_factory.mktemp("reproduction")
    return folder, reproduce(folder, quick=True, ipv6=graph_file, seed=3)


def row(summary, quantity):
    (found,) = [each for each in summary["comparison"] if each["quantity"] == quantity]
    return found


def section(report, heading):
    return report.split(f"# {heading}\n")[1].split("\n#")[0]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_report_is_self_contained_and_holds_every_row(finished, graph_file):
    folder, summary = finished
    report = Path(summary["report"]).read_text(encoding="utf-8")
    images = {folder / link for link in re.findall(r"!\[.*?\]\((.*?)\)", report)}
    assert images == set(folder.glob("figures/*.png"))
    assert set(map(Path, summary["figures"])) == set(folder.glob("figures/*"))
    for path in summary["figures"]:
        with Image.open(path) as image:
            assert len(image.convert("RGB").getcolors(1 << 20)) > 20
    assert str(folder.parent) not in report and graph_file.parent.name not in report
    assert "This is a quick run" in report and not re.search(r"\bnan\b", report)
    differences = section(report, "Where the results differ")
    for each in summary["comparison"]:
        if each["verdict"] == "not in the paper":
            cells = f"{each['quantity']} | {each['ours_text']} |\n"
        else:
            cells = f"{each['quantity']} | {each['paper_text']} | {each['ours_text']} |"
        assert cells.removeprefix("IPv6: ") in report
        notable = each["verdict"] in ("differs", "undecided") and each["quantity"] not in DATA_SET
        assert (f"| {cells}" in differences) == notable
    stored = json.loads((folder / "summary.json").read_text())
    assert stored["comparison"] == summary["comparison"]


def test_claims_come_first_and_the_data_set_last(finished):
    folder, summary = finished
    report = (folder / "report.md").read_text("utf-8")
    headings = re.findall(r"^##+ (.*)", report, re.MULTILINE)
    assert headings[:2] == ["Do the paper's claims hold?", "Where the results differ"]
    claims = section(report, headings[0]).replace("**", "")
    assert all(sentence in claims for sentence in _paper.CLAIMS.values())
    synthetic = row(summary, "Critical mass, random minus sector (γ = 2.5, b = 20)")["verdict"]
    internet = row(summary, "IPv6: Critical mass, random minus clustered (b = 20)")["verdict"]
    assert f"| A localized start lowers the critical mass | {synthetic} | {internet} |" in claims
    # The test's graph is not the paper's, so its size differs.
    assert row(summary, DATA_SET[0])["verdict"] == "differs"
    assert report.index("Nodes in the file") > report.index(f"# {headings[-1]}")

    printed = [each for each in summary["comparison"] if each["paper_text"]]
    assert printed[0]["paper_text"].startswith("two states")
    assert [each["quantity"] for each in printed[-3:]] == DATA_SET


def test_numbers_are_those_of_the_public_functions(finished):
    folder, summary = finished
    plain = pgr.simulate(TINY.synthetic(), b=0, c0=1, rounds=30, realizations=4, seed=3)
    assert row(summary, "Greedy success")["ours"] == pytest.approx(plain.stationary_success.mean())
    model = pgr.H2(n=200, gamma=2.7, calibrate=True)
    grid = pgr.sweep(
        model, b=20, c0=TINY.mass_c0, placement="sector", rounds=30, realizations=4, seed=3
    )
    mass = row(summary, "Critical mass, γ = 2.7, b = 20, sector")
    assert (mass["paper"], mass["ours"]) == (0.30, pgr.critical_mass(grid).threshold.item())
    exact = pgr.navigability(pgr.read_network(folder / "data" / "ipv6-map.graphml"), pairs="all")
    assert row(summary, "IPv6: Greedy success")["ours"] == pytest.approx(
        exact.success_rate, abs=0.01
    )


def test_the_shown_run_is_the_first_functional_one(finished):
    folder, _ = finished
    trials = pgr.load(folder / "data" / "emergence-trials.nc")
    first = np.flatnonzero(trials.functional)[0]
    assert f"show run {first}, the first" in (folder / "report.md").read_text("utf-8")
    shown = pgr.load(folder / "data" / "emergence-snapshots.nc").isel(realization=0)
    assert (shown.cooperation == trials.cooperation[first]).all()


def test_figures_plot_the_stored_results(finished):
    folder, _ = finished
    results = run_synthetic(_runner.Runner(Folder(folder), TINY, 3, None, False))
    stored = pgr.load(folder / "data" / "gamma.nc")
    plain = stored.stationary_success.sel(c0=1, b=10, placement="random").mean("realization")
    curve = _figures.navigability(results.by_gamma.full_cooperation).axes[0].lines[0]
    np.testing.assert_allclose(curve.get_xydata().astype(float).T, [_plan.GAMMAS, plain])

    panel = _figures.masses_by_gamma(results.masses).axes[4]
    ours = pgr.critical_mass(stored.drop_sel(c0=1.0)).threshold.sel(network="γ = 2.9")
    np.testing.assert_array_equal([line.get_ydata() for line in panel.lines[:3]], ours)
    assert panel.lines[4].get_xydata().tolist() == [[20, 0.52], [30, 0.29]]

    cells = results.phase.game.sel(b=30)
    functional = cells.stationary_hops.where(cells.functional).mean(["placement", "c0"]).mean()
    hops = _figures.states(results.phase).axes[2].lines[1]
    assert hops.get_xydata()[-1] == pytest.approx([30, functional.item()])


def test_a_stopped_run_resumes_to_the_same_report(
    finished, graph_file, tmp_path, monkeypatch, no_figures
):
    folder, _ = finished
    real, swept = _runner.sweep, []

    def sweep_stopped_once(network, **options):
        swept.append(options["checkpoint"].name)
        if len(swept) == 2:
            real(network, **options | {"realizations": 2})
            raise KeyboardInterrupt
        return real(network, **options)

    monkeypatch.setattr(_runner, "sweep", sweep_stopped_once)
    with pytest.raises(KeyboardInterrupt):
        reproduce(tmp_path, quick=True, seed=3)
    half = reproduce(tmp_path, quick=True, seed=3, threads=1)
    assert "Internet.edges" in half["notes"][0]
    assert "This half was not run" in (tmp_path / "report.md").read_text("utf-8")

    (tmp_path / "data" / "emergence-trials.nc").write_bytes(b"cut short")
    with pytest.warns(UserWarning, match="damaged"):
        reproduce(tmp_path, quick=True, seed=3, ipv6=graph_file)
    assert swept == ["phase", "gamma", "gamma", "ipv6-phase"]
    assert (tmp_path / "report.md").read_bytes() == (folder / "report.md").read_bytes()


def test_other_settings_are_refused_with_the_folder_untouched(
    finished, graph_file, tmp_path, monkeypatch
):
    folder, _ = finished
    before = contents(folder)
    other = tmp_path / "other.edges"
    other.write_text("a b\nb c\nc a\n")
    same = {"quick": True, "seed": 3, "ipv6": graph_file}
    for change, message in [
        ({"quick": False}, "a quick run, not a full one"),
        ({"seed": None}, "seed 3, not seed 1"),
        ({"ipv6": other}, "another ipv6 graph"),
        ({"ipv6": None}, "an ipv6 graph"),
        ({"ipv6": folder / "data" / "ipv6-map.graphml"}, "could be overwritten"),
    ]:
        with pytest.raises(ValueError, match=message):
            reproduce(folder, **same | change)
    monkeypatch.setattr(_plan, "QUICK", dataclasses.replace(TINY, rounds=31))
    with pytest.raises(ValueError, match="other grids"):
        reproduce(folder, **same)
    assert contents(folder) == before


def test_bad_input_is_found_before_anything_is_written(tmp_path):
    with pytest.raises(OSError, match=r"missing\.edges"):
        reproduce(tmp_path / "out", quick=True, ipv6=tmp_path / "missing.edges")
    with pytest.raises(ValueError, match="threads"):
        reproduce(tmp_path / "out", quick=True, threads=0)
    (tmp_path / "report.md").write_text("my own")
    with pytest.raises(FileExistsError, match=r"report\.md"):
        reproduce(tmp_path, quick=True)
    with pytest.raises(NotADirectoryError):
        reproduce(tmp_path / "report.md", quick=True)
    assert contents(tmp_path) == {tmp_path / "report.md": b"my own"}
    assert not (tmp_path / "out").exists()


def test_stored_record_opens_and_a_newer_one_is_refused(tmp_path):
    record = Path(shutil.copy(RECORD, tmp_path / "reproduction.json"))
    with pytest.raises(ValueError, match="seed 3, not seed 4"):
        reproduce(tmp_path, quick=True, seed=4)
    record.write_text('{"format_version": 2}')
    with pytest.raises(ValueError, match="format version 2"):
        reproduce(tmp_path, quick=True)
    record.write_text("[")
    with pytest.raises(ValueError, match="not the record"):
        reproduce(tmp_path, quick=True)


@pytest.mark.parametrize("name", ["Internet.edges", "ipv6.edges"])
def test_the_public_file_and_its_second_layer_give_the_papers_graph(data_dir, name):
    graph = read_ipv6(data_dir / "internet-2015" / name)
    assert (graph.n_nodes, graph.n_edges) == (5162, 13456)


def test_the_released_json_fields_stay(finished):
    _, summary = finished
    assert set(summary) >= {
        *("format_version", "report", "figures", "quick", "seed", "ipv6", "notes"),
        *("verdicts", "comparison"),
    }
    assert set(summary["comparison"][0]) >= {
        *("section", "quantity", "paper", "paper_margin", "ours", "low", "high"),
        *("paper_text", "ours_text", "verdict"),
    }
