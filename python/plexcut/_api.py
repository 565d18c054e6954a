"""The public functions."""

import json
import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any, Unpack

from . import _core, _spread
from ._console import Listener, tell, watching
from ._layers import layers_of
from ._network import Network
from ._options import Costs, FileOptions, Nodes, Reading, Searching, expect_known
from ._results import Comparison, Curve, Dismantling, Ranking, Verdict, ViewReport


def read(network: Any, /, **options: Unpack[Reading]) -> Network:
    """Read a network. Every other function takes the same `network` and keywords.

    `network` is one of:

    - a list or dict of layers, each a networkx or igraph graph, a scipy sparse matrix, or an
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
    """
    expect_known(options, Reading.__optional_keys__)
    chosen = _layer_names(options.get("layers"))
    how = FileOptions.of(options)
    paths = [network] if isinstance(network, str | PathLike) else network
    are_files = isinstance(paths, list | tuple) and len(paths) > 0
    if are_files and all(isinstance(path, str | PathLike) for path in paths):
        core = _core.Network.read(paths, chosen, how)
        whole = Network._of(core, None, [])
    elif how.format is not None or how.encoding is not None:
        option = "encoding" if how.format is None else "format"
        raise ValueError(f"{option}: it is for files, and this network is in memory")
    elif isinstance(network, Network) and (how.min_weight is not None or how.layer_columns):
        raise ValueError("a Network has no weights or columns; give min_weight= when it is read")
    elif isinstance(network, Network):
        whole = network
    else:
        notes: list[str] = []
        whole = Network._from_layers(layers_of(network, how, notes), notes)
    nodes, view = options.get("nodes") or "all", options.get("view") or "multiplex"
    was_read = isinstance(network, Network)
    if was_read and (chosen, nodes, view) == ([], "all", "multiplex"):
        return whole
    selected = whole._selected(chosen, nodes, view)
    tell(note for note in selected.notes if not was_read or note not in whole.notes)
    return selected


def dismantle(network: Any, /, **options: Unpack[Searching]) -> Dismantling:
    """Find the fewest nodes whose removal leaves no mutual cluster above the cap.

    `network` and the keywords that choose a part of it are as for `read`.

    Keyword Args:
        max_cluster: The cap: a count, or a share such as `"1%"`. Default: floor(sqrt N).
        effort: `"fast"`, `"default"` or `"strong"`. It counts work, not time.
        seed: One seed gives one answer, on any number of threads or workers. Default: 1.
        replicas: The number of independent runs, of which the best is `removed`. Default: 1.
        time_limit: Seconds to fit the whole search into. The answer then depends on the machine.
        costs: `"degree"`, a mapping from each node to its cost, or a file of ids and costs.
        protect: Nodes that may not be removed, or a file of their ids.
        start: A set for `"auto"` to start from, or a file of its ids.
        prove: Also seek a lower bound, and so perhaps a proof that the set is optimal.
        method: `"auto"`, the best there is, or a published one: `"hd"`, `"hda"`, `"ci"`, `"ei"`,
            `"sa"`, `"emd"`, `"dci"`, `"dciz"`, `"pareto"` or `"random"`.
        reinsert, beta_step, radius and so on: The published methods' settings, named as the flags
            that `plexcut dismantle --help` describes.
        checkpoints: A folder that keeps finished replicas, from which the same call goes on.
        threads: Default: one a core, or one a task with an executor.
        progress: `True` for a bar on standard error, or a function of the fraction done.
        executor: A `dask.distributed.Client` or a `concurrent.futures.Executor` to spread the
            replicas over.

    Raises:
        ValueError: The network or an option is wrong, or protected nodes leave no valid set.
        OSError: A file cannot be read.
        TimeoutError: The time limit passed before there was a set.
    """
    call = _Call.of(network, options)
    answer, seconds = call.run(_core.Search.dismantle, _spread.dismantle)
    tell(answer["notes"])
    result = call.dismantling(answer, call.network, seconds)
    if not result.removed and len(call.network.layers) > 2:
        tell(["there is nothing to remove; plexcut.info() lists the layers that hold together"])
    return result


def compare(network: Any, /, **options: Unpack[Searching]) -> Comparison:
    """Dismantle the multiplex, each layer and the aggregate, and measure how their sets agree.

    It takes the keywords of `dismantle`. `replicas` is 10 by default, or 4 above 2,000 nodes.
    Each view has a seed of its own, made from `seed`, so that the views are independent.
    """
    call = _Call.of(network, options)
    call.keywords.setdefault("replicas", call.network._core.default_replicas())
    answer, seconds = call.run(_core.Search.compare, _spread.compare)
    rows = answer.pop("views")
    tell(dict.fromkeys(note for row in rows for note in row["dismantling"]["notes"]))
    tell(answer["notes"])
    positions = {view: position for position, view in enumerate(call.network._core.views())}
    for row in rows:
        seen = call.network._selected([], "all", row["view"])
        position = positions[row["view"]]
        row["dismantling"] = call.dismantling(row["dismantling"], seen, seconds, position)
    return Comparison({row["view"]: ViewReport(**row) for row in rows}, **answer)


