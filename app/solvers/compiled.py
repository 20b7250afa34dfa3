"""Inner loops compiled by Numba, for the types that their annotations give.

They are compiled when their module is first imported and cached beside it, so that no solve pays
for it out of its time limit. The cache notices a change to a function's own file only: a compiled
function must not call one from another file.
"""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numpy.typing import NDArray

# Arrays must be writable and C-contiguous.
Floats = Annotated[NDArray[np.float64], "float64", 1]
Floats2 = Annotated[NDArray[np.float64], "float64", 2]
Floats3 = Annotated[NDArray[np.float64], "float64", 3]
Ints = Annotated[NDArray[np.int64], "int64", 1]
Ints2 = Annotated[NDArray[np.int64], "int64", 2]
Ints3 = Annotated[NDArray[np.int64], "int64", 3]
Indexes2 = Annotated[NDArray[np.uint32], "uint32", 2]
Flags = Annotated[NDArray[np.bool_], "boolean", 1]
Flags2 = Annotated[NDArray[np.bool_], "boolean", 2]
Flags3 = Annotated[NDArray[np.bool_], "boolean", 3]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SCALARS = {int: "int64", float: "float64", bool: "boolean"}


def compiled(function: _Function) -> _Function:
    """Parameters are numbers, the arrays above, or named tuples of these."""
    return _compile(function)


def compiled_step(function: _Function) -> _Function:
    """As `compiled`, for a function that makes no array or slice of its own. It then keeps no
    count of references, which for a short step with many arrays is most of its time."""
    return _compile(function, _nrt=False)


def _compile(function: _Function, **options: bool) -> _Function:
    hints = get_type_hints(function, include_extras=True)
    signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
    compiler = numba.njit(signature, cache=True, nogil=True, error_model="numpy", **options)
    return cast(_Function, compiler(function))


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is Annotated:
        _, element, dimensions = get_args(hint)
        return numba.types.Array(getattr(numba.types, element), dimensions, "C")
    if hint in _SCALARS:
        return getattr(numba.types, _SCALARS[hint])
    fields = get_type_hints(hint, include_extras=True).values()
    return numba.types.BaseTuple.from_types(list(map(_numba_type, fields)), hint)
