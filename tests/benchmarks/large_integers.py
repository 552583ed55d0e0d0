"""Mid-sized integers and whole jobs against gmpy2."""

import importlib.util
import itertools
import math
import operator
import random
import sys
from functools import partial
from pathlib import Path
from unittest import mock

import gmpy2
from gmpy2 import mpz
from rows import number
from scale import size
from timing import ByEngine, Rival, Row

import ntt
from ntt import integers
from ntt.integers import Integer


def against_gmp(work, ours, theirs, operands, target=None):
    rival = Rival("GMP", partial(theirs, *map(mpz, operands)), target)
    return Row(work, partial(ours, *operands), [rival])


# Each gives our function, that of gmpy2, and operands of about that many bits.
OPERATIONS = {
    "product": lambda bits: (ntt.multiply, operator.mul, [number(bits), number(bits)]),
    "divmod": lambda bits: (integers.divmod, divmod, [number(2 * bits), number(bits)]),
    "isqrt": lambda bits: (integers.isqrt, gmpy2.isqrt, [number(2 * bits)]),
    "to_decimal": lambda bits: (integers.to_decimal, str, [number(bits)]),
    "powmod": lambda bits: (
        integers.powmod,
        gmpy2.powmod,
        [number(bits - 1), number(256 if bits < 10**6 else 16), number(bits) | 1],
    ),
    "gcd": lambda bits: (integers.gcd, gmpy2.gcd, [number(bits), number(bits)]),
}


def midsized(_):
    for name, targets in {
        "product": {
            4096: 0.5,
            16_384: ByEngine(0.8, 1.2),
            65_536: ByEngine(1.6, 2.5),
            262_144: ByEngine(3, 5),
        },
        "divmod": {65_536: 0.8, 262_144: 1.5},
        "powmod": {65_536: 2, 262_144: 3},
        "gcd": {10**5: 0.5, 10**7: 1.5},
    }.items():
        for bits, target in targets.items():
            yield against_gmp(f"{name}, {bits:,} bits", *OPERATIONS[name](bits), target)

    primes = _primes(size(8000), 61)
    random.seed(0)
    residues = [random.randrange(prime) for prime in primes]
    rival = Rival(
        "16 of ours with 500",
        lambda: [ntt.crt(residues[i::16], primes[i::16]) for i in range(16)],
        0.33,
        lambda parts, x: parts == [x % math.prod(primes[i::16]) for i in range(16)],
        own=True,
    )
    yield Row("crt of 8,000 61-bit moduli", partial(ntt.crt, residues, primes), [rival])

    values = [*range(10**6, 10**6 + 1000)]
    rivals = [Rival(x.__name__, partial(_small_steps, [*map(x, values)])) for x in (int, mpz)]
    yield Row(
        "3,000 operators on small values", partial(_small_steps, [*map(Integer, values)]), rivals
    )


def _small_steps(values):
    return [(x * x + 1) % 1009 for x in values]


def _primes(count, bits):
    following = itertools.accumulate(
        range(count), lambda p, _: gmpy2.next_prime(p), initial=number(bits)
    )
    return [int(prime) for prime in following][1:]


def pi_on(kind, isqrt):
    """The function `pi` of docs/examples/pi.py, on that type of integer, with no progress bar."""
    examples = Path(__file__).parents[2] / "docs/examples"
    with mock.patch.object(sys, "path", [str(examples), *sys.path]):
        specification = importlib.util.find_spec("pi")
        example = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(example)
    vars(example).update(Integer=kind, isqrt=isqrt, progress=lambda steps, _: steps)
    return example.pi


def _lucas_lehmer_by_modulus(p, s, steps):
    mersenne = integers.Modulus(2**p - 1)
    for _ in range(steps):
        s = mersenne.multiply(s, s) - 2
    return s


def _lucas_lehmer_by_masks(kind, p, s, steps):
    mersenne, s = kind(2**p - 1), kind(s)
    for _ in range(steps):
        s = s * s
        s = (s & mersenne) + (s >> p)
        s = (s - mersenne if s >= mersenne else s) - 2
    return s


def _batch_gcd(kind, gcd, moduli):
    """What each modulus shares with the others, by a product tree and a remainder tree."""
    levels = [[*map(kind, moduli)]]
    while len(level := levels[-1]) > 1:
        levels.append([*map(operator.mul, level[::2], level[1::2]), *level[len(level) & ~1 :]])
    rests = levels.pop()
    for level in reversed(levels):
        rests = [rests[i // 2] % (node * node) for i, node in enumerate(level)]
    return [gcd(rest // m, m) for rest, m in zip(rests, levels[0])]


def _batch_gcd_by_remainders(moduli):
    squares = [ntt.multiply(m, m) for m in moduli]
    rests = integers.remainders(integers.product(moduli), squares)
    return [integers.gcd(integers.divmod(rest, m)[0], m) for rest, m in zip(rests, moduli)]


def _rsa_moduli(count):
    """Products of two 1,024-bit numbers with no small factor. The last and the first share one.

    True primes would take minutes to find, and cost a batch GCD the same.
    """
    small = gmpy2.primorial(5000)
    rough = (x for x in map(number, itertools.repeat(1024)) if gmpy2.gcd(x, small) == 1)
    factors = [*itertools.islice(rough, 2 * count - 1)]
    return [*map(operator.mul, factors[::2], [*factors[1::2], factors[0]])]


def jobs(_):
    rival = Rival("gmpy2", partial(pi_on(mpz, gmpy2.isqrt), size(10**6)), 1.3)
    yield Row("10^6 digits of pi", partial(pi_on(Integer, integers.isqrt), size(10**6)), [rival])

    steps = size(216_091), number(216_000), size(500)
    masks = partial(_lucas_lehmer_by_masks, mpz, *steps)
    work = "500 Lucas-Lehmer steps for 2^216091 - 1"
    yield Row(work, partial(_lucas_lehmer_by_masks, Integer, *steps), [Rival("gmpy2", masks)])
    rival = Rival("gmpy2", masks, ByEngine(3.5, 5))
    yield Row("the same by Modulus", partial(_lucas_lehmer_by_modulus, *steps), [rival])

    n = number(100_000) | 1
    part = (n - 1) >> 98_000
    work = "the first 2,000 steps of a Fermat test of 100,000 bits"
    yield against_gmp(work, lambda *x: pow(*map(Integer, x)), pow, [3, part, n])

    moduli = _rsa_moduli(size(10_000))
    rival = Rival("gmpy2", partial(_batch_gcd, mpz, gmpy2.gcd, moduli))
    work = "batch GCD of 10,000 moduli of 2,048 bits"
    yield Row(work, partial(_batch_gcd, Integer, integers.gcd, moduli), [rival])
    yield Row("the same by remainders", partial(_batch_gcd_by_remainders, moduli), [rival])