def rank(network: Any, /, **options: Unpack[Searching]) -> Ranking:
    """Find the removal order with the least area under its dismantling curve.

    It takes the keywords of `dismantle`. On an executor it runs as a single task.
    """
    call = _Call.of(network, options)
    answer, seconds = call.run(_core.Search.rank, _spread.rank)
    tell(answer["notes"])
    search = call.search()
    return Ranking(
        order=call.network._at(answer["order"]),
        **answer["curve"],
        network=call.network,
        areas=answer["areas"],
        method=search.method,
        seed=search.seed,
        notes=answer["notes"],
        seconds=seconds,
        cut_short=answer["cut_short"],
    )


def curve(
    network: Any, /, order: Nodes, *, costs: Costs | None = None, **options: Unpack[Reading]
) -> Curve:
    """The size of the largest mutual cluster after each removal of `order`, and the area under it.

    `order` is a list of nodes, or a file of their ids. `costs` weighs the area.
    """
    chosen = read(network, **options)
    positions = chosen._positions(order, "order")
    answer = _core.Search(chosen._core, {"costs": chosen._costs(costs)}).curve(positions)
    return Curve(order=chosen._at(positions), **json.loads(answer), network=chosen)


def verify(
    network: Any,
    /,
    removed: Nodes,
    *,
    max_cluster: int | str | None = None,
    **options: Unpack[Reading],
) -> Verdict:
    """Check whether no mutual cluster is above the cap without the `removed` nodes.

    `removed` is a list of nodes, or a file of their ids. The check shares no code with any method.
    """
    chosen = read(network, **options)
    search = _core.Search(chosen._core, {"max_cluster": max_cluster})
    return Verdict(**json.loads(search.verify(chosen._positions(removed, "removed"))))


def mutual_clusters(
    network: Any, /, removed: Nodes = (), **options: Unpack[Reading]
) -> list[set[Any]]:
    """The mutual clusters that are left without the `removed` nodes, largest first.

    They are sets, as networkx's components are, and a node on its own is one.
    """
    chosen = read(network, **options)
    clusters = chosen._core.mutual_clusters(chosen._positions(removed, "removed"))
    return [set(chosen._at(cluster)) for cluster in clusters]


def _layer_names(layers: Iterable[Hashable] | None) -> list[str]:
    if layers is None:
        return []
    # The library splits a text at its commas, as for the command.
    return [layers] if isinstance(layers, str) else [str(name) for name in layers]


@dataclass(frozen=True)
class _Call:
    """One call of a function that takes time, with nodes turned into positions."""

    network: Network
    keywords: dict[str, Any]
    progress: bool | Listener | None
    executor: Any

    @staticmethod
    def of(
        network: Any,
        options: Mapping[str, Any],
        known: frozenset[str] = Searching.__optional_keys__,
    ) -> "_Call":
        expect_known(options, known)
        keywords = {key: value for key, value in options.items() if value is not None}
        reading = {key: keywords.pop(key) for key in Reading.__optional_keys__ & keywords.keys()}
        chosen = read(network, **reading)
        keywords["costs"] = chosen._costs(keywords.get("costs"))
        keywords["protect"] = chosen._positions(keywords.get("protect", ()), "protect")
        keywords["start"] = chosen._positions(keywords.get("start", ()), "start")
        progress, executor = keywords.pop("progress", None), keywords.pop("executor", None)
        return _Call(chosen, keywords, progress, executor)

    def search(self, listener: Listener | None = None) -> _core.Search:
        return _core.Search(self.network._core, self.keywords, listener)

    def run(
        self, here: Callable[[_core.Search], str], spread: Callable[[_spread.Run], str]
    ) -> tuple[Any, float]:
        """The answer, from this machine or from the executor, and the seconds that it took."""
        start = time.perf_counter()
        with watching(self.progress) as listener:
            search = self.search(listener)
            if self.executor is None:
                answer = here(search)
            else:
                answer = spread(
                    _spread.Run(self.network._core, self.keywords, self.executor, listener)
                )
        return json.loads(answer), time.perf_counter() - start

    def dismantling(
        self, answer: dict[str, Any], network: Network, seconds: float, position: int = 0
    ) -> Dismantling:
        """The result for `network`, which is the view at this `position`."""
        search, best = self.search(), answer["replicas"][answer["best"]]
        return Dismantling(
            removed=network._at(best["removed"]),
            cost=best["cost"],
            largest_cluster=best["largest_cluster"],
            max_cluster=answer["max_cluster"],
            minimal=best["minimal"],
            optimal=answer["optimal"],
            lower_bound=answer["lower_bound"],
            sets=[network._at(replica["removed"]) for replica in answer["replicas"]],
            method=search.method,
            seed=search.seed_of_view(position),
            notes=answer["notes"],
            seconds=seconds,
            network=network,
            cut_short=answer["cut_short"],
        )
