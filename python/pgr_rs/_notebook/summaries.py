"""A short table above xarray's own display of advice and of key nodes, which names the nodes.

A result stays an ordinary dataset, so the table comes from IPython's formatter for that type. It
is made from the data as they are, and a dataset that no longer adds up gets none.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._support import display

if TYPE_CHECKING:
    import xarray as xr

_DATASET = "xarray.core.dataset.Dataset"
_MOST_ROWS, _MOST_NAMES = 12, 8
_REPORT = "pgr.report(result, network) explains all of it."


def register() -> None:
    """Does nothing outside IPython, or if datasets have a formatter already."""
    if (shell := display.shell()) is None:
        return
    formatter = shell.display_formatter.formatters["text/html"]
    if _DATASET not in formatter:
        formatter.for_type(_DATASET, _html)


def _html(result: xr.Dataset) -> str:
    kind = result.attrs.get("kind")
    summary = {"recruit": _advice, "key_nodes": _key_nodes}.get(str(kind))
    return (summary(result) if summary else "") + result._repr_html_()


def _advice(advice: xr.Dataset) -> str:
    if "b" in advice.coords and "b" not in advice.dims and advice["b"].ndim == 0:
        advice = advice.expand_dims("b")
    by_reward = ("b", "adopters", "p_functional")
    if not (
        _has(advice, ("b",), *by_reward)
        and _has(advice, ("b", "node"), "priority")
        and _has(advice, ("node",), "label")
        and ((advice["priority"] > 0).sum("node") == advice["adopters"].fillna(0)).all()
    ):
        return ""
    names, rows = _names(advice), []
    best = advice["recommended"].values.ravel().tolist() if "recommended" in advice else []
    columns = (advice[name].values[:_MOST_ROWS] for name in (*by_reward, "priority"))
    for b, count, share, priority in zip(*columns, strict=True):
        reward = f"{b:g}" + " (recommended)" * (b in best)
        if count != count:
            rows.append([reward, "–", "–", "nothing was shown to work"])
            continue
        chosen = [names[node] for node in priority.argsort() if priority[node] > 0]
        listed = display.some(chosen, _MOST_NAMES) or "nobody is needed"
        rows.append([reward, f"{count:,.0f}", display.share(share), listed])
    headings = ["reward", "recruits", "functional test runs", "who, in order"]
    return display.table("Advice", rows, headings, _footer(advice.sizes["b"]))


def _key_nodes(result: xr.Dataset) -> str:
    shares = ("at_once", "long_run", "p_functional")
    if not _has(result, ("node",), "label", *shares):
        return ""
    rows = [
        [name, *(display.share(result[each].values[row]) for each in shares)]
        for row, name in enumerate(_names(result)[:_MOST_ROWS])
    ]
    headings = ["if this node quits", "delivered at once", "in the long run", "functional runs"]
    return display.table("Key nodes", rows, headings, _footer(result.sizes["node"]))


def _has(result: xr.Dataset, dimensions: tuple[str, ...], *names: str) -> bool:
    return all(name in result.variables and result[name].dims == dimensions for name in names)


def _names(result: xr.Dataset) -> list[str]:
    from .._networks.annotations import Annotations
    from .._networks.by_label import Directory

    names: Any = tuple(result["name"].values) if _has(result, ("node",), "name") else None
    directory = Directory(list(result["label"].values), Annotations(names))
    return [directory.shown(node) for node in range(result.sizes["node"])]


def _footer(n_rows: int) -> str:
    return f"These are the first {_MOST_ROWS} of {n_rows:,}. " * (n_rows > _MOST_ROWS) + _REPORT
