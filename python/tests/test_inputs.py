"""Each form that a network can take."""

import subprocess
import sys
from dataclasses import dataclass

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pymnet
import pytest
import scipy.sparse

import plexcut
from support import plain_largest


def arrays(graphs, dtype=None):
    return [np.array(graph.edges, dtype=dtype) for graph in graphs]


def rows(graphs):
    return [(*edge, name) for name, graph in enumerate(graphs, 1) for edge in graph.edges]


def multigraph(graphs):
    return nx.MultiGraph([(a, b, {"layer": name}) for a, b, name in rows(graphs)])


def igraph_with_layers(graphs):
    edges = rows(graphs)
    return igraph.Graph([row[:2] for row in edges], edge_attrs={"layer": [row[2] for row in edges]})


def pymnet_multiplex(graphs):
    network = pymnet.MultiplexNetwork(couplings="categorical")
    for source, target, name in rows(graphs):
        network[source, target, name] = 1
    return network


def pymnet_multilayer(graphs):
    network = pymnet.MultilayerNetwork(aspects=1)
    for source, target, name in rows(graphs):
        network[source, target, name, name] = 1
    network[0, 0, 1, 2] = 1
    return network


FORMS = {
    "networkx": lambda graphs: graphs,
    "dict": lambda graphs: dict(enumerate(graphs, 1)),
    "generator": iter,
    "directed": lambda graphs: [nx.DiGraph(list(graph.edges)) for graph in graphs],
    "multigraph": multigraph,
    "igraph": lambda graphs: [igraph.Graph(list(graph.edges)) for graph in graphs],
    "igraph with layers": igraph_with_layers,
    "pairs": lambda graphs: [list(graph.edges) for graph in graphs],
    "edge views": lambda graphs: [graphs[0].edges, nx.MultiGraph(graphs[1]).edges],
    "arrays": arrays,
    "arrays of bytes": lambda graphs: arrays(graphs, np.uint8),
    "arrays of floats": lambda graphs: arrays(graphs, float),
    "big-endian arrays": lambda graphs: arrays(graphs, ">i8"),
    "strided arrays": lambda graphs: [np.asfortranarray(a)[::-1, ::-1] for a in arrays(graphs)],
    "stacked arrays": lambda graphs: np.stack(arrays(graphs)),
    "sparse arrays": lambda graphs: list(map(nx.to_scipy_sparse_array, graphs)),
    "triangular matrices": lambda graphs: [
        scipy.sparse.coo_matrix(np.triu(nx.to_numpy_array(graph))) for graph in graphs
    ],
    "dense matrices": lambda graphs: list(map(nx.to_numpy_array, graphs)),
    "stacked matrices": lambda graphs: np.stack(list(map(nx.to_numpy_array, graphs))) > 0,
    "adjacency tables": lambda graphs: [nx.to_pandas_adjacency(graph)[::-1] for graph in graphs],
    "table": lambda graphs: pd.DataFrame(rows(graphs), columns=["Source", "Target", "Layer"]),
    "tables": lambda graphs: list(map(nx.to_pandas_edgelist, graphs)),
    "pymnet multiplex": pymnet_multiplex,
    "pymnet multilayer": pymnet_multilayer,
    "mixed": lambda graphs: [nx.to_scipy_sparse_array(graphs[0]), graphs[1]],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_network(graphs, form):
    network = plexcut.read(FORMS[form](graphs))

    assert network.nodes == tuple(range(60))
    assert {type(node) for node in network.nodes} == {int}
    assert network.layers == ["1", "2"]
    assert network.edge_counts == [150, 150]
    for name, graph in enumerate(graphs, 1):
        assert network.edges(name) == sorted(tuple(sorted(edge)) for edge in graph.edges)


@dataclass(frozen=True, eq=False)
class Station:
    """It is equal only to itself, has no order, and prints as every other does."""

    number: int

    def __repr__(self):
        return "a station"


@pytest.mark.parametrize(
    "make",
    [
        Station,
        lambda node: (node // 8, node % 8),
        lambda node: frozenset({node, -1}),
        lambda node: node // 2 if node % 2 else str(node // 2),
        lambda node: f"caf\udce9 {node}",
        lambda node: " " * node,
    ],
    ids=["objects", "tuples", "sets", "numbers and their texts", "surrogates", "blanks"],
)
def test_results_hold_the_callers_own_nodes(graphs, make):
    own = {node: make(node) for node in graphs[0]}
    graphs = [nx.relabel_nodes(graph, own) for graph in graphs]

    removed = plexcut.dismantle(graphs, protect=[own[0]]).removed

    assert {id(node) for node in removed} <= {id(node) for node in own.values()}
    assert own[0] not in removed
    assert plain_largest(graphs, removed) <= 7


@pytest.mark.parametrize("far", [-5, 2**62, "x"])
def test_an_arrays_nodes_are_those_that_it_names(far):
    edges = np.array([[7, far], [far, 9]], dtype=object if far == "x" else None)
    assert plexcut.mutual_clusters(edges) == [{7, 9, far}]


def test_igraph_vertices_are_matched_by_name():
    first = igraph.Graph.TupleList([("a", "b"), ("c", "d")])
    second = igraph.Graph.TupleList([("d", "a"), ("c", "d")])
    assert plexcut.mutual_clusters([first, second]) == [{"c", "d"}, {"a"}, {"b"}]


def test_a_stored_zero_is_no_edge():
    matrix = scipy.sparse.csr_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))
    assert plexcut.mutual_clusters(matrix) == [{0, 1}, {2}]


