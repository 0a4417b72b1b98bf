"""The site's navigation, read from the lists of links in index.md.

Sphinx warns of a page that is in no table of contents, so one that index.md omits fails the build.
"""

import re

#: A page of the site alone, and the page that it follows.
DOCSTRINGS, API = "docstrings.rst", "api.md"
SECTION = re.compile(r"^## (.+)\n((?:(?!## ).*\n?)*)", re.MULTILINE)
LISTED_PAGE = re.compile(r"^- \[[^\]]+\]\(([\w/-]+\.md)\)", re.MULTILINE)


def toctree(pages, *options):
    return "\n".join(["", "```{toctree}", ":hidden:", *options, "", *pages, "```", ""])


def add_tables_of_contents(app, name, source):
    if name != app.config.root_doc:
        return
    sections = SECTION.findall(source[0])
    source[0] += toctree(["Overview and installation </README>"])
    for heading, section in sections:
        pages = LISTED_PAGE.findall(section)
        if API in pages:
            pages.insert(pages.index(API) + 1, DOCSTRINGS)
        if pages:
            source[0] += toctree(pages, f":caption: {heading}")


def setup(app):
    app.connect("source-read", add_tables_of_contents)
