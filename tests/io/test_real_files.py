"""Published networks give the counts that a separate implementation found."""

import pytest
from file_helpers import links, strict

from pgr_rs import navigability, read_edges, read_network

pytestmark = strict

ID_R_THETA = {"columns": ("id", "r", "theta")}


@pytest.mark.parametrize(
    ("folder", "edges", "coordinates", "options", "counts", "success"),
    [
        ("openflights", "openflights_d1.edge", "openflights_d1.inf_coord", {}, (3304, 19054), None),
        ("world-trade", "WTW-2013.edge", "WTW-2013.inf_coord", {}, (189, 550), 0.974164),
        ("brains", "CElegans.edge", "CElegans.coord", ID_R_THETA, (279, 2287), 0.986862),
        ("brains", "Drosophila2.edge", "Drosophila2.coord", ID_R_THETA, (1770, 8905), None),
        (
            "karate",
            "karate.edge",
            "karate_T0.5.txt",
            {"columns": ("id", "theta", "r")},
            (34, 78),
            1,
        ),
        ("karate", "karate.edge", "karate_d1.inf_coord", {}, (34, 78), None),
        (
            "internet-kappa",
            "Internet_edgelist.txt",
            "Internet_coordinates.txt",
            {"columns": ("id", "kappa", "theta"), "mu": 0.0640209},
            (23748, 58414),
            None,
        ),
    ],
)
def test_maps(data_dir, folder, edges, coordinates, options, counts, success):
    edges, coordinates = data_dir / folder / edges, data_dir / folder / coordinates
    network = read_network(edges, coordinates=coordinates, **options)
    assert (network.n_nodes, network.n_edges) == counts
    if success:
        assert navigability(network, pairs="all").success_rate == pytest.approx(success, abs=1e-6)
    with pytest.raises(ValueError, match="swapped"):
        read_network(coordinates, coordinates=edges, **options)
    if options:
        with pytest.raises(ValueError, match="columns="):
            read_network(edges, coordinates=coordinates)


@pytest.mark.parametrize(
    ("name", "options", "counts"),
    [
        ("internet-2015/ipv6.edges", {}, (5162, 13456)),
        ("internet-2015/Internet.edges", {"layer": 1}, (37563, 95031)),
        ("edges-only/20150201.as-rel.txt", {}, (49755, 189837)),
        ("edges-only/as20000102.txt", {}, (6474, 12572)),
        ("edges-only/out.as20000102.txt", {}, (6474, 12572)),
        ("edges-only/tech-as-caida2007.mtx", {}, (26475, 53381)),
        ("edges-only/as-22july06.gml", {}, (22963, 48436)),
        ("edges-only/USAir97.net", {}, (332, 2126)),
    ],
)
def test_graphs(data_dir, name, options, counts):
    graph = read_edges(data_dir / name, **options)
    assert (graph.n_nodes, graph.n_edges) == counts


def test_ark_gives_its_direct_links(data_dir):
    with pytest.warns(UserWarning, match="indirect links"):
        graph = read_edges(data_dir / "edges-only/cycle-aslinks.l7.t1.c006274.20180101.txt")
    assert (graph.n_nodes, graph.n_edges) == (25194, 51172)
    assert "31167,65623" in graph.labels


def test_the_internet_needs_a_layer_and_the_second_is_ipv6(data_dir):
    both, ipv6 = data_dir / "internet-2015/Internet.edges", data_dir / "internet-2015/ipv6.edges"
    with pytest.raises(ValueError, match=r"layer=\.\.\. with one of '1', '2'"):
        read_edges(both)
    assert links(read_edges(both, layer=2)) == links(read_edges(ipv6))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [("karate_d2.inf_coord", {}, "D-Mercator"), ("karate_T0.5.txt", ID_R_THETA, "swapped")],
)
def test_maps_that_would_be_misread(data_dir, name, options, message):
    with pytest.raises(ValueError, match=message):
        read_network(
            data_dir / "karate/karate.edge", coordinates=data_dir / "karate" / name, **options
        )


def test_a_backbone_with_repeated_labels(data_dir):
    with pytest.warns(UserWarning, match="share their labels"):
        graph = read_edges(data_dir / "infrastructure/Cogentco.gml")
    assert (graph.n_nodes, graph.n_edges, len(set(graph.labels))) == (197, 243, 197)


def test_the_ndn_testbed_routes_on_its_own_coordinates(data_dir):
    network = read_network(data_dir / "infrastructure/testbed.conf")
    assert (network.n_nodes, network.n_edges) == (37, 95)
    assert navigability(network, pairs="all").success_rate == pytest.approx(0.415165, abs=1e-6)
