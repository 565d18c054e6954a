"""Random networks."""

from typing import Literal

from ._core import Model
from ._network import Network


def generate(
    model: Literal["er", "relabel", "scale-free"],
    /,
    size: int,
    mean_degree: float,
    *,
    layers: int = 2,
    seed: int = 1,
    alpha: float | None = None,
    exponent: float | None = None,
    same_hubs: bool = False,
) -> Network:
    """Make the random network that `plexcut generate` writes. Its nodes are "1", "2", and so on.

    Args:
        model: `"er"` for independent Erdős-Rényi layers, `"relabel"` for copies of one such layer
            with some labels swapped, or `"scale-free"` for independent Chung-Lu layers.
        size: The number of nodes.
        mean_degree: The mean degree in each layer.
        layers: The number of layers.
        seed: One seed gives one network.
        alpha: For `"relabel"`: the probability that a node swaps its label in a later layer.
        exponent: For `"scale-free"`: the exponent of the degrees, above 2. Default: 2.5.
        same_hubs: For `"scale-free"`: give all layers the same hubs.
    """
    if model not in ("er", "relabel", "scale-free"):
        raise ValueError(f"there is no model {model!r}; choose one of er, relabel, scale-free")
    if (model == "relabel") != (alpha is not None):
        raise ValueError("alpha: relabel needs it, from 0 to 1, and no other model takes it")
    if model != "scale-free" and (exponent is not None or same_hubs):
        raise ValueError("exponent and same_hubs are only for scale-free")
    for name, value in {"size": size, "layers": layers, "seed": seed}.items():
        if not 0 <= value < 2**64:
            raise ValueError(f"{name}: {value} is out of range")

    if alpha is not None:
        chosen = Model.relabel(size, mean_degree, alpha)
    elif model == "scale-free":
        chosen = Model.scale_free(
            size, mean_degree, 2.5 if exponent is None else exponent, same_hubs
        )
    else:
        chosen = Model.er(size, mean_degree)
    return Network._of(chosen.generate(layers, seed), None, [])
