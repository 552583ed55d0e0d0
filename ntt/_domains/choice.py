"""Which domain serves a modulus."""

from __future__ import annotations

import functools

from ntt._backend import engines
from ntt._backend.interface import LIMB_MODULUS_BITS
from ntt._domains.arrays import ArrayDomain
from ntt._domains.integers import IntegerDomain
from ntt._domains.large import LargeDomain
from ntt._domains.limbs import LimbDomain
from ntt._domains.words import WordDomain
from ntt._math.moduli import WORD


def domain_for(mod: int | None) -> ArrayDomain:
    may_take_limbs = mod is not None and mod > WORD and mod.bit_length() <= LIMB_MODULUS_BITS
    return _domain(mod, may_take_limbs and engines.current().machine.multiword)


@functools.lru_cache(maxsize=64)  # so that many polynomials share one
def _domain(mod: int | None, takes_limbs: bool) -> ArrayDomain:
    if mod is None:
        return IntegerDomain(None)
    if mod <= WORD:
        return WordDomain(mod)
    return LimbDomain(mod) if takes_limbs else LargeDomain(mod)
