"""A job on the workers of a Dask cluster."""

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from distributed import SchedulerPlugin, WorkerPlugin

from ._tasks import Job, forget, hold


@contextmanager
def on_every_worker(client: Any, job: Job) -> Iterator[None]:
    """Keep `job` on each worker, those that join or restart meanwhile too.

    Scattered data would be lost with the workers that hold it, and would draw tasks to them. The
    scheduler keeps a plugin, and sends it to each worker once.
    """
    if not hasattr(client, "register_plugin"):
        raise ImportError("executor: plexcut needs distributed 2023.9.2 or later; upgrade it")
    client.register_plugin(_Watcher(client.id, job.key), name=job.key)
    try:
        # A worker may die just now. Any that misses the job asks for it with its first task.
        with suppress(OSError):
            client.register_plugin(_Holder(job), name=job.key)
        yield
    finally:
        for unregister in (client.unregister_worker_plugin, client.unregister_scheduler_plugin):
            try:
                unregister(job.key)
            except Exception:
                # A worker that dies or joins just now fails this. That must not cost the answer.
                logging.getLogger("plexcut").debug("the cluster kept a job", exc_info=True)


class _Watcher(SchedulerPlugin):
    """Ends a job whose caller has gone without a word, as when it is killed.

    Dask then drops the caller's waiting tasks, but it cannot stop one that runs, and keeps plugins.
    """

    def __init__(self, caller: str, key: str) -> None:
        self._caller, self._key = caller, key

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._caller:
            # The event loop holds a task only weakly.
            self._ending = asyncio.ensure_future(self._end(scheduler))

    async def _end(self, scheduler: Any) -> None:
        try:
            # The caller may have gone before it sent the job, and a worker may be gone too.
            with suppress(ValueError, OSError):
                await scheduler.unregister_worker_plugin(None, self._key)
        finally:
            scheduler.remove_plugin(self._key)


class _Holder(WorkerPlugin):
    def __init__(self, job: Job) -> None:
        self._job = job

    def setup(self, worker: object) -> None:
        hold(self._job)

    def teardown(self, worker: Any) -> None:
        # Workers that are threads of one process share the job, so one that retires leaves it.
        if worker.status.name != "closing":
            forget(self._job.key)
