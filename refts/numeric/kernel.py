"""One recursion, run twice: compiled for floats, and as written for symbols or fractions."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from types import FunctionType
from typing import Any, Generic, ParamSpec, TypeAlias, TypeVar, cast

from numpy.typing import NDArray

# Floats in use; SymPy expressions or fractions when a recursion is checked exactly.
Array: TypeAlias = NDArray[Any]

P = ParamSpec("P")
R = TypeVar("R")


class Kernel(Generic[P, R]):
    """A plain loop that Numba compiles on its first call."""

    def __init__(self, source: Callable[P, R]) -> None:
        self._source = cast(FunctionType, source)
        update_wrapper(self, source)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        result: R = self._compiled(*args, **kwargs)
        return result

    def __reduce__(self) -> str:
        # Pickled by name, like a function. Numba's cache needs it to know a closure over kernels.
        return self._source.__qualname__

    @property
    def py_func(self) -> Callable[P, R]:
        """The loop as written, in which the kernels that it calls by name are uncompiled too."""
        source = self._source
        scope = dict(source.__globals__)
        for name in source.__code__.co_names:
            if isinstance(scope.get(name), Kernel):
                scope[name] = scope[name].py_func
        return FunctionType(source.__code__, scope, None, source.__defaults__, source.__closure__)

    @cached_property
    def _compiled(self) -> Any:
        from numba import njit

        # As in NumPy, a division by zero gives inf or nan, which an optimiser can step back from.
        options = {"error_model": "numpy", "no_cfunc_wrapper": True}
        try:
            return njit(cache=True, **options)(self._source)
        except RuntimeError:  # neither the package nor the user's cache folder is writable
            return njit(**options)(self._source)

    @property
    def _numba_type_(self) -> Any:
        # Numba reads this when one kernel calls another.
        return self._compiled._numba_type_


def kernel(source: Callable[P, R]) -> Kernel[P, R]:
    """Compile a recursion for floats, and keep its source runnable as `py_func`.

    To run on object arrays too, the loop must allocate like its input (`np.zeros_like(x)`,
    `np.zeros(n, x.dtype)`) and write its constants as integers.
    """
    return Kernel(source)
