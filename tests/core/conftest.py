import pytest
from sealed import SealedRing

import ntt
from ntt._core.rings.choice import ring_for
from ntt._core.rings.lists import ListIntegers
from ntt._engines import engines
from ntt._engines.lists import products


def in_arrays(mod):
    return ring_for(engines.current(), mod)


FAMILIES = {
    "arrays": (in_arrays, ntt.info().engines[0]),
    "arrays in numpy": (in_arrays, "numpy"),
    "lists": (ListIntegers, "numpy"),
    "lists in loops": (ListIntegers, "numpy"),
    "sealed": (SealedRing, "numpy"),
}
SLOWER = {"arrays in numpy", "lists in loops"}


@pytest.fixture(
    params=[
        pytest.param(name, marks=[pytest.mark.thorough] if name in SLOWER else [])
        for name in FAMILIES
    ]
)
def family(request, monkeypatch):
    """Runs a test with each function from a modulus to a ring."""
    function, engine = FAMILIES[request.param]
    monkeypatch.setattr(products, "USE_LOOPS", request.param == "lists in loops")  # as on PyPy
    with engines.using(engine):
        yield function


@pytest.fixture
def ring(family, mod):
    return family(mod)
