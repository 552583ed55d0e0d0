"""Exact results of small size, from the same computation modulo machine words."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ntt._backend import engines
from ntt._base.types import Array
from ntt._domains.integers import IntegerDomain
from ntt._domains.words import WordDomain
from ntt._math.moduli import CRT_RANGES, INT64_LIMIT, WORD, crt_primes


def over_integers(
    compute: Callable[..., Array], operands: list[Array], bound: int, divides: bool = False
) -> Array:
    """The exact array that compute(domain, *elements) gives over the integers, for exact arrays.

    No entry of the result exceeds `bound` in magnitude. If the computation `divides` by a power of
    two, it needs odd moduli.
    """
    if 2 * bound >= CRT_RANGES[-1] or any(operand.dtype == object for operand in operands):
        integers = IntegerDomain(None)
        return compute(integers, *map(integers.reduce, operands))
    if bound < INT64_LIMIT and not divides:  # then its residue modulo 2^64 tells the result
        words = (operand.view(np.uint64) for operand in operands)
        return compute(WordDomain(WORD), *words).view(np.int64)
    primes, engine = crt_primes(2 * bound), engines.current()  # twice, for the sign
    domains = map(WordDomain, primes)
    residues = [compute(domain, *map(domain.reduce, operands)) for domain in domains]
    if bound < INT64_LIMIT:
        return engine.kernels.crt_signed(residues, primes)
    return engine.conversions.crt_ints(residues, primes)
