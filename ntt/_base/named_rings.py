"""What `mod` may be beside an integer: `QQ`, or a `GF`. These only name a ring."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NoReturn, SupportsIndex, Union

from ntt._base import target
from ntt._base.arguments import integer, show
from ntt._base.foreign import (
    RATIONALS,
    FieldArguments,
    contents,
    is_array,
    is_polynomial,
    lowest_first,
    meaning,
    own_modulus,
)
from ntt._base.math import number_theory
from ntt._base.math.extension import Extension, from_digits

# Testing a modulus takes seconds here. The largest fields in common use have 2^571 elements, and
# p^24 for a prime of some 500 bits.
MOST_FIELD_DEGREE = 1 << 10
MOST_FIELD_BITS = 1 << 14


class RationalField:
    """The rational numbers, to pass as a `mod`. `ntt.QQ` is the only instance.

    Examples
    --------
    >>> ntt.series.exp([0, 1], 3, ntt.QQ)
    [Fraction(1, 1), Fraction(1, 1), Fraction(1, 2)]
    """

    __slots__ = ()
    __module__ = "ntt"  # what pickles refer to

    def __reduce__(self) -> str:
        return "QQ"

    def __repr__(self) -> str:
        return "QQ"


QQ = RationalField()


class GF:
    """The field of p^k elements, to pass as a `mod`.

    An element is an integer in [0, p^k). Its digits in base p are the coefficients of a polynomial
    modulo `modulus`, as in galois. A field is immutable, hashable and picklable.

    Parameters
    ----------
    p : int
        The characteristic, which is a prime.
    modulus : int, sequence of int or Poly
        A monic irreducible polynomial of degree k. Give its coefficients lowest first, or as the
        digits of one integer in base p. It is not the degree: ``GF(2, 7)`` is the field of 4
        elements, modulo x^2 + x + 1.

    Raises
    ------
    ValueError
        If `p` is not prime, or `modulus` is reducible or not monic.

    Examples
    --------
    >>> field = ntt.GF(2, 0x11B)
    >>> field.order, ntt.modular.multiply(0x57, 0x83, field)
    (256, 193)
    """

    __slots__ = ("_arithmetic", "_coefficients")
    __module__ = "ntt"  # what pickles refer to

    _arithmetic: Extension
    _coefficients: tuple[int, ...]
    modulus: Any  # a `Poly`. A polynomial has a field too, so `_api/poly.py` adds this property.

    def __new__(cls, p: SupportsIndex, modulus: Any) -> GF:
        prime = number_theory.prime(p, "p", "a field")
        coefficients = _read_modulus(prime, modulus)
        field = object.__new__(cls)
        object.__setattr__(field, "_arithmetic", _checked(prime, coefficients))
        object.__setattr__(field, "_coefficients", coefficients)
        return field

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return self._arithmetic.prime

    @property
    def degree(self) -> int:
        """k, the degree of the modulus."""
        return self._arithmetic.degree

    @property
    def order(self) -> int:
        """p^k, the number of elements."""
        return self._arithmetic.order

    def _arguments(self) -> tuple[int, tuple[int, ...]]:
        return self.characteristic, self._coefficients

    def __setattr__(self, name: str, value: Any = None) -> NoReturn:
        raise AttributeError("a GF is immutable: make another")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return self._arguments() == other._arguments() if isinstance(other, GF) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._arguments())

    def __reduce__(self) -> tuple[type[GF], tuple[int, tuple[int, ...]]]:
        return GF, self._arguments()

    def __repr__(self) -> str:
        if self.characteristic == 2:
            return f"GF(2, 0x{from_digits(self._coefficients, 2):X})"
        return f"GF({show(self.characteristic)}, [{', '.join(map(show, self._coefficients))}])"


Mod = Union[SupportsIndex, RationalField, GF, None]  # what users may pass


def is_named(mod: Any) -> bool:
    """Whether `mod` is `QQ` or a `GF`, as opposed to an integer or None."""
    if target.HAS_EXTENSIONS and isinstance(mod, GF):
        return True
    return target.HAS_RATIONALS and mod is QQ


def carried_mod(value: Any, name: str) -> Any:
    """`own_modulus`, with another library's field as one of ours."""
    own = own_modulus(value, name)
    if target.HAS_EXTENSIONS and isinstance(own, FieldArguments):
        return GF(*own)
    return QQ if target.HAS_RATIONALS and own is RATIONALS else own


def _read_modulus(prime: int, modulus: Any) -> tuple[int, ...]:
    """The coefficients of a monic polynomial, lowest first."""
    is_listed = isinstance(modulus, Sequence) or (is_array(modulus) and modulus.ndim)
    if is_listed or is_polynomial(modulus):
        coefficients = _listed_coefficients(prime, modulus)
    else:
        coefficients = []
        number = integer(modulus, "modulus", 0)
        if number < prime**2:
            raise ValueError(
                f"modulus is {show(number)}, which looks like a degree: pass a polynomial of that "
                "degree, as in GF(2, 0x11B) for 2^8 elements. For Z/p, pass p itself as the mod"
            )
        while number:
            number, digit = divmod(number, prime)
            coefficients.append(digit)
            _require_size(prime, len(coefficients) - 1)
    if len(coefficients) < 2:
        raise ValueError("modulus must be a polynomial with a degree of at least 1")
    if coefficients[-1] != 1:
        raise ValueError(
            f"modulus must be monic, but its highest coefficient is {show(coefficients[-1])}: "
            "list them from the lowest, or divide by that"
        )
    return tuple(coefficients)


def _listed_coefficients(prime: int, modulus: Any) -> list[int]:
    if own_modulus(modulus, "modulus") not in (None, prime):
        raise ValueError(
            f"modulus must be a polynomial modulo p = {show(prime)}, but has another mod"
        )
    terms = contents(lowest_first(modulus), "modulus")
    _require_size(prime, len(terms) - 1)
    residues = (int(x) if target.HAS_NUMPY and meaning(x) == "residue" else x for x in terms)
    coefficients = [integer(x, "each term of modulus") % prime for x in residues]
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return coefficients


def _require_size(prime: int, degree: int) -> None:
    if degree > MOST_FIELD_DEGREE or degree * prime.bit_length() > MOST_FIELD_BITS:
        raise ValueError(
            f"modulus is past the limit for a field, which is a degree of {MOST_FIELD_DEGREE} and "
            f"{MOST_FIELD_BITS} bits in all: use Poly, with pow(p, e, modulus)"
        )


@functools.lru_cache(maxsize=64)
def _checked(prime: int, coefficients: tuple[int, ...]) -> Extension:
    arithmetic = Extension(prime, coefficients)
    if not arithmetic.is_irreducible():
        raise ValueError(
            f"modulus is reducible modulo {show(prime)}, so it makes no field: pass an "
            "irreducible polynomial, such as a factor from Poly.factor, and not its degree"
        )
    return arithmetic
