"""Random failure."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _core, _notebook
from ._api import _Call
from ._console import Listener, counted, tell, watching
from ._dispatch import Dispatcher
from ._drawing import _new_axes
from ._network import Network
from ._options import Nodes, Reading
from ._results import _table
from ._tasks import Job, Task, seconds_until

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_TASKS_PER_WORKER = 4
"""Enough for a slow worker to do less, and for progress to show."""

_ASSUMED_WORKERS = 8
"""For an executor that does not tell its size."""


class Sampling(Reading, total=False):
    """The keywords of `percolate`."""

    fail: Literal["nodes", "edges"] | None
    samples: int | None
    seed: int | None
    protect: Nodes | None
    max_cluster: int | str | None
    time_limit: float | None
    threads: int | None
    progress: bool | Callable[[float], object] | None
    executor: Any


@dataclass(frozen=True, repr=False)
class Percolation:
    """What `percolate` found."""

    p: list[float]
    """The probability that a node or edge is kept, from 0 to 1, and finer near the threshold."""
    largest: list[float]
    """The mean size of the largest mutual cluster at each p, as a share of all nodes."""
    deviation: list[float]
    """Its standard deviation from one random failure to another."""
    threshold: float | None
    """The mean p of each sample's largest gap, or None if there is nothing to break."""
    threshold_error: float | None
    """The standard error of that mean, if there are two samples or more."""
    p_at_cap: float | None
    """The mean p at which the largest cluster falls to the cap. It compares with `1 - q`."""
    samples: int
    """The number of samples that were finished."""
    fail: str
    seed: int
    notes: list[str]
    """What you should know about this result, a sentence each."""
    seconds: float = field(compare=False)
    """How long the samples took."""
    network: Network = field(compare=False)
    """The network that failed."""

    def to_pandas(self) -> "DataFrame":
        """A row for each p."""
        return _table(p=self.p, largest=self.largest, deviation=self.deviation).set_index("p")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the mean, with a band of one standard deviation. `style` goes to `Axes.plot`."""
        ax = ax or _new_axes()
        (line,) = ax.plot(self.p, self.largest, **style)
        points = list(zip(self.largest, self.deviation, strict=True))
        low = [max(mean - deviation, 0) for mean, deviation in points]
        high = [min(mean + deviation, 1) for mean, deviation in points]
        ax.fill_between(self.p, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
        ax.set(xlabel=f"share of {self.fail} kept, p", ylabel="share in the largest mutual cluster")
        return ax

    def _repr_html_(self) -> str:
        axes = (f"share of {self.fail} kept, p", "share of nodes in the largest cluster")
        return _notebook.chart(self, axes, {"": (self.p, self.largest)})

    def __repr__(self) -> str:
        found = "no threshold" if self.threshold is None else f"threshold {self.threshold:.4f}"
        error = "" if self.threshold_error is None else f" ± {self.threshold_error:.4f}"
        return f"<Percolation of {self.fail}: {found}{error}; {counted(self.samples, 'sample')}>"


def percolate(network: Any, /, **options: Unpack[Sampling]) -> Percolation:
    """The mean size of the largest mutual cluster under random failure, and its threshold.

    `network` and the keywords that choose a part of it are as for `read`.

    Keyword Args:
        fail: `"nodes"`, or `"edges"`, which fail independently in all layers. Default: nodes.
        samples: The number of random orders. Default: as many as take a few seconds.
        seed: One seed gives one answer, on any number of threads or workers. Default: 1.
        protect: Nodes that never fail, or a file of their ids.
        max_cluster: The cap, up to which a cluster counts as small. Default: floor(sqrt N).
        time_limit: Seconds after which the samples so far are the answer. The first is finished.
        threads, progress, executor: As for `dismantle`.
    """
    call = _Call.of(network, options, Sampling.__optional_keys__)
    start = time.perf_counter()
    with watching(call.progress) as listener:
        sampler = _core.Sampler(call.network._core, call.keywords, listener)
        answer = json.loads(
            sampler.percolate() if call.executor is None else _spread(call, listener)
        )
    tell(answer["notes"])
    del answer["interrupted"]
    return Percolation(
        **answer,
        fail=sampler.fail,
        seed=sampler.seed,
        seconds=time.perf_counter() - start,
        network=call.network,
    )


def _spread(call: _Call, listener: Listener | None) -> str:
    """The answer of `Sampler.percolate`, from the call's executor."""
    limit = call.keywords.get("time_limit")
    deadline = None if limit is None else time.time() + float(limit)
    sampler, dispatcher = (
        _core.Sampler(call.network._core, call.keywords),
        Dispatcher(call.executor),
    )
    sampler.run_samples(0, 0)  # Refuse before anything is sent.
    count = min(sampler.samples, _TASKS_PER_WORKER * (dispatcher.worker_count or _ASSUMED_WORKERS))
    bounds = (sampler.samples * index // count for index in range(count + 1))
    tasks = [Task("multiplex", range(start, stop), deadline) for start, stop in pairwise(bounds)]
    job = _SamplingJob(call.network._core, call.keywords)
    return sampler.merge_samples(dispatcher.run(job, tasks, listener))


class _SamplingJob(Job):
    """A job whose tasks' `replicas` are the numbers of samples."""

    def run(self, task: Task) -> str:
        assert task.replicas is not None
        keywords = {"threads": 1} | self._keywords | {"time_limit": seconds_until(task.deadline)}
        sampler = _core.Sampler(self._views[task.view], keywords, self._expect_wanted)
        return sampler.run_samples(task.replicas.start, task.replicas.stop)
