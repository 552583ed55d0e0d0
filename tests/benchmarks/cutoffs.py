"""A trial for each name in ntt/_base/cutoffs.py: work on both sides of it, timed at three values.

A value is right if neither half nor twice of it is clearly faster. CUTOFFS="A B" picks trials.
"""

import math
import operator
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import sympy
from rows import P, number, pushes, residues
from scale import size, times
from timing import best_times

import ntt
from ntt import integers
from ntt._base import cache, cutoffs
from ntt._core.product import schonhage_strassen
from ntt._engines import engines
from ntt._engines.lists import products

sys.path.append(str(Path(__file__).parents[1]))
from moving import moved

WIDE = 2**61 - 1


def around(value):
    """Sizes for which halving or doubling a cutoff changes the way."""
    return [max(1, int(value * factor)) for factor in (0.6, 0.85, 1.2, 1.7)]


def convolutions(sizes, mod, **options):
    return [
        partial(ntt.convolve, residues(m, mod), residues(n, mod), mod, **options) for m, n in sizes
    ]


def short_factors(mod):
    shorter = [4 << k for k in range(9)]
    return convolutions([(m, n) for n in shorter for m in (n, 10_000)], mod)


def wide_convolutions(sizes):
    def operand(terms, bits):
        return [number(bits) for _ in range(size(terms))]

    return [partial(ntt.convolve, operand(m, bits), operand(n, bits)) for m, n, bits in sizes]


def with_outliers():
    b = [number(70) for _ in range(size(2000))]
    return [partial(ntt.convolve, [number(bits)] * 3 + b, b) for bits in (300, 600, 1200, 2400)]


def many_axes(mode, counts, bits=20):
    def call(count):
        a = residues((2,) * count, 2**20).astype(object) << (bits - 20)
        return partial(ntt.convolve, a, a + 1, mode=mode)

    return list(map(call, counts))


def transforms(lengths, rows=1):
    def call(length):
        prime = ntt.primes.find(30, length)[0]
        return partial(ntt.ntt, residues((rows, length), prime), prime)

    return list(map(call, map(size, lengths)))


def poly(terms):
    return ntt.Poly(residues(terms, P), P)


def wide_poly(terms, mod=2**255 - 19):
    return ntt.Poly([number(mod.bit_length()) for _ in range(size(terms))], mod)


def limb_products(sizes):
    return [
        partial(wide_poly(m, 2**bits - 1).__mul__, wide_poly(n, 2**bits - 1))
        for bits in (128, 255, 1024)
        for m, n in sizes
    ]


def middling_wide_products():
    exact = wide_convolutions([(n, n, bits) for n in (32, 128, 512, 2048) for bits in (128, 1024)])
    return exact + limb_products(squares([64, 256, 1024, 4096]))


def int_products(sizes, multiply=ntt.multiply, **options):
    return [partial(multiply, number(m), number(n), **options) for m, n in sizes]


def on_numbers(function, sizes):
    return [partial(function, *map(number, bits)) for bits in sizes]


def transform_bits():
    return 64 * getattr(engines.current().conversions.midsize, "_transform_limbs", 64)


