"""Mutual clusters as nodes are added."""

from collections.abc import Hashable
from typing import Any, Self, Unpack

from . import _core
from ._console import counted
from ._network import Network
from ._options import Reading
from ._reading import read


class Growth:
    """The exact mutual clusters as nodes are added one by one, for methods of your own.

    It takes the `network` and keywords of `read`. At first every node is absent. A step follows
    only the part of the cascade of failures that the node delays, which is usually a few nodes.
    `copy.copy` gives a state to go back to.
    """

    network: Network
    """The network whose nodes are added."""

    def __init__(self, network: Any, /, **options: Unpack[Reading]) -> None:
        self.network = read(network, **options)
        self._core = _core.Growth(self.network._core)

    def add(self, node: Hashable) -> int:
        """Add `node`, unless it is present, and give the size of its cluster."""
        return self._core.add(self._position(node))

    def size_with(self, node: Hashable) -> int:
        """What `add` would give, without adding `node`."""
        return self._core.size_with(self._position(node))

    def cluster_size(self, node: Hashable) -> int:
        """The size of the cluster of `node`, or 0 if it is absent."""
        return self._core.cluster_size(self._position(node))

    def cluster(self, node: Hashable) -> set[Any]:
        """The cluster of `node`, which is empty if it is absent."""
        return set(self.network._at(self._core.cluster(self._position(node))))

    def largest_size(self) -> int:
        """The size of the largest cluster."""
        return self._core.largest_size()

    def largest(self) -> set[Any]:
        """The largest cluster: of equals, the first to get there."""
        return set(self.network._at(self._core.largest()))

    def __contains__(self, node: Hashable) -> bool:
        return self.cluster_size(node) > 0

    def __copy__(self) -> Self:
        copy = type(self).__new__(type(self))
        copy.network, copy._core = self.network, self._core.copy()
        return copy

    def __repr__(self) -> str:
        nodes = counted(len(self.network.nodes), "node")
        return f"<Growth on {nodes}; largest cluster {self.largest_size():,}>"

    def _position(self, node: Hashable) -> int:
        position = self.network._find(node, "node")
        if position is None:
            raise ValueError(f"node: nodes= leaves out {node!r}")
        return position
