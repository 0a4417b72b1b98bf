"""The manual's examples run and print what it quotes, and its links and references are right."""

import doctest
import importlib
import inspect
import operator
import re
import shlex
import subprocess
import sys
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
BLOCK = re.compile(r"^(<!-- not run -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def relative(page):
    return str(page.relative_to(ROOT))


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def listed(contents):
    return {ROOT / "docs" / link for link in re.findall(r"^- \[.*?\]\((.*?)\)", contents, re.M)}


CONTENTS = read("docs/index.md")
GUIDES = listed(CONTENTS[CONTENTS.index("## Guides") : CONTENTS.index("## Reference")])
# On these pages commands are run, and a `text` block quotes what was printed. Elsewhere, commands
# show how a measurement was made: they are parsed, but take too long to run.
FOLLOWED = {ROOT / "README.md", ROOT / "docs/command-line.md", *GUIDES}


def commands(block):
    """The arguments of each call of `pgr`."""
    joined = re.sub(r" *\\\n *", " ", block)
    lines = re.findall(r"^\s*(?:\$ )?(?:\S*/)?pgr (.*)", joined, re.MULTILINE)
    return [shlex.split(re.split(r" [|>] | {3}", line)[0], comments=True) for line in lines]


def parse(arguments):
    app.commands[arguments[0]].make_context(arguments[0], arguments[1:])


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    yield
    pyplot.close("all")


def follow(text, page, capsys):
    """Do what a reader of the page does. A quotation is of the last block of code above it."""
    names, printed = {"__name__": "__main__"}, ""
    for block in BLOCK.finditer(text):
        skipped, language, body = block.groups()
        above = text.count("\n", 0, block.start(3))
        if language == "text":
            if page in FOLLOWED:
                assert quotes(body, printed), f"{page.name}:{above + 1} misquotes:\n{printed}"
            continue
        if language == "python":
            # Padded, so that a traceback gives the page's own line numbers.
            code = compile("\n" * above + body, page, "exec")
            if not skipped:
                exec(code, names)
        elif language in ("sh", "bash", "console", ""):
            for arguments in commands(body):
                parse(arguments)
            if page in FOLLOWED and not skipped:
                for script, rest in re.findall(r"^python (docs/\S+)(.*)", body, re.MULTILINE):
                    subprocess.run([sys.executable, ROOT / script, *rest.split()], check=True)
                for arguments in commands(body):
                    assert main(arguments) == 0, capsys.readouterr().err
        printed = capsys.readouterr().out


def quotes(quotation, printed):
    """Whether its words and numbers were printed in a row. `...` stands for any that it omits."""
    parts = (" ".join(part.split()) for part in quotation.split("..."))
    pattern = ".*".join(rf"(?<!\S){re.escape(part)}(?!\S)" for part in parts if part)
    return bool(pattern and re.search(pattern, " ".join(printed.split())))


# The tutorials are notebooks, which need a kernel: building the site runs them.
@pytest.mark.parametrize("page", [p for p in PAGES if p.parent.name != "tutorials"], ids=relative)
def test_examples_run_and_print_what_is_quoted(page, empty_folder, capsys):
    follow(read(page), page, capsys)


@pytest.mark.parametrize(
    "code",
    [
        "```python\nprint('Network: 454 nodes, 1,049 links, mean degree 4.62')\n```\n",
        "```sh\npgr generate --n 500 --calibrate --keep giant --seed 1 -o links.txt\n```\n",
    ],
    ids=["python", "command"],
)
def test_a_misquotation_is_noticed(code, empty_folder, capsys):
    def quote(words, after=code):
        follow(f"{after}```text\n{words}\n```\n", ROOT / "README.md", capsys)

    quote("454 nodes,\n  1,049 links, ... 4.62")
    for wrong in ("455 nodes,", "54 nodes,", "degree 4.6", "454 links,", "4.62 ... 454", "..."):
        with pytest.raises(AssertionError, match="misquotes"):
            quote(wrong)
    with pytest.raises(AssertionError, match="misquotes"):
        quote("454 nodes,", after=f"{code}<!-- not run -->\n{code}")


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


@pytest.mark.parametrize("page", PAGES, ids=relative)
def test_relative_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", BLOCK.sub("", read(page))):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


def test_the_contents_list_every_page():
    assert listed(CONTENTS) == set(PAGES) - {ROOT / "README.md", ROOT / "docs/index.md"}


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
