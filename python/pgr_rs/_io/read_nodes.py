"""The readers of files about a network's nodes: a group, a ranking, numbers or a demand."""

from collections.abc import Hashable

from .._networks.network import Network, require_network
from .._support import checks
from ._membership import GROUPS
from ._node_columns import Nodes
from .demand_tables import read_amounts
from .node_lists import read_names
from .node_tables import QUANTITIES, read_values
from .options import PathLike, checked_encoding, file_name
from .text.errors import fault


def read_nodes(
    path: PathLike, network: Network, *, group: str | None = None, encoding: str | None = None
) -> set[Hashable]:
    """Read some of a network's nodes, to give as `cooperators`, `agreed`, `refusers` or `gateways`.

    Parameters
    ----------
    path
        Names, one to a line, or a table with a column ``label``, ``name``, ``hostname``, ``id`` or
        ``node``.
    network
        The network whose nodes are named, each by its label or by a name that no other has. A node
        that was left out with a smaller part is skipped with a warning. Any other is an error.
    group
        Which of those four the nodes are. For the last three, a table may then have a column such
        as ``agreed``, ``refuses`` or ``gateway``, and only its rows with a yes count. Without
        `group`, a table is refused if such a column holds anything but yes.
    encoding
        As for `read_edges`.

    Returns
    -------
    set
        The nodes' labels, as the network has them.
    """
    group = None if group is None else checks.choice("group", group, GROUPS)
    return set(_listed(path, network, encoding, group=group))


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
    nodes, field = _nodes_of(network), checks.choice("field", field, QUANTITIES)
    values = read_values(file := file_name("path", path), field, nodes, checked_encoding(encoding))
    nodes.warn_of_left_out(file, values)
    return {nodes.labels[name]: value for name, value in values.items() if name in nodes.labels}


def read_demand(
    path: PathLike, network: Network, *, encoding: str | None = None
) -> dict[tuple[Hashable, Hashable], float]:
    """Read how much each node sends to each other, to give as the `demand` of `Rules`.

    Parameters
    ----------
    path
        Rows ``source target amount``, with or without a header, or a square matrix with a row for
        each source. The amounts of a pair that is listed twice add up.
    network, encoding
        As for `read_nodes`.

    Returns
    -------
    dict
        The amounts above 0, by the labels of source and target.
    """
    nodes, file = _nodes_of(network), file_name("path", path)
    amounts = read_amounts(file, nodes, checked_encoding(encoding))
    nodes.warn_of_left_out(file, (end for pair in amounts for end in pair))
    labels = nodes.labels
    demand = {
        (labels[source], labels[target]): amount
        for (source, target), amount in amounts.items()
        if source in labels and target in labels
    }
    if not demand:
        raise fault(file, "the demand is 0 for every pair of two different nodes of the network")
    return demand


def _listed(
    path: PathLike,
    network: Network,
    encoding: str | None,
    ranked: bool = False,
    group: str | None = None,
) -> list[Hashable]:
    nodes, file = _nodes_of(network), file_name("path", path)
    names = read_names(file, nodes, checked_encoding(encoding), ranked, group)
    nodes.warn_of_left_out(file, names)
    return [nodes.labels[name] for name in names if name in nodes.labels]


def _nodes_of(network: Network) -> Nodes:
    return Nodes(require_network(network)._directory)
