"""What other tools write is read right, and what plexcut writes loads in them."""

import json
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from uunet import _multinet as multinet

import plexcut

INPUTS = Path(__file__).parents[2] / "crates/formats/tests/inputs"


def by_name(network):
    """Each layer's edges, and all the nodes."""

    def name(node):
        return str(network.names.get(node, node))

    layers = {
        layer: {frozenset(map(name, edge)) for edge in network.edges(layer)}
        for layer in network.layers
    }
    return layers, set(map(name, network.nodes))


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def by_igraph(format):
    return lambda graph, path: igraph.Graph.from_networkx(graph, "name").write(str(path), format)


WITH_LAYERS = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "edge list": nx.write_edgelist,
    "multiline list": nx.write_multiline_adjlist,
    "node-link": as_json(nx.node_link_data),
    "cytoscape": as_json(nx.cytoscape_data),
    "igraph's graphml": by_igraph("graphml"),
    "igraph's gml": by_igraph("gml"),
}

ONE_LAYER = WITH_LAYERS | {
    "adjacency list": nx.write_adjlist,
    "matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "igraph's lgl": lambda graph, path: igraph.Graph.from_networkx(graph, "name").write_lgl(
        str(path), weights=None
    ),
}


@pytest.fixture
def named(graphs):
    """Layers that list their nodes in different orders."""
    return [nx.Graph((f"v{a}", f"v{b}") for a, b in graph.edges) for graph in graphs]


@pytest.mark.parametrize("attribute", ["layer", "type"])
@pytest.mark.parametrize("writer", WITH_LAYERS)
def test_a_multigraph_that_they_write(named, writer, attribute, tmp_path):
    layers = dict(zip(["rail", "road"], named, strict=True))
    edges = [(*edge, {attribute: name}) for name, graph in layers.items() for edge in graph.edges]
    WITH_LAYERS[writer](nx.MultiGraph(edges), tmp_path / "network")
    assert by_name(plexcut.read(tmp_path / "network")) == by_name(plexcut.read(layers))


@pytest.mark.parametrize("writer", ONE_LAYER)
def test_one_file_a_layer_that_they_write(named, writer, tmp_path):
    for number, graph in enumerate(named, 1):
        ONE_LAYER[writer](graph, tmp_path / str(number))
    assert by_name(plexcut.read(tmp_path)) == by_name(plexcut.read(named))


@pytest.mark.parametrize(
    "write",
    [
        lambda matrix, file: scipy.io.mmwrite(file, matrix),
        lambda matrix, file: scipy.io.mmwrite(file, matrix.toarray(), symmetry="symmetric"),
        lambda matrix, file: scipy.io.mmwrite(file, matrix.toarray(), symmetry="general"),
        lambda matrix, file: np.savetxt(file, matrix.toarray()),
    ],
)
def test_a_matrix_that_they_write(graphs, write, tmp_path):
    with (tmp_path / "matrix").open("wb") as file:
        write(nx.to_scipy_sparse_array(graphs[0], range(60)), file)
    from_one = nx.relabel_nodes(graphs[0], lambda node: node + 1)
    assert by_name(plexcut.read(tmp_path / "matrix")) == by_name(plexcut.read(from_one))


@pytest.fixture(params=["mpx_isolated.csv", "mpx_named_layers.edges", "mpx_some_names.csv", None])
def network(request):
    if request.param:
        return plexcut.read(INPUTS / request.param)
    awkward = [("Lee, Zoë", '"A"', "a, b"), ("#1", "-2", "東"), ("<&>", "<&>", "東")]
    return plexcut.read(pd.DataFrame(awkward, columns=["source", "target", "layer"]))


def test_mpx_loads_in_multinet_and_comes_back(network, tmp_path):
    network.write(tmp_path / "ours.mpx")
    theirs = multinet.read(str(tmp_path / "ours.mpx"))
    assert multinet.num_actors(theirs) == len(network.nodes)
    assert multinet.num_layers(theirs) == len(network.layers)
    assert multinet.num_edges(theirs) == sum(network.edge_counts)
    multinet.write(theirs, str(tmp_path / "theirs.mpx"))
    assert by_name(plexcut.read(tmp_path / "ours.mpx")) == by_name(network)
    assert sorted(plexcut.read(tmp_path / "theirs.mpx").edge_counts) == sorted(network.edge_counts)


def test_graphml_loads_in_networkx_and_igraph(network, tmp_path):
    path = tmp_path / "ours.graphml"
    network.write(path)
    graph = nx.read_graphml(path, force_multigraph=True)
    assert set(graph) == set(network.nodes)
    edges = {(frozenset((a, b)), layer) for a, b, layer in graph.edges(data="layer")}
    assert edges == {(frozenset(at), name) for name in network.layers for at in network.edges(name)}
    theirs = igraph.Graph.Read_GraphML(str(path))
    assert theirs.vcount() == len(network.nodes)
    assert sorted(theirs.es["layer"]) == sorted(layer for _, layer in edges)
