"""Random failure, growing clusters, random networks and methods side by side."""

import copy
import pickle
import random
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import plexcut
from support import command_json, duplex, plain_clusters, plain_largest

FIXTURE = Path(__file__).parent / "fixtures" / "percolation-v1.pickle"


def test_the_curve_is_the_mean_over_all_subsets_of_the_unprotected_nodes():
    graphs = duplex(size=8, degree=4)
    result = plexcut.percolate(graphs, samples=4000, protect=[0])
    subsets = [gone for count in range(8) for gone in combinations(range(1, 8), count)]
    sizes = {gone: plain_largest(graphs, gone) / 8 for gone in subsets}
    for p, mean in list(zip(result.p, result.largest, strict=True))[::10]:
        exact = sum(p ** (7 - len(g)) * (1 - p) ** len(g) * size for g, size in sizes.items())
        assert mean == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("fail", ["nodes", "edges"])
def test_the_command_gives_the_same_answer(file, fail):
    result = plexcut.percolate(file, fail=fail, samples=30, seed=4, threads=1)
    printed = command_json("percolate", file, "--fail", fail, "--samples", 30, "--seed", 4)
    for key in ["p", "largest", "deviation", "threshold", "threshold_error", "samples", "fail"]:
        assert getattr(result, key) == printed[key]


def test_a_time_limit_gives_the_samples_so_far(graphs):
    result = plexcut.percolate(graphs, samples=10**9, time_limit=0.05)
    assert 1 <= result.samples < 10**9
    assert "out of time" in result.notes[0]


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"samples": 0}, ValueError, "samples: give a whole number of 1 or more"),
        ({"fail": "links"}, ValueError, "nodes, edges"),
        ({"replicas": 3}, TypeError, "no option 'replicas'"),
    ],
)
def test_bad_settings_are_refused(graphs, options, error, words):
    with pytest.raises(error, match=words):
        plexcut.percolate(graphs, **options)


def test_a_result_is_a_table_a_picture_and_a_pickle(graphs):
    result = plexcut.percolate(graphs, samples=5)
    assert result.to_pandas().loc[1.0, "largest"] == plain_largest(graphs) / 60
    assert len(result.plot().collections) == 1
    assert pickle.loads(pickle.dumps(result)) == result
    assert "no threshold" in repr(plexcut.percolate([nx.empty_graph(4)] * 2, fail="edges"))


def test_the_first_pickles_still_open():
    result, table = pickle.loads(FIXTURE.read_bytes())
    assert (result.samples, result.largest[-1], len(result.network.nodes)) == (3, 1.0, 4)
    assert table.methods["hd"].size == 1


def test_growth_follows_the_definition():
    graphs = [nx.relabel_nodes(graph, lambda node: f"n{node}") for graph in duplex(size=30)]
    growth, absent = plexcut.Growth(graphs), sorted(graphs[0])
    random.Random(1).shuffle(absent)
    while absent:
        node, before = absent.pop(), copy.copy(growth)
        clusters = plain_clusters(graphs, absent)
        own = next(cluster for cluster in clusters if node in cluster)
        assert (growth.size_with(node), node in growth) == (len(own), False)
        assert growth.add(node) == growth.add(node) == growth.cluster_size(node) == len(own)
        assert (growth.cluster(node), before.cluster(node)) == (own, set())
        assert growth.largest() in clusters
        assert growth.largest_size() == max(map(len, clusters))
    with pytest.raises(ValueError, match="there is no node 7"):
        growth.add(7)


@pytest.mark.parametrize(
    ("model", "options", "flags"),
    [
        ("er", {}, []),
        ("relabel", {"alpha": 0.2}, ["--alpha", 0.2]),
        ("scale-free", {"exponent": 3, "same_hubs": True}, ["--exponent", 3, "--same-hubs"]),
    ],
)
def test_generate_gives_the_commands_network(tmp_path, model, options, flags):
    path = tmp_path / "random.plex"
    shape = ["--size", 50, "--mean-degree", 4, "--layers", 3, "--seed", 7]
    command_json("generate", model, *shape, *flags, "-o", path)
    network = plexcut.generate(model, 50, 4, layers=3, seed=7, **options)
    assert network.layers == ["1", "2", "3"]
    assert all(network.edges(name) == plexcut.read(path).edges(name) for name in network.layers)


@pytest.mark.parametrize(
    ("model", "options"),
    [("lattice", {}), ("relabel", {}), ("er", {"same_hubs": True}), ("er", {"layers": -1})],
)
def test_generate_refuses_what_makes_no_network(model, options):
    with pytest.raises(ValueError, match=r"model|alpha|same.hubs|layers"):
        plexcut.generate(model, 50, 4, **options)


def test_methods_gives_the_commands_table(file, tmp_path):
    order = tmp_path / "order.txt"
    order.write_text("\n".join(map(str, range(60))))
    table = plexcut.methods(file, ["hda", "random"], orders={"mine": order}, costs="degree")
    flags = ["--method", "hda,random", "--order", order, "--costs", "degree"]
    printed = command_json("methods", file, *flags)["methods"]
    for row, expected in zip(table.methods.values(), printed, strict=True):
        assert [row.size, row.cost, row.audc] == [expected[key] for key in ("size", "cost", "audc")]
    assert table.to_pandas().index.tolist() == ["hda", "random", "mine"]
    assert len(table.plot().lines) == 4
    with pytest.raises(ValueError, match="no method"):
        plexcut.methods(file, "hda,best")
