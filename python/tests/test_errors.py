"""Bad input raises an ordinary exception that says what is wrong."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pymnet
import pytest
import scipy.sparse

import plexcut
from support import command, duplex

TWINS = igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]})


@pytest.mark.parametrize(
    ("network", "kind", "message"),
    [
        (None, TypeError, "a network is a list or dict of layers"),
        ([], ValueError, "no nodes"),
        ([nx.Graph()], ValueError, "no nodes"),
        ([[(1, 2)], 3], TypeError, "layer 2: a layer is"),
        ([(1, 2), (2, 3)], ValueError, "a network is a list of layers"),
        ([[(1, 2, 0.5)]], ValueError, "is no edge"),
        ([[(1, None)]], ValueError, "missing end"),
        ([[([1], [2])]], TypeError, "layer 1: .*unhashable"),
        ([np.arange(1, 10).reshape(3, 3)], ValueError, "two columns"),
        ([np.array([[1, 2.5]])], ValueError, "whole numbers"),
        ([np.array([[1, np.nan]])], ValueError, "whole numbers"),
        ([scipy.sparse.csr_array((2, 3))], ValueError, "square"),
        ([TWINS], ValueError, "each needs its own"),
        ({1: [(1, 2)], "1": [(1, 2)]}, ValueError, "two layers are called"),
        (pd.DataFrame({"p": [1], "q": [2], "r": [3]}), ValueError, "source_column="),
        (
            pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, 4], "firm": list("aab")}),
            ValueError,
            'layer_column="firm"',
        ),
        (nx.Graph([(1, 2, {"layer": "a"}), (2, 3, {"layer": np.nan})]), ValueError, "no 'layer'"),
        (
            pd.DataFrame({"from": [1, 2], "to": [2, None]}),
            ValueError,
            "the table: row 1: .* is short",
        ),
        (nx.Graph([(1, 2, {"layer": "a"}), (2, 3)]), ValueError, "from 2 to 3 has no 'layer'"),
        (pymnet.MultilayerNetwork(aspects=2), ValueError, "several aspects"),
        ("no-such-file.csv", FileNotFoundError, "no-such-file.csv"),
    ],
)
def test_bad_networks(network, kind, message):
    with pytest.raises(kind, match=message):
        plexcut.dismantle(network)


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"replica": 2}, TypeError, "did you mean 'replicas'"),
        ({"method": "best"}, ValueError, "method: .*choose one of auto"),
        ({"effort": 3}, TypeError, "effort: "),
        ({"replicas": 0}, ValueError, "replicas: .*1 or more"),
        ({"replicas": 1.5}, TypeError, "replicas: "),
        ({"replicas": 10**9}, ValueError, "replicas must be from 1"),
        ({"seed": -1}, ValueError, "seed: "),
        ({"threads": 10**6}, ValueError, "threads: give at most"),
        ({"time_limit": float("nan")}, ValueError, "time_limit: .*above 0"),
        ({"max_cluster": 2.5}, ValueError, "max_cluster: .*such as 1%"),
        ({"radius": 0, "method": "ci"}, ValueError, "radius"),
        ({"layers": ["air"]}, ValueError, "the layers are 1, 2"),
        ({"view": "flat"}, ValueError, "there is no view"),
        ({"nodes": "some"}, ValueError, "there is no node rule"),
        ({"format": "csv"}, ValueError, "it is for files"),
        ({"protect": ["7"]}, ValueError, "protect: there is no node '7'"),
        ({"protect": range(60)}, ValueError, "no set can work"),
        ({"costs": {0: 1}}, ValueError, "59 of the nodes have none"),
        ({"costs": [-1] * 60}, ValueError, "cost"),
        ({"costs": ["low"] * 60}, TypeError, "costs: "),
        ({"executor": 4}, TypeError, "executor: give a"),
    ],
)
def test_bad_options(graphs, options, kind, message):
    with pytest.raises(kind, match=message):
        plexcut.dismantle(graphs, **options)


def test_a_single_node_is_not_taken_for_a_file():
    with pytest.raises(TypeError, match=r"such as \['b'\]"):
        plexcut.verify([[("a", "b")]], "b")


def test_an_order_may_not_repeat_a_node(graphs):
    with pytest.raises(ValueError, match="twice"):
        plexcut.curve(graphs, [1, 2, 1])


def test_a_time_limit_that_passes_before_any_set():
    with pytest.raises(TimeoutError, match="the time limit passed"):
        plexcut.dismantle(duplex(size=2000), method="ci", time_limit=1e-9)


def test_the_message_is_the_commands(tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text("from,to,layer\na,b,rail\nb\n")
    with pytest.raises(ValueError, match=r"trips\.csv") as raised:
        plexcut.read(path)
    assert str(raised.value) in command("info", path).stderr


def test_a_failed_write(graphs, tmp_path):
    (tmp_path / "plain").touch()
    with pytest.raises(OSError, match="plain"):
        plexcut.read(graphs).write(tmp_path / "plain" / "duplex.plex")
