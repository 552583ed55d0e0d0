"""Polynomials of any lengths in nested sequences, as the entries of matrices are written."""

from __future__ import annotations

import itertools
import math
from typing import Any, NamedTuple

import numpy as np

from ntt._api.boundary.call import Call
from ntt._api.boundary.operands import is_sequence, require_room_for_items, unwrapped
from ntt._api.boundary.reading import read, read_vector
from ntt._base.foreign import is_array, is_polynomial, known_terms, lowest_first
from ntt._base.types import Array
from ntt._core import allocation

_MOST_AXES = 32


class Nest(NamedTuple):
    exact: Array  # the terms of one polynomial after those of the last
    lengths: Array  # of each polynomial, with the axes of the nest
    width: int  # of the longest

    def padded(self) -> Array:
        """With one more axis, for as many terms as the longest has."""
        width = self.width
        shape = (*self.lengths.shape, width)
        if self.exact.size == self.lengths.size * width:
            return self.exact.reshape(shape)
        out = allocation.zeros(shape, self.exact.dtype)
        out[np.arange(width) < self.lengths[..., None]] = self.exact
        return out


class RaggedError(ValueError):
    """Sequences above the polynomials have different lengths."""


def read_nest(values: Any, name: str, call: Call) -> Nest:
    """The polynomials are the deepest sequences. A number among them is a constant."""
    if is_array(values) and values.ndim and not _holds_sequences(values):
        exact = read(values, name, call)
        width = exact.shape[-1]
        return Nest(exact.ravel(), lengths=np.broadcast_to(width, exact.shape[:-1]), width=width)
    shape: list[int] = []
    level = [values]
    while len(shape) < _MOST_AXES:
        is_plain = set(map(type, level)) <= {list, tuple}
        lists = level if is_plain else [_listed(x, name, call, len(shape)) for x in level]
        lengths = list(map(len, lists))
        require_room_for_items(sum(lengths), name)
        below = list(itertools.chain.from_iterable(lists))
        samples = dict(zip(map(type, below), below)).values()
        if not any(map(is_sequence, samples)):
            exact = read_vector(below, name, call)
            return Nest(exact, lengths=np.reshape(lengths, shape), width=max(lengths))
        if len(set(lengths)) > 1:
            raise RaggedError(
                f"{name} is ragged: axis {len(shape)} has the lengths {min(lengths)} and "
                f"{max(lengths)}, and only the last axis, that of the terms, may vary"
            )
        shape.append(lengths[0])
        level = below
    raise ValueError(f"{name} is nested more than {_MOST_AXES} deep")


def _holds_sequences(values: Array) -> bool:
    return values.dtype == object and any(map(is_sequence, values.flat))


def _listed(item: Any, name: str, call: Call, depth: int) -> Any:
    if type(item) in (list, tuple):
        return item
    if depth >= 2 and not is_sequence(item):
        return [item]
    if is_polynomial(item):
        if known_terms(item) < math.inf:
            raise TypeError(f"{name} holds a series, which has unknown terms: pass Poly(s)")
        return read_vector(lowest_first(item), name, call).tolist()
    items = unwrapped(item, name, call)
    return np.asarray(items).tolist() if hasattr(items, "__array__") else items
