"""The model in plain Python, written to be read beside the paper.

It uses the standard library alone and none of the engine's shortcuts. On a given network and
seed it gives the engine's numbers, bit for bit. Read the files in this order:

``_geometry.py``
    Distances, and the key by which neighbours are ranked.
``_network.py``, ``_generator.py``, ``_calibration.py``
    Networks, and the S1/H2 model that makes them.
``_routing.py``, ``_protocols.py``
    The way of a message, and routing by cost, by position and by a table.
``_rules.py``, ``_placement.py``, ``_traffic.py``, ``_payment.py``, ``_update.py``
    The game: its rules, the recruits, and the steps of a round.
``_earnings.py``
    The incomes by which the placement "earners" ranks nodes.
``_simulation.py``, ``_draws.py``
    Whole runs, and where their random numbers come from.
"""

from ._earnings import Earnings, earnings
from ._generator import generate
from ._geometry import distance, key
from ._network import Network
from ._payment import payoffs
from ._placement import initial_cooperators
from ._protocols import route_by_cost, route_by_position, route_by_table
from ._routing import Route, route
from ._rules import Rules
from ._simulation import Run, simulate
from ._update import copy_probability, update

__all__ = [
    "Earnings",
    "Network",
    "Route",
    "Rules",
    "Run",
    "copy_probability",
    "distance",
    "earnings",
    "generate",
    "initial_cooperators",
    "key",
    "payoffs",
    "route",
    "route_by_cost",
    "route_by_position",
    "route_by_table",
    "simulate",
    "update",
]
