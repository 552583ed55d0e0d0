"""`Series`: a polynomial and its precision, with the operators of a formula."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any, SupportsIndex

from ntt._algorithms.polynomial import radicals
from ntt._algorithms.series import composition, growth, newton, powers, square_roots
from ntt._algorithms.series import terms as termwise
from ntt._api import precision
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import require_constant, require_modulus
from ntt._api.boundary.vectors import result_dtype, write
from ntt._api.poly import Poly
from ntt._base import target
from ntt._base.arguments import integer, show
from ntt._base.foreign import is_fraction, numpy_function, require_asked_for, require_precision
from ntt._base.named_rings import Mod
from ntt._base.types import Array
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms

_SHOWN_TERMS = 20


def _operator(method: Callable[[Series, Series], Series]) -> Callable[[Series, Any], Series]:
    """A binary operator. It takes what those of a `Poly` take, as a series with no unknown term."""

    @functools.wraps(method)
    def checked(self: Series, other: Any) -> Any:
        is_series = isinstance(other, Series)
        pair = self._poly._with(other._poly if is_series else other)
        if pair is NotImplemented:
            return pair
        return method(_of(pair[0], self._n), _of(pair[1], other._n if is_series else math.inf))

    return checked


def _of(poly: Poly, n: Any) -> Series:
    """`n` is infinite only for an exact operand."""
    series = object.__new__(Series)
    series._poly = poly if poly.degree < n else poly[:n]
    series._n = n
    return series


class Series:  # bundles: no other module calls its public methods
    """An immutable power series of which the first `n` terms are known.

    The operators ``+ - * /`` take another `Series`, or a number or a `Poly`, which count as exact.
    Division cancels a common power of x. ``s ** e`` takes an integer or a `Fraction`. ``s << k``
    and ``s >> k`` multiply and divide by x^k. ``s[i]`` is a term, and ``numpy.asarray(s)`` gives
    them all. Two series are equal if their rings, `n` and terms are.

    A result has the terms that its operands determine. Except for ``<<`` and `integral`, it has no
    more than the longest operand.

    Parameters
    ----------
    coeffs : iterable or Poly
        The terms, lowest first. They are cut to `n`, or padded with zeros.
    n : int
        The number of known terms.
    mod : int, QQ or GF, optional
        The ring of the coefficients. By default it is the one that the operands carry, or else Z.

    Raises
    ------
    IndexError
        If ``s[i]`` asks for a term that is not known.
    ZeroDivisionError
        If a result would have a pole.

    Notes
    -----
    Each operation costs what its namesake in `ntt.series` does.

    Examples
    --------
    >>> x = ntt.Series.x(5, ntt.QQ)
    >>> x / (x.exp() - 1)
    1 - 1/2*x + 1/12*x^2 + O(x^4)
    """

    __slots__ = ("_n", "_poly")
    __module__ = "ntt"  # what pickles refer to
    __array_ufunc__ = None  # as for `Poly`
    __array_function__ = numpy_function
    __iter__ = None

    _poly: Poly  # the known terms
    _n: int

    def __class_getitem__(cls, term: type) -> Any:  # bundles: only if the solution uses it
        """For annotations such as ``Series[Fraction]``."""
        return cls

    def __new__(cls, coeffs: Any, n: SupportsIndex, mod: Mod = None) -> Series:
        n = integer(n, "n", 0)
        require_precision(n, coeffs, "coeffs")
        if isinstance(coeffs, Series):
            coeffs = coeffs._poly
        if isinstance(coeffs, Iterator):  # which may never end
            growth.require_series(n)
            coeffs = itertools.islice(coeffs, n)
        is_read = isinstance(coeffs, Poly) and (mod is None or mod is coeffs.mod)
        return _of(coeffs if is_read else Poly(coeffs, mod), n)

    @classmethod
    def x(cls, n: SupportsIndex, mod: Mod = None) -> Series:
        """The variable, with `n` known terms.

        Examples
        --------
        >>> ntt.Series.x(4)
        x + O(x^4)
        """
        return cls([0, 1], n, mod)

    @property
    def _ring(self) -> Ring:
        return self._poly._ring

    @property
    def _terms(self) -> Terms:
        return self._poly._terms

    @property
    def _zeros(self) -> Any:
        return precision.zeros(self._ring, self, self._terms)

    def _like(self, terms: Terms, n: Any) -> Series:
        return _of(self._poly._like(terms), n)

    def _padded(self) -> Terms:
        return self._ring.storage.resized(self._terms, self._n)

    def _exact(self) -> Any:
        return self._ring.lift(self._padded())

    @property
    def coeffs(self) -> list[Any]:
        """A new list of the `n` known terms, lowest first."""
        coefficients: list[Any] = write(Call(self.mod), self._exact(), False)
        return coefficients

    @property
    def n(self) -> int:
        """The number of known terms."""
        return self._n

    @property
    def mod(self) -> Any:
        """The modulus, `QQ` or a `GF`, or None over the integers."""
        return self._ring.mod

    def __getitem__(self, index: SupportsIndex) -> Any:
        i = integer(index, "the index")
        if not 0 <= i < self._n:
            raise IndexError(f"term {show(i)} is not among the {show(self._n)} that are known")
        return self._poly[i]

    def truncate(self, n: SupportsIndex) -> Series:
        """The same series with only its first `n` terms known.

        Examples
        --------
        >>> ntt.Series([1, 2, 3], 3).truncate(2)
        1 + 2*x + O(x^2)
        """
        return Series(self, n)

    # ---- Arithmetic ----

    @_operator
    def __add__(self, other: Series) -> Series:
        return _of(self._poly + other._poly, min(self._n, other._n))

    @_operator
    def __sub__(self, other: Series) -> Series:
        return _of(self._poly - other._poly, min(self._n, other._n))

    @_operator
    def __mul__(self, other: Series) -> Series:
        n = min(self._n + other._zeros, other._n + self._zeros, _longest(self, other))
        a, b = self._terms, other._terms
        return self._like(self._ring.multiply(a, b, 0, min(n, len(a) + len(b))), n)

    @_operator
    def __truediv__(self, other: Series) -> Series:
        if not other:
            raise ZeroDivisionError("the divisor has no known term that is not 0")
        shift = other._zeros
        above = self >> shift
        below = other._terms[shift:]
        n = min(above._n, other._n - shift + above._zeros, _longest(self, other))
        ring = self._ring
        scale = ring.reciprocal(ring.storage.term(below, 0), "the first term of the divisor")
        if len(below) == 1:
            return self._like(ring.scale(above._terms, scale), n)
        growth.require_series(n)
        if len(above._terms) == 1:
            return self._like(ring.times(newton.inverse(ring, below, n), above._terms), n)
        return self._like(newton.divide(ring, above._terms, below, n), n)

    __radd__ = __add__
    __rmul__ = __mul__
    __rsub__ = _operator(lambda self, other: other - self)
    __rtruediv__ = _operator(lambda self, other: other / self)

    def __neg__(self) -> Series:
        return _of(-self._poly, self._n)

    def __pos__(self) -> Series:
        return self

    def __lshift__(self, k: SupportsIndex) -> Series:
        k = integer(k, "the shift", 0)
        return _of(self._poly << k, self._n + k)

    def __rshift__(self, k: SupportsIndex) -> Series:
        k = integer(k, "the shift", 0)
        if k > self._zeros:
            raise ZeroDivisionError(
                f"this divides by x^{show(k)}, but term {self._zeros} is not known to be 0"
            )
        return _of(self._poly >> k, self._n - k)

    # bundles: only if the solution uses it
    def __pow__(self, e: Any) -> Series:
        if target.HAS_RATIONALS and is_fraction(e):
            if e.denominator > 1:
                rational = _of(self._poly._beside(e), self._n)
                return rational._radical(int(e.numerator), int(e.denominator))
            e = e.numerator
        if isinstance(e, float):
            raise TypeError("the exponent must be exact, not a float: write Fraction(1, 2) for 0.5")
        e = integer(e, "the exponent")
        base = self.inverse() if e < 0 else self
        n = min(self._n, max(base._poly.degree, 0) * abs(e) + 1)
        growth.require_series(n)
        return self._like(powers.series_power(self._ring, base._terms, abs(e), n), self._n)

    def _radical(self, e: int, k: int) -> Series:
        """The power e / k, in lowest terms."""
        ring = self._ring
        zeros = self._zeros
        if e < 0 and (zeros or not self):
            raise ZeroDivisionError("a negative power needs a constant term that is not 0")
        if not self:  # a root has the valuation that it must have only where nothing is nilpotent
            return _of(self._poly, min(self._n, -(-zeros * e // k)) if ring.is_field else 0)
        if zeros % k:
            raise ValueError(
                f"the series starts at x^{zeros}, which has no root of degree {show(k)}"
            )
        unit = self >> zeros
        ring.reciprocal(ring.storage.term(unit._terms, 0), "the first term")
        root = unit.sqrt() if k == 2 else unit._computed(functools.partial(radicals.root, k=k))
        power = root**e if root._n else root
        shift = min(zeros // k * e, self._n)
        return _of(power._poly << shift, min(self._n, power._n + shift))

    # ---- As in `ntt.series` ----

    def _computed(self, compute: Callable[..., Terms], n: Any = None) -> Series:
        n = self._n if n is None else n
        growth.require_series(n)
        return self._like(compute(self._ring, self._terms, n=n) if n else self._terms[:0], n)

    def _require_fractions(self) -> None:
        require_modulus(self._ring, "give one where you make the Series")

    def _require_constant(self, needed: int, advice: str, name: str = "s") -> None:
        if self._n:
            require_constant(self._ring, self._terms, name, needed, advice)

    def inverse(self) -> Series:
        """``1 / s``. The constant term must be invertible.

        Examples
        --------
        >>> (1 - ntt.Series.x(3)).inverse()
        1 + x + x^2 + O(x^3)
        """
        quotient: Series = 1 / self
        return quotient

    def exp(self) -> Series:
        """``exp(s)``. The constant term must be 0, and 1, ..., n - 1 invertible.

        Examples
        --------
        >>> ntt.Series.x(3, ntt.QQ).exp()
        1 + x + 1/2*x^2 + O(x^3)
        """
        self._require_fractions()
        self._require_constant(0, "subtract it first")
        return self._computed(newton.exp)

    def log(self) -> Series:
        """``log(s)``. The constant term must be 1, and 1, ..., n - 1 invertible.

        Examples
        --------
        >>> (1 + ntt.Series.x(4, ntt.QQ)).log()
        x - 1/2*x^2 + 1/3*x^3 + O(x^4)
        """
        self._require_fractions()
        self._require_constant(1, "divide the series by it first")
        return self._computed(newton.log)

    def sqrt(self) -> Series:
        """The square root whose first term is positive over Q, and elsewhere the least.

        Examples
        --------
        >>> (1 - 4 * ntt.Series.x(4, ntt.QQ)).sqrt()
        1 - 2*x - 2*x^2 - 4*x^3 + O(x^4)
        """
        self._require_fractions()
        return self._computed(
            square_roots.sqrt, precision.of_root(self._ring, self._terms, self._n)
        )

    def derivative(self) -> Series:
        """The derivative, which has one known term less.

        Examples
        --------
        >>> ntt.Series([1, 1, 1], 3).derivative()
        1 + 2*x + O(x^2)
        """
        return self._like(termwise.derivative(self._ring, self._terms), max(0, self._n - 1))

    def integral(self) -> Series:
        """The integral that starts with 0, which has one term more. 1, ..., n must be invertible.

        Examples
        --------
        >>> ntt.Series([1, 1], 2, ntt.QQ).integral()
        x + 1/2*x^2 + O(x^3)
        """
        self._require_fractions()
        termwise.require_units(self._ring, self._n + 1, "an integral")
        return self._like(termwise.integral(self._ring, self._terms), self._n + 1)

    def revert(self) -> Series:
        """The series g with ``s(g) == x``. The constant term must be 0, and the next invertible.

        Examples
        --------
        >>> ntt.Series([0, 1, -1], 5).revert()
        x + x^2 + 2*x^3 + 5*x^4 + O(x^5)
        """
        self._require_constant(0, "subtract it first")
        growth.require_series(self._n, is_nested=True)
        return self._computed(composition.revert)

    def __call__(self, t: Any) -> Series:
        """``s(t(x))``, for a `Series` or a `Poly` whose constant term is 0.

        Examples
        --------
        >>> x = ntt.Series.x(4)
        >>> (1 / (1 - x))(2 * x)
        1 + 2*x + 4*x^2 + 8*x^3 + O(x^4)
        """
        composed = _operator(Series._composed)(self, t)
        if composed is NotImplemented:
            raise TypeError(f"t must be a Series or a Poly, not {type(t).__name__}")
        return composed

    def _composed(self, g: Series) -> Series:
        ring = self._ring
        g._require_constant(0, "a series has no value but at 0", "t")
        n: Any = min(
            precision.of_outer(ring, self._n, g, g._terms),
            precision.of_inner(ring, g._n, self._terms, g, g._terms),
            _longest(self, g),
        )
        growth.require_series(n, is_nested=True)
        return self._like(composition.compose(ring, self._terms, g._terms, n), n)

    # ---- Between ordinary and exponential generating functions ----

    def borel(self) -> Series:
        """Term k divided by k!. 1, ..., n - 1 must be invertible.

        Examples
        --------
        >>> ntt.Series([1, 1, 1], 3, ntt.QQ).borel()
        1 + x + 1/2*x^2 + O(x^3)
        """
        self._require_fractions()
        ring = self._ring
        termwise.require_units(ring, self._n, "borel")
        scales = termwise.reciprocals(ring, self._factorials())
        return self._like(ring.times(self._terms, scales), self._n)

    def laplace(self) -> Series:
        """Term k multiplied by k!: the counts behind an exponential generating function.

        Examples
        --------
        >>> ntt.Series.x(3, ntt.QQ).exp().laplace()
        1 + x + x^2 + O(x^3)
        """
        return self._like(self._ring.times(self._terms, self._factorials()), self._n)

    def _factorials(self) -> Terms:
        count = len(self._terms)
        return termwise.factorials(self._ring, count or 1)[:count]

    # ---- As a value ----

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Series) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, int, Poly]:
        return self.mod, self._n, self._poly

    def __bool__(self) -> bool:
        return bool(self._poly)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("an array of a Series is always a copy")
        require_asked_for()
        out: Array = write(Call(self.mod), self._exact().copy(), True, result_dtype(dtype))
        return out

    def __reduce__(self) -> tuple[type[Series], tuple[list[Any], int, Any]]:
        return Series, (self._poly.coeffs, self._n, self.mod)

    def __repr__(self) -> str:
        terms = self._terms
        parts: list[str] = []
        start = 0
        while (zeros := self._ring.storage.valuation(terms[start:])) is not None:
            if len(parts) == _SHOWN_TERMS:
                parts.append("...")
                break
            start += zeros
            parts.append(_monomial(show(self._poly[start]), start))
            start += 1
        return " + ".join([*parts, f"O({_monomial('1', self._n)})"]).replace("+ -", "- ")


def _longest(a: Series, b: Series) -> int:
    """The precision of the longest operand that is not exact."""
    return max(n for n in (a._n, b._n) if n < math.inf)


def _monomial(coefficient: str, k: int) -> str:
    if not k:
        return coefficient
    power = "x" if k == 1 else f"x^{show(k)}"
    return coefficient[:-1] + power if coefficient in ("1", "-1") else f"{coefficient}*{power}"
