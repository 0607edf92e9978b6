"""Ctrl-C stops every long call and its threads, and the next call works."""

import json
import os
import signal
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest
import shapcast
from conftest import weighted

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="threads are counted in /proc")

# Each call would take many seconds, even in an optimised build.
POINTS = np.random.default_rng(0).random((3000, 2))
ONE_BATCH = {"batch": len(POINTS), "engine": "reference"}


def thread_ids():
    return set(os.listdir("/proc/self/task"))


def interrupt(call):
    """Sends Ctrl-C once the call has been in native code for a while."""
    before, sent = thread_ids(), []

    def press():
        # This thread can count only while the call has released the GIL.
        own = before | {str(threading.get_native_id())}
        working, since = set(), time.monotonic()
        while not is_over.wait(0.01):
            if not working & thread_ids():
                working, since = thread_ids() - own, time.monotonic()
            elif time.monotonic() - since > 0.7:
                sent.append(time.monotonic())
                return os.kill(os.getpid(), signal.SIGINT)

    # A shell starts a job in the background with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    is_over, finger = threading.Event(), threading.Thread(target=press)
    finger.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        is_over.set()
        finger.join()
    while thread_ids() - before and time.monotonic() - sent[0] < 1:
        time.sleep(0.01)
    assert time.monotonic() - sent[0] < 1
    assert shapcast.run(weighted((0, 1, 2))).cost == 2


def crowd():
    star = nx.complete_graph(10)
    nx.set_edge_attributes(star, {(u, v): 1 if u else 100 for u, v in star.edges}, "weight")
    schedule = [{"arrive": [{"at": v, "agents": 1000} for v in range(1, 10)]}]
    return shapcast.equilibria(star, schedule=schedule, threads=2)


def optimum():
    cube = nx.hypercube_graph(7)
    even = [{"arrive": [node for node in cube if sum(node) % 2 == 0]}]
    return shapcast.run(cube, schedule=even, sharing="links", dynamics="non-eq-p", effort=10**6)


CALLS = {
    "run": lambda: shapcast.run(POINTS, **ONE_BATCH),
    "compare": lambda: shapcast.compare(POINTS, **ONE_BATCH),
    "lowerbound": lambda: shapcast.lowerbound(16, dynamics="eq-p", engine="reference"),
    "equilibria": crowd,
    "optimum": optimum,
    "verify": lambda: shapcast.verify(runs=10**9, threads=2),
    "worst": lambda: shapcast.worst(40, budget=10**9, threads=2),
    "shrinking": lambda: shapcast.verify(
        runs=6, generators=["lasso"], rules="paper", effort=10**9, threads=2
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call(name):
    interrupt(CALLS[name])


def test_check(tmp_path):
    names = [str(i) for i in range(len(POINTS))]
    metric = {"edges": [["0", name, 1] for name in names[1:]]}
    groups = [{"at": name, "agents": 1, "parent": "0"} for name in names[1:]]
    records = [{"type": "header", "version": 1, "dynamics": "eq-p", "root": "0", "metric": metric}]
    records.append({"type": "arrive", "epoch": 1, "groups": groups})
    (tmp_path / "t").write_text("\n".join(map(json.dumps, records)))
    interrupt(lambda: shapcast.check(tmp_path / "t", check="all"))


def test_an_interrupted_run_leaves_the_older_trace(tmp_path):
    (tmp_path / "t").write_text("earlier")
    interrupt(lambda: shapcast.run(POINTS, trace=tmp_path / "t", **ONE_BATCH))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_an_interrupted_epoch_has_not_happened():
    game = shapcast.Game(POINTS, engine="reference")
    game.play(arrive=[1, 2])
    before = (game.epoch, game.cost, game.parents)
    interrupt(lambda: game.play(arrive=range(3, len(POINTS))))
    assert (game.epoch, game.cost, game.parents) == before
    game.play(arrive=[3])
    assert game.result().agents == 3
