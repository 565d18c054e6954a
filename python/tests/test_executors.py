"""Replicas on thread pools, process pools and a real Dask cluster."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import pytest
from dask import config
from distributed import Client, LocalCluster

import plexcut
from plexcut import _tasks
from support import ENDLESS, duplex, plain_largest

SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(scope="module")
def dask():
    with (
        # By default the cluster gives up on a killed worker that is not back in 15 seconds.
        config.set({"distributed.deploy.lost-worker-timeout": "1 hour"}),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, mp_context=SPAWN) as pool:
        yield pool


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(3) as pool:
        yield pool


@pytest.fixture(params=["threads", "processes", "dask"])
def executor(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def sent(monkeypatch):
    """An item for each time that a network leaves this process."""
    packed, pack = [], _tasks.pack
    monkeypatch.setattr(_tasks, "pack", lambda network: packed.append(network) or pack(network))
    return packed


@pytest.mark.parametrize(
    "options",
    [
        {"effort": "fast", "costs": "degree", "protect": [3, 4]},
        {"method": "hda", "reinsert": True, "max_cluster": 3, "seed": 7},
        {"method": "sa", "beta_step": 1e-3},
        {"method": "ci", "combine": "layer:2"},
        {"max_cluster": 60},
    ],
)
@pytest.mark.parametrize("search", [plexcut.dismantle, plexcut.compare])
def test_the_answer_is_that_of_one_machine(graphs, executor, search, options):
    expected = search(graphs, replicas=5, **options)
    assert search(graphs, replicas=5, **options, executor=executor) == expected


def test_ranks_and_proofs_are_those_of_one_machine(executor):
    graphs = duplex(size=16)
    for search, options in [(plexcut.rank, {}), (plexcut.dismantle, {"prove": True})]:
        options |= {"effort": "fast", "replicas": 2}
        assert search(graphs, **options, executor=executor) == search(graphs, **options)


@pytest.mark.parametrize("options", [{"protect": [3, 4], "seed": 7}, {"fail": "edges"}])
def test_samples_are_those_of_one_machine(graphs, executor, options):
    expected = plexcut.percolate(graphs, samples=21, **options)
    assert plexcut.percolate(graphs, samples=21, **options, executor=executor) == expected


def test_a_time_limit_gives_the_samples_so_far(graphs, threads):
    result = plexcut.percolate(graphs, samples=10**9, time_limit=1e-9, executor=threads)
    assert result.notes == [f"out of time after {result.samples} of {10**9} samples"]


def test_nodes_need_not_be_picklable(graphs, executor):
    own = {node: lambda: None for node in graphs[0]}
    graphs = [nx.relabel_nodes(graph, own) for graph in graphs]
    removed = plexcut.dismantle(graphs, method="hda", replicas=2, executor=executor).removed
    assert plain_largest(graphs, removed) <= 7


@pytest.mark.parametrize(
    ("search", "layers", "options"),
    [
        (plexcut.dismantle, 2, {"protect": range(60)}),
        (plexcut.dismantle, 2, {"replicas": 10**9}),
        (plexcut.compare, 2, {"protect": range(15)}),
        (plexcut.compare, 1, {}),
        (plexcut.compare, 2, {"method": "dci"}),
        (plexcut.rank, 3, {"method": "dci"}),
    ],
)
def test_errors_are_those_of_one_machine(executor, search, layers, options):
    graphs, messages = duplex(layers=layers), []
    for place in (None, executor):
        with pytest.raises(ValueError, match=r"\w") as raised:
            search(graphs, **options, executor=place)
        messages.append(str(raised.value))
    assert messages[0] == messages[1]


def test_a_time_limit_covers_all_the_tasks(graphs, executor):
    result = plexcut.dismantle(graphs, **ENDLESS, replicas=4, time_limit=0.3, executor=executor)
    assert plain_largest(graphs, result.removed) <= 7


def test_checkpoints_are_found_again_under_a_time_limit(graphs, threads, tmp_path):
    options = {"method": "hda", "replicas": 3, "time_limit": 3600, "checkpoints": tmp_path}
    for _ in range(2):
        plexcut.dismantle(graphs, **options, executor=threads)
    assert len(list(tmp_path.iterdir())) == 3
    assert "had finished 3" in plexcut.dismantle(graphs, **options).notes[0]


def test_only_the_first_replica_starts_late(graphs, threads):
    result = plexcut.dismantle(graphs, replicas=50, time_limit=1e-9, executor=threads)
    assert len(result.sets) == 1
    assert "of 50 replicas finished" in result.notes[0]


def test_progress_counts_the_tasks(graphs, executor):
    heard = []
    plexcut.dismantle(graphs, method="hd", replicas=4, executor=executor, progress=heard.append)
    assert sorted(set(heard)) == [0, 0.25, 0.5, 0.75, 1]


def test_a_pool_gets_the_network_once_a_worker(graphs, sent):
    with ProcessPoolExecutor(1, mp_context=SPAWN) as pool:
        plexcut.compare(graphs, method="hd", executor=pool)
    assert len(sent) == 1


def test_workers_that_forget_are_sent_the_network_again(graphs, sent):
    options = {"method": "hda", "replicas": 2}
    with ProcessPoolExecutor(1, mp_context=SPAWN, max_tasks_per_child=1) as pool:
        result = plexcut.dismantle(graphs, **options, executor=pool)
    assert (result, len(sent)) == (plexcut.dismantle(graphs, **options), 2)


class Relay(Executor):
    """It does not tell its size, and may change the answers."""

    def __init__(self, pool, change=lambda answer: answer):
        self.pool, self.change = pool, change

    def submit(self, function, /, *arguments):
        return self.pool.submit(lambda: self.change(function(*arguments)))


def test_any_executor_will_do(graphs, threads):
    options = {"method": "hda", "replicas": 6}
    result = plexcut.dismantle(graphs, **options, executor=Relay(threads))
    assert result == plexcut.dismantle(graphs, **options)


def test_a_workers_set_is_checked(graphs, threads):
    first = plexcut.dismantle(graphs, method="hda", reinsert=True).removed[0]
    faulty = Relay(threads, lambda answer: answer.replace(f'"removed":[{first},', '"removed":['))
    with pytest.raises(ValueError, match="the set of replica 0 fails"):
        plexcut.dismantle(graphs, method="hda", reinsert=True, executor=faulty)


def test_a_worker_of_another_version_refuses(graphs, processes, monkeypatch):
    monkeypatch.setattr(plexcut._core, "VERSION", "0.0.0")
    with pytest.raises(RuntimeError, match="install one version everywhere"):
        plexcut.dismantle(graphs, executor=processes)


@pytest.mark.parametrize("name", ["threads", "dask"])
def test_an_interruption_frees_the_workers(graphs, request, name):
    executor, calls = request.getfixturevalue(name), iter(range(5))

    def interrupt_soon(_fraction):
        if next(calls, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        plexcut.dismantle(graphs, **ENDLESS, replicas=6, executor=executor, progress=interrupt_soon)
    assert executor.submit(abs, -7).result(timeout=60) == 7


def test_dask_gets_the_network_once_and_drops_it_afterwards(graphs, dask, sent):
    seen = []

    def jobs():
        return list(dask.run(lambda: len(plexcut._tasks._held | plexcut._tasks._carried)).values())

    plexcut.compare(graphs, method="hd", executor=dask, progress=lambda _: seen.append(jobs()))

    assert len(sent) == 1
    assert (seen[0], seen[-1]) == ([1, 1], [0, 0])


def test_a_killed_caller_leaves_nothing_on_the_cluster(dask):
    script = f"""
