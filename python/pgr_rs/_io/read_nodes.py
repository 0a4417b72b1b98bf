"""The readers of files about a network's nodes: a group, a ranking, or a number for each."""

from collections.abc import Hashable

from .._networks.network import Network, require_network
from .._support import checks
from .._support.wording import counted
from .node_lists import read_names
from .node_tables import QUANTITIES, read_values
from .options import PathLike, checked_encoding, file_name


def read_nodes(path: PathLike, network: Network, *, encoding: str | None = None) -> set[Hashable]:
    """Read a group of a network's nodes, to give as `cooperators` or `refusers`.

    Parameters
    ----------
    path
        Names, one to a line, or a table with a column ``label``, ``name``, ``id`` or ``node``.
    network
        The network whose nodes are named. Any other name is an error.
    encoding
        As for `read_edges`.

    Returns
    -------
    set
        The nodes' labels, as the network has them.
    """
    return set(_listed(path, network, encoding, ranked=False))


def read_ranking(
    path: PathLike, network: Network, *, encoding: str | None = None
) -> list[Hashable]:
    """Read an order of a network's nodes, to give as the `ranking` of `recruit`.

    The arguments are those of `read_nodes`. The labels come as the rows stand, or by a column
    ``rank`` or ``priority`` that counts from 1. No node may stand twice.
    """
    return _listed(path, network, encoding, ranked=True)


def read_node_values(
    path: PathLike, network: Network, field: str, *, encoding: str | None = None
) -> dict[Hashable, float]:
    """Read a number for each node, to give as a field of `Rules`.

    Parameters
    ----------
    path
        Rows ``name value``, or a table with a column of names and one named like the field.
    network, encoding
        As for `read_nodes`.
    field
        ``"sends"``, ``"receives"`` or ``"cost"``.

    Returns
    -------
    dict
        The numbers by label, for the nodes that the file names.
    """
    labels, field = _labels_by_name(network), checks.choice("field", field, QUANTITIES)
    values = read_values(file_name("path", path), field, labels, checked_encoding(encoding))
    return {labels[name]: value for name, value in values.items()}


def _listed(path: PathLike, network: Network, encoding: str | None, ranked: bool) -> list[Hashable]:
    labels, aside = _labels_by_name(network), ""
    if network._annotations.left_out:
        left_out = counted(len(network._annotations.left_out), "node")
        aside = f" (the map leaves out the {left_out} outside the largest component)"
    names = read_names(file_name("path", path), labels, checked_encoding(encoding), ranked, aside)
    return [labels[name] for name in names]


def _labels_by_name(network: Network) -> dict[str, Hashable]:
    """A file has each label as text, also one that is a number."""
    return {str(label): label for label in require_network(network).labels}
