"""Caches with a bound in bytes, shared by all threads of a process."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

import cachetools

P = ParamSpec("P")
R = TypeVar("R")

_ENTRY_OVERHEAD_BYTES = 1024
_CLEARERS: list[Callable[[], None]] = []
BOUNDS_MB: list[int] = []
"""Of every cache in the modules imported so far."""


def bounded_cache(megabytes: int, size_bytes: Callable[[Any], int]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Keep the most recent results up to a total size. Callers must not change what they get.

    An argument with a `cache_key` is represented by it, so that the cache keeps no uploaded raster alive.
    """

    def key(*args: Any, **kwargs: Any) -> Hashable:
        return tuple(getattr(argument, "cache_key", argument) for argument in (*args, *kwargs.items()))

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        store: cachetools.LRUCache[Hashable, R] = cachetools.LRUCache(
            megabytes * 2**20, lambda value: size_bytes(value) + _ENTRY_OVERHEAD_BYTES
        )
        cached: Any = cachetools.cached(store, key=key, condition=threading.Condition())(function)
        BOUNDS_MB.append(megabytes)
        _CLEARERS.append(cached.cache_clear)
        return cached

    return decorate


def clear_caches() -> None:
    for clear in _CLEARERS:
        clear()
