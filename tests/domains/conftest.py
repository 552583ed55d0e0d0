import pytest
from sealed import SealedDomain

import ntt
from ntt._backend import engines
from ntt._domains.choice import domain_for
from ntt._domains.lists import ListDomain
from ntt._lists import products

FAMILIES = {
    "arrays": (domain_for, ntt.info().engines[0]),
    "arrays in numpy": (domain_for, "numpy"),
    "lists": (ListDomain, "numpy"),
    "lists in loops": (ListDomain, "numpy"),
    "sealed": (SealedDomain, "numpy"),
}
SLOWER = {"arrays in numpy", "lists in loops"}


@pytest.fixture(
    params=[
        pytest.param(name, marks=[pytest.mark.thorough] if name in SLOWER else [])
        for name in FAMILIES
    ]
)
def family(request, monkeypatch):
    """Runs a test with each function from a modulus to a domain."""
    function, engine = FAMILIES[request.param]
    monkeypatch.setattr(products, "USE_LOOPS", request.param == "lists in loops")  # as on PyPy
    with engines.using(engine):
        yield function
