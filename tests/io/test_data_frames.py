"""Edge tables as data frames save them, whose row numbers can pass for a column of nodes."""

import networkx as nx
import pytest

from pgr_rs import read_edges

GRAPHS = {
    "karate": nx.karate_club_graph(),
    "names": nx.les_miserables_graph(),
    "ring": nx.cycle_graph(12),
    "tree": nx.balanced_tree(2, 3),
    "clique": nx.complete_graph(5),
}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize(
    "ends", [("source", "target"), ("from", "to"), ("u", "v"), ("node1", "node2")]
)
def test_with_and_without_the_index(tmp_path, name, suffix, index, ends):
    frame, path = nx.to_pandas_edgelist(GRAPHS[name], *ends), tmp_path / f"links.{suffix}"
    (frame.to_csv if suffix == "csv" else frame.to_excel)(path, index=index)
    graph = read_edges(path)
    found = {frozenset(graph.labels[end] for end in link) for link in graph.edges.tolist()}
    assert found == {frozenset(map(str, link)) for link in GRAPHS[name].edges}


def test_a_table_of_nodes_under_another_suffix_is_refused_without_a_choice_of_delimiters(tmp_path):
    rows = "".join(f"{k},Member {name},3\n" for k, name in enumerate("PQRSTU"))
    (tmp_path / "nodes.txt").write_text("# index, label, group\n" + rows)
    with pytest.raises(ValueError, match="describe nodes"):
        read_edges(tmp_path / "nodes.txt")
