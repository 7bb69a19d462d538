import multiprocessing
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from ifcdesign.structure.workers import VARIABLE, WorkerError, results_of, shared_out, worker_count

FORKS = sys.platform == "linux"
WORKERS = 3 if FORKS else 1


def with_a_worker(in_a_worker):
    """Work that squares its numbers, and of which the first process does none until a worker has begun."""
    first, begun = os.getpid(), multiprocessing.Event()

    def work(numbers):
        if os.getpid() == first:
            assert not FORKS or begun.wait(60)
        for number in numbers:
            if os.getpid() != first:
                begun.set()
                in_a_worker()
            yield number, (number**2, os.getpid())

    return work


def test_each_piece_comes_back_once():
    found = list(shared_out(with_a_worker(lambda: None), 500, workers=WORKERS))
    assert sorted((number, square) for number, (square, _) in found) == [(n, n**2) for n in range(500)]
    assert any(process != os.getpid() for _, (_, process) in found) == FORKS
    assert multiprocessing.active_children() == []


def test_the_results_of_tasks_come_in_their_order():
    assert results_of([partial(pow, number, 2) for number in range(200)], workers=WORKERS) == [n**2 for n in range(200)]


if FORKS:

    @pytest.mark.parametrize(
        ("trouble", "told"), [(lambda: os._exit(9), "ended before"), (lambda: 1 / 0, "ZeroDivisionError")]
    )
    def test_a_worker_in_trouble_fails_the_work_and_names_the_way_round(trouble, told):
        with pytest.raises(WorkerError, match=f"{told}.*{VARIABLE}=1"):
            list(shared_out(with_a_worker(trouble), 50, workers=2))
        assert multiprocessing.active_children() == []

    def test_work_that_is_given_up_leaves_no_worker():
        results = shared_out(with_a_worker(lambda: threading.Event().wait(600)), 50, workers=2)
        next(results)
        results.close()
        assert multiprocessing.active_children() == []

    def test_the_work_is_done_where_no_process_can_be_started(monkeypatch):
        def refuse(_):
            raise OSError("no more processes")

        monkeypatch.setattr(multiprocessing.get_context("fork").Process, "start", refuse)
        assert dict(shared_out(lambda numbers: ((n, -n) for n in numbers), 3, workers=2)) == {0: 0, 1: -1, 2: -2}


@pytest.mark.parametrize(("stated", "count"), [("1", 1), ("0", 1), (" 3 ", 3), ("", 2), ("many", 2)])
def test_the_environment_sets_the_number_of_workers(monkeypatch, stated, count):
    monkeypatch.setenv(VARIABLE, stated)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    monkeypatch.setattr(threading, "main_thread", threading.current_thread)
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.current_thread()])
    assert worker_count() == (count if FORKS else 1)


def test_neither_a_thread_nor_a_daemon_process_forks(monkeypatch):
    monkeypatch.setenv(VARIABLE, "2")
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(worker_count).result() == worker_count() == 1
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert worker_count() == 1
