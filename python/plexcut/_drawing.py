"""Pictures of results, on matplotlib axes."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._optional import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def curve(
    ax: "Axes | None", largest: Sequence[float], style: Mapping[str, Any], remove: str = "nodes"
) -> "Axes":
    """The largest cluster against the number of removals."""
    ax = ax or _new_axes()
    ax.plot(largest, **{"drawstyle": "steps-post", **style})
    ax.set(xlabel=f"{remove} removed", ylabel="largest mutual cluster")
    ax.locator_params(integer=True)
    return ax


def cap(ax: "Axes", max_cluster: int) -> "Axes":
    """A line across a curve's axes at the cap."""
    ax.axhline(max_cluster, color="grey", linestyle=":", linewidth=1)
    return ax


def bars(ax: "Axes | None", shares: Mapping[str, float], style: Mapping[str, Any]) -> "Axes":
    """A bar for each view, from the top down."""
    ax = ax or _new_axes()
    positions = range(len(shares), 0, -1)
    ax.barh(positions, list(shares.values()), **style)
    # A layer's name is plain text, even with dollar signs in it.
    ax.set_yticks(positions, list(shares), parse_math=False)
    ax.set(xlabel="share of the nodes removed, q")
    return ax


def _new_axes() -> "Axes":
    axes: Axes = require("matplotlib.pyplot", "plot()").subplots(layout="constrained")[1]
    return axes
