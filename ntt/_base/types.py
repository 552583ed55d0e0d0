"""Names for type annotations, which cost no import of NumPy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = Any

Lazy = Any  # a Dask array
Shape = tuple[int, ...]  # which is () for a number
