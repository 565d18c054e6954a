"""Other libraries' graphs, as nodes and arrays of edges.

No library is imported here. An object of one can exist only if its caller has imported it.
"""

import re
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._options import FileOptions
from ._tables import read_table

_SAMPLE = 10_000
"""So many values of a column show what it is for, as in a file."""

_Columns = Mapping[Hashable, Sequence[Any]]
"""A graph's edge attributes, each with a value for every edge."""


_WIDEST_EDGES = 6
"""A square array that is wider than this is no list of edges, as in a file."""


@dataclass(frozen=True)
class Origin:
    """What the reader of a table says beyond the edges."""

    summary: str
    layer_name: str
    names: Sequence[str] | None
    """The name of each of the layer's nodes, if the table has names apart from ids."""


@dataclass(frozen=True)
class Layer:
    """One layer. Each row of `edges` holds two positions in `nodes`."""

    nodes: Sequence[Hashable]
    edges: NDArray[np.integer[Any]]
    directed: bool = False
    identities: Sequence[Hashable] | None = None
    """The caller's own nodes, where a library has numbered them anew."""
    is_positional: bool = False
    """Whether nothing but its place in the graph says which node is which."""
    origin: Origin | None = None


def is_a(value: object, module: str, *classes: str) -> bool:
    """Whether `value` is of one of these classes of `module`."""
    library = sys.modules.get(module)
    return isinstance(value, tuple(getattr(library, name, ()) for name in classes))


def layers_of(source: Any, options: FileOptions, notes: list[str]) -> dict[Hashable, Layer]:
    """Each layer by its name. Layers that have none are numbered from 1, as in a file."""
    if is_a(source, "pandas", "DataFrame"):
        return _from_table(source, options, notes)
    if is_a(source, "pymnet", "MultilayerNetwork"):
        _expect_no_minimum(options)
        return _from_pymnet(source)
    if _is_graph(source):
        return _from_graph(source, options, notes)
    is_matrix = _is_sparse(source) or (isinstance(source, np.ndarray) and source.ndim == 2)
    if is_matrix or _is_edge_view(source):
        source = [source]
    if not isinstance(source, Iterable):
        raise TypeError(
            "a network is a list or dict of layers, an edge table, a pymnet multiplex or a path, "
            f"not {type(source).__name__}"
        )
    if options.layer_columns:
        raise ValueError(
            "layer_columns: it is for one table or graph, and this is a list of layers"
        )
    options, layers = replace(options, layer_column="none"), {}
    for name, layer in source.items() if isinstance(source, Mapping) else enumerate(source, 1):
        try:
            layers[name] = _layer(layer, options)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"layer {name!r}: {error}") from None
    return _matched(layers, notes)


def _matched(layers: dict[Hashable, Layer], notes: list[str]) -> dict[Hashable, Layer]:
    """The layers with their identities for nodes, if their numbers do not mean the same nodes."""
    pairs = {
        pair
        for layer in layers.values()
        if layer.identities is not None
        for pair in zip(layer.nodes, layer.identities, strict=True)
    }
    numbers, identities = {number for number, _ in pairs}, {identity for _, identity in pairs}
    unnamed = {name: layer for name, layer in layers.items() if layer.identities is None}
    by_number = [
        name
        for name, layer in unnamed.items()
        if layer.is_positional
        or len(identities.intersection(layer.nodes)) < len(numbers.intersection(layer.nodes))
    ]
    agree = len(pairs) == len(numbers) == len(identities)
    if not pairs or (agree and (by_number or not unnamed)):
        if len(layers) > 1 and any(layer.is_positional for layer in unnamed.values()):
            notes.append("a graph's vertices have no names, so the layers were matched by position")
        return layers
    if by_number:
        raise ValueError(
            f"layer {by_number[0]!r}: its nodes are numbers, and the other layers number theirs in "
            "different ways; give every node the same name in each layer"
        )
    notes.append("the layers were matched by their nodes' names, not by their numbers")
    return {name: replace(at, nodes=at.identities or at.nodes) for name, at in layers.items()}


