"""`ntt` and `intt` for flat sequences, with the conventions of their namesakes."""

from __future__ import annotations

from typing import Any

from ntt._algorithms.polynomial.chirp import chirp_z
from ntt._algorithms.series.terms import geometric
from ntt._api.boundary.call import Call
from ntt._api.boundary.elements import require_finite_field
from ntt._api.boundary.lists import read_vector, write
from ntt._api.boundary.operands import term
from ntt._base import target
from ntt._base.arguments import choice, integer, show
from ntt._base.foreign import is_array, lowest_first, own_modulus
from ntt._base.math.number_theory import check_length, checked_root, checked_shift, prime
from ntt._base.named_rings import GF
from ntt._core.rings.list_fields import list_field_for
from ntt._engines.lists import products
from ntt._engines.lists.transform import loop_field


def ntt(
    a: Any,
    mod: Any = None,
    *,
    n: Any = None,
    root: Any = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: Any = 1,
) -> Any:
    """As `ntt.ntt`, in one dimension."""
    call = Call(mod)
    if target.HAS_EXTENSIONS and isinstance(mod or own_modulus(a, "a"), GF):
        return _in_extension(call, a, n, root, negacyclic, order, shift, inverse=False)
    values, p, w, s = _arguments(call, lowest_first(a), n, root, negacyclic, order, shift)
    values = _evaluate(values if s == 1 else _twisted(values, 1, s, p), w, p)
    return write(call, values if order == "natural" else _bit_reversed(values), is_array(a))


def intt(
    a: Any,
    mod: Any = None,
    *,
    n: Any = None,
    root: Any = None,
    negacyclic: bool = False,
    order: str = "natural",
    shift: Any = 1,
) -> Any:
    """As `ntt.intt`, in one dimension."""
    call = Call(mod)
    if target.HAS_EXTENSIONS and isinstance(mod or own_modulus(a, "a"), GF):
        return _in_extension(call, a, n, root, negacyclic, order, shift, inverse=True)
    values, p, w, s = _arguments(call, a, n, root, negacyclic, order, shift)
    if not values:
        return write(call, [], is_array(a))
    values = values if order == "natural" else _bit_reversed(values)
    values = _evaluate(values, pow(w, -1, p), p)
    return write(call, _twisted(values, pow(len(values), -1, p), pow(s, -1, p), p), is_array(a))


def _arguments(
    call: Call, a: Any, n: Any, root: Any, negacyclic: bool, order: str, shift: Any
) -> tuple[list[int], int, int, int]:
    """The residues at their final length, the prime, and w and s such that point k is s * w^k."""
    exact = read_vector(a, "a", call)
    root = None if root is None else term(root, "root", call)
    shift = term(shift, "shift", call)
    if target.HAS_RATIONALS:
        require_finite_field(call.ring, "a transform")
    p = prime(call.mod, "mod", "a transform")
    s = checked_shift(shift, p)
    values = products.reduced(exact, p)
    length = _length(values, n, order)
    if not length:
        return [], p, 1, s
    turns = 2 if negacyclic else 1
    check_length(length, p, turns)
    values = values[:length] + [0] * (length - len(values))
    w = checked_root(root, turns * length, p)
    return (values, p, w * w % p, s * w % p) if negacyclic else (values, p, w, s)


def _length(values: list[int], n: Any, order: str) -> int:
    length = len(values) if n is None else integer(n, "n", 1)
    if choice(order, "order", ("natural", "bit-reversed")) != "natural" and length & (length - 1):
        raise ValueError(f"bit-reversed order needs a power of two, not the length {show(length)}")
    return length


def _in_extension(
    call: Call, a: Any, n: Any, root: Any, negacyclic: bool, order: str, shift: Any, inverse: bool
) -> Any:
    """Either transform over a `GF`, by Bluestein's way at every length."""
    exact = read_vector(a, "a", call)
    field: Any = list_field_for(call.mod)
    s = field.checked_shift(term(shift, "shift", call))
    length = _length(exact, n, order)
    if not length:
        return write(call, [], is_array(a))
    turns = 2 if negacyclic else 1
    field.check_length(length, turns)
    w = field.checked_root(None if root is None else term(root, "root", call), turns * length)
    if negacyclic:
        s, w = s * w, w * w
    reordered = list if order == "natural" else _bit_reversed
    values = field.storage.resized(field.reduce(exact), length)
    if inverse:
        sums = chirp_z(field, reordered(values), field.reciprocal(w, "root"), length)
        weights = geometric(field, field.reciprocal(s, "shift"), length)
        out = field.scale(field.times(sums, weights), field.reciprocal(length, "the length"))
    else:
        out = reordered(chirp_z(field, field.times(values, geometric(field, s, length)), w, length))
    return write(call, field.lift(out), is_array(a))


def _twisted(values: list[int], first: int, ratio: int, p: int) -> list[int]:
    """values[j] * first * ratio^j."""
    out = []
    for value in values:
        out.append(value * first % p)
        first = first * ratio % p
    return out


def _bit_reversed(values: list[int]) -> list[int]:
    order = [0] if values else []
    while len(order) < len(values):
        order = [2 * i for i in order] + [2 * i + 1 for i in order]
    return [values[i] for i in order]


def _evaluate(values: list[int], w: int, p: int) -> list[int]:
    """sum(values[j] * w^(j*k)) for each k. It may overwrite `values`."""
    n = len(values)
    if n <= 1:
        return values
    if n & (n - 1) == 0:
        loop_field(p, w, n).forward(values)
        return _bit_reversed(products.reduced(values, p))
    # Bluestein: j*k = C(j+k, 2) - C(j, 2) - C(k, 2), which makes the sum a correlation.
    # It repeats `chirp_z`, which would bring a ring into a bundle that only transforms.
    powers = _twisted([1] * n, 1, w, p)
    exponents = [i * (i - 1) // 2 % n for i in range(2 * n - 1)]
    scaled = [value * powers[-e] % p for value, e in zip(values, exponents)]
    sums = products.product(scaled[::-1], [powers[e] for e in exponents], p)[n - 1 : 2 * n - 1]
    return [value * powers[-e] % p for value, e in zip(sums, exponents)]
