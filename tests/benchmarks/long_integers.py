"""Integers of a million bits and more: moduli of special forms, linear operators and threads."""

import operator
from functools import partial

import gmpy2
from gmpy2 import mpz
from large_integers import pi_on
from rows import number
from scale import size
from timing import ByEngine, Rival, Row

import ntt
from ntt.integers import Integer, Modulus, isqrt

SQUARINGS = 32


def _plain_squares(x, count):
    for _ in range(count):
        ntt.multiply(x, x)


def special_moduli(_):
    for k in 3_021_377, 30_402_457:
        x = number(k - 1)
        one, many = partial(_plain_squares, x, 1), partial(_plain_squares, x, SQUARINGS)
        for h, c, target in (1, -1, 1.3), (1, 1, 1.3), (3, -1, 0.75):
            modulus = Modulus((h << size(k)) + c)
            name = f"{'' if h == 1 else f'{h} * '}2^{k} {'+' if c > 0 else '-'} 1"
            if h == 1:
                rival = Rival("as many plain squares", many, 1.7, None, own=True)
                ours = partial(modulus.power, x, 2**SQUARINGS)
                yield Row(f"{SQUARINGS} squarings in `power`, modulo {name}", ours, [rival])
            rival = Rival("our plain square", one, target, None, own=True)
            yield Row(f"`multiply(s, s)` modulo {name}", partial(modulus.multiply, x, x), [rival])


def operators(_):
    x, y, word = number(10**6), number(10**6), 10**18 + 9
    for work, function, other, target in [
        ("x + y", operator.add, y, 0.6),
        ("x - y", operator.sub, y, None),
        ("x << 77", operator.lshift, 77, 0.6),
        ("x >> 77", operator.rshift, 77, None),
        ("x * word", operator.mul, word, 0.6),
        ("x // word", operator.floordiv, word, 0.6),
        ("x % word", operator.mod, word, None),
    ]:
        rivals = [
            Rival("mpz", partial(function, mpz(x), mpz(y) if other is y else other), target),
            Rival("int", partial(function, x, other)),
        ]
        yield Row(f"`{work}`, 10^6 bits", partial(function, Integer(x), other), rivals)

    rival = Rival("mpz", partial(pi_on(mpz, gmpy2.isqrt), size(10**7)), ByEngine(2.5, 3))
    yield Row("10^7 digits of pi", partial(pi_on(Integer, isqrt), size(10**7)), [rival])


def integer_threads(_):
    def on(workers, x, y):
        with ntt.set_workers(workers):
            return ntt.multiply(x, y)

    for thousands in 100, 1000, 1500, 2000, 3000, 4000, 10_000, 30_000, 100_000:
        bits = 1000 * thousands
        x, y = number(bits), number(bits)
        rival = Rival("one thread", partial(on, 1, x, y), 1.5 if bits >= 10**7 else 0.95, own=True)
        yield Row(f"two threads, {bits:,}-bit product", partial(on, 2, x, y), [rival])