def _is_graph(value: object) -> bool:
    return is_a(value, "networkx", "Graph") or is_a(value, "igraph", "Graph")


def _is_edge_view(value: object) -> bool:
    return is_a(value, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView")


def _expect_no_minimum(options: FileOptions) -> None:
    if options.min_weight is not None:
        raise ValueError("min_weight: no weights were found; leave it out, or give weight_column=")


def _is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "sparray", "spmatrix")


def _layer(layer: Any, options: FileOptions) -> Layer:
    if _is_graph(layer):
        return _from_graph(layer, options, [])[1]
    if is_a(layer, "pandas", "DataFrame"):
        (only,) = _from_table(layer, options, []).values()
        return replace(only, origin=None)
    if _is_sparse(layer) or (isinstance(layer, np.ndarray) and _is_dense_matrix(layer)):
        return _from_matrix(layer, options.min_weight)
    _expect_no_minimum(options)
    if _is_edge_view(layer):
        return _from_pairs(edge[:2] for edge in layer)
    if isinstance(layer, np.ndarray):
        return _from_array(np.asarray(layer))
    if isinstance(layer, Iterable) and not isinstance(layer, str | bytes | Mapping):
        return _from_pairs(layer)
    raise TypeError(
        "a layer is a networkx or igraph graph, an adjacency matrix, or an array, table or list of "
        f"edges, not {type(layer).__name__}"
    )


def _from_pairs(pairs: Iterable[Any], nodes: Iterable[Hashable] = ()) -> Layer:
    position = {node: at for at, node in enumerate(nodes)}
    ends = []
    for pair in pairs:
        if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(
                f"{pair!r} is no edge; a network is a list of layers, and a layer a list of pairs"
            )
        ends += [position.setdefault(node, len(position)) for node in pair]
    if any(node is None or node != node for node in position):
        raise ValueError("an edge has a missing end (None or NaN); drop such edges first")
    return Layer(list(position), np.array(ends, dtype=np.intp).reshape(-1, 2))


def _from_graph(graph: Any, options: FileOptions, notes: list[str]) -> dict[Hashable, Layer]:
    """The layers of one graph whose edges may say, in an attribute, which they belong to."""
    is_networkx = is_a(graph, "networkx", "Graph")
    whole = _from_networkx(graph) if is_networkx else _from_igraph(graph)
    if options.layer_column == "none" and options.min_weight is None:
        return {1: whole}
    if is_networkx:
        columns = _attributes([attributes for *_, attributes in graph.edges(data=True)])
        keys = [key for *_, key in graph.edges(keys=True)] if graph.is_multigraph() else []
        # The keys that networkx makes up count from 0.
        if keys and (0 not in keys or options.layer_column == "key"):
            columns.setdefault("key", keys)
    else:
        columns = {name: graph.es[name] for name in graph.es.attributes()}
    try:
        roles = _core.Roles(_sample(columns), options)
    except ValueError as doubt:
        if options.layer_column is not None or options.layer_columns:
            raise
        return _unsplit(graph, options, notes, doubt)
    try:
        return _split(whole, columns, roles, options, notes)
    except ValueError as doubt:
        if not roles.is_guessed:
            raise
        return _unsplit(graph, options, notes, doubt)


def _unsplit(
    graph: Any, options: FileOptions, notes: list[str], doubt: ValueError
) -> dict[Hashable, Layer]:
    """A graph is a network as it stands, so doubt about its attributes is only a note."""
    notes.append(f"the graph was read as one layer: {doubt}")
    return _from_graph(graph, replace(options, layer_column="none"), notes)


def _attributes(elements: Sequence[Mapping[Hashable, Any]]) -> dict[Hashable, Sequence[Any]]:
    names = dict.fromkeys(name for element in elements for name in element)
    return {name: [element.get(name) for element in elements] for name in names}


