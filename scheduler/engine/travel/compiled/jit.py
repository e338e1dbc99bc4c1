"""How the loops are compiled, and where the result is kept."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator

from scheduler.engine.travel.compile_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they do without Numba's reference counts, which would halve their speed.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INNER_OPTIONS: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True}


def compiled(function: Function) -> Function:
    """For a function that only compiled code calls."""
    return cast(Function, numba.njit(**INNER_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For one that costs less to repeat than to call, as handing over the tables takes time."""
    return cast(Function, numba.njit(forceinline=True, **INNER_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """For the one that Python calls. It is cached with all that it calls in turn."""
    config: Any = numba.config
    before, config.CACHE_LOCATOR_CLASSES = config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
    try:
        return cast(Function, numba.njit(cache=cache_folder() is not None, nogil=True, **OPTIONS)(function))
    finally:
        config.CACHE_LOCATOR_CLASSES = before


class Locator(UserProvidedCacheLocator):
    """Numba notices a change only to the entry point's own file. This folder is named after all of them."""

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> str:
        """The folder's name vouches for the source, so a copy with other file times needs no compiling."""
        return ""

    @classmethod
    def from_function(cls, function: Any, file: str) -> "Locator":
        return cls(function, file)
