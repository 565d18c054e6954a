"""What a worker holds and does.

A task is a few numbers. The network that it needs is in a job, which a worker is sent once and
keeps under the job's key.
"""

import time
import uuid
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

from . import _core
from ._packing import pack, unpack

_LEAST_SECONDS = 1e-3
"""The time limit of work that starts late. A method that can, still gives a valid set."""

_MOST_CARRIED = 2
"""A plain executor cannot tell each worker that a job is over, so a worker keeps the last few."""


def seconds_until(deadline: float | None, turns: int = 1) -> float | None:
    """The time limit of the first of `turns` pieces of work that share the time to `deadline`."""
    return None if deadline is None else max((deadline - time.time()) / turns, _LEAST_SECONDS)


def for_view(network: _core.Network, keywords: dict[str, Any], view: str) -> dict[str, Any]:
    """`keywords` with the seed that a comparison gives this view of `network`."""
    search = _core.Search(network, {"seed": keywords.get("seed")})
    return keywords | {"seed": search.seed_of_view(network.views().index(view))}


@dataclass(frozen=True)
class Task:
    """Some replicas of one view or, without `replicas`, a whole ranking."""

    view: str
    replicas: range | None
    deadline: float | None
    turns: int = 1
    """The tasks, this one included, that its worker can expect to run before the deadline."""


class Job:
    """A network and options. No node object of the caller's is in it, so none need be picklable."""

    def __init__(self, network: _core.Network, keywords: dict[str, Any]) -> None:
        self.key = f"plexcut-{uuid.uuid4().hex}"
        self.is_cancelled = False
        self._version = _core.VERSION
        self._keywords = keywords
        self._views = {"multiplex": network}

    def run(self, task: Task) -> str:
        """The task's answer, as JSON."""
        if self._version != _core.VERSION:
            raise RuntimeError(
                f"a worker has plexcut {_core.VERSION} and the caller {self._version}; install one "
                "version everywhere"
            )
        # As on one machine, only the first replica of a view starts after the deadline.
        is_late = task.deadline is not None and time.time() >= task.deadline
        if is_late and task.replicas is not None and task.replicas.start > 0:
            return "[]"
        if task.view not in self._views:
            self._views[task.view] = self._views["multiplex"].view(task.view)
        share = {"time_share": seconds_until(task.deadline, task.turns)}
        keywords = {"threads": 1} | for_view(self._views["multiplex"], self._keywords, task.view)
        keywords |= share
        search = _core.Search(self._views[task.view], keywords, self._expect_wanted)
        if task.replicas is None:
            return search.rank()
        return search.run_replicas(task.replicas.start, task.replicas.stop)

    def _expect_wanted(self, _progress: float) -> None:
        if self.is_cancelled:
            raise CancelledError

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_views": pack(self._views["multiplex"])}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _views={"multiplex": unpack(state["_views"])})


class SamplingJob(Job):
    """A job whose tasks' `replicas` are the numbers of samples."""

    def run(self, task: Task) -> str:
        assert task.replicas is not None
        keywords = {"threads": 1} | self._keywords | {"time_limit": seconds_until(task.deadline)}
        search = _core.Search(self._views[task.view], keywords, self._expect_wanted)
        return search.run_samples(task.replicas.start, task.replicas.stop)


class StabilityJob(Job):
    """A job whose tasks' `replicas` are the numbers of the runs of `stability`."""

    def run(self, task: Task) -> str:
        assert task.replicas is not None
        if task.deadline is not None and time.time() >= task.deadline and task.replicas.start > 0:
            return "[]"
        share = {"time_share": seconds_until(task.deadline, task.turns)}
        keywords = {"threads": 1} | self._keywords | share
        search = _core.Search(self._views[task.view], keywords, self._expect_wanted)
        return self._run(search, task.replicas)

    def _run(self, search: _core.Search, numbers: range) -> str:
        return search.run_trials(numbers.start, numbers.stop)


class ScenarioJob(StabilityJob):
    """The same for the replicas of `attack` and `defend`."""

    def _run(self, search: _core.Search, numbers: range) -> str:
        return search.run_scenario(numbers.start, numbers.stop)


_held: dict[str, Job] = {}
"""Jobs that stay until they are forgotten."""

_carried: dict[str, Job] = {}
"""The last jobs that came with a task, oldest first."""


def hold(job: Job) -> None:
    """Keep `job` in this process."""
    _held.setdefault(job.key, job)


def forget(key: str) -> None:
    """Drop the job with this key from this process, and stop its tasks."""
    for jobs in (_held, _carried):
        if job := jobs.pop(key, None):
            job.is_cancelled = True


def perform(job: Job | str, task: Task) -> str | None:
    """The task's answer, or None if `job` is only a key and this worker does not have the job."""
    if isinstance(job, str):
        known = _held.get(job) or _carried.get(job)
        return None if known is None else known.run(task)
    _carried[job.key] = job
    for key in list(_carried)[:-_MOST_CARRIED]:
        _carried.pop(key, None)
    return job.run(task)
