"""`pgr reproduce`."""

import itertools
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from click import option

from .._reports.layout import Summary, table, wrapped
from .._support.wording import counted
from . import _options, _outputs
from ._command import command
from ._printing import report

_WIDTHS = (38, 18, 26, 9)


@command
@_options.path("-o", "--output", metavar="DIR", required=True, help="The folder to fill or resume.")
@option("--quick", is_flag=True, help="Small networks and few runs: a first look.")
@_options.path("--ipv6", help="The paper's IPv6 graph, for the Internet half.")
@option("--seed", type=int, help="By default a fixed one, so that all get the same report.")
@_options.together(_options.as_json, _options.threads, _options.progress)
def reproduce(output: Path, as_json: bool, **settings: Any) -> None:
    """Redo the paper, and compare its numbers with ours.

    Writes figures, data and a report. If it is stopped, the same command resumes.

    \b
    Examples:
      pgr reproduce --quick -o first-look
      pgr reproduce --ipv6 Internet.edges -o paper
    """
    _outputs.draw_without_a_screen()
    from .._reproduce import reproduce as redo

    report(redo(output, **settings), as_json, _lines)


def _lines(summary: Summary) -> Iterator[str]:
    rows = [
        (row["quantity"], row["paper_text"], row["ours_text"], row["verdict"])
        for row in summary["comparison"]
        if row["paper_text"]
    ]
    folded = [
        line
        for row in [("quantity", "paper", "ours", "verdict"), *rows]
        for line in itertools.zip_longest(*map(_fold, row, _WIDTHS), fillvalue="")
    ]
    if summary["quick"]:
        yield "A quick run is smaller than the paper's, so expect differences."
        yield ""
    yield from table(folded)
    yield ""
    for note in summary["notes"]:
        yield from wrapped(note)
    yield ""
    yield f"Report:  {summary['report']}"
    figures = summary["figures"]
    yield f"Figures: {Path(figures[0]).parent} ({counted(len(figures), 'file')})"


def _fold(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent="  ")
