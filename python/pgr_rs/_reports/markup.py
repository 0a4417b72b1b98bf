"""HTML in which all text stays text, and the frame of a page that needs no other file."""

import base64
import hashlib
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from .blocks import Block, Names, Table
from .layout import printable

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def document(title: str, body: Iterable[str], script: str = "") -> str:
    """The browser is told to load nothing, and to run no script but this one."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = _POLICY + (script and f"; script-src 'sha256-{digest}'")
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<link rel="icon" href="data:,">',
            tag("title", title),
            f"<style>\n{resource('_reports/page.css')}</style>\n<main>",
            tag("h1", title),
            *body,
            "</main>",
            script and f'<script type="module">{script}</script>',
            "</html>\n",
        ]
    )


def resource(path: str) -> str:
    return files("pgr_rs").joinpath(path).read_text(encoding="utf-8")


def text(words: str) -> str:
    return escape(printable(words))


def tag(name: str, words: str, style: str = "") -> str:
    attribute = style and f' class="{style}"'
    return f"<{name}{attribute}>{text(words)}</{name}>"


def items(name: str, texts: Iterable[str], style: str = "plain") -> str:
    return f'<{name} class="{style}">{"".join(tag("li", each) for each in texts)}</{name}>'


def blocks(given: Iterable[Block]) -> str:
    return "\n".join(map(_block, given))


def _block(block: Block) -> str:
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Names):
        return tag("h3", block.heading) + items("ol", block.names, "names")
    return tag("p", block)


def _table(table: Table) -> str:
    heading, *rows = table.rows
    lines = ["".join(f'<th scope="col">{text(cell)}</th>' for cell in heading)]
    for row, (first, *cells) in enumerate(rows, 1):
        rest = (
            tag("td", cell, "short" * ((row, column) in table.short))
            for column, cell in enumerate(cells, 1)
        )
        lines.append(f'<th scope="row">{text(first)}</th>{"".join(rest)}')
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="table"><table>\n{body}\n</table></div>'
