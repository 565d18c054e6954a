"""How far a set can be trusted."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack

from . import _notebook
from ._call import SPREADING, call
from ._console import counted
from ._drawing import _new_axes
from ._network import Network
from ._options import Searching
from ._results import _node_columns, _table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_AXES = ("the node's row in the table", "share of sets that hold it")


@dataclass(frozen=True)
class ConditionReport:
    """The runs of `stability` under one condition."""

    condition: str
    q: float
    """The mean share of the nodes that a set removes."""
    error: float | None
    """The standard error of `q`. It needs two runs."""
    deviation: float | None
    """The standard deviation of that share between runs."""
    sizes: list[int] = field(repr=False)
    """The size of each run's set."""
    frequencies: list[float] = field(repr=False)
    """For each node of `Stability.order`, the share of the sets that hold it."""


@dataclass(frozen=True, repr=False)
class Stability:
    """What `stability` found."""

    conditions: dict[str, ConditionReport]
    """`"seeds"`, `"dropped"`, and the null models that keep the `"degrees"` and the `"layers"`."""
    order: list[Any]
    """Every node, from the most stable."""
    degrees: list[list[int]]
    """For each layer, the degree of each node of `order`."""
    drop: float
    max_cluster: int
    method: str
    seed: int
    cut_short: bool
    """Whether the time limit shortened a run, or left one out."""
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    network: Network = field(compare=False)

    def to_pandas(self) -> "DataFrame":
        """A row for each node, from the most stable: its shares of the sets, and its degrees."""
        shares = {name: report.frequencies for name, report in self.conditions.items()}
        headings = [view.replace("layer", "degree", 1) for view in self.network._core.views()[1:-1]]
        degrees = dict(zip(headings, self.degrees, strict=True))
        return _table(**_node_columns(self.network, self.order), **shares, **degrees)

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the shares of the nodes that are in some set. `style` goes to `Axes.plot`."""
        ax = ax or _new_axes()
        for name, (rows, shares) in self._lines().items():
            own: dict[str, Any] = {"label": name, "marker": "o", "linestyle": ""}
            ax.plot(rows, shares, **(own | style))
        ax.set(xlabel=_AXES[0], ylabel=_AXES[1])
        ax.legend()
        return ax

    def _lines(self) -> dict[str, tuple[range, list[float]]]:
        seeds = self.conditions["seeds"].frequencies
        last = max((row for row, share in enumerate(seeds, 1) if share > 0), default=1)
        rows = range(1, last + 1)
        return {name: (rows, each.frequencies[:last]) for name, each in self.conditions.items()}

    def _repr_html_(self) -> str:
        return _notebook.chart(self, _AXES, self._lines())

    def __repr__(self) -> str:
        shares = ", ".join(f"{name} {each.q:.3g}" for name, each in self.conditions.items())
        return (
            f"<Stability of {counted(len(self.order), 'node')}; q: {shares}; "
            f"most stable {self.network._shown(self.order)}>"
        )


def stability(
    network: Any, /, *, drop: float | None = None, **options: Unpack[Searching]
) -> Stability:
    """Count how often each node is in the set: over seeds, with edges dropped, and in null models.

    It takes the keywords of `dismantle`, but for `prove`. `replicas` is the number of runs under
    each condition, by default 20, and an `executor` spreads them all.

    Args:
        drop: The share of each layer's edges to drop. Default: 0.2.
    """
    answer = call("stability", network, options, SPREADING, drop=drop)
    reports = [answer.about(row).to(ConditionReport) for row in answer.report["conditions"]]
    conditions = {report.condition: report for report in reports}
    return answer.to(Stability, conditions=conditions, degrees=answer.report["degrees"])
