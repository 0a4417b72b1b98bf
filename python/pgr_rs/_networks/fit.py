"""What `embed` found out about a graph."""

from dataclasses import astuple, dataclass

from .._support import display

_MEANINGS = {
    "objective": "what the map was made for",
    "seed": "gives this map again",
    "gamma": "exponent of the degrees' tail",
    "temperature": "the model's T for this clustering",
    "mean_degree": "links of a node, on average",
    "clustering": "mean local clustering",
    "log_likelihood": "of exactly these links, on this map",
    "link_radius": "distance at which a link has even odds",
    "link_temperature": "how gradually those odds fall",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """The parameters that `embed` estimated, and how well its map explains the links.

    Attributes
    ----------
    objective, seed
        The arguments that give this map again.
    gamma
        The exponent of the degrees' tail, or NaN if they have none. Unlike the model's, a real
        graph's can be 2 or less.
    temperature
        The T, from 0.05 to 0.95, at which the model with these degrees has this clustering.
    mean_degree
        The mean degree of the mapped nodes.
    clustering
        The mean local clustering of the nodes with two links or more, from a sample.
    log_likelihood
        The natural logarithm of the probability of exactly these links, when nodes at distance d
        are linked with probability ``1 / (1 + exp((d - link_radius) / (2 * link_temperature)))``.
        Distant unlinked pairs are sampled, which leaves an error below 1%, or 2% for a tree map.
    link_radius, link_temperature
        The values that make that likelihood greatest for this map.
    """

    objective: str
    seed: int
    gamma: float
    temperature: float
    mean_degree: float
    clustering: float
    log_likelihood: float
    link_radius: float
    link_temperature: float

    def _repr_html_(self) -> str:
        return display.fields(self, _MEANINGS)

    def _values(self) -> tuple[object, ...]:
        """With None for NaN, so that a fit without a tail equals its saved copy."""
        return tuple(value if value == value else None for value in astuple(self))

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, Fit) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._values())
