"""What needs no Dask: the plans, and the errors that point to it."""

import math

import pytest
from oracles import P, run_python

import ntt
from ntt._base.math.moduli import two_power_root
from ntt._core.product.blocks import plan_blocks
from ntt._core.product.plan import digits_request
from ntt._core.product.requests import Request


@pytest.mark.parametrize("terms", [2**22 + 1, 10**9, 2**37 + 5, 2**43])
@pytest.mark.parametrize("mod", [2, 65537, P, 10**9 + 7, 2**64, "limbs"])
def test_plans_are_exact_at_any_length(terms, mod):
    if mod == "limbs":
        request = digits_request(terms, terms, 2**64, False)
    else:
        request = Request((1, terms), (1, terms), 0, 2 * terms - 1, terms * (mod - 1) ** 2, mod)
    plan = plan_blocks(request, 2**25)
    assert request.stop <= plan.rows * plan.width < request.stop + plan.rows
    assert 0 < plan.band * plan.width <= 2**25 and 0 < plan.rows * plan.strip <= 2**25
    assert plan.primes == (mod,) or request.bound < math.prod(plan.primes) < 2**200
    assert all(p < 2**50 and two_power_root(p)[1] >= plan.rows for p in plan.primes)


def test_the_error_says_how_to_get_dask():
    code = """
        import sys
        sys.modules["dask"] = None
        from ntt import *
        import ntt
        from ntt._cli import main
        try:
            ntt.distributed
        except ImportError as error:
            print(error)
        assert main("convolve a.npy b.npy --memory 1GB -o c.npy".split()) == 2
    """
    done = run_python(code)
    assert all("'exact-ntt[distributed]'" in text for text in (done.stdout, done.stderr))


def test_a_product_that_does_not_fit_points_there(monkeypatch, tmp_path, capsys):
    from ntt._base import memory
    from ntt._cli import main

    monkeypatch.setattr(memory, "available", lambda: 0)
    monkeypatch.setattr(memory, "_UNCHECKED_BYTES", 10**6)
    with pytest.raises(MemoryError, match=r"ntt\.distributed"):
        ntt.convolve([1] * 10**5, [2] * 10**5, P)
    with pytest.raises(MemoryError, match=r"ntt\.distributed"):
        ntt.multiply(1 << 10**8, 3 << 10**8)
    (tmp_path / "a").write_text("1 " * 10**6)
    assert main(["convolve", str(tmp_path / "a"), "1"]) == 2
    assert "--memory SIZE" in capsys.readouterr().err
