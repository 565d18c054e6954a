"""Random failure."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _notebook
from ._call import call
from ._console import counted
from ._drawing import _new_axes
from ._network import Network
from ._options import Nodes, Path, Running
from ._results import _Stored, _table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class Sampling(Running, total=False):
    """The keywords of `percolate`."""

    fail: Literal["nodes", "edges"] | None
    samples: float | None
    all_views: bool | None
    attack: str | None
    effort: Literal["fast", "default", "strong"] | None
    seed: int | None
    protect: Nodes | None
    fail_in: Iterable[Hashable] | None
    time_limit: float | None
    out: Path | None
    executor: Any


@dataclass(frozen=True)
class TargetedAttack:
    """Where a method of `dismantle` reaches the cap, to set beside random failure."""

    method: str
    size: int
    """The size of its checked set."""
    p: float
    """The share of the nodes or edges that it keeps, `1 - q`."""


@dataclass(frozen=True, repr=False)
class Percolation(_Stored):
    """What `percolate` found."""

    p: list[float]
    """The probability that a node or edge is kept, from 0 to 1, and finer near the threshold."""
    largest: list[float]
    """The mean size of the largest mutual cluster at each p, as a share of all nodes."""
    deviation: list[float]
    """Its standard deviation from one random failure to another."""
    threshold: float | None
    """The mean p at the largest cluster's biggest jump, or None if there is nothing to break."""
    threshold_error: float | None
    """The standard error of that mean, if there are two samples or more."""
    p_at_cap: float | None
    """The mean p at which the largest cluster falls to the cap. It compares with `1 - q`."""
    samples: int
    """The number of samples that were finished."""
    fail: str
    seed: int
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    """How long the samples took."""
    network: Network = field(compare=False)
    """The network that failed."""
    attack: TargetedAttack | None = None
    """With `attack=`, where that method reaches the cap, unless a note says why it does not."""
    views: dict[str, "Percolation"] = field(default_factory=dict)
    """With `all_views=True`, the result for the multiplex, each layer and the aggregate."""
    served: list[float] | None = None
    """With sources, dependencies or demand: the mean share of all demand that is served at each p.
    It takes the place of the largest cluster, so `largest` holds the same."""
    networks: dict[str, list[float]] = field(default_factory=dict)
    """For each separate network, the mean share of its own demand that is served at each p."""

    def to_pandas(self) -> "DataFrame":
        """A row for each p."""
        mean = {"largest" if self.served is None else "served": self.largest}
        table = _table(p=self.p, **mean, deviation=self.deviation).set_index("p")
        return table.assign(**{f"served:{name}": own for name, own in self.networks.items()})

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the mean, with a band of one standard deviation. `style` goes to `Axes.plot`."""
        ax = ax or _new_axes()
        (line,) = ax.plot(self.p, self.largest, **style)
        points = list(zip(self.largest, self.deviation, strict=True))
        low = [max(mean - deviation, 0) for mean, deviation in points]
        high = [min(mean + deviation, 1) for mean, deviation in points]
        ax.fill_between(self.p, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
        share = "share served" if self.served else "share in the largest mutual cluster"
        ax.set(xlabel=f"share of {self.fail} kept, p", ylabel=share)
        return ax

    def _repr_html_(self) -> str:
        share = "share served" if self.served else "share of nodes in the largest cluster"
        axes = (f"share of {self.fail} kept, p", share)
        return _notebook.chart(self, axes, {"": (self.p, self.largest)})

    def __repr__(self) -> str:
        found = "no threshold" if self.threshold is None else f"threshold {self.threshold:.4f}"
        error = "" if self.threshold_error is None else f" ± {self.threshold_error:.4f}"
        return f"<Percolation of {self.fail}: {found}{error}; {counted(self.samples, 'sample')}>"


def percolate(network: Any, /, **options: Unpack[Sampling]) -> Percolation:
    """The mean size of the largest mutual cluster under random failure, and its threshold.

    `network` and the keywords that choose a part of it are as for `read`.

    Keyword Args:
        fail: `"nodes"`, or `"edges"`, which fail independently in all layers. Default: nodes.
        samples: The number of random orders. Default: as many as take a few seconds.
        seed: One seed gives one answer, on any number of threads or workers. Default: 1.
        protect: Nodes that never fail, or a file of their ids.
        fail_in: The only separate networks whose nodes or edges fail at random.
        max_cluster: The cap, up to which a cluster counts as small. Default: floor(sqrt N).
        time_limit: Seconds after which the samples so far are the answer. The first is finished.
        all_views: Set each layer and the aggregate beside the multiplex, in `views`.
        attack, effort: Also find where this method of `dismantle` reaches the cap, by removing
            what fails.
        out, threads, progress, executor: As for `dismantle`.
    """
    answer, views = call("percolate", network, options, ["executor"]), {}
    for row in answer.report.get("views", []):
        view = row["view"] if len(answer.network.layers) > 1 else "multiplex"
        seen = answer.about(row, answer.network._selected([], "all", view))
        views[row["view"]] = seen.to(Percolation, views={}, networks={})
    networks = {row["name"]: row["served"] for row in answer.report.get("networks", [])}
    return answer.to(Percolation, views=views, networks=networks)
