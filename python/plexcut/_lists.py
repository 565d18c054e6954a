"""The caller's lists of nodes and of costs, as the compiled part takes them."""

import re
from collections.abc import Hashable, Mapping
from numbers import Real
from os import PathLike
from typing import Any

import numpy as np

from ._console import tell
from ._layers import is_a
from ._network import Network
from ._options import Costs, Nodes, Path

_HEADS_NODES = re.compile(
    r"(^|[\W_])(id|node|vertex|actor|name|label|source|target|from|to)s?([\W_]|id|$)", re.IGNORECASE
)
"""The name of a column whose values are nodes."""


def listed(network: Network, nodes: Nodes, what: str) -> list[int] | Path:
    """The positions of the nodes that the argument called `what` gives, or the file that does."""
    if isinstance(nodes, str) and nodes in network._position_of:
        raise TypeError(f"{what}: give a list of nodes, such as [{nodes!r}], or a Path")
    if isinstance(nodes, str | PathLike):
        return nodes
    found = [network._find(node, what) for node in _meant(network, nodes, what)]
    if skipped := found.count(None):
        tell([f"{what}: skipped {skipped} of {len(found)} nodes, which nodes= leaves out"])
    # In an order a repeat is an error, which the compiled part reports.
    return [at for at in (found if what == "order" else dict.fromkeys(found)) if at is not None]


def positions(network: Network, nodes: Nodes, what: str) -> list[int]:
    """As `listed`, with a file read as a set."""
    found = listed(network, nodes, what)
    if isinstance(found, list):
        return found
    read, notes = network._core.read_set(found)
    tell(notes)
    return read


def _meant(network: Network, nodes: Any, what: str) -> list[Hashable]:
    """The nodes that a collection stands for. A mask or scores could pass for integer nodes."""
    if is_a(nodes, "pandas", "DataFrame"):
        raise TypeError(f"{what}: give one column of the table, such as table['node'].tolist()")
    is_series, is_mapping = is_a(nodes, "pandas", "Series"), isinstance(nodes, Mapping)
    keys = list(nodes.keys()) if is_series or is_mapping else None
    values = list(nodes.values() if is_mapping else nodes)
    if values and all(isinstance(value, bool | np.bool_) for value in values):
        if keys is not None or not isinstance(network.nodes[0], bool):
            return _masked(network, keys, values, what)
    elif values and all(isinstance(value, Real) for value in values):
        if is_mapping or (is_series and _may_be_scores(network, nodes)):
            own = "list(scores)" if is_mapping else ".index, or .tolist() if its values are nodes"
            raise ValueError(
                f"{what}: this gives a number for each of its nodes, and a list of nodes is "
                f"needed; choose and order them, as by sorted(scores.keys(), key=scores.get, "
                f"reverse=True)[:k], or give {own}"
            )
        count = len(network.nodes) + len(network._left_out)
        if len(values) == count > 2 and len(set(values)) < count:
            raise ValueError(
                f"{what}: this has one number for each node, with repeats, so it is no list of "
                "nodes; give a mask of booleans, numpy.argsort(-scores)[:k], or a set"
            )
    return keys if is_mapping and keys is not None else values


def _may_be_scores(network: Network, series: Any) -> bool:
    """Whether the nodes could as well be the index of a series of numbers as its values."""
    index, values = series.index.tolist(), series.tolist()
    if index == values or _HEADS_NODES.search(str(series.name)):
        return False
    is_list = index == list(range(len(index))) and len(set(values)) == len(values)
    if is_list and all(value == int(value) for value in values if np.isfinite(value)):
        return False
    keys = map(str, index) if network._is_from_file else index
    return all(key in network._position_of or key in network._left_out for key in keys)


def _masked(network: Network, keys: list[Any] | None, mask: list[Any], what: str) -> list[Hashable]:
    """The nodes at which a mask is true. With no `keys`, its item i is about the node i."""
    if what == "order":
        raise ValueError("order: a mask of booleans has no order; give a list of nodes")
    if keys is None:
        keys, known = list(range(len(mask))), {*network.nodes, *network._left_out}
        if known != set(map(str, keys) if network._is_from_file else keys):
            raise ValueError(
                f"{what}: a mask of {len(mask)} booleans is for the nodes 0 to {len(mask) - 1}, "
                "and this network has others; give the nodes themselves, or a pandas Series of "
                "booleans whose index holds the nodes"
            )
    for key in keys:
        # A mask that is indexed by row numbers must not pass because its true rows are nodes.
        network._find(key, what)
    return [key for key, is_chosen in zip(keys, mask, strict=True) if is_chosen]


def costs_of(
    network: Network, costs: Costs, default: float | None, what: str = "costs"
) -> list[float] | Path:
    """The cost or demand at each position, with `default` for the nodes that `costs` leaves out."""
    if isinstance(costs, str | PathLike):
        return costs
    by_position: dict[int | None, Any] = {}
    # A pandas series is no Mapping, but has its items. In a list, node i costs costs[i].
    for node, cost in costs.items() if hasattr(costs, "items") else enumerate(costs):
        at = network._find(node, what)
        if at is not None and at in by_position:
            raise ValueError(f"{what}: node {node!r} has two")
        # NaN is how a table leaves a cell empty.
        if default is None or cost == cost:
            by_position[at] = cost
    missing = [node for at, node in enumerate(network.nodes) if at not in by_position]
    if missing and default is None:
        noun = what.removesuffix("s")
        raise ValueError(
            f"{what}: {len(missing)} of the nodes have none, such as {missing[0]!r}; give each "
            f"node a {noun}, or the rest a default_{noun}="
        )
    return [by_position.get(at, default or 0.0) for at in range(len(network.nodes))]
