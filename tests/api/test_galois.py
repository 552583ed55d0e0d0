"""Extension fields beside galois, whose integers ours are."""

import numpy as np
import pytest

import ntt

galois = pytest.importorskip("galois")


@pytest.mark.parametrize("order", [2**8, 3**5, 2**70])
def test_its_arrays_and_polynomials_carry_their_field(order):
    theirs = galois.GF(order, compile="python-calculate")
    field = ntt.GF(theirs.characteristic, int(theirs.irreducible_poly))
    a, b = theirs.Random(20, low=1, seed=1), theirs.Random(9, low=1, seed=2)
    assert ntt.convolve(a, b).tolist() == np.convolve(a, b).tolist()
    assert ntt.modular.multiply(a, b[0]).tolist() == (a * b[0]).tolist()
    p = ntt.Poly(galois.Poly(a))
    assert p.mod == field == ntt.GF(theirs.characteristic, theirs.irreducible_poly)
    assert (p * b[0]).coeffs == (a * b[0])[::-1].tolist()
    assert p(b).tolist() == galois.Poly(a)(b).tolist()
    with pytest.raises(ValueError, match="different moduli"):
        ntt.Poly([1], 5) * b[0]
