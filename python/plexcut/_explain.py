"""Which layers hold together, and why a set breaks them."""

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _drawing, _notebook
from ._call import call
from ._console import counted
from ._network import Network
from ._options import Nodes, Path, Running
from ._results import _node_columns, _Stored, _table
from ._supply import NetworkService, Outage, outages

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True)
class LayerInfo:
    """How much of the network one layer covers."""

    id: str
    name: str
    nodes: int
    """The number of nodes that have an edge in the layer."""
    edges: int
    largest_component: int
    """The most nodes that the layer connects."""


@dataclass(frozen=True)
class LayerPair:
    """How alike two layers are."""

    layers: list[str]
    shared_edges: int
    """The number of edges that are in both."""
    overlap: float | None
    """The share of their edges that are in both, if they have any."""
    correlation: float | None
    """Spearman's correlation of a node's two degrees, unless a layer's degrees are all equal."""


@dataclass(frozen=True)
class Combination:
    """A set of layers."""

    layers: list[str]
    """The layers, as the keyword `layers` takes them."""
    largest_cluster: int
    """The size of their largest mutual cluster."""


@dataclass(frozen=True, repr=False)
class Info(_Stored):
    """What `info` found."""

    layers: list[LayerInfo]
    combinations: list[Combination]
    """With three layers or more: the five best pairs, and then the best set of each larger size."""
    complete: bool
    """Whether every combination was tried or ruled out."""
    notes: list[str]
    """What you should know about this result, a sentence each."""
    pairs: list[LayerPair] = field(default_factory=list)
    """Each pair of layers."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: what each network has, and what works in it."""
    failures: list[Outage] | None = field(default=None, kw_only=True)
    """With those: the nodes that do not work even before a loss."""

    def to_pandas(self) -> "DataFrame":
        """A row for each network or combination or, where there is neither, for each layer."""
        if self.networks or not self.combinations:
            rows = [asdict(layer) for layer in self.networks or self.layers]
            return _table(**{name: [row[name] for row in rows] for name in rows[0]})
        return _table(
            layers=[each.layers for each in self.combinations],
            largest_cluster=[each.largest_cluster for each in self.combinations],
        )

    def __repr__(self) -> str:
        best = [
            f"; {each.layers} hold {counted(each.largest_cluster, 'node')} together"
            for each in self.combinations[:1]
        ]
        return f"<Info on {counted(len(self.layers), 'layer')}{''.join(best)}>"


@dataclass(frozen=True)
class Round:
    """One round of a cascade, in which a layer cuts off what it no longer connects."""

    round: int
    layer: str | None
    """The layer whose turn it is, or None in round 0, the removal of the set."""
    cut_off: int
    """The number of nodes that leave the large cluster."""
    left: int
    """The number of nodes that are still in pieces above the cap."""
    largest: int
    """The size of the largest piece. After the last round it is the largest mutual cluster."""
    nodes: list[Any] = field(repr=False)
    """The nodes that leave."""


