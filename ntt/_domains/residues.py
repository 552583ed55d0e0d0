"""Exact results of small size, from the same computation modulo machine words."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ntt._backend import engines
from ntt._base.types import Array
from ntt._domains.words import WordDomain
from ntt._math.moduli import INT64_LIMIT, WORD, crt_primes


def by_residues(compute: Callable[..., Array], operands: list[Array], bound: int) -> Array:
    """The exact array that compute(domain, *elements) gives over the integers.

    The operands are words, and no entry of the result exceeds `bound` in magnitude. The primes
    then need a product above twice that, for the sign.
    """
    primes, engine = crt_primes(2 * bound), engines.current()
    domains = map(WordDomain, primes)
    residues = [compute(domain, *map(domain.reduce, operands)) for domain in domains]
    if bound < INT64_LIMIT:
        return engine.kernels.crt_signed(residues, primes)
    return engine.conversions.crt_ints(residues, primes)


def by_wrapping(compute: Callable[..., Array], operands: list[Array]) -> Array:
    """The same for a result that fits int64, which its residue modulo 2^64 then tells."""
    return compute(WordDomain(WORD), *(words.view(np.uint64) for words in operands)).view(np.int64)
