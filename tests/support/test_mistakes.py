"""Errors know their arguments, and are told from bugs."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import pgr_rs as pgr
from pgr_rs._cli._app import app
from pgr_rs._support import mistakes
from pgr_rs._support.mistakes import is_deliberate, joined, keyword, marked, message_of, named

PACKAGE = Path(pgr.__file__).parent
SOURCES = {
    str(path.relative_to(PACKAGE)): ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
    if path.parent.name != "reference" and path != Path(mistakes.__file__)
}


def mentioned(message):
    return [part.name for part in message.parts if not isinstance(part, str)]


def everywhere(kind):
    for file, tree in SOURCES.items():
        yield from ((file, node) for node in ast.walk(tree) if isinstance(node, kind))


def calls_of(name):
    return [(file, call) for file, call in everywhere(ast.Call) if ast.unparse(call.func) == name]


def test_a_message_is_pythons_text_and_keeps_its_mentions_when_joined():
    message = "a.txt: " + joined("; ", [named("b") + " is low", keyword("c0", 0.25, ".1f")])
    message += marked(", so pass `columns=('id', 'r')` or `mu=...`")
    assert message == "a.txt: b is low; c0=0.2, so pass columns=('id', 'r') or mu=..."
    assert mentioned(message) == ["b", "c0", "columns", "mu"]


def test_errors_have_the_plain_types_and_survive_pickling(tmp_path):
    (tmp_path / "links.txt").write_text("a b\n")
    for mistake, kind, name in [
        (lambda: pgr.H2(gamma=1), ValueError, "gamma"),
        (lambda: pgr.H2(n="many"), TypeError, "n"),
        (lambda: pgr.read_network(tmp_path / "links.txt"), pgr.MissingCoordinates, "coordinates"),
    ]:
        with pytest.raises(kind) as caught:
            mistake()
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (type(copy), str(copy)) == (kind, str(caught.value))
        assert is_deliberate(copy) and mentioned(message_of(copy)) == [name]
    assert copy.edges.labels == ("a", "b")


def test_the_engines_errors():
    error = mistakes.from_engine("r", "must be finite")
    assert (type(error), str(error)) == (ValueError, "r must be finite")
    assert mentioned(message_of(error)) == ["r"]
    error = mistakes.from_engine(None, "no link remains")
    assert is_deliberate(error) and str(error) == "no link remains"


def test_a_prefix_does_not_turn_a_bug_into_a_mistake():
    with pytest.raises(ValueError, match=r"^invalid literal") as caught, mistakes.prefixed("x: "):
        int("seven")
    assert not is_deliberate(caught.value)


def test_no_bare_error_is_raised():
    """The command would report it as a bug. Use `wrong_value` or `wrong_type`."""
    bare = [
        (file, node.lineno)
        for file, statement in everywhere(ast.Raise | ast.Return | ast.Assign)
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and node.id in ("ValueError", "TypeError")
    ]
    assert len(SOURCES) > 100 and bare == []


def test_only_fixed_text_is_searched_for_mentions():
    calls = calls_of("marked")
    assert len(calls) > 40
    for file, call in calls:
        (text,) = call.args
        assert isinstance(text, ast.Constant), (file, call.lineno)
        assert mentioned(marked(text.value)), (file, call.lineno)


def test_no_argument_with_a_flag_is_spelled_in_plain_text():
    flags = {each.name for command in app.commands.values() for each in command.params}
    spelled = re.compile(rf"(?:^|[ (])(?:{'|'.join(flags)})=(?!\")")
    docstrings = {statement.value for _, statement in everywhere(ast.Expr)}
    plain = {
        (file, found[0])
        for file, text in everywhere(ast.Constant)
        if isinstance(text.value, str) and text not in docstrings and not file.startswith("_cli")
        for found in spelled.finditer(text.value)
    }
    # Examples of Python, which stay Python.
    assert plain == {
        ("_networks/caveats.py", " objective="),
        ("_networks/caveats.py", "length="),
        ("_networks/caveats.py", " quality="),
        ("_networks/network.py", " routing="),
        ("_reports/advice/consequences.py", " robust="),
        ("plot/_scene.py", " snapshots="),
        ("_results/parts.py", " snapshots="),
        ("_studies/axes.py", "(gamma="),
    }
