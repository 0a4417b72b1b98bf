"""The manual's examples run, its links lead somewhere, and its references match the code."""

import doctest
import importlib
import inspect
import operator
import re
import shlex
from pathlib import Path
from urllib.parse import unquote

import matplotlib
import pytest
from matplotlib import pyplot

import pgr_rs as pgr
from pgr_rs._cli import _sweep, main
from pgr_rs._cli._app import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
# Elsewhere, commands show how a measurement was made: they are parsed, but take too long to run.
TUTORIALS = {"command-line.md", "your-network.md"}
BLOCK = re.compile(r"^(<!-- not run -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def commands(block):
    """The arguments of each call of `pgr`."""
    lines = re.findall(r"^\s*(?:\$ )?(?:\S*/)?pgr (.*)", block.replace("\\\n", " "), re.MULTILINE)
    return [shlex.split(re.split(r" [|>] | {3}", line)[0], comments=True) for line in lines]


def parse(arguments):
    app.commands[arguments[0]].make_context(arguments[0], arguments[1:])


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    yield
    pyplot.close("all")


@every_page
def test_examples_run(page, empty_folder, capsys):
    text, names, printed = read(page), {"__name__": "__main__"}, ""
    for block in BLOCK.finditer(text):
        skipped, language, body = block.groups()
        if language == "python":
            # Padded, so that a traceback gives the page's own line numbers.
            code = compile("\n" * text.count("\n", 0, block.start(3)) + body, page, "exec")
            if not skipped:
                exec(code, names)
        elif language in ("sh", "bash", "console", ""):
            for arguments in commands(body):
                parse(arguments)
                if page.name in TUTORIALS and not skipped:
                    capsys.readouterr()
                    assert main(arguments) == 0, capsys.readouterr().err
                    printed = capsys.readouterr().out
        elif language == "text" and page.name in TUTORIALS:
            assert without_numbers(body) <= without_numbers(printed)


def without_numbers(text):
    """The words outside the tables' rows. A better map or a new stream version may change those."""
    prose = (line for line in text.splitlines() if not re.match(r"\d", line))
    return {tuple(re.findall(r"[A-Za-z]+", line)) for line in prose}


def test_the_examples_in_help_parse():
    for command in (app, *app.commands.values()):
        examples = commands(command.help.partition("Examples:")[2])
        assert examples, command.name
        for arguments in examples:
            parse(arguments)


SOURCES = Path(pgr.__file__).parent
WITH_EXAMPLES = sorted(path for path in SOURCES.rglob("*.py") if ">>> " in read(path))


@pytest.mark.parametrize("source", WITH_EXAMPLES, ids=lambda path: str(path.relative_to(SOURCES)))
def test_docstring_examples(source, empty_folder):
    name = ".".join(source.relative_to(SOURCES.parent).with_suffix("").parts)
    failed, attempted = doctest.testmod(importlib.import_module(name.removesuffix(".__init__")))
    assert attempted and not failed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", read(page)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_relative_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", BLOCK.sub("", read(page))):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"^\| \[.*\]\((docs/[\w-]+\.md)\)", read("README.md"), re.MULTILINE))
    assert listed == {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")}


def test_every_flag_is_documented():
    page = read("docs/command-line.md")
    flags = {flag for each in app.commands.values() for p in each.params for flag in p.opts}
    assert flags - set(re.findall(r"`([\w-]+)`", page)) == {"file", "result"}  # bare arguments
    assert f"`{_sweep.SURVEY_C0}`" in page


def test_every_public_name_is_documented_with_its_signature():
    page = read("docs/api.md")
    assert [name for name in pgr.__all__ if not re.search(rf"(`|\n){name}\b", page)] == []
    blocks = "".join(body for _, language, body in BLOCK.findall(page) if language == "text")
    documented = re.findall(r"^([\w.]+)(\(.*)", re.sub(r"\n +", " ", blocks), re.MULTILINE)
    assert len(documented) > 10
    for name, shown in documented:
        parameters = inspect.signature(operator.attrgetter(name)(pgr)).parameters
        bare = [p.replace(annotation=p.empty) for p in parameters.values() if p.name != "self"]
        assert shown == str(inspect.Signature(bare)).replace(repr(pgr.H2()), "H2()")