def _identities(columns: _Columns) -> Sequence[Hashable] | None:
    """The values of the first attribute in which another tool may have kept the caller's nodes."""
    spelled = {re.sub("[^a-z]", "", str(name).lower()): name for name in columns}
    for values in (columns[spelled[name]] for name in _core.IDENTITIES if name in spelled):
        are_nodes = all(isinstance(at, Hashable) and not _is_missing(at) for at in values)
        if are_nodes and len(set(values)) == len(values):
            return values
    return None


def _from_networkx(graph: Any) -> Layer:
    layer = replace(_from_pairs(graph.edges(), graph), directed=graph.is_directed())
    if all(isinstance(node, int | str) and node in (at, f"n{at}") for at, node in enumerate(graph)):
        attributes = _attributes([attributes for _, attributes in graph.nodes(data=True)])
        return replace(layer, identities=_identities(attributes))
    return layer


def _from_igraph(graph: Any) -> Layer:
    edges = np.array(graph.get_edgelist(), dtype=np.intp).reshape(-1, 2)
    if "name" not in graph.vs.attributes():
        identities = _identities({name: graph.vs[name] for name in graph.vs.attributes()})
        return Layer(range(graph.vcount()), edges, graph.is_directed(), identities, not identities)
    nodes = graph.vs["name"]
    if None in nodes or len(set(nodes)) < len(nodes):
        raise ValueError("vertices are matched across layers by name, so each needs its own")
    return Layer(nodes, edges, graph.is_directed())


def _is_dense_matrix(array: NDArray[Any]) -> bool:
    """Whether `array` is an adjacency matrix. A few edges with weights can be square by chance."""
    size = len(array) if array.ndim == 2 else 0
    if size <= 2 or array.shape != (size, size) or array.dtype.kind not in "biuf":
        return False
    if size > _WIDEST_EDGES or not array.diagonal().any() or np.isin(array, (0, 1)).all():
        return True
    return np.array_equal(array, array.T, equal_nan=array.dtype.kind == "f")


def _from_matrix(matrix: Any, min_weight: float | None) -> Layer:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, and this one's shape is {matrix.shape}")
    if isinstance(matrix, np.ndarray):
        matrix = np.asarray(matrix)
        # NaN is how a table leaves a cell empty.
        matrix = (matrix != 0) & (matrix >= (-np.inf if min_weight is None else min_weight))
    elif min_weight is not None:
        matrix = matrix.tocsr(copy=True)
        matrix.data[matrix.data < min_weight] = 0
    return Layer(range(matrix.shape[0]), np.column_stack(matrix.nonzero()))


def _from_array(array: NDArray[Any]) -> Layer:
    if array.size == 0:
        return _from_pairs([])
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"an edge array has two columns, and this one's shape is {array.shape}; drop any "
            "weights with array[:, :2], or pass an adjacency matrix as scipy.sparse.csr_array"
        )
    if array.dtype.kind == "f":
        # numpy.loadtxt gives floats by default.
        if not np.all((np.abs(array) <= 2**53) & (array == np.floor(array))):
            raise ValueError("an edge array of floats must hold only whole numbers")
        array = array.astype(np.int64)
    if array.dtype.kind not in "iu":
        return _from_pairs(array.tolist())
    if array.min() >= 0 and array.max() <= 4 * array.size:
        # The usual case needs no sort.
        named = np.zeros(int(array.max()) + 1, dtype=np.bool_)
        named[array] = True
        return Layer(np.flatnonzero(named).tolist(), (np.cumsum(named) - 1)[array])
    nodes, ends = np.unique(array, return_inverse=True)
    return Layer(nodes.tolist(), ends.reshape(-1, 2))


def _from_pymnet(network: Any) -> dict[Hashable, Layer]:
    if network.aspects > 1:
        raise ValueError("the network has several aspects; reduce it to one with pymnet.aggregate")
    # pymnet keeps sets, whose order changes from one process to the next.
    nodes = in_order(sorted(network.iter_nodes(), key=repr))
    if network.aspects == 0:
        pairs = {1: [edge[:2] for edge in network.edges]}
    else:
        pairs = {name: [] for name in in_order(sorted(network.iter_layers(), key=repr))}
        if is_a(network, "pymnet", "MultiplexNetwork"):
            for name, edges in pairs.items():
                edges += [edge[:2] for edge in network.A[name].edges]
        else:
            for source, target, name, other, _ in network.edges:
                if name == other:
                    pairs[name].append((source, target))
    return {
        name: replace(_from_pairs(edges, nodes), directed=network.directed)
        for name, edges in pairs.items()
    }


