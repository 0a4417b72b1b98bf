"""Fuzzes one reader by damaging sound files. It needs no extra package; pytest does not run it.

Run as `python tests/io/fuzz_mutations.py READER MINUTES [SEED]`, where READER may be `all`.
Anything but a deliberate ValueError or a UserWarning ends it, and prints the file.
"""

import json
import random
import re
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import router_files as routers
from test_attributes import DECLARING, HOLDERS, SILENT, WITH_NODES
from test_demand_files import FORMS, LINE
from test_saved_routing import SAMPLES

import pgr_rs as pgr
from pgr_rs._support.mistakes import is_deliberate

VALUES = [None, True, False, 0, -1, 1.5, 1e308, 10**400, float("nan"), "", "a", "b1", "\ud800", "-"]
VALUES += [[], {}, [[]], [None], ["a", "b"], [1, 2], {"a": {}}, [{}], {"0": {"1": []}}]
WORDS = [b"", b"nan", b"-1", b"1e999", b"1,200", b"9" * 30, b"x", b"/", b"=", b"%ff", b"\\e", b"0"]
WORDS += [bytes([each]) for each in b"\n\t ,;\"'#<>[]{}\0\xff"]
TOKEN = re.compile(rb"[\w.]+|.", re.DOTALL)
ROUTERS = [name.lower() for name in vars(routers) if name.isupper()]
TABLES = [
    "holder,target,next_hop\na,b,b\na,c,b\nb,c,c\nc,a,-\n",
    "a b b\nc a b\n",
    "Routers\nname;lat;lon;key\na;50,5;8;0a\nb;51;-9;0xff\nc;52;10;7\n",
    "name,agreed,refuses\na,yes,no\nb,no,yes\nc,,\n",
    "b,c0,fee,update\n10,0.1,,imitate\n22.5,0.75,2,imitate\n",
    "# b c0\n1e1 .1\n2 1\n",
]


def as_graph(file):
    graph = pgr.read_edges(file)
    yield lambda: pgr.route_by_cost(graph, threads=1, progress=False)
    yield lambda: pgr.route_by_position(graph, "places", space="sphere")
    yield lambda: graph._records.ignored_by_maps()
    for name in list(graph._records.link_attributes)[:4]:
        yield lambda name=name: pgr.route_by_cost(graph, length=name, missing=1, threads=1)
    for name in list(graph._records.node_attributes)[:4]:
        yield lambda name=name: pgr.route_by_position(graph, name, names=name)


def as_saved(file):
    pair = b"pgr_check" in file.read_bytes() and SAMPLES / "network-3-edges.csv"
    network = pgr.read_network(pair, coordinates=file) if pair else pgr.read_network(file)
    yield network.next_hops
    yield lambda: pgr.write_network(network, file.with_suffix(".again"))


def as_demand(file):
    yield lambda: pgr.Rules(demand=pgr.read_demand(file, LINE))
    yield lambda: pgr.read_ranking(file, LINE)
    yield lambda: pgr.read_node_values(file, LINE, "sends")


def as_table(file):
    graph = pgr.read_edges(file.with_name("line.txt"))
    yield lambda: pgr.route_by_table(graph, pgr.read_next_hops(file, graph))
    for space, names in [("sphere", ("lat", "lon")), ("euclidean", "lat"), ("xor", "key")]:
        read = partial(pgr.read_positions, file, graph, names, space=space)
        yield lambda read=read, space=space: pgr.route_by_position(graph, read(), space=space)
    for group in ("agreed", "refusers"):
        yield partial(pgr.read_nodes, file, LINE, group=group)
    yield partial(pgr.read_points, file)


def seeds(folder):
    """By reader, what is tried on a file, and the sound files."""
    marked = [WITH_NODES[name](folder).read_bytes() for name in ("graphml", "gexf", "gml", "json")]
    tables = [*DECLARING.values(), *(content for content, _ in SILENT.values())]
    by_node = ["name,rank\na,2\nb,1\n", "a 10\nb 1.5\n"]
    (folder / "line.txt").write_text("a b\nb c\n")
    return {name: (as_graph, [getattr(routers, name.upper())]) for name in ROUTERS} | {
        "attributes": (
            as_graph,
            [*marked, *tables, *(each.format(2) for each in HOLDERS.values())],
        ),
        "saved": (as_saved, [each.read_bytes() for each in sorted(SAMPLES.glob("network-3*"))]),
        "demand": (as_demand, [*FORMS.values(), *by_node]),
        "tables": (as_table, TABLES),
    }


def with_other_value(value, rng):
    """A copy in which one value, at any depth, is replaced or removed."""
    if not (isinstance(value, dict | list) and value) or rng.random() < 0.1:
        return rng.choice(VALUES)
    copy, key = (
        value.copy(),
        rng.choice(list(value if isinstance(value, dict) else range(len(value)))),
    )
    if rng.random() < 0.15:
        del copy[key]
    else:
        copy[key] = with_other_value(value[key], rng)
    return copy


def damaged(seed, rng):
    changes = rng.randint(1, 3)
    if isinstance(seed, dict):
        for _ in range(structural := rng.choice([changes] * 4 + [0])):
            seed = with_other_value(seed, rng)
        seed, changes = json.dumps(seed), changes - structural
    tokens = TOKEN.findall(seed if isinstance(seed, bytes) else seed.encode())
    for _ in range(changes):
        at, other = rng.randrange(len(tokens) + 1), rng.randrange(len(tokens) + 1)
        patch = rng.choice([[rng.choice(WORDS)], tokens[other : other + rng.choice([1, 1, 9])]])
        tokens[at : at + rng.choice([0, 1, 1, 1, 5])] = patch
    return b"".join(tokens)


def succeeds(action):
    try:
        action()
    except ValueError as error:
        if not is_deliberate(error):
            raise
        return False
    return True


def fuzz(file, uses, sound, minutes, rng):
    end, tried, used = time.monotonic() + 60 * minutes, 0, []
    while time.monotonic() < end:
        file.write_bytes(data := damaged(rng.choice(sound), rng))
        tried += 1
        try:
            succeeds(lambda: used.append(sum(map(succeeds, uses(file))) > 0))
        except BaseException:
            print(f"failed on {data!r}")
            raise
    return f"{tried:,} files, of which {sum(used):,} were still of use"


def main(folder, arguments):
    readers = seeds(folder)
    if len(arguments) < 2 or arguments[0] not in (*readers, "all"):
        sys.exit(f"usage: fuzz_mutations.py {{all,{','.join(readers)}}} MINUTES [SEED]")
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", UserWarning)
    for name in readers if arguments[0] == "all" else arguments[:1]:
        rng = random.Random(" ".join([name, *arguments[2:]]))
        print(
            f"{name}: {fuzz(folder / 'any', *readers[name], float(arguments[1]), rng)}", flush=True
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
