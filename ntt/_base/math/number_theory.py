"""Primality, factoring and roots modulo a prime.

SymPy does the work past 64 bits. Word-sized numbers are settled here, because importing SymPy takes
longer than most transforms, and bundles do not have it.
"""

from __future__ import annotations

import bisect
import contextlib
import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable
from typing import Any

from ntt._base import target
from ntt._base.arguments import integer, show
from ntt._base.math.fields import BLS12_381_SCALARS, BN254_SCALARS, KNOWN_FIELDS

# No composite below 2^78 is a strong probable prime to all of these (Sorenson and Webster, 2017).
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)

# Testing for a prime takes cubic time, which is a minute here in Python's own arithmetic. The
# longest primes in common use are the 8,192 bits of Diffie-Hellman groups, and 2^19937 - 1.
MOST_PRIME_BITS = 20_000

MANY_PRIMES_BITS = 3145  # all the primes of `many_primes` together exceed 4 times 2 to this power


def _sympy() -> Any:
    try:
        import sympy
    except ImportError:
        return None
    return sympy


@functools.lru_cache(maxsize=1024)
def is_prime(n: int) -> bool:
    if n < 2 or any(n % p == 0 for p in _WITNESSES):
        return n in _WITNESSES
    if n >> 64 == 0:
        return all(_is_probable_prime(n, base) for base in _WITNESSES)
    # The commonest two need not wait for SymPy. They would crowd a pure bundle.
    if target.HAS_NUMPY and n in (BLS12_381_SCALARS, BN254_SCALARS):
        return True
    _require_testable(n)
    sympy = _sympy()
    return bool(sympy.isprime(n) if sympy else all(_is_probable_prime(n, b) for b in range(2, 66)))


def _require_testable(n: int) -> None:
    if n >> MOST_PRIME_BITS:
        raise ValueError(
            f"the modulus has {n.bit_length()} bits, but the limit is {MOST_PRIME_BITS} where it "
            "must be tested for a prime or factored: use a smaller one"
        )


def _is_probable_prime(n: int, base: int) -> bool:
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    x = pow(base, n >> twos, n)
    return x == 1 or n - 1 in itertools.accumulate(
        range(twos - 1), lambda y, _: y * y % n, initial=x
    )


def prime(value: Any, name: str, purpose: str) -> int:
    """An argument that has to be prime."""
    if value is None:
        raise ValueError(f"{name} must be a prime for {purpose}, not None")
    number = integer(value, name, 1)
    if not is_prime(number):
        raise ValueError(f"{name} must be a prime for {purpose}, but {show(number)} is not prime")
    return number


