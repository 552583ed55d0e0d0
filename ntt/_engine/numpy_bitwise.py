"""Butterflies across the bits of an index, in NumPy, for any addition and subtraction."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ntt._base.cache import Array
from ntt._engine.interface import Butterfly

_Combine = Callable[[Array, Array], Array]


def butterflies(kind: Butterfly, rows: Array, add: _Combine, subtract: _Combine) -> Array:
    """As `Engine.butterflies`."""
    combine = add if kind in (Butterfly.SUBSET_SUM, Butterfly.SUPERSET_SUM) else subtract
    rows = rows.copy()
    # Each step joins neighbours, and moves the bit that told them apart to the top of the index.
    for _ in range(rows.shape[1].bit_length() - 1):
        x, y = rows[:, ::2], rows[:, 1::2]
        if kind == Butterfly.HADAMARD:
            x, y = add(x, y), subtract(x, y)
        elif kind in (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE):
            y = combine(y, x)
        else:
            x = combine(x, y)
        rows = np.concatenate([x, y], axis=1)
    return rows
