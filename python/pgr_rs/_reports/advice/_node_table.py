"""The page's table of nodes. Its script finds the names here, so that none stands in a script."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..._networks.network import Network
from ..._support.wording import counted
from .. import plain_words
from ..blocks import amount
from ..layout import Summary
from ..markup import items, tag, text

if TYPE_CHECKING:
    import xarray as xr

#: The most nodes that a page lists and draws. A browser would crawl under many more.
MOST_NODES = 20_000


def roles(own: xr.Dataset) -> dict[str, NDArray[np.bool_]]:
    """The nodes of each role, in the advice for one reward. A gateway may have a second."""
    nobody = np.zeros(own.sizes["node"], dtype=bool)
    agreed, refuser, gateway = (
        own[name].values.astype(bool) if name in own else nobody
        for name in ("agreed", "refuser", "gateway")
    )
    recruit = (own["priority"].values > 0) & ~agreed
    return {"recruit": recruit, "volunteer": agreed, "refuser": refuser, "gateway": gateway}


def table(own: xr.Dataset, summary: Summary) -> Iterator[str]:
    names, by_role, labels = plain_words.node_names(own), roles(own), own["label"].values
    headings = {"degree": "links", "forwarded": "sends", "income": "income"}
    columns = {heading: own[name].values for name, heading in headings.items() if name in own}
    has_role = np.any(list(by_role.values()), axis=0)
    order = np.lexsort((-own["income"].values, ~has_role))[:MOST_NODES].tolist()
    intro = (
        f"The figures are for a round at reward {float(own['b']):g} in which "
        f"{plain_words.everyone(summary['parameters'])} forward. What a node sends is counted in "
        "messages, and includes those that it passes on. A negative income is a loss."
    )
    if len(order) < len(names):
        intro += f" Only {len(order):,} nodes are listed: those with a role, and the top earners."
    yield tag("p", intro)
    yield (
        '<p class="controls" id="finder" hidden><label for="search">Name or role</label>'
        '<input id="search" type="search" autocomplete="off" spellcheck="false"></p>'
    )
    heads = "".join(f'<th scope="col">{each}</th>' for each in ("node", "role", *columns))
    yield f'<div class="table long"><table id="nodes"><thead><tr>{heads}</tr></thead><tbody>'
    # End tags may be left out here, which saves a fifth of a large page.
    for node in order:
        role = ", ".join(name for name, members in by_role.items() if members[node])
        label = "" if labels[node] in names[node] else f' title="{text(labels[node])}"'
        cells = "".join(f"<td>{amount(round(values[node], 2))}" for values in columns.values())
        yield f'<tr data-node="{node}"><th{label}>{text(names[node])}<td>{role}{cells}'
    yield "</tbody></table></div>"
    yield (
        '<p class="controls" id="counter" hidden><output id="count"></output>'
        '<button id="more" type="button">Show more</button></p>'
    )


def left_out(network: Network | None) -> Iterator[str]:
    """The nodes of the network's file that their operators would seek in vain in the table."""
    if network is not None and (nodes := network._annotations.left_out):
        heading = (
            f"Not listed: {counted(len(nodes), 'node')} of the file without a working path to and "
            "from the rest"
        )
        names = sorted(name for _, name in nodes)[:MOST_NODES]
        yield f"<details>{tag('summary', heading)}{items('ul', names, 'names')}</details>"
