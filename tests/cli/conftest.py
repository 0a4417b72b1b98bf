import json
from dataclasses import dataclass

import pytest

import pgr_rs as pgr
from pgr_rs._cli import main


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))

    @property
    def error(self):
        """The one line of a refusal."""
        assert self.status in (1, 2)
        assert self.out == ""
        (line,) = self.err.splitlines()
        assert line.startswith("pgr: error: ")
        return line


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder. Words are split; `more` is not."""
    monkeypatch.chdir(tmp_path)

    def run(words, *more):
        capsys.readouterr()
        return Finished(main([*words.split(), *map(str, more)]), *capsys.readouterr())

    return run


@pytest.fixture
def network(tmp_path):
    """A network that the folder holds as map.txt, and as links.txt with bare.txt."""
    drawn = pgr.H2(n=300, keep="giant", calibrate=True).generate(seed=3)
    names = [f"n{index}" for index in range(drawn.n_nodes)]
    named = pgr.Network(drawn.edges, r=drawn.r, theta=drawn.theta, labels=names)
    pgr.write_network(named, tmp_path / "map.txt")
    (tmp_path / "links.txt").write_text("".join(f"n{i} n{j}\n" for i, j in named.edges))
    rows = zip(names, named.r.tolist(), named.theta.tolist(), strict=True)
    (tmp_path / "bare.txt").write_text("".join(f"{n} {r} {theta}\n" for n, r, theta in rows))
    return named
