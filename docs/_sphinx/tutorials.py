"""Runs the tutorials as notebooks, and offers each for download.

A tutorial is plain Markdown, in which Jupytext takes each block of Python for a cell. A comment
that opens with the word `check` holds assertions of what the text says. Readers do not see it, but
the site's build runs it.
"""

import re
from pathlib import Path

import jupytext
import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

CHECK = re.compile(r"^<!-- check\n(.*?)^-->\n", re.MULTILINE | re.DOTALL)
CHECK_AS_CELL = '```python tags=["remove-cell"]\n\\1```\n'
RUN_SCRIPT = re.compile(r"%run (\S+)")
LOCAL_LINK = re.compile(r"(!?)\[([^\]]*)\]\((?!\w+:)[^)]*\)")


def standalone(text, folder):
    """The notebook, holding the scripts that it runs, so that it works in any folder."""
    notebook = jupytext.reads(text, fmt="md")
    del notebook.metadata["jupytext"]
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "code" and (found := RUN_SCRIPT.match(cell.source)):
            script = folder / found[1]
            folded = {"tags": ["remove-cell"], "jupyter": {"source_hidden": True}}
            content = f"%%writefile {script.name}\n{script.read_text(encoding='utf-8')}"
            cells.append(new_code_cell(content, metadata=folded))
            cell.source = cell.source.replace(found[1], script.name, 1)
        cells.append(cell)
    notebook.cells = cells
    return notebook


def write_download(text, folder, path):
    notebook = standalone(CHECK.sub("", text), folder)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            # The manual's pages and pictures do not travel with the notebook.
            cell.source = LOCAL_LINK.sub(lambda link: "" if link[1] else link[2], cell.source)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def as_notebook(app, name, source):
    page = Path(app.env.doc2path(name))
    if page.parent.name != "tutorials":
        return
    notebook = standalone(CHECK.sub(CHECK_AS_CELL, source[0]), page.parent)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    if not CHECK.search(source[0]) or re.search(r"^\s*assert ", prose, re.MULTILINE):
        raise ValueError(f"{page} needs checks, each between the lines '<!-- check' and '-->'")

    download = Path(app.outdir, f"{name}.ipynb")
    write_download(source[0], page.parent, download)
    title, _, introduction = notebook.cells[0].source.strip().partition("\n")
    link = f'<p><a href="{download.name}" download>Download this tutorial as a notebook</a></p>'
    notebook.cells[0] = new_markdown_cell(f"{title}\n\n{link}\n{introduction}")
    source[0] = jupytext.writes(notebook, fmt="md:myst")


def setup(app):
    app.connect("source-read", as_notebook)