def powers_modulo(moduli):
    return [partial(integers.powmod, m // 3, number(500), m) for m in moduli]


def on_two_threads(x, y):
    with ntt.set_workers(2):
        ntt.multiply(x, y)


def short_operators(bits, sign):
    """In a process of its own, as those cutoffs are read when `Integer` is defined."""
    code = f"""if True:
        from ntt._base import cutoffs
        cutoffs.SHORT_OPERATOR_BITS = {cutoffs.SHORT_OPERATOR_BITS}
        cutoffs.SCHOOLBOOK_BITS = {cutoffs.SCHOOLBOOK_BITS}
        from ntt.integers import Integer
        x, y = Integer({number(4 * bits // 3):#x}), Integer({number(2 * bits // 3):#x})
        for _ in range({size(200_000)}):
            x {sign} y
    """
    subprocess.run([sys.executable, "-c", code], check=True)


def list_products(sizes):
    operands = [(residues(m, P).tolist(), residues(n, P).tolist()) for m, n in sizes]
    return [partial(products.product, a, b, P) for a, b in operands]


def product_on_pypy(bits):
    code = f"""if True:
        import random
        from ntt._base import cutoffs
        from ntt._engines.lists import products
        cutoffs.PYPY_PRODUCT_BITS = {cutoffs.PYPY_PRODUCT_BITS}
        products.multiply(random.getrandbits({size(bits)}), random.getrandbits({size(bits)}))
    """
    subprocess.run(["pypy3", "-c", code], cwd=Path(__file__).parents[2], check=True)


def factorials(calls):
    """Some calls, of which the first finds no table."""
    cache._tables.clear()
    for k in calls:
        ntt.modular.factorial(k, P)


def squares(sizes):
    return [(n, n) for n in sizes]


# Each takes the value as it stands, and gives the calls to time.
TRIALS = {
    "level": lambda _: short_factors(P),
    "wide_level": lambda _: short_factors(10**9 + 7),
    "call": lambda _: short_factors(P),
    "narrow_product": lambda _: convolutions(
        [((16, 1000), (16, 4 << k)) for k in range(7)], 10**9 + 7, axes=1
    ),
    "lone_product": lambda _: short_factors(10**9 + 7),
    "wide_product": lambda _: short_factors(WIDE),
    "direct_step": lambda _: short_factors(P),
    "builtin_per_bit": lambda c: int_products([(10**7, n) for n in around(c)]),
    "builtin_bits": lambda c: int_products(squares(around(c))),
    "newton_bits": lambda c: (
        on_numbers(integers.divmod, [(2 * n, n) for n in around(2 * c)])
        + on_numbers(integers.divmod, [(10**5, n) for n in around(c // 4)])
    ),
    "lehmer_bits": lambda c: (
        on_numbers(integers.gcd, squares(around(8 * c)))
        + on_numbers(integers.xgcd, squares(around(c)))
    ),
    "FEW_INT_PRODUCTS": lambda c: [
        partial(operator.mul, ntt.Poly([3**500] * n), ntt.Poly([5**500])) for n in around(c)
    ],
    "SHORT_TERMS": lambda c: convolutions([(n, 2) for n in around(c)], P),
    "SHORT_PRODUCTS": lambda c: convolutions(squares(map(math.isqrt, around(c))), P),
    "SMALLEST_BLOCK": lambda c: convolutions(squares(around(2 * c)), P, method="ntt"),
    "NORM_TERMS": lambda c: [partial(ntt.convolve, *residues((2, n), 2**19)) for n in around(c)],
    "DIRECT_WIDE_TERMS": lambda c: wide_convolutions([(1000, n, 100) for n in around(c)]),
    "DIRECT_WIDE_BITS": lambda c: wide_convolutions([(1000, 4, bits) for bits in around(c)]),
    "OBJECT_BITS": lambda _: with_outliers(),
    "LIMB_PRODUCT": lambda _: limb_products([*squares([12, 24, 48, 96]), (4000, 3), (4000, 8)]),
    "DIGIT_STEP": lambda _: middling_wide_products(),
    "NUMBER_STEP": lambda _: limb_products([(16_000, n) for n in (1, 2, 4, 8)]),
    "PACKED_DIGIT": lambda _: middling_wide_products(),
    "WRAPPING_PADDING": lambda _: convolutions(
        squares(range(20_000, 65_536, 10_000)), P, mode="cyclic", n=2**16
    ),
    "LEAST_RANKED_PADDING": lambda _: many_axes("same", [9, 10, 11]),
    "MOST_PADDING": lambda _: many_axes("cyclic", [4, 5, 6, 7, 8]),
    "BITS_PER_PADDING": lambda c: [x for n in around(19 * c) for x in many_axes("cyclic", [9], n)],
    "PADDING_PER_RANK": lambda _: many_axes("same", [7, 8, 9, 10, 11]),
    "LONGEST_COLUMN": lambda c: transforms([c, 2 * c], rows=16),
    "DIRECT_LENGTH": lambda c: transforms([*map(sympy.nextprime, around(c))], rows=1000),
    "LONG_DIVISION_TERMS": lambda c: [
        partial(ntt.series.inverse, residues(n, P) | 1, n, P) for n in around(c)
    ],
    "PRODUCTS_PER_EXP": lambda c: [
        partial(ntt.series.power, residues(2**15, P) | 1, 2**k, size(2**15), P) for k in around(c)
    ],
    "SPARSE_TERMS": lambda c: [
        partial(ntt.series.exp, np.arange(k + 1), size(2**17), P) for k in around(c)
    ],
    "SPARSE_DIVISOR_TERMS": lambda c: [
        partial(ntt.series.inverse, np.arange(1, k + 2), size(2**17), P) for k in around(c)
    ],
    "NARROWER_BY": lambda c: [
        partial(ntt.series.compose, [1] * (50 // k), [0, 2**20, 1], 400) for k in around(c / 2)
    ],
    "WIDER_INVERSE": lambda c: [
        partial(ntt.series.divide, ntt.convolve(a, a), a, len(a))
        for a in ([1] + [3**bits] * size(1000) for bits in (1, 40, 600))
    ],
    "EUCLID_DEGREE": lambda c: [partial(poly(8 * n).xgcd, poly(8 * n)) for n in around(c)],
    "LIMB_EUCLID_DEGREE": lambda c: [
        partial(wide_poly(8 * n).gcd, wide_poly(8 * n)) for n in around(c)
    ],
    "HORNER_TERMS": lambda c: [partial(poly(n), residues(1000, P)) for n in around(c)],
    "HORNER_POINTS": lambda c: [partial(poly(10_000), residues(n, P)) for n in around(c)],
    "SUBSET_TILE": lambda _: [
        partial(ntt.bitwise.convolve, *residues((2, 2**16), P), P, op="subset")
    ],
    "ONLINE_BLOCK": lambda _: [partial(pushes, residues(2**14, P).tolist())],
    "TERMWISE_TILE": lambda _: (
        [
            partial(function, residues(2**22, P) | 1, P)
            for function in (ntt.modular.inverse, ntt.modular.cumprod)
        ]
        + [partial(ntt.modular.power, residues(2**22, P), 10**6, P)]
    ),
    "FEW_INVERSES": lambda _: [
        partial(ntt.modular.inverse, residues(n, P) | 1, P) for n in (6, 12, 100)
    ],
    "PRODUCTS_PER_DIGITS": lambda c: [
        partial(ntt.modular.dot, residues((300, 1, n), P), residues((300, n), P), P)
        for n in around(c)
    ],
    "TABLE_FACTORIALS": lambda c: [partial(factorials, [[k]] * 4) for k in around(c)],
    "TABLE_PER_FACTORIAL": lambda c: [
        partial(factorials, [residues(2**16, n << 16)]) for n in around(c)
    ],
    "DIGITS_PER_CALL": lambda _: int_products(squares(int(1.5**k * 20_000) for k in range(12))),
    "BUILTIN_AREA": lambda c: int_products(squares(map(math.isqrt, around(c)))),
    "NARROW_FACTOR_BITS": lambda c: int_products([(50_000, n) for n in around(c)]),
    "KARATSUBA_LIMBS": lambda c: int_products(squares(around(64 * c))),
    "TRANSFORM_LIMBS": lambda _: int_products(squares(around(transform_bits()))),
    "BARRETT_SHARE": lambda c: powers_modulo(map(number, around(c * transform_bits()))),
    "WRAPPING_SHARE": lambda c: powers_modulo(2**n - 1 for n in around(c * transform_bits())),
    "MIDSIZE_BITS": lambda c: int_products([(n, n // 16) for n in around(c)]),
    "LONG_BITS": lambda c: int_products(squares(around(c))),
    "UNSTORED_USES": lambda c: on_numbers(
        integers.divmod, [(k * 2 * 10**6, 2 * 10**6) for k in range(2, 2 * c + 2)]
    ),
    "COST_PER_THREAD": lambda _: int_products(
        squares(int(1.5**k * 10**6) for k in range(6)), on_two_threads
    ),
    "FOLDING_BITS": lambda c: powers_modulo(3 * 2**n - 1 for n in around(c)),
    "SCHOOLBOOK_BITS": lambda c: [partial(short_operators, n // 2, "*") for n in around(c)],
    "SHORT_BITS": lambda c: [partial(integers.power, 3, n // 2) for n in around(c)],
    "SHORT_OPERATOR_BITS": lambda c: [partial(short_operators, n // 2, "//") for n in around(c)],
    "BUILTIN_ROOT_BITS": lambda c: on_numbers(integers.isqrt, zip(around(c))),
    "BUILTIN_GCD_BITS": lambda c: on_numbers(integers.gcd, squares(around(c))),
    "BUILTIN_MODULUS_BITS": lambda c: powers_modulo(map(number, around(c))),
    "READ_BY_HALVES_DIGITS": lambda c: [partial(integers.from_decimal, "7" * n) for n in around(c)],
    "WRITE_BY_HALVES_BITS": lambda c: on_numbers(integers.to_decimal, zip(around(c))),
    "REBASE_DIGITS": lambda c: on_numbers(integers.to_decimal, zip(around(10**6))),
    "FEW_MODULI": lambda c: [
        partial(ntt.crt, residues((n, 1000), P), ntt.primes.find(30, 2, n)) for n in around(c)
    ],
    "SIEVED_PER_FACTOR": lambda c: [
        partial(integers.binomial, n * 10**4, 10**4) for n in around(c)
    ],
    "BUILTIN_DIVISION_BITS": lambda c: [
        partial(ntt.convolve, [number(2 * n)] * 20, [1], number(n)) for n in around(c)
    ],
    "BUILTIN_FACTORIAL": lambda c: [partial(ntt.integers.factorial, n) for n in around(c)],
    "RECURSION_BITS": lambda c: [
        partial(schonhage_strassen.multiply, number(n), number(n)) for n in around(c)
    ],
    "DIRECT_LIST_TERMS": lambda c: list_products([(1000, n) for n in around(c)]),
    "DECIMAL_BITS": lambda c: list_products(squares(around(c // 70))),
    "CPYTHON_PRODUCT_BITS": lambda c: int_products(squares(around(c)), products.multiply),
    "PYPY_PRODUCT_BITS": lambda c: [partial(product_on_pypy, n) for n in around(c)],
}


def report():
    print("| cutoff | value | time at half of it | at twice |\n" + "| --- " * 4 + "|")
    costs = engines.current().machine.costs._asdict()
    for name in os.environ.get("CUTOFFS", "").split() or TRIALS:
        value = costs.get(name, getattr(cutoffs, name, None))
        calls, turns = TRIALS[name](value), [[], [], []]
        for _ in range(times(3)):
            for results, factor in zip(turns, (1, 0.5, 2)):
                with moved(**{name: type(value)(value * factor)}):
                    results.append(best_times(calls, seconds=0, rounds=1))
        now, *others = (math.prod(map(min, zip(*results))) for results in turns)
        half, twice = ((other / now) ** (1 / len(calls)) for other in others)
        print(f"| {name} | {value} | {half:.2f} | {twice:.2f} |", flush=True)
