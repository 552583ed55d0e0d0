"""Which ring in arrays serves a `mod`."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ntt._base import target
from ntt._base.math.moduli import WORD
from ntt._base.named_rings import QQ
from ntt._core.rings.arrays import ArrayIntegers, ArrayRing
from ntt._core.rings.exact import ExactRing
from ntt._core.rings.large import LargeRing
from ntt._core.rings.limbs import LimbRing
from ntt._core.rings.words import WordRing
from ntt._core.storage.arrays import ArrayStorage, LimbStorage, WordStorage
from ntt._engines.interface import LIMB_MODULUS_BITS, Engine

_PYTHON_INTS = ArrayStorage(np.dtype(object))


@functools.lru_cache(maxsize=64)  # so that many polynomials share one
def ring_for(engine: Engine, mod: int | None) -> ArrayIntegers:
    if mod is None:
        return ExactRing(mod, _PYTHON_INTS, engine, ring_for)
    if mod <= WORD:
        return WordRing(mod, WordStorage(engine), engine, ring_for)
    if mod.bit_length() <= LIMB_MODULUS_BITS and engine.machine.multiword:
        return LimbRing(mod, LimbStorage(engine, mod.bit_length()), engine, ring_for)
    return LargeRing(mod, _PYTHON_INTS, engine, ring_for)


@functools.lru_cache(maxsize=64)
def field_for(engine: Engine, mod: Any) -> ArrayRing:
    """The ring of `QQ` or of a `GF`. Programs that name neither need not wait for them."""
    if target.HAS_RATIONALS and mod is QQ:
        from ntt._core.rings.array_rationals import ArrayRationals

        return ArrayRationals(mod, ring_for(engine, None))
    if target.HAS_EXTENSIONS:
        from ntt._core.rings.array_extensions import ArrayExtension

        return ArrayExtension(mod, ring_for(engine, mod.characteristic))
    raise NotImplementedError
