"""The caller's lists of edges and of their costs, as the compiled part takes them."""

from collections.abc import Iterable
from os import PathLike
from typing import Any

from ._layers import is_a
from ._network import Network
from ._options import Costs, Nodes, Path


def listed_edges(network: Network, edges: Nodes, what: str) -> list[int] | Path:
    """The positions of the edges that the argument called `what` gives, or the file that does."""
    if isinstance(edges, str | PathLike):
        return edges
    if is_a(edges, "pandas", "DataFrame"):
        raise TypeError(f"{what}: give its rows, as table[['layer', 'source', 'target']].values")
    found = _positions(network, edges, what)
    # In an order a repeat is an error, which the compiled part reports.
    return found if what == "order" else list(dict.fromkeys(found))


def edge_costs(network: Network, costs: Costs, default: float | None) -> list[float] | Path:
    """The cost at each position, with `default` for the edges that `costs` leaves out."""
    if isinstance(costs, str | PathLike):
        return costs
    # A pandas Series has items too, and is no Mapping.
    items = getattr(costs, "items", None)
    if items is None:
        raise TypeError("costs: give a mapping from each (layer, u, v) to its cost, or a file")
    pairs, by_position = list(items()), dict[int, float]()
    positions = _positions(network, [edge for edge, _ in pairs], "costs")
    for at, (edge, cost) in zip(positions, pairs, strict=True):
        if at in by_position and by_position[at] != cost:
            raise ValueError(f"costs: edge {edge!r} has two")
        by_position[at] = cost
    count = sum(network.edge_counts)
    if len(by_position) < count and default is None:
        raise ValueError(
            f"costs: {count - len(by_position)} of the edges have none; give each edge a cost, or "
            "the rest a default_cost="
        )
    return [by_position.get(at, default or 0.0) for at in range(count)]


def _positions(network: Network, edges: Iterable[Any], what: str) -> list[int]:
    layers = network._core.layers()
    # An id comes before a name, as it does in `layers`.
    names = [name for _, name, _ in layers]
    layer_at = {name: at for at, name in enumerate(names) if names.count(name) == 1}
    layer_at |= {key: at for at, (key, _, _) in enumerate(layers)}
    found, is_separate = [], network._core.is_separate()
    for edge in edges:
        parts = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
        if len(parts) == 2 and len(layers) == 1:
            parts.insert(0, layers[0][0])
        elif len(parts) == 2 and is_separate:
            parts.insert(0, str(parts[0]).partition(":")[0])
        if len(parts) != 3:
            raise TypeError(f"{what}: {edge!r} is no edge; give each as (layer, u, v)")
        if (layer := layer_at.get(str(parts[0]))) is None:
            raise ValueError(f"{what}: there is no layer {parts[0]!r}; the layers are {names}")
        ends = parts[1:]
        if is_separate:
            prefix = f"{names[layer]}:"
            ends = [
                own if (own := f"{prefix}{end}") in network._position_of else end for end in ends
            ]
        u, v = (network._find(end, what) for end in ends)
        at = None if u is None or v is None else network._core.find_edge(layer, u, v)
        if at is None:
            raise ValueError(f"{what}: the edge {edge!r} is not in the network")
        found.append(at)
    return found
