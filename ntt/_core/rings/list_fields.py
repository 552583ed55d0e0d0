"""Which ring in lists serves `QQ` or a `GF`."""

from __future__ import annotations

import functools
from typing import Any

from ntt._base import target
from ntt._base.named_rings import QQ
from ntt._core.rings.extensions import ListExtension
from ntt._core.rings.lists import list_ring_for
from ntt._core.rings.rationals import InLowestTerms, Rationals
from ntt._core.rings.ring import Ring
from ntt._core.storage.lists import ListStorage


class _ListFractions(InLowestTerms, ListStorage):
    pass


@functools.lru_cache(maxsize=64)
def list_field_for(mod: Any) -> Ring:
    if target.HAS_RATIONALS and mod is QQ:
        return Rationals(mod, list_ring_for(None), _ListFractions(0))
    if target.HAS_EXTENSIONS:
        return ListExtension(mod)
    raise NotImplementedError
