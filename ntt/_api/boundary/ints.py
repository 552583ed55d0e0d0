"""A public call on single ints."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ntt._base import memory
from ntt._core.product.plan import product_bytes
from ntt._engines import engines

_Result = TypeVar("_Result")


def run(algorithm: Callable[..., _Result], *operands: Any) -> _Result:
    """algorithm(engine, *operands), unless not even the product of the ints among them would fit.

    That is about what a quotient, a root, a gcd or a change of base takes. An algorithm whose
    result outgrows its operands states its own need.
    """
    engine = engines.current()
    bits = 0
    for operand in operands:
        if type(operand) is int:
            bits += operand.bit_length()
        elif type(operand) is bytes:  # decimal digits
            bits += 4 * len(operand)
    memory.require(product_bytes(bits, engine.machine), "this job on large integers")
    return algorithm(engine, *operands)
