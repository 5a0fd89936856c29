"""Compiles inner loops, which release the GIL, keep no state, and hold no table of their own.

numba's disk cache notices changes to a kernel's own file only, so each such file repeats the constants that it needs,
and tests compare its kernels with the single-path functions. numba is slow to import: load kernels on first use.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys

F = TypeVar("F", bound=Callable[..., Any])


class _LeanResults(CompileResultCacheImpl):
    """Leaves out the empty environments of numba's own functions: loading them imports much of the compiler."""

    def reduce(self, cres: Any) -> Any:
        *code, environments = super().reduce(cres)
        return *code, tuple(environment for environment in environments if environment.consts)


class _QuickCache(FunctionCache):
    """Loads compiled code without first setting up the whole compiler, which takes a third of a command's start."""

    _impl_class = _LeanResults

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def kernel(function: F) -> F:
    """One whose name starts with `_` is a helper: it is inlined and counts no references, so it can make no array."""
    # A checkout imports this module as core.…, an installed package also as funkplaner.core.…;
    # compiled code loads only under the name that it was compiled under, so each gets its own cache files.
    function.__qualname__ = f"{__package__}.{function.__name__}"
    helper = function.__name__.startswith("_")
    options = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"arcp", "contract"},
        "forceinline": helper,
        "_nrt": not helper,
    }
    compiled = numba.njit(**options)(function)  # type: ignore[call-overload]
    if not helper:
        with suppress(RuntimeError):  # no writable cache folder
            compiled._cache = _QuickCache(function)
    return compiled


def kernel32(function: F) -> F:
    """A kernel whose float literals are float32, for twice the numbers in each vector instruction.

    An integer literal would widen the arithmetic again, so these kernels write 2.0 for 2.
    """
    code = function.__code__
    function.__code__ = code.replace(co_consts=tuple(np.float32(c) if type(c) is float else c for c in code.co_consts))
    return kernel(function)
