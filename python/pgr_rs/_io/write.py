"""write_network."""

from __future__ import annotations

import bz2
import gzip
from collections.abc import Iterator
from contextlib import ExitStack
from typing import BinaryIO

from .._networks.network import Network, require_network
from .._support.atomic import atomic_path, check_writable, flush_to_disk, is_same_file
from .._support.mistakes import marked, named, wrong_value
from .formats.own import BARE_SUFFIX, own_text
from .formats.own_csv import csv_text
from .formats.own_graphml import graphml_text
from .formats.saved_columns import columns_of
from .options import PathLike, file_name
from .text.errors import shown
from .text.source import MAX_LINE_BYTES, suffix

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_NOT_WRITTEN = (
    ".gml",
    ".net",
    ".paj",
    ".mtx",
    ".gexf",
    ".xml",
    ".json",
    ".xlsx",
    ".nc",
    ".zip",
    ".xz",
)
# Two labels, at six bytes for an escaped character, must fit a line that can be read back.
_LONGEST_LABEL = MAX_LINE_BYTES // 16


def write_network(network: Network, path: PathLike, *, coordinates: PathLike | None = None) -> None:
    """Write a network so that `read_network` gives it back bit for bit.

    Every node is kept, linkless ones too, and so are the network's routing, `fit`, names, places,
    gateways and demands. Labels are written as strings. A file appears complete or not at all.

    Parameters
    ----------
    network : Network
        The network to write.
    path : str or path
        A name ending in ``.graphml`` gives GraphML; other names give text. A further ``.gz`` or
        ``.bz2`` compresses it.
    coordinates : str or path, optional
        Write a hyperbolic map's nodes to this file, and to `path` an edge list. That has ``#``
        comments, as networkx reads it, unless its name ends in ``.ncol``, for igraph. Either may
        be a ``.csv`` or ``.tsv`` file, for pandas and spreadsheets. By default `path` holds both.

    Raises
    ------
    ValueError
        If two labels are the same as strings, or the format cannot hold the network.
    OSError
        If a file cannot be written.
    """
    require_network(network)
    kinds = output_kinds(
        file_name("path", path),
        None if coordinates is None else file_name("coordinates", coordinates),
    )
    for file in kinds:
        check_writable(file)
    if coordinates is not None and not network._is_hyperbolic:
        raise wrong_value(
            f"a network that uses {network.routing} is saved in one file, such as .txt or "
            + marked(".graphml; leave out `coordinates=...`")
        )
    labels = _label_texts(network)
    columns = columns_of(network, labels)
    # Both files are complete before either replaces an older one.
    with ExitStack() as stack:
        for file, kind in kinds.items():
            if kind == "GraphML":
                text = graphml_text(network, labels, columns)
            elif suffix(file) in _DELIMITERS:
                text = csv_text(network, labels, columns, kind, _DELIMITERS[suffix(file)])
            else:
                text = own_text(network, labels, columns, kind)
            temporary = stack.enter_context(atomic_path(file))
            with temporary.open("wb") as raw:
                _store(text, raw, file.lower())
            flush_to_disk(temporary)


def output_kinds(path: str, coordinates: str | None) -> dict[str, str]:
    """What goes into each file."""
    for name, file in (("path", path), ("coordinates", coordinates or "")):
        if suffix(file) in _NOT_WRITTEN:
            raise wrong_value(
                named(name)
                + f" is {file!r}, but {suffix(file)} files are not written; use .graphml, or a "
                "text file such as .txt"
            )
    if coordinates is None:
        if suffix(path) in (*_DELIMITERS, BARE_SUFFIX):
            raise wrong_value(
                f"{path} can hold one table only; "
                + marked(
                    "pass `coordinates=...` with a second file for the nodes, or use .txt or "
                    ".graphml"
                )
            )
        return {path: "GraphML" if suffix(path) == ".graphml" else "network"}
    if ".graphml" in (suffix(path), suffix(coordinates)):
        raise wrong_value(
            marked("one GraphML file holds links and coordinates; leave out `coordinates=...`")
        )
    if is_same_file(path, coordinates):
        raise wrong_value(
            named("path")
            + f" and coordinates are both {path!r}; "
            + marked("leave out `coordinates=...`")
        )
    return {path: "bare" if suffix(path) == BARE_SUFFIX else "edges", coordinates: "coordinates"}


def _label_texts(network: Network) -> list[str]:
    texts: dict[str, object] = {}
    for label in network.labels:
        text = str(label)
        if text in texts:
            raise wrong_value(
                f"the labels {texts[text]!r} and {label!r} would both be written as "
                f"{shown(text)}; give the nodes labels that differ as strings"
            )
        if len(text) > _LONGEST_LABEL:
            raise wrong_value(
                f"the label {shown(text)} has {len(text):,} characters; "
                f"the limit is {_LONGEST_LABEL:,}"
            )
        texts[text] = label
    return list(texts)


def _store(text: Iterator[str], raw: BinaryIO, file: str) -> None:
    stream: BinaryIO | gzip.GzipFile | bz2.BZ2File = raw
    if file.endswith(".gz"):
        # No name and no time in the header: the same network gives the same bytes.
        stream = gzip.GzipFile("", "wb", compresslevel=6, fileobj=raw, mtime=0)
    elif file.endswith(".bz2"):
        stream = bz2.BZ2File(raw, "wb")
    with stream:
        for piece in text:
            stream.write(piece.encode())
