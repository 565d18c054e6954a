"""Find the fewest nodes whose loss breaks a multiplex network into small mutual clusters.

A mutual cluster is a maximal set of nodes that is connected in every layer using only its own
nodes. Start with `dismantle`; `read` lists the forms that a network can take.

>>> import plexcut
>>> rail = [("Ayr", "Bath"), ("Bath", "Crewe"), ("Crewe", "Derby"), ("Derby", "Ely")]
>>> road = [("Ayr", "Crewe"), ("Bath", "Crewe"), ("Crewe", "Derby"), ("Derby", "Ely")]
>>> plexcut.dismantle([rail, road], max_cluster=2).removed
['Crewe']
"""

from ._api import compare, curve, dismantle, mutual_clusters, rank, verify
from ._attack import Attack, Attacks, Defence, Defences, attack, defend
from ._core import VERSION as _VERSION
from ._explain import Combination, Explanation, Info, LayerInfo, LayerPair, Round, explain, info
from ._generate import generate, shuffle
from ._growth import Growth
from ._methods import MethodComparison, MethodReport, Spread, methods
from ._network import Network
from ._percolation import Percolation, TargetedAttack, percolate
from ._reading import read
from ._results import Comparison, Curve, Dismantling, EngineTrace, Ranking, Verdict, ViewReport
from ._stability import ConditionReport, Stability, stability
from ._supply import NetworkService, Outage

__version__ = _VERSION

__all__ = [
    "Attack",
    "Attacks",
    "Combination",
    "Comparison",
    "ConditionReport",
    "Curve",
    "Defence",
    "Defences",
    "Dismantling",
    "EngineTrace",
    "Explanation",
    "Growth",
    "Info",
    "LayerInfo",
    "LayerPair",
    "MethodComparison",
    "MethodReport",
    "Network",
    "NetworkService",
    "Outage",
    "Percolation",
    "Ranking",
    "Round",
    "Spread",
    "Stability",
    "TargetedAttack",
    "Verdict",
    "ViewReport",
    "attack",
    "compare",
    "curve",
    "defend",
    "dismantle",
    "explain",
    "generate",
    "info",
    "methods",
    "mutual_clusters",
    "percolate",
    "rank",
    "read",
    "shuffle",
    "stability",
    "verify",
]

# Pickles and help then name the public place, so that the private modules are free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
