"""The baselines against networkx, null models, generators and stability."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import pytest
from scipy.stats import spearmanr

import plexcut
from support import command_json


@pytest.mark.parametrize("combine", ["product", "sum"])
@pytest.mark.parametrize(
    ("method", "score"),
    [
        ("betweenness", nx.betweenness_centrality),
        ("pagerank", lambda graph: nx.pagerank(graph, tol=1e-12, max_iter=1000)),
        ("core", nx.core_number),
    ],
)
def test_each_removal_has_the_highest_score_in_networkx(method, score, combine):
    layers = [nx.powerlaw_cluster_graph(50, 2, 0.3, seed=1), nx.gnm_random_graph(50, 140, seed=2)]
    order = plexcut.dismantle(layers, method=method, combine=combine, max_cluster=25).removed
    assert len(order) > 2
    for step, node in enumerate(order):
        cluster = plexcut.mutual_clusters(layers, order[:step])[0]
        scores = [score(layer.subgraph(cluster)) for layer in layers]
        join = math.prod if combine == "product" else sum
        joined = {each: join(own[each] for own in scores) for each in cluster}
        assert joined[node] == pytest.approx(max(joined.values()), rel=1e-5)


def degrees_of(network, layer):
    graph = nx.Graph(network.edges(layer))
    return [graph.degree(node) if node in graph else 0 for node in network.nodes]


def test_shuffle_keeps_the_callers_nodes_and_their_degrees():
    layers = {"a": nx.grid_2d_graph(8, 8), "b": nx.grid_2d_graph(8, 8, periodic=True)}
    network, rewired = plexcut.read(layers), plexcut.shuffle(layers, "degrees", seed=3)
    assert rewired.nodes == network.nodes
    assert degrees_of(rewired, "a") == degrees_of(network, "a")
    assert len(set(rewired.edges("a")) & set(network.edges("a"))) < 30
    relabelled = plexcut.shuffle(layers, "layers")
    assert nx.is_isomorphic(nx.Graph(relabelled.edges("b")), layers["b"])
    assert "hardly" in plexcut.shuffle([nx.star_graph(5)], "degrees").notes[-1]
    with pytest.raises(ValueError, match="degrees, layers"):
        plexcut.shuffle(layers, "edges")


def test_generate_has_what_scipy_measures():
    network = plexcut.generate("scale-free", 1000, [4, 6], overlap=0.2, correlation=0.4)
    (pair,) = plexcut.info(network).pairs
    expected = spearmanr(degrees_of(network, 1), degrees_of(network, 2)).statistic
    assert pair.correlation == pytest.approx(expected) == pytest.approx(0.4, abs=0.01)
    assert pair.shared_edges == len(set(network.edges(1)) & set(network.edges(2)))
    assert pair.overlap == pytest.approx(0.2, abs=0.01)


def test_the_configuration_model():
    table = pd.DataFrame({"a": [3, 2, 2, 1], "b": [1, 1, 1, 1]})
    network = plexcut.generate("configuration", degrees=table)
    assert [degrees_of(network, layer) for layer in (1, 2)] == table.T.to_numpy().tolist()
    assert plexcut.generate("configuration", degrees=[3] * 10, layers=3).edge_counts == [15] * 3
    for wrong in ([3, 3, 1, 1], [1.5, 1], [[1, 1], [0]], [-1, 1], []):
        with pytest.raises(ValueError, match="degrees"):
            plexcut.generate("configuration", degrees=wrong)


def test_stability_is_the_commands_on_any_executor(file, tmp_path):
    options = {"effort": "fast", "replicas": 3, "drop": 0.1}
    result = plexcut.stability(file, **options, out=tmp_path)
    printed = command_json("stability", file, *(f"--{key}={at}" for key, at in options.items()))
    assert result.order == printed["order"]
    assert [each.q for each in result.conditions.values()] == [
        each["q"] for each in printed["conditions"]
    ]
    with ThreadPoolExecutor(2) as executor:
        assert plexcut.stability(file, **options, executor=executor) == result
    table, written = result.to_pandas(), pd.read_csv(tmp_path / "stability.csv")
    pd.testing.assert_frame_equal(table.iloc[:, -6:], written.iloc[:, -6:], check_dtype=False)
    assert table["degree:1"].sum() == 2 * result.network.edge_counts[0]
    assert pickle.loads(pickle.dumps(result)) == result
    assert len(result.plot().lines) == 4
    assert "image/svg" in result._repr_html_()


def test_a_function_is_a_method_like_any_other():
    seen = []

    def by_degree(network):
        seen.append(network.edges(1))
        scores = zip(degrees_of(network, 1), degrees_of(network, 2), network.nodes, strict=True)
        return (node for *_, node in sorted(scores, key=lambda each: -each[0] * each[1]))

    model = {"model": "er", "size": 80, "mean_degree": 5}
    found = plexcut.methods(method=["hd", by_degree], graphs=3, reinsert=True, **model)
    graphs = [plexcut.generate("er", 80, 5, seed=seed) for seed in (1, 2, 3)]
    assert seen == [graph.edges(1) for graph in graphs]
    own = found.methods["by_degree"]
    for graph, row in zip(graphs, own.graphs, strict=True):
        fixed = plexcut.methods(graph, "hd", orders={"o": list(by_degree(graph))}, reinsert=True)
        assert (row["size"], row["audc"]) == (fixed.methods["o"].size, fixed.methods["o"].audc)
        assert plexcut.verify(graph, fixed.methods["o"].removed)
    assert own.seconds > 0
    assert own.size_spread.runs == 3
    assert len(found.plot().collections) == 2

    seen.clear()
    plexcut.methods(graphs[0], by_degree, replicas=2, shuffle="layers", graphs=2)
    assert len(seen) == 4
    with pytest.raises(ZeroDivisionError):
        plexcut.methods(graphs[0], lambda _: 1 / 0)
    with pytest.raises(TypeError, match="order of removal"):
        plexcut.methods(graphs[0], lambda network: set(network.nodes))
