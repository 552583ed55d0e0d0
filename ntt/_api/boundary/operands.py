"""What counts as a sequence or as a term."""

from __future__ import annotations

import array
import itertools
import numbers
import operator
from collections.abc import Iterable, Mapping, MappingView, Sequence, Set, Sized
from typing import Any

from ntt._api.boundary.call import Call
from ntt._base import memory, target
from ntt._base.arguments import integer
from ntt._base.foreign import (
    contents,
    is_fraction,
    is_instance,
    is_polynomial,
    meaning,
    own_modulus,
    require_known,
    terms_in,
    unmasked,
)
from ntt._base.math.sizes import ceil_div

# An iterator may never end, so it is read only until it fills 1 GiB, counted in short ints of 32
# bytes. That is 25 million terms of 64 bits, where the longest operands on a judge have 2^24.
_MOST_TERMS = 1 << 25

_INDEXED = list, tuple, array.array, memoryview


def is_sequence(value: Any) -> bool:
    """Whether `value` holds terms, as opposed to being one."""
    if is_polynomial(value):
        return True
    if hasattr(value, "ndim"):
        return bool(value.ndim)
    if hasattr(value, "__index__") or isinstance(value, str):  # an mpz iterates over its bits
        return False
    sized = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return sized or isinstance(value, Iterable) or hasattr(value, "__array__")


def is_term(value: Any) -> bool:
    """Whether `value` is one number, though perhaps not a whole one."""
    if is_sequence(value):
        return False
    is_number = isinstance(value, numbers.Number) or is_instance(value, "numpy", "bool_")
    if target.HAS_RATIONALS and is_fraction(value):
        return True
    if target.HAS_NUMPY and meaning(value) == "residue":
        return True
    return is_number or hasattr(value, "__index__")


def require_sequence(values: Any, name: str, holding: str = "integers") -> None:
    """Raise unless iterating over `values` gives its terms, in an order that somebody chose."""
    if target.HAS_NUMPY:
        require_known(values, name)
    kind = type(values).__name__
    if not is_sequence(values):
        fault = f"a single {kind}: write one term as [x]"
    elif _is_keyed(values):
        fault = f"a {kind}, which would be read by its keys: list the terms in order"
    elif _is_unordered(values):
        fault = f"a {kind}, which has no order: list the terms in order"
    else:
        return
    raise TypeError(f"{name} must be a sequence of {holding}, not {fault}")


def in_any_order(values: Any) -> Any:
    """A set as a list, for arguments whose order is free. Anything else, as it is."""
    return list(values) if _is_unordered(values) else values


def _is_keyed(values: Any) -> bool:
    by_position = hasattr(values, "ndim") or isinstance(values, Sequence)
    return isinstance(values, Mapping) or (hasattr(values, "keys") and not by_position)


def _is_unordered(values: Any) -> bool:
    if isinstance(values, Set):
        return not isinstance(values, (MappingView, Sequence))
    return target.HAS_NUMPY and meaning(values) == "set"


def unwrapped(values: Any, name: str = "the input", call: Call | None = None) -> Any:
    """What any sequence holds, as a list, a tuple or something that NumPy can view.

    Every operand comes through here. `call` learns of any modulus that it carries.
    """
    require_sequence(values, name)
    values = unmasked(values, name)
    if call is not None:
        call.meet(values, name)
    values = contents(values, name)
    if isinstance(values, _INDEXED) or hasattr(values, "__array__"):
        return values
    return _listed(values, name)


def require_room_for_items(count: int, name: str) -> None:
    """Refuse to read `count` terms unless there is room for a pointer and a word for each."""
    if target.CHECKS_MEMORY:
        memory.require(16 * count, f"reading {name}")


def _stated_length(values: Any) -> int:
    if isinstance(values, range):  # whose len() stops at 2^63
        return max(0, ceil_div(values.stop - values.start, values.step))
    return operator.length_hint(values) if isinstance(values, Sized) else 0


def _listed(values: Any, name: str) -> list[Any]:
    """The items of an iterable. The limit is on those past the length that it states, if any."""
    stated = _stated_length(values)
    require_room_for_items(stated * (3 if isinstance(values, range) else 1), name)  # it makes ints
    iterator = iter(values)
    items = list(itertools.islice(iterator, stated))
    size = 0
    # The first chunks are short, in case the items are large.
    while chunk := list(itertools.islice(iterator, min(len(items) // 2 + 1, 4096))):
        items += chunk
        try:
            size += len(chunk) + sum(map(int.bit_length, chunk)) // 256
        except TypeError:
            size += terms_in(chunk)
        if size > _MOST_TERMS:
            raise ValueError(
                f"{name} is past 1 GiB, the limit for an iterator: cut it short, or pass a list"
            )
        require_room_for_items(size // 2, name)
    return items


def term(value: Any, name: str, call: Call | None = None) -> Any:
    """An int, or over Q a `Fraction`. Another library's residue gives the int in [0, modulus)."""
    if call is not None:
        if target.HAS_RATIONALS and is_fraction(value):
            return call.fraction(value, name)
        call.meet(value, name)
    if target.HAS_NUMPY and meaning(value) == "residue":
        return int(value) % (own_modulus(value, name) or 1)
    return integer(value, name)
