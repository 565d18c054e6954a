"""Cutting a search into tasks for an executor, and making one answer of theirs.

A replica depends only on the seed and its number, so the answer is the one that a single machine
gives. Each set is checked again when it comes back.
"""

import json
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from . import _core
from ._console import Listener
from ._dispatch import Dispatcher
from ._tasks import Job, SamplingJob, ScenarioJob, StabilityJob, Task, for_view, seconds_until

_TASKS_PER_WORKER = 4
"""For samples: enough for a slow worker to do less, and for progress to show."""

_ASSUMED_WORKERS = 8
"""For an executor that does not tell its size."""


@dataclass(frozen=True)
class Run:
    """A search with sound options, and the executor that is to run it."""

    network: _core.Network
    keywords: dict[str, Any]
    executor: Any
    listener: Listener | None
    start: float = field(default_factory=time.time)

    def deadline(self, share: float = 1.0) -> float | None:
        """When `share` of the time limit has passed, by the clock that machines have in common."""
        limit = self.keywords.get("time_limit")
        return None if limit is None else self.start + share * float(limit)


def dismantle(run: Run) -> str:
    """The library's `Dismantling`."""
    return _merged(run, ["multiplex"])["multiplex"]


def compare(run: Run) -> str:
    """Each view with its `Dismantling`."""
    search = _core.Search(run.network, run.keywords)
    if len(run.network.layers()) == 1 or not search.suits(1):
        return "null"  # The library then refuses, and says why.
    results = _merged(run, run.network.views()).items()
    return "[" + ",".join(f"[{json.dumps(view)},{result}]" for view, result in results) + "]"


def rank(run: Run) -> str:
    """The library's `Ranking`."""
    task = Task("multiplex", None, run.deadline())
    return Dispatcher(run.executor).run(Job(run.network, run.keywords), [task], run.listener)[0]


def percolate(run: Run) -> str:
    """The library's `Percolation`."""
    search, dispatcher = _core.Search(run.network, run.keywords), Dispatcher(run.executor)
    search.run_samples(0, 0)  # Refuse before anything is sent.
    count = min(search.samples, _TASKS_PER_WORKER * (dispatcher.worker_count or _ASSUMED_WORKERS))
    bounds = (search.samples * index // count for index in range(count + 1))
    tasks = [Task("multiplex", range(*ends), run.deadline()) for ends in pairwise(bounds)]
    job = SamplingJob(run.network, run.keywords)
    return search.merge_samples(dispatcher.run(job, tasks, run.listener))


def stability(run: Run) -> str:
    """The library's `Stability`."""
    search, dispatcher = _core.Search(run.network, run.keywords), Dispatcher(run.executor)
    count, workers = search.count_trials(), dispatcher.worker_count or 1
    turns = [
        math.ceil((count - at) / workers) if search.fits_time_limit else 1 for at in range(count)
    ]
    tasks = [Task("multiplex", range(at, at + 1), run.deadline(), turns[at]) for at in range(count)]
    job = StabilityJob(run.network, run.keywords)
    return search.merge_trials(dispatcher.run(job, tasks, run.listener))


def scenario(run: Run) -> str:
    """The batches of replicas of `attack` or `defend`, which the command checks and merges."""
    dispatcher = Dispatcher(run.executor)
    tasks = _tasks(run, ["multiplex"], dispatcher.worker_count or 1)
    answers = dispatcher.run(ScenarioJob(run.network, run.keywords), tasks, run.listener)
    return json.dumps([batch for answer in answers for batch in json.loads(answer)])


FUNCTIONS: dict[str, Callable[[Run], str]] = {
    function.__name__: function
    for function in (dismantle, compare, rank, percolate, stability, scenario)
}
"""What a command may ask an executor for, by name. Each answer is JSON."""


def _merged(run: Run, views: list[str]) -> dict[str, str]:
    """The result of each view that has one."""
    dispatcher = Dispatcher(run.executor)
    _expect_feasible(run, views)
    tasks = _tasks(run, views, dispatcher.worker_count or 1)
    answers = dispatcher.run(Job(run.network, run.keywords), tasks, run.listener)
    results = {}
    for index, view in enumerate(views):
        batches = [answer for task, answer in zip(tasks, answers, strict=True) if task.view == view]
        # What is left of the time is for the proofs.
        share = {"time_share": seconds_until(run.deadline(), turns=len(views) - index)}
        keywords = for_view(run.network, run.keywords, view) | share
        search = _core.Search(run.network.view(view), keywords)
        try:
            results[view] = search.merge_replicas(batches)
        except TimeoutError:
            if view == "multiplex":
                raise
    return results


def _expect_feasible(run: Run, views: list[str]) -> None:
    """Refuse before anything is sent. Whatever a layer would refuse, the aggregate does too."""
    keywords = run.keywords | {"checkpoints": None}
    _core.Search(run.network, keywords).run_replicas(0, 0)
    if "aggregate" in views:
        try:
            _core.Search(run.network.view("aggregate"), keywords).run_replicas(0, 0)
        except ValueError as error:
            raise ValueError(f"in the view aggregate: {error}") from None


def _tasks(run: Run, views: list[str], workers: int) -> list[Task]:
    search = _core.Search(run.network, run.keywords)
    replicas = range(search.replicas)
    # Replicas that are cheaper together stay together, as far as every worker still gets some.
    size = min(search.replicas_per_batch, math.ceil(len(replicas) / workers))
    # Views take turns, so that a time limit costs each about as many replicas.
    parts = [(view, replicas[at : at + size]) for at in replicas[::size] for view in views]
    deadline = run.deadline(0.5 if run.keywords.get("prove") else 1.0)
    # A method that does not fit its work to a share of the time would be cut off by it.
    fits = search.fits_time_limit
    return [
        Task(view, numbers, deadline, math.ceil((len(parts) - index) / workers) if fits else 1)
        for index, (view, numbers) in enumerate(parts)
    ]
