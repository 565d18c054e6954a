"""Removing edges."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import plexcut

ASKED = {"remove": "edges", "max_cluster": 3}


@pytest.fixture
def bridges():
    """Two triangles with two bridges by rail and one by road."""
    triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    return {"rail": nx.Graph([*triangles, (0, 3), (1, 4)]), "road": nx.Graph([*triangles, (2, 5)])}


def test_a_set_of_edges_goes_through_every_function(bridges):
    result = plexcut.dismantle(bridges, **ASKED)
    assert (result.removed, result.q, result.remove) == ([("road", 2, 5)], 1 / 15, "edges")
    assert result.names == ["2 - 5 (road)"]
    assert list(result.to_pandas().iloc[0]) == ["road", 2, 5, True, 1.0]
    assert "1 of 15 edges" in result._repr_html_()
    assert result.plot().get_xlabel() == "edges removed"
    assert pickle.loads(pickle.dumps(result)) == result
    assert plexcut.verify(bridges, result.removed, **ASKED)
    assert not plexcut.verify(bridges, result.removed, protect_layers=["road"], **ASKED)
    curve = plexcut.curve(bridges, [("rail", 3, 0), ("rail", 1, 4)], **ASKED)
    assert (curve.largest, curve.order) == ([6, 6, 3], [("rail", 0, 3), ("rail", 1, 4)])
    why = plexcut.explain(bridges, result.removed, **ASKED)
    assert list(why.to_pandas().iloc[0]) == ["road", 2, 5, 6]


@pytest.mark.parametrize(
    "options",
    [
        {"protect": [("road", 5, 2)]},
        {"protect_layers": ["road"]},
        {"costs": {("road", 2, 5): 3}, "default_cost": 1},
    ],
)
def test_costs_and_protection_move_the_cut(bridges, options, tmp_path):
    result = plexcut.dismantle(bridges, **ASKED, **options, out=tmp_path)
    assert result.cost == 2
    assert ("road", 2, 5) not in result.removed
    assert plexcut.verify(bridges, tmp_path / "set.csv", **ASKED).size == 2


def test_edges_are_attacked_and_hardened(bridges):
    found = plexcut.attack(bridges, [1, 2], remove="edges", protect_layers=["road"])
    assert [each.after for each in found.attacks] == [6, 3]
    assert [layer for layer, _, _ in found.attacks[1].removed] == ["rail", "rail"]
    assert "without 2 edges" in repr(found)
    with ThreadPoolExecutor(2) as pool:
        safe = plexcut.defend(bridges, 1, 1, remove="edges", executor=pool)
    assert (safe.hardened, safe.removed, safe.after) == ([("road", 2, 5)], [], 6)
    assert safe.defences[0].hardened == safe.hardened
    assert pickle.loads(pickle.dumps(safe)) == safe
    assert plexcut.percolate(bridges, fail="edges", attack="auto", max_cluster=3).attack.size == 1


def test_edges_are_ranked_and_compared(bridges):
    ranking = plexcut.rank(bridges, **ASKED)
    assert (sum(ranking.largest[1:]), ranking.largest[-1]) == (17, 1)
    assert plexcut.curve(bridges, ranking.order, **ASKED).audc == ranking.audc
    with ThreadPoolExecutor(2) as pool:
        comparison = plexcut.compare(bridges, **ASKED, replicas=2, executor=pool)
    assert comparison == plexcut.compare(bridges, **ASKED, replicas=2)
    rail = comparison.views["layer:rail"].dismantling
    assert (sorted(rail.removed), rail.q) == ([("rail", 0, 3), ("rail", 1, 4)], 2 / 8)
    assert "aggregate" in comparison._repr_html_()

    def by_rail(network):
        return [("rail", *ends) for ends in network.edges("rail")]

    found = plexcut.methods(bridges, ["auto", by_rail], orders={"best": ranking.order}, **ASKED)
    assert found.methods["auto"].removed == [("road", 2, 5)]
    assert found.methods["best"].audc == ranking.audc
    assert found.methods["by_rail"].audc > found.methods["auto"].audc
    assert found.plot().get_xlabel() == "edges removed"


def test_errors_give_the_cure(bridges):
    with pytest.raises(TypeError, match=r"\(layer, u, v\)"):
        plexcut.verify(bridges, [0, 1], **ASKED)
    with pytest.raises(ValueError, match="not in the network"):
        plexcut.verify(bridges, [("road", 0, 3)], **ASKED)
    with pytest.raises(ValueError, match="does not take --remove edges"):
        plexcut.stability(bridges, **ASKED)
