"""Work on all cores. It pays where compiled kernels, which release the GIL, take most of the time."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_COUNT = min(4, os.cpu_count() or 1)
_THREAD = threading.local()


def _mark() -> None:
    _THREAD.has_a_core = True


_POOL = ThreadPoolExecutor(_COUNT, "parts", _mark)


def map_parts(work: Callable[[T], R], parts: Iterable[T]) -> Iterator[R]:
    """The results of one calculation's parts, in order. Within `map_cases` they stay on their case's core."""
    return map(work, parts) if hasattr(_THREAD, "has_a_core") else _POOL.map(work, parts)


def map_cases(work: Callable[[T], R], cases: Iterable[T]) -> Iterator[R]:
    """The results of whole calculations, in order. Only a few are begun before they are asked for."""
    running = deque[Future[R]]()
    with ThreadPoolExecutor(_COUNT, "cases", _mark) as pool:  # its own: a case may wait for another user's parts
        for case in cases:
            running.append(pool.submit(work, case))
            if len(running) > 2 * _COUNT:
                yield running.popleft().result()
        yield from (each.result() for each in running)
