"""Random calls of every exact function, on every engine, against FLINT and GMP.

python tests/campaign.py COUNT [FIRST_SEED]. One seed is one case, so a failure can be run alone.
"""

import collections
import contextlib
import math
import random
import sys
from unittest import mock

import flint
import gmpy2
import numpy as np
from moving import moved
from oracles import BABY_BEAR, BLS12_381, GOLDILOCKS, P

import ntt
from ntt._engines import engines

PRIMES = [2, 3, 17, 257, 7681, P, 10**9 + 7, 2**30 - 2**18 + 1, BABY_BEAR, 16380 * 2**36 + 1]
PRIMES += [2**50 - 27, 2**61 - 1, GOLDILOCKS, 2**64 - 59, 2**89 - 1]
PRIMES += [BLS12_381, 2**256 - 2**32 - 977, 3 * 2**534 + 1]
Z = flint.fmpz_poly


class Draw(random.Random):
    """Sizes and values that crowd around powers of two."""

    def size(self, most):
        if self.random() < 0.01:
            most *= 30
        near = 2 ** self.randrange(most.bit_length()) + self.randrange(-1, 3)
        return self.choice([near, int(most ** self.random())])

    def number(self, most_bits):
        bits = self.size(most_bits)
        value = self.choice([self.getrandbits(bits), 2**bits - 1, 2**bits])
        return value * self.choice([1, -1])

    def modulus(self):
        return self.choice(
            [None, self.choice(PRIMES), abs(self.number(self.choice([100, 2100]))) or 1]
        )

    def terms(self, count, mod):
        high = (
            mod
            if mod and self.random() < 0.8
            else 2 ** self.choice([1, 14, 24, 31, 63, 64, 90, 400])
        )
        low = self.choice([0, -high])
        if self.random() < 0.3:
            pool = self.choice([[high - 1], [low], [low, high - 1], [0, 0, 0, 1]])
            return self.choices(pool, k=count)
        return [self.randrange(low, high) for _ in range(count)]

    def holders(self, *operands):
        """The operands as lists, or as arrays of the first dtype that fits from a random one on."""
        if self.random() < 0.3:
            return operands
        dtypes = ["i1", "u2", "i4", "i8", "u8"][self.randrange(6) :]

        def fitting(terms):
            fits = (t for t in map(np.iinfo, dtypes) if t.min <= min(terms) and max(terms) <= t.max)
            return next((limits.dtype for limits in fits), object)

        return [np.array(terms, fitting(terms)) for terms in operands]


def first(poly, n, mod):
    return [int(c) % mod if mod else int(c) for c in [*poly.coeffs(), *[0] * n][:n]]


def over(mod):
    return flint.fmpz_mod_poly_ctx(mod)


def same(poly, expected):
    return poly.coeffs == first(expected, expected.length(), None)


