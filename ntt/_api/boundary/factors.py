"""Very many short polynomials, read in batches, so that this costs less than their product."""

from __future__ import annotations

import collections
import contextlib
import itertools
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import in_any_order, is_term, require_room_for_items, term
from ntt._api.boundary.vectors import entries, read_vector
from ntt._base.foreign import is_plain_array, lowest_first
from ntt._base.types import Array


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


def read_factors(polys: Any, call: Call, own: type) -> tuple[list[Batch], list[Any]]:
    """The sequences and numbers in `polys`, and apart from them, the instances of `own`."""
    if is_plain_array(polys) and polys.ndim == 2 and polys.size:
        with contextlib.suppress(TypeError, ValueError):
            return [
                Batch(exact=read_vector(polys.ravel(), "polys", call), width=polys.shape[1])
            ], []
    items = entries(in_any_order(polys), "polys")
    batches = []
    instances = []
    unread = set()
    for kind, members in grouped(items, type).items():
        if issubclass(kind, own):
            instances += members
        elif (together := _read_together(members, call)) is None:
            unread.add(kind)
        else:
            batches += together
    known: dict[int, Array] = {}  # a repeated one is read once
    for i, item in enumerate(items) if unread else ():
        if type(item) in unread:
            if id(item) not in known:
                known[id(item)] = _read_one(item, f"polys[{i}]", call)
            batches.append(Batch(exact=known[id(item)], width=len(known[id(item)])))
    return batches, instances


def _read_together(members: list[Any], call: Call) -> list[Batch] | None:
    """The batches of items of one type, or None to read them one by one, which names a fault."""
    kind = type(members[0])
    batches = []
    with contextlib.suppress(TypeError, ValueError):
        if kind is int:
            return [Batch(exact=read_vector(members, "polys"), width=1)]
        if kind in (list, tuple) or is_plain_array(members[0]):
            for width, equals in grouped(members, len).items():
                require_room_for_items(width * len(equals), "polys")
                if len(equals) < width:
                    batches += [
                        Batch(exact=read_vector(x, "polys", call), width=width) for x in equals
                    ]
                    continue
                rows = equals if kind in (list, tuple) else map(kind.tolist, equals)
                terms = list(itertools.chain.from_iterable(rows))
                batches.append(Batch(exact=read_vector(terms, "polys", call), width=width))
            return batches
    return None


def _read_one(item: Any, name: str, call: Call) -> Array:
    if is_term(item):
        return read_vector([term(item, name, call)], name)
    return read_vector(lowest_first(item), name, call)
