"""`Poly`: operators and conversions around the algorithms on polynomials."""

from __future__ import annotations

import array
import collections
import functools
import operator
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex, cast

from ntt._algorithms.polynomial import (
    by_primes,
    division,
    evaluation,
    factoring,
    gcd,
    inversion,
    substitution,
    trees,
)
from ntt._algorithms.polynomial.roots import roots as roots_modulo
from ntt._algorithms.series import powers
from ntt._algorithms.series.terms import derivative, integral
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import read_elements, require_field, require_finite_field
from ntt._api.boundary.factors import grouped, read_factors
from ntt._api.boundary.operands import (
    in_any_order,
    is_sequence,
    is_term,
    term,
    unwrapped,
)
from ntt._api.boundary.vectors import read_shaped, read_vector, result_dtype, write, write_shaped
from ntt._base import target
from ntt._base.arguments import integer, show
from ntt._base.foreign import (
    is_array,
    is_fraction,
    is_own_series,
    is_plain_array,
    is_polynomial,
    lowest_first,
    numpy_function,
    own_modulus,
    require_asked_for,
    require_points,
)
from ntt._base.named_rings import GF as GF
from ntt._base.named_rings import QQ, Mod, carried_mod
from ntt._base.types import Array
from ntt._core.rings.integers import IntegerRing
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Scalar, Terms

if not target.IS_BUNDLE:
    from ntt._core.rings.choice import ring_for
    from ntt._engines import engines
    from ntt._engines.native.short_polynomials import speed_up

_SHOWN_TERMS = 20
# These have no operators for a Poly. Another library's container may, and gets its turn.
_PLAIN_SEQUENCES = list, tuple, range, array.array, collections.deque


def _operator(method: Callable[[Poly, Poly], Any]) -> Callable[[Poly, Any], Any]:
    """A binary operator that takes a polynomial with the same modulus, or one term."""

    @functools.wraps(method)
    def checked(self: Poly, other: Any) -> Any:
        if type(other) is Poly and other._ring.mod == self._ring.mod:
            return method(self, other)
        if target.HAS_EXTENSIONS and isinstance(self.mod, GF):
            _require_one_meaning(other, self.mod)
        if type(other) is int:
            return method(self, self._like(self._ring.terms(other)))
        if target.HAS_SERIES and is_own_series(other):
            return NotImplemented
        if target.HAS_RATIONALS:
            self = self._beside(other)
        # What is not a term or a Poly is taken up only to explain why it will not do.
        is_plain = type(other) in _PLAIN_SEQUENCES or is_plain_array(other)
        taken = is_plain or is_polynomial(other) or is_term(other)
        return method(self, self._operand(other)) if taken else NotImplemented

    return checked


def _require_one_meaning(operand: Any, field: GF) -> None:
    """An integer could be an element or a count. Between -p and p, the two are the same."""
    is_bare = hasattr(operand, "__index__") and not is_sequence(operand)
    if is_bare and not own_modulus(operand, "the other operand"):
        number = integer(operand, "the other operand")
        if abs(number) >= field.characteristic:
            raise ValueError(
                f"{show(number)} could be an element of {field} or a count: write "
                f"Poly([{show(number)}], field) for the element, or "
                f"{show(number % field.characteristic)} for the count"
            )


