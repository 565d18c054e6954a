"""What the functions return. Fields are named as the keys of the command's JSON are."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import MISSING, asdict, dataclass, field, fields
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal

from . import _drawing, _notebook
from ._console import counted
from ._network import Network
from ._optional import require
from ._supply import NetworkService

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class _Stored:
    """A result whose pickles may be older than some fields, which then get their defaults."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        for each in fields(self):  # type: ignore[arg-type]
            if each.default is not MISSING:
                state.setdefault(each.name, each.default)
            elif each.default_factory is not MISSING:
                state.setdefault(each.name, each.default_factory())
        vars(self).update(state)


@dataclass(frozen=True)
class EngineTrace:
    """What one engine of `auto` did in one replica. A later release may have other engines."""

    engine: str
    runs: int
    """How often it ran."""
    work: float
    """The work that its runs spent, in the unit that effort is counted in."""
    best: float | None
    """The least cost of a set that it found, if it found one."""
    wins: int
    """How often it improved the best answer."""


@dataclass(frozen=True, repr=False)
class Dismantling(_Stored):
    """The sets that `dismantle` found. Each has passed an independent check."""

    removed: list[Any]
    """The best set, in an order that makes the largest cluster fall early, or a score's own."""
    cost: float
    """Its total cost, which is its size unless costs were given."""
    largest_cluster: int
    """The size of the largest mutual cluster that it leaves."""
    max_cluster: int
    """The cap."""
    minimal: bool
    """Whether it is known that no single node can go back."""
    optimal: bool
    """Whether it is proved that no set is cheaper."""
    lower_bound: float | None
    """With `prove=True`, a cost that no valid set is below."""
    sets: list[list[Any]]
    """The set of each replica."""
    method: str
    seed: int
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    """How long the search took."""
    network: Network = field(compare=False)
    """The network that was dismantled."""
    cut_short: bool = False
    """Whether the time limit ended the search, so that more time may give a better answer."""
    trace: list[EngineTrace] = field(default_factory=list, compare=False)
    """What each engine of `auto` spent and found in the best replica."""
    served: float | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: what is left served. A cluster's size then counts
    the working nodes."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: the loss in each network."""
    remove: Literal["nodes", "edges"] = field(default="nodes", kw_only=True)
    """What is removed. An edge is a tuple (layer, u, v)."""

    @property
    def names(self) -> list[str]:
        """The name of each node of `removed`: a file's own, or else the node as text."""
        return _names(self.network, self.removed, self.remove)

    @property
    def size(self) -> int:
        """The number of nodes or edges in the best set."""
        return len(self.removed)

    @property
    def q(self) -> float:
        """The share of the nodes, or of the edges, that the best set removes."""
        return self.size / max(1, self._total())

    def _total(self) -> int:
        return sum(self.network.edge_counts) if self.remove == "edges" else len(self.network.nodes)

    @property
    def sizes(self) -> list[int]:
        """The size of each replica's set."""
        return [len(nodes) for nodes in self.sets]

    @cached_property
    def frequencies(self) -> dict[Any, float]:
        """The share of the replicas that remove each node, highest first, without the zeros."""
        counts = Counter(chain(*self.sets))
        return {node: count / len(self.sets) for node, count in counts.most_common()}

    def to_pandas(self) -> "DataFrame":
        """A row for each node that some replica removes, with the best set's first."""
        best = dict.fromkeys(self.removed)
        nodes = list(best | self.frequencies)
        return _table(
            **_node_columns(self.network, nodes, self.remove),
            removed=[node in best for node in nodes],
            frequency=[self.frequencies[node] for node in nodes],
        )

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the largest mutual cluster as the set is removed. `style` goes to `Axes.plot`."""
        ax = _drawing.curve(ax, self._largest(), {"label": self.method} | style, self.remove)
        if self.served is not None:
            ax.set_ylabel("working nodes")
            return ax
        return _drawing.cap(ax, self.max_cluster)

    def _largest(self) -> list[int]:
        """The largest mutual cluster after each removal of the set."""
        from ._api import curve  # That module builds these classes.

        return curve(self.network, self.removed, remove=self.remove).largest

    def _repr_html_(self) -> str:
        curves = {self.method: self._largest()}
        return _notebook.curves(self, self.network, self.max_cluster, curves, self.remove)

    def __repr__(self) -> str:
        quality = ", optimal" if self.optimal else ", minimal" if self.minimal else ""
        if self.lower_bound is not None and not self.optimal:
            quality += f", lower bound {self.lower_bound:g}"
        quality += ", cut short" if self.cut_short else ""
        cost = "" if self.cost == self.size else f", cost {self.cost:g}"
        return (
            f"<Dismantling by {self.method}: {self.size:,} of {self._total():,} {self.remove}"
            f"{cost}{quality}; {_left(self.largest_cluster, self.max_cluster, self.served)}; "
            f"removed {self.network._shown(self.removed)}>"
        )


@dataclass(frozen=True)
class ViewReport(_Stored):
    """How one view's sets relate to the multiplex's. A ratio that has no value is None."""

    view: str
    """`"multiplex"`, `"layer:NAME"` or `"aggregate"`."""
    q: float
    """The share of the nodes, or of the view's edges, that a set removes, as a mean."""
    relative_error: float | None
    """By how much `q` exceeds that of the multiplex, as a share of the latter."""
    self_consistency: float | None
    """How much of one replica's set another holds too. Few replicas overstate it."""
    unbiased_self_consistency: float | None
    """The same, from pairs of different replicas alone."""
    precision: float | None
    """The share of this view's nodes that the multiplex removes too."""
    recall: float | None
    """The share of the multiplex's nodes that this view removes too."""
    f1: float | None
    """The harmonic mean of precision and recall."""
    dismantling: Dismantling = field(repr=False)
    """The view's sets."""
    standard_errors: dict[str, float | None] = field(default_factory=dict, repr=False)
    """The jackknife standard error of each measure, by its name. One needs two replicas or more."""


