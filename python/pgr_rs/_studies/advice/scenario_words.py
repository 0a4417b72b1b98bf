"""The built-in scenarios in plain words, as reports and figures give them."""

from collections.abc import Mapping
from typing import Any

CLAUSES = {
    "per_link": "nodes compare their earnings per link",
    "mutation": "nodes now and then switch for no reason",
    "best_response": "nodes weigh their own gain and copy nobody",
    "traffic_by_degree": "traffic grows with a node's links",
    "first_refuses": "the first recruit refuses",
    "busiest_refuses": "the recruit who carries most refuses",
    "other_ties": "equally good paths are chosen otherwise",
    "detour": "the protocol goes round nodes that do not forward",
    "likelihood_map": "messages follow another map of the same links",
    "shortest_paths": "messages take the fewest hops",
}


def clause(parameters: Mapping[str, Any], argument: str, name: str) -> str | None:
    """For a scenario of the argument `stress` or `robust`. None if it is the user's own."""
    recorded = (parameters.get(argument) or {}).get(name)
    if recorded == "first_refuses" and "agreed" in parameters:
        return "the first node to persuade refuses"
    # That map is recorded as a network, and the other built-in scenarios by their words.
    is_map = name == "likelihood_map" and isinstance(recorded, dict) and "fingerprint" in recorded
    return CLAUSES.get(name if is_map else str(recorded))