def test_loops_and_repeats_do_not_count():
    network = plexcut.read([[(1, 2), (2, 1), (3, 3)], []])
    assert (network.nodes, network.edge_counts) == ((1, 2, 3), [1, 0])


def test_columns_can_be_named():
    table = pd.DataFrame({"mode": ["air", "rail"], "a": ["x", "y"], "b": ["y", "z"], "km": [9, 1]})
    network = plexcut.read(table, source_column="a", target_column="b", layer_column="mode")
    assert [network.edges(name) for name in ("air", "rail")] == [[("x", "y")], [("y", "z")]]


TRIPS = [(1, 2, "air"), (2, 3, "rail"), (3, 4, "rail")]


@pytest.mark.parametrize("name", ["type", "mode", "key"])
def test_a_graphs_layer_is_found_as_a_files_is(name):
    graph = nx.MultiGraph()
    for source, target, layer in TRIPS:
        graph.add_edge(source, target, **{name: layer})
    assert plexcut.read(graph).layers == ["air", "rail"]
    assert plexcut.read(graph, layer_column="none").edge_counts == [3]


def test_a_graph_with_a_doubtful_attribute_is_one_layer_with_a_note():
    graph = nx.Graph([(source, target, {"firm": layer}) for source, target, layer in TRIPS])
    assert 'layer_column="firm"' in plexcut.read(graph).notes[0]
    assert plexcut.read(graph, layer_column="firm").edge_counts == [1, 2]


def test_gephis_type_is_no_layer():
    table = pd.DataFrame(TRIPS, columns=["Source", "Target", "Relation"]).assign(Type="Undirected")
    assert plexcut.read(table).layers == ["air", "rail"]


def test_one_column_a_layer_and_a_least_weight():
    table = pd.DataFrame({"u": [1, 2], "v": [2, 3], "air": [0, 0.9], "weight": [0.2, 0.6]})
    assert plexcut.read(table, layer_columns=["air", "weight"]).edge_counts == [1, 2]
    graph = nx.from_pandas_edgelist(table, "u", "v", "weight")
    for form in (table, graph, [graph], [igraph.Graph.from_networkx(graph)]):
        assert plexcut.read(form, min_weight=0.5).edge_counts == [1]
    assert plexcut.read(nx.to_scipy_sparse_array(graph), min_weight=0.5).edges(1) == [(1, 2)]


def test_layers_that_a_library_renumbered_are_matched_by_name(caplog):
    graphs = [nx.Graph([("a", "b"), ("c", "d")]), nx.Graph([("d", "a"), ("c", "d")])]
    first, second = map(igraph.Graph.from_networkx, graphs)
    for layers in ([first, second], [first, graphs[1]]):
        assert plexcut.mutual_clusters(layers) == [{"c", "d"}, {"a"}, {"b"}]
    plexcut.read([igraph.Graph([(0, 1)]), igraph.Graph([(0, 1)])])
    assert "matched by position" in caplog.text