def convolve(draw):
    mod, m, n = draw.modulus(), draw.size(700) + 1, draw.size(700) + 1
    a, b = draw.terms(m, mod), draw.terms(n, mod)
    if draw.random() < 0.05:
        a[draw.randrange(m)] = draw.number(3000)
    method = draw.choice(
        ["auto", "auto", "ntt", "ntt", "fft", "direct" if m * n < 10**5 else "auto"]
    )
    mode = draw.choice(["full", "full", "same", "valid", "cyclic", "negacyclic", "correlate"])
    full = first(Z(a) * Z(b), m + n - 1, mod)

    def ours(function, b, **options):
        product = function(*draw.holders(a, b), mod, method=method, **options)
        return product if isinstance(product, list) else product.tolist()

    if mode == "correlate":
        return ours(ntt.correlate, b[::-1]) == full
    if "cyclic" in mode:
        k, sign = draw.size(700) + 1, 1 if mode == "cyclic" else -1
        expected = first(Z(full) % Z([-sign, *[0] * (k - 1), 1]), k, mod)
        return ours(ntt.convolve, b, mode=mode, n=k) == expected
    windows = {
        "full": full,
        "same": full[(n - 1) // 2 :][:m],
        "valid": full[min(m, n) - 1 : max(m, n)],
    }
    return ours(ntt.convolve, b, mode=mode) == windows[mode]


def batch(draw):
    mod, m, n, rows = draw.modulus(), draw.size(60) + 1, draw.size(60) + 1, draw.randrange(1, 6)
    a = [draw.terms(m, mod) for _ in range(rows)]
    b = [draw.terms(n, mod) for _ in range(draw.choice([1, rows]))]
    expected = [first(Z(x) * Z(b[i % len(b)]), m + n - 1, mod) for i, x in enumerate(a)]
    return ntt.convolve(b, a, mod, axes=1, method=draw.choice(["auto", "ntt"])) == expected


def transform(draw):
    p = draw.choice(PRIMES)
    n = int(gmpy2.gcd(p - 1, 2 ** draw.size(3) * draw.choice([1, 4, 32, 3, 15, 17, 7, 11 * 23])))
    n = n if n < 20_000 else 1
    a, root, k = draw.terms(n, p), ntt.primes.root_of_unity(n, p), draw.randrange(n)
    out = ntt.ntt(a, p)
    return out[k] == over(p)(a)(pow(root, k, p)) and ntt.intt(out, p) == [x % p for x in a]


def bitwise(draw):
    mod, n, op = draw.modulus(), 2 ** draw.randrange(7), draw.choice(["xor", "and", "or", "subset"])
    a, b, k = draw.terms(n, mod), draw.terms(n, mod), draw.randrange(n)
    index = {"xor": int.__xor__, "and": int.__and__, "or": int.__or__}.get(op)
    index = index or (lambda i, j: -1 if i & j else i | j)
    term = sum(x * y for i, x in enumerate(a) for j, y in enumerate(b) if index(i, j) == k)
    return ntt.bitwise.convolve(a, b, mod, op=op)[k] == (term % mod if mod else term)


def crt(draw):
    moduli, x = draw.sample(PRIMES, draw.randrange(1, 6)), draw.number(300)
    return ntt.crt([x % m for m in moduli], moduli) == x % math.prod(moduli)


def multiply(draw):
    x, y = draw.number(40_000), draw.number(40_000)
    method = draw.choice(["auto", "ntt", "ntt", "fft", "schonhage-strassen"])
    return ntt.multiply(x, y, method=method) == gmpy2.mpz(x) * y


def divide(draw):
    y = draw.number(5000) or 1
    x, root = draw.number(5000) * y + draw.choice([-1, 0, 1, draw.number(5000)]), draw.number(3000)
    square = abs(root * root + draw.choice([-1, 0, x]))
    return (ntt.integers.divmod(x, y), ntt.integers.isqrt(square)) == (
        gmpy2.f_divmod(x, y),
        gmpy2.isqrt(square),
    )


def decimal(draw):
    x, y = gmpy2.mpz(draw.number(30_000)), gmpy2.mpz(10) ** draw.size(3000) - draw.randrange(2)
    integers = ntt.integers
    ours = (
        integers.to_decimal(x),
        integers.from_decimal(str(y)),
        integers.multiply_decimal(str(x), str(y)),
    )
    return ours == (str(x), y, str(x * y))


def powers(draw):
    x, e, n = draw.number(60), draw.size(60), draw.size(5000)
    ours = (
        ntt.integers.power(x, e),
        ntt.integers.factorial(n),
        ntt.integers.product(range(n, n + e)),
    )
    return ours == (gmpy2.mpz(x) ** e, gmpy2.fac(n), flint.fmpz(n).rising(e))


def series(draw):
    p, n = draw.choice(PRIMES), draw.size(200) + 1
    a, ring = [1, *draw.terms(draw.size(200), p)], over(p)
    kind = draw.choice(["inverse", "power", "sqrt", "log"])
    if kind == "inverse":
        return ntt.series.inverse(a, n, p) == first(ring(a).inverse_series_trunc(n), n, p)
    if kind == "power":
        a, e = draw.choice([a, [0, 5, *a], [3, *a]]), abs(draw.number(60)) % 2**62
        return ntt.series.power(a, e, n, p) == first(ring(a).pow_trunc(e, n) if e else Z(1), n, p)
    if kind == "sqrt":
        return ntt.series.sqrt((Z(a) ** 2).coeffs(), n, p) == first(Z(a), n, p)
    n = min(n, p)
    log = ntt.series.log(a, n, p)
    error = ring(log).derivative() * ring(a) - ring(a).derivative()
    return not any(first(error, n - 1, p)) and ntt.series.exp(log, n, p) == first(Z(a), n, p)


def compose(draw):
    p, n = draw.choice(PRIMES), min(draw.size(40) + 2, 200)
    f, g, ring = draw.terms(n, p), [0, 1, *draw.terms(draw.size(40), p)], over(p)
    top = ring([0] * n + [1])
    if draw.random() < 0.7:
        return ntt.series.compose(f, g, n, p) == first(ring(f).compose_mod(ring(g), top), n, p)
    return ring(g[:n]).compose_mod(ring(ntt.series.revert(g, n, p)), top) == ring([0, 1])


def recurrence(draw):
    p, d, k = draw.choice(PRIMES), draw.size(20) + 1, abs(draw.number(20))
    weights, initial, ring = draw.terms(d, p), draw.terms(d, p), over(p)
    rest = ring([0, 1]).pow_mod(k, ring([*(-w for w in weights[::-1]), 1]))
    term = sum(c * s for c, s in zip(first(rest, d, p), initial)) % p
    terms = first(
        ring(initial) * ring([1, *(-w for w in weights)]).inverse_series_trunc(2 * d), 2 * d, p
    )
    order = ring.minpoly(terms).degree()
    found = ntt.series.find_recurrence(terms, p)
    return ntt.series.nth_term(initial, weights, k, p) == term and len(found) == order


def division(draw):
    p = draw.choice(PRIMES)
    ring, a, b = over(p), draw.terms(draw.size(150), p), [*draw.terms(draw.size(100), p), -1]
    x, y, kind = ntt.Poly(a, p), ntt.Poly(b, p), draw.choice(["divmod", "divmod", "gcd", "pow"])
    if kind == "divmod":
        return all(map(same, divmod(x, y), divmod(ring(a), ring(b))))
    if kind == "pow":
        e = draw.randrange(1, 40)
        return same(pow(x, e, y), ring(a).pow_mod(e, ring(b)) % ring(b))
    g, s, t = x.xgcd(y)
    return same(g, ring(a).gcd(ring(b))) and same(
        g, ring(s.coeffs) * ring(a) + ring(t.coeffs) * ring(b)
    )


def points(draw):
    p = draw.choice(PRIMES)
    ring, a, xs = over(p), draw.terms(draw.size(400), p), draw.terms(draw.size(60), p)
    kind, poly = draw.choice(["evaluate", "interpolate", "roots", "shift"]), ntt.Poly(a, p)
    if kind == "evaluate":
        return poly(xs) == [int(ring(a)(x)) for x in xs]
    if kind == "shift":
        return same(poly.shift(len(xs)), ring(a).compose(ring([len(xs), 1])))
    if kind == "roots":
        expected = ring(1)
        for x in xs:
            expected *= ring([-x, 1])
        product = ntt.Poly.product([[-x, 1] for x in xs], p)
        return same(ntt.Poly.from_roots(xs, p), expected) and same(product, expected)
    xs = list({x % p for x in xs})
    low = ring(a[: len(xs)])
    return same(ntt.Poly.interpolate(xs, [int(low(x)) for x in xs], p), low)


def factors(draw):
    """Modulo a wider prime, one case takes many seconds on the numpy engine."""
    p = draw.choice([q for q in PRIMES if q < 2**100])
    f = over(p)([*draw.terms(draw.size(12) % 40, p), 1]) ** draw.randrange(1, 4)
    f *= over(p)([*draw.terms(draw.size(12) % 40, p), -1])
    ours = ntt.Poly(first(f, f.length(), p), p)
    expected = sorted((first(g, g.length(), p), count) for g, count in f.factor()[1])
    found = sorted((g.coeffs, count) for g, count in ours.factor()[1])
    return found == expected and ours.roots() == sorted(int(root) for root, _ in f.roots())


def online(draw):
    mod, n = draw.modulus(), draw.size(300)
    a, b = draw.terms(n, mod), draw.terms(n, mod)
    return list(map(ntt.series.Online(mod).push, a, b)) == first(Z(a) * Z(b), n, mod)


def samples(draw):
    mod, start, count = draw.modulus() or P, draw.number(40), draw.size(60)
    f = Z(draw.terms(draw.size(40), mod))
    ours = ntt.series.extrapolate([f(i) for i in range(f.length())], start, count, mod)
    return ours == [f(x) % mod for x in range(start, start + count)]


def termwise(draw):
    p, count = draw.choice(PRIMES), draw.size(100) + 1
    a, n, k = draw.terms(count, p), draw.choices(range(3000), k=count), draw.randrange(-1, 1000)
    results = [
        ntt.modular.power(*draw.holders(a, n), p),
        ntt.modular.binomial(*draw.holders(n), k, p),
        ntt.modular.factorial(*draw.holders(n), p),
    ]
    return [list(map(int, each)) for each in results] == [
        [pow(x, e, p) for x, e in zip(a, n)],
        [gmpy2.comb(top, k) % p if k >= 0 else 0 for top in n],
        [gmpy2.fac(top) % p for top in n],
    ]


def euclid(draw):
    common = draw.choice([1, draw.number(5000)])
    x, y = draw.number(20_000) * common, draw.number(20_000) * common
    return ntt.integers.xgcd(x, y) == gmpy2.gcdext(x, y) and ntt.integers.gcd(x, y) == gmpy2.gcd(
        x, y
    )


def modulo(draw):
    m = abs(draw.number(20_000)) + draw.choice([0, 1]) or 1
    modulus, x, y, e = (
        ntt.integers.Modulus(m),
        draw.number(50_000),
        draw.number(20_000),
        draw.size(999),
    )
    found = modulus.reduce(x), modulus.multiply(x, y), modulus.power(y, e)
    return found == (gmpy2.mpz(x) % m, gmpy2.mpz(x) * y % m, gmpy2.powmod(y, e, m))


def roots_and_trees(draw):
    x, k = draw.number(30_000), draw.size(100) + 1
    moduli = [draw.number(1000) or 1 for _ in range(k)]
    found = ntt.integers.iroot(abs(x), k), ntt.integers.remainders(x, moduli)
    return found == (gmpy2.iroot(abs(x), k)[0], [gmpy2.mpz(x) % m for m in moduli])


CHECKS = [convolve] * 6 + [multiply] * 3 + [batch, transform, bitwise, crt, divide, decimal, powers]
CHECKS += [
    euclid,
    modulo,
    roots_and_trees,
    series,
    series,
    compose,
    recurrence,
    division,
    points,
    factors,
    online,
    samples,
    termwise,
]


def run_case(seed):
    """Returns the names of the check and the engine, or raises."""
    draw = Draw(seed)
    check, name = draw.choice(CHECKS), draw.choice(ntt.info().engines)
    with contextlib.ExitStack() as stack:
        stack.enter_context(engines.using(name))
        if draw.random() < 0.5:  # move the cutoffs, so that small cases reach every path
            stack.enter_context(
                mock.patch("ntt._core.ints.division.GUARD_BITS", draw.choice([0, 1, 16]))
            )
            cutoffs = moved(
                builtin_per_bit=draw.randrange(200, 900),
                builtin_bits=draw.randrange(900, 2000),
                newton_bits=draw.randrange(100, 2000),
                lehmer_bits=draw.randrange(100, 2000),
                BUILTIN_AREA=draw.choice([0, 10**5]),
                KARATSUBA_LIMBS=draw.randrange(2, 20),
                TRANSFORM_LIMBS=draw.choice([0, 100, 10**4]),
                MIDSIZE_BITS=draw.choice([3000, 1 << 17]),
                LONG_BITS=draw.choice([1000, 1 << 17]),
                BUILTIN_ROOT_BITS=draw.randrange(100, 2000),
                BUILTIN_MODULUS_BITS=draw.choice([4, 400]),
                call=draw.choice([0, 5000]),
                SHORT_BITS=0,
                SHORT_PRODUCTS=draw.choice([0, 1 << 16]),
                SMALLEST_BLOCK=draw.choice([32, 256]),
                BUILTIN_DIVISION_BITS=draw.randrange(3, 100),
                EUCLID_DEGREE=draw.randrange(4, 30),
                LIMB_EUCLID_DEGREE=draw.randrange(4, 30),
                LIMB_PRODUCT=draw.choice([0.5, 1e6]),
                PACKED_DIGIT=draw.choice([0, 1e6]),
                LONGEST_COLUMN=draw.choice([4, 1 << 12]),
                ONLINE_BLOCK=draw.choice([1, 4, 16]),
                TERMWISE_TILE=draw.choice([8, 1 << 16]),
                TABLE_FACTORIALS=draw.choice([8, 1 << 21]),
                TABLE_PER_FACTORIAL=draw.choice([1, 192]),
                RECURSION_BITS=draw.choice([500, 10**5]),
            )
            stack.enter_context(cutoffs)
        try:
            assert check(draw), "a wrong answer"
        except Exception as error:
            raise AssertionError(f"seed {seed}: {check.__name__} on {name}") from error
    return check.__name__, name


if __name__ == "__main__":
    count, start = int(sys.argv[1]), int([*sys.argv, 0][2])
    cases = collections.Counter(
        name for seed in range(start, start + count) for name in run_case(seed)
    )
    print(f"{count} cases agree:", dict(cases))
