"""The warning that follows a game on a map that delivers too little."""

from collections.abc import Sequence

from .._networks import caveats
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import warn
from .rules import departures
from .setup import Setup


def blame_the_map(
    network: H2 | Network, setups: Sequence[Setup], realizations: int, threads: int | None
) -> bool:
    """For runs of which none was functional: warn if the map is why, and say whether it is."""
    if caveats.is_known_to_deliver(network):
        return False
    rules = {name for setup in setups for name in departures(setup.rules)}
    caveat = caveats.of_runs(network, setups[0].schedule.seed, realizations, threads, rules)
    if caveat is not None:
        warn(caveat, caveats.CaveatWarning)
    return caveat is not None
