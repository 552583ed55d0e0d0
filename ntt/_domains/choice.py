"""Which domain serves a modulus."""

from __future__ import annotations

import functools

from ntt._domains.arrays import ArrayDomain
from ntt._domains.integers import IntegerDomain
from ntt._domains.large import LargeDomain
from ntt._domains.words import WordDomain
from ntt._math.moduli import WORD


@functools.lru_cache(maxsize=64)  # so that many polynomials share one
def domain_for(mod: int | None) -> ArrayDomain:
    if mod is None:
        return IntegerDomain(None)
    return WordDomain(mod) if mod <= WORD else LargeDomain(mod)
