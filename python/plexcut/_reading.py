"""From whatever holds a network to a `Network`."""

from collections.abc import Hashable, Iterable
from os import PathLike, fspath
from typing import Any, Unpack

from . import _core, _supply
from ._console import tell
from ._layers import layers_of
from ._network import Network
from ._options import FileOptions, Reading, expect_known

_ALL = {"nodes": "all", "view": "multiplex"}


def read(network: Any, /, **options: Unpack[Reading]) -> Network:
    """Read a network. Every other function takes the same `network` and keywords.

    `network` is one of:

    - a list or dict of layers, each a networkx or igraph graph, an adjacency matrix, or an
      array, table or list of edges;
    - a pandas table with a row for each edge, and columns for source, target and layer;
    - one networkx or igraph graph whose edges have the layer in an attribute or in their key;
    - a pymnet multiplex;
    - a path, or a list of paths that are one layer each;
    - a `Network`.

    Nodes are matched across layers by equality. Weights and directions are ignored.

    Keyword Args:
        layers: The layers to keep, by name. Those of a list are numbered from 1.
        nodes: Keep `"all"` nodes, the `"active"` ones with an edge in some chosen layer, or the
            `"shared"` ones with an edge in each.
        view: `"multiplex"`, `"aggregate"` or `"layer:NAME"`.
        format: A file's format, where the file does not tell.
        source_column, target_column, layer_column: A table's columns, where its headings do not
            tell. The last also names a graph's edge attribute, and `"none"` reads one layer.
        layer_columns: The columns that are one layer each, where a value above zero is an edge.
        min_weight, weight_column: Drop the edges whose weight, in that column, is below this.
        encoding: The code page of a file that is not UTF-8.
        dependencies: Which node needs which: a file, a pandas table, or rows of (supporter_network,
            supporter, dependent_network, dependent). Each layer is then a network with nodes of its
            own, which are the strings `"NETWORK:ID"`.
        supporter_column: That table's column for the supporter, where its headings do not tell.
        sources: The nodes that supply, a file of their ids, or `"column:NAME"` for those whose cell
            in the files' node tables is above zero.
        demand, default_demand: What each node counts for: a mapping, a file, or `"column:NAME"`;
            and the demand of the nodes that have none there.
    """
    expect_known(options, Reading.__optional_keys__)
    chosen = _layer_names(options.get("layers"))
    with _supply.as_file(options.get("dependencies")) as table:
        whole = _whole(network, options, chosen, table)
    nodes, view = options.get("nodes") or "all", options.get("view") or "multiplex"
    was_read = isinstance(network, Network)
    is_whole = was_read and (chosen, nodes, view) == ([], "all", "multiplex")
    selected = _supply.supplied(
        whole if is_whole else whole._selected(chosen, nodes, view), options
    )
    if was_read and selected is whole and whole._core is network._core:
        return whole
    given = _supply.files_among(options)
    given |= {
        "layers": chosen or None,
        "layer_columns": FileOptions.of(options).layer_columns or None,
    }
    # A default that is spelled out undoes nothing of an earlier reading.
    selected._reading = whole._reading | {
        key: value for key, value in given.items() if value is not None and value != _ALL.get(key)
    }
    tell(note for note in selected.notes if not was_read or note not in network.notes)
    return selected


def _whole(network: Any, options: Reading, layers: list[str], dependencies: Any) -> Network:
    """The network with the `dependencies` in that file, before its nodes are chosen."""
    how = FileOptions.of(options)
    keywords = _supply.files_among(options) | {
        # Separate networks take their nodes with them, which `read` keeps track of.
        "layers": layers if dependencies is None else [],
        "layer_columns": how.layer_columns,
        "nodes": None,
        "dependencies": dependencies,
    }
    paths = [network] if isinstance(network, str | PathLike) else network
    are_files = isinstance(paths, list | tuple) and len(paths) > 0
    if are_files and all(isinstance(path, str | PathLike) for path in paths):
        whole = Network._of(_core.Network.read(paths, keywords), None, [])
        whole._paths = tuple(fspath(path) for path in paths)
        return whole
    if how.format is not None or how.encoding is not None:
        option = "encoding" if how.format is None else "format"
        raise ValueError(f"{option}: it is for files, and this network is in memory")
    if not isinstance(network, Network):
        notes: list[str] = []
        build = Network._from_layers if dependencies is None else Network._from_networks
        whole = build(layers_of(network, how, notes), notes)
    elif how.min_weight is not None or how.layer_columns:
        raise ValueError("a Network has no weights or columns; give min_weight= when it is read")
    elif dependencies is not None and not network._core.is_separate():
        raise ValueError("the layers of this Network share their nodes; give dependencies= to read")
    else:
        whole = network
    if dependencies is None and keywords.get("supporter_column") is None:
        return whole
    return whole._with_core(whole._core.with_dependencies(keywords))


def _layer_names(layers: Iterable[Hashable] | None) -> list[str]:
    if layers is None:
        return []
    # The library splits a text at its commas, as for the command.
    return [layers] if isinstance(layers, str) else [str(name) for name in layers]
