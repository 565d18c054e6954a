"""Lists of nodes and costs, where nodes are integers and other things could pass for them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import plexcut

PATH = nx.path_graph(9)
MASK = np.isin(np.arange(9), [2, 5])
DEGREES = dict(PATH.degree)


@pytest.mark.parametrize(
    "nodes",
    [
        MASK,
        MASK.tolist(),
        pd.Series(MASK),
        pd.Series(MASK)[::-1],
        dict(enumerate(MASK)),
        pd.Series([2, 5]),
        pd.Series(range(9))[MASK],
        pd.DataFrame({"node_id": [7, 2, 5]})["node_id"][1:],
        pd.Index([2, 5]),
        dict.fromkeys([2, 5]),
        PATH.subgraph([2, 5]).nodes,
        iter([2, 5, 2]),
    ],
)
def test_each_form_means_the_same_nodes(nodes):
    assert sorted(plexcut.explain(PATH, nodes).removed) == [2, 5]


def test_a_mask_protects_its_nodes():
    result = plexcut.dismantle(PATH, protect=np.arange(9) % 2 == 1, max_cluster=1)
    assert sorted(result.removed) == [0, 2, 4, 6, 8]


@pytest.mark.parametrize(
    "scores",
    [
        DEGREES,
        pd.Series(DEGREES),
        pd.Series(DEGREES, name="degree").nlargest(2),
        pd.Series(DEGREES, dtype=float),
        np.array(list(DEGREES.values())),
        MASK.astype(int),
    ],
)
def test_scores_are_refused_with_the_cure(scores):
    for call in (
        lambda: plexcut.dismantle(PATH, protect=scores),
        lambda: plexcut.dismantle(PATH, start=scores),
        lambda: plexcut.curve(PATH, scores),
        lambda: plexcut.methods(PATH, "hd", orders={"mine": scores}),
        lambda: plexcut.mutual_clusters(PATH, scores),
    ):
        with pytest.raises(ValueError, match="sort"):
            call()


def test_a_mask_that_does_not_say_which_nodes_is_refused():
    with pytest.raises(ValueError, match="nodes 0 to 8"):
        plexcut.verify(nx.path_graph(range(1, 10)), MASK)
    with pytest.raises(ValueError, match="nodes 0 to 3"):
        plexcut.verify(PATH, MASK[:4])
    with pytest.raises(ValueError, match="no order"):
        plexcut.curve(PATH, MASK)
    with pytest.raises(TypeError, match="one column"):
        plexcut.verify(PATH, pd.DataFrame([[2, 5]]))


def test_a_default_cost_prices_the_rest(tmp_path):
    (tmp_path / "costs.csv").write_text("id,cost\n1,9\n")
    for costs in ({1: 9}, tmp_path / "costs.csv"):
        result = plexcut.dismantle(nx.path_graph(3), costs=costs, default_cost=2, max_cluster=1)
        assert (sorted(result.removed), result.cost) == ([0, 2], 4)


def test_a_start_may_not_hold_a_protected_node():
    with pytest.raises(ValueError, match="protected"):
        plexcut.dismantle(PATH, start=[2, 5], protect=[5])
