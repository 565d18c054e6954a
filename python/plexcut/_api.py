"""The public functions."""

from collections.abc import Hashable, Iterable
from typing import Any, Unpack

from ._call import SPREADING, call
from ._console import tell
from ._lists import positions
from ._options import Cutting, Nodes, Path, Pricing, Reading, Running
from ._reading import read
from ._results import Comparison, Curve, Dismantling, Ranking, Verdict, ViewReport


def dismantle(network: Any, /, **options: Unpack[Cutting]) -> Dismantling:
    """Find the fewest nodes whose removal leaves no mutual cluster above the cap.

    `network` and the keywords that choose a part of it are as for `read`.

    Keyword Args:
        remove: `"nodes"` or `"edges"`. An edge is a tuple (layer, u, v), in the result and in
            `costs` and `protect`.
        protect_layers: With edges, the layers that lose none.
        fail_in: The only separate networks that lose nodes or edges. With dependencies, sources or
            demand, the set must leave at most the cap served.
        cost_column: With edges, the column of their costs in the file of `costs`, or else in the
            network's own file.
        max_cluster: The cap: a count, or a share such as `"1%"` or 0.01. Default: floor(sqrt N).
        effort: `"fast"`, `"default"` or `"strong"`. It is counted in steps, not seconds.
        seed: One seed gives one answer, on any number of threads or workers. Default: 1.
        replicas: The number of independent runs, of which the best is `removed`. Default: 1.
        time_limit: Seconds to fit the whole search into. The answer then depends on the machine.
        costs: `"degree"`, a mapping from each node to its cost, or a file of ids and costs.
        default_cost: The cost of each node that `costs` leaves out.
        protect: Nodes that may not be removed, or a file of their ids.
        start: A set for `"auto"` to start from, or a file of its ids.
        prove: Also seek a lower bound, and so perhaps a proof that the set is optimal.
        method: `"auto"`, the best there is, or a published one: `"hd"`, `"hda"`, `"ci"`, `"ei"`,
            `"sa"`, `"emd"`, `"dci"`, `"dciz"`, `"pareto"`, `"betweenness"`, `"pagerank"`,
            `"core"`, `"corehd"` or `"random"`.
        reinsert, beta_step, radius and so on: The published methods' settings, named as the flags
            that `plexcut dismantle --help` describes.
        out: A folder for the files of the command's `--out`, the page `report.html` among them.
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
    result = call("dismantle", network, options, SPREADING).to(Dismantling)
    if not result.removed and result.served is None and len(result.network.layers) > 2:
        tell(["there is nothing to remove; plexcut.info() lists the layers that hold together"])
    return result


def compare(network: Any, /, **options: Unpack[Cutting]) -> Comparison:
    """Dismantle the multiplex, each layer and the aggregate, and measure how their sets agree.

    It takes the keywords of `dismantle`. `replicas` is 10 by default, or 4 above 2,000 nodes.
    Each view has a seed of its own, made from `seed`, so that the views are independent. With
    `remove="edges"`, a view's sets are of its own edges.
    """
    answer, views = call("compare", network, options, SPREADING), {}
    for row in answer.report["views"]:
        view = answer.about(row, answer.network._selected([], "all", row["view"]))
        views[row["view"]] = view.to(ViewReport, dismantling=view.to(Dismantling))
    return answer.to(Comparison, views=views)


def rank(network: Any, /, **options: Unpack[Cutting]) -> Ranking:
    """Find the removal order with the least area under its dismantling curve.

    It takes the keywords of `dismantle`. With `remove="edges"` the order is of edges. On an
    executor it runs as a single task.
    """
    return call("rank", network, options, SPREADING).to(Ranking)


def curve(
    network: Any,
    /,
    order: Nodes,
    *,
    cost_column: str | None = None,
    out: Path | None = None,
    **options: Unpack[Pricing],
) -> Curve:
    """The size of the largest mutual cluster after each removal of `order`, and the area under it.

    `order` is a list of nodes, or a file of their ids. `costs` weighs the area. `out` is a folder
    for the curve's table and picture. With `remove="edges"` the order is of edges, as in
    `dismantle`.
    """
    keywords = {**options, "cost_column": cost_column}
    return call("curve", network, keywords, order=("order", order), out=out).to(Curve)


def verify(
    network: Any,
    /,
    removed: Nodes,
    *,
    protect: Nodes | None = None,
    protect_layers: Iterable[Hashable] | None = None,
    fail_in: Iterable[Hashable] | None = None,
    **options: Unpack[Running],
) -> Verdict:
    """Check whether no mutual cluster is above the cap without the `removed` nodes.

    `removed` is a list of nodes, or a file of their ids. A set that holds a node of `protect`
    fails. The check shares no code with any method. With `remove="edges"` the set is of edges,
    as in `dismantle`.
    """
    keywords = {**options, "protect": protect, "protect_layers": protect_layers, "fail_in": fail_in}
    return call("verify", network, keywords, set=("removed", removed)).to(Verdict)


def mutual_clusters(
    network: Any, /, removed: Nodes = (), **options: Unpack[Reading]
) -> list[set[Any]]:
    """The mutual clusters that are left without the `removed` nodes, largest first.

    They are sets, as networkx's components are, and a node on its own is one.
    """
    chosen = read(network, **options)
    clusters = chosen._core.mutual_clusters(positions(chosen, removed, "removed"))
    return [set(chosen._at(cluster)) for cluster in clusters]
