"""The paper in one call: its figures, the data behind them, and a report that compares."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from pathlib import Path
from typing import Any

import matplotlib.style

from .._io.contents import EdgeList
from .._support import checks
from . import _figures, _plan
from ._comparison import internet_rows, synthetic_rows
from ._experiments import Internet, Synthetic, read_ipv6, run_internet, run_synthetic
from ._folder import FORMAT_VERSION, Folder
from ._report import IPV6_SOURCE, Report
from ._rows import by_importance
from ._runner import Runner

__all__ = ["reproduce"]


def reproduce(
    output: Path,
    *,
    quick: bool = False,
    ipv6: Path | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> dict[str, Any]:
    """Redo the paper in the folder `output`, resuming whatever is finished there.

    Returns the content of ``summary.json``, with its paths led by `output`: ``report``,
    ``figures``, ``quick``, ``seed``, ``ipv6`` (whether that half was run), ``notes`` for the
    user, ``verdicts`` (a count of each) and the ``comparison`` rows, the paper's claims first.
    """
    quick = checks.flag("quick", quick)
    seed = checks.seed(_plan.DEFAULT_SEED if seed is None else seed)
    checks.threads(threads)
    if progress is not None:
        checks.flag("progress", progress)
    plan = _plan.QUICK if quick else _plan.FULL
    # Read first, so that a wrong file is found now and not after the synthetic half.
    graph = None if ipv6 is None else read_ipv6(Path(ipv6))
    folder = Folder(Path(output))
    if ipv6 is not None:
        folder.require_outside(Path(ipv6))
    folder.claim(quick=quick, seed=seed, plan=plan, ipv6=None if graph is None else _digest(graph))

    runner = Runner(folder, plan, seed, threads, progress)
    synthetic = run_synthetic(runner)
    internet = None if graph is None else run_internet(runner, graph)

    runner.announce("Figures and report")
    figures = _write_figures(folder, synthetic, internet, seed)
    rows = [*synthetic_rows(synthetic), *(internet_rows(internet, seed) if internet else ())]
    report = folder.write(
        "report.md", Report(plan, quick, seed, synthetic, internet, rows).markdown()
    )
    summary = {
        "format_version": FORMAT_VERSION,
        "report": report.name,
        "figures": figures,
        "quick": quick,
        "seed": seed,
        "ipv6": internet is not None,
        "notes": [] if internet else [f"The Internet half was not run. {IPV6_SOURCE}"],
        "verdicts": dict(Counter(row.verdict for row in rows)),
        "comparison": [row.as_dict() for row in by_importance(rows)],
    }
    folder.write("summary.json", json.dumps(summary, indent=1, allow_nan=False) + "\n")
    return summary | {"report": str(report), "figures": [str(folder.root / f) for f in figures]}


def _digest(graph: EdgeList) -> str:
    """Tells graphs apart, whatever their files are called."""
    return hashlib.sha256(graph.edges.astype("<i8").tobytes()).hexdigest()


def _write_figures(
    folder: Folder, synthetic: Synthetic, internet: Internet | None, seed: int
) -> list[str]:
    """Write every figure, and return their paths within the folder."""
    halves = [("emergence", synthetic.emergence, _figures.synthetic_figures(synthetic, seed))]
    if internet:
        halves.append(("ipv6-emergence", internet.emergence, _figures.internet_figures(internet)))
    written = []
    # The layouts are made for Matplotlib's own style, not for the user's matplotlibrc.
    with matplotlib.style.context("default"):
        for animation, emergence, figures in halves:
            for name, figure in figures:
                written.append(f"figures/{name}.png")
                _figures.write_png(figure, folder.root / written[-1])
            written.append(f"figures/{animation}.gif")
            _figures.write_animation(emergence, folder.root / written[-1])
    return written
