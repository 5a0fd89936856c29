"""Compiles inner loops, which release the GIL, keep no state, and hold no table of their own.

numba's disk cache notices changes to a kernel's own file only, so each such file repeats the constants that it needs,
and tests compare its kernels with the single-path functions. numba is slow to import: load kernels on first use.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    # A checkout imports this module as core.…, an installed package also as funkplaner.core.…;
    # compiled code loads only under the name that it was compiled under, so each gets its own cache files.
    function.__qualname__ = f"{__package__}.{function.__name__}"
    options = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"arcp"},
        "forceinline": function.__name__.startswith("_"),
    }
    try:
        return numba.njit(cache=True, **options)(function)  # type: ignore[call-overload]
    except RuntimeError:  # no writable cache folder
        return numba.njit(**options)(function)  # type: ignore[call-overload]
