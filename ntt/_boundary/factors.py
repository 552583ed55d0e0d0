"""Very many short polynomials, read in batches, so that this costs less than their product."""

from __future__ import annotations

import collections
import contextlib
import itertools
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from ntt._base import memory
from ntt._base.foreign import is_plain_array, lowest_first
from ntt._base.operands import SharedModulus, in_any_order, is_term, term
from ntt._base.types import Array
from ntt._boundary.reading import entries, read_vector


class Batch(NamedTuple):
    exact: Array  # the terms of one polynomial after those of the last
    width: int


def grouped(items: list[Any], key: Callable[[Any], Hashable]) -> dict[Any, list[Any]]:
    keys = list(map(key, items))
    if keys and keys.count(keys[0]) == len(keys):
        return {keys[0]: items}
    groups = collections.defaultdict(list)
    for each, item in zip(keys, items):
        groups[each].append(item)
    return groups


def read_factors(polys: Any, shared: SharedModulus, own: type) -> tuple[list[Batch], list[Any]]:
    """The sequences and numbers in `polys`, and apart from them, the instances of `own`."""
    if is_plain_array(polys) and polys.ndim == 2 and polys.size:
        with contextlib.suppress(TypeError, ValueError):
            return [Batch(read_vector(polys.ravel(), "polys", shared), polys.shape[1])], []
    items, batches, instances, unread = entries(in_any_order(polys), "polys"), [], [], set()
    for kind, members in grouped(items, type).items():
        if issubclass(kind, own):
            instances += members
        elif (together := _read_together(members, shared)) is None:
            unread.add(kind)
        else:
            batches += together
    known: dict[int, Array] = {}  # a repeated one is read once
    for i, item in enumerate(items) if unread else ():
        if type(item) in unread:
            if id(item) not in known:
                known[id(item)] = _read_one(item, f"polys[{i}]", shared)
            batches.append(Batch(known[id(item)], len(known[id(item)])))
    return batches, instances


def _read_together(members: list[Any], shared: SharedModulus) -> list[Batch] | None:
    """For items of one type. None leaves them to be read one by one, which names any fault."""
    kind, batches = type(members[0]), []
    with contextlib.suppress(TypeError, ValueError):
        if kind is int:
            return [Batch(read_vector(members, "polys"), 1)]
        if kind in (list, tuple) or is_plain_array(members[0]):
            for width, equals in grouped(members, len).items():
                memory.require(16 * width * len(equals), "reading polys")
                if len(equals) < width:
                    batches += [Batch(read_vector(x, "polys", shared), width) for x in equals]
                    continue
                rows = equals if kind in (list, tuple) else map(kind.tolist, equals)
                terms = list(itertools.chain.from_iterable(rows))
                batches.append(Batch(read_vector(terms, "polys", shared), width))
            return batches
    return None


def _read_one(item: Any, name: str, shared: SharedModulus) -> Array:
    if is_term(item):
        return read_vector([term(item, name, shared)], name)
    return read_vector(lowest_first(item), name, shared)
