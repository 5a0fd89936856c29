import threading
from concurrent.futures import ThreadPoolExecutor

from core.lazy import cached_property


def test_two_instances_compute_side_by_side_and_each_once():
    both_inside, calls = threading.Barrier(2, timeout=30), []

    class Case:
        @cached_property
        def answer(self):
            calls.append(self)
            return both_inside.wait()  # never returns if one waits for the other

    cases = [Case(), Case()]
    with ThreadPoolExecutor(2) as pool:
        first = list(pool.map(lambda case: case.answer, cases))
    assert sorted(first) == [0, 1] and [case.answer for case in cases] == first and len(calls) == 2