@dataclass(frozen=True, repr=False)
class Comparison(_Stored):
    """What `compare` found."""

    views: dict[str, ViewReport]
    """The multiplex, each layer and the aggregate. A time limit may leave some out."""
    cut_short: bool = False
    """Whether the time limit ended the search of some view, or left one out."""
    notes: list[str] = field(default_factory=list)
    """What you should know about this result, a sentence each."""

    def to_pandas(self, standard_errors: bool = False) -> "DataFrame":
        """A row for each view. `standard_errors` adds a column NAME_se for each measure."""
        measures = [each.name for each in fields(ViewReport) if each.repr]
        columns = {name: [getattr(row, name) for row in self.views.values()] for name in measures}
        for name in measures[1:] if standard_errors else ():
            columns[f"{name}_se"] = [row.standard_errors.get(name) for row in self.views.values()]
        return _table(**columns).set_index("view").astype(float)

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each view's q as a bar. `style` goes to `Axes.barh`."""
        return _drawing.bars(ax, {view: row.q for view, row in self.views.items()}, style)

    def _repr_html_(self) -> str:
        curves = {view: row.dismantling._largest() for view, row in self.views.items()}
        first = next(iter(self.views.values())).dismantling
        return _notebook.curves(self, first.network, first.max_cluster, curves, first.remove)

    def __repr__(self) -> str:
        width = max(map(len, self.views))
        lines = [f"{'view':<{width}}      q      S  precision  recall     F1"]
        names = ("q", "self_consistency", "precision", "recall", "f1")

        def line(label: str, cells: Iterable[float | None]) -> str:
            q, s, precision, recall, f1 = ("-" if x is None else f"{x:.3f}" for x in cells)
            return f"{label:<{width}}{q:>7}{s:>7}{precision:>11}{recall:>8}{f1:>7}"

        for row in self.views.values():
            lines.append(line(row.view, (getattr(row, name) for name in names)))
            if any(errors := [row.standard_errors.get(name) for name in names]):
                lines.append(line("  ±", errors))
        return "\n".join(lines)