class Poly:  # bundles: no other module calls its public methods
    """An immutable, hashable polynomial in one variable.

    The operators ``+ - * // % divmod ==`` take a number, or a polynomial over the same ring.
    ``p ** e`` is a power, and ``pow(p, e, q)`` is that modulo q, also for a negative e.

    ``p[i]`` is the coefficient of x^i, and ``p[i:j]`` the polynomial of ``coeffs[i:j]``. ``p << k``
    and ``p >> k`` multiply and divide by x^k. ``numpy.asarray(p)`` gives the coefficients. A `Poly`
    has no length and is not iterable.

    Parameters
    ----------
    coeffs : array_like or polynomial
        The coefficients, lowest first. Trailing zeros are dropped.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that `coeffs` carries, or else Z.

    Raises
    ------
    ValueError
        If an operator gets polynomials over two rings. Only Z and Q mix, and give Q.
    ZeroDivisionError
        If a divisor's leading coefficient has no inverse. Over Z, only if the quotient is not
        whole.

    Notes
    -----
    Products and quotients take O(M(n)) time, and ``pow(p, e, q)`` takes O(M(n) log e). Over Z and
    Q, times also grow with the size of the coefficients.

    Polynomials over different rings are unequal, but one over Q equals one over Z with the same
    terms. An integer is reduced before it is compared, and a constant hashes as its residue.

    Examples
    --------
    >>> p = ntt.Poly([-1, 2, 3]) * ntt.Poly([-2, 5])
    >>> p, p(2), p([0, 1])
    (Poly([2, -9, 4, 15]), 120, [2, 12])
    """

    __slots__ = ("_ring", "_terms")
    __module__ = "ntt"  # what pickles refer to
    __array_ufunc__ = None  # makes NumPy's scalars leave their operators to ours
    __array_function__ = numpy_function
    __iter__ = None  # indices never end, and other code tells it from a sequence this way

    _ring: Ring
    _terms: Terms

    def __class_getitem__(cls, term: type) -> Any:  # bundles: only if the solution uses it
        """For annotations such as ``Poly[Fraction]``."""
        return cls

    def __new__(cls, coeffs: Any, mod: Mod = None) -> Poly:
        if not target.IS_BUNDLE:
            short = _short_terms(coeffs, mod)
            if short is not None:
                poly = object.__new__(cls)
                poly._ring = ring_for(engines.current(), cast(int, mod))
                poly._terms = short
                return poly
        call = Call(mod)
        (elements,) = read_elements(call, coeffs=lowest_first(coeffs))
        ring = call.ring
        return cls._of(ring, ring.storage.join(elements))

    @classmethod
    def _of(cls, ring: Ring, elements: Terms) -> Poly:
        """The polynomial with these terms, which it keeps: nobody may change them."""
        poly = object.__new__(cls)
        poly._ring = ring
        poly._terms = ring.storage.trimmed(elements)
        return poly

    def _like(self, elements: Terms) -> Poly:
        return self._of(self._ring, elements)

    def _exact(self) -> Any:
        return self._ring.lift(self._terms)

    def _beside(self, other: Any) -> Poly:
        """This polynomial, but over Q if it is over Z and the other operand is over Q."""
        if self.mod is None and (is_fraction(other) or getattr(other, "mod", None) is QQ):
            return Poly(self, QQ)
        return self

    def _operand(self, other: Any, name: str = "the other operand") -> Poly:
        if isinstance(other, Poly):
            if target.HAS_RATIONALS and self.mod is QQ and other.mod is None:
                return Poly(other, QQ)
            self._require_modulus(other.mod, name)
            return other
        if is_sequence(other):
            raise TypeError(
                f"{name} must be a Poly or an integer, not {type(other).__name__}: "
                "wrap it in Poly, as in Poly(coeffs, p.mod)"
            )
        return self._like(self._ring.terms(self._scalar(other, name)))

    def _scalar(self, value: Any, name: str) -> Scalar:
        own = carried_mod(value, name) if target.HAS_FIELDS else own_modulus(value, name)
        self._require_modulus(own or self.mod, name)
        return self._ring.element(term(value, name, Call(self.mod)))

    def _pair(self, q: Any) -> tuple[Poly, Terms]:
        """This polynomial and the terms of a method's argument, in one ring."""
        if target.HAS_RATIONALS:
            self = self._beside(q)
        return self, self._operand(q, "q")._terms

    def _require_modulus(self, mod: Any, name: str, own: str = "the polynomial") -> None:
        if mod != self.mod:
            first, second = ("None" if m is None else show(m) for m in (self.mod, mod))
            raise ValueError(
                f"{own} and {name} have different moduli, {first} and {second}: "
                "convert one with Poly(p, mod) or p.lift()"
            )

    @classmethod
    def interpolate(cls, xs: Any, ys: Any, mod: Mod = None) -> Poly:
        """The polynomial of least degree with ``p(xs[i]) == ys[i]``, in time O(M(n) log n).

        Parameters
        ----------
        xs, ys : array_like
            Distinct points, and as many values.
        mod : int, QQ or GF, optional
            A field, by default the one that the operands carry.

        Raises
        ------
        ValueError
            If two points are equal in the field.

        Examples
        --------
        >>> ntt.Poly.interpolate([0, 1, 2], [1, 2, 5], 7)
        Poly([1, 0, 1], mod=7)
        """
        call = Call(mod)
        points, values = read_elements(call, xs=xs, ys=ys)
        ring = call.ring
        require_field(ring, "interpolation")
        if len(points) != len(values):
            raise ValueError(f"xs and ys must be equally long, not {len(points)} and {len(values)}")
        if not len(points):
            return cls._of(ring, points)
        try:
            return cls._of(ring, trees.PointTree(ring, points).interpolate(values))
        except ZeroDivisionError:
            raise _repeated_point(ring.storage.to_list(points)) from None

    @classmethod
    def from_roots(cls, roots: Any, mod: Mod = None, scale: Any = 1) -> Poly:
        """``scale * prod(x - root)``, in time O(M(n) log n).

        Parameters
        ----------
        roots : array_like
            The roots, each as often as it counts.
        mod : int, QQ or GF, optional
            The ring of the coefficients. By default it is the one that the operands carry, or else
            Z.
        scale : int or Fraction
            The leading coefficient.

        Examples
        --------
        >>> ntt.Poly.from_roots([1, 2], scale=3)
        Poly([6, -9, 3])
        """
        call = Call(mod)
        factor = term(scale, "scale", call)
        exact = read_vector(in_any_order(roots), "roots", call)
        ring = call.ring
        points = ring.reduce(exact)
        factor = ring.element(factor)
        if not len(points):
            return cls._of(ring, ring.terms(factor))
        monic = trees.PointTree(ring, points, keep_levels=False).vanishing()
        return cls._of(ring, ring.scale(monic, factor))

    @classmethod
    def product(cls, polys: Iterable[Any], mod: Mod = None) -> Poly:
        """The product of many polynomials, by a tree, in time O(M(n) log n).

        Parameters
        ----------
        polys : iterable
            Each factor is a `Poly`, a sequence of coefficients or a number.
        mod : int, QQ or GF, optional
            The ring of the coefficients. By default it is the one that the operands carry, or else
            Z.

        Raises
        ------
        ValueError
            If a `Poly` among the factors is over another ring.

        Examples
        --------
        >>> ntt.Poly.product([[1, 1]] * 4)
        Poly([1, 4, 6, 4, 1])
        """
        if is_polynomial(polys):
            raise TypeError("polys must be a sequence of polynomials, not one: write it as [p]")
        call = Call(mod)
        read, own = read_factors(polys, call, Poly)
        rings = grouped(own, operator.attrgetter("_ring"))
        for members in rings.values():
            call.meet(members[0], "a factor")
        ring = call.ring
        zero = cls._of(ring, ring.storage.zeros(0))
        if target.HAS_RATIONALS and ring.mod is QQ:
            own = [zero._operand(each, "a factor") for each in own]
            rings.clear()
        for each in rings:
            zero._require_modulus(each.mod, "a factor", "the product")
        by_width = grouped([each._terms for each in own], len)
        if 0 in by_width or not all(batch.width for batch in read):
            return zero
        batches = [ring.storage.cut(ring.reduce(exact), width) for exact, width in read]
        batches += map(ring.storage.stack, by_width.values())
        return cls._of(ring, trees.product(ring, batches))

    @classmethod
    def from_sympy(cls, p: Any) -> Poly:
        """From a SymPy polynomial or expression in one variable, over Z, Q or a prime field.

        Examples
        --------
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
        return cls(p)

    def to_sympy(self) -> Any:
        """A `sympy.Poly` in x, over the same ring. SymPy has none over a `GF`.

        Examples
        --------
        >>> ntt.Poly([6, 0, 1], 7).to_sympy()
        Poly(x**2 + 6, x, modulus=7)
        """
        import sympy

        if target.HAS_EXTENSIONS and isinstance(self.mod, GF):
            raise TypeError("SymPy has no polynomials over an extension field: use p.coeffs")
        if isinstance(self.mod, int):
            domain = sympy.GF(self.mod, symmetric=False)
        else:
            domain = sympy.QQ if self.mod else sympy.ZZ
        return sympy.Poly.from_list(self.coeffs[::-1], sympy.Symbol("x"), domain=domain)

    @property
    def coeffs(self) -> list[Any]:
        """A new list of the coefficients, lowest first, without trailing zeros."""
        coefficients: list[Any] = write(Call(self.mod), self._exact(), False)
        return coefficients

    @property
    def degree(self) -> int:
        """The degree, or -1 for the zero polynomial."""
        return len(self._terms) - 1

    @property
    def mod(self) -> Any:
        """The modulus, `QQ` or a `GF`, or None over the integers."""
        return self._ring.mod

    def lift(self) -> Poly:
        """The polynomial over the integers with the same `coeffs`.

        Raises
        ------
        ValueError
            If a coefficient is a fraction.

        Examples
        --------
        >>> ntt.Poly([1, -1], 7).lift()
        Poly([1, 6])
        """
        if target.HAS_RATIONALS and self.mod is QQ:
            numerators, denominator = self._ring.cleared(self._terms)
            if denominator > 1:
                raise ValueError(f"the terms are not whole: multiply by {show(denominator)} first")
            return Poly(numerators)
        return Poly(self._exact())

    def __call__(self, x: Any) -> Any:
        """The value at a point, or the values at many.

        Parameters
        ----------
        x : number or array_like
            One point, or any number of them. A matrix of another library is a TypeError.

        Returns
        -------
        number, list or ndarray
            In the shape of `x`.

        Notes
        -----
        One point takes O(n) time. n points take O(M(n) log n), or M(n) if they are a geometric
        progression.

        Examples
        --------
        >>> ntt.Poly([1, 0, 1], 7)([0, 1, 2, 3])
        [1, 2, 5, 3]
        """
        if type(x) is int:
            return _value(self._ring, self._terms, x)
        require_points(x)
        call = Call(self.mod)
        call.reads_moduli = True
        if not is_sequence(x):
            point = term(x, "x", call)
            return _value(*self._modulo(call.mod), point)
        given = unwrapped(in_any_order(x), "x", call)
        points, shape = read_shaped(given, "x", call)
        require_points(given, len(shape))
        ring, terms = self._modulo(call.mod)
        values = evaluation.values(ring, terms, ring.reduce(points))
        return write_shaped(call, ring.lift(values), shape, is_array(x))

    def _modulo(self, mod: Any) -> tuple[Ring, Terms]:
        """The ring and terms modulo `mod`, as a polynomial over Z has a value at a residue too."""
        reduced = self if mod == self.mod else Poly(self, mod)
        return reduced._ring, reduced._terms

    def derivative(self) -> Poly:
        """The derivative, in time O(n).

        Examples
        --------
        >>> ntt.Poly([5, 1, 1, 1]).derivative()
        Poly([1, 2, 3])
        """
        return self._like(derivative(self._ring, self._terms))

    def integral(self) -> Poly:
        """The integral whose constant term is 0, in time O(n).

        1, ..., degree + 1 must be invertible. Over Z, every coefficient must come out whole.

        Examples
        --------
        >>> ntt.Poly([1, 2, 3]).integral()
        Poly([0, 1, 1, 1])
        """
        return self._like(integral(self._ring, self._terms))

    def compose(self, q: Any) -> Poly:
        """``p(q(x))``, in time O(M(n) log n) for a result of degree n.

        Examples
        --------
        >>> ntt.Poly([1, 0, 1]).compose(ntt.Poly([0, 1, 1]))
        Poly([1, 0, 1, 2, 1])
        """
        p, inner = self._pair(q)
        if len(inner) < 2:
            return p._operand(p(p._like(inner)[0]))
        return p._like(substitution.compose(p._ring, p._terms, inner))

    def shift(self, c: Any) -> Poly:
        """``p(x + c)``, in time O(M(n)) if 1, ..., degree are invertible, else O(M(n) log n).

        Examples
        --------
        >>> ntt.Poly([0, 0, 1]).shift(3)
        Poly([9, 6, 1])
        """
        if target.HAS_RATIONALS:
            self = self._beside(c)
        return self._like(substitution.shift(self._ring, self._terms, self._scalar(c, "c")))

    def gcd(self, q: Any) -> Poly:
        """The greatest common divisor, over a field or Z.

        Parameters
        ----------
        q : Poly
            A polynomial over the same ring, or a constant.

        Returns
        -------
        Poly
            Over a field it is monic. Over Z it includes the content, and its leading coefficient is
            positive.

        Raises
        ------
        ValueError
            If the modulus is composite.

        Notes
        -----
        The time is O(M(n) log n). Z and Q take that for each prime that the coefficients need.

        Examples
        --------
        >>> ntt.Poly([-2, 0, 2]).gcd(ntt.Poly([4, 4]))
        Poly([2, 2])
        """
        p, other = self._pair(q)
        ring = p._ring
        if ring.is_rational:
            return p._like(by_primes.gcd(ring, p._terms, other))
        require_field(ring, "a greatest common divisor")
        return p._like(gcd.gcd(ring, p._terms, other))

    def xgcd(self, q: Any) -> tuple[Poly, Poly, Poly]:
        """The greatest common divisor and its cofactors, over a field, in the time of `gcd`.

        Parameters
        ----------
        q : Poly
            A polynomial over the same ring, or a constant.

        Returns
        -------
        g, s, t : Poly
            ``g == p.gcd(q) == s * p + t * q``, where s and t have the least degrees.

        Examples
        --------
        >>> ntt.Poly([6, 0, 1], 7).xgcd(ntt.Poly([2, 2], 7))
        (Poly([1, 1], mod=7), Poly([], mod=7), Poly([4], mod=7))
        """
        p, other = self._pair(q)
        ring = p._ring
        require_field(ring, "the cofactors of a greatest common divisor")
        if target.HAS_RATIONALS and ring.is_rational:
            g, s, t = by_primes.extended_gcd(ring, p._terms, other)
        else:
            g, s, t = gcd.extended_gcd(ring, p._terms, other)
        return p._like(g), p._like(s), p._like(t)

    def resultant(self, q: Any) -> Any:
        """The determinant of Sylvester's matrix, over a field or Z, in the time of `gcd`.

        Parameters
        ----------
        q : Poly
            A polynomial over the same ring, or a constant.

        Returns
        -------
        int or Fraction
            It is 0 exactly if the two share a factor that is not constant, or one of them is 0.

        Examples
        --------
        >>> ntt.Poly([-2, 0, 1]).resultant(ntt.Poly([-3, 0, 1]))
        1
        """
        p, other = self._pair(q)
        ring = p._ring
        if ring.is_rational:
            return by_primes.resultant(ring, p._terms, other)
        require_field(ring, "a resultant")
        return ring.number(gcd.resultant(ring, p._terms, other))

    def roots(self) -> list[int]:
        """The distinct roots in ascending order, modulo any number or in a `GF`.

        Raises
        ------
        ValueError
            If the polynomial is 0, or is over Z or Q.

        Notes
        -----
        Modulo a prime p, the expected time is O(M(n) log n log(np)). A composite modulus is
        factored, unless the degree is 1 or 0.

        Examples
        --------
        >>> ntt.Poly([-1, 0, 0, 1], 7).roots()
        [1, 2, 4]
        """
        ring: Any = self._ring
        if target.HAS_FIELDS and not isinstance(ring, IntegerRing):
            return list(map(ring.number, factoring.roots(ring, self._monic("roots"))))
        return roots_modulo(ring, self._terms)

    def factor(self) -> tuple[int, list[tuple[Poly, int]]]:
        """The irreducible factors, modulo a prime or in a `GF`.

        Returns
        -------
        leading : int
            The leading coefficient.
        factors : list of (Poly, int)
            Each monic factor with its multiplicity, sorted by degree and then by `coeffs`.

        Raises
        ------
        ValueError
            If the polynomial is 0, or the ring is no finite field.

        Notes
        -----
        In a field of q elements, the expected time is O(n^2.5 + M(n) log n log(nq)).

        Examples
        --------
        >>> ntt.Poly([0, 0, 3, 0, 3], 7).factor()
        (3, [(Poly([0, 1], mod=7), 2), (Poly([1, 0, 1], mod=7), 1)])
        """
        factors = factoring.factors(self._ring, self._monic("factors"))
        return self[self.degree], [(self._like(terms), count) for terms, count in factors]

    def _monic(self, purpose: str) -> Terms:
        ring = self._ring
        require_finite_field(ring, purpose)
        if not self:
            raise ValueError(f"the polynomial is 0, which has all {purpose}: test for that first")
        leading = ring.storage.term(self._terms, -1)
        return ring.scale(self._terms, ring.reciprocal(leading, "the leading term"))

    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        """The coefficient of x^index, or the polynomial of that slice of `coeffs`."""
        if isinstance(index, slice):
            return self._like(self._terms[index])
        i = integer(index, "the index")
        if i < 0:
            raise IndexError(f"the index must be at least 0, not {show(i)}: use p[p.degree]")
        ring = self._ring
        return ring.number(
            ring.storage.term(self._terms, i) if i <= self.degree else ring.scalar(0)
        )

    def __lshift__(self, k: SupportsIndex) -> Poly:
        k = integer(k, "the shift", 0)
        if not self:
            return self
        storage = self._ring.storage
        return self._like(storage.join(storage.zeros(k), self._terms))

    def __rshift__(self, k: SupportsIndex) -> Poly:
        return self._like(self._terms[integer(k, "the shift", 0) :])

    def _termwise(self, other: Poly, combine: Callable[[Terms, Terms], Terms]) -> Poly:
        count = max(len(self._terms), len(other._terms))
        resized = self._ring.storage.resized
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

    @_operator
    def _with(self, other: Poly) -> tuple[Poly, Poly]:
        """Both operands of an operator in one ring, or NotImplemented."""
        return self, other

    __radd__ = __add__
    __rmul__ = __mul__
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
        return self._like(self._ring.negate(self._terms))

    def __pos__(self) -> Poly:
        return self

    # bundles: only if the solution uses it
    def __pow__(self, e: SupportsIndex, q: Poly | SupportsIndex | None = None) -> Poly:
        e = integer(e, "the exponent")
        if q is not None:
            p, divisor = self._pair(q)
            base = inversion.inverse_modulo(p._ring, p._terms, divisor) if e < 0 else p._terms
            return p._like(division.power_modulo(p._ring, base, abs(e), divisor))
        if e < 0:
            raise ValueError(
                "the exponent must not be negative: see ntt.series.power, or pow(p, e, q)"
            )
        return self._like(powers.polynomial_power(self._ring, self._terms, e))

    def __eq__(self, other: object) -> bool:
        if target.HAS_RATIONALS:
            self = self._beside(other)
        try:
            theirs = self._operand(other)._terms
        except TypeError:
            return NotImplemented
        except (ValueError, ZeroDivisionError):  # of another ring
            return False
        key = self._ring.storage.key
        return len(theirs) == len(self._terms) and key(theirs) == key(self._terms)

    def __hash__(self) -> int:
        if self.degree <= 0:
            return hash(sum(self.coeffs))  # as the reduced integer that it equals
        return hash(self._ring.storage.key(self._terms))

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("an array of a Poly is always a copy")
        require_asked_for()
        out: Array = write(Call(self.mod), self._exact().copy(), True, result_dtype(dtype))
        return out

    def __reduce__(self) -> tuple[type[Poly], tuple[list[Any], Any]]:
        return Poly, (self.coeffs, self.mod)

    def __repr__(self) -> str:
        def listed(part: Terms) -> str:
            scalars = self._ring.storage.to_list(part)
            return ", ".join(map(self._literal if target.HAS_FIELDS else show, scalars))

        mod = "" if self.mod is None else f", mod={show(self.mod)}"
        if len(self._terms) <= _SHOWN_TERMS:
            return f"Poly([{listed(self._terms)}]{mod})"
        ends = f"{listed(self._terms[:3])}, ..., {listed(self._terms[-3:])}"
        return f"<Poly of degree {self.degree}: [{ends}]{mod}>"

    def _literal(self, scalar: Scalar) -> str:
        number = self._ring.number(scalar)
        if number.denominator == 1:
            return show(number.numerator)
        return f"Fraction({show(number.numerator)}, {show(number.denominator)})"


if not target.IS_BUNDLE:
    _short_terms = speed_up(Poly)


def _modulus_of(field: GF) -> Poly:
    """The monic irreducible polynomial modulo p that defines the field."""
    return Poly(field._coefficients, field.characteristic)


if target.HAS_EXTENSIONS:
    GF.modulus = property(_modulus_of)


def _value(ring: Ring, terms: Terms, x: Any) -> Any:
    return ring.number(evaluation.value(ring, terms, ring.element(x)))


def _repeated_point(points: list[Scalar]) -> ValueError:
    ((point, _),) = collections.Counter(points).most_common(1)
    i = points.index(point)
    j = points.index(point, i + 1)
    return ValueError(f"xs[{i}] and xs[{j}] are the same point modulo mod: leave one out")
