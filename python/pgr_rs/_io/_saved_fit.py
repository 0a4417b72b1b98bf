"""A map's Fit as one line of text, tied to the links and coordinates that it describes.

It is text, not several numbers, because igraph and spreadsheets round numbers, seeds included.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_type_hints

from .._networks.fit import Fit
from .._networks.network import Network
from . import _checksums
from .text.errors import fault, shown

_FIELD_TYPES = get_type_hints(Fit)


@dataclass(frozen=True)
class SavedFit:
    """A fit from a file, with the checksums of the map that it was saved with."""

    fit: Fit
    names: str
    links: str
    positions: float

    def describes(self, network: Network) -> bool:
        """Whether this is still the map that was fitted."""
        names = _checksums.name_hashes([str(label) for label in network.labels])
        return (
            self.names == _checksums.of_names(names)
            and self.links == _checksums.of_links(names, network.edges)
            and _checksums.same_positions(self.positions, names, network.r, network.theta)
        )


def fit_text(network: Network, labels: list[str]) -> str:
    """Words `name=value`, or nothing for a network without a fit."""
    if network.fit is None:
        return ""
    names = _checksums.name_hashes(labels)
    values = {name: kind(getattr(network.fit, name)) for name, kind in _FIELD_TYPES.items()}
    values["names"] = _checksums.of_names(names)
    values["links"] = _checksums.of_links(names, network.edges)
    values["positions"] = _checksums.of_positions(names, network.r, network.theta)
    return " ".join(f"{name}={value}" for name, value in values.items())


def read_fit(file: str, text: str, line: int) -> SavedFit:
    """What `fit_text` wrote."""
    values = dict(word.partition("=")[::2] for word in text.split())
    try:
        fit = Fit(**{name: kind(values[name]) for name, kind in _FIELD_TYPES.items()})
        return SavedFit(fit, values["names"], values["links"], float(values["positions"]))
    except (KeyError, ValueError):
        raise fault(
            file,
            f"the saved fit {shown(text)} is damaged; get a fresh copy, or delete the fit to read "
            "the map without it",
            line,
        ) from None
