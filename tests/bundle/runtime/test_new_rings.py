"""Q, extension fields, `Series` and matrices give in a bundle what they give in the library."""

import sys

import pytest
from judging import PYPY, RUNS_MACHINE_CODE, Judge
from oracles import run_python

from ntt._bundle import bundle

START = """
import ntt
def tried(*calls):
    for call in calls:
        try:
            print(call())
        except (TypeError, ValueError, ZeroDivisionError) as error:
            print(type(error).__name__)
"""

IN_ANY_RING = """
p, q = ntt.Poly(a, mod), ntt.Poly(b, mod)
s = ntt.Series([0, 1, *a], 40, mod)
tried(
    lambda: (ntt.convolve(a, b, mod), ntt.correlate(a, b, mod, mode="valid")),
    lambda: ntt.convolve(a, b, mod, mode="negacyclic", n=7),
    lambda: (p * q, divmod(p, q), (p * q).gcd(q), p.xgcd(q), p.resultant(q), p(b), p[1], p[99]),
    lambda: (pow(p, -2, q), p.shift(b[1]), ntt.Poly.product([p, b]), p == 1),
    lambda: ntt.Poly.interpolate([0, 1, 2], a[:3], mod),
    lambda: (p.factor(), (p * q).roots()),
    lambda: (s / (1 + s), s.revert(), s(s), (s * s).sqrt(), s**3, s.laplace().coeffs),
    lambda: (s.exp(), (1 + s).log(), s.borel(), s.integral()),
    lambda: (ntt.series.nth_term([0, 1], b[:2], 20, mod), ntt.series.find_recurrence(b, mod)),
    lambda: ntt.series.Online(mod).push(a[1], b[1]),
    lambda: (ntt.modular.power(a, -3, mod), ntt.modular.dot(b, b, mod), ntt.modular.add(1, 2, mod)),
    lambda: ntt.bitwise.convolve(a[:4], b[:4], mod, op="or"),
    lambda: (ntt.ntt(a, mod, n=8, shift=5), ntt.intt(a, mod, n=4, negacyclic=True)),
    lambda: ntt.intt(a, mod, n=8, order="bit-reversed"),
    lambda: ntt.convolve([0.5], [1], mod),
)
"""
SOLUTIONS = {
    "Q": "from fractions import Fraction\nmod = ntt.QQ\n"
    "a = [Fraction(k % 5 + 1, k % 3 + 1) for k in range(24)]\nb = [2, Fraction(-1, 7), 3, 1, 5]\n"
    "print(ntt.convolve(a, b, 11), ntt.Poly([1, 2]) * a[1], ntt.Series([8, 1], 3) ** a[5]**-1)\n",
    "GF": "mod = ntt.GF(3, [1, 0, 1])\n"
    "a = [k * k % 7 + 1 for k in range(24)]\nb = [2, -7, 3, 1, 5]\n"
    "print(mod, mod.modulus)\n",
    "Z": "mod = None\na = [k * k % 7 + 1 for k in range(24)]\nb = [2, -7, 3, 1, 1]\n",
}


@pytest.mark.parametrize("ring", SOLUTIONS)
@pytest.mark.parametrize(
    ("target", "python"),
    [("pure", PYPY or sys.executable), ("numpy", sys.executable), ("binary", sys.executable)],
    ids=["pure", "numpy", "binary"],
)
@pytest.mark.thorough
def test_the_same_output(tmp_path, ring, target, python):
    if target == "binary" and not RUNS_MACHINE_CODE:
        pytest.skip("needs Linux and AVX2")
    solution = START + SOLUTIONS[ring] + IN_ANY_RING
    if target != "pure":
        solution += "print(ntt.matrices.product([[[a, b], [b, 1]]] * 8, mod))\n"
    expected = run_python(solution).stdout
    assert expected.count("Error") == {"Q": 4, "GF": 2, "Z": 11}[ring]
    judge = Judge(tmp_path, python, numpy=target != "pure")
    assert judge.output(bundle(solution, "a.py", target)) == expected
