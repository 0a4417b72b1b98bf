"""The seeded numbers of each routing, to the last bit. Every platform must give these.

The inputs come from integers and correctly rounded arithmetic, so that they are the same too.
"""

import functools
import hashlib

import numpy as np
import pytest

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SIDE = 36  # more nodes than get a square table
NODES = np.arange(SIDE**2)
ROW, COLUMN = np.divmod(NODES, SIDE)
LINKS = np.array(
    [
        *((i, i + 1) for i in NODES[:-1]),
        *((i, i + SIDE) for i in NODES[:-SIDE] if i % 7),
        *((i, i ^ 2**bit) for i in NODES[:1024:3] for bit in (1, 3, 7, 9)),
    ]
)
LINK = np.arange(len(LINKS))


def by_cost(**arguments):
    return pgr.route_by_cost(LINKS, seed=7, **arguments)


def by_position(space, positions, **arguments):
    return pgr.route_by_position(LINKS, positions, space=space, **arguments)


# Tenths and lattices make many near ties, which any other rounding would settle differently.
ROUTINGS = {
    "hops": lambda: by_cost(length=None),
    "lengths": lambda: by_cost(length=np.column_stack([1 + LINK % 3, LINK % 7]) / 10),
    "qualities": lambda: by_cost(quality=np.column_stack([3 + LINK % 8, 6 + LINK % 5]) / 10),
    "euclidean": lambda: by_position("euclidean", np.column_stack([ROW, COLUMN, NODES % 2]) / 10),
    "sphere": lambda: by_position("sphere", np.column_stack([4.7 * ROW - 80, 10 * COLUMN])),
    "ring": lambda: by_position("ring", NODES / 10, period=129.6),
    "xor": lambda: by_position("xor", [int(i) << 240 | int(i) ** 20 for i in NODES]),
    "table": lambda: pgr.route_by_table(LINKS, network_of("lengths").next_hops()),
}


@functools.cache
def network_of(routing):
    return ROUTINGS[routing]()


def digest(*arrays):
    parts = (np.nan_to_num(np.asarray(each, "<f8"), nan=-7).tobytes() for each in arrays)
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


def numbers(result):
    names = sorted(name for name in result.data_vars if result[name].dtype.kind in "biuf")
    return [result[name].values for name in names]


# The fingerprint, the routes and the games.
KNOWN = {
    "hops": ("30d057c08acb69a6", "56fa9529fe823dce", "5511e83a6cc6f70d"),
    "lengths": ("df7cd3b67c8f53d6", "4e0a0f5a8fdfa629", "5bd62fe95470329e"),
    "qualities": ("46d900831a245b14", "edd2dfb5f5065602", "de1588d7324dac6c"),
    "euclidean": ("6b1cf5611a78b6b3", "5074e257104d4bee", "9401e620d5ea73fc"),
    "sphere": ("42acccb31f66ef31", "181451384bc3a2cd", "d9d8cf42c1382b0f"),
    "ring": ("ba06325942ee5969", "46c20e901b94acf1", "27473af623a687f0"),
    "xor": ("c880234b6f3b5193", "16827a7ad00e3043", "92de8150d6a3d55e"),
    "table": ("4cd3af1862bd3278", "3692afd2e31dedb9", "dc9866397b38bc08"),
}


def answers(routing):
    network = network_of(routing)
    routes = digest(
        network.next_hops(),
        [network.distance(i, i * 31 % len(NODES)) for i in range(len(NODES))],
        pgr.navigability(network, pairs=3000, seed=1).mean_hops,
        pgr.stretch(network, pairs=3000, seed=1).mean,
    )
    gateways = pgr.Rules(demand="gateways", gateways={5, 700, 1290})
    detours = pgr.Rules(detour=0 if routing == "table" else 0.5, cost=0.1 + NODES % 3)
    game = {"rounds": 6, "realizations": 2, "seed": 3}
    results = [
        *(
            pgr.simulate(network, b=60, c0=0.95, rules=rules, snapshots=[5], **game)
            for rules in (None, gateways, detours)
        ),
        pgr.sweep(network, b=[20, 60], c0=[0.8, 0.97], placement=["hubs", "clustered"], **game),
        pgr.earnings(network, b=60, rules=gateways),
    ]
    assert all(run["success"].values[0, -1] > 0 for run in results[:3])
    games = digest(*(each for result in results for each in numbers(result)))
    return network.fingerprint[:16], routes, games


@pytest.mark.parametrize("routing", ROUTINGS)
def test_known_routes_and_games(routing):
    assert answers(routing) == KNOWN[routing]


def test_known_advice():
    """By cost, for a mesh that is small enough to be quick under emulation."""
    mesh = pgr.H2(n=120, keep="giant", calibrate=True).generate(seed=2)
    network = pgr.route_by_cost(mesh.edges, quality=(4 + np.arange(mesh.n_edges) % 7) / 10)
    advice = pgr.recruit(network, b=[8, 20], rounds=40, seed=1)
    assert advice["adopters"].values.tolist() == [75, 11]
    assert advice["p_functional"].values.tolist() == [0.93, 0.94]
    recruits = np.flatnonzero(advice["chosen"].sel(b=20)).tolist()
    assert recruits == [25, 31, 32, 46, 62, 65, 88, 90, 101, 103, 104]
