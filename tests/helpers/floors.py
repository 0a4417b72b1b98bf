"""Prints each dependency of pyproject.toml pinned to its lower bound, for `make test-oldest`."""

import re
import tomllib
from pathlib import Path


def pins(pyproject):
    project = pyproject["project"]
    extras = project["optional-dependencies"].values()
    for group in (project["dependencies"], *extras):
        for requirement in group:
            bound = re.fullmatch(r"([\w.-]+)>=([\d.]+)(,.*)?", requirement)
            if bound is None:
                raise ValueError(f"write {requirement!r} with a lower bound, as name>=version")
            yield f"{bound[1]}=={bound[2]}"


if __name__ == "__main__":
    text = (Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8")
    print(*pins(tomllib.loads(text)), sep="\n")
