"""`Poly`: operators and conversions around the algorithms in _algebra."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

import numpy as np

from ntt._algebra import division, evaluation, gcd, powers, terms, trees
from ntt._base import memory
from ntt._base.arguments import integer, modulus, show
from ntt._base.cache import Array
from ntt._core import arrays, naturals
from ntt._core.ring import Ring
from ntt._math import number_theory

_SHOWN_TERMS = 20


def _operator(method: Callable[[Poly, Poly], Any]) -> Callable[[Poly, Any], Any]:
    """A binary operator that takes a polynomial with the same modulus, or an integer."""

    @functools.wraps(method)
    def checked(self: Poly, other: Any) -> Any:
        return method(self, self._operand(other)) if _is_operand(other) else NotImplemented

    return checked


def _is_operand(value: Any) -> bool:
    """Whether an operator takes `value` up, if only to explain why a float will not do."""
    return isinstance(value, (Poly, numbers.Number, np.bool_)) or (
        hasattr(value, "__index__") and not arrays.is_sequence(value)
    )


class Poly:
    """An immutable polynomial with integer coefficients, lowest first, modulo `mod` if given.

    It has ``+ - * ** // % divmod ==`` with integers and with polynomials of the same modulus, and
    ``pow(p, e, q)``. Division needs an invertible leading coefficient. Products and quotients take
    time M(n) = O(n log n).

    >>> p = ntt.Poly([-1, 2, 3]) * ntt.Poly([-2, 5])
    >>> p, p(2), p([0, 1])
    (Poly([2, -9, 4, 15]), 120, [2, 12])
    """

    __slots__ = ("_ring", "_terms")
    __module__ = "ntt"  # what pickles refer to
    __array_ufunc__ = None  # makes NumPy's scalars leave their operators to ours

    _ring: Ring
    _terms: Array

    def __new__(cls, coeffs: Any, mod: SupportsIndex | None = None) -> Poly:
        ring = Ring(modulus(mod))
        return cls._of(ring, ring.read(coeffs, "coeffs").copy())

    @classmethod
    def _of(cls, ring: Ring, elements: Array) -> Poly:
        """From an array that nobody will change."""
        poly = object.__new__(cls)
        poly._ring, poly._terms = ring, terms.trimmed(elements)
        return poly

    def _like(self, elements: Array) -> Poly:
        return self._of(self._ring, elements)

    def _operand(self, other: Any) -> Poly:
        if not isinstance(other, Poly):
            return self._like(self._ring.array(integer(other, "the other operand")))
        if other.mod != self.mod:
            first, second = ("None" if m is None else show(m) for m in (self.mod, other.mod))
            raise ValueError(
                f"the polynomials have different moduli, {first} and {second}: "
                "convert one with Poly(p.coeffs, mod)"
            )
        return other

    @classmethod
    def interpolate(cls, xs: Any, ys: Any, mod: SupportsIndex) -> Poly:
        """The polynomial of least degree with ``p(xs[i]) == ys[i]``, in time O(M(n) log n).

        `mod` is a prime, and the points are distinct modulo it.

        >>> ntt.Poly.interpolate([0, 1, 2], [1, 2, 5], 7)
        Poly([1, 0, 1], mod=7)
        """
        ring = Ring(number_theory.prime(mod, "mod", "interpolation"))
        points, values = ring.read(xs, "xs"), ring.read(ys, "ys")
        if len(points) != len(values):
            raise ValueError(f"xs and ys must be equally long, not {len(points)} and {len(values)}")
        ordered = np.sort(points)
        for repeated in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
            i, j = np.flatnonzero(points == repeated)[:2]
            raise ValueError(f"xs[{i}] and xs[{j}] are the same point modulo mod: leave one out")
        return cls._of(
            ring, trees.PointTree(ring, points).interpolate(values) if len(ordered) else ordered
        )

    @classmethod
    def from_roots(
        cls, roots: Any, mod: SupportsIndex | None = None, scale: SupportsIndex = 1
    ) -> Poly:
        """`scale` times the product of ``x - root``, in time O(M(n) log n).

        >>> ntt.Poly.from_roots([1, 2], scale=3)
        Poly([6, -9, 3])
        """
        ring, scale = Ring(modulus(mod)), integer(scale, "scale")
        points = ring.read(roots, "roots")
        if not len(points):
            return cls._of(ring, ring.array(scale))
        monic = trees.PointTree(ring, points, keep_levels=False).vanishing()
        return cls._of(ring, ring.times(monic, scale))

    @classmethod
    def product(cls, polys: Iterable[Any], mod: SupportsIndex | None = None) -> Poly:
        """The product of polynomials, sequences of coefficients or integers, in O(M(n) log n).

        Without `mod`, the modulus is that of the `Poly` objects among them.

        >>> ntt.Poly.product([[1, 1]] * 4)
        Poly([1, 4, 6, 4, 1])
        """
        items = list(polys)
        if mod is None:
            mod = next((item.mod for item in items if isinstance(item, Poly)), None)
        one = cls([1], mod)
        ring = one._ring
        factors = [
            one._operand(item)._terms if _is_operand(item) else ring.read(item, f"polys[{i}]")
            for i, item in enumerate(items)
        ]
        if not all(map(len, factors)):
            return one._like(ring.zeros(0))
        return one._like(trees.product(ring, factors))

    @classmethod
    def from_sympy(cls, p: Any) -> Poly:
        """From a SymPy polynomial or expression in one variable, over the integers or GF(p).

        >>> import sympy
        >>> ntt.Poly.from_sympy(sympy.Poly("x**2 - 1", modulus=7))
        Poly([6, 0, 1], mod=7)
        """
        import sympy

        if not isinstance(p, (sympy.Poly, sympy.Expr)):
            raise TypeError(f"p must be a SymPy polynomial or expression, not {type(p).__name__}")
        if not isinstance(p, sympy.Poly):
            p = p.as_poly(*(p.free_symbols or [sympy.Symbol("x")]))
        if p is None or not p.is_univariate:
            raise ValueError("p must be a polynomial in exactly one variable")
        return cls(p.all_coeffs()[::-1], p.domain.mod if p.domain.is_FiniteField else None)

    def to_sympy(self) -> Any:
        """A `sympy.Poly` in x, with the same modulus."""
        import sympy

        domain = sympy.ZZ if self.mod is None else sympy.GF(self.mod, symmetric=False)
        return sympy.Poly.from_list(self.coeffs[::-1], sympy.Symbol("x"), domain=domain)

    @property
    def coeffs(self) -> list[int]:
        """A new list of the coefficients, lowest first, without trailing zeros."""
        coefficients: list[int] = arrays.write(self._terms, self.mod, as_array=False)
        return coefficients

    @property
    def degree(self) -> int:
        """The degree, or -1 for the zero polynomial."""
        return len(self._terms) - 1

    @property
    def mod(self) -> int | None:
        """The modulus, or None over the integers."""
        return self._ring.mod

    def __call__(self, x: Any) -> Any:
        """The value at one point, or the values at a sequence of points in time O(M(n) log n)."""
        ring = self._ring
        if isinstance(x, Poly):
            raise TypeError("x must be a point or points, not a Poly: see ntt.series.compose")
        if not arrays.is_sequence(x):
            return evaluation.value(ring, self._terms, ring.scalar(integer(x, "x")))
        points = ring.convert(arrays.read(x, "x"))
        values = evaluation.values(ring, self._terms, points.ravel()).reshape(points.shape)
        return arrays.write(values, ring.mod, isinstance(x, np.ndarray))

    def derivative(self) -> Poly:
        """The derivative."""
        return self._like(terms.derivative(self._ring, self._terms))

    def shift(self, c: SupportsIndex) -> Poly:
        """``p(x + c)``, in time O(M(n)) if 1..degree are invertible, else O(M(n) log n).

        >>> ntt.Poly([0, 0, 1]).shift(3)
        Poly([9, 6, 1])
        """
        offset = self._ring.scalar(integer(c, "c"))
        return self._like(evaluation.shift(self._ring, self._terms, offset))

    def gcd(self, q: Poly | SupportsIndex) -> Poly:
        """The monic greatest common divisor, modulo a prime, in time O(M(n) log n)."""
        return self.xgcd(q)[0]

    def xgcd(self, q: Poly | SupportsIndex) -> tuple[Poly, Poly, Poly]:
        """``(g, s, t)`` with ``g == p.gcd(q) == s * p + t * q``, where s and t have least degree.

        >>> ntt.Poly([6, 0, 1], 7).xgcd(ntt.Poly([2, 2], 7))
        (Poly([1, 1], mod=7), Poly([], mod=7), Poly([4], mod=7))
        """
        number_theory.prime(self.mod, "mod", "a greatest common divisor")
        g, s, t = gcd.extended_gcd(self._ring, self._terms, self._operand(q)._terms)
        return self._like(g), self._like(s), self._like(t)

    def _termwise(self, other: Poly, combine: Callable[[Array, Array], Array]) -> Poly:
        count, resized = max(len(self._terms), len(other._terms)), self._ring.resized
        return self._like(combine(resized(self._terms, count), resized(other._terms, count)))

    @_operator
    def __add__(self, other: Poly) -> Poly:
        return self._termwise(other, self._ring.add)

    @_operator
    def __sub__(self, other: Poly) -> Poly:
        return self._termwise(other, self._ring.subtract)

    @_operator
    def __mul__(self, other: Poly) -> Poly:
        return self._like(self._ring.multiply(self._terms, other._terms))

    @_operator
    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = division.divide(self._ring, self._terms, other._terms)
        return self._like(quotient), self._like(remainder)

    __radd__, __rmul__ = __add__, __mul__
    __rsub__ = _operator(lambda self, other: other - self)
    __rdivmod__ = _operator(lambda self, other: divmod(other, self))
    __floordiv__ = _operator(lambda self, other: divmod(self, other)[0])
    __rfloordiv__ = _operator(lambda self, other: other // self)
    __mod__ = _operator(lambda self, other: divmod(self, other)[1])
    __rmod__ = _operator(lambda self, other: other % self)

    def __neg__(self) -> Poly:
        return self._like(self._ring.negate(self._terms))

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, e: SupportsIndex, q: Poly | SupportsIndex | None = None) -> Poly:
        ring, e = self._ring, integer(e, "the exponent")
        if q is not None:
            base = self._inverse_modulo(self._operand(q)) if e < 0 else self
            return self._like(
                division.power_modulo(ring, base._terms, abs(e), self._operand(q)._terms)
            )
        if e < 0:
            raise ValueError(
                "the exponent must not be negative: see ntt.series.power, or pow(p, e, q)"
            )
        count = max(self.degree, 0) * e + 1
        memory.require(24 * count, "this power")
        if ring.mod is None:  # the result's size at x = 1 or -1, spread over all its terms
            growth = int(np.abs(self._terms).sum()).bit_length() - 1
            span = self.degree - (terms.valuation(self._terms) or 0)
            naturals.require_memory((max(span, 0) * e + 1) * e * growth // 2, "this power")
        return self._like(powers.series_power(ring, self._terms, e, count))

    def _inverse_modulo(self, q: Poly) -> Poly:
        g, s, _ = self.xgcd(q)
        if g.degree != 0:
            raise ZeroDivisionError("p has no inverse modulo q, as they have a common factor")
        return s

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly) and other.mod != self.mod:
            return False
        try:
            return np.array_equal(self._terms, self._operand(other)._terms)
        except TypeError:
            return NotImplemented

    def __hash__(self) -> int:
        if self.degree <= 0:
            return hash(sum(self.coeffs))  # as the reduced integer that it equals
        return hash(tuple(self._terms) if self._terms.dtype == object else self._terms.tobytes())

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("a Poly is immutable, so an array of it is always a copy")
        array: Array = arrays.write(self._terms.copy(), self.mod, True, arrays.result_dtype(dtype))
        return array

    def __reduce__(self) -> tuple[type[Poly], tuple[list[int], int | None]]:
        return Poly, (self.coeffs, self.mod)

    def __repr__(self) -> str:
        def listed(part: Array) -> str:
            return ", ".join(map(show, part.tolist()))

        mod = "" if self.mod is None else f", mod={show(self.mod)}"
        if len(self._terms) <= _SHOWN_TERMS:
            return f"Poly([{listed(self._terms)}]{mod})"
        ends = f"{listed(self._terms[:3])}, ..., {listed(self._terms[-3:])}"
        return f"<Poly of degree {self.degree}: [{ends}]{mod}>"
