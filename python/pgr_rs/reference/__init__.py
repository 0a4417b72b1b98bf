"""The model in plain Python, written to be read beside the paper.

It uses the standard library alone and none of the engine's shortcuts. On a given network and
seed it gives the engine's numbers, bit for bit. Read the files in this order:

``_geometry.py``
    Distances, and the key by which neighbours are ranked.
``_network.py``, ``_generator.py``, ``_calibration.py``
    Networks, and the S1/H2 model that makes them.
``_routing.py``
    Greedy routing.
``_game.py``
    Initial cooperators, payoffs and imitation.
``_simulation.py``, ``_draws.py``
    Whole runs, and where their random numbers come from.
"""

from ._game import copy_probability, initial_cooperators, payoffs, update
from ._generator import generate
from ._geometry import distance, key
from ._network import Network
from ._routing import Route, route
from ._simulation import Run, simulate

__all__ = [
    "Network",
    "Route",
    "Run",
    "copy_probability",
    "distance",
    "generate",
    "initial_cooperators",
    "key",
    "payoffs",
    "route",
    "simulate",
    "update",
]