import distributed, plexcut
client = distributed.Client({dask.scheduler.address!r})
plexcut.dismantle(plexcut.generate("er", 60, 5), **{ENDLESS}, replicas=2, executor=client)
"""

    def plugins(dask_scheduler):
        names = [*dask_scheduler.plugins, *dask_scheduler.worker_plugins]
        return [name for name in names if name.startswith("plexcut")]

    def load():
        running = dask.run(lambda dask_worker: dask_worker.state.executing_count)
        return sum(running.values()), len(dask.run_on_scheduler(plugins))

    def wait_for(state):
        deadline = time.monotonic() + 120
        while load() != state:
            assert time.monotonic() < deadline, load()
            time.sleep(0.1)

    with subprocess.Popen([sys.executable, "-c", script]) as caller:
        try:
            wait_for((2, 2))
        finally:
            caller.kill()
    wait_for((0, 0))


@pytest.mark.parametrize("victims", [1, 2])
def test_dask_workers_may_be_killed_in_mid_run(graphs, dask, sent, victims):
    def arm():
        """Kill this worker in its second task, when it has a set that it has not yet sent."""
        run, done = plexcut._tasks.Job.run, []

        def run_and_die(job, task):
            done.append(run(job, task))
            if len(done) == 2:
                os.kill(os.getpid(), signal.SIGKILL)
            return done[-1]

        plexcut._tasks.Job.run = run_and_die
        return os.getpid()

    dask.wait_for_workers(2, timeout=120)
    armed = dask.run(arm, workers=list(dask.nthreads())[:victims])
    options = {"method": "hda", "reinsert": True, "replicas": 24}

    result = plexcut.dismantle(graphs, **options, executor=dask)

    assert result == plexcut.dismantle(graphs, **options)
    assert len(sent) == 1
    dask.wait_for_workers(2, timeout=120)
    assert set(armed.values()).isdisjoint(dask.run(os.getpid).values())
