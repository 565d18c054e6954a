"""Methods side by side."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING, Any, Literal

from . import _notebook
from ._call import call
from ._drawing import _new_axes, cap
from ._generate import generate
from ._network import Network
from ._options import Nodes
from ._results import _Stored, _table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_COLUMNS = ("size", "cost", "seconds", "audc", "complete", "rank_seconds")

_MODEL = ("size", "mean_degree", "alpha", "exponent", "same_hubs", "overlap", "correlation", "seed")
"""The keywords that say which graphs of a model to draw."""

OwnMethod = Callable[[Network], Iterable[Any]]
"""A function that gives the nodes, or the edges, of a network in their order of removal."""


@dataclass(frozen=True)
class Spread:
    """How a figure varies over independent runs."""

    runs: int
    mean: float
    deviation: float | None
    """The sample standard deviation, which needs two runs."""
    error: float | None = None
    """The standard error of the mean."""


@dataclass(frozen=True)
class MethodReport(_Stored):
    """How one method or order did. A figure is None where its run or its order ended too soon."""

    method: str
    size: int | None
    """The size of its set. With replicas, this, `cost` and `audc` are the best one's."""
    cost: float | None
    """The set's total cost."""
    seconds: float | None = field(compare=False)
    """The time that finding the set took."""
    audc: float | None
    """The area under its order's curve."""
    complete: bool | None
    """Whether the order goes on until no cluster has two nodes."""
    rank_seconds: float | None = field(compare=False)
    """The time that finding the order took."""
    largest: list[int] = field(repr=False)
    """The size of the largest mutual cluster before any removal, and then after each."""
    cut_short: bool = False
    """Whether the time limit ended one of its runs, or left it out."""
    size_spread: Spread | None = None
    """The mean and deviation of the size over the replicas, which is what to compare."""
    cost_spread: Spread | None = None
    audc_spread: Spread | None = None
    robustness: float | None = None
    """Schneider's R, if its order is complete."""
    removed: list[Any] = field(default_factory=list, repr=False)
    """Its set. A row of means has none."""
    largest_spread: list[Spread] = field(default_factory=list, repr=False)
    """Over many graphs: how each size of `largest` varies between them."""
    graphs: list[dict[str, Any]] = field(default_factory=list, repr=False, compare=False)
    """Over many graphs: each one's `seed` and figures, as `pandas.DataFrame` takes them."""


