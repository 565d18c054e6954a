"""A network, with the caller's own nodes."""

import re
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np

from ._console import counted
from ._core import Network as Core
from ._layers import Layer, in_order
from ._optional import require
from ._options import Path
from ._packing import pack, unpack

_SURROGATE = re.compile("[\ud800-\udfff]")
"""Undecodable file names hold these, and UTF-8 cannot."""


class Network:
    """A multiplex network in the form that plexcut works on. `plexcut.read` makes one.

    Every function takes it in place of the layers, which saves reading them again.
    """

    nodes: tuple[Any, ...]
    """The nodes: your own objects, or a file's ids as strings."""
    summary: str
    """How the files or the table were read, if there were any."""
    notes: tuple[str, ...]
    """What was doubtful in the input, a sentence each."""

    _core: Core
    _left_out: frozenset[Hashable]
    """Nodes that a node rule has dropped. Sets and costs may still name them."""
    _is_from_file: bool
    _paths: tuple[str, ...]
    """The files that it was read from."""
    _reading: dict[str, Any]
    """The keywords that it was read with."""

    def __init__(self) -> None:
        raise TypeError("make a Network with plexcut.read")

    @property
    def layers(self) -> list[str]:
        """The layers' names."""
        return [name for _, name, _ in self._core.layers()]

    @property
    def edge_counts(self) -> list[int]:
        """The number of edges in each layer, without self-loops and repeats."""
        return [count for _, _, count in self._core.layers()]

    @cached_property
    def names(self) -> dict[Any, str]:
        """The name of each node, where the files give names apart from ids."""
        return dict(zip(self.nodes, self._core.names() or (), strict=False))

    @cached_property
    def coordinates(self) -> dict[Any, tuple[float, float]]:
        """Where the files put each node on a plane, as networkx's drawing takes it for `pos`."""
        return {self.nodes[at]: (x, y) for at, (x, y) in self._core.coordinates()}

    def to_networkx(self) -> dict[str, Any]:
        """A `networkx.Graph` for each layer, by name, which every function takes as a network.

        Each has every node, or of separate networks its own, with its `name` and `pos` where the
        files give them.
        """
        networkx, graphs = require("networkx", "to_networkx()"), {}
        for layer, name, _ in self._core.layers():
            graph = graphs[name if self.layers.count(name) == 1 else layer] = networkx.Graph()
            own = (node for node in self.nodes if node.startswith(f"{name}:"))
            graph.add_nodes_from(own if self._core.is_separate() else self.nodes)
            graph.add_edges_from(self.edges(layer))
            networkx.set_node_attributes(graph, self.names, "name")
            networkx.set_node_attributes(graph, self.coordinates, "pos")
        return graphs

    def edges(self, layer: Hashable) -> list[tuple[Any, Any]]:
        """The edges of the layer with this name or number, as `networkx.Graph` takes them."""
        ends = self._at(
            np.frombuffer(self._core.edges(self._core.find_layer(str(layer))), "<u4").tolist()
        )
        return list(zip(ends[::2], ends[1::2], strict=True))

    def write(self, path: Path, *, format: str | None = None) -> None:
        """Write the network for the command, in `format` or else as the extension says."""
        self._core.write(path, format)

    def __repr__(self) -> str:
        layers = [f"{name!r}: {counted(edges, 'edge')}" for _, name, edges in self._core.layers()]
        if len(layers) > 6:
            layers[5:] = [f"and {len(layers) - 5} more layers"]
        return f"<Network of {counted(len(self.nodes), 'node')}; {', '.join(layers)}>"

    def __getstate__(self) -> dict[str, Any]:
        return self._fields() | {"_core": pack(self._core)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_paths": (), "_reading": {}} | state, _core=unpack(state["_core"]))

    def _fields(self) -> dict[str, Any]:
        """The attributes, without those that are only cached."""
        return {key: vars(self)[key] for key in Network.__annotations__}

    @classmethod
    def _of(cls, core: Core, nodes: Sequence[Hashable] | None, notes: list[str]) -> Self:
        """Wrap `core`. Without `nodes` of the caller's, its ids are the nodes."""
        network = cls.__new__(cls)
        network._core, network._left_out, network._is_from_file = core, frozenset(), nodes is None
        network._paths, network._reading = (), {}
        network.nodes = tuple(core.ids() if nodes is None else nodes)
        network.summary, network.notes = core.summary(), (*notes, *core.notes())
        return network

    @classmethod
    def _from_layers(cls, layers: Mapping[Hashable, Layer], notes: list[str]) -> Self:
        # The layers of one table share a list of nodes, which is looked up only once.
        lists = {id(layer.nodes): layer.nodes for layer in layers.values()}
        nodes = in_order(dict.fromkeys(chain(*lists.values())))
        if not nodes:
            raise ValueError("the network has no nodes")
        position = {node: at for at, node in enumerate(nodes)}
        tables = {
            key: np.fromiter(map(position.__getitem__, own), np.uint32, len(own))
            for key, own in lists.items()
        }
        edges = [
            (str(name), tables[id(layer.nodes)][layer.edges].ravel())
            for name, layer in layers.items()
        ]
        if any(layer.directed for layer in layers.values()):
            notes.append("the edges' directions are ignored")
        first = next(iter(layers.values()))
        if first.origin is None:
            return cls._of(Core(_ids(nodes), edges), nodes, notes)
        named = dict(zip(first.nodes, first.origin.names or (), strict=False))
        names = [named[node] for node in nodes] if named else None
        titles = [layer.origin.layer_name for layer in layers.values() if layer.origin]
        network = cls._of(Core(_ids(nodes), edges, names, titles), nodes, notes)
        network.summary = first.origin.summary
        return network

    @classmethod
    def _from_networks(cls, layers: Mapping[Hashable, Layer], notes: list[str]) -> Self:
        """Each layer as a network with nodes of its own, which are the strings NETWORK:ID."""
        are_of_one_table = len({id(layer.nodes) for layer in layers.values()}) < len(layers)
        networks = []
        for name, layer in layers.items():
            core = cls._from_layers({name: layer}, notes)._core
            core = core.select([], "active")[0] if are_of_one_table else core
            networks.append((core.layers()[0][1], core))
        return cls._of(Core.of_networks(networks), None, list(dict.fromkeys(notes)))

    def _with_core(self, core: Core) -> Self:
        """The same nodes and edges, with the supply and the further notes of `core`."""
        other = type(self).__new__(type(self))
        notes = tuple(dict.fromkeys([*self.notes, *core.notes()]))
        vars(other).update(self._fields(), _core=core, notes=notes)
        return other

    def _selected(self, layers: list[str], nodes: str, view: str) -> Self:
        """The chosen layers and nodes, seen in `view`."""
        chosen = type(self).__new__(type(self))
        vars(chosen).update(self._fields())
        core, kept = self._core.select(layers, nodes)
        chosen._core = core.view(view)
        # Notes on the layers give way to those on the layers that are now chosen.
        own = [note for note in self.notes if note not in self._core.notes()]
        chosen.notes = tuple(dict.fromkeys([*own, *chosen._core.notes()]))
        if kept is not None:
            chosen.nodes = tuple(self._at(kept))
            chosen._left_out = self._left_out.union(self.nodes).difference(chosen.nodes)
        return chosen

    def _with_edges(self, core: Core) -> Self:
        """The same nodes, with the edges of `core`. No file holds them."""
        other = type(self).__new__(type(self))
        vars(other).update(self._fields(), _core=core, _paths=(), notes=tuple(core.notes()))
        return other

    def _at(self, positions: Iterable[int]) -> list[Any]:
        return [self.nodes[at] for at in positions]

    def _with_ids(self, ids: list[str]) -> list[Any]:
        """The nodes that a report lists by their ids."""
        return ids if self._is_from_file else self._at(self._core.find(ids))

    def _shown(self, nodes: list[Any]) -> str:
        """The first few of `nodes` for a person to read, by name where the files have names."""
        return reprlib.repr([self.names.get(node, node) for node in nodes[:7]])

    @cached_property
    def _position_of(self) -> dict[Hashable, int]:
        return {node: at for at, node in enumerate(self.nodes)}

    @cached_property
    def _named(self) -> dict[str, Any]:
        """The node of each name that only one has."""
        counts = Counter(self.names.values())
        return {name: node for node, name in self.names.items() if counts[name] == 1}

    def _id_of(self, entry: str, what: str) -> Any:
        """The id that an entry stands for in a network from a file, by the rules for a list."""
        if entry not in self._position_of:
            mark, _, rest = entry.partition(":")
            return (
                rest if mark == "id" else self._named.get(rest if mark == "name" else entry, entry)
            )
        if (
            what in ("protect", "start", "costs", "sources", "demand")
            and self._named.get(entry, entry) != entry
        ):
            raise ValueError(
                f"{what}: {entry!r} is the id of one node and the name of another; write "
                f"'id:{entry}' or 'name:{entry}'"
            )
        return entry

    def _find(self, node: Hashable, what: str) -> int | None:
        """The position of `node`, or None if a node rule has left it out."""
        if isinstance(node, tuple) and self._core.is_separate():
            node = ":".join(map(str, node))
        key = self._id_of(str(node), what) if self._is_from_file else node
        if key not in self._position_of and key not in self._left_out:
            examples = ", ".join(map(repr, self.nodes[:3]))
            raise ValueError(f"{what}: there is no node {node!r}; the first nodes are {examples}")
        return self._position_of.get(key)


def _ids(nodes: Sequence[Hashable]) -> list[str]:
    """A different text for each node, for messages and files."""
    for spell in (str, ascii):
        ids = list(map(spell, nodes))
        if len(set(ids)) == len(ids) and not _SURROGATE.search("".join(ids)):
            return ids
    return [f"{text} #{at}" for at, text in enumerate(ids)]