def _from_table(table: Any, options: FileOptions, notes: list[str]) -> dict[Hashable, Layer]:
    is_square = (
        table.index.is_unique and set(table.index) == set(table.columns)
        if len(table) == table.shape[1]
        else False
    )
    if is_square and options.source_column is None and options.target_column is None:
        matrix = table.loc[table.columns].to_numpy()
        # Rows and columns that are only numbered could be those of a few edges.
        is_labelled = list(table.columns) != list(range(len(table)))
        if matrix.dtype.kind in "biuf" and (is_labelled or _is_dense_matrix(matrix)):
            layer = _from_matrix(matrix, options.min_weight)
            return {1: replace(layer, nodes=table.columns.tolist())}
    if table.empty and table.shape[1] >= 2:
        return {1: _from_pairs([])}
    read = read_table(table, options)
    notes.extend(read.notes)
    names = read.core.names()
    return {
        layer: Layer(
            read.nodes,
            np.frombuffer(read.core.edges(at), "<u4").reshape(-1, 2),
            origin=Origin(read.summary, name, names),
        )
        for at, (layer, name, _) in enumerate(read.core.layers())
    }


def _is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _sample(columns: _Columns) -> list[tuple[str, list[str]]]:
    """The columns as text, in which the rules for files can judge them."""

    def spell(value: Any) -> str:
        return "" if _is_missing(value) else str(value).encode(errors="replace").decode()

    return [
        (spell(name), list(map(spell, islice(values, _SAMPLE)))) for name, values in columns.items()
    ]


def _numbers(name: Hashable, values: Sequence[Any]) -> NDArray[np.float64]:
    try:
        return np.array([np.nan if _is_missing(at) else at for at in values], dtype=np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} must hold numbers") from None


def _split(
    whole: Layer, columns: _Columns, roles: _core.Roles, options: FileOptions, notes: list[str]
) -> dict[Hashable, Layer]:
    """The layers that `roles` make of the edges of `whole`."""
    named, least = list(columns.items()), options.min_weight
    if roles.scores:
        scores = {named[at][0]: _numbers(*named[at]) for at in roles.scores}
        return {
            name: replace(whole, edges=whole.edges[(score > 0) & (score >= (least or 0))])
            for name, score in scores.items()
        }
    kept = np.ones(len(whole.edges), dtype=np.bool_)
    if least is not None and roles.weight is not None:
        kept = ~(_numbers(*named[roles.weight]) < least)
    elif len(kept):
        _expect_no_minimum(options)
    if roles.layer is None:
        notes.extend([roles.note] if roles.note else [])
        return {1: replace(whole, edges=whole.edges[kept])}
    heading, labels = named[roles.layer]
    rows: dict[Hashable, list[int]] = {}
    for row, label in enumerate(labels):
        for name in label if isinstance(label, list | set) else [label]:
            rows.setdefault(name, []).append(row)
    for name in filter(_is_missing, rows):
        source, target = (whole.nodes[end] for end in whole.edges[rows[name][0]])
        raise ValueError(
            f"the edge from {source!r} to {target!r} has no {heading!r}; give every edge one, or "
            'layer_column="none" for a single layer'
        )
    if roles.is_guessed:
        _core.refuse_scattered([len(edges) for edges in rows.values()], str(heading))
    chosen = {name: np.array(rows[name]) for name in in_order(rows)}
    return {name: replace(whole, edges=whole.edges[at[kept[at]]]) for name, at in chosen.items()}


def in_order(values: Iterable[Any]) -> list[Any]:
    """Sorted, so that an answer does not depend on how a graph was built, where they can be."""
    values = list(values)
    try:
        return sorted(values)
    except TypeError:
        return values