@dataclass(frozen=True, repr=False)
class Curve(_Stored):
    """How the largest mutual cluster shrinks along a removal order."""

    order: list[Any]
    """The nodes, in the order of their removal."""
    largest: list[int]
    """The size of the largest mutual cluster before any removal, and then after each."""
    audc: float
    """The area under the dismantling curve."""
    complete: bool
    """Whether the order goes on until no cluster has two nodes. If not, the area is cut short."""
    network: Network = field(compare=False)
    """The network that the order is for."""
    robustness: float | None = field(default=None, kw_only=True)
    """Schneider's R, if the order is complete and of nodes."""
    served: list[float] | None = field(default=None, kw_only=True)
    """With sources, dependencies or demand: what is served at each step. `largest` then counts the
    working nodes, and the area is that under this curve."""
    remove: Literal["nodes", "edges"] = field(default="nodes", kw_only=True)
    """What is removed. An edge is a tuple (layer, u, v)."""

    @property
    def names(self) -> list[str]:
        """The name of each node of `order`: a file's own, or else the node as text."""
        return _names(self.network, self.order, self.remove)

    def to_pandas(self) -> "DataFrame":
        """A row for each removal, numbered from 1, with the largest cluster that it leaves."""
        columns = _node_columns(self.network, self.order, self.remove)
        removals = range(1, len(self.largest))
        columns |= {"largest": self.largest[1:]}
        columns |= {} if self.served is None else {"served": self.served[1:]}
        return _table(removals=removals, **columns).set_index("removals")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the curve. `style` goes to `Axes.plot`."""
        ax = _drawing.curve(ax, self.served or self.largest, style, self.remove)
        ax.set_ylabel("served" if self.served else ax.get_ylabel())
        return ax

    def _repr_html_(self) -> str:
        return _notebook.curves(self, self.network, None, {"": self.largest}, self.remove)

    def __repr__(self) -> str:
        measure = "largest cluster" if self.served is None else "working nodes"
        return (
            f"<{type(self).__name__}: {measure} from {self.largest[0]:,} to "
            f"{self.largest[-1]:,} in {counted(len(self.order), 'removal')}; AUDC {self.audc:.4g}"
            f"{'' if self.complete else ' so far'}; order {self.network._shown(self.order)}>"
        )


@dataclass(frozen=True, repr=False)
class Ranking(Curve):
    """The best order that `rank` found, with its curve."""

    areas: list[float]
    """The area of each replica's order."""
    method: str
    seed: int
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    """How long the search took."""
    cut_short: bool = False
    """Whether the time limit ended the search, so that more time may give a better order."""


@dataclass(frozen=True)
class Verdict(_Stored):
    """What `verify` found. It is true if the set is valid."""

    valid: bool
    """Whether no mutual cluster is above the cap."""
    size: int
    """The number of different nodes in the set."""
    largest_cluster: int
    """The size of the largest mutual cluster that is left."""
    max_cluster: int
    """The cap."""
    served: float | None = field(default=None, kw_only=True, repr=False)
    """With sources, dependencies or demand: what is left served. A cluster's size then counts
    the working nodes."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True, repr=False)
    """With sources, dependencies or demand: the loss in each network."""

    def to_pandas(self) -> "DataFrame":
        """One row."""
        cells = asdict(self) | {"networks": None}
        return _table(**{name: [value] for name, value in cells.items() if value is not None})

    def __bool__(self) -> bool:
        return self.valid


def _left(largest: int, cap: int, served: float | None) -> str:
    return (
        f"largest cluster {largest:,}, cap {cap:,}" if served is None else f"{served:,.10g} served"
    )


def _table(**columns: Any) -> "DataFrame":
    table: DataFrame = require("pandas", "to_pandas()").DataFrame(columns)
    return table


def _names(network: Network, nodes: list[Any], remove: str = "nodes") -> list[str]:
    if remove == "edges":
        return [f"{' - '.join(_names(network, ends))} ({layer})" for layer, *ends in nodes]
    return [network.names.get(node, str(node)) for node in nodes]


def _node_columns(
    network: Network, nodes: list[Any], remove: str = "nodes"
) -> dict[str, list[Any]]:
    if remove == "edges":
        headings = enumerate(("layer", "source", "target"))
        return {heading: [edge[at] for edge in nodes] for at, heading in headings}
    names = {"name": [network.names[node] for node in nodes]} if network.names else {}
    return {"node": nodes} | names
