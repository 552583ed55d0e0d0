"""The product tree of some ints, on any fast product."""

from __future__ import annotations

from collections.abc import Callable, Iterator


def levels(factors: list[int], multiply: Callable[[int, int], int]) -> Iterator[list[int]]:
    """The factors, the products of pairs of them, and so on, up to a list of one product.

    Node i has the parent i // 2 and the sibling i ^ 1. The last of an odd number has no sibling.
    """
    yield factors
    while len(factors) > 1:
        unpaired = factors[-1:] if len(factors) % 2 else []
        factors = [*map(multiply, factors[::2], factors[1::2]), *unpaired]
        yield factors


def sibling(level: list[int], i: int) -> int:
    """What node i is multiplied by to give its parent."""
    return level[i ^ 1] if i ^ 1 < len(level) else 1
