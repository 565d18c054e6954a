"""What can be done with a result."""

import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import plexcut
from plexcut import _packing

BOW_TIE = [("a", "b"), ("b", "hub"), ("hub", "a"), ("hub", "c"), ("c", "d"), ("d", "hub")]
LAYERS = {"rail": BOW_TIE, "road": BOW_TIE}


def every_result():
    return [
        plexcut.dismantle(LAYERS, prove=True),
        plexcut.compare(LAYERS, replicas=2),
        plexcut.rank(LAYERS),
        plexcut.curve(LAYERS, ["hub"]),
        plexcut.verify(LAYERS, ["hub"]),
    ]


def test_results_survive_pickling():
    results = every_result()
    copies = pickle.loads(pickle.dumps(results))
    assert copies == results
    assert list(map(repr, copies)) == list(map(repr, results))
    assert plexcut.dismantle(copies[0].network, prove=True) == results[0]


def test_a_pickle_names_only_the_public_module():
    assert b"plexcut._" not in pickle.dumps(every_result())


def test_a_pickle_of_format_1_still_loads():
    # It holds every_result().
    stored = (Path(__file__).parent / "fixtures" / "results-v1.pickle").read_bytes()
    results = dismantling, comparison, ranking, curve, verdict = pickle.loads(stored)

    assert dismantling.removed == curve.order == ranking.order[:1] == ["hub"]
    assert comparison.views["aggregate"].dismantling.removed == ["hub"]
    assert plexcut.verify(dismantling.network, dismantling.removed) == verdict
    for old, new in zip(results, every_result(), strict=True):
        assert vars(old).keys() == vars(new).keys()


def test_a_pickle_of_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(_packing, "_FORMAT", 99)
        stored = pickle.dumps(plexcut.read(LAYERS, sources=["hub"]))
    with pytest.raises(ValueError, match="format 99"):
        pickle.loads(stored)


def test_names_from_a_file_reach_tables_and_pickles(tmp_path):
    (tmp_path / "tiny_multiplex.edges").write_text("1 1 2 1\n1 2 3 1\n2 1 2 1\n2 2 3 1\n")
    (tmp_path / "tiny_nodes.txt").write_text("nodeID nodeLabel\n1 Ayr\n2 Bath\n3 Crewe\n")
    (tmp_path / "tiny_layers.txt").write_text("layerID layerLabel\n1 rail\n2 road\n")
    result = pickle.loads(pickle.dumps(plexcut.dismantle(tmp_path / "tiny_multiplex.edges")))

    assert result.network.layers == ["rail", "road"]
    assert result.network.edges(2) == result.network.edges("road") == [("1", "2"), ("2", "3")]
    assert result.to_pandas()[["node", "name"]].to_numpy().tolist() == [["2", "Bath"]]
    assert (result.removed, result.names) == (["2"], ["Bath"])
    assert repr(result).endswith("removed ['Bath']>")


def test_reprs():
    dismantling, comparison, _, curve, verdict = every_result()
    assert repr(dismantling.network) == "<Network of 5 nodes; 'rail': 6 edges, 'road': 6 edges>"
    assert repr(dismantling) == (
        "<Dismantling by auto: 1 of 5 nodes, optimal; largest cluster 2, cap 2; removed ['hub']>"
    )
    assert repr(comparison).splitlines()[:2] == [
        "view            q      S  precision  recall     F1",
        "multiplex   0.200  1.000      1.000   1.000  1.000",
    ]
    assert repr(curve) == (
        "<Curve: largest cluster from 5 to 2 in 1 removal; AUDC 0.08 so far; order ['hub']>"
    )
    assert repr(verdict) == "Verdict(valid=True, size=1, largest_cluster=2, max_cluster=2)"


def test_the_repr_of_a_large_set_is_short(graphs):
    assert len(repr(plexcut.dismantle(graphs, method="random", max_cluster=1))) < 140


def test_the_table_of_a_dismantling(graphs):
    result = plexcut.dismantle(graphs, method="random", replicas=4)
    table = result.to_pandas()

    assert table.node[table.removed].tolist() == result.removed
    assert set(table.node) == set().union(*result.sets)
    for node, frequency in zip(table.node, table.frequency, strict=True):
        assert frequency == sum(node in nodes for nodes in result.sets) / 4


def test_the_other_tables():
    _, comparison, ranking, curve, verdict = every_result()
    assert comparison.to_pandas().q.to_dict() == dict.fromkeys(comparison.views, 0.2)
    assert comparison.to_pandas(standard_errors=True).recall_se.tolist() == [0] * 4
    assert ranking.to_pandas().largest.tolist() == [2, 2, 1]
    assert curve.to_pandas().to_dict("index") == {1: {"node": "hub", "largest": 2}}
    assert plexcut.info(LAYERS).to_pandas().edges.tolist() == [6, 6]
    assert verdict.to_pandas().valid.tolist() == [True]


def test_an_empty_set_has_a_table_a_picture_and_a_note():
    result = plexcut.dismantle(LAYERS, max_cluster=5)
    assert result.to_pandas().empty
    assert list(result.plot().lines[0].get_ydata()) == [5]
    assert "nothing needs removing" in result.notes[0]
    assert plexcut.compare(LAYERS, max_cluster=5).to_pandas().f1.isna().all()


def test_plots():
    dismantling, comparison, ranking, _, _ = every_result()
    _, ax = plt.subplots()

    assert dismantling.plot(ax, color="red") is ranking.plot(ax) is ax
    assert [list(line.get_ydata()) for line in ax.lines] == [[5, 2], [2, 2], ranking.largest]
    assert ax.lines[0].get_color() == "red"
    assert [bar.get_width() for bar in comparison.plot().patches] == [0.2] * 4
