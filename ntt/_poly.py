"""`Poly`: operators and conversions around the algorithms in _polynomial."""

from __future__ import annotations

import array
import collections
import functools
import numbers
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

from ntt._base.arguments import integer, show
from ntt._base.foreign import is_array, is_instance, is_polynomial, lowest_first, own_modulus
from ntt._base.operands import SharedModulus, in_any_order, is_sequence, term
from ntt._base.types import Array
from ntt._boundary.elements import read_elements, write_elements
from ntt._boundary.reading import entries, read_shaped, read_vector
from ntt._boundary.writing import result_dtype, write, write_shaped
from ntt._domains.choice import domain_for
from ntt._domains.domain import Domain, Terms
from ntt._math import number_theory
from ntt._polynomial import division, evaluation, gcd, inversion, trees
from ntt._series import powers
from ntt._series.terms import derivative

_SHOWN_TERMS = 20
# These have no operators for a Poly. Another library's container may, and gets its turn.
_PLAIN_SEQUENCES = list, tuple, range, array.array, collections.deque


def _operator(method: Callable[[Poly, Poly], Any]) -> Callable[[Poly, Any], Any]:
    """A binary operator that takes a polynomial with the same modulus, or one term."""

    @functools.wraps(method)
    def checked(self: Poly, other: Any) -> Any:
        if type(other) is Poly and other._domain.mod == self._domain.mod:
            return method(self, other)
        if type(other) is int:
            return method(self, self._like(self._domain.terms(other)))
        # What is not a term or a Poly is taken up only to explain why it will not do.
        taken = is_polynomial(other) or _is_plain_sequence(other) or _is_term(other)
        return method(self, self._operand(other)) if taken else NotImplemented

    return checked


def _is_plain_sequence(value: Any) -> bool:
    kind = type(value)
    return kind in _PLAIN_SEQUENCES or (is_array(value) and kind.__name__ == "ndarray")


def _is_term(value: Any) -> bool:
    """Whether `value` is one number, though perhaps not a whole one."""
    if is_sequence(value) or is_polynomial(value):
        return False
    if isinstance(value, numbers.Number) or hasattr(value, "__index__"):
        return True
    return (
        is_instance(value, "numpy", "bool_") or own_modulus(value, "the other operand") is not None
    )


