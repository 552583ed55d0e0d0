"""Products that wrap around, with transforms that can be stored and used again."""

from __future__ import annotations

from ntt import _engine
from ntt._base.cache import Array
from ntt._core.plan import (
    SHORTEST,
    Operand,
    Plan,
    Spectrum,
    is_own_prime,
    layout_for,
    power_of_two_above,
    primes_above,
)
from ntt._core.ring import Ring


class Cyclic:
    """Polynomials over a ring, modulo x^length - 1, for the least power of two that holds `terms`.

    With `wraps=False` the caller promises that no operand or product has more than `terms` terms,
    and pays for only that many. Operands have one axis or two, and at most `length` terms.
    """

    def __init__(self, ring: Ring, terms: int, wraps: bool = True) -> None:
        self.ring, self.length = ring, power_of_two_above(terms)
        self._plan, mod = None, ring.word_modulus
        if mod and self.length >= SHORTEST:
            # A coefficient is the sum of two products of at most `length` terms each.
            own, bound = is_own_prime(mod, self.length), 2 * self.length * (mod - 1) ** 2
            primes = (mod,) if own else primes_above(bound, self.length)
            self._plan = Plan(primes, layout_for(self.length if wraps else terms), mod)

    def transform(self, a: Array) -> Operand:
        """A stand-in for `a` that is cheaper to multiply by more than once."""
        return self._plan.transform(a if a.ndim == 2 else a[None]) if self._plan else a

    def multiply(self, x: Operand, y: Operand, start: int, stop: int) -> Array:
        """Terms start..stop of x * y, as rows."""
        return self.dot([x, y], start, stop)

    def dot(self, operands: list[Operand], start: int, stop: int) -> Array:
        """Terms start..stop of x0 * x1 or x0 * x1 + x2 * x3, as rows."""
        rows = [x if isinstance(x, Spectrum) or x.ndim == 2 else x[None] for x in operands]
        if operands[0] is operands[1]:
            rows[1] = rows[0]
        if self._plan is None:
            first, *others = (self._plain(x, y, start, stop) for x, y in zip(rows[::2], rows[1::2]))
            return self.ring.add(first, others[0]) if others else first
        residues, mod = self._plan.residues(rows, start, stop), self.ring.word_modulus
        if self._plan.primes == (mod,):
            return residues[0]
        return _engine.current().crt_modulo(residues, self._plan.primes, mod)

    def _plain(self, x: Operand, y: Operand, start: int, stop: int) -> Array:
        assert not isinstance(x, Spectrum) and not isinstance(y, Spectrum)
        if x.shape[1] + y.shape[1] - 1 <= self.length + start:  # nothing wraps into the window
            return self.ring.multiply(x, y, start, stop)
        return self.ring.fold(self.ring.multiply(x, y), self.length)[:, start:stop]
