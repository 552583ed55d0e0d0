"""The operands of a call that works term by term: numbers or sequences, which broadcast."""

from __future__ import annotations

import itertools
import math
from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import require_modulus
from ntt._api.boundary.operands import is_sequence, term
from ntt._api.boundary.raw import lifted, read_raw, with_raw_dtype
from ntt._api.boundary.vectors import (
    broadcast,
    magnitude,
    read_shaped,
    read_vector,
    result_dtype,
    write,
    write_shaped,
)
from ntt._base import memory, target
from ntt._base.foreign import is_array, is_raw
from ntt._base.types import Array, Shape
from ntt._core.exact import from_raw
from ntt._core.rings.counts import counts_beside
from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Terms


class Termwise:
    """One call. `residues` may carry its modulus, while `wholes`, such as exponents, never do.

    One that `sums` along the last axis needs no room for that axis.
    """

    def __init__(
        self,
        mod: Any,
        dtype: Any,
        residues: dict[str, Any],
        wholes: dict[str, Any],
        *,
        sums: bool = False,
    ) -> None:
        self._call = call = Call(mod)
        self._dtype = result_dtype(dtype)
        self._given = {name: _read(value, name, call) for name, value in residues.items()}
        self._given.update({name: _read(value, name, None) for name, value in wholes.items()})
        operands = {**residues, **wholes}
        self._as_array = any(map(is_array, operands.values()))
        if target.HAS_NUMPY:
            self._dtype = with_raw_dtype(self._dtype, call.mod, operands)
        self.ring: Any = call.ring
        require_modulus(self.ring, "ntt.modular works on residues")
        self.shape = _common_shape({name: shape for name, (_, shape) in self._given.items()})
        self.require_room(
            math.prod(self.shape[:-1] if sums else self.shape), "broadcasting the operands"
        )

    def require_room(self, terms: int, job: str = "the result") -> None:
        if target.CHECKS_MEMORY:
            memory.require(terms * (24 + (self.ring.most_bits or 0) // 8), job)

    def is_single(self, name: str) -> bool:
        """Whether one term of that operand serves the whole result."""
        return len(self._given[name][0]) == 1

    def single(self, name: str) -> int:
        return int(self._given[name][0][0])

    def residues(self, name: str) -> Terms:
        """That operand as flat terms, one for each term of the result."""
        return self.ring.reduce(self._spread(name))

    def second(self, name: str) -> Terms:
        """As `residues`, or one term for all, as the second operand of a ring may be."""
        exact = self._given[name][0] if self.is_single(name) else self._spread(name)
        return self.ring.reduce(exact)

    def unspread(self, name: str) -> Array:
        """The residues of an operand, with axes of length 1 in front for those it lacks."""
        exact, shape = self._given[name]
        missing = max(1, len(self.shape)) - len(shape)
        residues: Array = self.ring.reduce(exact)
        return residues.reshape((1,) * missing + shape)

    def wholes(self, *names: str) -> tuple[IntegerRing, list[Terms]]:
        """A ring of counts, and each of those operands in it, spread as `residues` does."""
        counts = counts_beside(self.ring, max(magnitude(self._given[x][0]) for x in names))
        return counts, [counts.reduce(self._spread(name)) for name in names]

    def _spread(self, name: str) -> Array:
        exact, shape = self._given[name]
        return exact if shape == self.shape else broadcast(exact, shape, self.shape)

    def result(self, terms: Terms, shape: Shape | None = None) -> Any:
        """Flat terms in new memory as the caller gets them, by default in the common shape."""
        shape = self.shape if shape is None else shape
        values = (
            lifted(self.ring, terms, self._dtype) if target.HAS_NUMPY else self.ring.lift(terms)
        )
        if shape:
            return write_shaped(self._call, values, shape, self._as_array, self._dtype)
        return write(self._call, values, False, self._dtype)[0]


def _read(value: Any, name: str, call: Call | None) -> tuple[Array, Shape]:
    """Raw residues stay raw. Whole numbers, which come without a `call`, do not."""
    if target.HAS_NUMPY and is_raw(value):
        numbers, shape = read_raw(value, name)
        return numbers if call else from_raw(Call().engine, numbers), shape
    return read_operand(value, name, call)


def read_operand(value: Any, name: str, call: Call | None = None) -> tuple[Array, Shape]:
    """The flat terms and the shape of a sequence, or of one number."""
    if is_sequence(value):
        return read_shaped(value, name, call)
    return read_vector([term(value, name, call)], name, call), ()


def _common_shape(shapes: dict[str, Shape]) -> Shape:
    """By NumPy's rule: from the last axis back, lengths agree or are 1."""
    common = []
    for lengths in itertools.zip_longest(*map(reversed, shapes.values()), fillvalue=1):
        longer = set(lengths) - {1}
        if len(longer) > 1:
            listed = " and ".join(map(str, shapes.values()))
            raise ValueError(
                f"{' and '.join(shapes)} have the shapes {listed}, which do not broadcast: along "
                "each axis, from the last, the lengths must be equal, or one must be 1"
            )
        common.append(max(longer, default=1))
    return tuple(reversed(common))