def find_primes(bits: int, order: int, count: int) -> list[int]:
    """Up to `count` of the largest primes below 2^bits that are 1 modulo `order`."""
    candidates = range(((1 << bits) - 2) // order * order + 1, 1, -order)
    return list(itertools.islice(filter(is_prime, candidates), count))


def many_primes(bound: int) -> tuple[int, ...]:
    """The fewest primes of 50 bits whose product is at least 4 * bound, which has at most
    `MANY_PRIMES_BITS`. The explicit CRT needs that margin, and it covers a sign."""
    primes, products = _all_many_primes()
    return primes[: bisect.bisect_left(products, 4 * bound) + 1]


@functools.cache
def _all_many_primes() -> tuple[tuple[int, ...], list[int]]:
    """They begin with `CRT_PRIMES`. _cpp/multiword/primes.hpp says why there are 63."""
    primes = tuple(find_primes(50, 1 << 36, 63))
    return primes, list(itertools.accumulate(primes, operator.mul))


def divide_out(n: int, divisor: int) -> tuple[int, int]:
    """How often the divisor goes into n > 0, and what is left."""
    if n % divisor:
        return 0, n
    pairs, rest = divide_out(n // divisor, divisor * divisor)
    return (2 * pairs + 1, rest) if rest % divisor else (2 * pairs + 2, rest // divisor)


def trial_division(n: int, trials: Iterable[int]) -> tuple[dict[int, int], int]:
    """The exponent of each trial that divides n when its turn comes, and what is left of n."""
    exponents = {}
    for trial in trials:
        if n % trial == 0:
            exponents[trial], n = divide_out(n, trial)
    return exponents, n


@functools.lru_cache(maxsize=64)
def prime_powers(mod: int) -> dict[int, int]:
    """The exponent of each prime in a modulus whose factors a result depends on."""
    _require_testable(mod)
    primes = prime_factors(mod)
    if primes is None:
        raise ValueError(
            f"this cannot be decided without the factors of {show(mod)}, which would take very "
            "long to find: if you know them, work modulo each, and join the results with ntt.crt"
        )
    return trial_division(mod, primes)[0]


def prime_factors(n: int, known: Iterable[int] = ()) -> list[int] | None:
    """The distinct prime factors in order, or None if finding them could take very long."""
    small, n = trial_division(n, known or range(2, min(n + 1, 1000)))
    found = set(small)
    pending = [n] if n > 1 else []
    while pending:
        n = pending.pop()
        if is_prime(n):
            found.add(n)
            continue
        parts = _split(n)
        if parts == [n]:
            return None
        pending += parts
    return sorted(found)


def _split(n: int) -> list[int]:
    """Smaller numbers with the same primes as a composite n, or [n] after a few seconds at most."""
    sympy = _sympy() if n >> 64 else None
    effort = (1 << 26) // max(256, n.bit_length() ** 2 // 256)
    if sympy:
        for exponent in sympy.primerange(n.bit_length() // 9):  # as no prime is below 2^9
            root, is_exact = sympy.integer_nthroot(n, exponent)
            if is_exact:
                return [int(root)]
    if sympy and effort >= 1000:  # or it would only repeat the trial division and the test
        # On python-flint's integers, SymPy 1.14 overflows a float for some powers past 2^1024.
        with contextlib.suppress(OverflowError):
            return [int(part) for part in sympy.factorint(n, limit=effort if n >> 110 else None)]
    # Pollard's rho needs about n^(1/4) steps, so it is only cut short past 64 bits.
    for constant in itertools.count(1):
        slow = fast = divisor = 1
        for _ in range(effort) if n >> 64 else itertools.count():
            slow, fast = (slow**2 + constant) % n, ((fast**2 + constant) ** 2 + constant) % n
            divisor = math.gcd(slow - fast, n)
            if divisor > 1:
                break
        if divisor < n:
            break
    return [divisor, n // divisor] if divisor > 1 else [n]


@functools.lru_cache(maxsize=1024)
def primitive_root(p: int) -> int:
    """The least generator of the multiplicative group modulo a prime."""
    factors = prime_factors(p - 1, KNOWN_FIELDS.get(p, ()))
    if factors is None:
        raise ValueError(
            f"the least primitive root of {show(p)} depends on the factors of p - 1, which would "
            "take very long to find: give the transform a root of unity with root="
        )
    return next(g for g in itertools.count(1) if all(pow(g, (p - 1) // q, p) != 1 for q in factors))


def check_length(n: int, p: int, factor: int = 1, name: str = "p") -> None:
    """Raise unless a field of p elements has roots of unity of order factor * n."""
    if (p - 1) % (factor * n) == 0:
        return
    needed = f"the length {show(n)}" if factor == 1 else f"twice the length {show(n)}"
    nearest = " and ".join(map(show, _nearest_divisors(n, (p - 1) // factor)))
    advice = f"the nearest lengths that do are {nearest}" if nearest else "no length does"
    raise ValueError(f"{needed} does not divide {name} - 1 = {show(p - 1)}: {advice}")


def _nearest_divisors(n: int, m: int) -> list[int]:
    """The divisors of m on either side of n, from as many of its factors as are quick to find."""
    factors = prime_factors(m) if m >> 64 == 0 else None
    below, above = {1} if m else set(), set()
    for q in factors or range(2, 1 << 16):
        while m and m % q == 0 and len(below) < 1 << 17:
            m //= q
            grown = {d * q for d in below}
            below |= {d for d in grown if d <= n}
            above |= {d for d in grown if d > n}
    return sorted(below)[-1:] + sorted(above)[:1]


def root_of_unity(n: int, p: int) -> int:
    """The default root of order n, which divides p - 1."""
    return pow(primitive_root(p), (p - 1) // n, p) if n > 2 else (-1) ** (n - 1) % p


def checked_root(root: Any, n: int, p: int) -> int:
    """The `root` argument of a transform that needs order n, or the default."""
    if root is None:
        return root_of_unity(n, p)
    w = integer(root, "root") % p
    require_order(lambda e: pow(w, e, p), n, f"modulo {show(p)}")
    return w


def require_order(power: Callable[[int], int], n: int, where: str) -> None:
    """Raise unless the root that has those powers is of order n."""
    for exponent in n, *(n // q for q in prime_factors(n) or ()):
        if (power(exponent) == 1) != (exponent == n):
            raise ValueError(
                f"root must have order {n} {where}, but root^{exponent} is "
                f"{show(power(exponent))}: leave it out for the default"
            )


def checked_shift(shift: Any, p: int) -> int:
    """The `shift` argument of a transform, as a residue."""
    residue = integer(shift, "shift") % p
    if not residue:
        raise ValueError(f"shift must not be 0 modulo {show(p)}: every point would be the same")
    return residue


def square_root(a: int, p: int) -> int | None:
    """The smaller square root, if any, of a non-zero residue modulo an odd prime (Cipolla)."""
    if pow(a, p // 2, p) != 1:
        return None
    t = next(t for t in itertools.count() if pow(t * t - a, p // 2, p) == p - 1)
    x, y, d = 1, 0, t * t - a  # (t + sqrt(d))^((p + 1) / 2) has no sqrt(d) part
    for bit in bin((p + 1) // 2)[2:]:
        x, y = (x * x + y * y * d) % p, 2 * x * y % p
        if bit == "1":
            x, y = (x * t + y * d) % p, (x + y * t) % p
    return min(x, p - x)
