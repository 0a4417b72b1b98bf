"""GraphML that has been through networkx, igraph or Gephi."""

import igraph
import networkx as nx
import numpy as np
import pytest
from file_helpers import exactly, links, named, saved, strict
from saved_maps import AWKWARD, FIT, chain, fitted, sample

from pgr_rs import MissingCoordinates, read_edges, read_network, write_network

pytestmark = strict

GREY = {"r": [153, 153], "g": [153, 153], "b": [153, 153]}


def two_nodes(folder, ids=("a", "b"), version=None, **attributes):
    attributes = {"theta": [0.5, 2.5], **attributes}
    keys = "".join(f'<key attr.name="{name}" for="node" id="{name}"/>' for name in attributes)
    body = f'<data key="pgr_format_version">{version}</data>' if version else ""
    for node, name in enumerate(ids):
        data = (f'<data key="{key}">{values[node]}</data>' for key, values in attributes.items())
        body += f'<node id="{name}">{"".join(data)}</node>'
    body += f'<edge source="{ids[0]}" target="{ids[1]}"/>'
    return saved(folder, f"<graphml>{keys}<graph>{body}</graph></graphml>")


@pytest.mark.parametrize("network", [sample(), chain(AWKWARD)])
def test_networkx_keeps_everything(tmp_path, network):
    path = tmp_path / "n.graphml"
    write_network(fitted(network), path)
    graph = nx.read_graphml(path)
    assert list(graph) == exactly(network)[0]
    assert [*graph.nodes.values()][1] == {"radius": network.r[1], "theta": network.theta[1]}
    nx.write_graphml(graph, path)
    again = read_network(path)
    assert (exactly(again), repr(again.fit)) == (exactly(network), repr(FIT))


@pytest.mark.parametrize("then_networkx", [False, True])
def test_igraph_keeps_names_and_fit_and_rounds_coordinates(tmp_path, then_networkx):
    # igraph refuses the empty id, and writes a carriage return as a line end.
    network = fitted(chain([label for label in AWKWARD if label and "\r" not in label]))
    path = str(tmp_path / "n.graphml")
    write_network(network, path)
    igraph.Graph.Read_GraphML(path).write_graphml(path)
    if then_networkx:
        nx.write_graphml(nx.read_graphml(path), path)
    again = read_network(path)
    assert (exactly(again)[:2], repr(again.fit)) == (exactly(network)[:2], repr(FIT))
    np.testing.assert_allclose([again.r, again.theta], [network.r, network.theta], rtol=1e-14)


@pytest.mark.parametrize(
    ("ids", "attributes", "labels"),
    [
        (("n0", "n1"), {"id": ["Rome", "Oslo"]}, ("Rome", "Oslo")),
        (("n0", "n1"), {"id": ["n0", "n1"], "name": ["Rome", "Oslo"]}, ("Rome", "Oslo")),
        (("n0", "n1"), {"id": ["Rome", "Oslo"], "name": ["x", "x"]}, ("Rome", "Oslo")),
        (("n0", "n1"), {"id": ["Rome", ""]}, ("n0", "n1")),
        (("a", "b"), {"id": ["Rome", "Oslo"]}, ("a", "b")),
    ],
)
def test_only_made_up_ids_give_way_to_an_attribute(tmp_path, ids, attributes, labels):
    assert read_edges(two_nodes(tmp_path, ids, **attributes)).labels == labels


def test_gephis_red_is_no_radius(tmp_path):
    with pytest.raises(MissingCoordinates) as caught:
        read_network(two_nodes(tmp_path, **GREY))
    assert links(caught.value.edges) == named("a-b")


@pytest.mark.parametrize(
    "attributes",
    [
        {"radius": [4, 1.5], **GREY},
        {"radius": [4, 1.5]},
        {"r": [4, 1.5]},
        {**GREY, "r": [4, 1.5]},
        {"radius": [4.0, 1.5], "r": [4, 1.5]},
        {"radius": [9, 9], "r": [4, 1.5], "version": 1},
        {"radius": [4, 1.5], "r": [9, 9], "version": 2},
    ],
)
def test_the_radius_is_found(tmp_path, attributes):
    assert read_network(two_nodes(tmp_path, **attributes)).r.tolist() == [4, 1.5]


def test_whole_radii_without_green_and_blue_are_no_colour(tmp_path):
    assert read_network(two_nodes(tmp_path, r=[4, 2], b=[1, 1])).r.tolist() == [4, 2]


def test_two_candidates_for_the_radius_are_refused(tmp_path):
    path = two_nodes(tmp_path, radius=[9, 9], r=[4, 1.5])
    with pytest.raises(ValueError, match="node 'a' has radius '9' and r '4'"):
        read_network(path)
    assert read_edges(path).n_edges == 1
