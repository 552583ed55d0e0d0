"""Butterflies across the bits of an index, for terms in any storage."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ntt._engines.interface import Butterfly

_Combine = Callable[[Any, Any], Any]


def step(kind: Butterfly, x: Any, y: Any, add: _Combine, subtract: _Combine) -> tuple[Any, Any]:
    """What becomes of the even terms x and the odd terms y.

    Putting the results one after the other moves the bit that told them apart to the top of the
    index. So one such step for each bit does them all, and restores the order.
    """
    if kind == Butterfly.HADAMARD:
        return add(x, y), subtract(x, y)
    combine = add if kind in (Butterfly.SUBSET_SUM, Butterfly.SUPERSET_SUM) else subtract
    if kind in (Butterfly.SUBSET_SUM, Butterfly.SUBSET_DIFFERENCE):
        return x, combine(y, x)
    return combine(x, y), y
