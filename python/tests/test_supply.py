"""Separate networks, dependencies, sources and demand."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import plexcut

NETWORKS = {"power": nx.Graph([(0, 1), (1, 2), (1, 3)]), "water": nx.path_graph(3)}
NEEDS = [("power", 2, "water", 0), ("power", 3, "water", 0)]
HEADINGS = ["supporter_network", "supporter", "dependent_network", "dependent"]
SOURCES = ["power:0", "water:0"]
PEOPLE = {"power:1": 10, "power:2": 20, "power:3": 40, "water:1": 100, ("water", 2): 200.5}


@pytest.fixture
def town():
    supply = {"sources": SOURCES, "demand": PEOPLE, "default_demand": 0}
    return plexcut.read(NETWORKS, dependencies=NEEDS, **supply)


def story(network, **options):
    why = plexcut.explain(network, ["power:1"], **options)
    return [(each.node, each.round, each.reason) for each in why.failures]


def test_each_function_answers(town):
    why = plexcut.explain(town, ["power:1"])
    assert (why.before, why.served, why.if_spared) == (370.5, 0, [370.5])
    assert why.failures[3] == plexcut.Outage(
        "water:0", "water", 2, "need", "power", ["power:2", "power:3"]
    )
    assert [each.lost for each in why.networks] == [70, 300.5]
    assert [each.sources for each in plexcut.info(town).networks] == [1, 1]

    worst = plexcut.attack(town, 1, fail_in=["water"])
    assert (worst.measure, worst.attacks[0].after) == ("served", 70)
    assert worst.attacks[0].networks[0].lost == 0
    assert plexcut.defend(town, 4, 1).after == 170
    found = plexcut.dismantle(town, remove="edges")
    assert (found.removed, found.served) == ([("power", "power:0", "power:1")], 0)
    assert plexcut.verify(town, found.removed, remove="edges")
    for edge in (("water", 0, 1), ("water:0", "water:1")):
        assert plexcut.verify(town, [edge], remove="edges").served == 70
    assert plexcut.verify(town, ["water:1"]).served == 70
    curve = plexcut.curve(town, [("water", 2), "power:0"])
    assert curve.served == [370.5, 170, 0]
    random = plexcut.percolate(town, fail_in="water", samples=10)
    assert (random.networks["power"][0], random.networks["water"][0]) == (1, 0)
    for result in (why, worst, found, curve, random, plexcut.info(town)):
        assert len(result.to_pandas()) > 0
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    with pytest.raises(ValueError, match="use attack"):
        plexcut.rank(town)


def test_files_tables_and_graphs_read_alike(town, tmp_path):
    edges = [(u, v, name) for name, graph in NETWORKS.items() for u, v in graph.edges]
    table = pd.DataFrame(edges, columns=["source", "target", "layer"])
    for name, rows in table.groupby("layer"):
        rows[["source", "target"]].to_csv(tmp_path / f"{name}_edges.csv", index=False)
        (tmp_path / f"{name}_nodes.csv").write_text("id,plant\n0,yes\n1,no\n")
    needs = pd.DataFrame(NEEDS, columns=HEADINGS)
    needs.to_csv(tmp_path / "needs.csv", index=False)
    pairs = [((a, u), (b, v)) for a, u, b, v in NEEDS]

    for dependencies in (needs, tmp_path / "needs.csv", pairs, needs.to_dict("records")):
        for network, sources in ((NETWORKS, SOURCES), (table, SOURCES), (tmp_path, "column:plant")):
            assert story(network, dependencies=dependencies, sources=sources) == story(town)
    assert sorted(town.to_networkx()["water"]) == ["water:0", "water:1", "water:2"]
    assert story(town.to_networkx(), dependencies=NEEDS, sources=SOURCES) == story(town)
    gaps = pd.Series({"power:1": 5, "power:2": None})
    assert plexcut.verify(town, [], demand=gaps, default_demand=1).served == 11
    water = plexcut.read(NETWORKS, dependencies=NEEDS, sources=SOURCES, layers=["water"])
    assert plexcut.verify(water, ["water:1"]).served == 1


def test_sources_on_a_multiplex_keep_the_callers_nodes():
    layers = plexcut.read([nx.path_graph(4), nx.cycle_graph(4)])
    why = plexcut.explain(layers, [1], sources=[0], demand=[1, 2, 4, 8])
    assert ([each.node for each in why.failures], why.served) == ([1, 2, 3], 1)
    assert plexcut.verify(layers, [1]).served is None


def test_workers_and_pickles_get_the_supply(town):
    with ThreadPoolExecutor(2) as executor:
        options = {"executor": executor, "fail_in": "water"}
        assert plexcut.attack(town, 1, replicas=2, **options).attacks[0].after == 70
        assert plexcut.dismantle(town, max_cluster=70, **options).served == 70
        spread = plexcut.percolate(town, samples=8, **options)
    assert spread.networks == plexcut.percolate(town, samples=8, fail_in="water").networks
    stored = pickle.loads((Path(__file__).parent / "fixtures" / "supply-v2.pickle").read_bytes())
    for network in (pickle.loads(pickle.dumps(town)), stored):
        assert story(network) == story(town)
        assert plexcut.verify(network, ["water:2"]).served == 170


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dependencies": [("power", 9, "water", 0)]}, 'line 2: .* no node "9"'),
        ({"dependencies": pd.DataFrame({"source": [1], "target": [2]})}, "--supporter-column"),
        ({"dependencies": [(1, 2, 3)]}, "rows that are all"),
        ({"dependencies": NEEDS, "sources": ["gas:0"]}, "there is no node 'gas:0'"),
        ({"dependencies": NEEDS, "demand": {"power:0": 1}}, "default_demand="),
        ({"demand": [1, 1, 1, -1]}, "not negative"),
        ({"sources": "column:plant"}, "in memory"),
        ({"sources": []}, "name the nodes that supply"),
    ],
)
def test_bad_input_gets_its_cure(options, words):
    with pytest.raises(ValueError, match=words):
        plexcut.read(NETWORKS, **options)
