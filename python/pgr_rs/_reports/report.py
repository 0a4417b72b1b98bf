"""`report`: what the command prints and writes, for Python and notebooks."""

from __future__ import annotations

import dataclasses
import functools
import json
import os
import reprlib
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import xarray as xr

from .._networks.h2 import H2
from .._networks.network import Network
from .._results import provenance
from .._support.atomic import atomic_path
from .._support.mistakes import named, wrong_type, wrong_value
from . import grid_summary, grid_text, key_nodes, markup, runs
from .advice import page, text
from .advice.summary import summarised
from .layout import Summary, as_text, without_nan
from .origin import Origin, Recorded, Subject

_TITLES = {"simulate": "Runs of the game", "sweep": "A sweep", "key_nodes": "Key nodes"}
_KINDS = "recruit, key_nodes, simulate or sweep"
_CONFIDENCE = 0.95


class Report:
    """A result in words. `str` gives the text, a notebook shows the page, and `save` writes it."""

    def __init__(self, words: str, make_page: Callable[[], str]) -> None:
        self._words, self._page = words, functools.cache(make_page)

    def __repr__(self) -> str:
        return self._words

    def _repr_html_(self) -> str:
        # A frame keeps the page's style and script apart from the notebook's.
        height = min(48, 8 + 1.6 * self._words.count("\n"))
        return (
            f'<iframe title="Report" sandbox="allow-scripts" srcdoc="{escape(self._page())}" '
            f'style="width: 100%; height: {height:.0f}rem; border: 0"></iframe>'
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to an ``.html`` file, or the text to a ``.txt`` file."""
        if not isinstance(path, str | os.PathLike):
            raise wrong_type(named("path") + f" must be a file's name, got {reprlib.repr(path)}")
        if (suffix := Path(path).suffix.lower()) not in (".html", ".txt"):
            raise wrong_value(named("path") + f" must end in .html or .txt, got {str(path)!r}")
        content = self._page() if suffix == ".html" else self._words + "\n"
        with atomic_path(path) as temporary:
            temporary.write_text(content, encoding="utf-8")


def report(
    result: xr.Dataset, network: H2 | Network | Mapping[Any, H2 | Network] | None = None
) -> Report:
    """A result as the command prints it, and as a page to send.

    Parameters
    ----------
    result
        A result of `recruit`, `key_nodes`, `simulate` or `sweep`, fresh or loaded.
    network
        What the result was made on. Advice needs it for the map and the replay on its page, and a
        sweep to name the nodes with most links.

    Returns
    -------
    Report
        ``str(report)`` is the text, a notebook shows the page, and ``save(path)`` writes either.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> star = pgr.route_by_cost([("hub", leaf) for leaf in "abcdefghi"])
    >>> advice = pgr.recruit(star, b=30, rounds=50, seed=1)
    >>> print(report(advice, star))  # doctest: +ELLIPSIS
    Pay a reward of 30 for each delivered message, ...
    """
    if not isinstance(result, xr.Dataset):
        raise wrong_type(
            named("result") + f" must be the result of {_KINDS}, got {type(result).__name__}"
        )
    kind, origin = result.attrs.get("kind"), Origin(in_python=True)
    if kind not in ("recruit", *_TITLES) or "parameters" not in result.attrs:
        raise wrong_value(named("result") + f" must be the result of {_KINDS}, with its attributes")
    parameters = json.loads(result.attrs["parameters"])
    subjects = _subjects(result, parameters["network"], network)
    result, subject = _whole(result, parameters), next(iter(subjects.values()))
    if kind == "recruit":
        return of_advice(result, summarised(result, subject, origin), subject)
    if kind == "sweep":
        summary = grid_summary.summary(result, _CONFIDENCE, subjects, origin, None)
    elif kind == "simulate":
        summary = runs.summary(result, subject, origin, None)
    else:
        summary = key_nodes.summary(result, subject, origin)
    lines = {"sweep": grid_text.lines, "simulate": runs.lines, "key_nodes": key_nodes.lines}[kind]
    words = as_text(summary, lines(without_nan(summary)))
    body = [f"<pre>{escape(words)}</pre>"]
    return Report(words, functools.partial(markup.document, _TITLES[kind], body))


def of_advice(
    advice: xr.Dataset, summary: Summary, network: Subject, command: str | None = None
) -> Report:
    drawn = network if isinstance(network, Network) else None
    words = as_text(summary, text.lines(summary))
    return Report(words, functools.partial(page.html, advice, summary, drawn, command))


def _subjects(result: xr.Dataset, recorded: Any, given: object) -> dict[Any, Subject]:
    """What the result was made on: by name if it has several networks, and else under None."""
    if "network" not in result.coords:
        return {None: _subject(recorded, given)}
    keys = result["network"].values.ravel().tolist()
    if "network" not in result.dims or len(keys) != len(recorded):
        raise _not_whole("network")
    if given is not None and not (isinstance(given, Mapping) and set(given) == set(keys)):
        raise wrong_value(named("network") + f" must be the sweep's mapping of {keys}, or None")
    pairs = zip(keys, recorded, strict=True)
    return {key: _subject(own, None if given is None else given[key]) for key, own in pairs}


def _subject(described: dict[str, Any], given: object) -> Subject:
    if given is None:
        if described["kind"] != "H2":
            return Recorded(described)
        return H2(**{field.name: described[field.name] for field in dataclasses.fields(H2)})
    if not isinstance(given, H2 | Network):
        raise wrong_type(named("network") + f" must be a Network, got {reprlib.repr(given)}")
    if any(described.get(name) != value for name, value in provenance.describe(given).items()):
        raise wrong_value(
            named("network") + " is not the one that this result was made on; pass that, or none"
        )
    return given


def _whole(result: xr.Dataset, parameters: dict[str, Any]) -> xr.Dataset:
    """A report on part of a result would describe it by the parameters of the whole."""
    kind = result.attrs["kind"]
    sizes = {"realization": parameters.get("realizations")}
    if kind == "recruit":
        sizes = {"node": parameters["network"]["n_nodes"]}
    elif kind == "key_nodes":
        sizes = {"node": result.sizes.get("node", 1)}
    elif kind == "sweep":
        axes = {name: parameters.get(name) for name in ("b", "c0", "placement")}
        axes |= parameters.get("vary", {})
        sizes |= {name: len(values) for name, values in axes.items() if values}
    for dimension, size in sizes.items():
        if result.sizes.get(dimension) != size:
            raise _not_whole(dimension)
    return result.sortby("node") if kind == "recruit" else result


def _not_whole(dimension: str) -> Exception:
    return wrong_value(
        named("result") + f" has been cut along {dimension!r}; a report needs all of that dimension"
    )