def test_protect_must_say_whether_it_means_an_id_or_a_name(tmp_path):
    path = tmp_path / "path.gml"
    nx.write_gml(nx.path_graph([1, 0, 2]), path)
    with pytest.raises(ValueError, match="'name:0'"):
        plexcut.dismantle(path, max_cluster=1, protect=[0])
    assert plexcut.dismantle(path, max_cluster=1, protect=["name:0"]).size == 2
    assert plexcut.dismantle(path, max_cluster=1, protect=["id:0"]).size == 1


def test_the_answer_does_not_depend_on_how_a_graph_was_built(graphs):
    backwards = [list(graph.edges)[::-1] for graph in graphs]
    assert plexcut.dismantle(backwards, seed=3) == plexcut.dismantle(graphs, seed=3)


def test_layers_nodes_and_views_can_be_chosen():
    layers = {"rail": [(1, 2), (2, 3)], "road": [(1, 2)], "air": [(3, 4)]}
    rules = {"all": (1, 2, 3, 4), "active": (1, 2, 3), "shared": (1, 2)}
    for rule, nodes in rules.items():
        assert plexcut.read(layers, layers=["rail", "road"], nodes=rule).nodes == nodes
    assert plexcut.read(layers, layers="air,rail").layers == ["air", "rail"]
    assert plexcut.mutual_clusters(layers, view="aggregate") == [{1, 2, 3, 4}]
    assert plexcut.mutual_clusters(layers, view="layer:air")[0] == {3, 4}


def test_nodes_that_a_rule_leaves_out_are_skipped_with_a_note(caplog):
    layers = [[("a", "b"), ("b", "c")], [("b", "c")]]
    assert plexcut.verify(layers, ["a", "b"], nodes="shared").size == 1
    assert "skipped 1 of 2 nodes" in caplog.text


def test_ignored_directions_are_noted(caplog):
    assert plexcut.read([nx.DiGraph([(1, 2)])]).notes == ("the edges' directions are ignored",)
    assert caplog.messages == ["the edges' directions are ignored"]


def test_files(tmp_path):
    table, rail, road = (tmp_path / name for name in ("trips.csv", "rail.txt", "road.txt"))
    table.write_text("from,to,layer\n1,2,rail\n2,3,rail\n1,2,road\n3,4,road\n")
    rail.write_text("1 2\n2 3\n")
    road.write_text("1 2\n3 4\n")

    for source in (table, str(table), [rail, str(road)]):
        assert plexcut.mutual_clusters(source) == [{"1", "2"}, {"3"}, {"4"}]
    assert plexcut.mutual_clusters(table, layers=["rail"], nodes="active") == [{"1", "2", "3"}]
    # A file's ids are texts, but a number finds its node.
    assert plexcut.mutual_clusters(table, [1, "3"]) == [{"2"}, {"4"}]


def test_sets_and_costs_from_files_series_and_lists(graphs, tmp_path):
    costs = [1 + node % 3 for node in range(60)]
    (tmp_path / "costs.csv").write_text("".join(f"{n},{c}\n" for n, c in enumerate(costs)))
    (tmp_path / "protect.txt").write_text("4\n11\n")
    options = {"effort": "fast", "protect": [4, 11]}
    expected = plexcut.dismantle(graphs, costs=dict(enumerate(costs)), **options)

    for form in (costs, np.array(costs), pd.Series(costs)[::-1], tmp_path / "costs.csv"):
        assert plexcut.dismantle(graphs, costs=form, **options) == expected
    for form in (np.array([4, 11]), {4, 11}, tmp_path / "protect.txt"):
        assert plexcut.dismantle(graphs, costs=costs, **options | {"protect": form}) == expected


def test_only_numpy_is_needed():
    script = """
import sys
for name in "networkx igraph scipy pandas pymnet matplotlib dask distributed".split():
    sys.modules[name] = None
import plexcut
result = plexcut.dismantle([[(1, 2), (2, 3)]], max_cluster=1)
print(result.removed)
for optional in (result.to_pandas, result.plot):
    try:
        optional()
    except ImportError as error:
        print(error)
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120)
    assert output.splitlines() == [
        "[2]",
        "to_pandas() needs pandas: pip install pandas",
        "plot() needs matplotlib: pip install matplotlib",
    ]
