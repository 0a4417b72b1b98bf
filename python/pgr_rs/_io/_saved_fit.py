"""A map's Fit as one line of text, tied to the links and coordinates that it describes.

It is text, not several numbers, because igraph and spreadsheets round numbers, seeds included.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_type_hints

from .._networks.fit import Fit
from .._networks.network import Network
from .._networks.routing import navigability
from . import _checksums
from .text.errors import fault, shown

_FIELD_TYPES = get_type_hints(Fit)
#: The messages that try a rounded tree map, and the most nodes of which all pairs are tried.
_SAMPLE, _MOST_COUNTED = 20_000, 10_000


@dataclass(frozen=True)
class SavedFit:
    """A fit from a file, with the checksums of the map that it was saved with."""

    fit: Fit
    names: str
    links: str
    positions: float
    #: Of a tree map's exact coordinates, in files that have it.
    bits: str | None

    def describes(self, network: Network) -> bool:
        """Whether this is still the map that was fitted."""
        names = _checksums.name_hashes([str(label) for label in network.labels])
        return (
            self.names == _checksums.of_names(names)
            and self.links == _checksums.of_links(names, network.edges)
            and _checksums.same_positions(self.positions, names, network.r, network.theta)
        )

    def doubt_about_tree(self, network: Network) -> str | None:
        """That a tree map may no longer deliver every message, since it was rounded.

        Far from the root its nodes' angles differ in their last digits only.
        """
        if self.fit.objective != "tree":
            return None
        map_ = _checksums.name_hashes(list(map(str, network.labels))), network.r, network.theta
        if self.bits is None:
            is_unchanged = _checksums.of_positions(*map_) == self.positions
        else:
            is_unchanged = _checksums.of_bits(*map_) == self.bits
        if is_unchanged:
            return None
        success = navigability(network, pairs=_SAMPLE, seed=0).success_rate
        if success == 1 and network.n_nodes <= _MOST_COUNTED:
            success = navigability(network, pairs="all").success_rate
            if success == 1:
                return None
        finding = f"it delivers about {min(success, 0.999):.1%} of messages"
        if success == 1:
            finding = f"{_SAMPLE:,} random messages arrive, but that is no proof for all"
        return (
            f"this was a tree map, but its coordinates were rounded, and {finding}; it is read "
            "without its fit (use the file as it was saved, or make the map again)"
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
    if network.fit.objective == "tree":
        values["bits"] = _checksums.of_bits(names, network.r, network.theta)
    return " ".join(f"{name}={value}" for name, value in values.items())


def read_fit(file: str, text: str, line: int) -> SavedFit:
    """What `fit_text` wrote."""
    values = dict(word.partition("=")[::2] for word in text.split())
    try:
        fit = Fit(**{name: kind(values[name]) for name, kind in _FIELD_TYPES.items()})
        checks = values["names"], values["links"], float(values["positions"]), values.get("bits")
        return SavedFit(fit, *checks)
    except (KeyError, ValueError):
        raise fault(
            file,
            f"the saved fit {shown(text)} is damaged; get a fresh copy, or delete the fit to read "
            "the map without it",
            line,
        ) from None
