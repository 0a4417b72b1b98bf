"""Small tables for a notebook, in which all text stays text and the notebook's theme applies."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

from .wording import printable

_LEFT = ' style="text-align: left"'


def shell() -> Any:
    """The running IPython, or None. Where there is none, it is not imported either."""
    return getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()


def table(
    title: str, rows: Iterable[Sequence[str]], headings: Sequence[str] = (), footer: str = ""
) -> str:
    head = f"<thead>{_row('th', headings)}</thead>" if headings else ""
    body = "".join(_row("td", row) for row in rows)
    below = footer and f"<p>{_text(footer)}</p>"
    # These classes keep a name such as $x$ from being typeset as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><strong>{_text(title)}</strong>'
        f'<table style="margin: 0.3em 0">{head}<tbody>{body}</tbody></table>{below}</div>'
    )


def fields(owner: object, meanings: Mapping[str, str]) -> str:
    """A row for each attribute that is set: its name, its value to four digits, and its meaning."""
    values = {name: value for name in meanings if (value := getattr(owner, name)) is not None}
    rows = [(name, _value(value), meanings[name]) for name, value in values.items()]
    return table(type(owner).__name__, rows)


def some(names: Sequence[object], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + more


def share(value: float) -> str:
    """Rounded down, so that it claims no more than is so."""
    return f"{math.floor(100 * value + 1e-9)}%" if math.isfinite(value) else "–"


def _value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)


def _row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(f'<{tag}{_LEFT}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(words: str) -> str:
    return escape(printable(words))
