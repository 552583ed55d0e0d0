"""Short inputs that would run for days are refused, under a cap on memory and on time."""

import subprocess
import sys

import flint
import pytest

import ntt
from ntt import modular
from ntt._algorithms.polynomial import factoring

HUGE = 2**1_000_000 + 1

# A cap on CPU time, which a busy machine does not use up.
CAPPED = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
import ntt
from ntt import Poly, check, modular, primes, series
P, HUGE = 998244353, 2**1_000_000 + 1
for call in {calls!r}:
    try:
        eval(call)
    except ValueError as error:
        assert "limit" in str(error), (call, error)
    else:
        raise AssertionError(call)
"""

PAST_A_LIMIT = [
    "ntt.ntt([1, 2], HUGE)",
    "ntt.intt([1, 2], HUGE)",
    "primes.primitive_root(HUGE)",
    "primes.root_of_unity(2, HUGE)",
    "Poly([1, 1], HUGE).gcd(1)",
    "Poly([1, 1], HUGE).factor()",
    "Poly([1, 0, 1], HUGE).roots()",
    "Poly([1, 0, 1], HUGE - 1).roots()",
    "Poly.interpolate([1], [1], HUGE)",
    "series.sqrt([2, 1], 2, HUGE)",
    "series.find_recurrence([1, 2], HUGE)",
    "modular.binomial(10**18, 10**17, HUGE)",
    "modular.binomial(10**18, 4 * 10**6, HUGE)",
    "primes.find(100_000, 2)",
    "primes.find(2**100, 2)",
    "primes.find(64, 2, 10**9)",
    "primes.find(4096, 2, 1000)",
    "((Poly([1], P) << 10**6) + 3).factor()",
    "((Poly([1], P) << 10**5) + 3).factor()",
    "Poly([0, 0, 1], 2**64).roots()",
    "modular.factorial(10**18, 2**61 - 1)",
    "modular.factorial(10**9, HUGE)",
    "modular.binomial(10**18, 10**17, 2**61 - 1)",
    "modular.binomial(10**18, 10**17, 2**100_000)",
    "modular.factorial(10**17, (2**61 - 1) ** 2)",
]


@pytest.mark.thorough
@pytest.mark.unsanitized
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces both caps")
def test_refusals_under_caps():
    subprocess.run([sys.executable, "-c", CAPPED.format(calls=PAST_A_LIMIT)], check=True)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ntt.ntt([1, 2], HUGE),
        lambda: ntt.primes.find(100_000, 2),
        lambda: ntt.primes.find(64, 2, 10**9),
        lambda: ((ntt.Poly([1], 7) << 10**6) + 3).factor(),
        lambda: modular.factorial(10**18, 2**61 - 1),
    ],
)
def test_a_refusal_names_its_limit(call):
    with pytest.raises(ValueError, match=r"the limit .*is \d+"):
        call()


def test_a_huge_modulus_is_fine_where_no_factors_are_needed():
    assert modular.binomial(10, 3, HUGE) == 120
    assert modular.factorial(5, HUGE) == 120
    assert modular.binomial([10**6], [2], HUGE) == [499999500000]
    assert modular.factorial(10**18, 2**50_000) == 0


@pytest.mark.parametrize("mod", [2**20_000 + 1, 6**10_000, HUGE], ids=["odd", "smooth", "huge"])
def test_a_huge_modulus_needs_neither_factors_nor_a_table(mod):
    n, bottoms = 10**6, [-1, 0, 17, 10**5, 10**6 - 3000, 10**6 + 1]
    expected = [int(flint.fmpz.bin_uiui(n, k) % mod) if k >= 0 else 0 for k in bottoms]
    assert modular.binomial(n, bottoms, mod) == expected
    assert modular.binomial(n, 10**5, mod) == expected[3]
    factorial = int(flint.fmpz.fac_ui(10**5) % mod)
    assert modular.factorial(10**5, mod) == factorial
    assert modular.factorial([0, 5, 10**5], mod) == [1, 120, factorial]


def test_repeated_factors_do_not_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(factoring, "MOST_SQUARE_FREE_DEGREE", 3)
    factor = ntt.Poly([1, 0, 1], 7)
    assert (factor**20).factor() == (1, [(factor, 20)])
    with pytest.raises(ValueError, match="degree 4, but the limit"):
        (factor * (factor + 1)).factor()
