"""The worst attack within a budget, and the defence against it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack

from . import _notebook
from ._call import SPREADING, call
from ._console import counted
from ._drawing import _new_axes
from ._network import Network
from ._options import EdgeLists, Nodes, Path, Pricing
from ._results import _Stored, _table
from ._supply import NetworkService

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Budget: TypeAlias = float | str
"""A number of nodes or edges, a total cost, or a share such as `"1%"`."""

_COUNTED = {"largest": "largest mutual cluster", "pairs": "connected pairs", "served": "served"}


class Attacking(Pricing, EdgeLists, total=False):
    """The keywords of `attack` and `defend`."""

    measure: Literal["largest", "pairs", "served"] | None
    effort: Literal["fast", "default", "strong"] | None
    replicas: float | None
    seed: int | None
    time_limit: float | None
    protect: Nodes | None
    checkpoints: Path | None
    out: Path | None
    executor: Any


@dataclass(frozen=True)
class Attack(_Stored):
    """The worst attack found within one budget."""

    budget: float
    """The budget, as a total cost."""
    removed: list[Any]
    """The nodes or edges, highest degree first. Those that would add no damage are left out."""
    cost: float
    """Their total cost, which is their number unless costs were given."""
    after: float
    """The measure without them, from the independent checker."""
    optimal: bool
    """Whether it is proved that no attack within the budget leaves less."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True, repr=False)
    """With sources, dependencies or demand: the loss in each network."""


@dataclass(frozen=True)
class Defence(_Stored):
    """The best defence found of at most so many nodes."""

    harden: int
    """The most nodes that may be hardened."""
    hardened: list[Any]
    """The nodes to harden. They are fewer than `harden` where more were not found to help."""
    removed: list[Any]
    """The worst attack found on the defended network."""
    after: float
    """The measure after that attack. Unless `attack_optimal` is true, another may leave less."""
    after_hubs: float
    """What the worst attack found leaves if as many nodes of highest degree are hardened."""
    attack_optimal: bool
    """Whether it is proved that no attack on this defence leaves less."""
    optimal: bool
    """Whether it is proved, too, that no other defence leaves more."""
    networks: list[NetworkService] | None = field(default=None, kw_only=True, repr=False)
    """With sources, dependencies or demand: what the attack takes from each network."""


@dataclass(frozen=True, repr=False)
class _Outcome(_Stored):
    """What the results of `attack` and `defend` share."""

    measure: str
    before: float
    """The measure of the intact network."""
    seed: int
    cut_short: bool
    """Whether the time limit ended the search, so more time may find a stronger attack."""
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    """How long the search took."""
    network: Network = field(compare=False)
    """The network that was attacked."""
    remove: Literal["nodes", "edges"] = field(default="nodes", kw_only=True)
    """What is removed and hardened. An edge is a tuple (layer, u, v)."""

    def _counted(self, items: list[Any]) -> str:
        return counted(len(items), self.remove.removesuffix("s"))

    def _curve(self) -> tuple[str, dict[float, float]]:
        """What varies, and the measure that is left at each of its values."""
        raise NotImplementedError

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw what is left against the budget or the defence. `style` goes to `Axes.plot`."""
        ax, (label, points) = ax or _new_axes(), self._curve()
        ax.plot(list(points), list(points.values()), **{"marker": "o", **style})
        ax.set(xlabel=label, ylabel=_COUNTED[self.measure])
        return ax

    def _repr_html_(self) -> str:
        label, points = self._curve()
        line = (list(points), list(points.values()))
        return _notebook.chart(self, (label, _COUNTED[self.measure]), {"": line})


@dataclass(frozen=True, repr=False)
class Attacks(_Outcome):
    """What `attack` found."""

    attacks: list[Attack]
    """One for each distinct budget, in rising order. None leaves more than the one before."""

    def to_pandas(self) -> "DataFrame":
        """A row for each budget."""
        return _rows(self.attacks).set_index("budget")

    def _curve(self) -> tuple[str, dict[float, float]]:
        return "budget", {0.0: self.before} | {each.budget: each.after for each in self.attacks}

    def __repr__(self) -> str:
        last = self.attacks[-1]
        return (
            f"<Attacks: without {self._counted(last.removed)}, {self.measure} goes from "
            f"{self.before:,.0f} to {last.after:,.0f}{'; optimal' if last.optimal else ''}>"
        )


@dataclass(frozen=True, repr=False)
class Defences(_Outcome, Defence):
    """What `defend` found. It is itself the `Defence` of the largest count."""

    budget: float
    """The attacker's budget, as a total cost."""
    undefended: float
    """What the worst attack found leaves with no node hardened."""
    defences: list[Defence]
    """One for each distinct count, in rising order. None leaves less than the one before."""

    def to_pandas(self) -> "DataFrame":
        """A row for each count of hardened nodes."""
        return _rows(self.defences).set_index("harden")

    def _curve(self) -> tuple[str, dict[float, float]]:
        points = {float(each.harden): each.after for each in self.defences}
        return f"{self.remove} hardened", {0.0: self.undefended} | points

    def __repr__(self) -> str:
        return (
            f"<Defences: with {self._counted(self.hardened)} hardened, {self.measure} "
            f"stays at {self.after:,.0f} of {self.before:,.0f}, and {self.undefended:,.0f} without"
            f"{'; optimal' if self.optimal else ''}>"
        )


def _rows(rows: list[Any]) -> "DataFrame":
    names = [name for name in vars(rows[0]) if name != "networks"]
    return _table(**{name: [getattr(row, name) for row in rows] for name in names})


def attack(
    network: Any, /, budget: Budget | Iterable[Budget], **options: Unpack[Attacking]
) -> Attacks:
    """Find the nodes, within each budget, whose loss does the most damage.

    `network` and the keywords that choose a part of it are as for `read`. `budget` is a number of
    nodes, a share such as `"1%"`, or with `costs` a total cost. Several give a curve.

    Keyword Args:
        measure: What to leave least of: `"largest"`, the size of the largest mutual cluster;
            `"pairs"`, the pairs of nodes that share a cluster; or `"served"`, the demand of the
            working nodes. Default: `"served"` with sources, dependencies or demand, or `"largest"`.
        fail_in: The only networks that lose nodes or edges.
        effort, seed, replicas, time_limit, costs, default_cost, protect: As for `dismantle`.
        remove, protect_layers, cost_column: As for `dismantle`, to attack edges in place of nodes.
        out: A folder for the files of the command's `--out`, with the loss of each single node.
        checkpoints, threads, progress, executor: As for `dismantle`.
    """
    return call("attack", network, options, SPREADING, budget=budget).to(Attacks)


def defend(
    network: Any, /, harden: int | Iterable[int], budget: Budget, **options: Unpack[Attacking]
) -> Defences:
    """Choose `harden` nodes that cannot be removed, so that the worst attack leaves the most.

    A hardened node can still be cut off. Several counts show what each further node buys. `budget`
    and the keywords are those of `attack`, and the costs are the attacker's. With `remove="edges"`
    it hardens edges.
    """
    return call("defend", network, options, SPREADING, harden=harden, budget=budget).to(Defences)