class Poly:
    """An immutable polynomial with integer coefficients, lowest first, modulo `mod` if given.

    It has ``+ - * ** // % divmod ==`` with integers and with polynomials of the same modulus, and
    ``pow(p, e, q)``. Division needs an invertible leading coefficient, or over the integers a whole
    quotient. Products and quotients take time M(n) = O(n log n).

    >>> p = ntt.Poly([-1, 2, 3]) * ntt.Poly([-2, 5])
    >>> p, p(2), p([0, 1])
    (Poly([2, -9, 4, 15]), 120, [2, 12])
    """

    __slots__ = ("_domain", "_terms")
    __module__ = "ntt"  # what pickles refer to
    __array_ufunc__ = None  # makes NumPy's scalars leave their operators to ours

    _domain: Domain
    _terms: Terms

    def __new__(cls, coeffs: Any, mod: SupportsIndex | None = None) -> Poly:
        # Poly(p) is the way from residues to integers, so a Poly's own modulus is left behind.
        given = coeffs._exact() if isinstance(coeffs, Poly) else lowest_first(coeffs, "coeffs")
        domain, (elements,) = read_elements(mod, coeffs=given)
        return cls._of(domain, domain.join(elements))

    @classmethod
    def _of(cls, domain: Domain, elements: Terms) -> Poly:
        """From terms that nobody will change."""
        poly = object.__new__(cls)
        poly._domain, poly._terms = domain, domain.trimmed(elements)
        return poly

    def _like(self, elements: Terms) -> Poly:
        return self._of(self._domain, elements)

    def _exact(self) -> Any:
        return self._domain.lift(self._terms)

    def _operand(self, other: Any, name: str = "the other operand") -> Poly:
        if isinstance(other, Poly):
            self._require_modulus(other.mod, name)
            return other
        if is_sequence(other) or is_polynomial(other):
            raise TypeError(
                f"{name} must be a Poly or an integer, not {type(other).__name__}: "
                "wrap it in Poly, as in Poly(coeffs, p.mod)"
            )
        return self._like(self._domain.terms(self._scalar(other, name)))

    def _scalar(self, value: Any, name: str) -> int:
        self._require_modulus(own_modulus(value, name) or self.mod, name)
        return self._domain.scalar(term(value, name))

    def _require_modulus(self, mod: int | None, name: str) -> None:
        if mod != self.mod:
            first, second = ("None" if m is None else show(m) for m in (self.mod, mod))
            raise ValueError(
                f"the polynomial and {name} have different moduli, {first} and {second}: "
                "convert one with Poly(p.coeffs, mod)"
            )

    @classmethod
    def interpolate(cls, xs: Any, ys: Any, mod: SupportsIndex) -> Poly:
        """The polynomial of least degree with ``p(xs[i]) == ys[i]``, in time O(M(n) log n).

        `mod` is a prime, and the points are distinct modulo it.

        >>> ntt.Poly.interpolate([0, 1, 2], [1, 2, 5], 7)
        Poly([1, 0, 1], mod=7)
        """
        domain, (points, values) = read_elements(mod, xs=xs, ys=ys)
        number_theory.prime(domain.mod, "mod", "interpolation")
        if len(points) != len(values):
            raise ValueError(f"xs and ys must be equally long, not {len(points)} and {len(values)}")
        if not len(points):
            return cls._of(domain, points)
        try:
            return cls._of(domain, trees.PointTree(domain, points).interpolate(values))
        except ZeroDivisionError:
            raise _repeated_point(domain.to_ints(points)) from None

    @classmethod
    def from_roots(
        cls, roots: Any, mod: SupportsIndex | None = None, scale: SupportsIndex = 1
    ) -> Poly:
        """`scale` times the product of ``x - root``, in time O(M(n) log n).

        >>> ntt.Poly.from_roots([1, 2], scale=3)
        Poly([6, -9, 3])
        """
        shared = SharedModulus(mod)
        factor = term(scale, "scale", shared)
        exact = read_vector(in_any_order(roots), "roots", shared)
        domain = domain_for(shared.value)
        points = domain.reduce(exact)
        if not len(points):
            return cls._of(domain, domain.terms(factor))
        monic = trees.PointTree(domain, points, keep_levels=False).vanishing()
        return cls._of(domain, domain.scale(monic, factor))

    @classmethod
    def product(cls, polys: Iterable[Any], mod: SupportsIndex | None = None) -> Poly:
        """The product of polynomials, sequences of coefficients or integers, in O(M(n) log n).

        Without `mod`, the modulus is the one that they carry, if any.

        >>> ntt.Poly.product([[1, 1]] * 4)
        Poly([1, 4, 6, 4, 1])
        """
        if is_polynomial(polys):
            raise TypeError("polys must be a sequence of polynomials, not one: write it as [p]")
        items, shared = entries(in_any_order(polys), "polys"), SharedModulus(mod)
        places = {id(item): i for i, item in enumerate(items)}  # a repeated one is read once
        exact = {key: _read_factor(items[i], f"polys[{i}]", shared) for key, i in places.items()}
        domain = domain_for(shared.value)
        one = cls._of(domain, domain.terms(1))
        elements = {
            key: one._operand(x, "a factor")._terms if isinstance(x, Poly) else domain.reduce(x)
            for key, x in exact.items()
        }
        factors = [elements[id(item)] for item in items]
        if not all(map(len, factors)):
            return one._like(domain.zeros(0))
        return one._like(trees.product(domain, factors))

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
        if p is None:
            raise ValueError("p must be a polynomial in one variable")
        return cls(lowest_first(p, "p"))

    def to_sympy(self) -> Any:
        """A `sympy.Poly` in x, with the same modulus."""
        import sympy

        domain = sympy.ZZ if self.mod is None else sympy.GF(self.mod, symmetric=False)
        return sympy.Poly.from_list(self.coeffs[::-1], sympy.Symbol("x"), domain=domain)

    @property
    def coeffs(self) -> list[int]:
        """A new list of the coefficients, lowest first, without trailing zeros."""
        coefficients: list[int] = write_elements(self._domain, self._terms)
        return coefficients

    @property
    def degree(self) -> int:
        """The degree, or -1 for the zero polynomial."""
        return len(self._terms) - 1

    @property
    def mod(self) -> int | None:
        """The modulus, or None over the integers."""
        return self._domain.mod

    def __call__(self, x: Any) -> Any:
        """The value at one point, or the values at a sequence of points in time O(M(n) log n)."""
        if type(x) is int:
            return evaluation.value(self._domain, self._terms, self._domain.scalar(x))
        if is_polynomial(x):
            raise TypeError("x must be a point or points, not a polynomial: see ntt.series.compose")
        shared = SharedModulus(None)
        shared.meet(self, "the polynomial")
        if not is_sequence(x):
            point = term(x, "x", shared)
            domain, terms = self._modulo(shared.value)
            return evaluation.value(domain, terms, domain.scalar(point))
        points, shape = read_shaped(in_any_order(x), "x", shared)
        domain, terms = self._modulo(shared.value)
        values = evaluation.values(domain, terms, domain.reduce(points))
        return write_shaped(domain.lift(values), shape, domain.mod, is_array(x))

    def _modulo(self, mod: int | None) -> tuple[Domain, Terms]:
        """A polynomial over the integers has a value at a residue too."""
        reduced = self if mod == self.mod else Poly(self, mod)
        return reduced._domain, reduced._terms

    def derivative(self) -> Poly:
        """The derivative."""
        return self._like(derivative(self._domain, self._terms))

    def shift(self, c: SupportsIndex) -> Poly:
        """``p(x + c)``, in time O(M(n)) if 1..degree are invertible, else O(M(n) log n).

        >>> ntt.Poly([0, 0, 1]).shift(3)
        Poly([9, 6, 1])
        """
        return self._like(evaluation.shift(self._domain, self._terms, self._scalar(c, "c")))

    def gcd(self, q: Poly | SupportsIndex) -> Poly:
        """The monic greatest common divisor, modulo a prime, in time O(M(n) log n)."""
        return self.xgcd(q)[0]

    def xgcd(self, q: Poly | SupportsIndex) -> tuple[Poly, Poly, Poly]:
        """``(g, s, t)`` with ``g == p.gcd(q) == s * p + t * q``, where s and t have least degree.

        >>> ntt.Poly([6, 0, 1], 7).xgcd(ntt.Poly([2, 2], 7))
        (Poly([1, 1], mod=7), Poly([], mod=7), Poly([4], mod=7))
        """
        number_theory.prime(self.mod, "mod", "a greatest common divisor")
        g, s, t = gcd.extended_gcd(self._domain, self._terms, self._operand(q, "q")._terms)
        return self._like(g), self._like(s), self._like(t)

    def _termwise(self, other: Poly, combine: Callable[[Terms, Terms], Terms]) -> Poly:
        count, resized = max(len(self._terms), len(other._terms)), self._domain.resized
        return self._like(combine(resized(self._terms, count), resized(other._terms, count)))

    @_operator
    def __add__(self, other: Poly) -> Poly:
        return self._termwise(other, self._domain.add)

    @_operator
    def __sub__(self, other: Poly) -> Poly:
        return self._termwise(other, self._domain.subtract)

    @_operator
    def __mul__(self, other: Poly) -> Poly:
        return self._like(self._domain.multiply(self._terms, other._terms))

    @_operator
    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = division.divide(self._domain, self._terms, other._terms)
        return self._like(quotient), self._like(remainder)

    __radd__, __rmul__ = __add__, __mul__
    __rsub__ = _operator(lambda self, other: other - self)
    __rdivmod__ = _operator(lambda self, other: divmod(other, self))
    __floordiv__ = _operator(lambda self, other: divmod(self, other)[0])
    __rfloordiv__ = _operator(lambda self, other: other // self)
    __mod__ = _operator(lambda self, other: divmod(self, other)[1])
    __rmod__ = _operator(lambda self, other: other % self)

    @_operator
    def __truediv__(self, other: Poly) -> Poly:
        raise TypeError("a Poly has no /: use // for the quotient, or see ntt.series.inverse")

    def __neg__(self) -> Poly:
        return self._like(self._domain.negate(self._terms))

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, e: SupportsIndex, q: Poly | SupportsIndex | None = None) -> Poly:
        domain, e = self._domain, integer(e, "the exponent")
        if q is not None:
            divisor = self._operand(q, "q")._terms
            base = inversion.inverse_modulo(domain, self._terms, divisor) if e < 0 else self._terms
            return self._like(division.power_modulo(domain, base, abs(e), divisor))
        if e < 0:
            raise ValueError(
                "the exponent must not be negative: see ntt.series.power, or pow(p, e, q)"
            )
        return self._like(powers.polynomial_power(domain, self._terms, e))

    def __eq__(self, other: object) -> bool:
        try:
            theirs = self._operand(other)._terms
        except TypeError:
            return NotImplemented
        except ValueError:  # another modulus
            return False
        frozen = self._domain.frozen
        return len(theirs) == len(self._terms) and frozen(theirs) == frozen(self._terms)

    def __hash__(self) -> int:
        if self.degree <= 0:
            return hash(sum(self.coeffs))  # as the reduced integer that it equals
        return hash(self._domain.frozen(self._terms))

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("a Poly is immutable, so an array of it is always a copy")
        out: Array = write(self._exact().copy(), self.mod, True, result_dtype(dtype))
        return out

    def __reduce__(self) -> tuple[type[Poly], tuple[list[int], int | None]]:
        return Poly, (self.coeffs, self.mod)

    def __repr__(self) -> str:
        def listed(part: Terms) -> str:
            return ", ".join(map(show, self._domain.to_ints(part)))

        mod = "" if self.mod is None else f", mod={show(self.mod)}"
        if len(self._terms) <= _SHOWN_TERMS:
            return f"Poly([{listed(self._terms)}]{mod})"
        ends = f"{listed(self._terms[:3])}, ..., {listed(self._terms[-3:])}"
        return f"<Poly of degree {self.degree}: [{ends}]{mod}>"


def _repeated_point(points: list[int]) -> ValueError:
    least = min(point for point, count in collections.Counter(points).items() if count > 1)
    i = points.index(least)
    j = points.index(least, i + 1)
    return ValueError(f"xs[{i}] and xs[{j}] are the same point modulo mod: leave one out")


def _read_factor(item: Any, name: str, shared: SharedModulus) -> Poly | Array:
    if isinstance(item, Poly):
        shared.meet(item, name)
        return item
    if type(item) is not list and _is_term(item):
        return read_vector([term(item, name, shared)], name)
    return read_vector(lowest_first(item, name), name, shared)
