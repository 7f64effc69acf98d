import multiprocessing
import time

import pytest

from wfp_core.analysis import parallel
from wfp_core.solver.control import Watch


def test_a_failure_stops_the_other_workers():
    def work(item):
        if item == 0:
            raise ArithmeticError("the first item")
        time.sleep(3600)

    before = set(multiprocessing.active_children())
    with pytest.raises(ArithmeticError, match="the first item"):
        list(parallel.outcomes(work, range(parallel.WORTH_MORE_PROCESSES), Watch()))
    for _ in range(600):
        if not (workers := set(multiprocessing.active_children()) - before):
            break
        time.sleep(0.1)
    for worker in workers:
        worker.terminate()
    assert not workers
