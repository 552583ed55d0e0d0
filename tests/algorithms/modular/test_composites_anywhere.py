"""Composite moduli in a `pure` bundle, which has neither SymPy nor NumPy."""

import math
import subprocess
import sys

import pytest
import sympy

from ntt._bundle import bundle

pytest.importorskip("sympy", minversion="1.13")
binomial_mod = sympy.ntheory.residue_ntheory.binomial_mod

P, Q = 998244353, 10**9 + 7
RSA = sympy.nextprime(3**200) * sympy.nextprime(5**140)
N, K = 10**18, 2**18

CALLS = {
    "modular": {
        f"modular.binomial([10, {N}], [3, {K}], 10**6)": [120, binomial_mod(N, K, 10**6)],
        f"modular.binomial({N}, {K}, 720720)": binomial_mod(N, K, 720720),
        f"modular.binomial({N}, 999, 6**30 * 1009**3)": math.comb(N, 999) % (6**30 * 1009**3),
        f"modular.binomial(5000, 2000, {RSA})": math.comb(5000, 2000) % RSA,
        f"modular.factorial([5, {N}], 1000)": [120, 0],
    },
    "roots": {
        f"Poly([-1, 0, 1], {8 * P * Q}).roots()": sympy.sqrt_mod(1, 8 * P * Q, all_roots=True),
    },
    "sqrt": {
        "series.sqrt([4, 4, 1], 3, 15)": [2, 1, 0],
        "series.sqrt([36, 12, 1], 3, 72)": [6, 1, 0],
        "crt([[3, 0], [5, 4]], [4, 6], signed=True)": [-1, 4],
    },
}


@pytest.mark.thorough
@pytest.mark.parametrize("calls", CALLS.values(), ids=CALLS)
def test_in_a_pure_bundle(calls, tmp_path):
    solution = "import ntt\n" + "".join(f"print(ntt.{call})\n" for call in calls)
    path = tmp_path / "submission.py"
    path.write_bytes(bundle(solution, "solution.py", "pure").encode())
    run = subprocess.run([sys.executable, "-I", "-S", path], capture_output=True, text=True)
    assert run.stdout.splitlines() == list(map(str, calls.values())), run.stderr
    assert path.stat().st_size < 64 << 10
