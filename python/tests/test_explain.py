"""`info`, `explain`, and results in a notebook."""

import base64
import pickle
import re

import networkx as nx

import plexcut

RAIL = [("a", "b"), ("b", "e"), ("e", "c"), ("c", "d")]
ROAD = [("a", "e"), ("a", "b"), ("b", "c"), ("c", "d")]


def test_info_names_layers_that_can_be_chosen(caplog):
    layers = {"rail": RAIL, "air": [("a", "x")], "road": ROAD}

    assert plexcut.dismantle(layers).removed == []
    assert "plexcut.info()" in caplog.text
    info = plexcut.info(layers)

    assert info.combinations == [plexcut.Combination(["rail", "road"], 5)]
    assert info.layers[1] == plexcut.LayerInfo("air", "air", 2, 1, 2)
    assert info.to_pandas()["largest_cluster"].tolist() == [5]
    assert len(plexcut.mutual_clusters(layers, layers=info.combinations[0].layers)[0]) == 5


def test_explain_gives_each_node_its_round_and_layer():
    why = plexcut.explain({"rail": RAIL, "road": ROAD}, ["a", "a"])

    rounds = [(each.layer, each.nodes, each.left) for each in why.cascade]
    assert rounds == [(None, ["a"], 4), ("road", ["e"], 3), ("rail", ["b", "c", "d"], 0)]
    assert (why.removed, why.if_spared, why.largest_cluster) == (["a"], [5], 2)
    assert why.to_pandas().set_index("node").loc["e", "layer"] == "road"
    assert list(why.plot().lines[0].get_ydata()) == [4, 3, 2]
    assert pickle.loads(pickle.dumps(why)) == why


def test_if_spared_is_the_largest_cluster_without_the_rest_of_the_set():
    network = plexcut.read([nx.gnm_random_graph(80, 200, seed=seed) for seed in (1, 2)])
    removed = plexcut.dismantle(network, method="hda").removed

    rests = [set(removed) - {node} for node in removed]
    expected = [plexcut.verify(network, rest).largest_cluster for rest in rests]
    assert plexcut.explain(network, removed).if_spared == expected


def test_a_notebook_shows_the_summary_and_the_curve_with_names_as_text():
    tag = "<script>"
    path = nx.path_graph(["a", "b", tag, "c", "d"])
    network = plexcut.read({tag: path, "road": path})
    results = [
        plexcut.dismantle(network),
        plexcut.compare(network),
        plexcut.rank(network),
        plexcut.explain(network, [tag]),
        plexcut.methods(network, "hd", orders={tag: [tag]}),
        plexcut.percolate(network, samples=2),
    ]

    for result in results:
        shown = result._repr_html_()
        svg = base64.b64decode(re.search('base64,(.*)"', shown)[1]).decode()
        assert "<polyline" in svg
        assert tag not in shown + svg
    assert "removed [&#x27;&lt;script&gt;&#x27;]" in results[0]._repr_html_()
    assert "<img" not in plexcut.dismantle(network, max_cluster=5)._repr_html_()
