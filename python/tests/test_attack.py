"""Attacks and defences, against the definitions and on an executor."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import pytest

import plexcut
from plexcut import _core
from plexcut._attack import Attacking
from support import duplex, plain_clusters, plain_largest


def plain_pairs(graphs, removed=()):
    return sum(len(nodes) * (len(nodes) - 1) // 2 for nodes in plain_clusters(graphs, removed))


@pytest.mark.parametrize(("measure", "plain"), [("largest", plain_largest), ("pairs", plain_pairs)])
def test_the_worst_two_are_those_of_exhaustive_search(measure, plain):
    layers = duplex(14, 4)
    result = plexcut.attack(layers, [2, 1], measure=measure)
    assert result.before == plain(layers)
    for size, found in enumerate(result.attacks, 1):
        least = min(plain(layers, nodes) for nodes in combinations(range(14), size))
        assert (found.budget, found.after, found.optimal) == (size, least, True)
        assert plain(layers, found.removed) == least
    why = plexcut.explain(layers, [3, 5])
    assert (why.pairs_before, why.pairs) == (plain_pairs(layers), plain_pairs(layers, [3, 5]))


def test_results_hold_the_callers_nodes_and_show_themselves():
    star = nx.star_graph(["hub", (1, 2), "b", "c", "d"])
    costs = dict.fromkeys(star, 1) | {"hub": 2.5}
    attacks = plexcut.attack(star, ["50%", 2], costs=costs)
    assert [each.after for each in attacks.attacks] == [3, 1]
    assert attacks.attacks[1].removed == ["hub"]
    defences = plexcut.defend(star, harden=[0, 1], budget=1)
    assert (defences.undefended, defences.hardened, defences.after) == (1, ["hub"], 4)
    assert defences.to_pandas()["after"].to_dict() == {0: 1, 1: 4}
    for result in (attacks, defences):
        assert pickle.loads(pickle.dumps(result)) == result
        assert len(result.plot().lines) == 1
        assert "optimal" in result._repr_html_()


@pytest.mark.parametrize("arguments", [{"budget": [8, "20%"]}, {"harden": 2, "budget": 7}])
def test_an_executor_and_checkpoints_give_the_answer_of_one_machine(arguments, tmp_path):
    function = plexcut.defend if "harden" in arguments else plexcut.attack
    options = arguments | {"effort": "fast", "replicas": 2, "protect": [0], "measure": "pairs"}
    alone = function(duplex(), **options)
    with ThreadPoolExecutor(2) as executor:
        assert function(duplex(), **options, executor=executor, checkpoints=tmp_path) == alone
    resumed = function(duplex(), **options, checkpoints=tmp_path)
    assert "went on from" in resumed.notes[0]
    assert resumed.to_pandas().equals(alone.to_pandas())


@pytest.mark.parametrize("budget", [-1, 0.5, "lots", [], None])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(ValueError, match="budget"):
        plexcut.attack(duplex(), budget)


def test_every_keyword_has_a_type():
    typed = Attacking.__optional_keys__ - {"checkpoints", "executor", "progress", "threads"}
    assert set(_core.keywords_of("defend")) - {"harden", "budget"} == typed
