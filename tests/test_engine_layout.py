"""The folders of the engine's game keep their order, which the Rust compiler does not check."""

import graphlib
import re
from pathlib import Path

GAME = Path(__file__).parents[1] / "rust/core/src/game"


def code_of(file):
    """Without its comments, its tests and what its inner modules take from it."""
    code = file.read_text(encoding="utf-8").split("#[cfg(test)]\nmod tests")[0]
    return re.sub(r"//.*|    use super::.*", "", code)


def sources():
    return [file for file in GAME.rglob("*.rs") if file.name not in ("mod.rs", "tests.rs")]


def modules_named(code, prefix):
    """The `a` of `prefix::a`, and the `a` and `b` of `prefix::{a, b::c}`."""
    for single, several in re.findall(rf"\b{prefix}::(?:(\w+)|\{{([^;]*)\}};)", code):
        yield from [single] if single else re.findall(r"(?:^|,)\s*([a-z_]+)", several)


def imported_by(file, folder):
    """The modules directly in `folder` that a file in or below it imports from."""
    path = "::".join(["crate", *folder.relative_to(GAME.parent).parts])
    ups = "::".join(["super"] * len(file.relative_to(folder).parts))
    code = code_of(file)
    return {*modules_named(code, path), *modules_named(code, f"(?<!super::){ups}")} - {"super"}


def imports_within(folder):
    graph = {}
    for file in sources():
        if file.is_relative_to(folder):
            own = Path(file.relative_to(folder).parts[0]).stem
            graph.setdefault(own, set()).update(imported_by(file, folder) - {own})
    return graph


def test_each_module_imports_only_from_those_listed_before_it():
    order = re.findall(r"^mod (\w+);", code_of(GAME / "mod.rs"), re.MULTILINE)
    graph = imports_within(GAME)
    assert set(graph) == set(order)
    assert "rules" in graph["plain"]
    for place, module in enumerate(order):
        assert graph[module] <= set(order[:place]), module


def test_no_folder_has_an_import_circle():
    for folder in filter(Path.is_dir, GAME.rglob("*")):
        graph = imports_within(folder)
        # A name that the folder re-exports would hide which file it comes from.
        assert set().union(*graph.values()) <= set(graph), folder
        graphlib.TopologicalSorter(graph).prepare()


def test_the_game_knows_no_geometry():
    geometry = re.compile(r"\b(theta|angles?|points|geometry|radius)\b")
    assert [file.name for file in sources() if geometry.search(code_of(file))] == []
