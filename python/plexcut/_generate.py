"""Random networks, and null models of your own."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Unpack

import numpy as np

from . import _core
from ._console import tell
from ._network import Network
from ._options import Reading
from ._reading import read


def generate(
    model: Literal["er", "relabel", "scale-free", "configuration"],
    /,
    size: int | None = None,
    mean_degree: float | Iterable[float] | None = None,
    *,
    layers: int | None = None,
    seed: int = 1,
    alpha: float | None = None,
    exponent: float | None = None,
    same_hubs: bool = False,
    degrees: Sequence[int] | Sequence[Sequence[int]] | None = None,
    overlap: float | None = None,
    correlation: float | None = None,
) -> Network:
    """Make the random network that `plexcut generate` writes. Its nodes are "1", "2", and so on.

    `info(network).pairs` has the overlap and the correlation that came out.

    Args:
        model: `"er"` for independent Erdős-Rényi layers, `"relabel"` for copies of one such layer
            with some labels swapped, `"scale-free"` for independent Chung-Lu layers, or
            `"configuration"` for independent layers of given `degrees`.
        size: The number of nodes.
        mean_degree: The mean degree in each layer, or one for each.
        layers: The number of layers. Default: 2, or as many as have degrees.
        seed: One seed gives one network.
        alpha: For `"relabel"`: the probability that a node swaps its label in a later layer.
        exponent: For `"scale-free"`: the exponent of the degrees, above 2. Default: 2.5.
        same_hubs: For `"scale-free"`: give all layers the same hubs.
        degrees: For `"configuration"`: each node's degree, or such a list for each layer.
        overlap: The share of edges that each later layer has in common with the first.
        correlation: The rank correlation of each later layer's degrees with the first's. -1 and 1
            are the lowest and the highest that they allow. Default: 1 with `overlap`.
    """
    if layers is not None and not 0 <= layers < 2**64:
        raise ValueError(f"layers: {layers} is out of range")
    keywords = {
        "size": size,
        "mean_degree": mean_degree,
        "seed": seed,
        "alpha": alpha,
        "exponent": exponent,
        "same_hubs": bool(same_hubs),
        "overlap": overlap,
        "correlation": correlation,
    }
    lists = None if degrees is None else _degree_lists(degrees)
    return Network._of(_core.generate(model, keywords, layers, lists), None, [])


def _degree_lists(degrees: Any) -> list[list[int]]:
    """One list for each layer. A table has a column for each, as the command's file does."""
    cure = "degrees: give whole numbers of 0 or more, and as many for each layer"
    try:
        table = np.atleast_2d(np.asarray(degrees.T if hasattr(degrees, "columns") else degrees))
        is_sound = table.ndim == 2 and np.all((table >= 0) & (table % 1 == 0))
    except (TypeError, ValueError):
        raise ValueError(cure) from None
    if not is_sound:
        raise ValueError(cure)
    return [list(map(int, layer)) for layer in table.tolist()]


def shuffle(
    network: Any,
    /,
    keep: Literal["degrees", "layers"],
    *,
    seed: int = 1,
    **options: Unpack[Reading],
) -> Network:
    """Draw a null model of `network`, on the same nodes.

    Args:
        keep: `"degrees"` rewires each layer, and keeps each node's degree in it. `"layers"`
            relabels each layer but the first, and keeps its shape.
        seed: One seed gives one network.
    """
    original = read(network, **options)
    shuffled = original._with_edges(_core.shuffle(original._core, keep, {"seed": seed}))
    tell([note for note in shuffled.notes if note not in original.notes])
    return shuffled
