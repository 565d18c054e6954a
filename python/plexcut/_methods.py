"""Methods side by side."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING, Any

from . import _notebook
from ._call import call
from ._drawing import _new_axes, cap
from ._options import Nodes
from ._results import _Stored, _table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_COLUMNS = ("size", "cost", "seconds", "audc", "complete", "rank_seconds")


@dataclass(frozen=True)
class Spread:
    """How a figure varies over independent runs."""

    runs: int
    mean: float
    deviation: float | None
    """The sample standard deviation, which needs two runs."""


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


@dataclass(frozen=True, repr=False)
class MethodComparison:
    """What `methods` found."""

    methods: dict[str, MethodReport]
    """Each method, and then each order of your own."""
    max_cluster: int
    """The cap."""

    def to_pandas(self) -> "DataFrame":
        """A row for each method, with each figure's mean and deviation over the replicas."""
        rows = self.methods.values()
        columns = {name: [getattr(row, name) for row in rows] for name in ("method", *_COLUMNS)}
        for name, part in product(("size", "cost", "audc"), ("mean", "deviation")):
            spreads = [getattr(row, f"{name}_spread") for row in rows]
            columns[f"{name}_{part}"] = [getattr(spread, part, None) for spread in spreads]
        return _table(**columns).set_index("method")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each method's curve. `style` goes to `Axes.plot`."""
        ax = ax or _new_axes()
        for name, row in self.methods.items():
            own: dict[str, Any] = {"label": name, "drawstyle": "steps-post"}
            ax.plot(row.largest, **(own | style))
        ax.set(xlabel="nodes removed", ylabel="largest mutual cluster")
        ax.legend()
        return cap(ax, self.max_cluster)

    def _repr_html_(self) -> str:
        rows = self.methods.items()
        lines = {name: (range(len(row.largest)), row.largest) for name, row in rows}
        return _notebook.chart(self, ("nodes removed", "largest mutual cluster"), lines)

    def __repr__(self) -> str:
        width = max(map(len, ["method", *self.methods]))
        lines = [f"{'method':<{width}}  set size      AUDC"]
        for name, row in self.methods.items():
            size = "-" if row.size is None else row.size
            area = "-" if row.audc is None else f"{row.audc:.6f}"
            lines.append(f"{name:<{width}}{size:>10}{area:>10}")
            if (spread := row.size_spread) and spread.deviation is not None:
                mean = f"{spread.mean:.1f} ± {spread.deviation:.1f}"
                lines[-1] += f"  (mean size of {spread.runs} runs: {mean})"
        return "\n".join(lines)


def methods(
    network: Any,
    /,
    method: str | Iterable[str] | None = None,
    *,
    orders: Mapping[str, Nodes] | None = None,
    **options: Any,
) -> MethodComparison:
    """Run `dismantle` and `rank` with each method, one after another so that their times compare.

    It takes the keywords of `dismantle`, but for `prove`, `checkpoints` and `executor`.

    Args:
        method: The methods. Default: all that suit the network but `"sa"`, which is slow.
            `"random"` is the mean over many random orders.
        orders: Removal orders of your own, by name. An order's set is its shortest prefix that
            meets the cap. `protect`, `reinsert` and `replicas` apply to it as to a method.
    """
    names = method.split(",") if isinstance(method, str) else method or ()
    chosen, own = list(dict.fromkeys(names)), dict(orders or {})
    answer = call("methods", network, options, method=chosen, order=own)
    rows = [answer.about(row).to(MethodReport) for row in answer.report["methods"]]
    return answer.to(MethodComparison, methods={row.method: row for row in rows})
