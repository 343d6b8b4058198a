import _thread
import multiprocessing
import signal
import threading
import time

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core import parallel
from pe_uncertainty.core.parallel import run_tasks


def test_tasks_really_share_threads_and_keep_their_order():
    barrier = threading.Barrier(3, timeout=30)
    assert run_tasks(lambda i: (barrier.wait(), i)[1], range(9), 3) == list(range(9))


def test_nested_calls_finish():
    found = run_tasks(lambda i: sum(run_tasks(lambda j: i * j, range(50), 40)), range(50), 40)
    assert found == [i * 1225 for i in range(50)]


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts its background jobs with SIGINT ignored, and Python leaves it so."""
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread hears Ctrl-C")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_stops_the_remaining_tasks(ctrl_c_is_heard):
    done = []

    def task(i):
        if i == 3:
            _thread.interrupt_main()
        time.sleep(0.005)
        done.append(i)

    with pytest.raises(KeyboardInterrupt):
        run_tasks(task, range(2000), 2)
    assert len(done) < 1000
    assert run_tasks(abs, [-1, -2], 2) == [1, 2]


def test_a_bar_appears_only_for_slow_work(monkeypatch, capsys):
    run_tasks(abs, range(5), 1, label="Quick")
    monkeypatch.setattr(parallel, "_PATIENCE", 0.0)
    run_tasks(abs, range(5), 1, label="Slow")
    shown = capsys.readouterr().err
    assert "Slow" in shown and "Quick" not in shown


def _send_entropy(x, pipe):
    pipe.send(pe.permutation_entropy(x, n_jobs=2))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_forked_child_can_use_threads():
    x = np.random.default_rng(0).normal(size=10**6)
    expected = pe.permutation_entropy(x, n_jobs=2)
    context = multiprocessing.get_context("fork")
    here, there = context.Pipe()
    context.Process(target=_send_entropy, args=(x, there), daemon=True).start()
    assert here.poll(60) and here.recv() == expected
