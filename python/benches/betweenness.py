"""Time exact betweenness against igraph's, on one thread: `just bench-betweenness`.

plexcut's time is that of the whole command, with reading and checking, and igraph's that of one
call. Both are processor time. It takes about a minute.
"""

import csv
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import igraph  # type: ignore[import-untyped]

ROOT = Path(__file__).parents[2]
SIZE = 10_000
HEADER = ["network", "edges", "times_faster", "seconds", "igraph_seconds", "nodes_compared"]


def networks() -> dict[str, Any]:
    """Connected graphs: one with trees to fold, and two without a single leaf."""
    random.seed(1)
    return {
        "random": igraph.Graph.Erdos_Renyi(SIZE, m=SIZE * 5 // 2).components().giant(),
        "preferential attachment": igraph.Graph.Barabasi(SIZE, 4),
        "lattice": igraph.Graph.Lattice([100, SIZE // 100], circular=False),
    }


def child_seconds() -> float:
    """The processor time of the processes that this one has waited for."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: str, name: str, graph: Any) -> list[object]:
    """One row. The command scores once, and must take the nodes in igraph's order."""
    start = time.process_time()
    scores = graph.betweenness()
    theirs = time.process_time() - start
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.csv")
        path.write_text("from,to\n" + "".join(f"{u},{v}\n" for u, v in graph.get_edgelist()))
        flags = f"--method betweenness --batch {SIZE} --max-cluster 98% --threads 1 --json"
        start = child_seconds()
        line = [command, "dismantle", str(path), *flags.split()]
        result = json.loads(subprocess.check_output(line, stderr=subprocess.DEVNULL))
        ours = child_seconds() - start
    pairs = zip(result["removed"], sorted(scores, reverse=True), strict=False)
    if result["notes"] or any(abs(scores[int(node)] / best - 1) > 1e-6 for node, best in pairs):
        raise SystemExit(f"{name}: the scores are sampled, or differ from igraph's")
    times = [f"{figure:.2f}" for figure in (theirs / ours, ours, theirs)]
    return [name, graph.ecount(), *times, result["size"]]


def main() -> None:
    """Measure the command that is named, or the release build, and keep the table."""
    command = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/release/plexcut")
    rows: list[list[Any]] = [HEADER, *(measure(command, *each) for each in networks().items())]
    with (ROOT / "results/performance/betweenness.csv").open("w") as file:
        for output in (file, sys.stdout):
            csv.writer(output, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
