"""Long terms in tiles. A tile goes through many steps in cache, and no step needs long memory."""

from __future__ import annotations

from collections.abc import Callable

from ntt._base import cutoffs
from ntt._core.storage.storage import Storage, Terms


def spans(start: int, stop: int, least: int = 0) -> list[tuple[int, int]]:
    """The start and stop of each tile. All but the last have at least `least` terms."""
    size = max(least, cutoffs.TERMWISE_TILE)
    return [(first, min(first + size, stop)) for first in range(start, stop, size)]


def tile_by_tile(storage: Storage, step: Callable[..., Terms], *operands: Terms) -> Terms:
    """step(*operands) in new memory, where each term depends only on those at its own place."""
    length = len(operands[0])
    parts = (step(*(each[i:j] for each in operands)) for i, j in spans(0, length))
    return storage.collect(parts, length)
