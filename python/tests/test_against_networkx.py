"""Every answer, checked by a plain networkx computation."""

import itertools
import random

import networkx as nx
import pytest

import plexcut
from support import duplex, plain_clusters, plain_largest

METHODS = ["auto", "hd", "hda", "ci", "ei", "sa", "emd", "dci", "dciz", "pareto", "random"]


@pytest.mark.parametrize("seed", range(60))
def test_mutual_clusters(seed):
    draw = random.Random(seed)
    graphs = duplex(draw.randint(8, 70), draw.randint(1, 7), seed, layers=draw.randint(1, 4))
    # A node that one layer lacks is isolated in it.
    graphs[-1].remove_nodes_from(draw.sample(sorted(graphs[-1]), 2))
    removed = draw.sample(sorted(graphs[0]), draw.randint(0, 5))

    clusters = plexcut.mutual_clusters(graphs, removed)

    assert sorted(map(sorted, clusters)) == sorted(map(sorted, plain_clusters(graphs, removed)))
    assert clusters == sorted(clusters, key=len, reverse=True)


def test_a_cluster_may_not_lean_on_nodes_outside_it():
    layers = [[(0, 1), (1, 2), (2, 3)], [(1, 2), (0, 3)]]
    assert plexcut.mutual_clusters(layers) == [{1, 2}, {0}, {3}]


def test_removing_everything_leaves_no_cluster(graphs):
    assert plexcut.mutual_clusters(graphs, graphs[0]) == []


@pytest.mark.parametrize("method", METHODS)
def test_each_method_gives_valid_sets(graphs, method):
    quick = {"beta_step": 1e-3} if method == "sa" else {}
    result = plexcut.dismantle(graphs, method=method, replicas=2, **quick)

    assert (result.method, result.max_cluster) == (method, 7)
    assert result.largest_cluster == plain_largest(graphs, result.removed)
    assert [plain_largest(graphs, nodes) <= 7 for nodes in result.sets] == [True, True]
    assert result.size == result.cost == min(result.sizes) > 0
    assert result.q == result.size / 60


def test_no_node_of_a_minimal_set_can_go_back(graphs):
    result = plexcut.dismantle(graphs, method="hda", reinsert=True)
    assert result.minimal
    for node in result.removed:
        assert plain_largest(graphs, set(result.removed) - {node}) > result.max_cluster


def test_no_set_is_smaller_than_an_optimal_one():
    graphs = duplex(size=12)
    result = plexcut.dismantle(graphs, max_cluster=3, prove=True)

    assert result.optimal
    assert result.lower_bound == result.size
    for smaller in itertools.combinations(range(12), result.size - 1):
        assert plain_largest(graphs, smaller) > 3


def test_protected_nodes_stay(graphs):
    protect = plexcut.dismantle(graphs).removed[:3]
    removed = plexcut.dismantle(graphs, protect=protect).removed
    assert set(removed).isdisjoint(protect)
    assert plain_largest(graphs, removed) <= 7


def test_costs_follow_their_nodes():
    graphs = [nx.relabel_nodes(graph, lambda node: f"n{node}") for graph in duplex()]
    expensive = plexcut.dismantle(graphs).removed[0]
    costs = {node: 1000 if node == expensive else 2 for node in graphs[0]}

    result = plexcut.dismantle(graphs, costs=costs)

    assert expensive not in result.removed
    assert result.cost == 2 * result.size


@pytest.mark.parametrize(("cap", "count"), [(None, 7), (4, 4), ("10%", 6)])
def test_verify(graphs, cap, count):
    removed = plexcut.dismantle(graphs, max_cluster=cap).removed
    for nodes, valid in [(removed, True), (removed[1:], False)]:
        verdict = plexcut.verify(graphs, nodes, max_cluster=cap)
        assert verdict == plexcut.Verdict(valid, len(nodes), plain_largest(graphs, nodes), count)
        assert bool(verdict) is valid


def test_curve(graphs):
    order = random.Random(1).sample(range(60), 25)
    curve = plexcut.curve(graphs, order)
    assert curve.order == order
    assert curve.largest == [plain_largest(graphs, order[:count]) for count in range(26)]


def test_rank(graphs):
    ranking = plexcut.rank(graphs, effort="fast", replicas=2)
    largest = [plain_largest(graphs, ranking.order[:n]) for n in range(len(ranking.order) + 1)]

    assert ranking.largest == largest
    assert (largest[-1], ranking.complete) == (1, True)
    assert ranking.audc == min(ranking.areas) == pytest.approx(sum(largest[1:]) / largest[0] / 60)


def test_compare(graphs):
    views = plexcut.compare({"rail": graphs[0], "road": graphs[1]}, method="hda").views
    seen = {
        "multiplex": graphs,
        "layer:rail": graphs[:1],
        "layer:road": graphs[1:],
        "aggregate": [nx.compose(*graphs)],
    }

    assert list(views) == list(seen)
    for name, row in views.items():
        result = row.dismantling
        assert len(result.sets) == 10
        assert result.largest_cluster == plain_largest(seen[name], result.removed) <= 7
        assert plexcut.verify(result.network, result.removed)
        assert row.q == pytest.approx(sum(result.sizes) / 600)
        assert row.relative_error == pytest.approx(row.q / views["multiplex"].q - 1)
