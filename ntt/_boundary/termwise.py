"""The operands of a call that works term by term: numbers or sequences, which broadcast."""

from __future__ import annotations

import itertools
import math
from typing import Any

from ntt._backend.exact import magnitude
from ntt._base import memory
from ntt._base.foreign import is_array, is_raw
from ntt._base.operands import SharedModulus, is_sequence, term
from ntt._base.types import Array, Shape
from ntt._boundary.elements import require_modulus
from ntt._boundary.raw import lifted, read_raw, with_raw_dtype
from ntt._boundary.reading import broadcast, read_shaped, read_vector
from ntt._boundary.writing import result_dtype, write, write_shaped
from ntt._domains.choice import domain_for
from ntt._domains.counts import counts_beside
from ntt._domains.domain import Domain, Terms


class Termwise:
    """One call. `residues` may carry its modulus, while `wholes`, such as exponents, never do."""

    def __init__(
        self, mod: Any, dtype: Any, residues: dict[str, Any], wholes: dict[str, Any]
    ) -> None:
        shared, dtype, operands = SharedModulus(mod), result_dtype(dtype), {**residues, **wholes}
        self._given = {name: _read(value, name, shared) for name, value in residues.items()}
        self._given.update({name: _read(value, name, None) for name, value in wholes.items()})
        self._as_array = any(map(is_array, operands.values()))
        self._dtype = with_raw_dtype(dtype, shared.value, operands)
        self.domain: Domain = domain_for(shared.value)
        require_modulus(self.domain, "ntt.modular works on residues")
        self.shape = _common_shape({name: shape for name, (_, shape) in self._given.items()})
        self.require_room(math.prod(self.shape), "broadcasting the operands")

    def require_room(self, terms: int, job: str = "the result") -> None:
        memory.require(terms * (24 + (self.domain.mod or 0).bit_length() // 8), job)

    def is_single(self, name: str) -> bool:
        """Whether one term of that operand serves the whole result."""
        return len(self._given[name][0]) == 1

    def single(self, name: str) -> int:
        return int(self._given[name][0][0])

    def residues(self, name: str) -> Terms:
        """One for each term of the result, flat."""
        return self.domain.reduce(self._spread(name))

    def second(self, name: str) -> Terms:
        """As `residues`, or one term for all, as the second operand of a domain may be."""
        return self.domain.reduce(
            self._given[name][0] if self.is_single(name) else self._spread(name)
        )

    def wholes(self, *names: str) -> tuple[Domain, list[Terms]]:
        """A domain of counts, and one of those for each term of the result, for each name."""
        counts = counts_beside(self.domain, max(magnitude(self._given[x][0]) for x in names))
        return counts, [counts.reduce(self._spread(name)) for name in names]

    def _spread(self, name: str) -> Array:
        exact, shape = self._given[name]
        return exact if shape == self.shape else broadcast(exact, shape, self.shape)

    def result(self, terms: Terms, shape: Shape | None = None) -> Any:
        """Flat terms in new memory as the caller gets them, by default in the common shape."""
        domain, shape = self.domain, self.shape if shape is None else shape
        values = lifted(domain, terms, self._dtype)
        if shape:
            return write_shaped(values, shape, domain.mod, self._as_array, self._dtype)
        return write(values, domain.mod, False, self._dtype)[0]


def _read(value: Any, name: str, shared: SharedModulus | None) -> tuple[Array, Shape]:
    """Raw residues stay raw. Whole numbers, which come without `shared`, do not."""
    if is_raw(value):
        return read_raw(value, name, as_exact=shared is None)
    return read_operand(value, name, shared)


def read_operand(value: Any, name: str, shared: SharedModulus | None = None) -> tuple[Array, Shape]:
    """The flat terms and the shape of a sequence, or of one number."""
    if is_sequence(value):
        return read_shaped(value, name, shared)
    return read_vector([term(value, name, shared)], name), ()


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