@dataclass(frozen=True, repr=False)
class Explanation(_Stored):
    """What `explain` found."""

    removed: list[Any]
    """The set, in the order given and without repeats."""
    largest_cluster: int
    """The size of the largest mutual cluster that it leaves."""
    max_cluster: int
    """The cap."""
    cascade: list[Round]
    """The rounds that follow when the whole set goes at once."""
    if_spared: list[int | float | None]
    """For each node of `removed`, the largest mutual cluster or what is served if it alone stayed,
    where that is known."""
    notes: list[str]
    """What you should know about this result, a sentence each."""
    network: Network = field(compare=False)
    """The network that the set is for."""
    largest_cluster_before: int | None = None
    """The size of the largest mutual cluster before the set is removed."""
    pairs: int | None = None
    """The pairs of nodes that share a mutual cluster without the set."""
    pairs_before: int | None = None
    """The same before the set is removed."""
    served: float | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: what is left served. A cluster's size then counts
    the working nodes."""
    before: float | None = field(default=None, kw_only=True)
    """With those: what is served before the set is removed."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: the loss in each network."""
    failures: list[Outage] | None = field(default=None, kw_only=True)
    """With those: the round and the reason of each node that the set stops."""
    remove: Literal["nodes", "edges"] = field(default="nodes", kw_only=True)
    """What is removed. An edge is a tuple (layer, u, v)."""

    def to_pandas(self) -> "DataFrame":
        """A row for each node of the set, and then for each that the cascade cuts off.

        A set of edges has only its own rows. The nodes that are cut off are in `cascade`.
        With sources, dependencies or demand, the rows are the `failures`.
        """
        if self.failures is not None:
            names = [each.name for each in fields(Outage)]
            return _table(**{key: [getattr(row, key) for row in self.failures] for key in names})
        if self.remove == "edges":
            edges = _node_columns(self.network, self.removed, self.remove)
            return _table(**edges, if_spared=self.if_spared).astype({"if_spared": "Int64"})
        left = [(node, each) for each in self.cascade[1:] for node in each.nodes]
        return _table(
            **_node_columns(self.network, self.removed + [node for node, _ in left]),
            round=[0] * len(self.removed) + [each.round for _, each in left],
            layer=[None] * len(self.removed) + [each.layer for _, each in left],
            if_spared=self.if_spared + [None] * len(left),
        ).astype({"if_spared": "Int64"})

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the largest piece after each round. `style` goes to `Axes.plot`."""
        ax = _drawing.curve(ax, [each.largest for each in self.cascade], style)
        ax.set(xlabel="round of the cascade", ylabel=self._measure())
        return _drawing.cap(ax, self.max_cluster) if self.served is None else ax

    def _measure(self) -> str:
        return "largest piece" if self.served is None else "working nodes"

    def __repr__(self) -> str:
        if self.served is not None:
            return (
                f"<Explanation: without {counted(len(self.removed), self.remove[:-1])}, "
                f"{self.served:,.10g} of {self.before:,.10g} is served after "
                f"{counted(len(self.cascade) - 1, 'round')}>"
            )
        return (
            f"<Explanation: without {counted(len(self.removed), self.remove[:-1])}, the largest "
            "cluster has "
            f"{self.largest_cluster:,} after {counted(len(self.cascade) - 1, 'round')}; "
            f"cap {self.max_cluster:,}>"
        )

    def _repr_html_(self) -> str:
        curve = ([each.round for each in self.cascade], [each.largest for each in self.cascade])
        return _notebook.chart(self, ("round of the cascade", self._measure()), {"": curve})


def info(
    network: Any,
    /,
    *,
    effort: Literal["fast", "default", "strong"] | None = None,
    **options: Unpack[Running],
) -> Info:
    """Measure each layer, and find the combinations that hold the largest mutual clusters.

    Few nodes are connected in all of many layers at once, so this tells which `layers` to choose.
    `effort` limits the search only where there are very many.
    """
    answer = call("info", network, options, effort=effort)
    return answer.to(Info, failures=outages(answer.report, answer.network))


def explain(
    network: Any,
    /,
    removed: Nodes,
    *,
    effort: Literal["fast", "default", "strong"] | None = None,
    time_limit: float | None = None,
    out: Path | None = None,
    **options: Unpack[Running],
) -> Explanation:
    """Follow the cascade that the loss of `removed` sets off, and find what sparing each saves.

    `removed` is a list of nodes, or a file of their ids. `effort` and `time_limit` limit only
    `if_spared`, on a very large set. `out` is a folder for the tables, and for a page that plays
    the cascade.
    """
    own = {"effort": effort, "time_limit": time_limit, "out": out}
    answer = call("explain", network, options, (), set=("removed", removed), **own)
    return answer.to(Explanation, failures=outages(answer.report, answer.network))