@dataclass(frozen=True, repr=False)
class MethodComparison(_Stored):
    """What `methods` found."""

    methods: dict[str, MethodReport]
    """Each method, and then each order of your own."""
    max_cluster: int
    """The cap."""
    remove: Literal["nodes", "edges"] = field(default="nodes", kw_only=True)
    """What is removed. An edge is a tuple (layer, u, v)."""

    def to_pandas(self) -> "DataFrame":
        """A row for each method, with each figure's mean and deviation over the replicas."""
        rows = self.methods.values()
        columns = {name: [getattr(row, name) for row in rows] for name in ("method", *_COLUMNS)}
        for name, part in product(("size", "cost", "audc"), ("mean", "deviation")):
            spreads = [getattr(row, f"{name}_spread") for row in rows]
            columns[f"{name}_{part}"] = [getattr(spread, part, None) for spread in spreads]
        columns["robustness"] = [row.robustness for row in rows]
        for name in ("size", "cost", "audc"):
            spreads = [getattr(row, f"{name}_spread") for row in rows]
            columns[f"{name}_error"] = [getattr(spread, "error", None) for spread in spreads]
        return _table(**columns).set_index("method")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each method's curve, with a band over many graphs. `style` goes to `Axes.plot`."""
        ax = ax or _new_axes()
        for at, (name, row) in enumerate(self.methods.items()):
            # matplotlib has ten colours.
            dashes = ("-", "--", ":")[at // 10 % 3]
            own: dict[str, Any] = {"label": name, "drawstyle": "steps-post"}
            own |= {} if {"ls", "linestyle"} & style.keys() else {"linestyle": dashes}
            means = [size.mean for size in row.largest_spread]
            (line,) = ax.plot(means or row.largest, **(own | style))
            if means:
                low, high = (
                    [size.mean + side * (size.deviation or 0) for size in row.largest_spread]
                    for side in (-1, 1)
                )
                ax.fill_between(
                    range(len(means)), low, high, color=line.get_color(), alpha=0.2, lw=0
                )
        ax.set(xlabel=f"{self.remove} removed", ylabel="largest mutual cluster")
        ax.legend()
        return cap(ax, self.max_cluster)

    def _repr_html_(self) -> str:
        rows = self.methods.items()
        lines = {name: (range(len(row.largest)), row.largest) for name, row in rows}
        return _notebook.chart(self, (f"{self.remove} removed", "largest mutual cluster"), lines)

    def __repr__(self) -> str:
        width = max(map(len, ["method", *self.methods]))
        lines = [f"{'method':<{width}}  set size      AUDC         R"]
        for name, row in self.methods.items():
            size = "-" if row.size is None else row.size
            area = "-" if row.audc is None else f"{row.audc:.6f}"
            robustness = "-" if row.robustness is None else f"{row.robustness:.6f}"
            lines.append(f"{name:<{width}}{size:>10}{area:>10}{robustness:>10}")
            if (spread := row.size_spread) and spread.deviation is not None:
                mean = f"{spread.mean:.1f} ± {spread.deviation:.1f}"
                lines[-1] += f"  (mean size of {spread.runs} runs: {mean})"
        return "\n".join(lines)


def methods(
    network: Any = None,
    /,
    method: str | OwnMethod | Iterable[str | OwnMethod] | None = None,
    *,
    orders: Mapping[str, Nodes | OwnMethod] | None = None,
    **options: Any,
) -> MethodComparison:
    """Run `dismantle` and `rank` with each method, one after another so that their times compare.

    It takes the keywords of `dismantle`, but for `prove`, `checkpoints` and `executor`. With
    `remove="edges"`, orders are of edges, and the default is every method that removes them.

    Args:
        method: The methods. Default: all that suit the network but `"sa"` and `"betweenness"`,
            which are slow. `"random"` is the mean over many random orders. A function of your own
            takes a `Network` and gives its nodes in the order of removal. It is called and timed
            once for each replica and graph.
        orders: Removal orders of your own, or such functions, by name. An order's set is its
            shortest prefix that meets the cap. `protect`, `reinsert` and `replicas` apply to it as
            to a method.

    Keyword Args:
        shuffle: `"degrees"` or `"layers"`: give means over null models of `network`.
        model: Give means over graphs of this model, in place of a `network`. It takes `size`,
            `mean_degree` and the other keywords of `generate`, but for `layers` and `degrees`.
        graphs: The number of those graphs, whose seeds count up from `seed`. Default: 10.
    """
    if (network is None) == (options.get("model") is None):
        raise TypeError("give either a network or a model")
    if network is None:
        given = {key: options[key] for key in _MODEL if options.get(key) is not None}
        network = generate(options["model"], **given)
    listed: Any = [method] if callable(method) else method or ()
    asked = list(dict.fromkeys(listed.split(",") if isinstance(listed, str) else listed))
    own: dict[str, Any] = {str(name): order for name, order in (orders or {}).items()}
    for function in filter(callable, asked):
        name = getattr(function, "__name__", type(function).__name__)
        if own.setdefault(name, function) is not function:
            raise ValueError(
                f"two methods are called {name!r}; name them with orders={{name: function}}"
            )
    functions = {name: order for name, order in own.items() if callable(order)}
    # With no method named, all would run. A function alone gets the reference beside it.
    chosen = [each for each in asked if not callable(each)] or (["random"] if asked else [])
    fixed = own | dict.fromkeys(functions, ())
    answer = call("methods", network, options, (), functions, method=chosen, order=fixed)
    rows = [answer.about(row).to(MethodReport) for row in answer.report["methods"]]
    return answer.to(MethodComparison, methods={row.method: row for row in rows})
